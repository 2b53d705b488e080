//! Rewrites characters as their UTF-8 bytes, for patterns that are read a byte at a time.

use std::sync::Arc;

use crate::memo::Memo;
use crate::sort::sort_by;
use crate::syntax::Options;
use crate::syntax::hir::{Hir, Node, STATE_BYTES, Side};
use crate::unicode::utf8::{self, ByteRange};
use crate::unicode::{CharSet, INVALID, Unit, byte_unit};

/// Returns `None` if the sets alone would pass the size limit.
pub(crate) fn in_bytes(hirs: &[Hir], options: &Options) -> Option<Vec<Hir>> {
    let mut states_left = Some(options.size_limit / STATE_BYTES);
    let (mut speller, mut known) = (Speller::default(), Memo::default());
    let mut spell = |leaf: Hir| match &leaf.node {
        Node::Literal(units) if leaf.min_len > units.len() => {
            let mut bytes = Vec::with_capacity(leaf.min_len);
            for &unit in units {
                bytes.extend(utf8::encode(unit, &mut [0; 4]).iter().copied().map(byte_unit));
            }
            Hir::literal(bytes)
        }
        Node::Set(set) if set.needs_decoding() && states_left.is_some() => {
            let spelled = match set.ranges().len() {
                ..=16 => speller.set(set),
                _ => known.get_or_insert_with(Arc::as_ptr(set), || speller.set(set)).clone(),
            };
            states_left = states_left.and_then(|left| left.checked_sub(spelled.states));
            spelled
        }
        _ => leaf,
    };
    let spelled = hirs.iter().map(|hir| hir.map(&mut spell)).collect();
    states_left.map(|_| spelled)
}

/// Keeps one copy of each set of bytes.
#[derive(Default)]
struct Speller(Memo<CharSet, Hir>);

impl Speller {
    fn set(&mut self, set: &CharSet) -> Hir {
        let mut sequences = Vec::new();
        let valid = set.difference(&CharSet::single(INVALID));
        utf8::spell(&valid, &mut |ranges| sequences.push(ranges.to_vec()));
        let valid = self.trie(&Vec::from_iter(sequences.iter().map(Vec::as_slice)));
        if set.contains(INVALID) { Hir::alternation(vec![valid, self.invalid()]) } else { valid }
    }

    /// Sequences that begin alike share their beginning, and beginnings that go on alike are one set.
    fn trie<'s>(&mut self, sequences: &[&'s [ByteRange]]) -> Hir {
        if sequences.first().is_some_and(|first| first.is_empty()) {
            return Hir::empty();
        }
        let split = |alike: &[&'s [ByteRange]]| {
            (alike[0][0], Vec::from_iter(alike.iter().map(|sequence| &sequence[1..])))
        };
        let mut heads = Vec::from_iter(sequences.chunk_by(|a, b| a[0] == b[0]).map(split));
        sort_by(&mut heads, |a, b| a.1 < b.1);
        let branch = |alike: &[(ByteRange, Vec<&[ByteRange]>)]| {
            let head = self.bytes(&Vec::from_iter(alike.iter().map(|it| it.0)));
            Hir::concat(vec![head, self.trie(&alike[0].1)])
        };
        let mut branches = Vec::from_iter(heads.chunk_by(|a, b| a.1 == b.1).map(branch));
        branches.shrink_to_fit();
        Hir::alternation(branches)
    }

    fn bytes(&mut self, ranges: &[ByteRange]) -> Hir {
        let units = ranges.iter().map(|&(low, high)| (byte_unit(low), byte_unit(high)));
        let set = CharSet::from_ranges(units);
        self.0.get_or_insert_with(set.clone(), || Hir::set(Arc::new(set))).clone()
    }

    /// A byte above 0x7F that is no part of a character: none covers it from `back` bytes before.
    fn invalid(&mut self) -> Hir {
        let high = self.bytes(&[(0x80, 0xFF)]);
        let mut items = Vec::from_iter((0..4).map(|back: usize| {
            let long_enough = (utf8::BY_LENGTH[back.max(1)].0, char::MAX as Unit);
            let chars = CharSet::from_ranges([long_enough]).intersection(&CharSet::all_chars());
            let mut covers = vec![Hir::around(Side::Ahead, false, self.set(&chars))];
            covers.resize(1 + back, high.clone());
            Hir::around(Side::Behind, true, Hir::concat(covers))
        }));
        items.insert(0, Hir::around(Side::Ahead, false, high.clone()));
        items.push(high);
        Hir::concat(items)
    }
}
