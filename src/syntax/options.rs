//! The options of the parser.

use super::ast::Flags;
use super::error::MAX_NESTING;

/// The builder's settings that bear on what a pattern means.
#[derive(Clone, Debug)]
pub(crate) struct Options {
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
