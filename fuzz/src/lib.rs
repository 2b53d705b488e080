//! What the fuzz targets share. The cases and the properties are those of the tests.

#[path = "../../tests/engine/harness/mod.rs"]
pub mod harness;

use harness::case::Case;
use harness::shrink::{self, Property};

/// Ends the run with a small reproducer if `property` does not hold.
pub fn require(case: &Case, property: Property) {
    if let Err(failure) = shrink::verify(case, property) {
        panic!("\n{failure}");
    }
}
