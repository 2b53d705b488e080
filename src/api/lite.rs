//! A small engine with exactly the API, syntax and results of `regex-lite` 0.1.
//!
//! It is the core alone: the parser, Thompson's construction, the lazy DFA and groups. A program that
//! uses only this module links no shortcut, no Unicode table and none of Perl's syntax.
//!
//! ```
//! use rxmatch::lite::Regex;
//!
//! let entry = Regex::new(r"(?<name>\w+)=(?<value>\d+)")?;
//! assert_eq!(&entry.captures("depth=3").unwrap()["value"], "3");
//! assert!(!entry.is_match("depth=٣"));
//! # Ok::<(), rxmatch::lite::Error>(())
//! ```
//!
//! The [syntax](crate#pattern-syntax) is the library's, with these differences:
//!
//! - `\w`, `\d`, `\s`, `\b` and flag `i` know only ASCII. `.` and negated classes always match a whole
//!   character, and flag `u` has no effect.
//! - There is no `\p{..}`, no nesting or operator in a class, no look-around, `\K` or atomic group.

use std::fmt;
use std::sync::Arc;

#[path = "both/captures.rs"]
mod captures;
#[path = "both/iter.rs"]
mod iter;
#[path = "both/matched.rs"]
mod matched;
#[path = "both/regex.rs"]
mod regex;
#[path = "both/replace.rs"]
mod replace;
#[path = "both/str_text.rs"]
mod str_text;

mod plan;

pub use captures::{CaptureLocations, CaptureNames, Captures, SubCaptureMatches};
pub use iter::{CaptureMatches, Matches, Split, SplitN};
pub use matched::Match;
pub use replace::{NoExpand, Replacer, ReplacerRef};

use self::plan::{BareMatches as MatchIter, BarePlan as Plan};
use self::str_text::{Owned, TEXT_NAME, Text, append, quoted};
use super::options::flag_options;
use crate::core::Settings;
use crate::syntax::Options;
pub use crate::syntax::escape;

/// A compiled regular expression.
///
/// A search finds the match that starts leftmost, and of those the one that the pattern prefers.
/// Every search, and every whole iteration, takes time linear in the length of the text.
/// Cloning is cheap, and threads that share one `Regex` do not wait on each other.
#[derive(Clone)]
pub struct Regex {
    plan: Arc<Plan>,
}

impl TryFrom<String> for Regex {
    type Error = Error;

    fn try_from(pattern: String) -> Result<Regex, Error> {
        RegexBuilder::new(&pattern).build()
    }
}

/// Configures a [`Regex`].
///
/// ```
/// let title = rxmatch::lite::RegexBuilder::new("^dr").case_insensitive(true).build()?;
/// assert!(title.is_match("Dr Watson"));
/// # Ok::<(), rxmatch::lite::Error>(())
/// ```
#[derive(Debug)]
pub struct RegexBuilder {
    pattern: String,
    settings: Settings,
}

impl RegexBuilder {
    /// A builder for `pattern`, with the default options.
    pub fn new(pattern: &str) -> RegexBuilder {
        let settings = Settings { syntax: Options::lite(), ..Settings::new(true) };
        RegexBuilder { pattern: pattern.to_owned(), settings }
    }

    /// Compiles the pattern.
    pub fn build(&self) -> Result<Regex, Error> {
        let plan = Plan::new(&self.pattern, &self.settings).map_err(Error)?;
        Ok(Regex { plan: Arc::new(plan) })
    }

    flag_options! {
        /// Whether ASCII letters match in either case, as flag `i`.
        case_insensitive: CASE_INSENSITIVE,
        /// Whether `^` and `$` match at the start and end of each line, as flag `m`.
        multi_line: MULTI_LINE,
        /// Whether `.` matches a line feed, as flag `s`.
        dot_matches_new_line: DOT_MATCHES_NEW_LINE,
        /// Whether `\r\n` and `\r` end a line too, for `.`, `^` and `$`, as flag `R`.
        crlf: CRLF,
        /// Whether `x*` is lazy and `x*?` is greedy, as flag `U`.
        swap_greed: SWAP_GREED,
        /// Whether whitespace and `#` comments in the pattern are ignored, as flag `x`.
        ignore_whitespace: IGNORE_WHITESPACE,
    }

    /// Roughly the most bytes that `regex-lite` may take for the compiled pattern, 10 MiB by default.
    pub fn size_limit(&mut self, bytes: usize) -> &mut Self {
        self.settings.syntax.size_limit = bytes;
        self
    }

    /// How deeply the pattern may nest. It is 50 by default, and counts as 500 at most.
    pub fn nest_limit(&mut self, limit: u32) -> &mut Self {
        self.settings.syntax.nest_limit = limit;
        self
    }
}

/// Why a pattern could not be compiled. It displays the place, the cause and any fix.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(crate::Error);

impl std::error::Error for Error {}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.0, f)
    }
}
