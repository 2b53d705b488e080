//! `rxmatch` under the name `regex`, for `[patch.crates-io]`.
//!
//! It exports only the names that `regex` has, so that no glob import becomes ambiguous.

pub use rxmatch::{
    CaptureLocations, CaptureMatches, CaptureNames, Captures, Error, Locations, Match, Matches,
    NoExpand, Regex, RegexBuilder, RegexSet, RegexSetBuilder, Replacer, ReplacerRef, SetMatches,
    SetMatchesIntoIter, SetMatchesIter, Split, SplitN, SubCaptureMatches, escape, regex,
};

/// Searching bytes that may not be UTF-8.
pub mod bytes {
    pub use rxmatch::bytes::{
        CaptureLocations, CaptureMatches, CaptureNames, Captures, Locations, Match, Matches,
        NoExpand, Regex, RegexBuilder, RegexSet, RegexSetBuilder, Replacer, ReplacerRef,
        SetMatches, SetMatchesIntoIter, SetMatchesIter, Split, SplitN, SubCaptureMatches, regex,
    };
}
