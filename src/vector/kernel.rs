//! The kernels, each written once for any [`Vector`]. docs/performance.md has their gain over the
//! portable loops.
//!
//! # Safety
//!
//! Every function here needs the processor to have the instructions of `V`. One that takes a pointer
//! needs the filter's span to be readable from each of the positions that it tests.

use super::byte_set::ByteSet;
use super::filter::{
    Bytes, Cubes, Distinct, Filter, Members, NibbleColumn, Nibbles, Passed, Stretch,
};
use super::lanes::Vector;
use super::portable;

/// Positions are tested this many at a time.
const WIDE: usize = 64;

/// Some positions of a text, one for each lane.
pub(crate) trait Block: Copy {
    /// The byte at `offset` from each position.
    unsafe fn load<V: Vector>(self, offset: usize) -> V;
}

impl Block for *const u8 {
    #[inline(always)]
    unsafe fn load<V: Vector>(self, offset: usize) -> V {
        unsafe { V::load(self.add(offset)) }
    }
}

/// The same positions, so many bytes on.
#[derive(Clone, Copy)]
struct Later<B>(B, usize);

impl<B: Block> Block for Later<B> {
    #[inline(always)]
    unsafe fn load<V: Vector>(self, offset: usize) -> V {
        unsafe { self.0.load(self.1 + offset) }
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
    unsafe fn load<V: Vector>(self, offset: usize) -> V {
        unsafe {
            V::load_halves::<HALF>(
                self.first.add(offset),
                self.first.add(offset + self.count - HALF),
            )
        }
    }
}

impl<const HALF: usize> Short<HALF> {
    #[inline(always)]
    unsafe fn test<V: Vector>(self, filter: &impl Vectorized) -> u64 {
        let (bits, half) = (unsafe { filter.mask::<V>(self).bits() }, (1 << HALF) - 1);
        (bits & half | (bits >> (V::LANES / 2) & half) << (self.count - HALF)).into()
    }
}

/// The vector form of a [`Filter`].
pub(crate) trait Vectorized: Filter + Sized {
    /// Roughly the nanoseconds that it takes for a kilobyte. Only differences between filters matter.
    const COST: usize;

    /// Whether testing is so cheap that the loop's own cost matters.
    const IS_CHEAP: bool = Self::COST < 40;

    /// The offset whose loads are worth aligning.
    fn main_offset(&self) -> usize {
        0
    }

    /// The lanes that may pass. Loads only offsets below the filter's span.
    unsafe fn mask<V: Vector>(&self, block: impl Block) -> V;

