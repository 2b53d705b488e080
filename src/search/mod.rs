//! Puts the shortcuts on top of the core.
//!
//! A [`Plan`] is all that is fixed once a regex is compiled. For each search it lends a `Searcher`:
//! the core's `Matcher`, together with the shortcuts that move it past text where no match starts.

mod line_rules;
mod matches;
mod method;
mod pattern_set;
mod plan;
mod rules;
mod screen;
mod searcher;
mod shared_groups;
mod skim;
mod stream;
mod word_list;
mod words;

pub(crate) use matches::{LineSearch, MatchIter};
pub(crate) use pattern_set::PatternSet;
pub(crate) use plan::Plan;
pub use stream::StreamError;
pub(crate) use stream::{Listener, StreamSearch};
