//! What the statistics need of the other sinks.

use std::io;

use super::output::Output;
use crate::search::Sink;

/// A sink that writes to standard output.
pub trait Printer: Sink {
    fn output(&mut self) -> &mut Output;

    /// Writes whatever parts the output so far from the statistics.
    fn make_way(&mut self) -> io::Result<()> {
        Ok(())
    }
}
