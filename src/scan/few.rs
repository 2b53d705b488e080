//! Finds up to a few dozen needles, by testing their rarest columns with a vector filter.
//!
//! How many columns pay depends on the text. So there is a *ladder* of filters, from the cheapest
//! to the strictest, and a scan climbs it when it has too many false alarms.

use std::ops::ControlFlow;

use super::column::Columns;
use super::ladder::{Ladder, Rung};
use super::needle::Needle;
use super::template::{Templates, Window};
use super::{Hit, ones};
use crate::vector::Isa;

pub(super) const MAX_NEEDLES: usize = 64;

/// One more column costs as much as a false alarm in every so many bytes.
const COLUMN_COST: usize = 512;
/// After this many bytes, a cheaper filter is tried again.
const RETRY_AFTER: usize = 128 << 10;

/// How scanning has gone on the texts that a thread has seen lately.
#[derive(Debug, Default)]
pub(crate) struct Aim {
    rung: usize,
    /// Bytes scanned on this rung.
    scanned: usize,
    /// The bytes that would pay for its false alarms.
    owed: usize,
}

impl Aim {
    /// Counts a false alarm, `progress` bytes into a scan. Returns whether that is too many.
    #[inline]
    fn owes_too_much(&mut self, progress: usize, cost: usize, slack: usize) -> bool {
        let now = self.scanned + progress;
        self.owed = self.owed.max(now.saturating_sub(slack * cost)) + cost;
        let is_too_much = self.owed > now + slack * cost;
        if is_too_much {
            self.owed = now;
        }
        is_too_much
    }

    /// Counts a false alarm, and returns whether the automaton would do better than the scan. It could
    /// have read `cost` bytes in the time that the alarm took.
    #[inline]
    pub(super) fn should_give_up(&mut self, progress: usize, cost: usize) -> bool {
        self.owes_too_much(progress, cost, 32)
    }

    #[inline(always)]
    pub(super) fn advance(&mut self, scanned: usize) {
        self.scanned += scanned;
        if self.scanned > RETRY_AFTER {
            *self = Aim { rung: self.rung.saturating_sub(1), ..Aim::default() };
        }
    }
}

#[derive(Debug)]
pub(super) struct Few {
    ladder: Ladder,
    templates: Templates,
}

impl Few {
    pub fn new(needles: &[Needle], columns: &Columns, isa: Isa) -> Few {
        let templates = Templates::new(needles, true, columns);
        Few { ladder: Ladder::new(needles, columns, isa), templates }
    }

    #[inline(always)]
    pub fn find(&self, text: &[u8], from: usize, aim: &mut Aim) -> Option<Hit> {
        // Most short texts have no suspect at all, and need nothing more than this.
        let passed = self.ladder.find(&self.ladder.rungs[aim.rung], text, from);
        let Some(first) = passed.first() else {
            aim.advance(text.len().saturating_sub(from));
            return None;
        };
        aim.advance(first - from);
        match self.len_at(text, first) {
            0 => self.find_after_misfire(text, first, aim),
            len => Some(Hit { at: first, len }),
        }
    }

    #[inline(never)]
    fn find_after_misfire(&self, text: &[u8], at: usize, aim: &mut Aim) -> Option<Hit> {
        if self.misfire(aim, 0) {
            return Some(Hit { at, len: 0 });
        }
        self.each(text, at + 1, aim, |_| ControlFlow::Break(()))
    }

    /// Offers `visit` the hits that do not overlap, and returns the one where it breaks or where
    /// the scan gives up.
    #[inline(always)]
    pub fn each(
        &self,
        text: &[u8],
        from: usize,
        aim: &mut Aim,
        mut visit: impl FnMut(Hit) -> ControlFlow<()>,
    ) -> Option<Hit> {
        let mut next = from;
        let last = 'scan: loop {
            let passed = self.ladder.find(&self.ladder.rungs[aim.rung], text, next);
            if passed.bits == 0 {
                break None;
            }
            for at in passed {
                if at < next {
                    continue;
                }
                let hit = Hit { at, len: self.len_at(text, at) };
                if if hit.len > 0 { visit(hit).is_break() } else { self.misfire(aim, at - from) } {
                    break 'scan Some(hit);
                }
                next = at + hit.len.max(1);
            }
        };
        aim.advance(last.map_or(text.len(), |hit| hit.at).saturating_sub(from));
        last
    }

    /// Counts a false alarm, and returns whether to give up.
    #[inline(always)]
    fn misfire(&self, aim: &mut Aim, progress: usize) -> bool {
        if aim.rung + 1 == self.ladder.rungs.len() {
            return aim.should_give_up(progress, 6 + self.templates.len().min(20));
        }
        if aim.owes_too_much(progress, COLUMN_COST, 8) {
            *aim = Aim { rung: aim.rung + 1, scanned: 0, owed: progress };
        }
        false
    }

    /// For a text so short that false alarms do not matter.
    #[inline(always)]
    pub fn glance(&self, text: &[u8], mut from: usize) -> Option<Hit> {
        let rung: &Rung = &self.ladder.rungs[self.ladder.usual];
        loop {
            let at = self.ladder.find(rung, text, from).first()?;
            match self.len_at(text, at) {
                0 => from = at + 1,
                len => return Some(Hit { at, len }),
            }
        }
    }

    /// The length of the first needle that is at `at`, or zero.
    #[inline(always)]
    fn len_at(&self, text: &[u8], at: usize) -> usize {
        match self.templates.len() {
            1 => self.templates.check(0, &Window::new(text, at)).unwrap_or(0),
            _ => self.len_of_several(text, at),
        }
    }

    #[inline(never)]
    fn len_of_several(&self, text: &[u8], at: usize) -> usize {
        let window = Window::new(text, at);
        for index in ones(self.ladder.suspects(&text[at..])) {
            if let Some(len) = self.templates.check(index, &window) {
                return len;
            }
        }
        0
    }
}
