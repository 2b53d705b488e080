//! A backtracker, for what no automaton can match. Its stack is on the heap, and its steps are counted.

mod class;
mod compile;
mod program;
mod run;
mod stack;

pub(super) use program::{Program, Rules};
pub(super) use run::Run;
