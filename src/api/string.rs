//! The API over `str`.

use std::borrow::Cow;
use std::fmt;

#[path = "both/builder.rs"]
mod builder;
#[path = "both/captures.rs"]
mod captures;
#[path = "both/each.rs"]
mod each;
#[path = "both/iter.rs"]
mod iter;
#[path = "both/matched.rs"]
mod matched;
#[path = "both/regex.rs"]
mod regex;
#[path = "both/replace.rs"]
mod replace;
#[path = "both/set.rs"]
mod set;

pub use self::regex::Regex;
pub use super::set_matches::{SetMatches, SetMatchesIntoIter, SetMatchesIter};
pub use builder::{RegexBuilder, RegexSetBuilder};
pub use captures::{CaptureLocations, CaptureNames, Captures, Locations, SubCaptureMatches};
pub use each::{RuleCaptures, RuleMatches};
pub use iter::{CaptureMatches, Matches, Split, SplitN};
pub use matched::Match;
pub use replace::{NoExpand, Replacer, ReplacerRef};
pub use set::{LeftmostMatches, RegexSet};

type Text = str;
type Owned = String;

const IS_UTF8: bool = true;
const TEXT_NAME: &str = "string";

#[inline]
fn append(to: &mut String, text: &str) {
    to.push_str(text);
}

fn quoted(text: &str) -> impl fmt::Debug {
    text
}

impl<'h> Match<'h> {
    /// The text that matched.
    #[inline]
    pub fn as_str(&self) -> &'h str {
        self.text()
    }
}

replace::templates! {
    [] &str,
    [] &String,
    [] String,
    [] Cow<'_, str>,
    [] &Cow<'_, str>,
}

/// A `&'static Regex` for a literal pattern, compiled the first time that it is reached.
///
/// ```
/// assert!(rxmatch::regex!(r"^\d{4}$").is_match("2026"));
/// ```
///
/// # Panics
///
/// If the pattern is not valid.
#[macro_export]
macro_rules! regex {
    ($pattern:literal) => {
        $crate::__static_regex!($crate::Regex, $pattern)
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __static_regex {
    ($type:ty, $pattern:literal) => {{
        static COMPILED: ::std::sync::OnceLock<$type> = ::std::sync::OnceLock::new();
        COMPILED.get_or_init(|| <$type>::new($pattern).expect("invalid pattern in `regex!`"))
    }};
}
