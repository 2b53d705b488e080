//! What can be wrong with a pattern.

use std::fmt;
use std::ops::Range;

/// The most that `nest_limit` can be raised to. Every later pass recurses over the tree.
pub(super) const MAX_NESTING: u32 = 500;

/// A search recurses once for each look-around that is inside another.
pub(super) const MAX_LOOK_AROUND_DEPTH: u32 = 128;

/// Rewriting an atomic group makes its tree a few times as deep.
pub(super) const MAX_ATOMIC_HEIGHT: u32 = 250;

/// Byte offsets into the pattern.
pub(crate) type SourceSpan = Range<usize>;

/// What is wrong, and where.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub kind: ErrorKind,
    pub span: SourceSpan,
}

/// What is wrong with a pattern. See [`SyntaxError::kind`](crate::SyntaxError::kind).
///
/// It displays as the cause in words, which may change from one release to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// `(a`
    UnclosedGroup,
    /// `a)`
    UnopenedGroup,
    /// `[a`
    UnclosedClass,
    /// `*a`
    NothingToRepeat,
    /// `a{1`
    BadCount,
    /// `a{99999999999}`
    CountTooLarge,
    /// `a{3,1}`
    CountBackwards,
    /// `[z-a]`
    RangeBackwards,
    /// `[\d-z]`
    RangeOfClass,
    /// `[\A]`
    AssertionInClass,
    /// The pattern ends inside an escape, as `a\` does.
    UnfinishedEscape,
    /// This character means nothing after a backslash, as in `\y`.
    UnknownEscape(char),
    /// `\0`, without the option `octal`.
    Octal,
    /// `\xZ`
    BadHex,
    /// `\x{D800}`
    NotAChar,
    /// `\b{middle}`
    UnknownBoundary,
    /// `\p{Klingon}`
    UnknownProperty,
    /// `\p{sc=Klingon}`
    UnknownPropertyValue,
    /// `(?z)`
    UnknownFlag,
    /// `(?ii)`
    RepeatedFlag,
    /// `(?i-)`
    MissingFlag,
    /// `(?<1>a)`
    BadGroupName,
    /// `(?<x>a)(?<x>b)`
    RepeatedGroupName,
    /// `(?|(?<x>a)|(?<y>b))`
    TwoNamesForGroup,
    /// `(a)\1`, which only the module `fancy` takes.
    Backreference,
    /// `(a)?(?(1)b)`, which only the module `fancy` takes.
    Conditional,
    /// `(a(?1)?)`, which only the module `fancy` takes.
    Recursion,
    /// `a(*SKIP)`, which only the module `fancy` takes.
    Skip,
    /// `(?<=\G..)`, which only the module `fancy` takes.
    SearchStartInLookAround,
    /// `(a)\2`
    NoSuchGroup,
    /// `\k<x`
    BadReference,
    /// `(a)(?(1)b|c|d)`
    TooManyBranches,
    /// `\cé`
    BadControl,
    /// `[[:letter:]]`
    UnknownPosixClass,
    /// Something that other engines have, which is named here in words.
    Unsupported(&'static str),
    /// `(?=a\K)`
    KeepInLookAround,
    /// `(?-u)\pL`
    NeedsUnicode,
    /// `(?-u)\xFF`, where matches must be `str`.
    MatchesInvalidUtf8,
    /// `.`, with a line terminator that could be a part of a character.
    NonAsciiTerminator,
    /// The pattern has more levels than this limit.
    TooDeep(u32),
    /// Look-arounds have too many levels of others inside them.
    LookAroundTooDeep,
    /// An atomic group has too many levels inside it.
    AtomicTooDeep,
    /// The pattern outgrew the size limit while it was read.
    TooBig,
}

impl fmt::Display for ErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words = self.explain().0;
        match *self {
            ErrorKind::Unsupported(what) => write!(f, "{what} {words}"),
            ErrorKind::TooDeep(limit) => write!(f, "{words} {limit} levels deep"),
            ErrorKind::LookAroundTooDeep => {
                write!(f, "{words} {MAX_LOOK_AROUND_DEPTH} levels deep")
            }
            ErrorKind::AtomicTooDeep => write!(f, "{words} {MAX_ATOMIC_HEIGHT} levels inside it"),
            _ => f.write_str(words),
        }
    }
}

impl ErrorKind {
    /// Whether the pattern uses something that no automaton here can match, and `fancy` can.
    pub fn needs_backtracking(self) -> bool {
        use ErrorKind::*;
        matches!(self, Backreference | Conditional | Recursion | Skip | SearchStartInLookAround)
    }

