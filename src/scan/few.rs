//! Finds up to a few dozen needles, by testing their rarest columns with a vector filter.
//!
//! How many columns pay depends on the text. So there is a *ladder* of filters, from the cheapest
//! to the strictest, and a scan climbs it when it has too many false alarms.

use std::ops::ControlFlow;

use super::aim::Aim;
use super::column::Columns;
use super::ladder::{Ladder, Rung};
use super::needle::Needle;
use super::template::{Templates, Window};
use super::{Hit, ones};
use crate::vector::Isa;

pub(super) const MAX_NEEDLES: usize = 64;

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

    pub fn len(&self) -> usize {
        self.templates.len()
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
        self.hit_at(text, first).or_else(|| self.find_after_misfire(text, first, aim))
    }

    #[inline(never)]
    fn find_after_misfire(&self, text: &[u8], at: usize, aim: &mut Aim) -> Option<Hit> {
        if self.misfire(aim, 0) {
            return Some(Hit::unsure(at));
        }
        self.each(text, at + 1, aim, |_| ControlFlow::Break(()))
    }

    /// Offers `visit` the hits that do not overlap, and returns the one where it breaks or that
    /// is unsure.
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
                match self.hit_at(text, at) {
                    Some(hit) if hit.len == 0 || visit(hit).is_break() => break 'scan Some(hit),
                    Some(hit) => next = at + hit.len,
                    None if self.misfire(aim, at - from) => break 'scan Some(Hit::unsure(at)),
                    None => next = at + 1,
                }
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
        aim.consider_climbing(progress);
        false
    }

    /// For a text so short that false alarms do not matter.
    #[inline(always)]
    pub fn glance(&self, text: &[u8], mut from: usize) -> Option<Hit> {
        let rung: &Rung = &self.ladder.rungs[self.ladder.usual];
        loop {
            let at = self.ladder.find(rung, text, from).first()?;
            match self.hit_at(text, at) {
                None => from = at + 1,
                hit => return hit,
            }
        }
    }

    /// The first needle that is at `at`.
    #[inline(always)]
    fn hit_at(&self, text: &[u8], at: usize) -> Option<Hit> {
        let len = match self.templates.len() {
            1 => self.templates.check(0, &Window::new(text, at)),
            _ => self.check_suspects(text, at),
        };
        len.map(|len| Hit { at, len })
    }

    #[inline(never)]
    fn check_suspects(&self, text: &[u8], at: usize) -> Option<usize> {
        let window = Window::new(text, at);
        for index in ones(self.ladder.suspects(&text[at..])) {
            if let len @ Some(_) = self.templates.check(index, &window) {
                return len;
            }
        }
        None
    }
}
