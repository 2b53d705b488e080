//! The lazy DFA: subset construction on demand, into a bounded cache, and the loops that run it.

mod accel;
mod batch;
mod forward;
mod groups;
mod input;
mod key;
mod lane_decoder;
mod lanes;
mod lazy;
mod reverse;
mod run;
mod start_closures;
mod store;
mod subset;
mod transition;
mod uncached;

pub(crate) use batch::Batch;
pub(crate) use groups::{Outcome, Trail};
pub(crate) use input::Input;
pub(crate) use key::Start;
pub(crate) use lanes::Chunk;
pub(crate) use lazy::{Config, Dfa, suitable_limit};
pub(crate) use run::Run;
pub(crate) use subset::NoteKind;
pub(crate) use transition::Tags;
