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

    /// Dice for a great many choices that matter little, which would use up a fuzzer's bytes.
    pub fn fork(&mut self) -> Dice<'static> {
        Dice::new(self.below(1 << 16) as u64, &[])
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

    /// A number up to `most`. Each order of magnitude is as likely as the next, and the neighbours
    /// of a power of two are likelier than the rest.
    pub fn size(&mut self, most: usize) -> usize {
        let power = 1 << self.within(0..=most.max(1).ilog2() as usize);
        let size = if self.one_in(4) {
            power - 1 + self.below(3)
        } else {
            power - 1 + self.below(power + 1)
        };
        if size > most { self.within(most / 2..=most) } else { size }
    }

    /// As [`Dice::size`], but half the time any number is as likely as any other.
    pub fn large_or_small(&mut self, most: usize) -> usize {
        if self.one_in(2) { self.within(0..=most) } else { self.size(most) }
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

    /// The first result of `make` that is good, or else the last of `tries`.
    pub fn retry<T>(
        &mut self,
        tries: usize,
        make: impl Fn(&mut Self) -> T,
        is_good: impl Fn(&T) -> bool,
    ) -> T {
        (1..tries).map(|_| make(self)).find(is_good).unwrap_or_else(|| make(self))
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
