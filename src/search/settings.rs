//! All that a builder can set.

use super::line_rules::LineRules;
use crate::nfa::Preference;
use crate::syntax::Options;
use crate::tuning::Tuning;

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
}
