//! Typed errors, the option `strict`, and the module `lite`.

mod errors;
mod lite;
mod strict;
mod words;
