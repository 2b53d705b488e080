//! A fixed sequence of numbers for the searches, so that a machine always gives the same result.

use crate::hash::SPREAD;

#[derive(Default)]
pub(super) struct Random(u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(SPREAD);
        let product = u128::from(self.0) * u128::from(self.0 ^ SPREAD.rotate_left(32));
        (((product >> 64) as u64 ^ product as u64) % bound as u64) as usize
    }
}
