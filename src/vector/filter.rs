//! The filters, and what each means for a single position.

use super::byte_set::ByteSet;

/// A quick test of the bytes at fixed offsets from a position.
pub(crate) trait Filter {
    /// How many bytes from the position it reads.
    fn span(&self) -> usize;

    /// Tests the start of `window`, which has at least `span` bytes.
    fn passes(&self, window: &[u8]) -> bool;

    /// A byte that must be at some offset, if there is one.
    fn required_byte(&self) -> Option<(usize, u8)> {
        None
    }
}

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

/// The places of the bits that are set, from the lowest.
#[inline(always)]
pub(crate) fn ones(bits: u64) -> Passed {
    Passed { base: 0, bits }
}

/// The bytes that agree with `value` on the bits of `mask`: one byte, or both cases of a letter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Cube {
    pub mask: u8,
    pub value: u8,
}

impl Cube {
    pub const ANY: Cube = Cube { mask: 0, value: 0 };

    /// What tells the cases of a letter apart, in ASCII and in much else.
    pub const CASE_BIT: u8 = 0x20;

    /// Its bytes, with the case bit set in each.
    pub fn folded(self) -> Cube {
        Cube { mask: self.mask | Cube::CASE_BIT, value: self.value | Cube::CASE_BIT }
    }

    /// The smallest cube that holds `set`.
    pub fn around(set: &ByteSet) -> Cube {
        let (all, any) = set.bytes().fold((0xFF, 0), |(all, any), byte| (all & byte, any | byte));
        Cube { mask: all | !any, value: all }
    }

    /// The smallest cube that holds both.
    pub fn hull(self, other: Cube) -> Cube {
        let mask = self.mask & other.mask & !(self.value ^ other.value);
        Cube { mask, value: self.value & mask }
    }

    pub fn len(self) -> usize {
        1 << self.mask.count_zeros()
    }

    pub fn bytes(self) -> impl Iterator<Item = u8> {
        let next = move |&free: &u8| Some((free | self.mask).checked_add(1)? & !self.mask);
        std::iter::successors(Some(0), next).map(move |free| free | self.value)
    }
}

/// A byte at each of a few offsets, the rarest first. It is the cheapest filter.
pub(crate) type Bytes<const N: usize> = [(u8, u8); N];

impl<const N: usize> Filter for Bytes<N> {
    #[inline(always)]
    fn span(&self) -> usize {
        1 + usize::from(self.iter().fold(0, |last, column| column.0.max(last)))
    }

    #[inline]
    fn passes(&self, window: &[u8]) -> bool {
        self.iter().all(|&(offset, byte)| window[usize::from(offset)] == byte)
    }

    fn required_byte(&self) -> Option<(usize, u8)> {
        self.first().map(|&(offset, byte)| (offset.into(), byte))
    }
}

/// The same with a cube at each.
pub(crate) type Cubes<const N: usize> = [(u8, Cube); N];

impl<const N: usize> Filter for Cubes<N> {
    #[inline(always)]
    fn span(&self) -> usize {
        1 + usize::from(self.iter().fold(0, |last, column| column.0.max(last)))
    }

    #[inline]
    fn passes(&self, window: &[u8]) -> bool {
        self.iter().all(|&(offset, cube)| window[usize::from(offset)] & cube.mask == cube.value)
    }

    fn required_byte(&self) -> Option<(usize, u8)> {
        let &(offset, cube) = self.first()?;
        (cube.mask == 0xFF).then_some((offset.into(), cube.value))
    }
}

/// The bytes that have one of some low halves and one of some high halves, with a bit for each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Halves {
    pub low: u16,
    pub high: u16,
}

impl Halves {
    pub const ANY: Halves = Halves { low: u16::MAX, high: u16::MAX };

    pub fn of_byte(byte: u8) -> Halves {
        Halves { low: 1 << (byte % 16), high: 1 << (byte / 16) }
    }

