//! Finds what every match of a pattern must contain. Prefilters and rule sets both work from this.
//!
//! A *literal* here is a short run of *columns*, each a byte or a set of bytes. [`Required`] is some
//! literals of which every match contains one, and their *reach*: what can lie between the start of a
//! match and its literal.

mod choose;
mod column;
mod context;
mod frequency;
mod literal;
mod reach;

pub(crate) use choose::{MAX_FILTERED, Required};
pub(crate) use column::{Column, Columns};
pub(crate) use frequency::Frequencies;
pub(crate) use literal::{ExactLiterals, Extractor, Literal, MAX_LEN};
pub(crate) use reach::Reach;
