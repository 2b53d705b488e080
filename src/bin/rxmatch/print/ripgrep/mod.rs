//! The sinks that print lines as ripgrep does.

mod json;
mod text;

pub use json::{JsonPrinter, write_summary};
pub use text::TextPrinter;