    /// The fewest that hold `set`.
    pub fn around(set: &ByteSet) -> Halves {
        (0..16).fold(Halves::default(), |all, low| {
            let high = u16::from_le_bytes([set.cells[low], set.cells[16 + low]]);
            all.union(Halves { low: u16::from(high != 0) << low, high })
        })
    }

    pub fn union(self, other: Halves) -> Halves {
        Halves { low: self.low | other.low, high: self.high | other.high }
    }

    pub fn len(self) -> usize {
        (self.low.count_ones() * self.high.count_ones()) as usize
    }
}

/// Eight buckets of literals. At each offset, both halves of the byte must suit the same bucket.
pub(crate) type Nibbles<const N: usize> = [NibbleColumn; N];

#[derive(Clone, Debug, Default)]
pub(crate) struct NibbleColumn {
    pub(super) offset: u8,
    /// The buckets that suit each low half of a byte, and each high half.
    pub(super) low: [u8; 16],
    pub(super) high: [u8; 16],
}

impl NibbleColumn {
    pub fn at(offset: usize) -> NibbleColumn {
        NibbleColumn { offset: offset as u8, ..NibbleColumn::default() }
    }

    pub fn allow(&mut self, bucket: usize, Halves { low, high }: Halves) {
        for half in 0..16 {
            self.low[half] |= (low >> half & 1) as u8 * (1 << bucket);
            self.high[half] |= (high >> half & 1) as u8 * (1 << bucket);
        }
    }

    /// A bit for each bucket that `window` suits. Past its end, that is all of them.
    #[inline(always)]
    pub fn buckets(&self, window: &[u8]) -> u8 {
        let Some(byte) = window.get(usize::from(self.offset)) else { return u8::MAX };
        self.low[usize::from(byte % 16)] & self.high[usize::from(byte / 16)]
    }
}

impl<const N: usize> Filter for Nibbles<N> {
    #[inline(always)]
    fn span(&self) -> usize {
        1 + usize::from(self.iter().fold(0, |last, column| column.offset.max(last)))
    }

    #[inline]
    fn passes(&self, window: &[u8]) -> bool {
        self.iter().fold(u8::MAX, |buckets, column| buckets & column.buckets(window)) != 0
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

/// Any member of a set at some offset.
#[derive(Clone, Debug, Default)]
pub(crate) struct Members {
    pub offset: u8,
    pub set: ByteSet,
}

impl Filter for Members {
    fn span(&self) -> usize {
        1 + usize::from(self.offset)
    }

    #[inline]
    fn passes(&self, window: &[u8]) -> bool {
        self.set.contains(window[usize::from(self.offset)])
    }
}

/// The same, where no two members have the same low half. It is about as cheap as one cube.
#[derive(Clone, Debug, Default)]
pub(crate) struct Distinct {
    pub(super) offset: u8,
    /// For each low half, the member that has it, or else a byte that does not.
    pub(super) members: [u8; 16],
}

impl Distinct {
    pub fn of(Members { offset, set }: &Members) -> Option<Distinct> {
        let mut members: [u8; 16] = std::array::from_fn(|half| !half as u8);
        for byte in set.bytes() {
            let displaced = std::mem::replace(&mut members[usize::from(byte % 16)], byte);
            (displaced % 16 != byte % 16).then_some(())?;
        }
        Some(Distinct { offset: *offset, members })
    }
}

impl Filter for Distinct {
    fn span(&self) -> usize {
        1 + usize::from(self.offset)
    }

    #[inline]
    fn passes(&self, window: &[u8]) -> bool {
        let byte = window[usize::from(self.offset)];
        self.members[usize::from(byte % 16)] == byte
    }
}

/// So many members of one set in a row.
#[derive(Clone, Debug)]
pub(crate) struct Stretch {
    pub(super) set: ByteSet,
    len: usize,
    /// Shifts that turn a mask of members into a mask of the places where a stretch starts.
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
