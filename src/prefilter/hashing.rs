//! What every finder of many literals is made of: a Bloom filter that turns most places away, and
//! chains that list the literals with a given hash.

/// Each hash stands for two bits of one word.
#[derive(Debug)]
pub(super) struct Bloom(Vec<u32>);

impl Bloom {
    /// For about so many hashes, in at most a megabyte.
    pub fn new(words: usize) -> Bloom {
        Bloom(vec![u32::MAX; words.next_power_of_two().clamp(1 << 9, 1 << 18)])
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn insert(&mut self, hash: u32) {
        let word = hash as usize & (self.len() - 1);
        self.0[word] &= !bits_of(hash);
    }

    /// The test of whether a hash may have been inserted, for a loop to keep in registers.
    #[inline(always)]
    pub fn test(&self) -> impl Fn(u32) -> bool + Copy {
        // Knowing that it is not empty, the compiler drops the bounds checks.
        let words = if self.0.is_empty() { &[0][..] } else { &self.0[..] };
        move |hash| words[hash as usize & (words.len() - 1)] & bits_of(hash) == 0
    }
}

#[inline(always)]
fn bits_of(hash: u32) -> u32 {
    static PAIRS: [u32; 256] = {
        let (mut pairs, mut index) = ([0; 256], 0);
        while index < 256 {
            pairs[index] = 1 << (index / 16) | 1 << (16 + index % 16);
            index += 1;
        }
        pairs
    };
    PAIRS[(hash >> 24) as usize]
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Posting {
    pub hash: u32,
    pub item: u32,
}

/// Postings by their hashes. Those with the same one stay in order.
#[derive(Debug)]
pub(super) struct Chains {
    /// Where each chain begins. The length is one more than a power of two.
    starts: Vec<u32>,
    postings: Vec<Posting>,
}

impl Chains {
    /// In at least `count` chains.
    pub fn new(unsorted: &[Posting], count: usize) -> Chains {
        let mask = count.next_power_of_two() - 1;
        let (mut starts, mut postings) =
            (vec![0; mask + 2], vec![Posting::default(); unsorted.len()]);
        unsorted.iter().for_each(|posting| starts[posting.hash as usize & mask] += 1);
        (1..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
        // Each chain fills from its end, which leaves its start in `starts`.
        for &posting in unsorted.iter().rev() {
            let free = &mut starts[posting.hash as usize & mask];
            *free -= 1;
            postings[*free as usize] = posting;
        }
        Chains { starts, postings }
    }

    /// The chain that has the postings with this hash, among others.
    #[inline(always)]
    pub fn chain(&self, hash: u32) -> &[Posting] {
        let chain = hash as usize & (self.starts.len() - 2);
        &self.postings[self.starts[chain] as usize..self.starts[chain + 1] as usize]
    }

    #[inline(always)]
    pub fn items(&self, hash: u32) -> impl Iterator<Item = usize> {
        self.chain(hash).iter().filter(move |it| it.hash == hash).map(|it| it.item as usize)
    }
}

/// The eight bytes from `at`, with zeros past the end.
#[inline(always)]
pub(super) fn word_at(text: &[u8], at: usize) -> u64 {
    match (text[at..].first_chunk(), text.last_chunk()) {
        (Some(&word), _) => u64::from_le_bytes(word),
        (_, Some(&last)) => {
            u64::from_le_bytes(last).unbounded_shr(8 * (at + 8 - text.len()) as u32)
        }
        _ => text[at..].iter().rfold(0, |word, &byte| word << 8 | u64::from(byte)),
    }
}
