//! The filters, and what each means for a single position.

use super::{ByteSet, Filter};

/// The bytes that agree with `value` on the bits of `mask`: one byte, or both cases of a letter.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cube {
    pub mask: u8,
    pub value: u8,
}

impl Cube {
    /// The smallest cube that holds `set`.
    pub fn around(set: &ByteSet) -> Cube {
        let (all, any) = set.bytes().fold((0xFF, 0), |(all, any), byte| (all & byte, any | byte));
        Cube { mask: all | !any, value: all }
    }

    pub fn len(self) -> usize {
        1 << self.mask.count_zeros()
    }
}

/// A cube at each of a few offsets. The cheapest filter, for a single needle.
#[derive(Clone, Debug)]
pub(crate) struct Cubes<const N: usize> {
    pub(super) columns: [(usize, Cube); N],
    span: usize,
}

impl<const N: usize> Cubes<N> {
    /// The rarest column should come first.
    pub fn new(columns: [(usize, Cube); N]) -> Self {
        Cubes { span: columns.iter().fold(0, |span, column| span.max(column.0 + 1)), columns }
    }
}

impl<const N: usize> Filter for Cubes<N> {
    fn span(&self) -> usize {
        self.span
    }

    #[inline]
    fn passes(&self, window: &[u8]) -> bool {
        self.columns.iter().all(|&(offset, cube)| window[offset] & cube.mask == cube.value)
    }

    fn required_byte(&self) -> Option<(usize, u8)> {
        let &(offset, cube) = self.columns.first()?;
        (cube.mask == 0xFF).then_some((offset, cube.value))
    }
}

/// Eight buckets of needles. At each offset, both halves of the byte must suit the same bucket.
#[derive(Clone, Debug)]
pub(crate) struct Nibbles<const N: usize> {
    pub(super) offsets: [usize; N],
    /// For each offset, the buckets that suit each low half, then each high half.
    pub(super) tables: [[[u8; 16]; 2]; N],
    span: usize,
}

impl<const N: usize> Nibbles<N> {
    pub fn new(offsets: [usize; N]) -> Self {
        let span = offsets.iter().fold(0, |span, offset| span.max(offset + 1));
        Nibbles { offsets, tables: [[[0; 16]; 2]; N], span }
    }

    pub fn allow(&mut self, bucket: usize, column: usize, set: &ByteSet) {
        let [low, high] = &mut self.tables[column];
        if *set == ByteSet::ALL {
            return low.iter_mut().chain(high).for_each(|buckets| *buckets |= 1 << bucket);
        }
        for byte in set.bytes().map(usize::from) {
            low[byte % 16] |= 1 << bucket;
            high[byte / 16] |= 1 << bucket;
        }
    }

    /// A bit for each bucket that the start of `window` suits.
    #[inline]
    pub fn buckets(&self, window: &[u8]) -> u8 {
        self.offsets.iter().zip(&self.tables).fold(0xFF, |buckets, (&offset, [low, high])| {
            let byte = usize::from(window[offset]);
            buckets & low[byte % 16] & high[byte / 16]
        })
    }
}

impl<const N: usize> Filter for Nibbles<N> {
    fn span(&self) -> usize {
        self.span
    }

    #[inline]
    fn passes(&self, window: &[u8]) -> bool {
        self.buckets(window) != 0
    }
}

/// Any member of a set. This filter is exact.
impl Filter for ByteSet {
    fn span(&self) -> usize {
        1
    }

    #[inline]
    fn passes(&self, window: &[u8]) -> bool {
        self.contains(window[0])
    }
}

/// So many members of one set in a row.
#[derive(Clone, Debug)]
pub(crate) struct Stretch {
    pub(super) set: ByteSet,
    len: usize,
    /// Shifts that turn a mask of members into a mask of the places where a stretch starts.
    #[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
    pub(super) shifts: [u8; 5],
}

impl Stretch {
    pub const MAX_LEN: usize = 32;

    pub fn new(set: ByteSet, len: usize) -> Stretch {
        let len = len.clamp(1, Stretch::MAX_LEN);
        let shifts =
            [1, 2, 4, 8, 16].map(|covered: usize| len.saturating_sub(covered).min(covered) as u8);
        Stretch { set, len, shifts }
    }
}

impl Filter for Stretch {
    fn span(&self) -> usize {
        self.len
    }

    #[inline]
    fn passes(&self, window: &[u8]) -> bool {
        window[..self.len].iter().rev().all(|&byte| self.set.contains(byte))
    }
}
