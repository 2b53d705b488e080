//! Builds rxmatch's regexes and sets for a case, behind one type for `str` and bytes.

use super::case::{Options, Setup};
use super::searcher::{Groups, Searcher, Span, as_str};
use crate::spans;

/// Gives a builder of any crate the options that all of them have.
#[macro_export]
macro_rules! with_flags {
    ($builder:expr, $options:expr) => {
        $builder
            .case_insensitive($options.has('i'))
            .multi_line($options.has('m'))
            .dot_matches_new_line($options.has('s'))
            .crlf($options.has('R'))
            .swap_greed($options.has('U'))
            .ignore_whitespace($options.has('x'))
    };
}

/// Gives a builder the options that rxmatch and `regex` have, and for rxmatch a setup.
#[macro_export]
macro_rules! configured {
    ($builder:expr, $options:expr $(, $setup:expr)?) => {{
        let mut builder = $builder;
        $crate::with_flags!(builder, $options).unicode($options.has('u')).octal($options.has('o'));
        builder.line_terminator($options.line_terminator);
        $(
            builder.ascii_classes($options.ascii_classes).tuning($setup.tuning);
            if let Some(limit) = $setup.dfa_size_limit {
                builder.dfa_size_limit(limit);
            }
        )?
        builder
    }};
}

/// An rxmatch regex of either API.
pub enum Ours {
    Str(rxmatch::Regex),
    Bytes(rxmatch::bytes::Regex),
}

/// Evaluates `$body` with the regex of either API, and the text in that API's type.
macro_rules! either {
    ($ours:expr, |$regex:ident, $text:ident| $body:expr) => {
        match $ours {
            Self::Bytes($regex) => $body,
            Self::Str($regex) => {
                let $text = as_str($text);
                $body
            }
        }
    };
}

impl Ours {
    pub fn new(pattern: &str, options: &Options, setup: &Setup) -> Result<Ours, rxmatch::Error> {
        if options.bytes {
            return Ours::bytes(pattern, options, setup).build().map(Ours::Bytes);
        }
        let mut builder = configured!(rxmatch::RegexBuilder::new(pattern), options, setup);
        builder.longest(options.longest).build().map(Ours::Str)
    }

    pub fn bytes(pattern: &str, options: &Options, setup: &Setup) -> rxmatch::bytes::RegexBuilder {
        let mut builder = configured!(rxmatch::bytes::RegexBuilder::new(pattern), options, setup);
        builder.longest(options.longest);
        builder
    }

    pub fn searcher(&self) -> &dyn Searcher {
        match self {
            Ours::Str(regex) => regex,
            Ours::Bytes(regex) => regex,
        }
    }

    pub fn steps(&self) -> u64 {
        match self {
            Ours::Str(regex) => regex.steps(),
            Ours::Bytes(regex) => regex.steps(),
        }
    }

    pub fn is_full_match(&self, text: &[u8]) -> bool {
        either!(self, |regex, text| regex.is_full_match(text))
    }

    pub fn is_partial_match(&self, text: &[u8]) -> bool {
        either!(self, |regex, text| regex.is_partial_match(text))
    }

    pub fn captures_all(&self, text: &[u8]) -> Vec<Groups> {
        either!(self, |regex, text| regex.captures_iter(text).map(|it| spans!(it)).collect())
    }

    pub fn find_anchored(&self, text: &[u8], start: usize) -> Option<Span> {
        either!(self, |regex, text| regex.find_anchored(text, start).map(|it| it.range()))
    }

    pub fn captures_anchored(&self, text: &[u8], start: usize) -> Option<Groups> {
        either!(self, |regex, text| regex.captures_anchored(text, start).map(|it| spans!(it)))
    }
}

/// A method of `RegexSet`, with its arguments but for the text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SetCall {
    IsMatch,
    IsMatchAt(usize),
    Matches,
    MatchesAt(usize),
    FindIter,
    FirstCaptures,
    FindEach,
    CapturesEach,
}

/// An rxmatch set of either API.
pub enum OurSet {
    Str(rxmatch::RegexSet),
    Bytes(rxmatch::bytes::RegexSet),
}

impl OurSet {
    pub fn new(
        patterns: &[String],
        options: &Options,
        setup: &Setup,
    ) -> Result<OurSet, rxmatch::Error> {
        if options.bytes {
            let builder = rxmatch::bytes::RegexSetBuilder::new(patterns);
            return configured!(builder, options, setup)
                .longest(options.longest)
                .build()
                .map(OurSet::Bytes);
        }
        let builder = rxmatch::RegexSetBuilder::new(patterns);
        configured!(builder, options, setup).longest(options.longest).build().map(OurSet::Str)
    }

    pub fn steps(&self) -> u64 {
        match self {
            OurSet::Str(set) => set.steps(),
            OurSet::Bytes(set) => set.steps(),
        }
    }

    /// Rules, each with as many of its groups as the method gives. A plain yes is shown as rule 0.
    pub fn answer(&self, call: SetCall, text: &[u8]) -> Vec<(usize, Groups)> {
        let bare = |rule: usize| (rule, Groups::new());
        either!(self, |set, text| {
            // An iterator that never ends must fail the test, not hang it.
            let most = (text.len() + 2) * set.len();
            match call {
                SetCall::IsMatch => Vec::from_iter(set.is_match(text).then(|| bare(0))),
                SetCall::IsMatchAt(at) => {
                    Vec::from_iter(set.is_match_at(text, at).then(|| bare(0)))
                }
                SetCall::Matches => set.matches(text).iter().map(bare).collect(),
                SetCall::MatchesAt(at) => set.matches_at(text, at).iter().map(bare).collect(),
                SetCall::FindIter => set
                    .find_iter(text)
                    .take(most)
                    .map(|(rule, it)| (rule, vec![Some(it.range())]))
                    .collect(),
                SetCall::FirstCaptures => {
                    Vec::from_iter(set.first_captures(text).map(|(rule, it)| (rule, spans!(it))))
                }
                SetCall::FindEach => set
                    .find_each(text)
                    .take(most)
                    .map(|(rule, it)| (rule, vec![Some(it.range())]))
                    .collect(),
                SetCall::CapturesEach => set
                    .captures_each(text)
                    .take(most)
                    .map(|(rule, it)| (rule, spans!(it)))
                    .collect(),
            }
        })
    }

    /// What `is_match_at` and `matches_at` say.
    pub fn matches_at(&self, text: &[u8], at: usize) -> (bool, Vec<usize>) {
        either!(self, |set, text| {
            (set.is_match_at(text, at), set.matches_at(text, at).into_iter().collect())
        })
    }

    pub fn find_all(&self, text: &[u8]) -> Vec<(usize, Span)> {
        either!(self, |set, text| {
            let matches = set.find_iter(text).take(text.len() + 2);
            matches.map(|(index, found)| (index, found.range())).collect()
        })
    }
}
