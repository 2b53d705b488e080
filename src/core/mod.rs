//! The core: a whole regex engine that takes no shortcut, and knows of nothing above it.
//!
//! A [`Program`] is the compiled patterns. A [`Matcher`] searches with one: it owns the lazy DFAs,
//! answers look-arounds, finds groups and keeps an iteration linear. A [`Pool`] shares matchers among
//! threads. The shortcuts in `search` only tell a matcher where to stand and how far to read.

mod around_groups;
mod bodies;
mod groups;
mod iteration;
mod matcher;
mod names;
mod partial;
#[allow(unsafe_code)]
mod pool;
mod probes;
mod program;
mod settings;

pub(crate) use matcher::{Goal, Matcher};
#[cfg(feature = "fancy")]
pub(crate) use names::LocalNames;
pub(crate) use names::{Labels, Names};
pub(crate) use pool::{Loan, Pool};
pub(crate) use probes::beside;
pub(crate) use program::{Extras, Program};
pub(crate) use settings::{LineRules, Settings};
