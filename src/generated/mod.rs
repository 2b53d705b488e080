//! Code that programs write. CONTRIBUTING.md says how to write it again.

#![allow(clippy::all, unreachable_pub, unused, unused_lifetimes)]

#[rustfmt::skip]
pub(crate) mod lexeme;
#[rustfmt::skip]
pub(crate) mod parser;
#[rustfmt::skip]
pub(crate) mod unicode_tables;
