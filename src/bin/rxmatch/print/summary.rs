//! Output of at most one line for each input.

use std::io::{self, Write};

use super::output::Output;
use super::page::Page;
use super::printer::Printer;
use crate::search::{Ending, Input, Needs, Sink};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Summary {
    Count { of: Unit, shows_zero: bool },
    FilesWithMatches,
    FilesWithoutMatch,
    Nothing,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    Lines,
    Matches,
}

pub struct SummaryPrinter {
    page: Page,
    summary: Summary,
}

impl SummaryPrinter {
    pub fn new(page: Page, summary: Summary) -> SummaryPrinter {
        SummaryPrinter { page, summary }
    }
}

impl Printer for SummaryPrinter {
    fn output(&mut self) -> &mut Output {
        &mut self.page.out
    }
}

impl Sink for SummaryPrinter {
    fn needs(&self) -> Needs {
        match self.summary {
            Summary::Count { of, .. } => {
                Needs { count: true, match_count: of == Unit::Matches, ..Needs::default() }
            }
            _ => Needs::default(),
        }
    }

    fn begin(&mut self, input: &Input<'_>) {
        self.page.begin(input);
    }

    fn end(&mut self, ending: Ending) -> io::Result<()> {
        let (page, count) = (&mut self.page, ending.count);
        match (self.summary, count.selected) {
            _ if ending.is_abandoned => Ok(()),
            (Summary::Count { of, shows_zero }, selected) if shows_zero || selected > 0 => {
                if page.shows_name {
                    page.name_as_field()?;
                }
                write!(
                    page.out,
                    "{}",
                    if of == Unit::Lines { count.lines } else { count.matches }
                )?;
                page.out.end_line(page.layout.line_end)
            }
            (Summary::FilesWithMatches, 1..) | (Summary::FilesWithoutMatch, 0) => {
                page.name_and(page.layout.line_end)?;
                page.out.end_line(b"")
            }
            _ => Ok(()),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.page.out.flush()
    }
}
