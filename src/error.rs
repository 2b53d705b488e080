//! The error from compiling a pattern.

use std::fmt;
use std::ops::Range;

use crate::syntax::SyntaxError;

/// Why a pattern could not be compiled.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The pattern is malformed. The message shows the place, the cause and any fix.
    Syntax(String),
    /// The compiled pattern would be larger than this size limit, in bytes.
    CompiledTooBig(usize),
}

impl Error {
    /// The bytes of the pattern that a syntax error points at.
    ///
    /// ```
    /// let error = rxmatch::Regex::new("a{3,1}").unwrap_err();
    /// assert_eq!(error.span(), Some(1..6));
    /// ```
    pub fn span(&self) -> Option<Range<usize>> {
        match self {
            Error::Syntax(message) => SyntaxError::span_in(message),
            Error::CompiledTooBig(_) => None,
        }
    }
}

impl std::error::Error for Error {}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Syntax(message) => f.write_str(message),
            Error::CompiledTooBig(limit) => {
                write!(f, "Compiled regex exceeds size limit of {limit} bytes.")
            }
        }
    }
}

/// Shows the message on lines of its own, so that the caret lines up after `unwrap`.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Syntax(message) => write!(f, "Syntax(\n{message}\n)"),
            Error::CompiledTooBig(limit) => f.debug_tuple("CompiledTooBig").field(limit).finish(),
        }
    }
}
