//! The source of every random choice.

use std::ops::RangeInclusive;

/// Makes choices from a fuzzer's bytes while they last, and then from a seed.
pub struct Dice<'a> {
    script: &'a [u8],
    rng: fastrand::Rng,
}

impl<'a> Dice<'a> {
    pub fn new(seed: u64, script: &'a [u8]) -> Dice<'a> {
        Dice { script, rng: fastrand::Rng::with_seed(seed) }
    }

    pub fn below(&mut self, bound: usize) -> usize {
        match self.script.split_off(..if bound > 256 { 2 } else { 1 }) {
            Some(bytes) => bytes.iter().fold(0, |sum, &it| sum << 8 | usize::from(it)) % bound,
            None => self.rng.usize(..bound),
        }
    }

    pub fn within(&mut self, range: RangeInclusive<usize>) -> usize {
        range.start() + self.below(range.end() - range.start() + 1)
    }

    pub fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == odds - 1
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// One of the `choices`, which spaces separate. Two spaces in a row offer the empty string.
    pub fn word<'w>(&mut self, choices: &'w str) -> &'w str {
        self.pick(&choices.split(' ').collect::<Vec<_>>())
    }

    /// Several results of `make`.
    pub fn several<T>(
        &mut self,
        count: RangeInclusive<usize>,
        mut make: impl FnMut(&mut Self) -> T,
    ) -> Vec<T> {
        (0..self.within(count)).map(|_| make(self)).collect()
    }
}
