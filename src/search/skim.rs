//! Runs the DFA over a long text only where its lanes show that a match may be.
//!
//! The lanes follow every thread that starts in their piece. So up to the next place where they find
//! the end of a match, or the start of a piece, all threads fail, and the search can go on from the
//! last place before that where none was alive. No match is passed over.

use crate::core::{Goal, Matcher, Program};
use crate::dfa::{Dfa, Input, Lanes, Tags};
use crate::nfa::Shape;
use crate::payoff::{Payoff, Terms};
use crate::prefilter::CANDIDATE_PRICE;
use crate::tuning::{Knob, Shortcut};

/// How many times faster the DFA is in lanes.
pub(super) const LANE_GAIN: usize = 4;

/// A search steps this far first: it may be over soon, or be crossing the text by acceleration.
const PRELUDE: Knob = Knob::new(1024, 1);

/// The DFA gets this far past the end that the lanes found, before it stops to be moved on.
const SLACK: Knob = Knob::new(16, 1);

const TERMS: Terms =
    Terms { credit: 8192, savings: 16 << 10, rest: 16 << 10, longest_rest: 1 << 20 };

#[derive(Debug)]
pub(super) struct Skimmer {
    applies: bool,
    payoff: Payoff,
    lanes: Option<Box<Lanes>>,
    /// Where skimming may begin in the current text. With none, the lanes know nothing of that text.
    prelude_end: Option<usize>,
}

impl Skimmer {
    pub fn new(program: &Program) -> Skimmer {
        let applies = program.settings.tuning.allows(Shortcut::Lanes)
            && program.alphabet.checks.probes.is_empty();
        Skimmer { applies, payoff: Payoff::default(), lanes: None, prelude_end: None }
    }

    #[inline(always)]
    pub fn forget_text(&mut self) {
        self.prelude_end = None;
    }

    pub fn is_on(&self) -> bool {
        self.payoff.is_on()
    }

    pub fn dfa(&self) -> Option<&Dfa> {
        self.lanes.as_deref().map(Lanes::dfa)
    }

    /// Whether lanes could step the input from `at`.
    #[inline(always)]
    pub fn suits(&self, input: &Input<'_>, at: usize) -> bool {
        input.text.len() > Lanes::chunk_len() + PRELUDE.get()
            && input.text.len().min(input.limit).saturating_sub(at) > PRELUDE.get()
            && self.applies
    }

    /// As [`Matcher::run`] with no tags to stop at, until it is at `limit` or somewhat past.
    #[inline(never)]
    pub fn run(&mut self, matcher: &mut Matcher, input: &Input<'_>, limit: usize) -> Tags {
        loop {
            let (at, rest, stretch) = (matcher.at(), self.payoff.rest_left(), &input.until(limit));
            let tags = match self.prelude_end {
                _ if rest > 0 => {
                    let tags = matcher.run(&stretch.until(at.saturating_add(rest)), Tags::NONE);
                    self.payoff.advance(matcher.at() - at);
                    tags
                }
                Some(end) if at >= end => self.jump_and_step(matcher, input, stretch),
                _ => self.step_prelude(matcher, stretch),
            };
            if matcher.goal().is_reached(tags) || matcher.at() >= stretch.limit {
                return tags;
            }
        }
    }

    fn step_prelude(&mut self, matcher: &mut Matcher, stretch: &Input<'_>) -> Tags {
        self.lanes.iter_mut().for_each(|lanes| lanes.chunk = 0..0);
        let end = *self.prelude_end.get_or_insert(matcher.at() + PRELUDE.get());
        // With no room to read, this only starts the DFA.
        matcher.run(&stretch.until(0), Tags::NONE);
        let crossed = |matcher: &Matcher| matcher.running().map_or(0, |dfa| dfa.crossed);
        let (before, tags) = (crossed(matcher), matcher.run(&stretch.until(end), Tags::NONE));
        if crossed(matcher) - before > (PRELUDE.get() * 7 / 8) as u64 {
            self.payoff.rest(&TERMS);
        }
        tags
    }

    #[inline(always)]
    fn jump_and_step(
        &mut self,
        matcher: &mut Matcher,
        input: &Input<'_>,
        stretch: &Input<'_>,
    ) -> Tags {
        let (at, goal) = (matcher.at(), matcher.goal());
        let mut from = at;
        if matcher.running().is_some() {
            let tags = matcher.run(stretch, Tags::FRESH | Tags::IDLE);
            self.payoff.pay((matcher.at() - at) / LANE_GAIN, &TERMS);
            if tags == Tags::NONE || goal.is_reached(tags) {
                return tags;
            }
            // A match that is not yet certain must be kept, and so must doomed threads.
            let is_needed = |dfa: &Dfa| {
                goal == Goal::Leftmost && dfa.match_end().is_some() || dfa.has_doomed_threads()
            };
            if matcher.running().is_some_and(is_needed) {
                self.payoff.rest(&TERMS);
                return tags;
            }
            from = matcher.at() - matcher.program.alphabet.before(input.text, matcher.at()).1;
        }
        let Some(lanes) = self.lanes_at(&matcher.program, input, from) else {
            return matcher.run(&stretch.until(matcher.at() + Lanes::chunk_len()), Tags::NONE);
        };
        let end = lanes.next_end(from + matcher.program.min_len.min(1));
        let start = lanes.last_fresh(from, end);
        if start > matcher.at() {
            matcher.skip_to(start);
        }
        self.payoff.advance(start - from);
        self.payoff.pay(CANDIDATE_PRICE, &TERMS);
        matcher.run(&input.until(end.max(matcher.at()) + SLACK.get()), Tags::NONE)
    }

    /// Lanes whose chunk has `from` in it, unless too little of the text is left or they fail.
    #[inline(always)]
    fn lanes_at(&mut self, program: &Program, input: &Input<'_>, from: usize) -> Option<&Lanes> {
        if self.lanes.as_ref().is_none_or(|lanes| !lanes.chunk.contains(&from)) {
            self.step_chunk(program, input, from)?;
        }
        self.lanes.as_deref()
    }

    #[inline(never)]
    fn step_chunk(&mut self, program: &Program, input: &Input<'_>, from: usize) -> Option<()> {
        // The last chunk may overlap the one before it.
        let len = Lanes::chunk_len();
        let start = from.min(input.text.len().min(input.limit).checked_sub(len)?);
        (start + len > from + len / LANE_GAIN).then_some(())?;
        let new = || Box::new(Lanes::new(program.nfa(Shape::Forward), program.dfa_config()));
        let Some(price) = self.lanes.get_or_insert_with(new).step(input.text, start) else {
            self.payoff.rest(&TERMS);
            return None;
        };
        self.payoff.pay(price, &TERMS);
        Some(())
    }
}
