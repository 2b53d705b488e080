//! Runs a property over many cases. CONTRIBUTING.md describes the environment variables.

use std::collections::BTreeSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use crate::harness::case::Case;
use crate::harness::comparisons;
use crate::harness::dice::Dice;
use crate::harness::shrink::{self, Property};

/// A test stops after this many different failures.
const MOST_FAILURES: usize = 4;

pub fn setting(name: &str) -> Option<u64> {
    let value = std::env::var(name).ok()?;
    Some(value.parse().unwrap_or_else(|_| panic!("{name} must be a number, not {value:?}")))
}

/// How many times its usual number of cases each test runs.
pub fn scale() -> u64 {
    setting("RXMATCH_SCALE").unwrap_or(1)
}

fn seed() -> u64 {
    setting("RXMATCH_SEED").unwrap_or(0)
}

/// The choices for the case with this number.
pub fn dice(index: u64) -> Dice<'static> {
    Dice::new(BuildHasherDefault::<DefaultHasher>::new().hash_one((seed(), index)), &[])
}

/// Checks `property` on `count` random cases, unless the environment asks for others.
pub fn check_random(count: u64, generate: impl Fn(&mut Dice) -> Case, property: Property) {
    let first = setting("RXMATCH_FIRST").unwrap_or(0);
    let count = setting("RXMATCH_PATTERNS").unwrap_or(count * scale());
    check((first..first + count).map(|index| (index, generate(&mut dice(index)))), property);
}

pub fn check_all(cases: impl IntoIterator<Item = Case>, property: Property) {
    check((0..).zip(cases), property);
}

fn check(cases: impl Iterator<Item = (u64, Case)>, property: Property) {
    let test = std::thread::current().name().unwrap_or("test").to_owned();
    let (mut failures, mut count, before) = (BTreeSet::new(), 0, comparisons());
    let is_traced = setting("RXMATCH_TRACE").is_some();
    for (index, case) in cases {
        if is_traced {
            eprintln!("{test}: case {index}");
        }
        count += 1;
        if let Err(failure) = shrink::verify(&case, property)
            && failures.insert(failure.clone())
        {
            eprintln!("--- {test}: RXMATCH_SEED={} RXMATCH_FIRST={index}\n{failure}\n", seed());
            if failures.len() == MOST_FAILURES {
                break;
            }
        }
    }
    println!("ran {count} cases with {} comparisons in {test}", comparisons() - before);
    assert!(failures.is_empty(), "the cases shown above fail");
}
