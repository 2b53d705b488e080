//! The DFA runs forward, and whenever it has no thread, the prefilter moves it to the next literal.
//! With no prefilter, or while that rests, a long text is skimmed in lanes.

use std::sync::Arc;

use super::base::Strategy;
use crate::dfa::{Start, Tags};
use crate::prefilter::{Accounts, CANDIDATE_PRICE, Candidate, Frequencies, Prefilter};
use crate::search::core::Core;
use crate::search::progress::{Goal, Progress};
use crate::search::searcher::Searcher;
use crate::search::skim::{self, LANE_GAIN};
use crate::unicode::utf8;

/// Further than this before its literal, the automaton does not stop each time it has no thread.
const FAR: usize = 4;

/// With no prefilter, a sample of the text may show one after this many bytes.
const SECOND_LOOK: usize = 256 << 10;

/// A pattern with more states than this keeps its first prefilter, as another takes long to build.
const MAX_REBUILT: usize = 20_000;

pub(super) type Builder = fn(&Core, &Frequencies) -> Option<Prefilter>;

pub(super) struct Prefiltered {
    /// The one that is used until the text has been sampled.
    pub first: Option<Arc<Prefilter>>,
    build: Builder,
}

/// Where the automaton should start, and the literal that it must pass.
struct Jump {
    start: usize,
    literal: usize,
}

impl Prefiltered {
    pub fn new(core: &Core) -> Prefiltered {
        Prefiltered::with(core, |core, frequencies| {
            Prefilter::new(core.patterns(), frequencies, core.isa())
        })
    }

    pub fn with(core: &Core, build: Builder) -> Prefiltered {
        Prefiltered { first: build(core, Frequencies::PRIOR).map(Arc::new), build }
    }

