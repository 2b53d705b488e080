//! Finds up to a few dozen needles, by testing their rarest columns with a vector filter.
//!
//! How many columns pay depends on the text. So there is a *ladder* of filters, from the cheapest
//! to the strictest, and a scan climbs it when it has too many false alarms.

use super::column::Columns;
use super::ladder::{DEPTH, Ladder, Rung};
use super::needle::Needle;
use super::template::{Misfires, Templates, Window};
use super::{Hit, ones};
use crate::vector::{Filter, Isa};

pub(super) const MAX_NEEDLES: usize = 64;

/// One more column costs as much as a false alarm in every so many bytes.
const MISFIRE_COST: usize = 512;
/// After this many bytes, a cheaper filter is tried again.
const RETRY_AFTER: usize = 128 << 10;

/// The rung that suits the texts that a thread has scanned lately.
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
    fn misfire(&mut self, progress: usize) -> bool {
        const SLACK: usize = 8 * MISFIRE_COST;
        let now = self.scanned + progress;
        self.owed = self.owed.max(now.saturating_sub(SLACK)) + MISFIRE_COST;
        self.owed > now + SLACK
    }
}

#[derive(Debug)]
pub(super) struct Few {
    ladder: Ladder,
    templates: Templates,
    shortest: usize,
}

impl Few {
    pub fn new(needles: &[Needle], columns: &Columns) -> Few {
        let shortest = needles.iter().map(|needle| needle.columns().len()).min().unwrap_or(0);
        let templates = Templates::new(needles, true, columns);
        Few { ladder: Ladder::new(needles, columns), templates, shortest }
    }

    #[inline]
    pub fn find(&self, isa: Isa, text: &[u8], mut from: usize, aim: &mut Aim) -> Option<Hit> {
        loop {
            let is_top = aim.rung + 1 >= self.ladder.rungs.len();
            let mut misfires = Misfires::new(from);
            let hit = self.on_rung(self.ladder.rungs[aim.rung], (isa, text, from), &mut |at| {
                if is_top { misfires.count(at) } else { aim.misfire(at - from) }
            });
            match hit {
                Some(Hit { at, len: 0 }) if !is_top => {
                    (*aim, from) = (Aim { rung: aim.rung + 1, ..Aim::default() }, at);
                }
                _ => {
                    aim.scanned += hit.map_or(text.len(), |hit| hit.at).saturating_sub(from);
                    if aim.scanned > RETRY_AFTER {
                        *aim = Aim { rung: aim.rung.saturating_sub(1), ..Aim::default() };
                    }
                    return hit;
                }
            }
        }
    }

    /// For a text so short that false alarms do not matter.
    #[inline]
    pub fn glance(&self, isa: Isa, text: &[u8], from: usize) -> Option<Hit> {
        self.on_rung(self.ladder.usual, (isa, text, from), &mut |_| false)
    }

    /// `give_up` hears of each false alarm.
    #[inline(always)]
    fn on_rung(
        &self,
        rung: Rung,
        place: (Isa, &[u8], usize),
        give_up: &mut GiveUp<'_>,
    ) -> Option<Hit> {
        let ladder = &self.ladder;
        match rung {
            Rung::Set => self.scan(&ladder.firsts, place, give_up),
            Rung::Cubes1 => self.scan(ladder.cubes::<1>(), place, give_up),
            Rung::Cubes2 => self.scan(ladder.cubes::<2>(), place, give_up),
            Rung::Cubes3 => self.scan(ladder.cubes::<3>(), place, give_up),
            Rung::AllCubes => self.scan(ladder.cubes::<DEPTH>(), place, give_up),
            Rung::Nibbles2 => self.scan(ladder.nibbles::<2>(), place, give_up),
            Rung::Nibbles3 => self.scan(ladder.nibbles::<3>(), place, give_up),
            Rung::Nibbles4 => self.scan(ladder.nibbles::<4>(), place, give_up),
            Rung::AllNibbles => self.scan(ladder.nibbles::<DEPTH>(), place, give_up),
        }
    }

    #[inline(always)]
    fn scan(
        &self,
        filter: &impl Filter,
        (isa, text, from): (Isa, &[u8], usize),
        give_up: &mut GiveUp<'_>,
    ) -> Option<Hit> {
        let found = isa.find(filter, text, from, move |at| match self.len_at(text, at) {
            0 => give_up(at).then_some(Hit { at, len: 0 }),
            len => Some(Hit { at, len }),
        });
        if found.is_some() || self.shortest >= filter.span() {
            return found;
        }
        self.find_at_end(text, from.max((text.len() + 1).saturating_sub(filter.span())))
    }

    /// A short needle can fit where the filter does not.
    #[inline(never)]
    fn find_at_end(&self, text: &[u8], from: usize) -> Option<Hit> {
        let places = from..(text.len() + 1).saturating_sub(self.shortest);
        places.map(|at| Hit { at, len: self.len_at(text, at) }).find(|hit| hit.len > 0)
    }

    /// The length of the first needle that is at `at`, or zero.
    #[inline(never)]
    fn len_at(&self, text: &[u8], at: usize) -> usize {
        let suspects =
            if self.templates.len() == 1 { 1 } else { self.ladder.suspects(&text[at..]) };
        let window = Window::new(text, at);
        for index in ones(suspects) {
            if let Some(len) = self.templates.check(index, &window) {
                return len;
            }
        }
        0
    }
}

type GiveUp<'a> = dyn FnMut(usize) -> bool + 'a;
