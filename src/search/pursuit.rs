//! Runs a DFA forward, and whenever it has no thread, lets the scan move it to the next needle.

use super::gauge::Gauge;
use super::plan::Plan;
use super::probes::Probes;
use crate::dfa::{Dfa, Flags, Input, Run};
use crate::scan::{Hit, Scan};
use crate::unicode::utf8;

/// How far a pursuit goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// To the first place where some match ends.
    AnyEnd,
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
        loop {
            let (mut needle, mut part, mut watch) = (0, *input, Flags::NONE);
            match (&self.plan.scan, self.gauge.rest_left(self.dfa)) {
                (None, _) => {}
                (Some(_), rest @ 1..) => part = input.until(run.at + rest),
                (Some(scan), 0) => {
                    watch = Flags::IDLE;
                    if run.is_idle() {
                        match candidate(self.plan, scan, self.gauge, input, run.at, self.dfa) {
                            Some(it) => (run.at, needle) = (it.start, it.needle),
                            None => return Flags::DEAD,
                        }
                    }
                }
            }
            if run.is_idle() {
                *run = self.dfa.start(input.text, run.at, self.plan.start);
            }
            loop {
                let flags = match goal {
                    Goal::AnyEnd => self.dfa.seek(run, &part, watch, self.probes),
                    Goal::Leftmost => self.dfa.advance(run, &part, watch, self.probes),
                };
                let is_found = goal == Goal::AnyEnd && flags.has(Flags::MATCH);
                if is_found || flags.has(Flags::DEAD) || run.at >= input.limit {
                    return flags;
                } else if !flags.has(Flags::IDLE) {
                    break;
                } else if run.at > needle {
                    // Scanning again any sooner would only find the same needle.
                    *run = Run::idle(run.at);
                    break;
                }
            }
        }
    }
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
    let (mut hit, mut needle) = (scan.find(input.text, from, &mut gauge.aim), None);
    if !input.is_whole() {
        // A needle may be cut off by the limit, so the automaton must read up to that.
        let unsure = input.limit.saturating_sub(scan.longest).max(from);
        if hit.is_none_or(|hit| hit.at >= unsure) {
            (hit, needle) = (Some(Hit { at: unsure, len: 1 }), Some(input.limit));
        }
    }
    let Some(hit) = hit else {
        gauge.record_miss(input.text.len() - from);
        return None;
    };
    let mut start = scan.back_up(input.text, from, hit.at);
    if plan.decodes {
        start = utf8::floor_boundary(input.text, start).max(from);
    }
    gauge.record_hit(hit, start - from, dfa);
    Some(Candidate { start, needle: needle.unwrap_or(hit.at) })
}
