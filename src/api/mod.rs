//! The public API. The files in `both/` are compiled twice, over `str` and over bytes.

// Each of the two modules that include them says what `Text` is.
#![allow(clippy::duplicate_mod, clippy::useless_asref)]

pub mod bytes;
mod lines;
mod merge;
mod options;
mod set_matches;
pub(crate) mod slots;
mod stream;
pub mod string;
mod template;
