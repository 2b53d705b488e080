//! Puts scans and automata together into searches.

mod cache;
mod cursor;
mod find;
mod gauge;
mod groups;
mod lines;
mod names;
mod partial;
mod plan;
mod pool;
mod probes;
mod pursuit;
mod stream;

pub(crate) use cursor::Cursor;
pub(crate) use find::Search;
pub(crate) use lines::{LineCursor, LineRules};
pub(crate) use names::LocalNames;
pub(crate) use plan::{Plan, Settings};
pub use stream::StreamError;
pub(crate) use stream::{Listener, Window};

/// The start and end of a match.
pub(crate) type Span = (usize, usize);
