//! Judges whether a shortcut pays on the text that it meets. It never changes a result.
//!
//! Everything is counted in bytes of text. A shortcut earns the bytes that it gets through, and each
//! use of it, or each false positive, has a *price*: how far it must get to break even. One that
//! runs out of credit *rests* for some bytes, and is then tried again.

use crate::tuning::Knob;

/// How patient to be with one kind of shortcut.
#[derive(Clone, Copy)]
pub(crate) struct Terms {
    /// How far it may pay ahead of what it has earned.
    pub credit: u64,
    /// The most that it can put by, so that a good stretch does not excuse a long bad one.
    pub savings: u64,
    /// Its first rest. They double while it keeps failing, up to `longest_rest`.
    pub rest: u64,
    pub longest_rest: u64,
}

impl Terms {
    /// For a shortcut whose owner acts on a failure at once.
    pub const fn without_rest(credit: u64, savings: u64) -> Terms {
        Terms { credit, savings, rest: 0, longest_rest: 0 }
    }
}

/// The account of one shortcut.
#[derive(Clone, Debug, Default)]
pub(crate) struct Payoff {
    /// The bytes that have gone by. The other places are on this clock too.
    clock: u64,
    paid_until: u64,
    rests_until: u64,
    latest_rest: u64,
}

impl Payoff {
    /// The account of a shortcut that does not apply.
    pub const NEVER: Payoff =
        Payoff { clock: 0, paid_until: 0, rests_until: u64::MAX, latest_rest: 0 };

    #[inline(always)]
    pub fn is_on(&self) -> bool {
        self.clock >= self.rests_until
    }

    #[inline(always)]
    pub fn clock(&self) -> u64 {
        self.clock
    }

    #[inline(always)]
    pub fn rest_left(&self) -> usize {
        self.rests_until.saturating_sub(self.clock) as usize
    }

    /// Counts bytes that the shortcut got through, or that went by while it rested.
    #[inline(always)]
    pub fn advance(&mut self, bytes: usize) {
        self.clock += bytes as u64;
    }

    /// Returns whether the shortcut could afford `price`. If not, its rest begins.
    #[inline(always)]
    pub fn pay(&mut self, price: usize, terms: &Terms) -> bool {
        let oldest_savings = self.clock.saturating_sub(terms.savings);
        self.paid_until = self.paid_until.max(oldest_savings) + price as u64;
        let can_afford = self.paid_until <= self.clock + shrunk(terms.credit, 0);
        if !can_afford {
            self.rest(terms);
        }
        can_afford
    }

    #[cold]
    pub fn rest(&mut self, terms: &Terms) {
        let has_done_well = self.clock.saturating_sub(self.rests_until) > terms.savings;
        let doubled = if has_done_well { 0 } else { 2 * self.latest_rest };
        let first = shrunk(terms.rest, 1);
        self.latest_rest = doubled.clamp(first, terms.longest_rest);
        self.rests_until = self.clock + self.latest_rest;
        self.paid_until = self.rests_until;
    }
}

/// Tests make shortcuts rest and return within a few bytes.
#[inline(always)]
fn shrunk(bytes: u64, least: usize) -> u64 {
    usize::try_from(bytes).map_or(bytes, |bytes| Knob::new(bytes, least).get() as u64)
}
