//! Compiles a list of patterns, of which any may match.

use std::borrow::Cow;
use std::ops::Range;

use anyhow::{Result, anyhow};
use rxmatch::Error;
use rxmatch::bytes::{self, LineRegex, LineRegexBuilder};

use super::backtracking::{self, Backtracking, Undecided};
use super::fault::{in_pcre_words, with_our_flags};
use super::template::expand;
use super::translate::across_lines;
use super::{Case, Charset, Matching, PatternList, Syntax, perl};
use crate::program;

/// Leaves room for a word list of any length, but not for a short pattern that explodes.
pub fn size_limit(pattern_bytes: usize) -> usize {
    pattern_bytes.saturating_mul(256).saturating_add(64 << 20)
}

/// A word list needs a state for most of its letters. The cache grows only as they are met.
fn cache_limit(pattern_bytes: usize) -> usize {
    pattern_bytes.saturating_mul(1 << 10).clamp(8 << 20, 512 << 20)
}

pub enum Engine {
    Linear(LineRegex, Charset),
    Backtracking(Box<Backtracking>),
}

impl Engine {
    /// `translated` is `list` in the library's syntax, or in Perl's.
    pub fn new(list: &PatternList, translated: &[String], matching: Matching) -> Result<Engine> {
        let (patterns, matching) = choose_reading(translated, matching);
        let by_line = Engine::compile(list, &patterns, matching)?;
        if !matching.is_multiline {
            return Ok(by_line);
        }
        // With NUL as the terminator, a whole text is one line to the library.
        let patterns: Vec<String> = patterns.iter().map(|it| across_lines(it, matching)).collect();
        Engine::compile(
            list,
            &patterns,
            Matching { terminator: 0, whole_lines: false, crlf: false, ..matching },
        )
    }

    fn compile(list: &PatternList, patterns: &[String], matching: Matching) -> Result<Engine> {
        let blame = |error: Error| explain(error, list, patterns, matching);
        match build(patterns, matching) {
            Err(Error::Syntax(_)) if matching.syntax != Syntax::Native => {}
            result => return result.map(|it| Engine::Linear(it, matching.charset)).map_err(blame),
        }
        let (mut linear, mut others) = (Vec::new(), Vec::new());
        for (source, pattern) in list.iter().zip(patterns.chunks(1)) {
            let blame = |message: String| match program::is_grep() {
                true => anyhow!("{}", in_pcre_words(&message)),
                false => anyhow!(source.blame(message)),
            };
            // This spares the words of a long list being compiled one by one.
            let is_word = pattern[0].chars().all(char::is_alphanumeric);
            match (!is_word).then(|| build(pattern, matching).err()).flatten() {
                Some(Error::Syntax(message)) if message.contains("linear time") => {
                    let regex = backtracking::compile(&pattern[0], matching);
                    others.push(regex.map_err(|error| blame(error.to_string()))?);
                }
                Some(Error::Syntax(message)) => return Err(blame(message)),
                _ => linear.extend_from_slice(pattern),
            }
        }
        let linear = build(&linear, matching).map_err(blame)?;
        let candidates = backtracking::candidates(patterns, matching).map_err(blame)?;
        Ok(Engine::Backtracking(Box::new(Backtracking { linear, others, candidates, matching })))
    }

    pub fn has_step_limit(&self) -> bool {
        matches!(self, Engine::Backtracking(_))
    }

    /// The lines of `text` that match, without their terminators. With a step limit, those that may.
    pub fn candidates<'a>(&'a self, text: &'a [u8]) -> impl Iterator<Item = Range<usize>> + 'a {
        match self {
            Engine::Linear(regex, _) => regex.matching_lines(text),
            Engine::Backtracking(engine) => engine.candidates.matching_lines(text),
        }
    }

    pub fn is_match(&self, text: &[u8]) -> Result<bool, Undecided> {
        match self {
            Engine::Linear(regex, _) => Ok(regex.regex().is_match(text)),
            Engine::Backtracking(engine) => engine.is_match(text),
        }
    }

    /// Where the step limit would cut `spans` and `replacements` short, if it would.
    pub fn undecided_from(&self, text: &[u8]) -> Option<usize> {
        let Engine::Backtracking(engine) = self else { return None };
        let mut matches = engine.matches(text);
        matches.any(|groups| groups.is_err()).then_some(matches.at)
    }

    pub fn spans<'a>(&'a self, text: &'a [u8]) -> Spans<'a> {
        match self {
            Engine::Linear(regex, charset) => {
                Spans::Linear(regex.regex().find_iter(text), Characters::of(text, *charset))
            }
            Engine::Backtracking(engine) => Spans::Backtracking(engine.matches(text)),
        }
    }

