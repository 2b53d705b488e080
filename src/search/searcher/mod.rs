//! Answers each question with one automaton, and with the shortcuts that suit it.

mod forward;
mod iteration;

use std::sync::Arc;

use super::method::{Method, Strategy};
use super::pattern_set::PatternSet;
use super::skim::Skimmer;
use crate::core::{Goal, Matcher};
use crate::dfa::{Batch, Input, Outcome, Tags};
use crate::nfa::Slot;
use crate::payoff::{Payoff, Terms};
use crate::prefilter::{Accounts, Candidate, Prefilter};
use crate::span::Span;
use crate::syntax::hir::Side;
use crate::tuning::{Knob, Shortcut};
pub(crate) use forward::Jump;

/// The bytes that the DFA could read in the time that one pass saves over two. Trying it where no
/// match starts costs twice as much.
const SECOND_PASS: usize = 32;
const ONE_PASS: Terms = Terms { credit: 0, savings: 512, rest: 1024, longest_rest: 1024 };

/// A sample of a shorter text would cost more than it could save.
const LONG_TEXT: usize = 24 << 10;

/// A pattern with more states than this keeps its first prefilter, as another takes long to build.
const MAX_RECHOSEN: usize = 20_000;

/// A matcher, and what its shortcuts have learnt from the texts that it has seen lately.
///
/// A span is the text that a match reads, which `\K` does not change. `slots` are given unset.
#[derive(Debug)]
pub(crate) struct Searcher {
    pub matcher: Matcher,
    strategy: Strategy,
    /// The method's, or one that was chosen from a sample.
    prefilter: Option<Arc<Prefilter>>,
    accounts: Accounts,
    skimmer: Skimmer,
    /// Of finding a match and its groups in one pass.
    one_pass: Payoff,
    /// Of finding matches one by one, and not in batches.
    one_by_one: Payoff,
    batch: Batch,
    /// The DFA can collect batches, which have no room for empty matches or for patterns.
    can_batch: bool,
    /// Each match is the whole text, so the first end that is found is the only one.
    spans_text: bool,
}

impl Searcher {
    pub(super) fn new(Method { program, strategy, prefilter }: &Method) -> Searcher {
        let tuning = program.settings.tuning;
        let long_text = Knob::new(LONG_TEXT + 16 * program.size, 1).get();
        let samples = program.size <= MAX_RECHOSEN && tuning.allows(Shortcut::Sampling);
        Searcher {
            matcher: Matcher::new(program),
            strategy: *strategy,
            prefilter: prefilter.clone(),
            accounts: if samples { Accounts::new(long_text) } else { Accounts::unsampled() },
            skimmer: Skimmer::new(program),
            one_pass: if tuning.allows(Shortcut::OnePass) {
                Payoff::default()
            } else {
                Payoff::NEVER
            },
            one_by_one: Payoff::default(),
            batch: Batch::default(),
            can_batch: tuning.allows(Shortcut::Batches)
                && program.min_len > 0
                && !program.settings.is_set,
            spans_text: tuning.shortcuts
                && program.is_anchored(Side::Behind)
                && program.is_anchored(Side::Ahead),
        }
    }

    /// This must come before the first search of each text.
    #[inline(always)]
    pub fn begin_text(&mut self, text: &[u8]) {
        self.matcher.forget_text();
        self.accounts.begin_text(text);
        self.skimmer.forget_text();
    }

    /// The bytes that its automata have stepped over, and the bytes that they have cached.
    pub fn usage(&self) -> (u64, usize) {
        let (steps, bytes) = self.matcher.usage();
        self.skimmer
            .dfa()
            .map_or((steps, bytes), |dfa| (steps + dfa.steps, bytes + dfa.cached_bytes()))
    }

    /// Frees the DFAs. Returns whether it still holds answers about the text.
    pub fn shed_dfas(&mut self) -> bool {
        self.skimmer = Skimmer::new(&self.matcher.program);
        self.matcher.shed_dfas()
    }

    /// The end of some match, found as early as possible.
    #[inline(always)]
    pub fn earliest(&mut self, text: &[u8], from: Jump) -> Option<usize> {
        match self.strategy {
            Strategy::Core => self.matcher.earliest(text, from.start),
            Strategy::FromEnd => Some(self.back_from_end(text, from.start, Goal::Earliest)?.end),
            Strategy::Literals => Some(self.literal(text, from.start)?.end),
            Strategy::Skipping => self.run(text, from, Goal::Earliest).match_end(),
        }
    }

