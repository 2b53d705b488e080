//! A regular-expression engine.

mod error;
mod hash;
mod nfa;
mod syntax;
mod unicode;

pub use error::Error;
pub use syntax::escape;
