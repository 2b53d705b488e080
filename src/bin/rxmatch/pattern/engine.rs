//! Compiles a list of patterns, of which any may match.

use std::ops::Range;

use anyhow::{Result, anyhow};
use rxmatch::Error;
use rxmatch::bytes::{self, LineRegex, LineRegexBuilder};

use super::fault::in_pcre_words;
use super::translate::across_lines;
use super::{Case, Charset, Matching, PatternList};
use crate::program;

/// Leaves room for a word list of any length, but not for a short pattern that explodes.
pub fn size_limit(pattern_bytes: usize) -> usize {
    pattern_bytes.saturating_mul(256).saturating_add(64 << 20)
}

/// A word list needs a state for most of its letters. The cache grows only as they are met.
fn cache_limit(pattern_bytes: usize) -> usize {
    pattern_bytes.saturating_mul(1 << 10).clamp(8 << 20, 512 << 20)
}

pub struct Engine(LineRegex);

impl Engine {
    /// `translated` is `list` in the library's syntax.
    pub fn new(list: &PatternList, translated: &[String], matching: Matching) -> Result<Engine> {
        let blame = |error: Error| explain(error, list, translated, matching);
        let by_line = build(translated, matching).map_err(blame)?;
        if !matching.is_multiline {
            return Ok(Engine(by_line));
        }
        // With NUL as the terminator, a whole text is one line to the library.
        let patterns: Vec<String> =
            translated.iter().map(|it| across_lines(it, matching)).collect();
        let whole = Matching { terminator: 0, whole_lines: false, crlf: false, ..matching };
        build(&patterns, whole).map(Engine).map_err(blame)
    }

    /// The lines of `text` that match, without their terminators.
    pub fn lines<'a>(&'a self, text: &'a [u8]) -> impl Iterator<Item = Range<usize>> + 'a {
        self.0.matching_lines(text)
    }

    pub fn is_match(&self, text: &[u8]) -> bool {
        self.0.regex().is_match(text)
    }

    pub fn spans<'a>(&'a self, text: &'a [u8]) -> Spans<'a> {
        Spans(self.0.regex().find_iter(text))
    }

    pub fn replacements<'a>(&'a self, text: &'a [u8], template: &'a [u8]) -> Replacements<'a> {
        Replacements { matches: self.0.regex().captures_iter(text), template }
    }

    /// The name of each group, from group 0. Each pattern numbers its own.
    pub fn group_names(&self) -> Vec<Option<&str>> {
        self.0.regex().capture_names().collect()
    }
}

/// Where the matches in a text are.
pub struct Spans<'a>(bytes::Matches<'a, 'a>);

impl Iterator for Spans<'_> {
    type Item = Range<usize>;

    #[inline]
    fn next(&mut self) -> Option<Range<usize>> {
        self.0.next().map(|found| found.range())
    }
}

/// Where each match in a text is, and what a template makes of it.
pub struct Replacements<'a> {
    matches: bytes::CaptureMatches<'a, 'a>,
    template: &'a [u8],
}

impl Iterator for Replacements<'_> {
    type Item = (Range<usize>, Vec<u8>);

    fn next(&mut self) -> Option<Self::Item> {
        let (groups, mut replacement) = (self.matches.next()?, Vec::new());
        groups.expand(self.template, &mut replacement);
        Some((groups.get_match().range(), replacement))
    }
}

fn build(patterns: &[String], matching: Matching) -> Result<LineRegex, Error> {
    let bytes: usize = patterns.iter().map(String::len).sum();
    let is_posix = !matching.syntax.is_perl_like();
    LineRegexBuilder::new(patterns)
        .unicode(matching.charset != Charset::Bytes)
        .match_invalid_utf8(matching.charset == Charset::LenientUtf8)
        .case_insensitive(matching.case == Case::Insensitive)
        .longest(is_posix)
        .whole_words(matching.whole_words)
        .whole_lines(matching.whole_lines)
        .line_terminator(matching.terminator)
        .crlf(matching.crlf)
        .multi_line(matching.is_multiline)
        // Only a line terminator stops `.`, except that under `-z` Perl's stops at LF.
        .dot_matches_new_line(!matching.is_multiline && (matching.terminator == b'\n' || is_posix))
        .size_limit(size_limit(bytes))
        .dfa_size_limit(cache_limit(bytes))
        .build()
}

fn explain(
    error: Error,
    list: &PatternList,
    translated: &[String],
    matching: Matching,
) -> anyhow::Error {
    match error {
        Error::CompiledTooBig(_) if program::is_grep() => anyhow!("Regular expression too big"),
        Error::CompiledTooBig(limit) => anyhow!(
            "the pattern compiles to more than {} MiB; lower its repetition counts",
            limit >> 20
        ),
        _ if program::is_grep() => anyhow!("{}", in_pcre_words(&error.to_string())),
        _ => {
            // Alone, a bad pattern can be named by its file and line.
            let mut alone = list.iter().zip(translated.chunks(1));
            let blamed =
                alone.find_map(|(pattern, text)| Some(pattern.blame(build(text, matching).err()?)));
            blamed.map_or(error.into(), anyhow::Error::msg)
        }
    }
}
