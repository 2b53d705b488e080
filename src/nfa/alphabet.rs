//! The symbols that an automaton reads: the classes of characters that its pattern can tell apart.
//!
//! The text is read either a byte at a time, or a character at a time by decoding UTF-8.

use std::sync::Arc;

use super::check::{Checks, EDGE_TRAITS, Traits};
use super::partition::{Partition, lesser_complement};
use super::reader::Lookup;
use crate::memo::Memo;
use crate::syntax::hir::{Hir, Node};
use crate::unicode::{CharSet, Unit, byte_unit};

pub(crate) type Class = u16;

/// A set of classes. The ids below the number of classes are those classes alone.
pub(crate) type SetId = u32;

pub(crate) type ClassSet = bit_set::BitSet<u64>;

#[derive(Debug)]
pub(crate) struct Alphabet {
    /// The assertions, which are decided by the traits of symbols.
    pub checks: Checks,
    /// In a search of lines, the byte that ends one. To assertions it is an edge of the text.
    pub separator: Option<u8>,
    pub(super) lookup: Lookup,
    pub(super) partition: Partition,
    traits: Vec<Traits>,
    /// The row in `members` of the set at each address.
    set_ids: Memo<usize, SetId>,
    /// A row of bits for each set of several classes.
    members: Vec<u64>,
    words_per_set: usize,
}

impl Alphabet {
    /// Returns `None` if the alphabet would outgrow `size_limit`.
    pub(super) fn new(
        hirs: &[Hir],
        checks: Checks,
        separator: Option<u8>,
        decodes: bool,
        size_limit: usize,
    ) -> Option<Alphabet> {
        let mut trait_sets = checks.trait_sets();
        trait_sets.extend(separator.map(|byte| (0, CharSet::single(byte_unit(byte)))));
        let Mentions { mut sets, indexes: set_ids, singles } = Mentions::of(hirs);
        let set_count = sets.len();
        for (_, set) in &trait_sets {
            // `\b` and `\w` have the same hundreds of ranges.
            if !sets.contains(&set) {
                sets.push(set);
            }
        }
        // There are so few bytes that telling them apart is always cheap.
        let steps = if decodes { size_limit.max(1 << 20) } else { usize::MAX };
        let partition = Partition::new(&sets, &singles, steps)?;

        let symbols = partition.class_count + 1;
        let words_per_set = symbols.div_ceil(64);
        if set_count * words_per_set * size_of::<u64>() > size_limit {
            return None;
        }
        let representatives = partition.representatives();
        let mut members = vec![0_u64; set_count * words_per_set];
        for (row, set) in members.chunks_mut(words_per_set).zip(sets) {
            let complement = lesser_complement(&partition.starts, set, set_count);
            partition.each_class_in(
                complement.as_ref().unwrap_or(set),
                &representatives,
                |class| {
                    row[class / 64] |= 1 << (class % 64);
                },
            );
            if complement.is_some() {
                row.iter_mut().for_each(|word| *word = !*word);
                row[words_per_set - 1] &= (1 << (partition.class_count % 64)) - 1;
            }
        }

        let mut traits = vec![0; symbols];
        traits[symbols - 1] = EDGE_TRAITS;
        for (bit, set) in &trait_sets {
            partition.each_class_in(set, &representatives, |class| traits[class] |= bit);
        }

        if let Some(byte) = separator {
            traits[usize::from(partition.class_of(byte_unit(byte)))] = EDGE_TRAITS;
        }

        Some(Alphabet {
            checks,
            separator,
            lookup: Lookup::new(&partition, decodes, symbols as Class),
            partition,
            traits,
            set_ids,
            members,
            words_per_set,
        })
    }

    /// The number of symbols, [`Alphabet::edge`] included. Every [`Class`] given out is below it.
    pub fn len(&self) -> usize {
        self.traits.len()
    }

