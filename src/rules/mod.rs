//! Takes a rule set apart, since one DFA for hundreds of rules needs new states for every new text.
//!
//! Each rule has *factors*: strings of which every match contains one. An index finds all the rules'
//! factors in one pass. A rule that is anchored at the start is also judged by the first bytes of the
//! text, and on a short text any rule by the pairs of bytes that it needs. These only ever rule a
//! rule out. One that is left is tried near its factor with *markers*,
//! a bit for each position, which need no warming up.
//!
//! A huge list of plain words needs none of that, but only a dictionary.

mod bits;
mod dictionary;
mod factors;
mod fixed;
mod guards;
mod index;
mod markers;
mod ops;
mod prefixes;
mod table;

pub(crate) use dictionary::{Dictionary, Words};
pub(crate) use factors::MAX_FACTOR;
pub(crate) use guards::Census;
pub(crate) use markers::{Matcher, Verdict};
pub(crate) use prefixes::Outline;
pub(crate) use table::{RuleId, Table, Trigger};
