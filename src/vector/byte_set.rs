//! Sets of bytes, laid out as the tables that a vector shuffle looks them up in.

/// The low four bits of a byte and its top bit choose a cell. The other three choose a bit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct ByteSet {
    pub(super) cells: [u8; 32],
}

impl ByteSet {
    pub const ALL: ByteSet = ByteSet { cells: [0xFF; 32] };

    pub const NON_ASCII: ByteSet = {
        let mut set = ByteSet::ALL;
        *set.cells.first_chunk_mut().unwrap() = [0; 16];
        set
    };

    pub fn range(low: u8, high: u8) -> ByteSet {
        // A cell holds every sixteenth byte, so the range covers a run of its bits.
        let cell = |index: usize| {
            let first = (index / 16 * 0x80 + index % 16) as i32;
            let bits_below = |byte: i32| (1_u16 << ((byte - first + 15) / 16).clamp(0, 8)) - 1;
            (bits_below(i32::from(high) + 1) & !bits_below(low.into())) as u8
        };
        ByteSet { cells: std::array::from_fn(cell) }
    }

    #[inline]
    pub fn from_fn(is_member: impl Fn(u8) -> bool) -> ByteSet {
        let mut set = ByteSet::default();
        for high in 0..16 {
            for (cell, low) in set.cells[usize::from(high / 8 * 16)..][..16].iter_mut().zip(0..16) {
                *cell |= u8::from(is_member(high * 16 + low)) << (high % 8);
            }
        }
        set
    }

    pub fn difference(&self, other: &ByteSet) -> ByteSet {
        self.complement().union(other).complement()
    }

    fn place(byte: u8) -> (usize, u8) {
        (usize::from(byte & 0x0F | byte >> 7 << 4), 1 << (byte >> 4 & 7))
    }

    #[inline]
    pub fn contains(&self, byte: u8) -> bool {
        let (cell, bit) = ByteSet::place(byte);
        self.cells[cell] & bit != 0
    }

    pub fn insert(&mut self, byte: u8) {
        let (cell, bit) = ByteSet::place(byte);
        self.cells[cell] |= bit;
    }

    pub fn union(mut self, other: &ByteSet) -> ByteSet {
        self.cells.iter_mut().zip(other.cells).for_each(|(cell, other)| *cell |= other);
        self
    }

    pub fn complement(&self) -> ByteSet {
        ByteSet { cells: self.cells.map(|cell| !cell) }
    }

    /// The members with `0x20` set in each.
    pub fn with_case_bit(&self) -> ByteSet {
        // That bit is the middle one of the three that choose a bit of the cell.
        ByteSet { cells: self.cells.map(|cell| (cell | cell << 2) & 0b1100_1100) }
    }

    pub fn len(&self) -> usize {
        self.words().map(|word| word.count_ones() as usize).sum()
    }

    fn words(&self) -> impl Iterator<Item = u64> + '_ {
        self.cells.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word))
    }

    /// The members, in no useful order.
    pub fn bytes(&self) -> impl Iterator<Item = u8> + '_ {
        self.words().enumerate().flat_map(|(index, mut word)| {
            std::iter::from_fn(move || {
                let bit = (word != 0).then(|| index * 64 + word.trailing_zeros() as usize)?;
                word &= word - 1;
                Some((bit / 128 * 0x80 + bit % 8 * 0x10 + bit / 8 % 16) as u8)
            })
        })
    }
}

impl FromIterator<u8> for ByteSet {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> ByteSet {
        let mut set = ByteSet::default();
        bytes.into_iter().for_each(|byte| set.insert(byte));
        set
    }
}
