//! What is printed with each line, and how.

use super::hyperlink::Links;
use crate::search::Role;

pub struct Layout {
    /// Unless this is given, a name is shown if there could be others.
    pub shows_names: Option<bool>,
    pub names_end_in_nul: bool,
    /// Stands for the system's own in a name.
    pub path_separator: Option<u8>,
    pub links: Option<Links>,
    /// A name is shown once, above its lines.
    pub headings: bool,
    pub numbers: bool,
    pub columns: bool,
    pub offsets: bool,
    pub initial_tab: bool,
    /// After each field of a selected line, and of context.
    pub selected_separator: Vec<u8>,
    pub context_separator: Vec<u8>,
    /// Between lines that are not neighbours, if there is context.
    pub group_separator: Option<Vec<u8>>,
    pub only_matching: bool,
    /// A line is printed again for each match in it.
    pub line_for_each_match: bool,
    pub is_multiline: bool,
    pub replaces: bool,
    /// The space that a line starts with is left out.
    pub trims: bool,
    pub max_columns: Option<usize>,
    /// The input's line terminator, and whether a CR before it is part of it.
    pub terminator: u8,
    pub crlf: bool,
    /// What ends a line that is not the input's, such as a heading or a count.
    pub line_end: &'static [u8],
    /// The rest is for ripgrep's printer alone. This shows the start of a line that is too long.
    pub previews: bool,
    /// The matches are found even if nothing else needs them, which shows in a line too long.
    pub counts_matches: bool,
    /// Inputs are parted as by ripgrep with several threads, which is not quite as with one.
    pub is_as_parallel: bool,
}

impl Layout {
    pub(super) fn separator(&self, role: Role) -> &[u8] {
        match role {
            Role::Selected => &self.selected_separator,
            Role::Context => &self.context_separator,
        }
    }

    /// How much of the start of `text` is left out.
    pub(super) fn indent(&self, text: &[u8]) -> usize {
        let is_space =
            |byte: &&u8| matches!(byte, b' ' | b'\t'..=b'\r') && !self.is_line_end(**byte);
        if self.trims { text.iter().take_while(is_space).count() } else { 0 }
    }

    fn is_line_end(&self, byte: u8) -> bool {
        byte == self.terminator || byte == b'\r' && self.crlf
    }
}
