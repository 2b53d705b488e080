//! Puts prefilters and automata together into searches.
//!
//! From the bottom: a `Core` is the compiled patterns, a `Searcher` is a core with one thread's
//! `Cache`, a `Strategy` is one way to search with that, and a [`Plan`] is a core with its strategy.

mod around_groups;
#[cfg(feature = "fancy")]
mod bounded;
mod cache;
mod core;
mod iteration;
mod line_rules;
mod lines;
mod names;
mod partial;
mod pattern_set;
mod plan;
mod pool;
mod probes;
mod progress;
mod screen;
mod searcher;
mod settings;
mod skim;
mod strategy;
mod stream;
mod word_list;

pub(crate) use line_rules::LineRules;
pub(crate) use lines::LineSearch;
pub(crate) use names::LocalNames;
pub(crate) use pattern_set::PatternSet;
pub(crate) use plan::{MatchIter, Plan};
pub(crate) use searcher::Searcher;
pub(crate) use settings::Settings;
pub use stream::StreamError;
pub(crate) use stream::{Listener, StreamSearch};
