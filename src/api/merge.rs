//! Merges the matches of several rules into the order of the text.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

struct Lane<I: Iterator> {
    rule: usize,
    next: Option<I::Item>,
    rest: I,
}

pub(super) struct Merge<I: Iterator> {
    /// In the order of their rules.
    lanes: Vec<Lane<I>>,
    /// The start of each lane's next match, and its place in `lanes`.
    queue: BinaryHeap<Reverse<(usize, usize)>>,
    start_of: fn(&I::Item) -> usize,
}

impl<I: Iterator> Merge<I> {
    pub fn new(
        rules: impl Iterator<Item = (usize, I)>,
        start_of: fn(&I::Item) -> usize,
    ) -> Merge<I> {
        let lanes = rules.map(|(rule, rest)| Lane { rule, next: None, rest }).collect();
        let mut merge = Merge { lanes, queue: BinaryHeap::new(), start_of };
        (0..merge.lanes.len()).for_each(|place| _ = merge.advance(place));
        merge
    }

    /// Takes a lane's next match, and queues the one after it.
    fn advance(&mut self, place: usize) -> Option<I::Item> {
        let lane = &mut self.lanes[place];
        let later = lane.rest.next();
        self.queue.extend(later.as_ref().map(|it| Reverse(((self.start_of)(it), place))));
        std::mem::replace(&mut lane.next, later)
    }

    pub fn next(&mut self) -> Option<(usize, I::Item)> {
        let Reverse((_, place)) = self.queue.pop()?;
        Some((self.lanes[place].rule, self.advance(place)?))
    }
}
