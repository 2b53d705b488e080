//! `rxmatch::fancy` under the name `fancy-regex`, up to version 0.18, for `[patch.crates-io]`.
//!
//! Those versions search only a `&str`. Their callers count on that to coerce a `&Cow<str>` or to
//! infer an `as_ref()`, which a search that is generic over its text would not do.

use std::fmt;
use std::ops::Deref;
use std::str::FromStr;

use rxmatch::fancy;
pub use rxmatch::fancy::{
    CaptureMatches, CaptureNames, Captures, CompileError, Error, Expander, Match, Matches,
    NoExpand, ParseError, Replacer, ReplacerRef, Result, RuntimeError, Split, SplitN,
    SubCaptureMatches, escape,
};

/// A compiled pattern. Its other methods are those of [`fancy::Regex`].
#[derive(Clone)]
pub struct Regex(fancy::Regex);

impl Regex {
    /// Compiles `pattern`.
    pub fn new(pattern: &str) -> Result<Regex> {
        fancy::Regex::new(pattern).map(Regex)
    }

    /// The pattern, as it was given.
    pub fn as_str(&self) -> &str {
        self.0.as_str()
    }

    /// Whether there is a match anywhere in `text`.
    pub fn is_match(&self, text: &str) -> Result<bool> {
        self.0.is_match(text)
    }

    /// The first match.
    pub fn find<'t>(&self, text: &'t str) -> Result<Option<Match<'t>>> {
        self.0.find(text)
    }

    /// The first match from `start`.
    pub fn find_from_pos<'t>(&self, text: &'t str, start: usize) -> Result<Option<Match<'t>>> {
        self.0.find_from_pos(text, start)
    }

    /// Each match in turn.
    pub fn find_iter<'r, 't>(&'r self, text: &'t str) -> Matches<'r, 't> {
        self.0.find_iter(text)
    }

    /// The groups of the first match.
    pub fn captures<'t>(&self, text: &'t str) -> Result<Option<Captures<'t>>> {
        self.0.captures(text)
    }

    /// The groups of the first match from `start`.
    pub fn captures_from_pos<'t>(
        &self,
        text: &'t str,
        start: usize,
    ) -> Result<Option<Captures<'t>>> {
        self.0.captures_from_pos(text, start)
    }

    /// The groups of each match in turn.
    pub fn captures_iter<'r, 't>(&'r self, text: &'t str) -> CaptureMatches<'r, 't> {
        self.0.captures_iter(text)
    }
}

impl Deref for Regex {
    type Target = fancy::Regex;

    fn deref(&self) -> &fancy::Regex {
        &self.0
    }
}

impl fmt::Display for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

impl fmt::Debug for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.0, f)
    }
}

impl FromStr for Regex {
    type Err = Error;

    fn from_str(pattern: &str) -> Result<Regex> {
        Regex::new(pattern)
    }
}

impl TryFrom<&str> for Regex {
    type Error = Error;

    fn try_from(pattern: &str) -> Result<Regex> {
        Regex::new(pattern)
    }
}

impl TryFrom<String> for Regex {
    type Error = Error;

    fn try_from(pattern: String) -> Result<Regex> {
        fancy::Regex::try_from(pattern).map(Regex)
    }
}

/// Configures a [`Regex`].
#[derive(Clone, Debug)]
pub struct RegexBuilder(fancy::RegexBuilder);

impl RegexBuilder {
    /// A builder for `pattern`, with the default options.
    pub fn new(pattern: &str) -> RegexBuilder {
        RegexBuilder(fancy::RegexBuilder::new(pattern))
    }

    /// Compiles the pattern.
    pub fn build(&self) -> Result<Regex> {
        self.0.build().map(Regex)
    }

    /// Changes the pattern, and keeps the options.
    pub fn pattern(&mut self, pattern: String) -> &mut Self {
        self.0.pattern(pattern);
        self
    }
}

/// Options with which to compile any number of patterns.
#[derive(Clone, Debug, Default)]
pub struct RegexOptionsBuilder(fancy::RegexOptionsBuilder);

impl RegexOptionsBuilder {
    /// The default options.
    pub fn new() -> RegexOptionsBuilder {
        RegexOptionsBuilder::default()
    }

    /// Compiles `pattern`.
    pub fn build(&self, pattern: String) -> Result<Regex> {
        self.0.build(pattern).map(Regex)
    }
}

macro_rules! setters {
    ($($name:ident($type:ty),)*) => {
        setters!(RegexBuilder: $($name($type),)*);
        setters!(RegexOptionsBuilder: $($name($type),)*);
    };
    ($builder:ident: $($name:ident($type:ty),)*) => {
        impl $builder {$(
            #[doc = concat!("As [`fancy::RegexBuilder::", stringify!($name), "`].")]
            pub fn $name(&mut self, value: $type) -> &mut Self {
                self.0.$name(value);
                self
            }
        )*}
    };
}

setters! {
    backtrack_limit(usize),
    case_insensitive(bool),
    crlf(bool),
    delegate_dfa_size_limit(usize),
    delegate_size_limit(usize),
    dot_matches_new_line(bool),
    find_not_empty(bool),
    ignore_numbered_groups_when_named_groups_exist(bool),
    ignore_whitespace(bool),
    multi_line(bool),
    oniguruma_mode(bool),
    unicode_mode(bool),
    verbose_mode(bool),
}
