//! Random cases, the engines that answer them, and the properties that the answers must have.
//! The tests and the fuzz targets share all of it.

pub mod case;
pub mod dice;
pub mod extras;
pub mod faces;
pub mod fillers;
pub mod knobs;
pub mod lines;
pub mod ours;
pub mod patterns;
pub mod peers;
pub mod reference;
pub mod rule_lists;
pub mod rules;
pub mod searcher;
pub mod shrink;
pub mod slides;
pub mod streams;
pub mod texts;
pub mod tree;

use std::cell::Cell;

thread_local!(static COMPARISONS: Cell<u64> = const { Cell::new(0) });

/// How many answers this thread has checked.
pub fn comparisons() -> u64 {
    COMPARISONS.get()
}

pub fn count_comparison() {
    COMPARISONS.set(COMPARISONS.get() + 1);
}

/// Whether a property holds, and if not, what was expected and what was found.
pub type Verdict = Result<(), String>;

/// Passes if `found` is `expected`. Long values are shown around their first difference.
pub fn same<T: PartialEq + std::fmt::Debug>(
    what: impl std::fmt::Debug,
    expected: T,
    found: T,
) -> Verdict {
    count_comparison();
    if expected == found {
        return Ok(());
    }
    let [expected, found] = [expected, found].map(|value| format!("{value:?}"));
    let common = expected.chars().zip(found.chars()).take_while(|(a, b)| a == b).count();
    let [expected, found]: [String; 2] = [expected, found]
        .map(|shown| shown.chars().skip(common.saturating_sub(150)).take(300).collect());
    Err(format!("call:     {what:?}\nexpected: {expected}\nfound:    {found}"))
}
