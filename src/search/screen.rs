//! Answers before a search has begun, where it can.
//!
//! Most texts that a validator, a router or a highlighter tries a pattern on fail at once. This is
//! beside the plan, so that among a thousand regexes they do not wait for a cache and a DFA to come
//! from memory.

use std::sync::Arc;

use super::method::{Method, Strategy};
use super::searcher::Jump;
use super::words::WordSearch;
use crate::core::Program;
use crate::dfa::Input;
use crate::prefilter::{Candidate, Prefilter};
use crate::rules::Outline;
use crate::span::Span;
use crate::syntax::hir::{Side, UNBOUNDED};
use crate::tuning::{Knob, Shortcut};

const DEPTH: usize = 4;

/// A longer text is left to a searcher, whose prefilter adapts to it.
const SHORT_TEXT: Knob = Knob::new(256, 0);

pub(super) enum Screen {
    None,
    /// For a pattern that is anchored at the start of the text.
    Head {
        head: Head,
        longest_text: usize,
    },
    /// For one whose literals are few, or are its matches.
    Literals {
        prefilter: Arc<Prefilter>,
        is_exact: bool,
        decodes: bool,
    },
    /// For a huge list of plain words. It answers every search.
    Words(Box<WordSearch>),
}

/// What a screen knows of a text that it lets through.
#[derive(Clone, Copy)]
pub(crate) enum Lead {
    Match(Span),
    /// Only the automaton can tell.
    Search(Jump),
}

impl Screen {
    pub fn new(Method { program, strategy, prefilter }: &Method) -> Screen {
        let (is_exact, decodes) = (*strategy == Strategy::Literals, program.alphabet.decodes());
        match prefilter {
            Some(it) if (is_exact || it.is_light()) && Shortcut::LiteralScreen.is_on() => {
                Screen::Literals { prefilter: Arc::clone(it), is_exact, decodes }
            }
            _ if program.is_anchored(Side::Behind) => {
                let longest_text =
                    if program.is_anchored(Side::Ahead) { program.max_len } else { UNBOUNDED };
                Screen::Head { head: Head::new(program), longest_text }
            }
            _ => Screen::None,
        }
    }

    /// For the matches that start at `start` or later. Returns `None` if there are none.
    #[inline(always)]
    pub fn lead(&self, text: &[u8], start: usize) -> Option<Lead> {
        Some(match self {
            Screen::Head { .. } if !self.admits_head(text, start) => return None,
            &Screen::Literals { ref prefilter, is_exact, decodes }
                if text.len() - start <= SHORT_TEXT.get() =>
            {
                match prefilter.find_in_short(text, prefilter.floor(start))? {
                    Candidate::Literal(span) if is_exact => Lead::Match(span),
                    found => Lead::Search(jump(prefilter, text, start, found.start(), decodes)),
                }
            }
            Screen::Words(words) => Lead::Match(words.find(text, start)?),
            _ => Lead::Search(Jump::none(start)),
        })
    }

    /// Whether the first bytes and the length of `text` allow a match from `start` or later.
    #[inline(always)]
    pub fn admits_head(&self, text: &[u8], start: usize) -> bool {
        let Screen::Head { head, longest_text } = self else { return true };
        start == 0 && text.len() <= *longest_text && head.admits(text)
    }
}

#[inline(never)]
fn jump(prefilter: &Prefilter, text: &[u8], from: usize, literal: usize, decodes: bool) -> Jump {
    Jump::to(prefilter, &Input::whole(text), from, literal, decodes)
}

/// For each of the first offsets of a match, a bit for each ASCII byte that can be there.
pub(super) struct Head([[u64; 2]; DEPTH]);

impl Head {
    pub fn new(Program { patterns, settings, .. }: &Program) -> Head {
        match &patterns[..] {
            // In lines, the text goes on after `$`.
            [only] if settings.tuning.allows(Shortcut::HeadScreen) && settings.lines.is_none() => {
                let bytes = Outline::of(only, DEPTH).bytes;
                Head(std::array::from_fn(|at| [bytes[at] as u64, (bytes[at] >> 64) as u64]))
            }
            _ => Head([[u64::MAX; 2]; DEPTH]),
        }
    }

    /// Whether a match may start where `text` does.
    #[inline(always)]
    pub fn admits(&self, text: &[u8]) -> bool {
        let suits = |(head, &byte): (&[u64; 2], &u8)| {
            head[usize::from(byte / 64 % 2)] >> (byte % 64) & 1 != 0
        };
        match text.first_chunk::<DEPTH>() {
            Some(head) => {
                self.0.iter().zip(head).fold(true, |all, it| all & suits(it)) | !head.is_ascii()
            }
            None => self.0.iter().zip(text).all(suits) || !text.is_ascii(),
        }
    }
}
