//! What a search reports to.

use std::io;

use super::{Count, Matches, Totals};

/// What a sink makes use of. The search spares itself the rest.
#[derive(Clone, Copy, Default)]
pub struct Needs {
    pub lines: bool,
    /// Of the lines, only their matches are printed.
    pub only_matches: bool,
    pub numbers: bool,
    pub matches: bool,
    /// Otherwise the first selected line ends an input, unless lines are needed.
    pub count: bool,
    pub match_count: bool,
}

pub struct Input<'a> {
    pub name: &'a [u8],
    pub is_one_of_many: bool,
    /// Not known for a pipe.
    pub size: Option<u64>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Selected,
    Context,
}

pub struct Line<'a> {
    /// Without the terminator. Lines that a match joins come as one.
    pub text: &'a [u8],
    pub number: u64,
    pub offset: u64,
    pub role: Role,
    pub matches: Matches<'a>,
}

pub trait Sink: Send {
    fn needs(&self) -> Needs;

    fn begin(&mut self, input: &Input<'_>);

    /// Whether selected lines of this input may come in bulk, with nothing known about them.
    fn takes_bare_lines(&self) -> bool {
        false
    }

    /// Selected lines in bulk, with their terminators.
    fn bare_lines(&mut self, _lines: &[u8]) -> io::Result<()> {
        Ok(())
    }

    fn line(&mut self, _line: Line<'_>) -> io::Result<()> {
        Ok(())
    }

    /// The next line does not follow on from the last.
    fn gap(&mut self) -> io::Result<()> {
        Ok(())
    }

    /// An input that turns out to be skipped has no end.
    fn end(&mut self, _count: Count) -> io::Result<()> {
        Ok(())
    }

    fn finish(&mut self, _totals: &Totals) -> io::Result<()> {
        Ok(())
    }

    /// The search may be about to wait, or to write to standard error.
    fn flush(&mut self) -> io::Result<()>;
}
