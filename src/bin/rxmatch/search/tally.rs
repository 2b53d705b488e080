//! Counts of what was selected.

use std::ops::AddAssign;
use std::time::Duration;

#[derive(Clone, Copy, Default)]
pub struct Count {
    /// What `-m` limits: lines, of which those that a match joins count as one.
    pub selected: u64,
    pub lines: u64,
    /// Counted only if the sink needs them.
    pub matches: u64,
}

impl Count {
    pub fn of_lines(lines: u64) -> Count {
        Count { selected: lines, lines, matches: 0 }
    }
}

impl AddAssign for Count {
    fn add_assign(&mut self, more: Count) {
        self.selected += more.selected;
        self.lines += more.lines;
        self.matches += more.matches;
    }
}

/// What was selected in some text.
#[derive(Default)]
pub struct Tally {
    pub count: Count,
    /// Whether the patterns matched, which differs from selection under `-v`.
    pub has_match: bool,
    /// Under `-m`, the offset after each selected line, and the count up to there.
    pub steps: Vec<(u64, Count)>,
    /// The offset of each line that the step limit left open, and how many lines come before it.
    pub undecided: Vec<(u64, u64)>,
}

/// What became of a whole run.
#[derive(Clone, Copy, Default)]
pub struct Totals {
    pub count: Count,
    pub inputs: u64,
    pub inputs_with_selection: u64,
    pub bytes: u64,
    pub time: Duration,
}
