//! Finite automata as a textbook has them: build, combine, compare, draw, and turn back into
//! patterns. A pattern stands for the strings that it matches whole.
//!
//! ```
//! use rxmatch::automata::Nfa;
//!
//! let (old, new) = (Nfa::from_pattern(r"[0-9]+\.[0-9]*")?, Nfa::from_pattern(r"[0-9]*\.[0-9]+")?);
//! let witness = old.equivalence_counterexample(&new)?.unwrap();
//! assert_eq!(witness.word.to_string(), ".0");
//! assert_eq!(old.intersection(&new)?.to_regex()?, r"[0-9]+\.[0-9]+");
//! # Ok::<(), rxmatch::automata::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | build a machine | [`Nfa::new`], [`Dfa::new`], [`Nfa::from_pattern`], [`Dfa::from_pattern`] |
//! | read a file, or set Σ or the limits | [`Reader`] |
//! | build an NFA as a textbook does | [`Reader::construction`] |
//! | write a file or a diagram | [`Nfa::display`] |
//! | determinise, minimise, trim | [`Nfa::to_dfa`], [`Nfa::minimize`], [`Nfa::trim`] |
//! | run a word | [`Nfa::accepts`], [`Nfa::trace`] |
//! | combine | [`Nfa::union`], [`Nfa::intersection`], [`Nfa::complement`] and their kin |
//! | compare | [`Nfa::equivalence_counterexample`], [`Nfa::inclusion_counterexample`], [`Nfa::common_word`] |
//! | count or list words | [`Nfa::count_words`], [`Nfa::words`] |
//! | get a short pattern | [`Nfa::to_regex`], [`Reader::shorten`] |
//! | see a construction worked | [`steps`] |
//!
//! A [`Dfa`] dereferences to an [`Nfa`], so every operation applies to both. States are numbered
//! from zero in the order that they were declared. The module needs the cargo feature `automata`.

// Some of what the readers find out is only for the workbench to pass on.
#![cfg_attr(not(feature = "workbench"), allow(dead_code, unused_imports))]

mod alphabet;
mod assertions;
mod class;
mod combine;
mod compare;
mod construction;
mod dfa;
mod error;
mod expression;
mod format;
mod graph;
mod interner;
mod language;
mod limits;
mod machine;
mod minimize;
mod names;
mod pattern;
mod picture;
mod random;
mod reader;
mod rounds;
mod scanner;
mod signs;
pub mod steps;
mod subset;
mod textbook;
mod tuple;
mod words;
#[cfg(feature = "workbench")]
#[doc(hidden)]
pub mod workbench;

pub use alphabet::{Alphabet, Word};
pub use compare::{Side, Witness};
pub use construction::Construction;
pub use dfa::Dfa;
pub use error::{Error, ErrorKind};
pub use expression::Notation;
pub use format::{Format, Labels};
pub use language::Count;
pub use limits::Limits;
pub use machine::Nfa;
pub use reader::Reader;
