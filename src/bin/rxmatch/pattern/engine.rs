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

pub struct Engine {
    regex: LineRegex,
    charset: Charset,
}

impl Engine {
    /// `translated` is `list` in the library's syntax.
    pub fn new(list: &PatternList, translated: &[String], matching: Matching) -> Result<Engine> {
        let blame = |error: Error| explain(error, list, translated, matching);
        let engine = |regex: LineRegex| Engine { regex, charset: matching.charset };
        let by_line = build(translated, matching).map_err(blame)?;
        if !matching.is_multiline {
            return Ok(engine(by_line));
        }
        // With NUL as the terminator, a whole text is one line to the library.
        let patterns: Vec<String> =
            translated.iter().map(|it| across_lines(it, matching)).collect();
        let whole = Matching { terminator: 0, whole_lines: false, crlf: false, ..matching };
        build(&patterns, whole).map(engine).map_err(blame)
    }

    /// The lines of `text` that match, without their terminators.
    pub fn lines<'a>(&'a self, text: &'a [u8]) -> impl Iterator<Item = Range<usize>> + 'a {
        self.regex.matching_lines(text)
    }

    pub fn is_match(&self, text: &[u8]) -> bool {
        self.regex.regex().is_match(text)
    }

    pub fn spans<'a>(&'a self, text: &'a [u8]) -> Spans<'a> {
        Spans { matches: self.regex.regex().find_iter(text), text: self.characters(text) }
    }

    pub fn replacements<'a>(&'a self, text: &'a [u8], template: &'a [u8]) -> Replacements<'a> {
        Replacements {
            matches: self.regex.regex().captures_iter(text),
            text: self.characters(text),
            template,
        }
    }

    fn characters<'a>(&self, text: &'a [u8]) -> Characters<'a> {
        Characters(if self.charset == Charset::Bytes { &[] } else { text })
    }

    /// The name of each group, from group 0. Each pattern numbers its own.
    pub fn group_names(&self) -> Vec<Option<&str>> {
        self.regex.regex().capture_names().collect()
    }
}

/// A text, unless its characters are bytes.
struct Characters<'a>(&'a [u8]);

impl Characters<'_> {
    /// The library finds empty matches between the bytes of one character too.
    #[inline]
    fn are_split_by(&self, span: Range<usize>) -> bool {
        span.is_empty()
            && matches!(
                self.0.get(span.start.wrapping_sub(1)..=span.start),
                Some([0x80..=0xFF, 0x80..0xC0])
            )
    }
}

/// Where the matches in a text are.
pub struct Spans<'a> {
    matches: bytes::Matches<'a, 'a>,
    text: Characters<'a>,
}

impl Iterator for Spans<'_> {
    type Item = Range<usize>;

    #[inline]
    fn next(&mut self) -> Option<Range<usize>> {
        self.matches
            .by_ref()
            .map(|found| found.range())
            .find(|span| !self.text.are_split_by(span.clone()))
    }
}

/// Where each match in a text is, and what a template makes of it.
pub struct Replacements<'a> {
    matches: bytes::CaptureMatches<'a, 'a>,
    text: Characters<'a>,
    template: &'a [u8],
}

impl Iterator for Replacements<'_> {
    type Item = (Range<usize>, Vec<u8>);

    fn next(&mut self) -> Option<Self::Item> {
        let groups = self.matches.find(|it| !self.text.are_split_by(it.get_match().range()))?;
        let mut replacement = Vec::new();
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
