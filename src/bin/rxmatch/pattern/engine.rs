//! Compiles a list of patterns, of which any may match.

use std::borrow::Cow;
use std::ops::Range;
use std::slice;

use anyhow::{Result, anyhow};
use rxmatch::bytes::{self, LineRegex, LineRegexBuilder};
use rxmatch::{Error, ErrorKind, SyntaxError};

use super::backtracking::{self, Backtracking, Undecided};
use super::fault::{in_pcre_words, with_our_flags};
use super::pieces::Classes;
use super::template::expand;
use super::tokens::{Token, tokens};
use super::translate::across_lines;
use super::{Case, Charset, Matching, Pattern, PatternList, Syntax, perl};
use crate::program::{self, Manner, Name};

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
    /// For a text of many lines, in which a match may have any byte.
    Text(bytes::Regex, Charset),
    Backtracking(Box<Backtracking>),
}

impl Engine {
    /// `translated` is `list` in the library's syntax, or in Perl's.
    pub fn new(list: &PatternList, translated: &[String], matching: Matching) -> Result<Engine> {
        let (patterns, matching) = choose_reading(translated, matching);
        if matching.is_multiline
            && matching.manner == Manner::Ripgrep
            && let [pattern] = &*patterns
            && let Ok(regex) = build_for_text(pattern, matching)
        {
            return Ok(Engine::Text(regex, matching.charset));
        }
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
        let blame = |error: Error| explain(&error, patterns, matching);
        match build(patterns, matching) {
            Err(Error::Syntax(_)) => {}
            result => return result.map(|it| Engine::Linear(it, matching.charset)).map_err(blame),
        }
        // Alone, a pattern can be given to another engine, or be named by its file and line.
        let (mut linear, mut others) = (Vec::new(), Vec::new());
        for (source, pattern) in list.iter().zip(patterns) {
            let refuse = |error: SyntaxError| refusal(&error, source, pattern, matching);
            match builder(slice::from_ref(pattern), matching).check() {
                Ok(()) => linear.push(pattern.clone()),
                Err(error)
                    if error.kind().needs_backtracking() && matching.syntax != Syntax::Native =>
                {
                    backtracking::check(pattern, matching).map_err(refuse)?;
                    let regex = backtracking::compile(pattern, matching);
                    others.push(regex.map_err(|error| anyhow!(source.blame(error)))?);
                }
                Err(error) => return Err(refuse(error)),
            }
        }
        let linear = build(&linear, matching).map_err(blame)?;
        let candidates = backtracking::candidates(patterns, matching).map_err(blame)?;
        Ok(Engine::Backtracking(Box::new(Backtracking { linear, others, candidates, matching })))
    }

    pub fn has_step_limit(&self) -> bool {
        matches!(self, Engine::Backtracking(_))
    }

    /// The regex for all of the patterns, unless some need backtracking.
    #[inline]
    fn linear(&self) -> Result<(&bytes::Regex, Charset), &Backtracking> {
        match self {
            Engine::Linear(regex, charset) => Ok((regex.regex(), *charset)),
            Engine::Text(regex, charset) => Ok((regex, *charset)),
            Engine::Backtracking(engine) => Err(engine),
        }
    }

    /// The lines of `text` that match, without their terminators. With a step limit, those that may.
    /// An engine for whole texts knows of no lines.
    pub fn candidates<'a>(&'a self, text: &'a [u8]) -> impl Iterator<Item = Range<usize>> + 'a {
        let mut lines = match self {
            Engine::Linear(regex, _) => Some(regex.matching_lines(text)),
            Engine::Text(..) => None,
            Engine::Backtracking(engine) => Some(engine.candidates.matching_lines(text)),
        };
        std::iter::from_fn(move || lines.as_mut()?.next())
    }

    pub fn is_match(&self, text: &[u8]) -> Result<bool, Undecided> {
        match self.linear() {
            Ok((regex, _)) => Ok(regex.is_match(text)),
            Err(engine) => engine.is_match(text),
        }
    }

    /// Where the step limit would cut `spans` and `replacements` short, if it would.
    pub fn undecided_from(&self, text: &[u8]) -> Option<usize> {
        let Engine::Backtracking(engine) = self else { return None };
        let mut matches = engine.matches(text);
        matches.any(|groups| groups.is_err()).then_some(matches.at)
    }

    pub fn spans<'a>(&'a self, text: &'a [u8]) -> Spans<'a> {
        match self.linear() {
            Ok((regex, charset)) => {
                Spans::Linear(regex.find_iter(text), Characters::of(text, charset))
            }
            Err(engine) => Spans::Backtracking(engine.matches(text)),
        }
    }

