//! All that a builder can set.

use crate::nfa::Preference;
use crate::syntax::{self, Options};
use crate::tuning::Tuning;

/// What it takes for a pattern to match in a line.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LineRules {
    pub whole_words: bool,
    pub whole_lines: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub syntax: Options,
    /// For these two, `None` suits the limit to the pattern.
    pub size_limit: Option<usize>,
    pub dfa_size_limit: Option<usize>,
    pub stream_limit: usize,
    pub preference: Preference,
    /// Matches must tell which pattern they are of.
    pub is_set: bool,
    /// Matches stay within lines.
    pub lines: Option<LineRules>,
    /// Where matches must be `str`, the text is one too.
    pub trusts_utf8: bool,
    pub tuning: Tuning,
}

impl Settings {
    pub fn new(utf8: bool) -> Settings {
        Settings {
            syntax: Options { utf8, ..Options::default() },
            size_limit: None,
            dfa_size_limit: None,
            stream_limit: 8 << 20,
            preference: Preference::First,
            is_set: false,
            lines: None,
            trusts_utf8: true,
            tuning: Tuning::default(),
        }
    }

    /// The options that `sources` are parsed and compiled with.
    pub fn options_for(&self, sources: &[String]) -> Options {
        let default_limit = || syntax::default_size_limit(sources, &self.syntax);
        self.options(self.size_limit.unwrap_or_else(default_limit))
    }

    pub fn options(&self, size_limit: usize) -> Options {
        // Inside a record that ends otherwise, `.` and `(?m)` still go by line feeds.
        let line_terminator = self.lines.map_or(self.syntax.line_terminator, |_| b'\n');
        Options { size_limit, line_terminator, ..self.syntax }
    }

    /// In a search of lines, the byte that ends one.
    pub fn separator(&self) -> Option<u8> {
        self.lines.map(|_| self.syntax.line_terminator)
    }
}