    /// The prefilter for the text from `from`, and its accounts.
    #[inline(always)]
    pub fn current<'a>(
        &'a self,
        searcher: &'a mut Searcher,
        from: usize,
    ) -> Option<(&'a Prefilter, &'a mut Accounts)> {
        if searcher.cache.prefilter.accounts.choice.wants_sample_of(searcher.input.text) {
            self.adapt(searcher, from);
        }
        searcher.cache.prefilter.current(self.first.as_deref())
    }

    #[cold]
    fn adapt(&self, searcher: &mut Searcher, from: usize) {
        let (core, ahead) = (searcher.core, searcher.text().get(from..).unwrap_or(&[]));
        let build = |it: &Frequencies| {
            (core.program.size() <= MAX_REBUILT).then(|| (self.build)(core, it))?
        };
        searcher.cache.prefilter.adapt(ahead, build);
    }

    /// Returns `None` if there is no literal, and so no match.
    #[inline(always)]
    fn jump(&self, searcher: &mut Searcher, from: usize) -> Option<Jump> {
        let (input, decodes) = (searcher.input, searcher.core.decodes);
        let Some((prefilter, accounts)) = self.current(searcher, from) else {
            return Some(Jump { start: from, literal: from });
        };
        let floor = prefilter.floor(from);
        let found = prefilter.find(input.text, floor, accounts).map(Candidate::start);
        // A literal may be cut off by the limit, so the automaton must read up to that.
        let unsure =
            (!input.is_whole()).then(|| input.limit.saturating_sub(prefilter.max_len).max(floor));
        let (at, literal) = match (found, unsure) {
            (_, Some(unsure)) if found.is_none_or(|at| at >= unsure) => (unsure, input.limit),
            (Some(at), _) => (at, at),
            (None, _) => {
                accounts.payoff.advance(input.text.len() - from);
                return None;
            }
        };
        let mut start =
            prefilter.back_up(input.text, floor, at).min(input.text.len()).min(input.limit);
        if decodes {
            // Backing up by bytes can end inside a character, which then starts no match.
            let next = utf8::ceil_boundary(input.text, start);
            start = if next <= at { next } else { utf8::floor_boundary(input.text, start) };
        }
        start = start.max(from);
        if accounts.payoff.is_on() {
            accounts.payoff.advance(start - from);
            accounts.pay(CANDIDATE_PRICE);
        }
        Some(Jump { start, literal })
    }

    #[inline(always)]
    fn is_on(&self, searcher: &Searcher) -> bool {
        let state = &searcher.cache.prefilter;
        state.accounts.payoff.is_on() && (self.first.is_some() || state.is_adapted())
    }

    /// Steps until the prefilter may be of use again.
    #[inline(always)]
    fn step(&self, searcher: &mut Searcher, progress: &mut Progress, goal: Goal) -> Tags {
        match self.is_on(searcher) {
            true => progress.step(searcher, usize::MAX, Start::Unanchored, goal, Tags::IDLE),
            false => self.step_unfiltered(searcher, progress, goal),
        }
    }

    #[inline(always)]
    fn step_unfiltered(
        &self,
        searcher: &mut Searcher,
        progress: &mut Progress,
        goal: Goal,
    ) -> Tags {
        let (from, rest) = (progress.at(), searcher.cache.prefilter.accounts.payoff.rest_left());
        let limit = from.saturating_add(if rest == 0 { SECOND_LOOK } else { rest });
        let tags = if skim::is_worthwhile(searcher, from, limit) {
            if searcher.cache.prefilter.accounts.choice.wants_sample_of(searcher.input.text) {
                self.adapt(searcher, from);
                if self.is_on(searcher) {
                    return Tags::NONE;
                }
            }
            skim::skim(searcher, progress, limit, goal)
        } else {
            progress.step(searcher, limit, Start::Unanchored, goal, Tags::NONE)
        };
        let accounts = &mut searcher.cache.prefilter.accounts;
        accounts.payoff.advance(progress.at() - from);
        accounts.choice.count_waste((progress.at() - from) / LANE_GAIN);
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
        mut jump: Jump,
    ) -> Tags {
        while !goal.is_reached(tags) && progress.at() < searcher.input.limit {
            let at = progress.at();
            // Looking again before the literal is passed would only find the same one.
            if tags.has(Tags::IDLE) && at > jump.literal && self.is_on(searcher) {
                let next = self.jump(searcher, at);
                let resume = next.as_ref().map_or(searcher.text().len(), |it| it.start);
                Prefiltered::count_false_candidate(searcher, at - jump.start, resume);
                let Some(next) = next else { return Tags::DEAD };
                (*progress, jump) = (Progress::Idle(next.start), next);
            } else if at + FAR < jump.literal {
                tags = progress.step(searcher, jump.literal, Start::Unanchored, goal, Tags::NONE);
                continue;
            }
            tags = self.step(searcher, progress, goal);
        }
        tags
    }

    /// Lanes would have spared the DFA such a candidate, so the prefilter must beat them too.
    #[inline(always)]
    fn count_false_candidate(searcher: &mut Searcher, stepped: usize, at: usize) {
        let has_lanes =
            searcher.cache.skim.payoff.is_on() && skim::is_worthwhile(searcher, at, usize::MAX);
        let accounts = &mut searcher.cache.prefilter.accounts;
        accounts.choice.count_waste(CANDIDATE_PRICE + stepped);
        if has_lanes && accounts.payoff.is_on() {
            accounts.pay((LANE_GAIN - 1) * (CANDIDATE_PRICE + stepped.min(256)));
        }
    }
}

impl Strategy for Prefiltered {
    fn prefilter(&self) -> Option<&Arc<Prefilter>> {
        self.first.as_ref()
    }

    #[inline(always)]
    fn forward(&self, searcher: &mut Searcher, progress: &mut Progress, goal: Goal) -> Tags {
        let mut jump = Jump { start: progress.at(), literal: 0 };
        if let Progress::Idle(at) = *progress
            && self.is_on(searcher)
        {
            let Some(first) = self.jump(searcher, at) else { return Tags::DEAD };
            (*progress, jump) = (Progress::Idle(first.start), first);
        }
        match self.step(searcher, progress, goal) {
            tags if goal.is_reached(tags) => tags,
            tags => self.go_on(searcher, progress, goal, tags, jump),
        }
    }

    #[inline(always)]
    fn candidate(&self, searcher: &mut Searcher, from: usize) -> Option<usize> {
        Some(self.jump(searcher, from)?.start)
    }
}
