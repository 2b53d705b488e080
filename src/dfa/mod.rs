//! The lazy DFA: subset construction on demand, into a bounded cache, and the loops that run it.

mod backward;
mod chain;
mod entry;
mod forward;
mod groups;
mod lanes;
mod lazy;
mod openings;
mod run;
mod skip;
mod store;
mod subset;

pub(crate) use chain::Batch;
pub(crate) use entry::Flags;
pub(crate) use forward::Input;
pub(crate) use groups::Trail;
pub(crate) use lanes::LANES;
pub(crate) use lazy::{Config, Dfa, Start, suitable_limit};
pub(crate) use run::Run;
pub(crate) use subset::Notes;
