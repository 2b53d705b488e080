//! Looks a huge list of plain words up in a dictionary, with no automaton.

use std::ops::Range;

use super::word_list::{MAX_WORD_LEN, WordList};
use crate::core::{LineRules, Settings, beside};
use crate::nfa::Preference;
use crate::prefilter::Dictionary;
use crate::span::Span;
use crate::syntax::Flags;
use crate::tuning::Knob;
use crate::unicode::property::Perl;
use crate::unicode::{CharSet, utf8};

/// Where long cases may be, the text is taken in windows, from this length.
const WINDOW: Knob = Knob::new(128, 1);
const MAX_WINDOW: usize = 4096;

/// A window, and a word of three-byte characters that starts at its end.
const MAX_COPY: usize = MAX_WINDOW + 3 * (MAX_WORD_LEN + 1);

/// The characters beyond ASCII that are another case of one within it.
const LONG_CASES: [(&str, u8); 2] = [("\u{17F}", b's'), ("\u{212A}", b'k')];

pub(super) struct WordSearch {
    dictionary: Dictionary,
    lengths: Range<usize>,
    has_long_cases: bool,
    /// The characters that must not be beside a match.
    word_chars: Option<CharSet>,
    settings: Settings,
}

impl WordSearch {
    pub fn new(WordList { words, ignores_case }: WordList, settings: &Settings) -> WordSearch {
        let is_unicode =
            settings.syntax.flags.has(Flags::UNICODE) && !settings.syntax.ascii_classes;
        let lengths = || words.iter().map(<[u8]>::len);
        let word_chars =
            || if is_unicode { Perl::Word.unicode().clone() } else { Perl::Word.ascii() };
        WordSearch {
            lengths: lengths().min().unwrap_or(0)..lengths().max().unwrap_or(0) + 1,
            has_long_cases: ignores_case && is_unicode,
            word_chars: settings
                .lines
                .filter(|it| it.whole_words && !it.whole_lines)
                .map(|_| word_chars()),
            settings: settings.clone(),
            dictionary: Dictionary::new(words, ignores_case),
        }
    }

    pub fn min_len(&self) -> usize {
        self.lengths.start
    }

    /// The leftmost match.
    pub fn find(&self, text: &[u8], start: usize) -> Option<Span> {
        let allows =
            &|span: Span| self.settings.lines.is_none_or(|rules| self.allows(rules, text, span));
        if !self.has_long_cases {
            return self.find_among(text, start..text.len(), allows);
        }
        let mut starts = start..start;
        while starts.end < text.len() {
            starts = starts.end
                ..text.len().min(starts.end + (starts.end - start).clamp(WINDOW.get(), MAX_WINDOW));
            let window = &text[starts.start..text.len().min(starts.end + 3 * self.lengths.end)];
            let is_long_case =
                |at: usize| LONG_CASES.iter().any(|it| window[at..].starts_with(it.0.as_bytes()));
            let found = match memchr::memchr2_iter(0xC5, 0xE2, window).any(is_long_case) {
                true => self.find_in_copy(window, starts.clone(), allows),
                false => self.find_among(text, starts.clone(), allows),
            };
            if found.is_some() {
                return found;
            }
        }
        None
    }

    /// The first match that begins in `starts`, of those that `allows` lets through.
    fn find_among(
        &self,
        text: &[u8],
        mut starts: Range<usize>,
        allows: &dyn Fn(Span) -> bool,
    ) -> Option<Span> {
        let is_longest = self.settings.preference == Preference::Longest;
        loop {
            let (start, mut best) = (self.dictionary.candidate(text, starts.clone())?, None);
            self.dictionary.each_at(text, start, |word, end| {
                if (is_longest || best.is_none_or(|(best, _)| word < best))
                    && allows(Span { start, end })
                {
                    best = Some((word, end));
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
    #[inline(never)]
    fn find_in_copy(
        &self,
        window: &[u8],
        starts: Range<usize>,
        allows: &dyn Fn(Span) -> bool,
    ) -> Option<Span> {
        let (mut copy, mut offsets) = ([0; MAX_COPY], [0_u16; MAX_COPY + 1]);
        let (mut len, mut at) = (0, 0);
        while let Some(&byte) = window.get(at) {
            let long = LONG_CASES.iter().find(|it| window[at..].starts_with(it.0.as_bytes()));
            copy[len] = long.map_or(byte, |it| it.1);
            (len, at) = (len + 1, at + long.map_or(1, |it| it.0.len()));
            offsets[len] = at as u16;
        }
        let place = |at: usize| starts.start + usize::from(offsets[at]);
        let original = |span: Span| Span { start: place(span.start), end: place(span.end) };
        let count = offsets[..=len].partition_point(|&offset| usize::from(offset) < starts.len());
        self.find_among(&copy[..len], 0..count, &|span| allows(original(span))).map(original)
    }

    /// Whether a match is a whole line or a whole word, if it must be.
    fn allows(&self, rules: LineRules, text: &[u8], span: Span) -> bool {
        if !rules.whole_lines && !rules.whole_words {
            return true;
        }
        let (before, after) = beside(text, span.start..span.end, self.settings.separator());
        match &self.word_chars {
            Some(set) => {
                !set.contains(utf8::decode_last(before).0) && !set.contains(utf8::decode(after).0)
            }
            None => {
                before.is_empty()
                    && (after.is_empty()
                        || after == b"\r" && self.settings.syntax.flags.has(Flags::CRLF))
            }
        }
    }
}
