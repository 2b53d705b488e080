//! The API over `str`.

#[path = "both/builder.rs"]
mod builder;
#[path = "both/captures.rs"]
mod captures;
#[path = "both/each.rs"]
mod each;
#[path = "both/full.rs"]
mod full;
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
#[path = "both/str_text.rs"]
mod str_text;

pub use super::set_matches::{SetMatches, SetMatchesIntoIter, SetMatchesIter};
pub use builder::{RegexBuilder, RegexSetBuilder};
pub use captures::{CaptureLocations, CaptureNames, Captures, SubCaptureMatches};
pub use each::{RuleCaptures, RuleMatches};
pub use full::{Locations, Regex};
pub use iter::{CaptureMatches, Matches, Split, SplitN};
pub use matched::Match;
pub use replace::{NoExpand, Replacer, ReplacerRef};
pub use set::{LeftmostMatches, RegexSet};

use self::str_text::{Owned, TEXT_NAME, Text, append, quoted};
use crate::Error;
use crate::search::{MatchIter, Plan};

const IS_UTF8: bool = true;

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
