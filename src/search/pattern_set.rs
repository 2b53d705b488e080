//! The patterns of a set that have been found to match.

/// Up to this many patterns need no allocation.
const INLINE_WORDS: usize = 8;

#[derive(Clone, Debug)]
enum Storage {
    Inline([u64; INLINE_WORDS]),
    Heap(Box<[u64]>),
}

#[derive(Clone, Debug)]
pub(crate) struct PatternSet {
    words: Storage,
    /// How many are in it, and how many could be.
    pub len: usize,
    pub capacity: usize,
}

impl PatternSet {
    #[inline]
    pub fn new(capacity: usize) -> PatternSet {
        let words = match capacity.div_ceil(64) {
            ..=INLINE_WORDS => Storage::Inline([0; INLINE_WORDS]),
            words => Storage::Heap(vec![0; words].into()),
        };
        PatternSet { words, len: 0, capacity }
    }

    #[inline]
    fn words(&self) -> &[u64] {
        match &self.words {
            Storage::Inline(words) => words,
            Storage::Heap(words) => words,
        }
    }

    #[inline]
    pub fn contains(&self, pattern: usize) -> bool {
        self.words().get(pattern / 64).is_some_and(|word| word >> (pattern % 64) & 1 != 0)
    }

    #[inline]
    pub fn insert(&mut self, pattern: usize) {
        self.len += usize::from(!self.contains(pattern));
        match &mut self.words {
            Storage::Inline(words) => words[pattern / 64] |= 1 << (pattern % 64),
            Storage::Heap(words) => words[pattern / 64] |= 1 << (pattern % 64),
        }
    }

    #[inline]
    pub fn is_full(&self) -> bool {
        self.len == self.capacity
    }

    /// The first member that is `from` or greater.
    #[inline]
    pub fn first_from(&self, from: usize) -> Option<usize> {
        let (first, later) = self.words().get(from / 64..)?.split_first()?;
        match first >> (from % 64) {
            0 => later
                .iter()
                .position(|&word| word != 0)
                .map(|index| 64 * (from / 64 + 1 + index) + later[index].trailing_zeros() as usize),
            bits => Some(from + bits.trailing_zeros() as usize),
        }
    }
}
