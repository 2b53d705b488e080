//! What can come first in a match.
//!
//! It often shows that two sequences cannot match at the same place, which spares an atomic group a
//! guard, and that a way is not worth trying, which spares the backtracker a step.

use std::sync::Arc;

use super::hir::{Hir, Irregular, Node};
use crate::unicode::{CharSet, Unit};

/// How many symbols are compared at most.
const DEPTH: usize = 12;

impl Hir {
    /// Visits each leaf that a match can reach before it has read anything, and returns whether it
    /// can get through without reading. A look-around is a leaf. So are a backreference, a call and
    /// `(*SKIP)`, which are taken to read: a visitor that meets one must allow for anything.
    pub fn first_leaves(&self, visit: &mut dyn FnMut(&Hir)) -> bool {
        let mut any_of =
            |ways: &[Hir]| ways.iter().filter(|way| way.first_leaves(visit)).count() > 0;
        match &self.node {
            Node::Alternation(branches) => any_of(branches),
            Node::Repeat(repeat, body) => body.first_leaves(visit) || repeat.min == 0,
            Node::Concat(_) | Node::Capture(..) | Node::Atomic(_) => {
                self.children().iter().all(|item| item.first_leaves(visit))
            }
            Node::Irregular(kind, ways) if matches!(**kind, Irregular::IfMatches) => {
                (any_of(&ways[..1]) && any_of(&ways[1..2])) | any_of(&ways[2..])
            }
            Node::Irregular(_, ways) if !ways.is_empty() => any_of(ways),
            _ => {
                visit(self);
                self.max_len == 0
            }
        }
    }
}

/// What is left to match of some group: these items, and then what follows their parent.
pub(super) struct Remainder<'a> {
    items: &'a [Hir],
    outer: Option<&'a Remainder<'a>>,
}

impl<'a> Remainder<'a> {
    pub const END: Remainder<'static> = Remainder { items: &[], outer: None };

    /// `items`, and then this.
    pub fn after<'b>(&'b self, items: &'b [Hir]) -> Remainder<'b> {
        Remainder { items, outer: Some(self) }
    }

    pub fn items(&self) -> impl Iterator<Item = &Hir> {
        std::iter::successors(Some(self), |rest| rest.outer).flat_map(|rest| rest.items)
    }
}

/// For each of the first few symbols of every match, a set that it is in.
pub(super) struct Opening(Vec<Arc<CharSet>>);

impl Opening {
    /// Also returns how much work that was.
    pub fn of(rest: &Remainder<'_>) -> (Opening, usize) {
        let mut reader = OpeningBuilder::default();
        let _ = rest.items().all(|item| reader.read(item));
        (Opening(reader.columns), reader.work)
    }

    /// Whether one text might begin with both.
    pub fn meets(&self, other: &Opening) -> bool {
        // A raw byte can be a part of a character, and then the two are out of step.
        let straddles = |a: &CharSet, b: &CharSet| a.has_raw_bytes() && b.needs_decoding();
        let in_step =
            self.0.iter().zip(&other.0).take_while(|(a, b)| !straddles(a, b) && !straddles(b, a));
        in_step.into_iter().all(|(a, b)| a.meets(b))
    }
}

#[derive(Default)]
struct OpeningBuilder {
    columns: Vec<Arc<CharSet>>,
    /// What the next symbol may be, by way of items that can be empty.
    pending: Vec<(Unit, Unit)>,
    work: usize,
}

impl OpeningBuilder {
    /// Returns whether later items can add anything.
    fn read(&mut self, item: &Hir) -> bool {
        self.work += 1;
        match &item.node {
            _ if self.columns.len() >= DEPTH => return false,
            Node::Concat(_) | Node::Capture(..) | Node::Atomic(_) => {
                return item.children().iter().all(|child| self.read(child));
            }
            Node::Set(set) if self.pending.is_empty() => self.columns.push(Arc::clone(set)),
            Node::Literal(units) if self.pending.is_empty() => {
                let sets = units.iter().take(DEPTH).map(|&unit| Arc::new(CharSet::single(unit)));
                self.columns.extend(sets);
            }
            _ => {
                if !item.first_leaves(&mut |leaf| self.add_first(leaf)) {
                    self.columns.push(Arc::new(CharSet::from_ranges(self.pending.drain(..))));
                    return false;
                }
            }
        }
        true
    }

    fn add_first(&mut self, leaf: &Hir) {
        self.work += 1;
        match &leaf.node {
            Node::Set(set) => {
                self.work += set.ranges().len() / 4;
                self.pending.extend(set.ranges());
            }
            Node::Literal(units) => self.pending.extend(units.first().map(|&unit| (unit, unit))),
            _ => {}
        }
        if self.pending.len() > 1 << 14 && self.pending.len() > self.pending.capacity() * 3 / 4 {
            self.pending = CharSet::from_ranges(self.pending.drain(..)).ranges().to_vec();
            self.pending.reserve(self.pending.len());
        }
    }
}
