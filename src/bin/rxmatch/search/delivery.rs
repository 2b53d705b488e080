//! Hands a scanned block to its reporter, and says whether to go on.

use std::io;
use std::ops::ControlFlow::{self, Break, Continue};

use super::report::Reporter;
use super::scan::Scanned;

/// Why an input is left before its end.
pub enum Halt {
    Satisfied,
    ReadFailed(io::Error),
    WriteFailed(io::Error),
}

/// Where the blocks of a file stopped, if more could follow.
pub type Rest = Option<u64>;

pub fn readable<T>(result: io::Result<T>) -> ControlFlow<Halt, T> {
    result.map_or_else(|error| Break(Halt::ReadFailed(error)), Continue)
}

pub fn deliver(reporter: &mut Reporter<'_>, scanned: io::Result<Scanned<'_>>) -> ControlFlow<Halt> {
    match reporter.report(&readable(scanned)?) {
        Ok(true) => Continue(()),
        Ok(false) => Break(Halt::Satisfied),
        Err(error) => Break(Halt::WriteFailed(error)),
    }
}
