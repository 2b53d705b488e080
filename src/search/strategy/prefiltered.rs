//! The DFA runs forward, and whenever it has no thread, the prefilter moves it to the next literal.

use super::base::Strategy;
use crate::dfa::{Input, Start, Tags};
use crate::prefilter::{CANDIDATE_PRICE, Candidate, Prefilter};
use crate::search::core::Core;
use crate::search::progress::{Goal, Progress};
use crate::search::searcher::Searcher;
use crate::unicode::utf8;

/// Further than this before its literal, the automaton does not stop each time it has no thread.
const FAR: usize = 4;

/// How many times faster the DFA is in lanes, which is what the prefilter must beat on lines.
const LANE_GAIN: usize = 3;

pub(super) struct Prefiltered(pub Prefilter);

/// Where the automaton should start, and the literal that it must pass.
struct Jump {
    start: usize,
    literal: usize,
}

impl Prefiltered {
    pub fn new(core: &Core) -> Option<Prefiltered> {
        Prefilter::new(core.patterns(), core.isa()).map(Prefiltered)
    }

    #[inline(always)]
    fn jump(&self, searcher: &mut Searcher, from: usize, price: usize) -> Option<Jump> {
        let input = searcher.input;
        let (floor, state) = (self.0.floor(from), &mut searcher.cache.prefilter);
        let found = self.0.find(input.text, floor, state).map(Candidate::start);
        // A literal may be cut off by the limit, so the automaton must read up to that.
        let unsure =
            (!input.is_whole()).then(|| input.limit.saturating_sub(self.0.max_len).max(floor));
        let (at, literal) = match (found, unsure) {
            (_, Some(unsure)) if found.is_none_or(|at| at >= unsure) => (unsure, input.limit),
            (Some(at), _) => (at, at),
            (None, _) => {
                state.payoff.advance(input.text.len() - from);
                return None;
            }
        };
        let mut start =
            self.0.back_up(input.text, floor, at).min(input.text.len()).min(input.limit);
        if searcher.core.decodes {
            start = utf8::floor_boundary(input.text, start);
        }
        start = start.max(from);
        if state.payoff.is_on() {
            state.payoff.advance(start - from);
            state.pay(price);
        }
        Some(Jump { start, literal })
    }

    /// Steps until the prefilter may be of use again.
    #[inline(always)]
    fn step(searcher: &mut Searcher, progress: &mut Progress, goal: Goal) -> Tags {
        let (from, rest) = (progress.at(), searcher.cache.prefilter.payoff.rest_left());
        let (limit, stop) = if rest == 0 {
            (usize::MAX, Tags::IDLE)
        } else {
            (from.saturating_add(rest), Tags::NONE)
        };
        let tags = progress.step(searcher, limit, Start::Unanchored, goal, stop);
        if rest > 0 {
            searcher.cache.prefilter.payoff.advance(progress.at() - from);
        } else if goal == Goal::Line {
            searcher.cache.prefilter.pay((LANE_GAIN - 1) * (progress.at() - from));
        }
        tags
    }

    /// The rest of `forward`, for when the first candidate comes to nothing.
    #[inline(never)]
    fn go_on(
        &self,
        searcher: &mut Searcher,
        progress: &mut Progress,
        goal: Goal,
        mut tags: Tags,
        mut literal: usize,
    ) -> Tags {
        while !is_over(progress, &searcher.input, goal, tags) {
            let at = progress.at();
            if goal == Goal::Line && !searcher.cache.prefilter.payoff.is_on() {
                return Tags::NONE;
            }
            // Looking again before the literal is passed would only find the same one.
            if tags.has(Tags::IDLE) && at > literal {
                let Some(jump) = self.jump(searcher, at, price(goal)) else {
                    return Tags::DEAD;
                };
                (*progress, literal) = (Progress::Idle(jump.start), jump.literal);
            } else if at + FAR < literal {
                tags = progress.step(searcher, literal, Start::Unanchored, goal, Tags::NONE);
                continue;
            }
            tags = Prefiltered::step(searcher, progress, goal);
        }
        tags
    }
}

impl Strategy for Prefiltered {
    #[inline(always)]
    fn forward(&self, searcher: &mut Searcher, progress: &mut Progress, goal: Goal) -> Tags {
        let (mut literal, is_on) = (0, searcher.cache.prefilter.payoff.is_on());
        if is_on && let Progress::Idle(at) = *progress {
            let Some(jump) = self.jump(searcher, at, price(goal)) else { return Tags::DEAD };
            (*progress, literal) = (Progress::Idle(jump.start), jump.literal);
        } else if goal == Goal::Line {
            return Tags::NONE;
        }
        match Prefiltered::step(searcher, progress, goal) {
            tags if is_over(progress, &searcher.input, goal, tags) => tags,
            tags => self.go_on(searcher, progress, goal, tags, literal),
        }
    }

    #[inline(always)]
    fn candidate(&self, searcher: &mut Searcher, from: usize) -> Option<usize> {
        Some(self.jump(searcher, from, CANDIDATE_PRICE)?.start)
    }
}

#[inline(always)]
fn price(goal: Goal) -> usize {
    if goal == Goal::Line { LANE_GAIN * CANDIDATE_PRICE } else { CANDIDATE_PRICE }
}

#[inline(always)]
fn is_over(progress: &Progress, input: &Input<'_>, goal: Goal, tags: Tags) -> bool {
    tags.has(Tags::DEAD)
        || goal != Goal::Leftmost && tags.has(Tags::MATCH)
        || progress.at() >= input.limit
}
