//! From the patterns as the user gave them to something that finds lines.

mod accents;
mod backtracking;
mod bracket;
mod engine;
mod fault;
mod glob;
mod list;
mod perl;
mod pieces;
mod posix;
mod ripgrep;
mod seeks;
mod spell;
mod template;
mod tokens;
mod translate;
mod wildcards;

use std::ops::Range;

use anyhow::Result;

pub use accents::{Accents, OtherForm};
pub use backtracking::Undecided;
pub use engine::{Engine, Replacements, Spans, size_limit};
pub use fault::Complaints;
pub use glob::compile_globs;
pub use list::{Pattern, PatternList, read_lines};
pub use ripgrep::{EngineChoice, Ripgrep, ripgreps_template};
pub use seeks::Seeks;
pub use template::check_template;
pub use wildcards::{Wildcards, translate_wildcards};

use crate::program::Manner;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Syntax {
    /// The library's.
    Native,
    Perl,
    Extended,
    Basic,
    Fixed,
}

impl Syntax {
    pub fn is_perl_like(self) -> bool {
        matches!(self, Syntax::Native | Syntax::Perl)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Case {
    Sensitive,
    Insensitive,
    /// Insensitive if the patterns have literals, and none is a capital letter.
    Smart,
}

/// What the characters of patterns and texts are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Charset {
    /// As in the C locale. Only those of ASCII have a class or a case.
    Bytes,
    /// A byte that is not part of a character is matched only by itself.
    Utf8,
    /// `.` and negated classes match such a byte too.
    LenientUtf8,
}

#[derive(Clone, Copy)]
pub struct Matching {
    /// In ripgrep's, the patterns have been through [`Ripgrep::settle`].
    pub manner: Manner,
    pub syntax: Syntax,
    pub charset: Charset,
    pub case: Case,
    pub whole_words: bool,
    pub whole_lines: bool,
    pub terminator: u8,
    pub crlf: bool,
    /// A match may go over the ends of lines.
    pub is_multiline: bool,
    /// In such a match, `.` takes a line feed.
    pub dot_all: bool,
    pub needs_groups: bool,
    /// Limits in bytes, in place of those that go by the length of the patterns.
    pub size_limit: Option<usize>,
    pub cache_limit: Option<usize>,
}

impl Matching {
    /// Only a line terminator stops `.`, except that under `-z` Perl's stops at a line feed.
    fn dot_matches_line_feed(self) -> bool {
        match self.manner {
            _ if self.is_multiline => self.dot_all,
            Manner::Grep => self.terminator == b'\n' || !self.syntax.is_perl_like(),
            Manner::Ripgrep => self.dot_all,
        }
    }

    /// Whether `^` and `$` match within what is searched at once, and not just at its ends.
    fn has_inner_lines(self) -> bool {
        self.is_multiline
            || self.manner == Manner::Ripgrep && (self.crlf || self.terminator != b'\n')
    }

    /// The same, with the question of case settled for `list`.
    fn for_list(self, list: &PatternList) -> Matching {
        let case = match self.case {
            Case::Smart if seeks::is_lower_case(list, self) => Case::Insensitive,
            Case::Smart => Case::Sensitive,
            settled => settled,
        };
        Matching { case, ..self }
    }
}

/// A line matches if it has one of `any`, each of `all`, and none of `none`.
pub struct Patterns {
    pub any: PatternList,
    pub all: Vec<PatternList>,
    pub none: PatternList,
}

impl Patterns {
    /// Those that a line is wanted to match.
    pub fn sought(&self) -> impl Iterator<Item = &[u8]> {
        self.all.iter().chain([&self.any]).flat_map(PatternList::iter).map(|pattern| pattern.text)
    }
}

pub struct Matcher {
    /// Its matches are the ones that are shown.
    pub main: Engine,
    /// Further patterns, and whether a line must match them or must not.
    conditions: Vec<(Engine, bool)>,
    pub seeks: Seeks,
}

impl Matcher {
    pub fn new(patterns: &Patterns, matching: Matching) -> Result<Matcher> {
        Matcher::with(patterns, matching, translate::translate_all)
    }

    /// What the patterns would be under other settings, if they are valid there. Says nothing.
    pub fn variant(patterns: &Patterns, matching: Matching) -> Option<Matcher> {
        let in_silence = |list: &PatternList, matching: Matching| {
            let each = list.iter().map(|it| translate::translate(it, matching, &mut Vec::new()));
            each.collect::<Result<_, _>>().map_err(anyhow::Error::msg)
        };
        Matcher::with(patterns, matching, in_silence).ok()
    }

    fn with(
        patterns: &Patterns,
        matching: Matching,
        translate: impl Fn(&PatternList, Matching) -> Result<Vec<String>>,
    ) -> Result<Matcher> {
        let compile = |list: &PatternList| {
            let matching = matching.for_list(list);
            Engine::new(list, &translate(list, matching)?, matching)
        };
        let main = compile(&patterns.any)?;
        let required = patterns.all.iter().map(|list| (list, true));
        let forbidden = (!patterns.none.is_empty()).then_some((&patterns.none, false));
        let conditions = required
            .chain(forbidden)
            .map(|(list, must_match)| Ok((compile(list)?, must_match)))
            .collect::<Result<_>>()?;
        Ok(Matcher { main, conditions, seeks: Seeks::of(patterns, matching) })
    }

    pub fn has_step_limit(&self) -> bool {
        self.main.has_step_limit() || self.conditions.iter().any(|(it, _)| it.has_step_limit())
    }

    /// The lines of `text` that match, without their terminators, and as errors those that the step
    /// limit left open. Each line must have a terminator.
    pub fn lines<'a>(
        &'a self,
        text: &'a [u8],
    ) -> impl Iterator<Item = Result<Range<usize>, Range<usize>>> + 'a {
        self.main.candidates(text).filter_map(move |span| {
            let line = &text[span.clone()];
            match if self.main.has_step_limit() {
                self.matches_line(line)
            } else {
                self.meets_conditions(line)
            } {
                Ok(is_match) => is_match.then_some(Ok(span)),
                Err(Undecided) => Some(Err(span)),
            }
        })
    }

    pub fn matches_line(&self, line: &[u8]) -> Result<bool, Undecided> {
        Ok(self.main.is_match(line)? && self.meets_conditions(line)?)
    }

    #[inline]
    pub fn meets_conditions(&self, line: &[u8]) -> Result<bool, Undecided> {
        for (engine, must_match) in &self.conditions {
            if engine.is_match(line)? != *must_match {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
