//! The public API. The files in `both/` are compiled over `str` and over bytes, and some of them
//! once more for `lite`.

// Each module that includes them says what `Text` is, and which `Plan` searches it.
#![allow(clippy::duplicate_mod, clippy::useless_asref)]

pub mod bytes;
mod lines;
pub mod lite;
mod merge;
mod options;
mod set_matches;
pub(crate) mod slots;
mod stream;
pub mod string;
mod template;
