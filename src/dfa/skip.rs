//! Skips through a state that loops on most of the text, such as the one inside `.*` or `[^"]*`.
//!
//! Only bytes whose transition is known to be the same plain loop are skipped, so no result can
//! change. A state whose skips are too short to pay goes back to stepping.

use super::entry::{Flags, Row};
use super::forward::Input;
use super::lazy::Dfa;
use super::subset::SPARE_SLOT;
use crate::nfa::Class;
use crate::unicode::{CharSet, INVALID, utf8};
use crate::vector::ByteSet;

/// What a skip costs, in bytes that could have been stepped over instead.
const COST: i32 = 10;
const FIRST_CREDIT: i32 = 6 * COST;
const MAX_CREDIT: i32 = 100 * COST;

#[derive(Debug)]
pub(super) struct Skip {
    exits: ByteSet,
    /// The flags of the loops that are skipped.
    flags: Flags,
    /// Bytes gained lately. Skipping is off while this is negative.
    credit: i32,
}

impl Dfa {
    /// Takes note of a new entry that leads back to its own state.
    pub(super) fn learn_loop(&mut self, index: u32, is_non_ascii: bool) {
        let entry = self.store.table[index as usize];
        let (row, flags) = (entry.next, entry.flags);
        if !self.config.tuning.shortcuts
            || flags.has(Flags::RECORD)
            || entry.extra != [SPARE_SLOT; 2]
        {
            return;
        }
        if self.skip_of(row).is_none() && self.store.reserve_skip() {
            self.store.skips.push(Skip { exits: ByteSet::ALL, flags, credit: 0 });
            self.store.last_column(row).extra = (self.store.skips.len() as u16).to_le_bytes();
        }
        let Some(number) = self.skip_of(row).filter(|&it| self.store.skips[it].flags == flags)
        else {
            return;
        };
        let (classes, class) = (self.program.alphabet.byte_classes(), (index - row) as Class);
        let mut stays = ByteSet::from_fn(|byte| classes[usize::from(byte)] == class);
        if is_non_ascii && self.program.alphabet.decodes() && self.loops_on_non_ascii(row, flags) {
            stays = stays.union(&ByteSet::NON_ASCII);
        }
        let exits = &mut self.store.skips[number].exits;
        *exits = exits.complement().union(&stays).complement();
        self.set_credit(row, number, FIRST_CREDIT);
    }

    fn skip_of(&mut self, row: Row) -> Option<usize> {
        usize::from(self.store.last_column(row).number()).checked_sub(1)
    }

    fn loops_on_non_ascii(&self, row: Row, flags: Flags) -> bool {
        let invalid = (!self.config.utf8).then_some((INVALID, INVALID));
        let set = CharSet::from_ranges([(0x80, char::MAX.into())].into_iter().chain(invalid));
        self.program.alphabet.classes_meeting(&set).all(|class| {
            let entry = self.entry(row as usize, class);
            entry.next == row
                && entry.flags & !Flags::SKIP == flags
                && entry.extra == [SPARE_SLOT; 2]
        })
    }

    /// Also turns the state's skipping on or off to suit.
    #[cold]
    fn set_credit(&mut self, row: Row, number: usize, credit: i32) {
        let skip = &mut self.store.skips[number];
        skip.credit = credit;
        for entry in &mut self.store.table[row as usize..(row + self.store.stride - 1) as usize] {
            if entry.next == row
                && entry.flags & !Flags::SKIP == skip.flags
                && entry.extra == [SPARE_SLOT; 2]
            {
                entry.flags = skip.flags | Flags::SKIP.when(credit >= 0);
            }
        }
    }

    #[cold]
    pub(super) fn retry_skip(&mut self, row: Row) {
        if let Some(number) = self.skip_of(row) {
            self.set_credit(row, number, 2 * COST);
        }
    }

    /// The first symbol from `from` that is not known to loop in the state `row`.
    #[inline]
    pub(super) fn skip(
        &mut self,
        row: Row,
        &Input { text, limit }: &Input<'_>,
        from: usize,
    ) -> usize {
        let Some(number) = self.skip_of(row) else { return from };
        let skip = &mut self.store.skips[number];
        let limit = limit.clamp(from, text.len());
        let end =
            self.skipper.find(&skip.exits, &text[..limit], from).first().unwrap_or_else(|| {
                if self.program.alphabet.decodes() {
                    utf8::floor_boundary(text, limit)
                } else {
                    limit
                }
            });
        self.steps += (end - from) as u64;
        skip.credit = MAX_CREDIT.min(skip.credit + (end - from).min(1 << 20) as i32 - COST);
        if skip.credit < 0 {
            self.set_credit(row, number, -1);
        }
        end
    }
}
