//! Standard output and notes.

use std::fmt::Display;
use std::io::{self, BufWriter, StdoutLock, Write};

/// Standard output. After a write fails the rest are skipped, so that commands need not check.
pub struct Output {
    writer: BufWriter<StdoutLock<'static>>,
    status: io::Result<()>,
}

impl Output {
    pub fn new() -> Output {
        Output { writer: BufWriter::new(io::stdout().lock()), status: Ok(()) }
    }

    pub fn text(&mut self, text: impl Display) {
        if self.is_open() {
            self.status = write!(self.writer, "{text}");
        }
    }

    pub fn line(&mut self, line: impl Display) {
        self.text(format_args!("{line}\n"));
    }

    pub fn is_open(&self) -> bool {
        self.status.is_ok()
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.status?;
        self.writer.flush()
    }
}

/// Writes a line to standard error.
pub fn aside(line: impl Display) {
    _ = writeln!(io::stderr(), "{line}");
}

pub fn note(message: impl Display) {
    aside(format_args!("rxfa: note: {message}"));
}
