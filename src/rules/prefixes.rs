//! Rules out anchored rules by the first bytes of a text: for each offset and byte, a table has a bit
//! for each rule that can have that byte there. It knows only ASCII, and stops at anything else.

use crate::syntax::hir::{Hir, Look, Node, Repeat};
use crate::vector::ones;

const MAX_DEPTH: usize = 40;
const MAX_TABLE_WORDS: usize = 1 << 17;

/// The ASCII bytes, and the end of the text.
const SYMBOLS: usize = 129;
const END: usize = 128;

#[derive(Debug)]
pub(super) struct Prefixes {
    table: Vec<u64>,
    /// In each set of rules.
    words: usize,
    depth: usize,
    /// For each rule, whether nearly any text gets past the table.
    pub is_open: Vec<bool>,
}

impl Prefixes {
    pub fn new(rules: &[&Hir]) -> Prefixes {
        let words = rules.len().div_ceil(64);
        let depth = (MAX_TABLE_WORDS / SYMBOLS / words.max(1)).clamp(1, MAX_DEPTH);
        let mut table = vec![0; depth * SYMBOLS * words];
        let mut is_open = Vec::with_capacity(rules.len());
        for (number, rule) in rules.iter().enumerate() {
            let outline = Outline::of(rule, depth);
            is_open.push(outline.bytes.iter().all(|bytes| bytes.count_ones() > 96));
            for (offset, &bytes) in outline.bytes.iter().enumerate() {
                let end = (outline.ends >> offset & 1 != 0).then_some(END);
                for symbol in ones(bytes as u64)
                    .chain(ones((bytes >> 64) as u64).map(|it| it + 64))
                    .chain(end)
                {
                    table[(offset * SYMBOLS + symbol) * words + number / 64] |= 1 << (number % 64);
                }
            }
        }
        Prefixes { table, words, depth, is_open }
    }

    /// Leaves in `rules` a bit for each one that `text` may match. Bits past the last may be set.
    #[inline]
    pub fn select(&self, text: &[u8], rules: &mut Vec<u64>) {
        rules.clear();
        if self.words == 0 {
            return;
        }
        let head = &text[..text.len().min(self.depth)];
        let ascii = if head.is_ascii() {
            head
        } else {
            &head[..head.iter().take_while(|it| it.is_ascii()).count()]
        };
        let has_end = ascii.len() == text.len() && text.len() < self.depth;
        for word in 0..self.words {
            let row = |offset: usize, symbol: usize| {
                self.table[(offset * SYMBOLS + symbol) * self.words + word]
            };
            let mut left = if has_end { row(text.len(), END) } else { u64::MAX };
            for (offset, &byte) in ascii.iter().enumerate() {
                left &= row(offset, byte.into());
                if left == 0 {
                    break;
                }
            }
            rules.push(left);
        }
    }
}

/// What one rule can have at each offset.
pub(crate) struct Outline {
    /// A bit for each ASCII byte.
    pub bytes: Vec<u128>,
    /// A bit for each offset where the text can end.
    ends: u64,
    /// Bounds the work, whatever the nesting.
    fuel: usize,
}

impl Outline {
    /// For the first `depth` offsets of a text.
    pub fn of(rule: &Hir, depth: usize) -> Outline {
        let mut outline =
            Outline { bytes: vec![0; depth], ends: 0, fuel: 100 + 8 * rule.states.min(500) };
        let after = outline.read(rule, 1, 0);
        outline.allow_all(after);
        outline
    }

    /// Takes a bit for each offset where `hir` can start, and returns those where it can end.
    fn read(&mut self, hir: &Hir, offsets: u64, depth: usize) -> u64 {
        let offsets = offsets & ((1 << self.bytes.len()) - 1);
        self.fuel = self.fuel.saturating_sub(1);
        let ascii =
            |low: u32, high: u32| u128::MAX.unbounded_shl(low) & !u128::MAX.unbounded_shl(high + 1);
        match &hir.node {
            _ if offsets == 0 => 0,
            Node::Look(Look::TextEnd) => {
                self.ends |= offsets;
                0
            }
            _ if hir.max_len == 0 => offsets,
            _ if self.fuel == 0 || depth == 32 => self.allow_all(offsets),
            Node::Literal(units) => units
                .iter()
                .take(MAX_DEPTH)
                .fold(offsets, |at, &unit| self.allow(at, ascii(unit, unit))),
            Node::Set(set) => {
                let ranges = set.ranges().iter().take_while(|range| range.0 < 0x80);
                self.allow(offsets, ranges.fold(0, |bytes, &(low, high)| bytes | ascii(low, high)))
            }
            Node::Capture(..) | Node::Concat(_) => {
                hir.children().iter().fold(offsets, |at, item| self.read(item, at, depth + 1))
            }
            Node::Alternation(branches) => {
                branches.iter().fold(0, |ends, it| ends | self.read(it, offsets, depth + 1))
            }
            Node::Repeat(Repeat { min, max, .. }, body) => {
                let mut ends =
                    (0..(*min).min(64)).fold(offsets, |at, _| self.read(body, at, depth + 1));
                let (mut new, mut copies) = (ends, *min);
                while new != 0 && Some(copies) != *max {
                    new = self.read(body, new, depth + 1) & !ends;
                    (ends, copies) = (ends | new, copies.saturating_add(1));
                }
                ends
            }
            _ => self.allow_all(offsets),
        }
    }

    fn allow(&mut self, offsets: u64, bytes: u128) -> u64 {
        let offsets = offsets & ((1 << self.bytes.len()) - 1);
        ones(offsets).for_each(|offset| self.bytes[offset] |= bytes);
        if bytes == 0 { 0 } else { offsets << 1 }
    }

    /// Allows anything from the first of `offsets` on, so that nothing is left to read.
    fn allow_all(&mut self, offsets: u64) -> u64 {
        let onward = u64::MAX.unbounded_shl(offsets.trailing_zeros());
        self.allow(onward, u128::MAX);
        self.ends |= onward;
        0
    }
}
