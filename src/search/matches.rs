//! Goes through a text, from one match or one matching line to the next.

use std::ops::Range;

use memchr::{memchr, memrchr};

use super::plan::{Cache, Plan};
use super::screen::Screen;
use super::searcher::Jump;
use super::words::WordSearch;
use crate::core::{Labels, Loan};
use crate::dfa::Input;
use crate::nfa::Slot;
use crate::span::Span;

enum Progress<'r> {
    Automata(Loan<'r, Cache>),
    /// With the place where the next search starts.
    Words(&'r WordSearch, usize),
    /// The screen has shown that there is no match.
    Nothing,
}

impl<'r> Progress<'r> {
    #[inline(always)]
    fn new(plan: &'r Plan, text: &[u8], start: usize) -> Progress<'r> {
        match &plan.screen {
            Screen::Words(words) => Progress::Words(words, start),
            screen if !plan.has_room(text, start) || !screen.admits_head(text, start) => {
                Progress::Nothing
            }
            _ => Progress::Automata(plan.cache_for(text)),
        }
    }
}

/// The matches of a text.
pub(crate) struct MatchIter<'r, 't> {
    progress: Progress<'r>,
    text: &'t [u8],
    /// The number of groups, the whole match included.
    pub groups: usize,
}

impl<'r, 't> MatchIter<'r, 't> {
    /// Those from `start`, which is within the text. Assertions still see the text before it.
    pub fn new(plan: &'r Plan, text: &'t [u8], start: usize) -> MatchIter<'r, 't> {
        let mut progress = Progress::new(plan, text, start);
        if let Progress::Automata(cache) = &mut progress {
            cache.searcher.begin_iteration(text, start);
        }
        MatchIter { progress, text, groups: plan.names.len() }
    }

    #[inline]
    pub fn next(&mut self) -> Option<Span> {
        match &mut self.progress {
            Progress::Automata(cache) => {
                let Cache { searcher, rules } = &mut **cache;
                let span = searcher.batched().or_else(|| match rules {
                    None => searcher.next(&Input::whole(self.text)),
                    Some(rules) => rules.next(searcher, self.text),
                })?;
                Some(searcher.matcher.reported(self.text, span))
            }
            Progress::Words(words, at) => {
                let span = words.find(self.text, *at);
                *at = span.map_or(self.text.len(), |span| span.end);
                span
            }
            Progress::Nothing => None,
        }
    }

    /// Sets the groups of the next match in `slots`, which must be unset.
    pub fn next_captures(&mut self, slots: &mut [Slot]) -> bool {
        match &mut self.progress {
            Progress::Automata(cache) if self.groups > 1 => match &mut **cache {
                Cache { searcher, rules: None } => searcher.next_captures(self.text, slots),
                Cache { searcher, rules: Some(rules) } => {
                    rules.next_captures(searcher, self.text, slots)
                }
            },
            _ => self.next().map(|it| slots.copy_from_slice(&[it.start + 1, it.end + 1])).is_some(),
        }
    }

    /// Those of the matches' groups.
    #[inline]
    pub fn labels(&self) -> Labels {
        let Progress::Automata(cache) = &self.progress else { return Labels::PLAIN };
        cache.searcher.matcher.labels.clone()
    }

    /// The pattern of the latest match, in a set.
    #[inline]
    pub fn pattern(&self) -> usize {
        let Progress::Automata(cache) = &self.progress else { return 0 };
        cache.searcher.matcher.latest_pattern as usize
    }
}

/// The lines of a buffer that match, found without splitting it into lines first.
pub(crate) struct LineSearch<'r, 't> {
    progress: Progress<'r>,
    /// It lacks the last line's terminator, so that there is no empty line after that.
    text: &'t [u8],
    terminator: u8,
    /// The start of the first line that has not been searched, if there is one.
    next: Option<usize>,
}

impl<'r, 't> LineSearch<'r, 't> {
    pub fn new(plan: &'r Plan, buffer: &'t [u8]) -> LineSearch<'r, 't> {
        let terminator = plan.settings.syntax.line_terminator;
        let text = buffer.strip_suffix(&[terminator]).unwrap_or(buffer);
        LineSearch {
            progress: Progress::new(plan, text, 0),
            text,
            terminator,
            next: (!buffer.is_empty()).then_some(0),
        }
    }

    pub fn next(&mut self) -> Option<Range<usize>> {
        let (text, from) = (self.text, self.next.take()?);
        let place = match &mut self.progress {
            Progress::Automata(cache) => match &mut **cache {
                Cache { searcher, rules: None } => searcher.earliest(text, Jump::none(from))?,
                Cache { searcher, rules: Some(rules) } => rules.next_line(searcher, text, from)?,
            },
            Progress::Words(words, _) => words.find(text, from)?.end,
            Progress::Nothing => return None,
        };
        let start =
            memrchr(self.terminator, &text[from..place]).map_or(from, |index| from + index + 1);
        self.next = memchr(self.terminator, &text[place..]).map(|index| place + index + 1);
        Some(start..self.next.map_or(text.len(), |next| next - 1))
    }
}
