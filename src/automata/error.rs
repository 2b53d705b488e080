//! Why a machine could not be read, built or written.

use std::fmt;

use super::names::mention;

/// A failure, whose message names the place and the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// What kind of [`Error`] it is, and so what would mend it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A pattern, file, 5-tuple or alphabet is malformed.
    Invalid,
    /// The input is sound, but has no form as a finite automaton or in the format asked for.
    Unsupported,
    /// A label has several readings. [`Reader::labels`](super::Reader::labels) picks one.
    AmbiguousLabel,
    /// A class is too large to list. [`Reader::alphabet`](super::Reader::alphabet) narrows it.
    NeedsAlphabet,
    /// [`Limits::max_states`](super::Limits::max_states) was reached.
    StateLimit,
    /// [`Limits::max_pattern_length`](super::Limits::max_pattern_length) was reached.
    PatternLengthLimit,
}

pub(super) type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(super) fn new(kind: ErrorKind, message: impl Into<String>) -> Error {
        Error { kind, message: message.into() }
    }

    pub(super) fn invalid(message: impl Into<String>) -> Error {
        Error::new(ErrorKind::Invalid, message)
    }

    pub(super) fn unsupported(message: impl Into<String>) -> Error {
        Error::new(ErrorKind::Unsupported, message)
    }

    pub(super) fn outside(symbol: &str, alphabet: impl fmt::Display) -> Error {
        let symbol = mention(symbol);
        Error::invalid(format!("the symbol {symbol} is outside the alphabet Σ = {alphabet}"))
    }

    pub(super) fn at(self, place: impl fmt::Display) -> Error {
        Error::new(self.kind, format!("{place}: {}", self.message))
    }

    pub(super) fn on_line(self, line: usize) -> Error {
        self.at(format_args!("line {line}"))
    }

    /// The kind of failure.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