    /// A bit for each of [`WIDE`] positions from `first` that may pass.
    #[inline(always)]
    unsafe fn test_wide<V: Vector>(&self, first: *const u8) -> u64 {
        unsafe {
            let (masks, union) = masks::<V>(self, first);
            if union.any() { V::bits_of_64(masks) } else { 0 }
        }
    }
}

/// The masks of [`WIDE`] positions, and their union.
#[inline(always)]
unsafe fn masks<V: Vector>(filter: &impl Vectorized, first: *const u8) -> ([V; 4], V) {
    unsafe {
        let mut union = filter.mask::<V>(first);
        let mut masks = [union; 4];
        for (index, mask) in masks[..WIDE / V::LANES].iter_mut().enumerate().skip(1) {
            *mask = filter.mask(first.add(index * V::LANES));
            union = union.or(*mask);
        }
        (masks, union)
    }
}

/// A bit for each of `count` positions from `first` that may pass. There are from 4 to [`WIDE`].
#[inline(always)]
unsafe fn test_few<V: Vector>(filter: &impl Vectorized, first: *const u8, count: usize) -> u64 {
    unsafe {
        match count {
            _ if count >= V::LANES => {
                let (last, mut at) = (count - V::LANES, 0);
                let mut bits = u64::from(filter.mask::<V>(first.add(last)).bits()) << last;
                while at < last {
                    bits |= u64::from(filter.mask::<V>(first.add(at)).bits()) << at;
                    at += V::LANES;
                }
                bits
            }
            16.. if V::LANES > 16 => Short::<16> { first, count }.test::<V>(filter),
            8.. => Short::<8> { first, count }.test::<V>(filter),
            _ => Short::<4> { first, count }.test::<V>(filter),
        }
    }
}

#[inline(always)]
pub(super) unsafe fn find<V: Vector, F: Vectorized>(
    filter: &F,
    text: &[u8],
    from: usize,
) -> Passed {
    let (start, end) = (text.as_ptr(), (text.len() + 1).saturating_sub(filter.span()));
    if V::IS_FALLBACK {
        let mut base = from;
        while base + V::LANES <= end {
            // SAFETY: the positions are below `end`, so their spans are in `text`.
            match unsafe { filter.mask::<V>(start.add(base)).bits() } {
                0 => base += V::LANES,
                bits => return Passed { base, bits: bits.into() },
            }
        }
        return portable::find(filter, text, base);
    }
    // SAFETY: each block is made of positions below `end`, whose spans are in `text`.
    unsafe {
        let bits = match end.saturating_sub(from) {
            0 => return Passed::default(),
            1..4 => return portable::find(filter, text, from),
            count @ 4..WIDE => {
                return Passed { base: from, bits: test_few::<V>(filter, start.add(from), count) };
            }
            _ => filter.test_wide::<V>(start.add(from)),
        };
        if bits != 0 {
            return Passed { base: from, bits };
        }
        // Blocks may overlap, since no position that was tested before has passed.
        let mut at = from + WIDE - (start.addr() + from + filter.main_offset()) % V::LANES;
        while F::IS_CHEAP && at + 2 * WIDE <= end {
            let (near, far) =
                (masks::<V>(filter, start.add(at)), masks::<V>(filter, start.add(at + WIDE)));
            if near.1.or(far.1).any() {
                let near = Passed { base: at, bits: V::bits_of_64(near.0) };
                let far = Passed { base: at + WIDE, bits: V::bits_of_64(far.0) };
                return std::hint::select_unpredictable(near.bits != 0, near, far);
            }
            at += 2 * WIDE;
        }
        loop {
            let base = at.min(end - WIDE);
            let bits = filter.test_wide::<V>(start.add(base));
            at += WIDE;
            if bits != 0 || at >= end {
                return Passed { base, bits };
            }
        }
    }
}

#[inline(always)]
pub(super) unsafe fn start_of_run<V: Vector>(set: &ByteSet, text: &[u8], floor: usize) -> usize {
    let (outside, mut end) = (set.complement(), text.len());
    while end > floor {
        // This may look below `floor`, since a whole vector is the quickest to test.
        let count @ 4.. = end.min(V::LANES) else {
            return portable::start_of_run(set, &text[..end], floor);
        };
        end -= count;
        // SAFETY: the positions are in `text`, and a set's span is one byte.
        let bits = unsafe { test_few::<V>(&outside, text.as_ptr().add(end), count) };
        if let Some(last) = bits.checked_ilog2() {
            return floor.max(end + last as usize + 1);
        }
    }
    floor
}

#[inline(always)]
pub(super) unsafe fn classify<V: Vector>(set: &ByteSet, text: &[u8], words: &mut [u64]) {
    for (word, bytes) in words.iter_mut().zip(text.chunks(WIDE)) {
        // SAFETY: the positions are those of `bytes`, and a set's span is one byte.
        *word = match bytes.len() {
            WIDE => unsafe { V::bits_of_64(masks::<V>(set, bytes.as_ptr()).0) },
            count @ 4.. => unsafe { test_few::<V>(set, bytes.as_ptr(), count) },
            _ => portable::members(set, bytes),
        };
    }
}

impl<const N: usize> Vectorized for Bytes<N> {
    const COST: usize = 5 + 7 * N;

    #[inline(always)]
    fn main_offset(&self) -> usize {
        self[0].0.into()
    }

