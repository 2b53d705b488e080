//! Searching `&[u8]` that need not be UTF-8, and searching lines and streams.
//!
//! The types that share a name with one at the crate's root work the same way, and their examples
//! are written for `str`. There are two differences. With Unicode off, as in `(?-u:\xFF)`, a pattern
//! can match any byte. And an empty match can fall between the bytes of one character.
//!
//! ```
//! let name = rxmatch::bytes::Regex::new(r"(?-u)([^\x00]+)\x00")?;
//! assert_eq!(&name.captures(b"caf\xE9\x00rest").unwrap()[1], b"caf\xE9");
//! # Ok::<(), rxmatch::Error>(())
//! ```

use std::borrow::Cow;
use std::fmt;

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

pub use super::lines::{LineRegex, LineRegexBuilder, MatchingLines};
pub use super::set_matches::{SetMatches, SetMatchesIntoIter, SetMatchesIter};
pub use super::stream::{ReaderMatches, Stream};
/// A `&'static bytes::Regex` for a literal pattern, compiled the first time that it is reached.
///
/// # Panics
///
/// If the pattern is not valid.
#[doc(inline)]
pub use crate::__bytes_regex as regex;
pub use crate::search::StreamError;
pub use builder::{RegexBuilder, RegexSetBuilder};
pub use captures::{CaptureLocations, CaptureNames, Captures, SubCaptureMatches};
pub use each::{RuleCaptures, RuleMatches};
pub use full::{Locations, Regex};
pub use iter::{CaptureMatches, Matches, Split, SplitN};
pub use matched::Match;
pub use replace::{NoExpand, Replacer, ReplacerRef};
pub use set::{LeftmostMatches, RegexSet};

use crate::Error;
use crate::search::{MatchIter, Plan};

type Text = [u8];
type Owned = Vec<u8>;

const IS_UTF8: bool = false;
const TEXT_NAME: &str = "bytes";

#[inline]
fn append(to: &mut Vec<u8>, text: &[u8]) {
    to.extend_from_slice(text);
}

fn quoted(text: &[u8]) -> impl fmt::Debug {
    Quoted(text)
}

/// Shows bytes as a string literal would spell them.
struct Quoted<'t>(&'t [u8]);

impl fmt::Debug for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("\"")?;
        for chunk in self.0.utf8_chunks() {
            chunk.valid().chars().try_for_each(|c| match c {
                '\x01'..='\x08' | '\x0B' | '\x0C' | '\x0E'..='\x19' | '\x7F' => {
                    write!(f, "\\x{:02x}", u32::from(c))
                }
                _ => write!(f, "{}", c.escape_debug()),
            })?;
            chunk.invalid().iter().try_for_each(|byte| write!(f, "\\x{byte:02x}"))?;
        }
        f.write_str("\"")
    }
}

impl<'h> Match<'h> {
    /// The bytes that matched.
    #[inline]
    pub fn as_bytes(&self) -> &'h [u8] {
        self.text()
    }
}

replace::templates! {
    [const N: usize] &[u8; N],
    [const N: usize] [u8; N],
    [] &[u8],
    [] &Vec<u8>,
    [] Vec<u8>,
    [] Cow<'_, [u8]>,
    [] &Cow<'_, [u8]>,
}

#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_regex {
    ($pattern:literal) => {
        $crate::__static_regex!($crate::bytes::Regex, $pattern)
    };
}
