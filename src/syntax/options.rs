//! The options of the parser.

use super::ast::Flags;
use super::error::MAX_NESTING;

/// Whose reading of a pattern to follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(not(feature = "fancy"), allow(dead_code))]
pub(crate) enum Dialect {
    /// The `regex` crate's, with look-around, `\K` and atomic groups added.
    Regex,
    /// PCRE2's, with UTF and UCP.
    Perl,
    /// `fancy-regex`'s.
    Fancy,
    /// `fancy-regex`'s in its Oniguruma mode.
    Oniguruma,
}

/// The builder's settings that bear on what a pattern means.
#[derive(Clone, Debug)]
pub(crate) struct Options {
    pub dialect: Dialect,
    /// What no automaton can match is not refused. It is given one that matches a superset.
    pub approximates: bool,
    /// If any group has a name, those that have none do not capture.
    pub prefers_named_groups: bool,
    /// A function of the caller's compares the letters of a backreference that ignores case.
    pub has_custom_fold: bool,
    pub flags: Flags,
    /// Matches must be `str`.
    pub utf8: bool,
    pub ascii_classes: bool,
    /// `.` and negated classes match a byte that is not UTF-8.
    pub match_invalid: bool,
    pub octal: bool,
    pub line_terminator: u8,
    pub nest_limit: u32,
    pub size_limit: usize,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            dialect: Dialect::Regex,
            approximates: false,
            prefers_named_groups: false,
            has_custom_fold: false,
            flags: Flags::UNICODE,
            utf8: true,
            ascii_classes: false,
            match_invalid: false,
            octal: false,
            line_terminator: b'\n',
            nest_limit: 250,
            size_limit: 10 << 20,
        }
    }
}

impl Options {
    pub(super) fn nest_limit(&self) -> u32 {
        self.nest_limit.min(MAX_NESTING)
    }
}
