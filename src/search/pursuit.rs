//! Runs a DFA forward, and whenever it has no thread, lets the scan move it to the next needle.

use super::gauge::Gauge;
use super::plan::Plan;
use super::probes::Probes;
use crate::dfa::{Dfa, Flags, Input, Run};
use crate::scan::{Hit, Scan};
use crate::unicode::utf8;

/// Further than this before its needle, the automaton does not stop each time it has no thread.
const FAR: usize = 4;

/// How far a pursuit goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// To the first place where some match ends.
    AnyEnd,
    /// The same, or until the scan is rested.
    AnyEndOrRest,
    /// Until the leftmost match is certain.
    Leftmost,
}

/// Where the automaton should start, and where the needle is that it must pass.
pub(super) struct Candidate {
    pub start: usize,
    pub needle: usize,
}

pub(super) struct Pursuit<'a> {
    pub plan: &'a Plan,
    pub dfa: &'a mut Dfa,
    pub gauge: &'a mut Gauge,
    pub probes: &'a mut Probes,
}

impl Pursuit<'_> {
    /// Returns the flags of the transition that reached the goal, or none at the input's limit.
    /// If the scan rules out any match, that is as a dead transition.
    #[inline(always)]
    pub fn run(&mut self, run: &mut Run, input: &Input<'_>, goal: Goal) -> Flags {
        let mut needle = 0;
        let Some(scan) = &self.plan.scan else {
            return self.step(run, input, goal, Flags::NONE);
        };
        if run.is_idle() && self.gauge.rest_left(self.dfa) == 0 {
            let Some(it) = candidate(self.plan, scan, self.gauge, input, run.at, self.dfa) else {
                return Flags::DEAD;
            };
            (run.at, needle) = (it.start, it.needle);
        }
        let flags = self.leg(run, input, goal);
        if is_over(run, input, goal, flags) {
            flags
        } else {
            self.go_on(run, input, goal, (flags, needle))
        }
    }

    /// The rest of `run`, for when the first candidate comes to nothing.
    #[inline(never)]
    fn go_on(
        &mut self,
        run: &mut Run,
        input: &Input<'_>,
        goal: Goal,
        (mut flags, mut needle): (Flags, usize),
    ) -> Flags {
        while !is_over(run, input, goal, flags) {
            if goal == Goal::AnyEndOrRest && self.gauge.rest_left(self.dfa) > 0 {
                return Flags::NONE;
            }
            // Scanning again before the needle is passed would only find the same one.
            if let Some(scan) =
                self.plan.scan.as_ref().filter(|_| flags.has(Flags::IDLE) && run.at > needle)
            {
                let Some(it) = candidate(self.plan, scan, self.gauge, input, run.at, self.dfa)
                else {
                    return Flags::DEAD;
                };
                (*run, needle) = (Run::idle(it.start), it.needle);
            } else if run.at + FAR < needle {
                flags = self.step(run, &input.until(needle), goal, Flags::NONE);
                continue;
            }
            flags = self.leg(run, input, goal);
        }
        flags
    }

    /// Steps until the scan may be of use again.
    #[inline(always)]
    fn leg(&mut self, run: &mut Run, input: &Input<'_>, goal: Goal) -> Flags {
        let (limit, watch) = match self.gauge.rest_left(self.dfa) {
            0 => (usize::MAX, Flags::IDLE),
            rest => (run.at + rest, Flags::NONE),
        };
        self.step(run, &input.until(limit), goal, watch)
    }

    #[inline(always)]
    fn step(&mut self, run: &mut Run, input: &Input<'_>, goal: Goal, watch: Flags) -> Flags {
        if run.is_idle() {
            *run = self.dfa.start(input.text, run.at, self.plan.start);
        }
        match goal {
            Goal::AnyEnd | Goal::AnyEndOrRest => self.dfa.seek(run, input, watch, self.probes),
            Goal::Leftmost => self.dfa.advance(run, input, watch, self.probes),
        }
    }
}

#[inline(always)]
fn is_over(run: &Run, input: &Input<'_>, goal: Goal, flags: Flags) -> bool {
    flags.has(Flags::DEAD)
        || goal != Goal::Leftmost && flags.has(Flags::MATCH)
        || run.at >= input.limit
}

/// The first place from `from` where a match could start.
#[inline(always)]
pub(super) fn candidate(
    plan: &Plan,
    scan: &Scan,
    gauge: &mut Gauge,
    input: &Input<'_>,
    from: usize,
    dfa: &Dfa,
) -> Option<Candidate> {
    let floor = scan.floor(from);
    let (mut hit, mut needle) = (scan.find(input.text, floor, &mut gauge.aim), None);
    if !input.is_whole() {
        // A needle may be cut off by the limit, so the automaton must read up to that.
        let unsure = input.limit.saturating_sub(scan.longest).max(floor);
        if hit.is_none_or(|hit| hit.at >= unsure) {
            (hit, needle) = (Some(Hit { at: unsure, len: 0 }), Some(input.limit));
        }
    }
    let Some(hit) = hit else {
        gauge.record_miss(input.text.len() - from);
        return None;
    };
    let mut start = scan.back_up(input.text, floor, hit.at).min(input.text.len()).min(input.limit);
    if plan.decodes {
        start = utf8::floor_boundary(input.text, start);
    }
    start = start.max(from);
    gauge.record_hit(start - from, dfa);
    Some(Candidate { start, needle: needle.unwrap_or(hit.at) })
}
