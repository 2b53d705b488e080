//! The names of a pattern's groups.

use std::sync::Arc;

/// One thread's handle on the names, so that threads do not contend for a reference count.
pub(crate) type LocalNames = Arc<Arc<Names>>;

/// With more names than this, a binary search beats comparing each.
const FEW: usize = 12;

#[derive(Debug)]
pub(crate) struct Names {
    /// From group 0.
    by_index: Vec<Option<Box<str>>>,
    /// The groups that have a name, in the order of their names.
    named: Vec<usize>,
}

impl Names {
    pub(super) fn new(by_index: Vec<Option<Box<str>>>) -> Names {
        let mut named = Vec::from_iter((0..by_index.len()).filter(|&it| by_index[it].is_some()));
        if named.len() > FEW {
            named.sort_unstable_by_key(|&index| &by_index[index]);
        }
        Names { by_index, named }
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

    pub fn index_of(&self, name: &str) -> Option<usize> {
        let name_of = |&index: &usize| self.by_index[index].as_deref();
        if self.named.len() <= FEW {
            return self.named.iter().copied().find(|index| name_of(index) == Some(name));
        }
        Some(self.named[self.named.binary_search_by_key(&Some(name), name_of).ok()?])
    }
}
