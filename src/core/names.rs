//! The names of a pattern's groups.

use std::sync::Arc;

use crate::sort::sort_by;

/// One thread's handle on the names, so that threads do not contend for a reference count.
pub(crate) type LocalNames = Arc<Arc<Names>>;

/// What a match's groups need to know of their pattern, once they have outlived the search.
#[derive(Clone, Debug)]
pub(crate) struct Labels {
    /// There are none if no group has a name.
    pub names: Option<LocalNames>,
    pub static_groups: Option<u32>,
}

impl Labels {
    /// For a pattern with no groups.
    pub const PLAIN: Labels = Labels { names: None, static_groups: Some(0) };

    pub(super) fn new(names: &Arc<Names>) -> Labels {
        let static_groups = names.static_groups.map(|count| count as u32);
        Labels { names: names.has_any().then(|| Arc::new(Arc::clone(names))), static_groups }
    }
}

/// With more names than this, a binary search beats comparing each.
const FEW: usize = 12;

#[derive(Debug)]
pub(crate) struct Names {
    /// From group 0.
    by_index: Vec<Option<Box<str>>>,
    /// The groups that have a name, in the order of their names.
    named: Vec<usize>,
    /// How many groups besides the whole take part in a match, if that is always the same.
    pub static_groups: Option<usize>,
}

impl Names {
    pub fn new(by_index: Vec<Option<Box<str>>>, static_groups: Option<usize>) -> Names {
        let mut named = Vec::from_iter((0..by_index.len()).filter(|&it| by_index[it].is_some()));
        if named.len() > FEW {
            sort_by(&mut named, |&a, &b| by_index[a] < by_index[b]);
        }
        Names { by_index, named, static_groups }
    }

    /// The number of groups, named or not.
    pub fn len(&self) -> usize {
        self.by_index.len()
    }

    pub fn has_any(&self) -> bool {
        !self.named.is_empty()
    }

    pub fn all(&self) -> &[Option<Box<str>>] {
        &self.by_index
    }

    /// The groups that have `name`, in order. Only the default syntax forbids more than one.
    #[inline]
    pub fn indexes_of(&self, name: &str) -> impl Iterator<Item = usize> {
        let name_of = |&index: &usize| self.by_index[index].as_deref();
        let mut named = &self.named[..];
        if named.len() > FEW {
            named = &named[named.partition_point(|index| name_of(index) < Some(name))..];
        }
        let is_few = self.named.len() <= FEW;
        let tested = named.iter().map(move |index| (*index, name_of(index) == Some(name)));
        tested.take_while(move |it| it.1 || is_few).filter(|it| it.1).map(|it| it.0)
    }
}
