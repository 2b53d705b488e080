//! Checks whether a whole literal is at a place.

use std::ops::Range;

use super::candidate::Candidate;
use crate::literals::{Columns, Literal};
use crate::span::Span;
use crate::vector::ByteSet;

const WIDTH: usize = size_of::<u128>();

/// One masked comparison checks the first sixteen columns, and settles most literals.
#[derive(Debug)]
struct Comparison {
    mask: [u8; WIDTH],
    value: [u8; WIDTH],
    len: u8,
    /// No match goes on past the literal.
    is_whole: bool,
    /// The columns that it does not settle, in `Verifier::others`.
    others: Range<u32>,
}

#[derive(Debug, Default)]
pub(super) struct Verifier {
    comparisons: Vec<Comparison>,
    others: Vec<(u8, ByteSet)>,
}

impl Verifier {
    /// Unless `in_full`, a comparison may pass text that its literal would not.
    pub fn new(literals: &[Literal], in_full: bool, columns: &Columns) -> Verifier {
        let mut others = Vec::new();
        let comparison = |literal: &Literal| {
            let (mut mask, mut value, first) = ([0; WIDTH], [0; WIDTH], others.len() as u32);
            for (offset, &column) in literal.columns().iter().enumerate() {
                if offset < WIDTH {
                    let cube = columns.cube(column);
                    (mask[offset], value[offset]) = (cube.mask, cube.value);
                }
                if in_full && (offset >= WIDTH || !columns.is_cube(column)) {
                    others.push((offset as u8, columns.set(column)));
                }
            }
            let len = literal.columns().len() as u8;
            Comparison {
                mask,
                value,
                len,
                is_whole: literal.is_open,
                others: first..others.len() as u32,
            }
        };
        Verifier { comparisons: literals.iter().map(comparison).collect(), others }
    }

    pub fn len(&self) -> usize {
        self.comparisons.len()
    }

    /// Literal number `index`, if `rest` starts with it.
    #[inline(always)]
    pub fn check(&self, index: usize, rest: &Rest<'_>) -> Option<Candidate> {
        let Comparison { mask, value, len, is_whole, ref others } = self.comparisons[index];
        let span = Span { start: rest.at, end: rest.at + usize::from(len) };
        (rest.head & u128::from_le_bytes(mask) == u128::from_le_bytes(value)
            && usize::from(len) <= rest.bytes.len()
            && (others.is_empty() || self.has_others(others, rest.bytes)))
        .then_some(if is_whole {
            Candidate::Literal(span)
        } else {
            Candidate::Unverified(span.start)
        })
    }

    #[inline(never)]
    fn has_others(&self, others: &Range<u32>, bytes: &[u8]) -> bool {
        let others = &self.others[others.start as usize..others.end as usize];
        others.iter().all(|(offset, set)| set.contains(bytes[usize::from(*offset)]))
    }
}

/// The text from some place on.
pub(super) struct Rest<'t> {
    at: usize,
    bytes: &'t [u8],
    /// The first sixteen, with zeros past the end.
    pub head: u128,
}

impl Rest<'_> {
    #[inline(always)]
    pub fn new(text: &[u8], at: usize) -> Rest<'_> {
        let bytes = &text[at..];
        let head =
            bytes.first_chunk().map_or_else(|| short_head(text, at), |&it| u128::from_le_bytes(it));
        Rest { at, bytes, head }
    }
}

#[inline(never)]
fn short_head(text: &[u8], at: usize) -> u128 {
    match text.last_chunk() {
        Some(&last) => {
            u128::from_le_bytes(last).unbounded_shr(8 * (WIDTH + at - text.len()) as u32)
        }
        None => text[at..].iter().rfold(0, |head, &byte| head << 8 | u128::from(byte)),
    }
}
