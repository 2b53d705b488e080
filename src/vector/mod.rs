//! Kernels that test many positions of a text at once, and the portable loop behind them.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod byte_set;
mod filter;
#[cfg(all(test, unix))]
mod tests;

use std::ops::Range;

pub(crate) use byte_set::ByteSet;
pub(crate) use filter::{Cube, Cubes, NibbleColumn, Nibbles, Stretch};

/// A quick test of the bytes at fixed offsets from a position. It may pass a position wrongly.
pub(crate) trait Filter: Kernel {
    /// How many bytes from the position it reads.
    fn span(&self) -> usize;

    /// Tests the start of `window`, which has at least `span` bytes.
    fn passes(&self, window: &[u8]) -> bool;

    /// A byte that must be at some offset, if there is one.
    fn required_byte(&self) -> Option<(usize, u8)> {
        None
    }
}

#[cfg(target_arch = "x86_64")]
use avx2::Kernel;

/// This processor has no vector form of a filter.
#[cfg(not(target_arch = "x86_64"))]
pub(crate) trait Kernel {}

#[cfg(not(target_arch = "x86_64"))]
impl<T> Kernel for T {}

/// The instructions to scan with. Holding one that has AVX2 proves that the processor does.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Isa {
    #[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
    avx2: bool,
}

impl Isa {
    pub fn detect(use_vectors: bool) -> Isa {
        #[cfg(target_arch = "x86_64")]
        let available = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2");
        #[cfg(not(target_arch = "x86_64"))]
        let available = false;
        Isa { avx2: use_vectors && available }
    }

    /// Offers `accept` each position from `from` that passes `filter`, until it returns a value.
    /// Positions with less than the filter's span after them are not tested.
    #[inline(always)]
    pub fn find<T>(
        self,
        filter: &impl Filter,
        text: &[u8],
        from: usize,
        accept: impl FnMut(usize) -> Option<T>,
    ) -> Option<T> {
        let end = (text.len() + 1).saturating_sub(filter.span());
        #[cfg(target_arch = "x86_64")]
        if self.avx2 && from + avx2::FEWEST_POSITIONS <= end {
            // SAFETY: `detect` found the features, and the span of each position is in `text`.
            return unsafe { avx2::find(filter, text, from..end, accept) };
        }
        find_portably(filter, text, from..end, accept)
    }
}

#[inline(never)]
fn find_portably<T>(
    filter: &impl Filter,
    text: &[u8],
    positions: Range<usize>,
    mut accept: impl FnMut(usize) -> Option<T>,
) -> Option<T> {
    let Range { start: mut at, end } = positions;
    while at < end {
        if let Some((offset, byte)) = filter.required_byte().filter(|_| end - at > 16) {
            at += memchr::memchr(byte, &text[at + offset..end + offset])?;
        }
        if filter.passes(&text[at..])
            && let Some(found) = accept(at)
        {
            return Some(found);
        }
        at += 1;
    }
    None
}
