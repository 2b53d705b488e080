//! The sinks: each turns what a search reports into one kind of output.

mod colors;
mod hyperlink;
mod json;
mod layout;
mod output;
mod page;
mod palette;
mod passage;
mod printer;
mod ripgrep;
mod stats;
mod summary;
mod text;
mod window;

use std::fs::File;
use std::time::Instant;

pub use colors::Colors;
pub use hyperlink::{LinkFormat, Links};
pub use layout::Layout;
pub use palette::Palette;
pub use summary::{Summary, Unit};

use crate::program::Manner;
use crate::search::Sink;
use json::JsonPrinter;
use output::Output;
use page::Page;
use printer::Printer;
use stats::{Figures, WithStats};
use summary::SummaryPrinter;
use text::TextPrinter;

pub struct Printing {
    pub manner: Manner,
    /// What is printed in place of lines, if anything.
    pub summary: Option<Summary>,
    pub is_json: bool,
    pub has_stats: bool,
    pub is_line_buffered: bool,
    pub layout: Layout,
    pub palette: Palette,
}

impl Printing {
    /// The statistics count the time since `started`.
    pub fn sink(self, stdout: File, started: Instant) -> Box<dyn Sink> {
        let Printing { manner, summary, is_json, has_stats, layout, palette, .. } = self;
        let out = Output::new(stdout, self.is_line_buffered);
        let printer: Box<dyn Printer> = match (summary, is_json, manner) {
            (Some(summary), ..) => {
                Box::new(SummaryPrinter::new(Page::new(out, layout, palette), summary))
            }
            (None, true, Manner::Grep) => Box::new(JsonPrinter::new(out, layout.replaces)),
            (None, true, Manner::Ripgrep) => Box::new(ripgrep::JsonPrinter::new(out, layout)),
            (None, false, Manner::Grep) => {
                Box::new(TextPrinter::new(Page::new(out, layout, palette)))
            }
            (None, false, Manner::Ripgrep) => {
                Box::new(ripgrep::TextPrinter::new(Page::new(out, layout, palette)))
            }
        };
        let figures = match (is_json, manner) {
            _ if !has_stats => return printer,
            (false, _) => Figures::Text,
            (true, Manner::Grep) => Figures::Json,
            (true, Manner::Ripgrep) => Figures::RipgrepsJson,
        };
        Box::new(WithStats { printer, figures, manner, started })
    }
}
