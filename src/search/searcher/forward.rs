//! Runs the DFA forward, and whenever it has no thread, has the prefilter move it to the next literal.
//! With no prefilter, or while that rests, a long text is skimmed in lanes.

use super::Searcher;
use crate::dfa::{Input, Tags};
use crate::literals::Frequencies;
use crate::prefilter::{CANDIDATE_PRICE, Candidate, Prefilter};
use crate::search::method::{self, Strategy};
use crate::search::skim::LANE_GAIN;
use crate::span::Span;
use crate::tuning::Knob;
use crate::unicode::utf8;

/// Further than this before its literal, the automaton does not stop each time it has no thread.
const FAR: usize = 4;

/// With no prefilter, a sample of the text may show one after this many bytes.
const SECOND_LOOK: Knob = Knob::new(256 << 10, 1);

/// Where the automaton should start, as no match starts earlier.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Jump {
    pub start: usize,
    /// Just past the literal that led here, or 0 if none did. Looking again before this would only
    /// find the same one.
    passed: usize,
}

impl Jump {
    #[inline(always)]
    pub fn none(start: usize) -> Jump {
        Jump { start, passed: 0 }
    }

    #[inline(always)]
    pub fn to_match(span: Span) -> Jump {
        Jump { start: span.start, passed: span.start + 1 }
    }

    /// For the matches from `from` whose literal is at `literal` or later.
    #[inline(always)]
    pub fn to(
        prefilter: &Prefilter,
        &Input { text, limit }: &Input<'_>,
        from: usize,
        literal: usize,
        decodes: bool,
    ) -> Jump {
        let mut start =
            prefilter.back_up(text, prefilter.floor(from), literal).min(text.len()).min(limit);
        if decodes && text.get(start).is_some_and(|byte| !byte.is_ascii()) {
            // Backing up by bytes can end inside a character, which then starts no match.
            let next = utf8::ceil_boundary(text, start);
            start = if next <= literal { next } else { utf8::floor_boundary(text, start) };
        }
        Jump { start: start.max(from), passed: literal + 1 }
    }
}

impl Searcher {
    /// Takes the matcher to its goal, and returns the tags of the transition that reached it, or none
    /// at the input's limit. If no match is left, that is as a dead transition. `latest` is the jump
    /// that brought the matcher to where it stands.
    #[inline(never)]
    pub fn forward(&mut self, input: &Input<'_>, mut latest: Jump) -> Tags {
        if self.strategy == Strategy::Core {
            return self.matcher.run(input, Tags::NONE);
        }
        let (mut at, mut is_idle) = (self.matcher.at(), self.matcher.idle_at().is_some());
        loop {
            let tags = if !self.is_filtering() {
                self.read_on(input, at)
            } else if is_idle && at >= latest.passed {
                let next = self.jump(input, at);
                if latest.passed > 0 {
                    self.count_false_candidate(input, at - latest.start, next);
                }
                let Some(next) = next else {
                    self.matcher.finish();
                    return Tags::DEAD;
                };
                latest = next;
                self.matcher.skip_to(next.start);
                self.matcher.run(input, Tags::IDLE)
            } else if at + FAR + 1 < latest.passed && at > latest.start {
                self.matcher.run(&input.until(latest.passed - 1), Tags::NONE)
            } else {
                self.matcher.run(input, Tags::IDLE)
            };
            if self.matcher.goal().is_reached(tags) {
                return tags;
            }
            (at, is_idle) = (self.matcher.at(), tags.has(Tags::IDLE));
            if at >= input.limit {
                return tags;
            }
        }
    }

    /// The first place from `from` where a match could start.
    #[inline(always)]
    pub(super) fn candidate(&mut self, text: &[u8], from: Jump) -> Option<Jump> {
        if from.passed > 0 { Some(from) } else { self.jump(&Input::whole(text), from.start) }
    }

    #[inline(always)]
    fn is_filtering(&self) -> bool {
        self.prefilter.is_some() && self.accounts.payoff.is_on()
    }

    /// Returns `None` if there is no literal, and so no match.
    #[inline(always)]
    fn jump(&mut self, input: &Input<'_>, from: usize) -> Option<Jump> {
        self.sample_if_due(input.text, from);
        let Some(prefilter) = self.prefilter.as_deref() else { return Some(Jump::none(from)) };
        let (floor, decodes) = (prefilter.floor(from), self.matcher.decodes());
        let found = prefilter.find(input.text, floor, &mut self.accounts).map(Candidate::start);
        // A literal may be cut off by the limit, so the automaton must read up to that.
        let unsure = input.limit.saturating_sub(prefilter.max_len).max(floor);
        let jump = match found {
            Some(at) if at < unsure => Jump::to(prefilter, input, from, at, decodes),
            _ if input.is_whole() => {
                self.accounts.payoff.advance(input.text.len() - from);
                return None;
            }
            _ => Jump {
                passed: input.limit + 1,
                ..Jump::to(prefilter, input, from, unsure, decodes)
            },
        };
        if self.accounts.payoff.is_on() {
            self.accounts.payoff.advance(jump.start - from);
            self.accounts.pay(CANDIDATE_PRICE);
        }
        Some(jump)
    }

    #[inline(always)]
    pub(super) fn first_literal(&mut self, text: &[u8], from: usize) -> Option<Candidate> {
        self.sample_if_due(text, from);
        self.prefilter.as_ref()?.find(text, from, &mut self.accounts)
    }

    /// Lanes would have spared the DFA such a candidate, so the prefilter must beat them too.
    #[inline(always)]
    fn count_false_candidate(&mut self, input: &Input<'_>, stepped: usize, next: Option<Jump>) {
        self.accounts.count_waste(CANDIDATE_PRICE + stepped);
        let has_lanes =
            next.is_some_and(|it| self.skimmer.is_on() && self.skimmer.suits(input, it.start));
        if has_lanes && self.accounts.payoff.is_on() {
            self.accounts.pay((LANE_GAIN - 1) * (CANDIDATE_PRICE + stepped.min(256)));
        }
    }

    /// Steps from `from` until a prefilter may be of use again.
    #[inline(always)]
    fn read_on(&mut self, input: &Input<'_>, from: usize) -> Tags {
        let rest = self.accounts.payoff.rest_left();
        let stretch =
            &input.until(from.saturating_add(if rest == 0 { SECOND_LOOK.get() } else { rest }));
        let tags = if !self.skimmer.suits(stretch, from) {
            self.matcher.run(stretch, Tags::NONE)
        } else if self.sample_if_due(input.text, from) && self.is_filtering() {
            return Tags::NONE;
        } else {
            self.skimmer.run(&mut self.matcher, input, stretch.limit)
        };
        let read = self.matcher.at().min(input.text.len()).saturating_sub(from);
        self.accounts.payoff.advance(read);
        self.accounts.count_waste(read / LANE_GAIN);
        tags
    }

    #[inline(always)]
    fn sample_if_due(&mut self, text: &[u8], from: usize) -> bool {
        self.accounts.sample_of(text, from).map(|sample| self.choose_again(sample)).is_some()
    }

    #[cold]
    fn choose_again(&mut self, sample: &[u8]) {
        let better =
            method::prefilter(&self.matcher.program, self.strategy, &Frequencies::of_text(sample));
        self.prefilter = better.or(self.prefilter.take());
        self.accounts.reopen();
    }
}
