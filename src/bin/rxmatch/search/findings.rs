//! What a search has found out about one input.

use super::hint::Hint;
use super::tally::Count;

#[derive(Default)]
pub struct Findings {
    pub count: Count,
    pub has_match: bool,
    /// The search has come to binary data that is kept apart from the text.
    pub is_binary: bool,
    /// In ripgrep's manner, the offset of the first NUL that the search has come to.
    pub nul: Option<u64>,
    /// Something was not reported, because it is binary data.
    pub has_binary_match: bool,
    /// Offsets count other bytes than the input's.
    pub is_decoded: bool,
    /// The step limit left some line open.
    pub has_undecided: bool,
    pub has_unread_rest: bool,
    pub hints: Vec<Hint>,
    /// Under `-m`, the offset after the last selected line.
    pub selected_to: u64,
    pub searched_to: u64,
}
