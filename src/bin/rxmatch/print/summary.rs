//! Output of at most one line for each input.

use std::io::{self, Write};

use super::{Names, Output, Palette, Printer};
use crate::search::{Count, Input, Needs, Sink};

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
    out: Output,
    summary: Summary,
    names: Names,
    palette: Palette,
    name: Vec<u8>,
    shows_name: bool,
}

impl SummaryPrinter {
    pub fn new(out: Output, summary: Summary, names: Names, palette: Palette) -> SummaryPrinter {
        SummaryPrinter { out, summary, names, palette, name: Vec::new(), shows_name: false }
    }
}

impl Printer for SummaryPrinter {
    fn output(&mut self) -> &mut Output {
        &mut self.out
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
        input.name.clone_into(&mut self.name);
        self.shows_name = self.names.shows(input);
    }

    fn end(&mut self, count: Count) -> io::Result<()> {
        match (self.summary, count.selected) {
            (Summary::Count { of, shows_zero }, selected) if shows_zero || selected > 0 => {
                if self.shows_name {
                    self.names.print(&mut self.out, &self.palette, &self.name, b':')?;
                }
                write!(
                    self.out,
                    "{}",
                    if of == Unit::Lines { count.lines } else { count.matches }
                )?;
                self.out.end_line(b"\n")
            }
            (Summary::FilesWithMatches, 1..) | (Summary::FilesWithoutMatch, 0) => {
                self.out.painted(&self.palette.name, &self.name)?;
                self.out.end_line(if self.names.end_in_nul { b"\0" } else { b"\n" })
            }
            _ => Ok(()),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
