//! The DFA reads all of the text.

use super::base::Strategy;
use crate::dfa::{Start, Tags};
use crate::search::progress::{Goal, Progress};
use crate::search::searcher::Searcher;

pub(super) struct Unfiltered;

impl Strategy for Unfiltered {
    #[inline(always)]
    fn forward(&self, searcher: &mut Searcher, progress: &mut Progress, goal: Goal) -> Tags {
        if goal == Goal::Line && searcher.core.settings.tuning.shortcuts {
            return Tags::NONE;
        }
        progress.step(searcher, usize::MAX, Start::Unanchored, goal, Tags::NONE)
    }
}