    /// How to mend the pattern, in words.
    pub fn help(self) -> Option<&'static str> {
        Some(self.explain().1).filter(|fix| !fix.is_empty())
    }

    pub(crate) fn at(self, span: SourceSpan) -> Fault {
        Fault { kind: self, span }
    }

    /// The cause in words, and the fix if there is one.
    #[rustfmt::skip]
    fn explain(self) -> (&'static str, &'static str) {
        use ErrorKind::*;
        match self {
            UnclosedGroup => ("unclosed group", r"add `)`, or write `\(` for a parenthesis"),
            UnopenedGroup => ("unopened group", r"write `\)` for a parenthesis"),
            UnclosedClass => ("unclosed character class", r"add `]`, or write `\[` for a bracket"),
            NothingToRepeat => ("repetition operator with nothing to repeat", r"put `\` before it to match it literally"),
            BadCount => ("malformed counted repetition", r"write `{n}`, `{n,}` or `{n,m}`, or `\{` for a brace"),
            CountTooLarge => ("repetition count does not fit in 32 bits", ""),
            CountBackwards => ("repetition's minimum is above its maximum", "put the smaller number first"),
            RangeBackwards => ("character range runs backwards", r"swap its ends, or write `\-` for a hyphen"),
            RangeOfClass => ("a range's ends must be single characters", r"write `\-` for a hyphen"),
            AssertionInClass => ("an assertion cannot be in a character class", ""),
            UnfinishedEscape => ("incomplete escape sequence", r"write `\\` for a backslash"),
            UnknownEscape(letter) => ("unrecognized escape sequence", in_place_of_escape(letter)),
            Octal => ("octal escapes are off", r"write it in hexadecimal, as in `\x00`"),
            BadHex => ("malformed hexadecimal escape", r"write `\x7F`, `\u007F`, `\U0000007F` or `\x{7F}`"),
            NotAChar => ("not a Unicode scalar value", ""),
            UnknownBoundary => ("unknown kind of word boundary", "use `start`, `end`, `start-half` or `end-half` in braces"),
            UnknownProperty => ("Unicode property not found", ""),
            UnknownPropertyValue => ("Unicode property value not found", ""),
            UnknownFlag => ("unrecognized flag", "the flags are `i`, `m`, `s`, `R`, `U`, `u` and `x`"),
            RepeatedFlag => ("duplicate flag", "give it once"),
            MissingFlag => ("expected a flag", "write it as in `(?i)` or `(?-i)`"),
            BadGroupName => ("invalid capture group name", "start with a letter or `_`, go on with letters, digits or `_.[]`, and end with `>`"),
            RepeatedGroupName => ("duplicate capture group name", "rename one of the groups"),
            TwoNamesForGroup => ("groups that share a number have different names", "give them the same name"),
            Backreference => ("backreferences are not supported: they cannot be matched in linear time", "use `rxmatch::fancy`, or capture both parts and compare them afterwards"),
            Conditional => ("conditional groups are not supported: they cannot be matched in linear time", "use `rxmatch::fancy`, or write a branch for each case"),
            Recursion => ("recursive patterns are not supported: they cannot be matched in linear time", "use `rxmatch::fancy`, or write the group out"),
            Skip => ("`(*SKIP)` is not supported by the automata that match in linear time", "use `rxmatch::fancy`, or match what it skips too and ignore those matches"),
            NoSuchGroup => ("reference to a group that does not exist", ""),
            BadReference => ("malformed reference to a group", r"write it as in `\1`, `\k<name>`, `\g<name>` or `(?(1)..)`"),
            TooManyBranches => ("a conditional group has too many branches", "put `(?:..)` around those that belong together"),
            BadControl => ("malformed control escape", r"follow `\c` with a printable ASCII character"),
            UnknownPosixClass => ("unknown POSIX class", r"write it as in `[[:alpha:]]`, or `\[` for a bracket"),
            Unsupported(_) => ("are not supported", ""),
            SearchStartInLookAround => (r"`\G` cannot be this far inside a look-around or an atomic group in linear time", "move it outside, or use `rxmatch::fancy`"),
            KeepInLookAround => (r"`\K` cannot be inside a look-around", ""),
            NeedsUnicode => ("Unicode is not allowed here", "turn it on with `(?u)`"),
            MatchesInvalidUtf8 => ("pattern can match invalid UTF-8", "turn Unicode on with `(?u)`, or use `bytes::Regex`"),
            NonAsciiTerminator => ("`.` cannot exclude a non-ASCII line terminator from Unicode text", "use `bytes::Regex` with Unicode off"),
            TooDeep(..MAX_NESTING) => ("nested more than", "flatten the pattern, or raise `nest_limit`"),
            TooDeep(_) => ("nested more than", "flatten the pattern"),
            LookAroundTooDeep => ("look-arounds nested more than", "flatten the pattern"),
            AtomicTooDeep => ("an atomic group or possessive repeat has more than", "flatten the pattern"),
            TooBig => ("pattern exceeds the size limit", ""),
        }
    }
}

/// What to write for an escape that other engines have, or for one that none has.
fn in_place_of_escape(letter: char) -> &'static str {
    match letter {
        'Q' | 'E' => r"in place of `\Q..\E`, put `\` before each special character",
        'h' => r"write `[\t\p{Zs}]` for horizontal white space",
        'H' => r"write `[^\t\p{Zs}]` for anything but horizontal white space",
        'e' => r"write `\x1B` for the escape character",
        'c' => r"write a control character in hexadecimal, as in `\x01`",
        'Z' => r"write `\z` for the end, or `(?=\n?\z)` to allow a last line feed",
        'R' => r"write `(?:\r\n|[\n\r])` for a line break",
        'N' => r"write `[^\n]` for anything but a line feed",
        'X' => r"write `\PM\pM*` for a character with its marks",
        'G' => "use `find_anchored` to match where the last match ended",
        _ => r"remove the backslash, or write `\\` for one",
    }
}
