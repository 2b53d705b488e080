//! Why a pattern could not be compiled, or a search could not finish.

use std::fmt;

use crate::syntax::{ErrorKind, Fault};

/// The result of compiling or of searching.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a pattern could not be compiled, or a search could not finish.
///
/// It has the shape of `fancy-regex`'s. [`RegexBuilder::check`](super::RegexBuilder::check) gives
/// a finer kind, and the whole span.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Error {
    /// The pattern is malformed at this byte.
    ParseError(usize, ParseError),
    /// The pattern is well formed, and cannot be compiled.
    CompileError(Box<CompileError>),
    /// A search gave up.
    RuntimeError(RuntimeError),
}

/// What is malformed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum ParseError {
    /// Anything else, in words.
    GeneralParseError(String),
    /// A group is not closed.
    UnclosedOpenParen,
    /// A count is too large, or its bounds are backwards.
    InvalidRepeat,
    /// The pattern nests too deeply.
    RecursionExceeded,
    /// The pattern ends in a backslash.
    TrailingBackslash,
    /// This escape means nothing.
    InvalidEscape(String),
    /// The name in `\p{..}` is not closed.
    UnclosedUnicodeName,
    /// A hexadecimal escape is malformed.
    InvalidHex,
    /// A number is not that of a character.
    InvalidCodepointValue,
    /// A class is not closed.
    InvalidClass,
    /// These flags include one that does not exist.
    UnknownFlag(String),
    /// Never returned: flag `u` may be changed anywhere.
    ChangingUnicodeModeUnsupported,
    /// A reference is malformed, or is to a name that no group has.
    InvalidBackref,
    /// A quantifier has nothing to repeat.
    TargetNotRepeatable,
    /// A group's name is malformed.
    InvalidGroupName,
    /// Never returned: a reference may come before its group.
    InvalidGroupNameBackref(String),
}

/// What cannot be compiled.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum CompileError {
    /// The automata refused the pattern, as they do one that passes the size limit.
    InnerError(crate::Error),
    /// Never returned: a look-behind may have any length.
    LookBehindNotConst,
    /// A template's reference is malformed.
    InvalidGroupName,
    /// No group has this name.
    InvalidGroupNameBackref(String),
    /// No group has this number.
    InvalidBackref(usize),
    /// A template refers to a group by number, though groups have names.
    NamedBackrefOnly,
    /// The pattern uses this, which is not supported.
    FeatureNotYetSupported(String),
    /// This call, at this byte, is to no group.
    SubroutineCallTargetNotFound(String, usize),
    /// The backtracker's program is too long.
    PatternTooComplex,
    /// Empty matches are ruled out, and the pattern has no others.
    PatternCanNeverMatch,
}

/// Why a search gave up.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum RuntimeError {
    /// The backtracker's stack, which is on the heap, is full.
    StackOverflow,
    /// The search passed [`RegexBuilder::backtrack_limit`](super::RegexBuilder::backtrack_limit).
    BacktrackLimitExceeded,
}

impl Error {
    pub(super) fn of_syntax(error: &Fault, pattern: &str) -> Error {
        let (at, text) = (error.span.start, &pattern[error.span.clone()]);
        let fault = match error.kind {
            ErrorKind::UnclosedGroup => ParseError::UnclosedOpenParen,
            ErrorKind::CountTooLarge | ErrorKind::CountBackwards => ParseError::InvalidRepeat,
            ErrorKind::TooDeep(_) | ErrorKind::LookAroundTooDeep | ErrorKind::AtomicTooDeep => {
                ParseError::RecursionExceeded
            }
            ErrorKind::UnfinishedEscape if text == r"\" => ParseError::TrailingBackslash,
            ErrorKind::UnfinishedEscape => ParseError::UnclosedUnicodeName,
            ErrorKind::UnknownEscape(_) => ParseError::InvalidEscape(text.to_owned()),
            ErrorKind::BadHex => ParseError::InvalidHex,
            ErrorKind::NotAChar => ParseError::InvalidCodepointValue,
            ErrorKind::UnclosedClass => ParseError::InvalidClass,
            ErrorKind::UnknownFlag => ParseError::UnknownFlag(text.to_owned()),
            ErrorKind::BadReference => ParseError::InvalidBackref,
            ErrorKind::NothingToRepeat => ParseError::TargetNotRepeatable,
            ErrorKind::BadGroupName => ParseError::InvalidGroupName,
            ErrorKind::NoSuchGroup => return Error::of_reference(text, at),
            ErrorKind::Unsupported(what) => {
                return CompileError::FeatureNotYetSupported(format!("{what} (at position {at})"))
                    .into();
            }
            kind => ParseError::GeneralParseError(match kind.help() {
                Some(fix) => format!("{kind}; {fix}"),
                None => kind.to_string(),
            }),
        };
        Error::ParseError(at, fault)
    }