    pub fn replacements<'a>(&'a self, text: &'a [u8], template: &'a [u8]) -> Replacements<'a> {
        let matches = match self.linear() {
            Ok((regex, charset)) => {
                WithGroups::Linear(regex.captures_iter(text), Characters::of(text, charset))
            }
            Err(engine) => WithGroups::Backtracking(engine.matches(text), self.group_names()),
        };
        Replacements { matches, template }
    }

    /// The name of each group, from group 0. Each pattern numbers its own.
    pub fn group_names(&self) -> Vec<Option<&str>> {
        let (linear, others) = match self.linear() {
            Ok((regex, _)) => (regex, &[][..]),
            Err(engine) => (engine.linear.regex(), &engine.others[..]),
        };
        let mut names: Vec<Option<&str>> = linear.capture_names().collect();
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
    let respell = |pattern: &String| {
        let pattern = match matching.charset {
            Charset::Bytes => perl::with_properties_of_bytes(pattern),
            _ if program::is_grep() => perl::with_ascii_digits(pattern),
            _ => pattern.clone(),
        };
        match program::name() {
            Name::Rxmatch => perl::with_own_extras(&pattern, matching),
            _ if program::is_grep() && matching.terminator == 0 => {
                perl::with_strict_dollar(&pattern)
            }
            _ => pattern,
        }
    };
    let is_native = program::name() == Name::Rxmatch
        && !patterns.iter().any(|pattern| perl::is_misread(pattern))
        && builder(patterns, native).check().err().is_none_or(|it| it.kind() == ErrorKind::TooBig);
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

/// Sets the options that the library's builders have in common, though they share no trait.
macro_rules! configured {
    ($builder:expr, $matching:expr, $pattern_bytes:expr) => {
        $builder
            .perl($matching.syntax == Syntax::Perl)
            .unicode($matching.charset != Charset::Bytes)
            .case_insensitive($matching.case == Case::Insensitive)
            .longest(!$matching.syntax.is_perl_like())
            .crlf($matching.crlf)
            .multi_line($matching.has_inner_lines())
            .dot_matches_new_line($matching.dot_matches_line_feed())
            .size_limit($matching.size_limit.unwrap_or(size_limit($pattern_bytes)))
            .dfa_size_limit($matching.cache_limit.unwrap_or(cache_limit($pattern_bytes)))
    };
}

fn builder(patterns: &[String], matching: Matching) -> LineRegexBuilder {
    let bytes: usize = patterns.iter().map(String::len).sum();
    let mut builder = LineRegexBuilder::new(patterns);
    configured!(builder, matching, bytes)
        .match_invalid_utf8(matching.charset == Charset::LenientUtf8)
        .whole_words(matching.whole_words)
        .whole_lines(matching.whole_lines)
        .line_terminator(matching.terminator);
    builder
}

fn build(patterns: &[String], matching: Matching) -> Result<LineRegex, Error> {
    builder(patterns, matching).build()
}

fn build_for_text(pattern: &str, matching: Matching) -> Result<bytes::Regex, Error> {
    configured!(bytes::RegexBuilder::new(pattern), matching, pattern.len()).build()
}

/// `translated` is `source` as the library was given it.
fn refusal(
    error: &SyntaxError,
    source: Pattern<'_>,
    translated: &str,
    matching: Matching,
) -> anyhow::Error {
    let as_perl = Matching { syntax: Syntax::Perl, ..matching };
    let is_valid_perl =
        matching.syntax == Syntax::Native && backtracking::check(translated, as_perl).is_ok();
    match program::is_grep() {
        true => anyhow!(in_pcre_words(error.kind())),
        false => anyhow!(source.blame(with_our_flags(error, is_valid_perl))),
    }
}

/// For patterns that are each well formed.
fn explain(error: &Error, translated: &[String], matching: Matching) -> anyhow::Error {
    match error {
        Error::CompiledTooBig(_) if program::is_grep() => anyhow!("Regular expression too big"),
        Error::CompiledTooBig(limit) if matching.size_limit.is_some() => {
            anyhow!("compiled regex exceeds size limit of {limit}; raise --regex-size-limit")
        }
        Error::CompiledTooBig(limit) if translated.iter().any(|it| has_count(it)) => anyhow!(
            "the pattern compiles to more than {} MiB; lower its repetition counts",
            limit >> 20
        ),
        Error::CompiledTooBig(limit) => anyhow!(
            "the patterns compile to more than {} MiB, or have over 65,535 look-arounds; \
             search for some of them at a time",
            limit >> 20
        ),
        _ => anyhow!(error.to_string()),
    }
}

fn has_count(pattern: &str) -> bool {
    tokens(pattern, Classes::Flat)
        .any(|(token, text)| token == Token::Other && text.starts_with('{'))
}
