//! The lazy DFA: subset construction on demand, into a bounded cache, and the loops that run it.
//!
//! A [`Dfa`] owns its one search, and no state's number leaves this module. So clearing the cache
//! cannot leave a stale state behind: whoever clears it holds the only one there is. Every lookup is
//! checked too, so no mistake here or above can touch memory that is not the table's.

mod accel;
mod batch;
mod cursor;
mod forward;
mod groups;
mod input;
mod key;
mod lanes;
mod lazy;
mod reverse;
mod store;
mod subset;
mod transition;

pub(crate) use batch::Batch;
pub(crate) use groups::{Outcome, Trail};
pub(crate) use input::Input;
pub(crate) use key::Start;
pub(crate) use lanes::Lanes;
pub(crate) use lazy::{Config, Dfa, Learning, suitable_limit};
pub(crate) use subset::NoteKind;
pub(crate) use transition::Tags;
