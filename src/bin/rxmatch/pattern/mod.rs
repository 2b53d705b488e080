//! From the patterns as the user gave them to something that finds lines.

mod bracket;
mod glob;
mod list;
mod posix;
mod seeks;
mod spell;
mod template;

use std::ops::Range;

use anyhow::{Result, anyhow};
use rxmatch::Error;
use rxmatch::bytes::{LineRegex, LineRegexBuilder, Regex};

pub use glob::compile_globs;
pub use list::{Pattern, PatternList, read_lines};
pub use template::check_template;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Syntax {
    /// The library's.
    Native,
    Extended,
    Basic,
    Fixed,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Case {
    Sensitive,
    Insensitive,
    /// Insensitive unless a pattern has a capital letter.
    Smart,
}

#[derive(Clone, Copy)]
pub struct Matching {
    pub syntax: Syntax,
    pub case: Case,
    pub whole_words: bool,
    pub whole_lines: bool,
    pub terminator: u8,
    pub crlf: bool,
    pub needs_groups: bool,
}

/// A line matches if it has one of `any`, each of `all`, and none of `none`.
pub struct Patterns {
    pub any: PatternList,
    pub all: Vec<PatternList>,
    pub none: PatternList,
}

pub struct Matcher {
    any: LineRegex,
    /// Further patterns, and whether a line must match them or must not.
    conditions: Vec<(LineRegex, bool)>,
    /// Some pattern is about text beyond ASCII, so the input's encoding matters to it.
    pub seeks_non_ascii: bool,
    /// Some pattern has a byte-order mark in it, so the input's is not to be passed over.
    pub seeks_bom: bool,
}

impl Matcher {
    pub fn new(patterns: &Patterns, matching: Matching) -> Result<Matcher> {
        let any = compile(&patterns.any, matching)?;
        let required = patterns.all.iter().map(|list| (list, true));
        let forbidden = (!patterns.none.is_empty()).then_some((&patterns.none, false));
        let conditions = required
            .chain(forbidden)
            .map(|(list, must_match)| Ok((compile(list, matching)?, must_match)))
            .collect::<Result<_>>()?;

        let sought = || patterns.all.iter().chain([&patterns.any]).flat_map(PatternList::iter);
        let seeks_non_ascii = sought().any(|it| seeks::non_ascii(it.text, matching.syntax));
        let seeks_bom = sought().any(|it| seeks::bom(it.text, matching.syntax));
        Ok(Matcher { any, conditions, seeks_non_ascii, seeks_bom })
    }

    /// The lines of `text` that match, without their terminators. Each line must have one.
    pub fn lines<'a>(&'a self, text: &'a [u8]) -> impl Iterator<Item = Range<usize>> + 'a {
        self.any.matching_lines(text).filter(move |line| {
            self.conditions.iter().all(|(condition, must_match)| {
                condition.regex().is_match(&text[line.clone()]) == *must_match
            })
        })
    }

    /// Finds the matches within lines.
    pub fn regex(&self) -> &Regex {
        self.any.regex()
    }
}

/// Leaves room for a word list of any length, but not for a short pattern that explodes.
fn size_limit(pattern_bytes: usize) -> usize {
    pattern_bytes.saturating_mul(256).saturating_add(64 << 20)
}

/// A word list needs a state for most of its letters. The cache grows only as they are met.
fn cache_limit(pattern_bytes: usize) -> usize {
    pattern_bytes.saturating_mul(1 << 10).clamp(8 << 20, 512 << 20)
}

fn compile(list: &PatternList, matching: Matching) -> Result<LineRegex> {
    let ignores_case = match matching.case {
        Case::Smart => !list.iter().any(|pattern| seeks::capital(pattern.text, matching.syntax)),
        case => case == Case::Insensitive,
    };
    let translate = |pattern: Pattern<'_>| match matching.syntax {
        Syntax::Native => Ok(spell::native(pattern.text)),
        Syntax::Fixed => Ok(spell::literal(pattern.text)),
        Syntax::Extended | Syntax::Basic => {
            let dialect = posix::Dialect {
                is_extended: matching.syntax == Syntax::Extended,
                ignores_case,
                captures: matching.needs_groups,
            };
            posix::translate(pattern.text, dialect)
                .map_err(|fault| pattern.blame(fault.render(pattern.text)))
        }
    };
    let translated: Vec<String> = list.iter().map(translate).collect::<Result<_>>()?;

    let build = |patterns: &[String]| {
        let bytes: usize = patterns.iter().map(String::len).sum();
        LineRegexBuilder::new(patterns)
            .case_insensitive(ignores_case)
            .longest(matching.syntax != Syntax::Native)
            .whole_words(matching.whole_words)
            .whole_lines(matching.whole_lines)
            .line_terminator(matching.terminator)
            .crlf(matching.crlf)
            // Only a line terminator stops `.`, except that under `-z` Perl's stops at LF.
            .dot_matches_new_line(matching.terminator == b'\n' || matching.syntax != Syntax::Native)
            .match_invalid_utf8(true)
            .size_limit(size_limit(bytes))
            .dfa_size_limit(cache_limit(bytes))
            .build()
    };
    build(&translated).map_err(|error| {
        if let Error::CompiledTooBig(limit) = error {
            return anyhow!(
                "the pattern compiles to more than {} MiB; lower its repetition counts",
                limit >> 20
            );
        }
        // Alone, a bad pattern can be named by its file and line.
        let mut alone = list.iter().zip(translated.chunks(1));
        let blamed =
            alone.find_map(|(pattern, text)| build(text).err().map(|error| pattern.blame(error)));
        blamed.unwrap_or_else(|| error.into())
    })
}
