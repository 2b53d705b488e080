//! The options of the parser.

use super::ast::Flags;
use super::error::MAX_NESTING;

/// Whose reading of a pattern to follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(not(feature = "fancy"), allow(dead_code))]
pub(crate) enum Dialect {
    /// The `regex` crate's, with look-around, `\K` and atomic groups added.
    Regex,
    /// The `regex` crate's, with nothing added.
    Strict,
    /// `regex-lite`'s.
    Lite,
    /// PCRE2's, with UTF and UCP.
    Perl,
    /// `fancy-regex`'s.
    Fancy,
    /// `fancy-regex`'s in its Oniguruma mode.
    Oniguruma,
}

impl Dialect {
    /// Whether it descends from Perl's, and not from the `regex` crate's.
    pub(super) fn is_perl_like(self) -> bool {
        !matches!(self, Dialect::Regex | Dialect::Strict | Dialect::Lite)
    }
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
    /// Turns to `dialect`, or from it back to `default`.
    pub fn switch_dialect(&mut self, dialect: Dialect, yes: bool, default: Dialect) {
        if yes || self.dialect == dialect {
            self.dialect = if yes { dialect } else { default };
        }
    }

    pub(super) fn nest_limit(&self) -> u32 {
        self.nest_limit.min(MAX_NESTING)
    }
}
