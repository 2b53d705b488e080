//! Takes a rule set apart, since one DFA for hundreds of rules needs new states for every new text.
//!
//! An index finds the literals of all the rules in one pass, and a rule that is anchored at the start
//! is also judged by the first bytes of the text. These only ever rule a rule out. One that is left
//! is tried near its literal with *markers*, a bit for each position, which need no warming up.

mod bits;
mod fixed;
mod markers;
mod ops;
mod prefixes;
mod table;

pub(crate) use markers::{Markers, Verdict};
pub(crate) use prefixes::Outline;
pub(crate) use table::{RuleId, Table, Trigger};
