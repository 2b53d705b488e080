//! Sets of small numbers, and families of them that can be searched by inclusion.

use std::rc::Rc;

/// A set of numbers below some bound. Those that are compared have the same bound.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Bits(pub Vec<u64>);

impl Bits {
    pub fn of(bound: usize, members: impl IntoIterator<Item = usize>) -> Bits {
        let mut bits = Bits(vec![0; bound.div_ceil(64)]);
        members.into_iter().for_each(|member| bits.insert(member));
        bits
    }

    pub fn insert(&mut self, member: usize) {
        self.0[member / 64] |= 1 << (member % 64);
    }

    pub fn remove(&mut self, member: usize) {
        self.0[member / 64] &= !(1 << (member % 64));
    }

    pub fn has(&self, member: usize) -> bool {
        self.0[member / 64] >> (member % 64) & 1 != 0
    }

    pub fn len(&self) -> u32 {
        self.0.iter().map(|word| word.count_ones()).sum()
    }

    pub fn first(&self) -> Option<usize> {
        let index = self.0.iter().position(|&word| word != 0)?;
        Some(64 * index + self.0[index].trailing_zeros() as usize)
    }

    pub fn last(&self) -> Option<usize> {
        let index = self.0.iter().rposition(|&word| word != 0)?;
        Some(64 * index + self.0[index].ilog2() as usize)
    }

    /// The steps of a budget that one pass over it takes.
    pub fn cost(&self) -> usize {
        2 + self.0.len() / 4
    }

    pub fn add_all(&mut self, other: &Bits) {
        self.0.iter_mut().zip(&other.0).for_each(|(word, other)| *word |= other);
    }

    pub fn remove_all(&mut self, other: &Bits) {
        self.0.iter_mut().zip(&other.0).for_each(|(word, other)| *word &= !other);
    }

    /// The least and the greatest of its members that `whole` lacks, if there are any.
    fn sticking_out(&self, whole: &Bits) -> Option<[usize; 2]> {
        let outside = || self.0.iter().zip(&whole.0).map(|(part, whole)| part & !whole).enumerate();
        let (first, last) = (outside().find(|it| it.1 != 0)?, outside().rfind(|it| it.1 != 0)?);
        Some([
            64 * first.0 + first.1.trailing_zeros() as usize,
            64 * last.0 + last.1.ilog2() as usize,
        ])
    }
}

/// Numbered sets with one bound, which also knows the sets that each number is in.
///
/// That is what makes a search for subsets quick. A set that fails does so by some member, and all the
/// others that have that member are then passed over at once. Sets that are each within the next, as
/// those of a long count are, take a few trials in place of one for each.
pub(super) struct Family {
    sets: Vec<Rc<Bits>>,
    /// For each number, the sets that have it. The latest sets wait until there are 64 to enter.
    holders: Vec<Bits>,
    /// The steps of a budget that have been taken.
    pub work: usize,
}

impl Family {
    pub fn new(bound: usize) -> Family {
        Family { sets: Vec::new(), holders: vec![Bits(Vec::new()); bound], work: 0 }
    }

    pub fn push(&mut self, set: Rc<Bits>) {
        self.sets.push(set);
        if self.sets.len().is_multiple_of(64) {
            self.enter(self.sets.len() - 64);
        }
    }

    /// Adds a word to each of `holders`, for the sets from `first` on.
    fn enter(&mut self, first: usize) {
        for (index, holders) in self.holders.chunks_mut(64).enumerate() {
            let mut square = [0; 64];
            square.iter_mut().zip(&self.sets[first..]).for_each(|(row, set)| *row = set.0[index]);
            transpose(&mut square);
            holders.iter_mut().zip(square).for_each(|(holders, word)| holders.0.push(word));
        }
        self.work += 8 * self.holders.len();
    }

    /// For each number, the sets that have it.
    pub fn into_holders(mut self) -> Vec<Bits> {
        if !self.sets.len().is_multiple_of(64) {
            self.enter(self.sets.len() / 64 * 64);
        }
        self.holders
    }

    /// The sets that have `member`.
    fn having(&self, member: usize) -> Bits {
        let (mut found, entered) = (self.holders[member].clone(), self.sets.len() / 64 * 64);
        let waiting = self.sets[entered..].iter().rev();
        found.0.push(waiting.fold(0, |word, set| word << 1 | u64::from(set.has(member))));
        found
    }

    /// Takes the latest of `candidates` that is within `whole`, and drops some that are not.
    pub fn take_within(&mut self, candidates: &mut Bits, whole: &Bits) -> Option<usize> {
        loop {
            let latest = candidates.last()?;
            candidates.remove(latest);
            self.work += whole.cost() + 3 * candidates.cost();
            let Some(outside) = self.sets[latest].sticking_out(whole) else { return Some(latest) };
            outside.into_iter().for_each(|member| candidates.remove_all(&self.having(member)));
            self.work += 2 * (self.sets.len() % 64);
        }
    }

    /// Whether those of the sets that are within `whole` cover it.
    pub fn covers(&mut self, whole: &Bits) -> bool {
        let mut left = whole.clone();
        // Of parts that are each within the next, only the largest has the member at one end.
        let mut ends = [Bits::first, Bits::last].into_iter().cycle();
        while let Some(member) = ends.next().and_then(|end| end(&left)) {
            self.work += 2 * left.cost() + self.sets.len() % 64;
            let Some(part) = self.take_within(&mut self.having(member), whole) else {
                return false;
            };
            left.remove_all(&self.sets[part]);
        }
        true
    }
}

/// Turns rows of bits into columns, by swapping ever smaller squares across the diagonal.
fn transpose(square: &mut [u64; 64]) {
    let mut low = u64::MAX;
    for size in [32, 16, 8, 4, 2, 1] {
        low ^= low << size;
        for pair in square.chunks_exact_mut(2 * size) {
            let (upper, lower) = pair.split_at_mut(size);
            for (upper, lower) in upper.iter_mut().zip(lower) {
                let differing = (*upper >> size ^ *lower) & low;
                *upper ^= differing << size;
                *lower ^= differing;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_family_answers_as_trying_every_set_does() {
        let mut rng = fastrand::Rng::with_seed(1);
        let (mut covered, bound) = (0, 150);
        for count in [0, 1, 63, 64, 65, 128, 200] {
            let mut run = |most: usize| {
                let start = rng.usize(..bound);
                Bits::of(bound, start..bound.min(start + rng.usize(1..most)))
            };
            let sets: Vec<Bits> = (0..count).map(|_| run(6)).collect();
            let mut family = Family::new(bound);
            sets.iter().for_each(|set| family.push(Rc::new(set.clone())));
            for whole in (0..200).map(|_| run(20)) {
                let mut union = Bits::of(bound, []);
                let is_within = |set: &&Bits| (0..bound).all(|it| !set.has(it) || whole.has(it));
                sets.iter().filter(is_within).for_each(|set| union.add_all(set));
                assert_eq!(family.covers(&whole), union == whole);
                covered += usize::from(union == whole);
            }
            for (member, holders) in family.into_holders().iter().enumerate() {
                assert!(*holders == Bits::of(count, (0..count).filter(|&it| sets[it].has(member))));
            }
        }
        assert!(covered > 100);
    }
}
