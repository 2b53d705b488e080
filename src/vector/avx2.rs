//! The filters in AVX2, 32 positions at a time. docs/performance.md has the gain over the
//! portable loop.
//!
//! Every function here needs the features that `is_available` looks for.

use std::arch::x86_64::*;
use std::borrow::Borrow;

use super::{ByteSet, Cubes, Filter, NibbleColumn, Nibbles, Passed, Stretch, portable};

const LANES: usize = 32;

pub(super) fn is_available() -> bool {
    is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("lzcnt")
}

/// Some consecutive positions of a text.
pub(crate) trait Block: Copy {
    /// The byte at `offset` from each position.
    unsafe fn load(self, offset: usize) -> __m256i;

    /// The top bit of each lane, in the order of the positions. Bits past the last are set.
    unsafe fn bits(self, lanes: __m256i) -> u32;
}

/// The vector form of a [`Filter`].
pub(crate) trait Vectorized {
    /// Whether testing is so cheap that the loop's own cost matters.
    const IS_CHEAP: bool = false;

    /// The offset whose loads are worth aligning.
    fn main_offset(&self) -> usize {
        0
    }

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

/// A bit for each of `count` positions from `first` that passes.
///
/// # Safety
///
/// `count` is from 4 to 64, and the filter's span from each position can be read.
#[inline(always)]
unsafe fn test_few(filter: &impl Filter, first: *const u8, count: usize) -> u64 {
    unsafe {
        let bits = match count {
            LANES.. => {
                let last = filter.test(Full(first.add(count - LANES)));
                return u64::from(filter.test(Full(first))) | u64::from(last) << (count - LANES);
            }
            16.. => filter.test(Short::<16> { first, count }),
            8.. => filter.test(Short::<8> { first, count }),
            _ => filter.test(Short::<4> { first, count }),
        };
        (bits & ((1 << count) - 1)).into()
    }
}

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt")]
pub(super) fn find<D: Borrow<F>, F: Filter>(filter: &D, text: &[u8], from: usize) -> Passed {
    const WIDE: usize = 2 * LANES;
    let filter: &F = filter.borrow();
    let end = (text.len() + 1).saturating_sub(filter.span());
    // SAFETY: each block is made of positions below `end`, whose spans are in `text`.
    unsafe {
        match end.saturating_sub(from) {
            0 => return Passed::default(),
            1..4 => return portable::find(filter, text, from),
            count @ 4..=WIDE => {
                return Passed {
                    base: from,
                    bits: test_few(filter, text.as_ptr().add(from), count),
                };
            }
            _ => {}
        }
        let wide =
            |base: usize| Passed { base, bits: test_few(filter, text.as_ptr().add(base), WIDE) };
        let first = wide(from);
        if first.bits != 0 {
            return first;
        }
        // Blocks may overlap, since no position that was tested before has passed.
        let mut at = from + WIDE - (text.as_ptr().addr() + from + filter.main_offset()) % LANES;
        while F::IS_CHEAP && at + 2 * WIDE <= end {
            let (near, far) = (wide(at), wide(at + WIDE));
            if near.bits | far.bits != 0 {
                return std::hint::select_unpredictable(near.bits != 0, near, far);
            }
            at += 2 * WIDE;
        }
        loop {
            let block = wide(at.min(end - WIDE));
            at += WIDE;
            if block.bits != 0 || at >= end {
                return block;
            }
        }
    }
}

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt")]
pub(super) fn start_of_run(set: &ByteSet, text: &[u8], floor: usize) -> usize {
    let (outside, mut end) = (set.complement(), text.len());
    while end > floor {
        // This may look below `floor`, since a whole vector is the quickest to test.
        let count @ 4.. = end.min(LANES) else {
            return portable::start_of_run(set, &text[..end], floor);
        };
        end -= count;
        // SAFETY: the positions are in `text`, and a set's span is one byte.
        if let Some(last) =
            unsafe { test_few(&outside, text.as_ptr().add(end), count) }.checked_ilog2()
        {
            return floor.max(end + last as usize + 1);
        }
    }
    floor
}

impl<const N: usize> Vectorized for Cubes<N> {
    const IS_CHEAP: bool = N <= 3;

    #[inline(always)]
    fn main_offset(&self) -> usize {
        self[0].0.into()
    }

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

impl<const N: usize> Vectorized for Nibbles<N> {
    #[inline(always)]
    fn main_offset(&self) -> usize {
        self[0].offset.into()
    }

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

impl Vectorized for ByteSet {
    const IS_CHEAP: bool = true;

    #[inline(always)]
    unsafe fn test(&self, block: impl Block) -> u32 {
        unsafe { block.bits(members(self, block.load(0))) }
    }
}

impl Vectorized for Stretch {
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
