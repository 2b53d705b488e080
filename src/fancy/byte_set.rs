//! A set of bytes.

/// A set of bytes, for a prefilter of your own.
/// See [`RegexOptionsBuilder::start_bytes`](super::RegexOptionsBuilder::start_bytes).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ByteSet([u64; 4]);

impl ByteSet {
    pub(super) const ALL: ByteSet = ByteSet([u64::MAX; 4]);

    pub(super) fn of(bytes: impl IntoIterator<Item = u8>) -> ByteSet {
        let mut set = ByteSet::default();
        bytes.into_iter().for_each(|byte| set.insert(byte));
        set
    }

    pub(super) fn with(mut self, other: ByteSet) -> ByteSet {
        self.union(&other);
        self
    }

    pub(super) fn shared_with(mut self, other: ByteSet) -> ByteSet {
        self.intersection(&other);
        self
    }

    /// Adds `byte`.
    pub fn insert(&mut self, byte: u8) {
        self.0[usize::from(byte / 64)] |= 1 << (byte % 64);
    }

    /// Whether it has no member.
    pub fn is_empty(&self) -> bool {
        self.0 == [0; 4]
    }

    /// Whether `byte` is a member.
    #[inline(always)]
    pub fn contains(&self, byte: u8) -> bool {
        self.0[usize::from(byte / 64)] >> (byte % 64) & 1 != 0
    }

    /// Adds the members of `other`.
    pub fn union(&mut self, other: &ByteSet) {
        self.0.iter_mut().zip(other.0).for_each(|(word, other)| *word |= other);
    }

    /// Keeps only the members of `other`.
    pub fn intersection(&mut self, other: &ByteSet) {
        self.0.iter_mut().zip(other.0).for_each(|(word, other)| *word &= other);
    }

    /// Whether every member is in `other` too.
    pub fn is_subset(&self, other: &ByteSet) -> bool {
        self.shared_with(*other) == *self
    }

    /// The members, in order.
    pub fn iter(&self) -> impl Iterator<Item = u8> + '_ {
        (0..=u8::MAX).filter(|&byte| self.contains(byte))
    }

    /// A bit for each byte, from the lowest bit of the first word.
    pub fn words(&self) -> &[u64; 4] {
        &self.0
    }
}
