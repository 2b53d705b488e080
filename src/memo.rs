//! One small map for all that compiling looks up. The standard library's would add about 3 kB to a
//! program for each type of key and value.

use std::hash::{Hash, Hasher};
use std::ops::Index;

use crate::hash::FastHasher;

/// So many entries are quicker to compare than to hash.
const FEW: usize = 8;

/// A map that only grows.
#[derive(Debug)]
pub(crate) struct Memo<K, V> {
    entries: Vec<(K, V)>,
    numbers: Numbers,
}

impl<K, V> Default for Memo<K, V> {
    fn default() -> Memo<K, V> {
        Memo { entries: Vec::new(), numbers: Numbers(Vec::new()) }
    }
}

impl<K: Hash + Eq, V> Memo<K, V> {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    fn find(&self, key: &K) -> Option<usize> {
        match self.len() {
            ..=FEW => self.entries.iter().position(|entry| entry.0 == *key),
            _ => self.numbers.find(hash(key), &|number| self.entries[number].0 == *key),
        }
    }

    #[inline]
    pub fn get(&self, key: &K) -> Option<&V> {
        Some(&self.entries[self.find(key)?].1)
    }

    pub fn get_or_insert_with(&mut self, key: K, make: impl FnOnce() -> V) -> &mut V {
        let number = self.find(&key).unwrap_or_else(|| {
            self.entries.push((key, make()));
            if self.len() > FEW {
                self.numbers.list_up_to(self.len(), &|number| hash(&self.entries[number].0));
            }
            self.len() - 1
        });
        &mut self.entries[number].1
    }

    /// Returns whether `key` is new. If not, it keeps the value that it has.
    pub fn insert(&mut self, key: K, value: V) -> bool {
        let len = self.len();
        self.get_or_insert_with(key, || value);
        self.len() > len
    }
}

impl<K: Hash + Eq, V> Index<&K> for Memo<K, V> {
    type Output = V;

    fn index(&self, key: &K) -> &V {
        self.get(key).expect("it was inserted")
    }
}

#[inline(never)]
fn hash(key: &impl Hash) -> u32 {
    let mut hasher = FastHasher::default();
    key.hash(&mut hasher);
    hasher.finish() as u32
}

/// An open hash table of the entries' hashes and their numbers plus one, at most half full.
#[derive(Debug)]
struct Numbers(Vec<[u32; 2]>);

impl Numbers {
    fn places(&self, hash: u32) -> impl Iterator<Item = usize> + use<> {
        let len = self.0.len();
        (0..len).map(move |step| (hash as usize).wrapping_add(step) & (len - 1))
    }

    #[inline(never)]
    fn find(&self, hash: u32, is_wanted: &dyn Fn(usize) -> bool) -> Option<usize> {
        for place in self.places(hash) {
            let [listed, number] = self.0[place];
            let number = (number as usize).checked_sub(1)?;
            if listed == hash && is_wanted(number) {
                return Some(number);
            }
        }
        None
    }

    /// Lists the last of `len` entries, or all of them in a larger table.
    #[inline(never)]
    fn list_up_to(&mut self, len: usize, hash_of: &dyn Fn(usize) -> u32) {
        let is_crowded = 2 * len > self.0.len();
        if is_crowded {
            self.0 = vec![[0; 2]; (2 * len).next_power_of_two()];
        }
        for number in if is_crowded { 0 } else { len - 1 }..len {
            let hash = hash_of(number);
            if let Some(free) = self.places(hash).find(|&place| self.0[place][1] == 0) {
                self.0[free] = [hash, number as u32 + 1];
            }
        }
    }
}

#[test]
fn agrees_with_the_standard_map() {
    let (mut rng, mut ours) = (fastrand::Rng::with_seed(1), Memo::default());
    let mut expected = std::collections::HashMap::new();
    for value in 0..5000 {
        let key = rng.usize(..3000) * 64;
        assert_eq!(ours.get(&key), expected.get(&key));
        assert_eq!(ours.insert(key, value), *expected.entry(key).or_insert(value) == value);
    }
    assert_eq!(ours.len(), expected.len());
}
