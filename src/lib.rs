//! A regular-expression engine.

mod unicode;
