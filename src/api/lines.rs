//! Searching a buffer for the lines that match, as a grep does.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::Range;

use super::bytes::Regex;
use super::options::{common_options, owned};
use crate::core::{LineRules, Settings};
use crate::search::LineSearch;
use crate::{Error, SyntaxError, syntax};

/// Finds the lines of a buffer that match any of some patterns, much faster than trying each line.
///
/// Each line is searched as if it were the whole text: no match or look-around crosses a line
/// terminator, and `^`, `$`, `\A` and `\z` match at the ends of each line. If the terminator is
/// not `\n`, then `.` and flag `m` still go by the `\n` inside each. Unlike in a [`Regex`], an
/// empty match does not fall inside a character, unless some pattern names raw bytes.
///
/// ```
/// let errors = rxmatch::bytes::LineRegex::new(["^error", "failed$"])?;
/// let log = b"ok\nerror: disk\nit failed\n";
/// let lines: Vec<&[u8]> = errors.matching_lines(log).map(|line| &log[line]).collect();
/// assert_eq!(lines, [&b"error: disk"[..], b"it failed"]);
/// # Ok::<(), rxmatch::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct LineRegex(Regex);

impl LineRegex {
    /// Compiles `patterns`, each on its own. With none, no line matches.
    pub fn new(patterns: impl IntoIterator<Item = impl AsRef<str>>) -> Result<LineRegex, Error> {
        LineRegexBuilder::new(patterns).build()
    }

    pub(crate) fn compile(patterns: Vec<String>, settings: Settings) -> Result<LineRegex, Error> {
        Regex::compile(patterns, settings).map(LineRegex)
    }

    /// The lines that match, without their terminators. The last line need not have one.
    pub fn matching_lines<'r, 'h>(&'r self, buffer: &'h [u8]) -> MatchingLines<'r, 'h> {
        MatchingLines(LineSearch::new(&self.0.plan, buffer))
    }

    /// The patterns as one regex, to find the matches and groups within a line.
    ///
    /// Each pattern numbers its groups from 1, and a name gives only the group that has it. A name
    /// that is not the same group in every pattern is listed after the numbered groups.
    ///
    /// ```
    /// let fields = rxmatch::bytes::LineRegex::new([r"user=(?<user>\w+)", r"host=(?<host>\w+)"])?;
    /// let groups = fields.regex().captures(b"host=db").unwrap();
    /// assert_eq!((&groups[1], &groups["host"]), (&b"db"[..], &b"db"[..]));
    /// assert_eq!(groups.name("user"), None);
    /// # Ok::<(), rxmatch::Error>(())
    /// ```
    pub fn regex(&self) -> &Regex {
        &self.0
    }
}

/// Configures a [`LineRegex`].
#[derive(Clone, Debug)]
pub struct LineRegexBuilder {
    patterns: Vec<String>,
    settings: Settings,
    rules: LineRules,
}

impl LineRegexBuilder {
    /// A builder for `patterns`, with the default options.
    pub fn new(patterns: impl IntoIterator<Item = impl AsRef<str>>) -> LineRegexBuilder {
        let (settings, rules) = (Settings::new(false), LineRules::default());
        LineRegexBuilder { patterns: owned(patterns), settings, rules }
    }

    /// Compiles the patterns.
    pub fn build(&self) -> Result<LineRegex, Error> {
        let settings = Settings { lines: Some(self.rules), ..self.settings.clone() };
        LineRegex::compile(self.patterns.clone(), settings)
    }

    /// Reads the patterns without compiling them, and gives any fault's kind and place.
    /// After `Ok`, `build` can still pass the size limit.
    pub fn check(&self) -> Result<(), SyntaxError> {
        // Inside a line, `.` goes by line feeds whatever the terminator.
        let options = syntax::Options { line_terminator: b'\n', ..self.settings.syntax };
        syntax::check(&self.patterns, &options, self.settings.size_limit)
    }

    /// Whether a match must have no word character on either side, as with `grep -w`.
    pub fn whole_words(&mut self, yes: bool) -> &mut Self {
        self.rules.whole_words = yes;
        self
    }

    /// Whether a match must be a whole line, as with `grep -x`.
    pub fn whole_lines(&mut self, yes: bool) -> &mut Self {
        self.rules.whole_lines = yes;
        self
    }

    /// Whether `.` and negated classes also match a byte that is not part of any UTF-8 character.
    pub fn match_invalid_utf8(&mut self, yes: bool) -> &mut Self {
        self.settings.syntax.match_invalid = yes;
        self
    }

    common_options!();
}

/// The lines that a [`LineRegex`] matches, as ranges of the buffer.
pub struct MatchingLines<'r, 'h>(LineSearch<'r, 'h>);

impl Iterator for MatchingLines<'_, '_> {
    type Item = Range<usize>;

    #[inline]
    fn next(&mut self) -> Option<Range<usize>> {
        self.0.next()
    }
}

impl FusedIterator for MatchingLines<'_, '_> {}

impl fmt::Debug for MatchingLines<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MatchingLines").finish_non_exhaustive()
    }
}
