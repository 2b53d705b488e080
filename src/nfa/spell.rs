//! Rewrites characters as their UTF-8 bytes, for patterns that are read a byte at a time.

use std::sync::Arc;

use crate::hash::FastMap;
use crate::syntax::hir::{Hir, Node};
use crate::unicode::{CharSet, byte_unit, utf8};

/// Returns `None` if the sets alone would take more than `states`.
pub(super) fn in_bytes(hirs: &[Hir], states: usize) -> Option<Vec<Hir>> {
    let mut states_left = Some(states);
    let mut byte_ranges: FastMap<(u8, u8), Hir> = FastMap::default();
    let mut byte_range = |&(low, high): &(u8, u8)| {
        let set = || Arc::new(CharSet::from_ranges([(byte_unit(low), byte_unit(high))]));
        byte_ranges.entry((low, high)).or_insert_with(|| Hir::set(set())).clone()
    };
    let mut spell = |leaf: &Hir| match &leaf.node {
        Node::Literal(units) => {
            let mut bytes = Vec::with_capacity(leaf.min_len);
            for &unit in units {
                bytes.extend(utf8::encode(unit, &mut [0; 4]).iter().copied().map(byte_unit));
            }
            Hir::literal(bytes)
        }
        Node::Set(set) if set.needs_decoding() && states_left.is_some() => {
            let mut sequences = Vec::new();
            let ascii = set.intersection(&CharSet::from_ranges([(0, 0x7F)]));
            utf8::spell(&set.difference(&ascii), &mut |ranges| {
                sequences.push(Hir::concat(ranges.iter().map(&mut byte_range).collect()));
            });
            if !ascii.is_empty() {
                sequences.insert(0, Hir::set(Arc::new(ascii)));
            }
            let spelled = Hir::alternation(sequences);
            states_left = states_left.and_then(|left| left.checked_sub(spelled.states));
            spelled
        }
        _ => leaf.clone(),
    };
    let spelled = hirs.iter().map(|hir| hir.map_leaves(&mut spell)).collect();
    states_left.map(|_| spelled)
}
