//! Runs the DFA over a long text only where its lanes show that a match may be.
//!
//! The lanes follow every thread that starts in their piece. So up to the next place where they find
//! the end of a match, or the start of a piece, all threads fail, and the search can go on from the
//! last place before that where none was alive. No match is passed over.

use super::cache::{Cache, Role};
use super::progress::{Goal, Progress};
use super::searcher::Searcher;
use crate::dfa::{Chunk, Start, Tags};
use crate::payoff::Terms;
use crate::prefilter::CANDIDATE_PRICE;

/// How many times faster the DFA is in lanes.
pub(super) const LANE_GAIN: usize = 4;

/// A search steps this far first: it may be over soon, or be crossing the text by acceleration.
const PRELUDE: usize = 1024;

/// The DFA gets this far past the end that the lanes found, before it stops to be moved on.
const SLACK: usize = 16;

const TERMS: Terms =
    Terms { credit: 8192, savings: 16 << 10, rest: 16 << 10, longest_rest: 1 << 20 };

/// Whether lanes could step the text from `at` to `limit`.
#[inline(always)]
pub(super) fn is_worthwhile(searcher: &Searcher, at: usize, limit: usize) -> bool {
    let end = searcher.text().len().min(searcher.input.limit);
    end.min(limit).saturating_sub(at) > PRELUDE
        && end > Chunk::NEEDS + PRELUDE
        && searcher.core.program.checks.probes.is_empty()
}

/// As [`Progress::step`] with no tags to stop at, though it may get past `limit`.
#[inline(never)]
pub(super) fn skim(
    searcher: &mut Searcher,
    progress: &mut Progress,
    limit: usize,
    goal: Goal,
) -> Tags {
    let limit = limit.min(searcher.input.limit);
    loop {
        let (at, rest) = (progress.at(), searcher.cache.skim.payoff.rest_left());
        let tags = match searcher.cache.skim.prelude_end {
            _ if rest > 0 => {
                let tags = progress.step(
                    searcher,
                    limit.min(at.saturating_add(rest)),
                    Start::Unanchored,
                    goal,
                    Tags::NONE,
                );
                searcher.cache.skim.payoff.advance(progress.at() - at);
                tags
            }
            Some(end) if at >= end => jump_and_step(searcher, progress, limit, goal),
            _ => step_prelude(searcher, progress, limit, goal),
        };
        if goal.is_reached(tags) || progress.at() >= limit {
            return tags;
        }
    }
}

fn step_prelude(
    searcher: &mut Searcher,
    progress: &mut Progress,
    limit: usize,
    goal: Goal,
) -> Tags {
    let (at, crossed) = (progress.at(), searcher.dfa(goal.role()).0.crossed);
    let end = *searcher.cache.skim.prelude_end.get_or_insert(at + PRELUDE);
    let tags = progress.step(searcher, limit.min(end), Start::Unanchored, goal, Tags::NONE);
    if searcher.dfa(goal.role()).0.crossed - crossed > (PRELUDE * 7 / 8) as u64 {
        searcher.cache.skim.payoff.rest(&TERMS);
    }
    tags
}

#[inline(always)]
fn jump_and_step(
    searcher: &mut Searcher,
    progress: &mut Progress,
    limit: usize,
    goal: Goal,
) -> Tags {
    let (text, at) = (searcher.text(), progress.at());
    let mut from = at;
    if progress.run().is_some() {
        let tags =
            progress.step(searcher, limit, Start::Unanchored, goal, Tags::FRESH | Tags::IDLE);
        searcher.cache.skim.payoff.pay((progress.at() - at) / LANE_GAIN, &TERMS);
        // A match that is not yet certain must be kept, and so must doomed threads.
        match progress.run() {
            _ if tags == Tags::NONE || goal.is_reached(tags) => return tags,
            Some(run) if searcher.dfa(goal.role()).0.is_young(run, goal == Goal::Leftmost) => {
                from = run.at - searcher.core.program.alphabet.before(text, run.at).1;
            }
            _ => {
                searcher.cache.skim.payoff.rest(&TERMS);
                return tags;
            }
        }
    }
    let first_end = from + searcher.core.min_len.min(1);
    let Some(chunk) = chunk_at(searcher, from) else {
        return progress.step(
            searcher,
            limit.min(from + Chunk::LEN),
            Start::Unanchored,
            goal,
            Tags::NONE,
        );
    };
    let end = chunk.next_end(first_end);
    let start = chunk.last_fresh(from, end);
    if start > progress.at() {
        *progress = Progress::Idle(start);
    }
    searcher.cache.skim.payoff.advance(start - from);
    searcher.cache.skim.payoff.pay(CANDIDATE_PRICE, &TERMS);
    progress.step(searcher, end.max(progress.at()) + SLACK, Start::Unanchored, goal, Tags::NONE)
}

/// The chunk that has `from` in it, unless too little of the text is left or the lanes fail.
#[inline(always)]
fn chunk_at<'s>(searcher: &'s mut Searcher, from: usize) -> Option<&'s Chunk> {
    if !searcher.cache.skim.covered.contains(&from) {
        step_chunk(searcher, from)?;
    }
    searcher.cache.skim.chunk.as_deref()
}

#[inline(never)]
fn step_chunk(searcher: &mut Searcher, from: usize) -> Option<()> {
    let (core, input, Cache { dfas, probes, skim, .. }) =
        (searcher.core, searcher.input, &mut *searcher.cache);
    // The last chunk may overlap the one before it.
    let start = from.min(input.text.len().min(input.limit).checked_sub(Chunk::NEEDS)?);
    (start + Chunk::LEN > from + Chunk::LEN / LANE_GAIN).then_some(())?;
    let (dfa, chunk) = (core.dfa(dfas, Role::Lanes), skim.chunk.get_or_insert_default());
    (chunk.start, skim.covered) = (start, 0..0);
    let price = dfa.payoff.is_on().then(|| dfa.step_lanes(input.text, chunk, probes)).flatten();
    let Some(price) = price else {
        skim.payoff.rest(&TERMS);
        return None;
    };
    skim.covered = start..start + Chunk::LEN;
    skim.payoff.pay(price, &TERMS);
    Some(())
}
