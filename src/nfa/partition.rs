//! Splits all units into the fewest classes that keep some sets apart.

use std::ops::Range;

use super::Class;
use crate::tuning::count_work;
use crate::unicode::{CharSet, INVALID, Unit};

/// Consecutive intervals of units, each with its class.
#[derive(Debug)]
pub(crate) struct Partition {
    /// The first unit of each interval.
    pub starts: Vec<Unit>,
    pub classes: Vec<Class>,
    pub class_count: usize,
}

impl Partition {
    /// Each of `sets` becomes a union of classes, and each of `singles` a class of its own.
    /// Returns `None` if that takes more than `steps`, or more classes than can be numbered.
    pub fn new(sets: &[&CharSet], singles: &[Unit], mut steps: usize) -> Option<Partition> {
        let ranges = sets.iter().flat_map(|set| set.ranges().iter().copied());
        let count = singles.len() + sets.iter().map(|set| set.ranges().len()).sum::<usize>();
        let mut starts = Vec::with_capacity(2 + 2 * count);
        starts.extend([0, 0x80]);
        for (low, high) in ranges.chain(singles.iter().map(|&unit| (unit, unit))) {
            starts.extend([low, high + 1]);
        }
        starts.sort();
        starts.dedup();
        starts.shrink_to_fit();

        // Each set moves the intervals that it covers from their class to a twin of that class.
        let mut labels = vec![0_usize; starts.len()];
        let mut twins = vec![0];
        for set in sets {
            if twins.len() > 2 * labels.len() {
                twins = vec![0; renumber(&mut labels, twins.len())];
            }
            let first_new = twins.len();
            let complement = lesser_complement(&starts, set, sets.len());
            for covered in cover(&starts, complement.as_ref().unwrap_or(set)) {
                count_work(covered.len());
                steps = steps.checked_sub(covered.len())?;
                for label in &mut labels[covered] {
                    if twins[*label] < first_new {
                        twins[*label] = twins.len();
                        twins.push(0);
                    }
                    *label = twins[*label];
                }
            }
        }
        for &unit in singles {
            labels[starts.partition_point(|&start| start < unit)] = twins.len();
            twins.push(0);
        }

        let class_count = renumber(&mut labels, twins.len());
        let classes = labels.into_iter().map(|label| label as Class).collect();
        // The edge and the escape are numbered after them.
        (class_count + 2 <= Class::MAX.into()).then_some(Partition { starts, classes, class_count })
    }

    pub fn class_of(&self, unit: Unit) -> Class {
        self.classes[self.starts.partition_point(|&start| start <= unit) - 1]
    }

    /// Writes the class of `first` and of each unit after it.
    pub fn fill(&self, first: Unit, mut out: &mut [Class]) {
        let mut index = self.starts.partition_point(|&start| start <= first) - 1;
        let mut unit = first;
        while !out.is_empty() {
            let end = self.starts.get(index + 1).copied().unwrap_or(Unit::MAX);
            let (run, rest) = out.split_at_mut(out.len().min((end - unit) as usize));
            run.fill(self.classes[index]);
            (out, unit, index) = (rest, end, index + 1);
        }
    }

    /// The classes that make up `set`, some of them more than once.
    pub fn classes_in<'a>(&'a self, set: &'a CharSet) -> impl Iterator<Item = Class> + 'a {
        cover(&self.starts, set).flat_map(|covered| self.classes[covered].iter().copied())
    }

    /// The first unit of each class, which stands for the others in any set that it was split by.
    pub fn representatives(&self) -> Vec<Unit> {
        let mut firsts = Vec::with_capacity(self.class_count);
        for (&start, &class) in self.starts.iter().zip(&self.classes) {
            firsts.extend((usize::from(class) == firsts.len()).then_some(start));
        }
        firsts
    }

    /// Visits each class in `set` at least once. A large set is asked about each representative.
    pub fn each_class_in(
        &self,
        set: &CharSet,
        representatives: &[Unit],
        mut visit: impl FnMut(usize),
    ) {
        if self.class_count < set.ranges().len() {
            let members = representatives.iter().enumerate().filter(|it| set.contains(*it.1));
            members.for_each(|(class, _)| visit(class));
        } else {
            self.classes_in(set).for_each(|class| visit(class.into()));
        }
    }
}

/// Numbers the labels, which are below `bound`, in order of appearance. Returns how many there are.
fn renumber(labels: &mut [usize], bound: usize) -> usize {
    let (mut numbers, mut count) = (vec![None; bound], 0);
    for label in labels {
        *label = *numbers[*label].get_or_insert(count);
        count += usize::from(*label == count);
    }
    count
}

/// A set and its complement split the units alike. Among many sets, going through the one with fewer
/// intervals keeps the work linear.
pub(super) fn lesser_complement(starts: &[Unit], set: &CharSet, sets: usize) -> Option<CharSet> {
    (sets > 32 && 2 * cover(starts, set).map(|covered| covered.len()).sum::<usize>() > starts.len())
        .then(|| CharSet::from_ranges([(0, INVALID + 1)]).difference(set))
}

/// For each range of `set`, the intervals that start in it.
fn cover<'a>(starts: &'a [Unit], set: &'a CharSet) -> impl Iterator<Item = Range<usize>> + 'a {
    // In a large set, the next bound is nearly always one of the next few.
    let seek = |from: usize, unit: Unit| {
        let near = starts[from..].iter().take(4).position(|&start| start >= unit);
        from + near.unwrap_or_else(|| starts[from..].partition_point(|&start| start < unit))
    };
    set.ranges().iter().scan(0, move |next, &(low, high)| {
        let first = seek(*next, low);
        *next = seek(first, high + 1);
        Some(first..*next)
    })
}
