//! Runs a property over many cases.

use std::collections::BTreeSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use crate::harness::case::Case;
use crate::harness::dice::Dice;
use crate::harness::shrink::{self, Property};

/// A test stops after this many different failures.
const MOST_FAILURES: usize = 4;

fn setting(name: &str) -> Option<u64> {
    let value = std::env::var(name).ok()?;
    Some(value.parse().unwrap_or_else(|_| panic!("{name} must be a number, not {value:?}")))
}

/// Checks `property` on `count` random cases, or as many as `RXMATCH_PATTERNS` says.
pub fn check_random(count: u64, generate: impl Fn(&mut Dice) -> Case, property: Property) {
    let seed = setting("RXMATCH_SEED").unwrap_or(0);
    let dice =
        |index| Dice::new(BuildHasherDefault::<DefaultHasher>::new().hash_one((seed, index)), &[]);
    let count = setting("RXMATCH_PATTERNS").unwrap_or(count);
    check_all((0..count).map(|index| generate(&mut dice(index))), property);
}

pub fn check_all(cases: impl IntoIterator<Item = Case>, property: Property) {
    let mut failures = BTreeSet::new();
    for (index, case) in cases.into_iter().enumerate() {
        if let Err(failure) = shrink::verify(&case, property)
            && failures.insert(failure.clone())
        {
            eprintln!("--- case {index}\n{failure}\n");
            if failures.len() == MOST_FAILURES {
                break;
            }
        }
    }
    assert!(failures.is_empty(), "the cases shown above fail");
}
