//! Compiling with options.

use super::{IS_UTF8, Regex, RegexSet};
use crate::api::options::{common_options, owned};
use crate::core::Settings;
use crate::{Error, SyntaxError, syntax};

/// Configures a [`Regex`].
///
/// ```
/// let title = rxmatch::RegexBuilder::new("^dr").case_insensitive(true).multi_line(true).build()?;
/// assert!(title.is_match("Holmes\nDr Watson"));
/// # Ok::<(), rxmatch::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct RegexBuilder {
    pattern: String,
    pub(in crate::api) settings: Settings,
}

impl RegexBuilder {
    /// A builder for `pattern`, with the default options.
    pub fn new(pattern: &str) -> RegexBuilder {
        RegexBuilder { pattern: pattern.to_owned(), settings: Settings::new(IS_UTF8) }
    }

    /// Compiles the pattern.
    pub fn build(&self) -> Result<Regex, Error> {
        Regex::compile(vec![self.pattern.clone()], self.settings.clone())
    }

    /// Reads the pattern without compiling it, and gives any fault's kind and place.
    /// After `Ok`, `build` can still pass the size limit.
    pub fn check(&self) -> Result<(), SyntaxError> {
        syntax::check(
            std::slice::from_ref(&self.pattern),
            &self.settings.syntax,
            self.settings.size_limit,
        )
    }

    common_options!();
}

/// Configures a [`RegexSet`].
#[derive(Clone, Debug)]
pub struct RegexSetBuilder {
    patterns: Vec<String>,
    settings: Settings,
}

impl RegexSetBuilder {
    /// A builder for `patterns`, with the default options.
    pub fn new<I, S>(patterns: I) -> RegexSetBuilder
    where
        I: IntoIterator<Item = S>,
        S: AsRef<str>,
    {
        let settings = Settings { is_set: true, ..Settings::new(IS_UTF8) };
        RegexSetBuilder { patterns: owned(patterns), settings }
    }

    /// Compiles the patterns.
    pub fn build(&self) -> Result<RegexSet, Error> {
        RegexSet::compile(self.patterns.clone(), self.settings.clone())
    }

    /// Reads the patterns without compiling them, and gives any fault's kind and place.
    /// After `Ok`, `build` can still pass the size limit.
    pub fn check(&self) -> Result<(), SyntaxError> {
        syntax::check(&self.patterns, &self.settings.syntax, self.settings.size_limit)
    }

    common_options!();
}
