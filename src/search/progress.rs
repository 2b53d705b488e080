//! A forward search that can be paused, and how far it is to go.

use super::cache::Role;
use super::searcher::Searcher;
use crate::dfa::{Run, Start, Tags};

#[derive(Clone, Copy, Debug)]
pub(super) enum Progress {
    /// No match starts before here, and the DFA has not been started.
    Idle(usize),
    Running(Run),
    /// There is no further match.
    Done,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// The first place where this DFA finds that some match ends.
    AnyEnd(Role),
    /// The place where the leftmost match is certain.
    Leftmost,
}

impl Goal {
    #[inline(always)]
    pub fn role(self) -> Role {
        if let Goal::AnyEnd(role) = self { role } else { Role::Leftmost }
    }

    /// Whether a search is over after a transition with these tags.
    #[inline(always)]
    pub fn is_reached(self, tags: Tags) -> bool {
        tags.has(Tags::DEAD) || self != Goal::Leftmost && tags.has(Tags::MATCH)
    }
}

impl Progress {
    /// Where the search stands. One that is done is past any limit.
    #[inline(always)]
    pub fn at(&self) -> usize {
        match *self {
            Progress::Idle(at) | Progress::Running(Run { at, .. }) => at,
            Progress::Done => usize::MAX,
        }
    }

    #[inline(always)]
    pub fn run(&self) -> Option<&Run> {
        if let Progress::Running(run) = self { Some(run) } else { None }
    }

    #[inline(always)]
    pub fn match_end(&self) -> Option<usize> {
        self.run()?.match_end()
    }

    /// Runs the DFA until it reaches `goal` or a transition that has one of the tags `stop`, and
    /// returns the last tags. There are none at `limit`, or at the input's.
    #[inline(always)]
    pub fn step(
        &mut self,
        searcher: &mut Searcher,
        limit: usize,
        start: Start,
        goal: Goal,
        stop: Tags,
    ) -> Tags {
        let input = &searcher.input.until(limit);
        let (dfa, probes) = searcher.dfa(goal.role());
        if let Progress::Idle(at) = *self {
            *self = Progress::Running(dfa.start(input.text, at, start));
        }
        match (self, goal) {
            (Progress::Running(run), Goal::Leftmost) => dfa.advance(run, input, stop, probes),
            (Progress::Running(run), _) => dfa.seek(run, input, stop, probes),
            _ => Tags::DEAD,
        }
    }
}
