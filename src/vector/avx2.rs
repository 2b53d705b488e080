//! The filters in AVX2, 32 positions at a time. docs/performance.md has the gain over the
//! portable loop.
//!
//! Every function here needs AVX2 and BMI2, and reads only the spans of the positions it is given.

use std::arch::x86_64::*;
use std::ops::Range;

use super::{ByteSet, Cubes, Filter, NibbleColumn, Nibbles, Stretch};

pub(super) const FEWEST_POSITIONS: usize = 4;
const LANES: usize = 32;

/// Some consecutive positions of a text.
pub(crate) trait Block: Copy {
    /// The byte at `offset` from each position.
    unsafe fn load(self, offset: usize) -> __m256i;

    /// The top bit of each lane, in the order of the positions. Bits past the last are set.
    unsafe fn bits(self, lanes: __m256i) -> u32;
}

/// The vector form of a [`Filter`].
pub(crate) trait Kernel {
    /// A bit for each position that passes. Loads only offsets below the filter's span.
    unsafe fn test(&self, block: impl Block) -> u32;
}

/// 32 positions.
#[derive(Clone, Copy)]
struct Full(*const u8);

impl Block for Full {
    #[inline(always)]
    unsafe fn load(self, offset: usize) -> __m256i {
        unsafe { _mm256_loadu_si256(self.0.add(offset).cast()) }
    }

    #[inline(always)]
    unsafe fn bits(self, lanes: __m256i) -> u32 {
        unsafe { _mm256_movemask_epi8(lanes) as u32 }
    }
}

/// From `HALF` to twice as many positions, as the first `HALF` and the last `HALF` of them.
#[derive(Clone, Copy)]
struct Short<const HALF: usize> {
    first: *const u8,
    count: usize,
}

impl<const HALF: usize> Block for Short<HALF> {
    #[inline(always)]
    unsafe fn load(self, offset: usize) -> __m256i {
        unsafe {
            let half = |from: *const u8| match HALF {
                16 => _mm_loadu_si128(from.cast()),
                8 => _mm_loadl_epi64(from.cast()),
                _ => _mm_cvtsi32_si128(from.cast::<i32>().read_unaligned()),
            };
            let first = self.first.add(offset);
            _mm256_set_m128i(half(first.add(self.count - HALF)), half(first))
        }
    }

    #[inline(always)]
    unsafe fn bits(self, lanes: __m256i) -> u32 {
        let (bits, half) = (unsafe { _mm256_movemask_epi8(lanes) } as u32, (1 << HALF) - 1);
        bits & half | (bits >> 16 & half) << (self.count - HALF) | u32::MAX << self.count
    }
}

/// # Safety
///
/// There are at least [`FEWEST_POSITIONS`] positions, and the filter's span from each is in `text`.
#[target_feature(enable = "avx2,bmi1,bmi2")]
pub(super) unsafe fn find<T>(
    filter: &impl Filter,
    text: &[u8],
    positions: Range<usize>,
    mut accept: impl FnMut(usize) -> Option<T>,
) -> Option<T> {
    let Range { start: mut at, end } = positions;
    let count = end - at;
    // SAFETY: each block below is made only of positions in `positions`.
    unsafe {
        let full = |at: usize| u64::from(filter.test(Full(text.as_ptr().add(at))));
        let first = text.as_ptr().add(at);
        let (mut bits, mut next) = match count {
            LANES.. => (full(at), at + LANES),
            16.. => (filter.test(Short::<16> { first, count }).into(), end),
            8.. => (filter.test(Short::<8> { first, count }).into(), end),
            _ => (filter.test(Short::<4> { first, count }).into(), end),
        };
        bits &= (1 << count.min(LANES)) - 1;
        loop {
            while bits != 0 {
                if let Some(found) = accept(at + bits.trailing_zeros() as usize) {
                    return Some(found);
                }
                bits &= bits - 1;
            }
            while bits == 0 && next + 2 * LANES <= end {
                bits = full(next) | full(next + LANES) << LANES;
                (at, next) = (next, next + 2 * LANES);
            }
            if bits == 0 {
                if next >= end {
                    return None;
                }
                // The last block overlaps positions that are done, and drops their bits.
                let block = next.min(end - LANES);
                (at, bits) = (next, full(block) >> (next - block));
                next = block + LANES;
            }
        }
    }
}

impl<const N: usize> Kernel for Cubes<N> {
    #[inline(always)]
    unsafe fn test(&self, block: impl Block) -> u32 {
        unsafe {
            let mut all = _mm256_set1_epi8(-1);
            for &(offset, cube) in self {
                let masked = _mm256_and_si256(block.load(offset.into()), splat(cube.mask));
                all = _mm256_and_si256(all, _mm256_cmpeq_epi8(masked, splat(cube.value)));
            }
            block.bits(all)
        }
    }
}

impl<const N: usize> Kernel for Nibbles<N> {
    #[inline(always)]
    unsafe fn test(&self, block: impl Block) -> u32 {
        unsafe {
            let mut buckets = _mm256_set1_epi8(-1);
            for NibbleColumn { offset, low, high } in self {
                let bytes = block.load(usize::from(*offset));
                let by_low = look_up(low, _mm256_and_si256(bytes, splat(0x0F)));
                let by_high = look_up(high, high_halves(bytes));
                buckets = _mm256_and_si256(buckets, _mm256_and_si256(by_low, by_high));
            }
            // Adding 127 sets the top bit of every lane that is not zero.
            block.bits(_mm256_adds_epu8(buckets, splat(0x7F)))
        }
    }
}

impl Kernel for ByteSet {
    #[inline(always)]
    unsafe fn test(&self, block: impl Block) -> u32 {
        unsafe { block.bits(members(self, block.load(0))) }
    }
}

impl Kernel for Stretch {
    #[inline(always)]
    unsafe fn test(&self, block: impl Block) -> u32 {
        // Two loads cover the positions' spans, or all but a gap that is assumed to pass.
        let last = self.span() - 1;
        let (head, tail) = unsafe {
            let (head, tail) = (block.load(0), block.load(last));
            (block.bits(members(&self.set, head)), block.bits(members(&self.set, tail)))
        };
        let outsiders = u64::from(!head) | u64::from(!tail) << last;
        !self.shifts.iter().fold(outsiders, |spoilt, &shift| spoilt | spoilt >> shift) as u32
    }
}

#[inline(always)]
unsafe fn splat(byte: u8) -> __m256i {
    unsafe { _mm256_set1_epi8(byte as i8) }
}

#[inline(always)]
unsafe fn high_halves(bytes: __m256i) -> __m256i {
    unsafe { _mm256_and_si256(_mm256_srli_epi16::<4>(bytes), splat(0x0F)) }
}

/// The cell named by each index's low half, or zero where the index has its top bit set.
#[inline(always)]
unsafe fn look_up(table: &[u8; 16], indexes: __m256i) -> __m256i {
    unsafe {
        let table = _mm256_broadcastsi128_si256(_mm_loadu_si128(table.as_ptr().cast()));
        _mm256_shuffle_epi8(table, indexes)
    }
}

#[inline(always)]
unsafe fn members(set: &ByteSet, bytes: __m256i) -> __m256i {
    const BIT: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
    let tables = set.cells.as_chunks().0;
    unsafe {
        let if_ascii = look_up(&tables[0], bytes);
        let if_not = look_up(&tables[1], _mm256_xor_si256(bytes, splat(0x80)));
        let bit = look_up(&BIT, high_halves(bytes));
        _mm256_cmpeq_epi8(_mm256_and_si256(_mm256_or_si256(if_ascii, if_not), bit), bit)
    }
}