    #[inline(always)]
    pub fn leftmost(&mut self, text: &[u8], from: Jump) -> Option<Span> {
        match self.strategy {
            Strategy::Core if self.spans_text => {
                Some(Span { start: 0, end: self.matcher.earliest(text, from.start)? })
            }
            Strategy::Core => self.matcher.leftmost(text, from.start),
            Strategy::FromEnd => self.back_from_end(text, from.start, Goal::Leftmost),
            Strategy::Literals => self.literal(text, from.start),
            Strategy::Skipping => self.run(text, from, Goal::Leftmost).span(text),
        }
    }

    /// Finds the leftmost match and sets its groups.
    ///
    /// The sure way takes a pass for the match and one for the groups. But if a match starts at the
    /// first candidate it is the leftmost, and the groups' DFA finds its end as well.
    #[inline(never)]
    pub fn captures(&mut self, text: &[u8], mut from: Jump, slots: &mut [Slot]) -> bool {
        if self.strategy == Strategy::Core {
            return self.matcher.captures(text, from.start, slots);
        } else if self.strategy != Strategy::FromEnd && self.wants_one_pass() {
            from.start = self.matcher.align(text, from.start);
            let Some(candidate) = self.candidate(text, from) else { return false };
            if let Outcome::Match { .. } = self.try_one_pass(text, candidate.start, slots) {
                return true;
            }
            from = candidate;
        }
        self.two_passes(text, from, slots)
    }

    /// Adds the patterns of a set that match to `found`, and returns whether it found them all. After
    /// each stop it goes on only if `pays` says so, given the bytes passed and the bytes stepped over.
    #[inline]
    pub fn matches(
        &mut self,
        text: &[u8],
        mut from: Jump,
        found: &mut PatternSet,
        mut pays: impl FnMut(&PatternSet, usize, usize) -> bool,
    ) -> bool {
        let mut at = self.matcher.begin(text, from.start, Goal::Earliest);
        loop {
            let steps = self.matcher.forward_steps();
            let tags = self.forward(&Input::whole(text), from);
            if let Some(dfa) = self.matcher.running().filter(|_| tags.has(Tags::MATCH)) {
                dfa.patterns().iter().for_each(|&pattern| found.insert(pattern as usize));
            }
            let (to, is_over) = (self.matcher.at().min(text.len()), tags.has(Tags::DEAD));
            let passed = if is_over { text.len() } else { to } - at;
            let pays = pays(found, passed, (self.matcher.forward_steps() - steps) as usize);
            if is_over || found.is_full() || !pays {
                return is_over || found.is_full();
            }
            (at, from) = (to, Jump::none(to));
        }
    }

    #[inline(never)]
    fn two_passes(&mut self, text: &[u8], from: Jump, slots: &mut [Slot]) -> bool {
        self.leftmost(text, from).map(|span| self.matcher.groups(text, span, slots)).is_some()
    }

    #[inline(always)]
    fn wants_one_pass(&mut self) -> bool {
        self.one_pass.advance(SECOND_PASS);
        self.one_pass.is_on()
    }

    #[inline(always)]
    fn try_one_pass(&mut self, text: &[u8], start: usize, slots: &mut [Slot]) -> Outcome {
        let outcome = self.matcher.one_pass(text, start, slots);
        if !matches!(outcome, Outcome::Match { .. }) {
            self.one_pass.pay(3 * SECOND_PASS, &ONE_PASS);
        }
        outcome
    }

    /// Searches all of `text` for `goal`, and leaves the outcome in the matcher.
    #[inline(always)]
    fn run(&mut self, text: &[u8], from: Jump, goal: Goal) -> &mut Matcher {
        self.matcher.begin(text, from.start, goal);
        self.forward(&Input::whole(text), from);
        &mut self.matcher
    }

    #[inline]
    fn back_from_end(&mut self, text: &[u8], start: usize, goal: Goal) -> Option<Span> {
        let within = Span { start: self.matcher.align(text, start), end: text.len() };
        Some(Span { start: self.matcher.start_of(text, within, goal)?, ..within })
    }

    /// The DFA takes over where the prefilter cannot verify a candidate.
    #[inline(never)]
    fn literal(&mut self, text: &[u8], start: usize) -> Option<Span> {
        match self.first_literal(text, start)? {
            Candidate::Literal(span) => Some(span),
            Candidate::Unverified(start) => {
                self.run(text, Jump::none(start), Goal::Leftmost).span(text)
            }
        }
    }
}
