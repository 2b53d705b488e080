//! The sinks: each turns what a search reports into one kind of output.

mod json;
mod output;
mod palette;
mod passage;
mod stats;
mod summary;
mod text;
mod window;

pub use json::JsonPrinter;
pub use output::{Names, Output};
pub use palette::Palette;
pub use stats::WithStats;
pub use summary::{Summary, SummaryPrinter, Unit};
pub use text::{Layout, TextPrinter};

use crate::search::Sink;

/// A sink that writes to standard output.
pub trait Printer: Sink {
    fn output(&mut self) -> &mut Output;
}
