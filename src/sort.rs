//! One sort for all that is sorted while compiling. The standard library's would add about 10 kB to
//! a program for each type and order.

/// Sorts `items`, and keeps the order of those of which neither `is_before` the other.
pub(crate) fn sort_by<T>(items: &mut [T], is_before: impl Fn(&T, &T) -> bool) {
    let mut sources = sorted_places(items.len(), &|a, b| is_before(&items[a], &items[b]));
    // Each cycle of the permutation is followed once.
    for start in 0..sources.len() {
        let mut place = start;
        while sources[place] != start {
            items.swap(place, sources[place]);
            place = std::mem::replace(&mut sources[place], place);
        }
        sources[place] = place;
    }
}

/// The places below `len` in order, by a merge sort. There are none if they are in order already.
fn sorted_places(len: usize, is_before: &dyn Fn(usize, usize) -> bool) -> Vec<usize> {
    if (1..len).all(|place| !is_before(place, place - 1)) {
        return Vec::new();
    }
    let (mut places, mut merged) = (Vec::from_iter(0..len), Vec::with_capacity(len));
    for width in (0..=(len - 1).ilog2()).map(|power| 1 << power) {
        for both in places.chunks(2 * width) {
            let (mut left, mut right) = both.split_at(width.min(both.len()));
            while let (Some(&a), Some(&b)) = (left.first(), right.first()) {
                merged
                    .extend(if is_before(b, a) { &mut right } else { &mut left }.split_off_first());
            }
            merged.extend(left);
            merged.extend(right);
        }
        std::mem::swap(&mut places, &mut merged);
        merged.clear();
    }
    places
}

#[test]
fn agrees_with_the_standard_stable_sort() {
    let mut rng = fastrand::Rng::with_seed(1);
    for len in 0..70 {
        let mut ours = Vec::from_iter((0..len).map(|place| (rng.u8(..9), place)));
        let mut expected = ours.clone();
        sort_by(&mut ours, |a, b| a.0 < b.0);
        expected.sort_by_key(|item| item.0);
        assert_eq!(ours, expected);
    }
}