    #[inline(always)]
    unsafe fn mask<V: Vector>(&self, block: impl Block) -> V {
        unsafe {
            let mut all = V::splat(0xFF);
            for &(offset, byte) in self {
                all = all.and(block.load::<V>(offset.into()).eq(V::splat(byte)));
            }
            all
        }
    }
}

impl<const N: usize> Vectorized for Cubes<N> {
    const COST: usize = 3 + 10 * N;

    #[inline(always)]
    fn main_offset(&self) -> usize {
        self[0].0.into()
    }

    #[inline(always)]
    unsafe fn mask<V: Vector>(&self, block: impl Block) -> V {
        unsafe {
            let mut all = V::splat(0xFF);
            for &(offset, cube) in self {
                let masked = block.load::<V>(offset.into()).and(V::splat(cube.mask));
                all = all.and(masked.eq(V::splat(cube.value)));
            }
            all
        }
    }
}

impl<const N: usize> Vectorized for Nibbles<N> {
    const COST: usize = 3 + 22 * N;

    #[inline(always)]
    fn main_offset(&self) -> usize {
        self[0].offset.into()
    }

    #[inline(always)]
    unsafe fn mask<V: Vector>(&self, block: impl Block) -> V {
        unsafe {
            let (mut by_low, mut by_high) = (V::splat(0xFF), V::splat(0xFF));
            for NibbleColumn { offset, low, high } in self {
                let bytes = block.load::<V>(usize::from(*offset));
                by_low = by_low.and(bytes.and(V::splat(0x0F)).look_up(low));
                by_high = by_high.and(bytes.high_nibbles().look_up(high));
            }
            by_low.meets(by_high)
        }
    }
}

impl Vectorized for ByteSet {
    const COST: usize = 35;

    #[inline(always)]
    unsafe fn mask<V: Vector>(&self, block: impl Block) -> V {
        const BIT: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
        let tables = self.cells.as_chunks().0.first_chunk().unwrap_or(&[[0; 16]; 2]);
        unsafe {
            let bytes = block.load::<V>(0);
            bytes.look_up_by_top_bit(tables).meets(bytes.high_nibbles().look_up(&BIT))
        }
    }
}

impl Vectorized for Members {
    const COST: usize = 35;

    #[inline(always)]
    fn main_offset(&self) -> usize {
        self.offset.into()
    }

    #[inline(always)]
    unsafe fn mask<V: Vector>(&self, block: impl Block) -> V {
        unsafe { self.set.mask(Later(block, self.offset.into())) }
    }
}

impl Vectorized for Distinct {
    const COST: usize = 15;

    #[inline(always)]
    fn main_offset(&self) -> usize {
        self.offset.into()
    }

    #[inline(always)]
    unsafe fn mask<V: Vector>(&self, block: impl Block) -> V {
        unsafe {
            let bytes = block.load::<V>(self.offset.into());
            bytes.and(V::splat(0x0F)).look_up(&self.members).eq(bytes)
        }
    }
}

impl Vectorized for Stretch {
    const COST: usize = 50;

    /// For the end of a text, a stretch's first, middle and last bytes will do.
    #[inline(always)]
    unsafe fn mask<V: Vector>(&self, block: impl Block) -> V {
        let (middle, last) = (Later(block, self.span() / 2), Later(block, self.span() - 1));
        unsafe { self.set.mask::<V>(block).and(self.set.mask(middle)).and(self.set.mask(last)) }
    }

    #[inline(always)]
    unsafe fn test_wide<V: Vector>(&self, first: *const u8) -> u64 {
        let last = self.span() - 1;
        let mut head = unsafe { self.set.test_wide::<V>(first) };
        if head == 0 {
            return 0;
        }
        // The members among the `last` bytes that follow.
        let mut tail = unsafe { V::bits_of_64(masks::<V>(&self.set, first.add(last)).0) };
        tail = tail.unbounded_shr((WIDE - last) as u32);
        for &shift in &self.shifts {
            head &= ((u128::from(tail) << WIDE | u128::from(head)) >> (shift % 32)) as u64;
            tail &= tail >> (shift % 32);
        }
        head
    }
}
