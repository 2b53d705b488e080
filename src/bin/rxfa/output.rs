//! Standard output, notes, and how words and errors are written.

use std::fmt::Display;
use std::io::{self, BufWriter, StdoutLock, Write};

use rxmatch::automata::{Error, ErrorKind, Word};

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

    /// Writes what is waiting, so that a note comes after it.
    pub fn flush(&mut self) {
        if self.is_open() {
            self.status = self.writer.flush();
        }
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

/// The message of `error`, with the flag that would mend it.
pub fn explained(error: &anyhow::Error) -> String {
    let remedy = match error.downcast_ref().map(Error::kind) {
        Some(ErrorKind::StateLimit) => "; raise the limit with --max-states",
        Some(ErrorKind::PatternLengthLimit) => "; raise the limit with --max-pattern-length",
        Some(ErrorKind::NeedsAlphabet) => "; set Σ with --alphabet",
        Some(ErrorKind::AmbiguousLabel) => {
            "; pick a reading with --labels choice, --labels sequence or --labels symbol"
        }
        _ => "",
    };
    let message = format!("{error:#}").replace("the option `perl(true)`", "--perl");
    message + remedy
}

/// A word as it is, unless it could be misread without quotes.
pub fn listed(word: &Word) -> String {
    let text = word.to_string();
    let is_visible = |c: char| "\\'".contains(c) || c.escape_debug().len() == 1;
    match text.as_str() {
        "" => "ε".to_owned(),
        plain if plain != "ε" && plain.trim() == plain && plain.chars().all(is_visible) => text,
        _ => quoted(word),
    }
}

pub fn quoted(word: &Word) -> String {
    if word.symbols().is_empty() {
        "\"\" (ε)".to_owned()
    } else {
        format!("{:?}", word.to_string())
    }
}
