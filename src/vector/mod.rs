//! Kernels that test many positions of a text at once, and the portable loop behind them.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod byte_set;
mod filter;
mod portable;
#[cfg(all(test, unix))]
mod tests;

use std::borrow::Borrow;

#[cfg(target_arch = "x86_64")]
use avx2::Vectorized;
pub(crate) use byte_set::ByteSet;
pub(crate) use filter::{Cube, Cubes, NibbleColumn, Nibbles, Stretch};

/// A quick test of the bytes at fixed offsets from a position.
pub(crate) trait Filter: Vectorized {
    /// How many bytes from the position it reads.
    fn span(&self) -> usize;

    /// Tests the start of `window`, which has at least `span` bytes.
    fn passes(&self, window: &[u8]) -> bool;

    /// A byte that must be at some offset, if there is one.
    fn required_byte(&self) -> Option<(usize, u8)> {
        None
    }
}

/// This processor has no vector form of a filter.
#[cfg(not(target_arch = "x86_64"))]
pub(crate) trait Vectorized {}

#[cfg(not(target_arch = "x86_64"))]
impl<T> Vectorized for T {}

/// The first few positions that pass a filter, or none if no position does.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Passed {
    pub base: usize,
    /// A bit for each, from `base`.
    pub bits: u64,
}

impl Passed {
    #[inline(always)]
    pub fn first(self) -> Option<usize> {
        (self.bits != 0).then(|| self.base + self.bits.trailing_zeros() as usize)
    }
}

impl Iterator for Passed {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let at = self.first()?;
        self.bits &= self.bits - 1;
        Some(at)
    }
}

/// The loop for one filter, which is a `D` or a part of one, on this processor.
#[derive(Debug)]
pub(crate) struct Kernel<D>(unsafe fn(&D, &[u8], usize) -> Passed);

impl<D> Kernel<D> {
    /// Tests each position from `from` that has the filter's span after it, until some pass.
    #[inline(always)]
    pub fn find(&self, filter: &D, text: &[u8], from: usize) -> Passed {
        // SAFETY: `Isa::kernel` chose a function whose instructions the processor has.
        unsafe { self.0(filter, text, from) }
    }
}

/// The instructions to scan with. Holding one that has AVX2 proves that the processor does.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Isa {
    #[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
    avx2: bool,
}

impl Isa {
    pub fn detect(use_vectors: bool) -> Isa {
        #[cfg(target_arch = "x86_64")]
        let available = avx2::is_available();
        #[cfg(not(target_arch = "x86_64"))]
        let available = false;
        Isa { avx2: use_vectors && available }
    }

    pub fn kernel<D: Borrow<F>, F: Filter>(self) -> Kernel<D> {
        #[cfg(target_arch = "x86_64")]
        if self.avx2 {
            return Kernel(avx2::find::<D, F>);
        }
        Kernel(|filter, text, from| portable::find::<F>(filter.borrow(), text, from))
    }

    /// Where the run of members of `set` that ends `text` starts, or `floor` if that is later.
    #[inline(always)]
    pub fn start_of_run(self, set: &ByteSet, text: &[u8], floor: usize) -> usize {
        #[cfg(target_arch = "x86_64")]
        if self.avx2 {
            // SAFETY: `detect` found the features.
            return unsafe { avx2::start_of_run(set, text, floor) };
        }
        portable::start_of_run(set, text, floor)
    }
}

/// The places of the bits that are set, from the lowest.
#[inline(always)]
pub(crate) fn ones(bits: u64) -> Passed {
    Passed { base: 0, bits }
}
