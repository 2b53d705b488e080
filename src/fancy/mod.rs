//! Backreferences, conditionals and recursion, with the API and syntax of `fancy-regex` 0.22.
//!
//! A pattern with none of those runs on the DFA in linear time, and its searches never fail. For any
//! other, the DFA finds candidates and a backtracker checks them. Past its
//! [limit](RegexBuilder::backtrack_limit), a search returns an error and never a wrong answer.
//!
//! ```
//! use rxmatch::fancy as fancy_regex;
//!
//! let doubled = fancy_regex::Regex::new(r"\b(\w+) \1\b")?;
//! let groups = doubled.captures("it is is so")?.unwrap();
//! assert_eq!(&groups[1], "is");
//! # Ok::<(), fancy_regex::Error>(())
//! ```
//!
//! Every search takes a `str` or bytes. [`RegexBuilder::bytes_mode`] lets a pattern match bytes that
//! are not UTF-8, and [`RegexBuilder::perl`] reads it as PCRE2 does.

mod backtrack;
mod builder;
mod byte_set;
mod candidates;
mod captures;
mod error;
mod expander;
mod hybrid;
mod input;
mod iter;
mod look_arounds;
mod regex;
mod replace;
mod set;

use std::borrow::Cow;

pub use self::regex::Regex;
pub use builder::{BytesMode, RegexBuilder, RegexOptionsBuilder, seek_pattern_is_useful};
pub use byte_set::ByteSet;
pub use captures::{CaptureNames, Captures, Match, MatchBytes, SubCaptureMatches};
pub use error::{CompileError, Error, ParseError, Result, RuntimeError};
pub use expander::Expander;
pub use input::{Input, RegexInput};
pub use iter::{CaptureMatches, Matches, Split, SplitN};
pub use replace::{NoExpand, Replacer, ReplacerRef};
pub use set::{RegexSet, RegexSetMatch, RegexSetMatchesAt, RegexSetOptions, SetMatches};

/// Returns a pattern that matches `text` and nothing else.
pub fn escape(text: &str) -> Cow<'_, str> {
    let is_special = |c: char| r"\.+*?()|[]{}^$#".contains(c);
    if !text.contains(is_special) {
        return Cow::Borrowed(text);
    }
    text.chars().flat_map(|c| is_special(c).then_some('\\').into_iter().chain([c])).collect()
}
