//! Turns a text away from a pattern that is anchored at its start, by its length and first bytes.
//!
//! Most texts that a validator or a router sees fail at once. This is beside the plan, so that among
//! a thousand regexes they do not wait for a cache and a DFA to come from memory.

use super::core::Core;
use crate::rules::Outline;
use crate::syntax::hir::{Side, UNBOUNDED};

const DEPTH: usize = 4;

pub(super) struct Screen {
    /// No longer text has a match.
    longest_text: usize,
    /// For each of the first offsets, a bit for each ASCII byte that can be there.
    heads: [[u64; 2]; DEPTH],
}

impl Screen {
    pub fn new(core: &Core) -> Option<Screen> {
        let [pattern] = core.patterns() else { return None };
        (core.settings.tuning.shortcuts && core.is_anchored(Side::Behind)).then(|| {
            let outline = Outline::of(pattern, DEPTH);
            Screen {
                longest_text: if core.is_anchored(Side::Ahead) { core.max_len } else { UNBOUNDED },
                heads: std::array::from_fn(|at| {
                    [outline.bytes[at] as u64, (outline.bytes[at] >> 64) as u64]
                }),
            }
        })
    }

    #[inline(always)]
    pub fn admits(&self, text: &[u8], start: usize) -> bool {
        let suits = |(head, &byte): (&[u64; 2], &u8)| {
            head[usize::from(byte / 64 % 2)] >> (byte % 64) & 1 != 0
        };
        start == 0
            && text.len() <= self.longest_text
            && match text.first_chunk::<DEPTH>() {
                Some(head) => {
                    self.heads.iter().zip(head).fold(true, |all, it| all & suits(it))
                        | !head.is_ascii()
                }
                None => self.heads.iter().zip(text).all(suits) || !text.is_ascii(),
            }
    }
}