    pub fn replacements<'a>(&'a self, text: &'a [u8], template: &'a [u8]) -> Replacements<'a> {
        let matches = match self {
            Engine::Linear(regex, charset) => WithGroups::Linear(
                regex.regex().captures_iter(text),
                Characters::of(text, *charset),
            ),
            Engine::Backtracking(engine) => {
                WithGroups::Backtracking(engine.matches(text), self.group_names())
            }
        };
        Replacements { matches, template }
    }

    /// The name of each group, from group 0. Each pattern numbers its own.
    pub fn group_names(&self) -> Vec<Option<&str>> {
        let (linear, others) = match self {
            Engine::Linear(regex, _) => (regex, &[][..]),
            Engine::Backtracking(engine) => (&engine.linear, &engine.others[..]),
        };
        let mut names: Vec<Option<&str>> = linear.regex().capture_names().collect();
        for (number, name) in others.iter().flat_map(|regex| regex.capture_names().enumerate()) {
            names.resize(names.len().max(number + 1), None);
            names[number] = names[number].or(name);
        }
        names
    }
}

/// Under the program's own name, `-P` is the library's syntax wherever that does not misread.
fn choose_reading(patterns: &[String], matching: Matching) -> (Cow<'_, [String]>, Matching) {
    if matching.syntax != Syntax::Perl {
        return (patterns.into(), matching);
    }
    let native = Matching { syntax: Syntax::Native, ..matching };
    let respell = |pattern: &String| match program::is_grep() {
        true if matching.terminator == 0 => perl::with_strict_dollar(pattern),
        true => pattern.clone(),
        false => perl::with_own_extras(pattern, matching),
    };
    let is_native = !program::is_grep()
        && !patterns.iter().any(|pattern| perl::is_misread(pattern))
        && !matches!(build(patterns, native), Err(Error::Syntax(_)));
    if is_native {
        (patterns.into(), native)
    } else {
        (patterns.iter().map(respell).collect(), matching)
    }
}

/// A text, unless its characters are bytes.
pub struct Characters<'a>(&'a [u8]);

impl<'a> Characters<'a> {
    fn of(text: &'a [u8], charset: Charset) -> Characters<'a> {
        Characters(if charset == Charset::Bytes { &[] } else { text })
    }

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
pub enum Spans<'a> {
    Linear(bytes::Matches<'a, 'a>, Characters<'a>),
    Backtracking(backtracking::Matches<'a>),
}

impl Iterator for Spans<'_> {
    type Item = Range<usize>;

    #[inline]
    fn next(&mut self) -> Option<Range<usize>> {
        match self {
            Spans::Linear(matches, text) => {
                matches.map(|found| found.range()).find(|span| !text.are_split_by(span.clone()))
            }
            Spans::Backtracking(matches) => matches.next()?.ok()?.swap_remove(0),
        }
    }
}

/// Where each match in a text is, and what a template makes of it.
pub struct Replacements<'a> {
    matches: WithGroups<'a>,
    template: &'a [u8],
}

enum WithGroups<'a> {
    Linear(bytes::CaptureMatches<'a, 'a>, Characters<'a>),
    Backtracking(backtracking::Matches<'a>, Vec<Option<&'a str>>),
}

impl Iterator for Replacements<'_> {
    type Item = (Range<usize>, Vec<u8>);

    fn next(&mut self) -> Option<Self::Item> {
        match &mut self.matches {
            WithGroups::Linear(matches, text) => {
                let groups = matches.find(|it| !text.are_split_by(it.get_match().range()))?;
                let mut replacement = Vec::new();
                groups.expand(self.template, &mut replacement);
                Some((groups.get_match().range(), replacement))
            }
            WithGroups::Backtracking(matches, names) => {
                let groups = matches.next()?.ok()?;
                let text_of = |group: &str| {
                    let number = group
                        .parse()
                        .ok()
                        .or_else(|| names.iter().position(|&it| it == Some(group)))?;
                    matches.text.get(groups.get(number)?.clone()?)
                };
                Some((groups[0].clone()?, expand(self.template, text_of)))
            }
        }
    }
}

fn build(patterns: &[String], matching: Matching) -> Result<LineRegex, Error> {
    let bytes: usize = patterns.iter().map(String::len).sum();
    let is_posix = !matching.syntax.is_perl_like();
    LineRegexBuilder::new(patterns)
        .perl(matching.syntax == Syntax::Perl)
        .unicode(matching.charset != Charset::Bytes)
        .match_invalid_utf8(matching.charset == Charset::LenientUtf8)
        .case_insensitive(matching.case == Case::Insensitive)
        .longest(is_posix)
        .whole_words(matching.whole_words)
        .whole_lines(matching.whole_lines)
        .line_terminator(matching.terminator)
        .crlf(matching.crlf)
        .multi_line(matching.is_multiline)
        .dot_matches_new_line(matching.dot_matches_line_feed())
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
            anyhow!(with_our_flags(&blamed.unwrap_or_else(|| error.to_string())))
        }
    }
}
