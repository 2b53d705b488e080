//! What a search reports to.

use std::io;
use std::path::Path;
use std::time::Duration;

use super::matches::Matches;
use super::tally::{Count, Totals};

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
    /// In ripgrep's manner, the first selected line of binary data ends an input unreported.
    pub text_only: bool,
    pub joining: Joining,
}

/// When neighbouring lines that different multi-line matches touch come as one.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Joining {
    #[default]
    Never,
    /// If a replacement leaves no terminator between them.
    AtReplacedEnds,
    Always,
}

pub struct Input<'a> {
    pub name: &'a [u8],
    /// Standard input has none.
    pub path: Option<&'a Path>,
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
    /// The input had the terminator, which its last line may lack.
    pub is_terminated: bool,
    /// The length of a byte-order mark that the text starts with.
    pub bom: usize,
    pub number: u64,
    pub offset: u64,
    pub role: Role,
    /// One that goes over several lines may take in the terminator, and so end after the text.
    pub matches: Matches<'a>,
}

/// What became of an input.
#[derive(Clone, Copy, Default)]
pub struct Ending {
    pub count: Count,
    pub bytes_searched: u64,
    /// The offset of the NUL that showed it to be binary.
    pub nul: Option<u64>,
    /// It was given up part of the way, so the count is not to be shown.
    pub is_abandoned: bool,
    pub time: Duration,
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

    fn end(&mut self, _ending: Ending) -> io::Result<()> {
        Ok(())
    }

    fn finish(&mut self, _totals: &Totals) -> io::Result<()> {
        Ok(())
    }

    /// The search may be about to wait, or to write to standard error.
    fn flush(&mut self) -> io::Result<()>;
}
