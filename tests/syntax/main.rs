//! Typed errors, the option `strict`, and the module `lite`.

mod errors;
mod strict;
mod words;
