//! Turns a text away before a search has begun.
//!
//! Most texts that a validator, a router or a highlighter tries a pattern on fail at once. This is
//! beside the plan, so that among a thousand regexes they do not wait for a cache and a DFA to come
//! from memory.

use std::sync::Arc;

use super::core::Core;
use super::strategy::Strategy;
use crate::prefilter::Prefilter;
use crate::rules::Outline;
use crate::syntax::hir::{Side, UNBOUNDED};

const DEPTH: usize = 4;

/// A longer text is not screened for literals, as the search would look for them again.
const SHORT_TEXT: usize = 160;

pub(super) enum Screen {
    None,
    Head(Head),
    /// For a pattern that is not anchored, whose literals are rare.
    Literals(Arc<Prefilter>),
}

/// The length and first bytes of a text, for a pattern that is anchored at its start.
pub(super) struct Head {
    /// No longer text has a match.
    longest_text: usize,
    /// For each of the first offsets, a bit for each ASCII byte that can be there.
    heads: [[u64; 2]; DEPTH],
}

impl Screen {
    pub fn new(core: &Core, strategy: &dyn Strategy) -> Screen {
        match core.patterns() {
            [pattern] if core.settings.tuning.shortcuts && core.is_anchored(Side::Behind) => {
                let outline = Outline::of(pattern, DEPTH);
                Screen::Head(Head {
                    longest_text: if core.is_anchored(Side::Ahead) {
                        core.max_len
                    } else {
                        UNBOUNDED
                    },
                    heads: std::array::from_fn(|at| {
                        [outline.bytes[at] as u64, (outline.bytes[at] >> 64) as u64]
                    }),
                })
            }
            _ => strategy
                .prefilter()
                .filter(|it| it.is_sparse())
                .cloned()
                .map_or(Screen::None, Screen::Literals),
        }
    }

    /// Whether a match may start at `start` or later.
    #[inline(always)]
    pub fn admits(&self, text: &[u8], start: usize) -> bool {
        match self {
            Screen::Head(head) => head.admits(text, start),
            Screen::Literals(prefilter) if text.len() - start <= SHORT_TEXT => {
                prefilter.find_in_short(text, prefilter.floor(start)).is_some()
            }
            _ => true,
        }
    }

    /// As `admits`, but it does not scan the text.
    #[inline(always)]
    pub fn admits_head(&self, text: &[u8], start: usize) -> bool {
        if let Screen::Head(head) = self { head.admits(text, start) } else { true }
    }
}

impl Head {
    #[inline(always)]
    fn admits(&self, text: &[u8], start: usize) -> bool {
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
