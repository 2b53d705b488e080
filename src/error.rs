//! The errors from compiling a pattern, and from checking one.

use std::fmt;
use std::ops::Range;

use crate::syntax::ErrorKind;

/// Why a pattern could not be compiled.
///
/// It has the shape of `regex`'s, where a syntax error is only a message. A program that acts on
/// the cause gets it typed from [`RegexBuilder::check`](crate::RegexBuilder::check).
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The pattern is malformed. The message shows the place, the cause and any fix.
    Syntax(String),
    /// The compiled pattern would be larger than this size limit, in bytes.
    CompiledTooBig(usize),
}

impl Error {
    /// The bytes of the pattern that a syntax error's message names.
    ///
    /// [`Error::Syntax`] has room for nothing but the message, so they are read from there.
    /// [`SyntaxError::span`] has them at first hand.
    ///
    /// ```
    /// let error = rxmatch::Regex::new("a{3,1}").unwrap_err();
    /// assert_eq!(error.span(), Some(1..6));
    /// ```
    pub fn span(&self) -> Option<Range<usize>> {
        let Error::Syntax(message) = self else { return None };
        let line = message.lines().rfind(|line| line.starts_with("error: "))?;
        let (start, end) = line.rsplit_once("bytes ")?.1.strip_suffix(')')?.split_once("..")?;
        Some(start.parse().ok()?..end.parse().ok()?)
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

/// What is wrong with a pattern, and where. Every builder's `check` gives one.
///
/// It displays as the [`Error`] that `build` gives, and converts to that.
///
/// ```
/// use rxmatch::{ErrorKind, RegexSetBuilder};
///
/// let error = RegexSetBuilder::new(["a+", r"(b)\1"]).check().unwrap_err();
/// assert_eq!((error.pattern_index(), error.span()), (1, 3..5));
/// assert_eq!(error.kind(), ErrorKind::Backreference);
/// assert!(error.kind().needs_backtracking());
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub(crate) kind: ErrorKind,
    pub(crate) span: Range<usize>,
    pub(crate) pattern_index: usize,
    pub(crate) shown: Error,
}

impl SyntaxError {
    /// What is wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The bytes of the pattern that are at fault. For [`ErrorKind::TooBig`], all of them.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// Which of several patterns is at fault. It is 0 if there is only one.
    pub fn pattern_index(&self) -> usize {
        self.pattern_index
    }
}

impl std::error::Error for SyntaxError {}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.shown.fmt(f)
    }
}

impl From<SyntaxError> for Error {
    fn from(error: SyntaxError) -> Error {
        error.shown
    }
}
