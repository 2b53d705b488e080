//! What the fuzz targets share. The cases and the properties are those of the tests.

#[path = "../../tests/engine/harness/mod.rs"]
pub mod harness;

use harness::case::Case;
use harness::dice::Dice;
use harness::knobs::{self, Knobs};
use harness::shrink::{self, Property};

/// Nearly always shrunk, as a fuzzed text is too short for the real thresholds.
pub fn knobs(dice: &mut Dice) -> Knobs {
    let shrunk = knobs::shrunk(dice);
    shrunk.filter(|_| !dice.one_in(8))
}

/// Ends the run with a small reproducer if `property` does not hold.
pub fn require(case: &Case, property: Property) {
    if let Err(failure) = shrink::verify(case, property) {
        panic!("\n{failure}");
    }
}
