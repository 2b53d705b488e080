//! The sinks: each turns what a search reports into one kind of output.

mod json;
mod output;
mod palette;
mod summary;
mod text;
mod window;

pub use json::JsonPrinter;
pub use output::{Names, Output};
pub use palette::Palette;
pub use summary::{Summary, SummaryPrinter};
pub use text::{Layout, TextPrinter};