    fn of_reference(text: &str, at: usize) -> Error {
        let is_call = [r"\g<", r"\g'", "(?P>", "(?&"].iter().any(|it| text.starts_with(it));
        match text.trim_matches(|c| r"\k<'>".contains(c)).parse() {
            _ if is_call => CompileError::SubroutineCallTargetNotFound(text.to_owned(), at).into(),
            Ok(number) => CompileError::InvalidBackref(number).into(),
            Err(_) => Error::ParseError(at, ParseError::InvalidBackref),
        }
    }
}

impl From<CompileError> for Error {
    fn from(error: CompileError) -> Error {
        Error::CompileError(Box::new(error))
    }
}

impl std::error::Error for Error {}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::ParseError(at, error) => {
                write!(f, "regex parse error at position {at}: {error}")
            }
            Error::CompileError(error) => write!(f, "cannot compile the regex: {error}"),
            Error::RuntimeError(error) => write!(f, "the search gave up: {error}"),
        }
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use ParseError::*;
        f.write_str(match self {
            GeneralParseError(words) => words,
            UnclosedOpenParen => "unclosed group",
            InvalidRepeat => {
                "a repetition's count is too large, or its minimum is above its maximum"
            }
            RecursionExceeded => "nested too deeply",
            TrailingBackslash => "the pattern ends in a backslash",
            InvalidEscape(text) => return write!(f, "unrecognized escape sequence `{text}`"),
            UnclosedUnicodeName => "unclosed name of a Unicode property",
            InvalidHex => "malformed hexadecimal escape",
            InvalidCodepointValue => "not a Unicode scalar value",
            InvalidClass => "unclosed character class",
            UnknownFlag(text) => return write!(f, "unrecognized flag in `{text}`"),
            ChangingUnicodeModeUnsupported => "flag `u` cannot be changed here",
            InvalidBackref => "a reference is malformed, or is to no group",
            TargetNotRepeatable => "repetition operator with nothing to repeat",
            InvalidGroupName => "invalid capture group name",
            InvalidGroupNameBackref(text) => return write!(f, "`{text}` refers to no group"),
        })
    }
}

impl fmt::Display for CompileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use CompileError::*;
        match self {
            InnerError(error) => write!(f, "{error}"),
            LookBehindNotConst => f.write_str("a look-behind has no fixed length"),
            InvalidGroupName => f.write_str("malformed reference to a group"),
            InvalidGroupNameBackref(name) => write!(f, "no group is named `{name}`"),
            InvalidBackref(number) => {
                write!(f, "reference to group {number}, which does not exist")
            }
            NamedBackrefOnly => {
                f.write_str("groups have names, so they must be referred to by name")
            }
            FeatureNotYetSupported(what) => write!(f, "not supported: {what}"),
            SubroutineCallTargetNotFound(text, at) => {
                write!(f, "`{text}` at position {at} calls no group")
            }
            PatternTooComplex => f.write_str(
                "its program is too long; raise `max_prog_size` or `delegate_size_limit`",
            ),
            PatternCanNeverMatch => {
                f.write_str("it has only empty matches, which `find_not_empty` rules out")
            }
        }
    }
}

impl fmt::Display for RuntimeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            RuntimeError::StackOverflow => "the backtracker's stack is full",
            RuntimeError::BacktrackLimitExceeded => "it passed the limit on backtracking",
        })
    }
}
