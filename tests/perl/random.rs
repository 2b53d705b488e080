//! Seeded random patterns against the model. `SEEDS` sets how many.

use fastrand::Rng;

use crate::agreement;

pub fn seeds() -> u64 {
    std::env::var("SEEDS").map_or(2000, |count| count.parse().unwrap())
}

fn check(property: fn(&mut Rng) -> usize) {
    let seeds = seeds();
    let decided: usize = (0..seeds).map(|seed| property(&mut Rng::with_seed(seed))).sum();
    assert!(decided as u64 > 10 * seeds, "the model gave up too often");
}

#[test]
fn linear_patterns() {
    check(agreement::linear_patterns_agree);
}

#[test]
fn backtracking_patterns() {
    check(|rng| {
        // Short texts then reach what only long ones would.
        rxmatch::tuning::shrink(Some(rng.get_seed()).filter(|seed| seed % 2 == 1));
        agreement::backtracking_patterns_agree(rng).expect("few steps are needed")
    });
}
