//! A huge list of plain words is looked up in a dictionary. It has no automaton at all: its core has
//! no pattern, and the plan compiles another for the few questions that need one.

use std::ops::{ControlFlow, Range};

use super::base::Strategy;
use crate::dfa::Tags;
use crate::nfa::Preference;
use crate::rules::Dictionary;
use crate::search::core::Core;
use crate::search::iteration::Iteration;
use crate::search::line_rules::LineRules;
use crate::search::progress::{Goal, Progress};
use crate::search::searcher::Searcher;
use crate::search::settings::Settings;
use crate::search::word_list::WordList;
use crate::span::Span;
use crate::syntax::Flags;
use crate::unicode::property::Perl;
use crate::unicode::{CharSet, utf8};

/// The characters beyond ASCII that are another case of one within it.
const LONG_CASES: [(&str, u8); 2] = [("\u{17F}", b's'), ("\u{212A}", b'k')];

pub(in crate::search) struct WordsOnly {
    dictionary: Dictionary,
    lengths: Range<usize>,
    has_long_cases: bool,
    /// The characters that must not be beside a match.
    word_chars: Option<CharSet>,
}

impl WordsOnly {
    pub fn new(WordList { words, ignores_case }: WordList, settings: &Settings) -> WordsOnly {
        let is_unicode =
            settings.syntax.flags.has(Flags::UNICODE) && !settings.syntax.ascii_classes;
        let lengths = || words.iter().map(<[u8]>::len);
        let word_chars =
            || if is_unicode { Perl::Word.unicode().clone() } else { Perl::Word.ascii() };
        WordsOnly {
            lengths: lengths().min().unwrap_or(0)..lengths().max().unwrap_or(0) + 1,
            has_long_cases: ignores_case && is_unicode,
            word_chars: settings
                .lines
                .filter(|it| it.whole_words && !it.whole_lines)
                .map(|_| word_chars()),
            dictionary: Dictionary::new(words, ignores_case),
        }
    }

    pub fn min_len(&self) -> usize {
        self.lengths.start
    }

    /// The leftmost match, or with [`Preference::All`] any that starts there.
    fn search(
        &self,
        core: &Core,
        text: &[u8],
        start: usize,
        preference: Preference,
    ) -> Option<Span> {
        let allows = |span: Span| {
            core.settings.lines.is_none_or(|rules| self.allows(rules, core, text, span))
        };
        if !self.has_long_cases {
            return self.find(text, start..text.len(), preference, allows);
        }
        let mut starts = start..start;
        while starts.end < text.len() {
            starts = starts.end..text.len().min(starts.end + (starts.end - start).clamp(128, 4096));
            let window = &text[starts.start..text.len().min(starts.end + 3 * self.lengths.end)];
            let is_long_case =
                |at: usize| LONG_CASES.iter().any(|it| window[at..].starts_with(it.0.as_bytes()));
            let found = match memchr::memchr2_iter(0xC5, 0xE2, window).any(is_long_case) {
                true => self.find_in_copy(window, starts.clone(), preference, &allows),
                false => self.find(text, starts.clone(), preference, allows),
            };
            if found.is_some() {
                return found;
            }
        }
        None
    }

    #[inline(always)]
    fn find(
        &self,
        text: &[u8],
        mut starts: Range<usize>,
        preference: Preference,
        allows: impl Fn(Span) -> bool,
    ) -> Option<Span> {
        loop {
            let (start, mut best) = (self.dictionary.candidate(text, starts.clone())?, None);
            self.dictionary.each_at(text, start, |word, end| {
                let is_better =
                    preference != Preference::First || best.is_none_or(|(best, _)| word < best);
                if is_better && allows(Span { start, end }) {
                    best = Some((word, end));
                }
                if best.is_some() && preference == Preference::All {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            });
            match best {
                Some((_, end)) => return Some(Span { start, end }),
                None => starts.start = start + 1,
            }
        }
    }

    /// Searches a copy of `window`, which begins with `starts`, that has ASCII for the long cases.
    #[cold]
    fn find_in_copy(
        &self,
        window: &[u8],
        starts: Range<usize>,
        preference: Preference,
        allows: &dyn Fn(Span) -> bool,
    ) -> Option<Span> {
        let (mut copy, mut places, mut at) = (Vec::new(), vec![starts.start], 0);
        while let Some(&byte) = window.get(at) {
            let long = LONG_CASES.iter().find(|it| window[at..].starts_with(it.0.as_bytes()));
            copy.push(long.map_or(byte, |it| it.1));
            at += long.map_or(1, |it| it.0.len());
            places.push(starts.start + at);
        }
        let original = |span: Span| Span { start: places[span.start], end: places[span.end] };
        let count = places.partition_point(|&place| place < starts.end);
        self.find(&copy, 0..count, preference, |span| allows(original(span))).map(original)
    }

    /// Whether a match is a whole line or a whole word, if it must be.
    fn allows(&self, rules: LineRules, core: &Core, text: &[u8], span: Span) -> bool {
        if !rules.whole_lines && !rules.whole_words {
            return true;
        }
        let syntax = &core.settings.syntax;
        let is_edge = |&byte: &u8| byte == syntax.line_terminator;
        let before =
            text[span.start.saturating_sub(4)..span.start].rsplit(is_edge).next().unwrap_or(&[]);
        let after =
            text[span.end..text.len().min(span.end + 4)].split(is_edge).next().unwrap_or(&[]);
        match &self.word_chars {
            Some(set) => {
                !set.contains(utf8::decode_last(before).0) && !set.contains(utf8::decode(after).0)
            }
            None => {
                before.is_empty()
                    && (after.is_empty() || after == b"\r" && syntax.flags.has(Flags::CRLF))
            }
        }
    }
}

impl Strategy for WordsOnly {
    fn forward(&self, _: &mut Searcher, _: &mut Progress, _: Goal) -> Tags {
        unreachable!("whatever needs a DFA asks the plan for `with_automata`");
    }

    fn earliest(&self, core: &Core, text: &[u8], start: usize) -> Option<usize> {
        Some(self.search(core, text, start, Preference::All)?.end)
    }

    fn leftmost(&self, searcher: &mut Searcher, start: usize) -> Option<Span> {
        self.search(searcher.core, searcher.text(), start, searcher.core.settings.preference)
    }

    fn next(&self, searcher: &mut Searcher, iteration: &mut Iteration) -> Option<Span> {
        let span = self.leftmost(searcher, iteration.take_start()?)?;
        iteration.progress = Progress::Idle(span.end);
        Some(span)
    }

    fn next_line(&self, searcher: &mut Searcher, from: usize) -> Option<usize> {
        self.earliest(searcher.core, searcher.text(), from)
    }
}
