//! A backtracker, for what no automaton can match. Its stack is on the heap, and its steps are counted.
//!
//! Each file knows only those before it: `members`, `bytecode`, `stack`, and then `compile` and
//! `backtracker`. None knows of the automata.

mod backtracker;
mod bytecode;
mod compile;
mod members;
mod stack;

pub(super) use backtracker::Backtracker;
pub(super) use bytecode::{Bytecode, Constraints};
pub(super) use compile::compile;
