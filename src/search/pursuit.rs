//! Runs a DFA forward, and whenever it has no thread, lets the scan move it to the next needle.

use super::plan::Plan;
use super::probes::Probes;
use crate::dfa::{Dfa, Flags, Run, Start};
use crate::scan::{Hit, Scan};
use crate::unicode::utf8;

/// Judges whether the scan is paying, and rests it for a while if not.
#[derive(Debug)]
pub(super) struct Gauge {
    /// Bytes skipped lately, less what the scans cost.
    credit: isize,
    /// The scan is off until the DFA has taken this many steps.
    rest_until: u64,
    next_rest: u64,
}

impl Default for Gauge {
    fn default() -> Gauge {
        Gauge { credit: Gauge::FIRST_CREDIT, rest_until: 0, next_rest: Gauge::SHORTEST_REST }
    }
}

impl Gauge {
    /// The bytes that the DFA could read for the price of one hit.
    const HIT_COST: isize = 8;
    const FIRST_CREDIT: isize = 16 * Gauge::HIT_COST;
    const MAX_CREDIT: isize = 256 * Gauge::HIT_COST;
    const SHORTEST_REST: u64 = 1 << 10;
    const LONGEST_REST: u64 = 1 << 16;

    /// How many more bytes the scan is off for.
    #[inline]
    pub fn rest_left(&self, dfa: &Dfa) -> usize {
        self.rest_until.saturating_sub(dfa.steps) as usize
    }

    #[inline]
    fn record(&mut self, hit: Hit, skipped: usize, dfa: &Dfa) {
        self.credit += skipped.min(1 << 20) as isize - Gauge::HIT_COST;
        if hit.len == 0 || self.credit < 0 {
            self.rest(dfa);
        } else if self.credit > Gauge::MAX_CREDIT {
            (self.credit, self.next_rest) = (Gauge::MAX_CREDIT, Gauge::SHORTEST_REST);
        }
    }

    #[cold]
    pub fn rest(&mut self, dfa: &Dfa) {
        (self.credit, self.rest_until) = (Gauge::FIRST_CREDIT, dfa.steps + self.next_rest);
        self.next_rest = Gauge::LONGEST_REST.min(2 * self.next_rest);
    }
}

/// A text, of which more may be still to come.
#[derive(Clone, Copy)]
pub(super) struct Input<'t> {
    pub text: &'t [u8],
    /// Symbols from here on cannot be stepped over yet. It is `usize::MAX` if the text is whole.
    pub limit: usize,
}

impl Input<'_> {
    #[inline]
    pub fn whole(text: &[u8]) -> Input<'_> {
        Input { text, limit: usize::MAX }
    }
}

/// How far a search has got.
#[derive(Clone, Copy, Debug)]
pub(super) enum Progress {
    /// It has no thread, and no match starts before here.
    Idle(usize),
    Running(Run),
}

impl Progress {
    pub fn at(self) -> usize {
        let (Progress::Idle(at) | Progress::Running(Run { at, .. })) = self;
        at
    }
}

pub(super) struct Pursuit<'a> {
    pub plan: &'a Plan,
    pub dfa: &'a mut Dfa,
    pub gauge: &'a mut Gauge,
    pub probes: &'a mut Probes,
}

impl Pursuit<'_> {
    /// Goes on to a transition that is dead or has a flag in `stop`, and returns the run and the
    /// flags, which are none at the input's limit. Returns `None` if the scan rules out a match.
    #[inline(always)]
    pub fn run(
        &mut self,
        mut progress: Progress,
        input: Input<'_>,
        stop: Flags,
    ) -> Option<(Run, Flags)> {
        let Input { text, limit } = input;
        loop {
            let rest = self.gauge.rest_left(self.dfa);
            let scan = self.plan.scan.as_ref();
            let (mut run, needle) = match (progress, scan) {
                (Progress::Running(run), _) => (run, 0),
                (Progress::Idle(at), Some(scan)) if rest == 0 => {
                    let (start, needle) = self.next_candidate(scan, input, at)?;
                    (self.dfa.start(text, start, Start::Anywhere), needle)
                }
                (Progress::Idle(at), _) => {
                    let start =
                        if self.plan.starts_at_edge { Start::Here } else { Start::Anywhere };
                    (self.dfa.start(text, at, start), 0)
                }
            };
            let (until, watch) = match scan {
                None => (limit, stop),
                Some(_) if rest > 0 => (limit.min(run.at + rest), stop),
                Some(_) => (limit, stop | Flags::IDLE),
            };
            // Scanning again before the needle is passed would only find the same one.
            let flags = loop {
                let flags = self.dfa.advance(&mut run, (text, until), watch, self.probes);
                if flags.has(stop | Flags::DEAD) || run.at >= limit {
                    return Some((run, flags));
                }
                if run.at > needle || !flags.has(Flags::IDLE) {
                    break flags;
                }
            };
            progress = if flags.has(Flags::IDLE) {
                Progress::Idle(run.at)
            } else {
                Progress::Running(run)
            };
        }
    }

    /// Where the automaton should start, and where the needle is that it must pass.
    #[inline(always)]
    fn next_candidate(
        &mut self,
        scan: &Scan,
        input: Input<'_>,
        from: usize,
    ) -> Option<(usize, usize)> {
        let Input { text, limit } = input;
        let (mut hit, mut needle) = (scan.find(text, from), None);
        if limit != usize::MAX {
            // A needle may be cut off by the limit, so the automaton must read up to that.
            let unsure = limit.saturating_sub(scan.longest).max(from);
            if hit.is_none_or(|hit| hit.at >= unsure) {
                (hit, needle) = (Some(Hit { at: unsure, len: 1 }), Some(limit));
            }
        }
        let hit = hit?;
        let mut start = scan.back_up(text, from, hit.at);
        if self.plan.program.alphabet.decodes() {
            start = utf8::floor_boundary(text, start).max(from);
        }
        self.gauge.record(hit, start - from, self.dfa);
        Some((start, needle.unwrap_or(hit.at)))
    }
}
