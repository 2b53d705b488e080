//! A regular-expression engine with the API of `regex` and `regex-lite`. Every search is linear in
//! the text, and so is every whole iteration. It adds look-around, atomic groups, streams, and partial matches.
//!
//! ```
//! use rxmatch::Regex;
//!
//! let entry = Regex::new(r"(?<name>\w+) costs \$(?<price>\d+)")?;
//! let groups = entry.captures("tea costs $3").unwrap();
//! assert_eq!((&groups["name"], &groups["price"]), ("tea", "3"));
//! # Ok::<(), rxmatch::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | search, split or replace in a `str` | [`Regex`], [`regex!`] |
//! | set flags and limits | [`RegexBuilder`] |
//! | try many patterns in one pass | [`RegexSet`] |
//! | read a pattern as PCRE2 does | [`RegexBuilder::perl`] |
//! | use backreferences or recursion, or replace `fancy-regex` | the module `fancy`, with that feature |
//! | keep a program small, or replace `regex-lite` | [`lite`] |
//! | check a field as it is typed | [`Regex::is_partial_match`] |
//! | write a lexer | [`Regex::find_anchored`], [`RegexSet::find_iter`] |
//! | search bytes that may not be UTF-8 | [`bytes::Regex`] |
//! | search a reader or a socket | [`bytes::Regex::find_reader`], [`bytes::Regex::stream`] |
//! | find the lines that match | [`bytes::LineRegex`] |
//!
//! [perl]: RegexBuilder::perl
//! [backtracking]: fancy/index.html
//!
#![doc = include_str!("../docs/syntax.md")]
#![warn(missing_docs)]
#![deny(unsafe_code)]

mod api;
#[cfg(feature = "automata")]
pub mod automata;
mod core;
mod dfa;
mod error;
#[cfg(feature = "fancy")]
pub mod fancy;
mod generated;
mod hash;
mod literals;
mod memo;
mod nfa;
mod payoff;
mod prefilter;
mod rules;
mod search;
mod sort;
mod span;
mod syntax;
#[cfg(feature = "tuning")]
#[doc(hidden)]
pub mod tuning;
#[cfg(not(feature = "tuning"))]
mod tuning;
mod unicode;
#[allow(unsafe_code)]
mod vector;

pub use api::string::*;
pub use api::{bytes, lite};
pub use error::{Error, SyntaxError};
pub use syntax::{ErrorKind, escape};

/// Runs the manual's Rust examples with the other doctests.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/architecture.md")]
#[doc = include_str!("../docs/extensions.md")]
#[doc = include_str!("../docs/migration.md")]
struct Manual;

#[cfg(all(doctest, feature = "fancy"))]
#[doc = include_str!("../docs/perl.md")]
struct PerlManual;

#[cfg(all(doctest, feature = "automata"))]
#[doc = include_str!("../docs/automata.md")]
struct AutomataTour;