    /// The symbol read at either end of the text.
    pub fn edge(&self) -> Class {
        self.partition.class_count as Class
    }

    pub fn traits(&self, class: Class) -> Traits {
        self.traits[usize::from(class)]
    }

    /// The classes that have a member in `set`, some of them more than once.
    pub fn classes_meeting<'a>(&'a self, set: &'a CharSet) -> impl Iterator<Item = Class> + 'a {
        let firsts = set.ranges().iter().map(|range| self.class_of(range.0));
        firsts.chain(self.partition.classes_in(set))
    }

    /// The characters in each class, which may be none.
    #[cfg(feature = "automata")]
    pub fn class_sets(&self) -> Vec<CharSet> {
        let Partition { starts, classes, class_count } = &self.partition;
        let mut ranges = vec![Vec::new(); *class_count];
        let ends = starts[1..].iter().map(|next| next - 1).chain([Unit::MAX - 1]);
        for ((&start, end), &class) in starts.iter().zip(ends).zip(classes) {
            ranges[usize::from(class)].push((start, end));
        }
        let chars = CharSet::all_chars();
        ranges.into_iter().map(|it| CharSet::from_ranges(it).intersection(&chars)).collect()
    }

    pub(super) fn set_id(&self, set: &Arc<CharSet>) -> SetId {
        self.len() as SetId + self.set_ids[&Arc::as_ptr(set).addr()]
    }

    fn row(&self, set: SetId) -> Option<&[u64]> {
        let start = (set as usize).checked_sub(self.len())? * self.words_per_set;
        Some(&self.members[start..start + self.words_per_set])
    }

    #[inline]
    pub fn contains(&self, set: SetId, class: Class) -> bool {
        match (set as usize).checked_sub(self.len()) {
            None => set == SetId::from(class),
            Some(row) => {
                let word = self.members[row * self.words_per_set + usize::from(class / 64)];
                word >> (class % 64) & 1 != 0
            }
        }
    }

    /// Whether `set` has any of `classes`.
    pub fn meets(&self, set: SetId, classes: &ClassSet) -> bool {
        match self.row(set) {
            Some(row) => row.iter().zip(classes.get_ref().blocks()).any(|(a, b)| a & b != 0),
            None => classes.contains(set as usize),
        }
    }

    #[inline]
    pub(super) fn overlap(&self, a: SetId, b: SetId) -> bool {
        match (self.row(a), self.row(b)) {
            (Some(a), Some(b)) => a.iter().zip(b).any(|(a, b)| a & b != 0),
            (None, _) => self.contains(b, a as Class),
            (_, None) => self.contains(a, b as Class),
        }
    }
}

/// The distinct sets and literal units in some patterns.
#[derive(Default)]
struct Mentions<'a> {
    sets: Vec<&'a CharSet>,
    /// Where in `sets` the set at each address is.
    indexes: Memo<usize, SetId>,
    singles: Vec<Unit>,
}

impl<'a> Mentions<'a> {
    fn of(hirs: &'a [Hir]) -> Mentions<'a> {
        let mut mentions = Mentions::default();
        let mut ascii_seen = [false; 0x80];
        let mut visit = |hir: &'a Hir| match &hir.node {
            Node::Literal(units) => {
                for &unit in units {
                    match ascii_seen.get_mut(unit as usize) {
                        Some(seen) => *seen = true,
                        None => mentions.singles.push(unit),
                    }
                }
            }
            Node::Set(set) => {
                mentions.indexes.get_or_insert_with(Arc::as_ptr(set).addr(), || {
                    mentions.sets.push(set);
                    mentions.sets.len() as SetId - 1
                });
            }
            _ => {}
        };
        hirs.iter().for_each(|hir| hir.walk(&mut visit));
        mentions.singles.sort();
        mentions.singles.dedup();
        mentions.singles.extend((0..0x80).filter(|&unit| ascii_seen[unit as usize]));
        mentions
    }
}
