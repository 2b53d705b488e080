//! The DFA reads all of the text and takes no shortcut, which is what the others are tested against.

use super::base::Strategy;
use crate::dfa::{Start, Tags};
use crate::search::progress::{Goal, Progress};
use crate::search::searcher::Searcher;

pub(super) struct Unfiltered;

impl Strategy for Unfiltered {
    #[inline(always)]
    fn forward(&self, searcher: &mut Searcher, progress: &mut Progress, goal: Goal) -> Tags {
        progress.step(searcher, usize::MAX, Start::Unanchored, goal, Tags::NONE)
    }
}
