//! What is wrong with a pattern, and how that is shown.

use std::fmt::Write;
use std::ops::Range;

/// The most that `nest_limit` can be raised to. Every later pass recurses over the tree.
pub(super) const MAX_NESTING: u32 = 500;

/// A search recurses once for each look-around that is inside another.
pub(super) const MAX_LOOK_AROUND_DEPTH: u32 = 128;

/// Rewriting an atomic group makes its tree a few times as deep.
pub(super) const MAX_ATOMIC_HEIGHT: u32 = 250;

/// Byte offsets into the pattern.
pub(crate) type SourceSpan = Range<usize>;

#[derive(Clone, Debug)]
pub(crate) struct SyntaxError {
    pub cause: Cause,
    pub span: SourceSpan,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    UnclosedGroup,
    UnopenedGroup,
    UnclosedClass,
    NothingToRepeat,
    BadCount,
    CountTooLarge,
    CountBackwards,
    RangeBackwards,
    RangeOfClass,
    AssertionInClass,
    UnfinishedEscape,
    UnknownEscape(char),
    Octal,
    BadHex,
    NotAChar,
    UnknownBoundary,
    UnknownProperty,
    UnknownPropertyValue,
    UnknownFlag,
    RepeatedFlag,
    MissingFlag,
    BadGroupName,
    RepeatedGroupName,
    TwoNamesForGroup,
    Backreference,
    Conditional,
    Recursion,
    NoSuchGroup,
    BadReference,
    TooManyBranches,
    BadControl,
    UnknownPosixClass,
    Unsupported(&'static str),
    SearchStartInLookAround,
    KeepInLookAround,
    NeedsUnicode,
    MatchesInvalidUtf8,
    NonAsciiTerminator,
    TooDeep(u32),
    LookAroundTooDeep,
    AtomicTooDeep,
    /// The pattern outgrew the size limit, which is reported without a place.
    TooBig,
}

/// Columns of the pattern shown on each side of the place.
const CONTEXT: usize = 40;

impl Cause {
    pub fn at(self, span: SourceSpan) -> SyntaxError {
        SyntaxError { cause: self, span }
    }

    /// The cause in words, and the fix if there is one.
    #[rustfmt::skip]
    pub fn explain(self) -> (String, &'static str) {
        use Cause::*;
        let (cause, fix) = match self {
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
            NoSuchGroup => ("reference to a group that does not exist", ""),
            BadReference => ("malformed reference to a group", r"write it as in `\1`, `\k<name>`, `\g<name>` or `(?(1)..)`"),
            TooManyBranches => ("a conditional group has too many branches", "put `(?:..)` around those that belong together"),
            BadControl => ("malformed control escape", r"follow `\c` with a printable ASCII character"),
            UnknownPosixClass => ("unknown POSIX class", r"write it as in `[[:alpha:]]`, or `\[` for a bracket"),
            Unsupported(what) => return (format!("{what} are not supported"), ""),
            SearchStartInLookAround => (r"`\G` cannot be this far inside a look-around or an atomic group in linear time", "move it outside, or use `rxmatch::fancy`"),
            KeepInLookAround => (r"`\K` cannot be inside a look-around", ""),
            NeedsUnicode => ("Unicode is not allowed here", "turn it on with `(?u)`"),
            MatchesInvalidUtf8 => ("pattern can match invalid UTF-8", "turn Unicode on with `(?u)`, or use `bytes::Regex`"),
            NonAsciiTerminator => ("`.` cannot exclude a non-ASCII line terminator from Unicode text", "use `bytes::Regex` with Unicode off"),
            TooDeep(limit) => {
                let fix = if limit < MAX_NESTING { "flatten the pattern, or raise `nest_limit`" } else { "flatten the pattern" };
                return (format!("nested more than {limit} levels deep"), fix);
            }
            LookAroundTooDeep => return (format!("look-arounds nested more than {MAX_LOOK_AROUND_DEPTH} levels deep"), "flatten the pattern"),
            AtomicTooDeep => return (format!("an atomic group or possessive repeat has more than {MAX_ATOMIC_HEIGHT} levels inside it"), "flatten the pattern"),
            TooBig => ("pattern exceeds the size limit", ""),
        };
        (cause.to_owned(), fix)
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

impl SyntaxError {
    /// The message: the pattern's line, a caret under the place, the cause and the fix.
    pub fn render(&self, pattern: &str, index_in_set: Option<usize>) -> String {
        let SourceSpan { start, end } = self.span;
        let line_start = pattern[..start].rfind('\n').map_or(0, |index| index + 1);
        let line_end = pattern[start..].find('\n').map_or(pattern.len(), |index| start + index);
        let before = &pattern[line_start..start];
        let before = match before.char_indices().nth_back(CONTEXT) {
            Some((cut, _)) if cut > 0 => format!("...{}", printable(&before[cut..])),
            _ => printable(before),
        };
        let place = excerpt(&pattern[start..end.min(line_end)]);
        let after = excerpt(&pattern[end.min(line_end)..line_end]);
        let (indent, carets) = (" ".repeat(width(&before)), "^".repeat(width(&place).max(1)));

        let (cause, fix) = self.cause.explain();
        let mut message = format!(
            "regex parse error:\n    {before}{place}{after}\n    {indent}{carets}\nerror: {cause} ("
        );
        if let Some(index) = index_in_set {
            _ = write!(message, "pattern at index {index}, ");
        }
        if pattern.contains('\n') {
            _ = write!(message, "line {}, ", pattern[..start].matches('\n').count() + 1);
        }
        _ = write!(message, "bytes {start}..{end})");
        if !fix.is_empty() {
            _ = write!(message, "\nhelp: {fix}");
        }
        message
    }

    /// Reads the span back from a message, since `regex`'s error type has room for nothing else.
    pub fn span_in(message: &str) -> Option<SourceSpan> {
        let line = message.lines().rfind(|line| line.starts_with("error: "))?;
        let (start, end) = line.rsplit_once("bytes ")?.1.strip_suffix(')')?.split_once("..")?;
        Some(start.parse().ok()?..end.parse().ok()?)
    }
}

fn excerpt(text: &str) -> String {
    match text.char_indices().nth(CONTEXT) {
        Some((cut, _)) => printable(&text[..cut]) + "...",
        None => printable(text),
    }
}

/// Control characters would move the cursor away from the caret.
fn printable(text: &str) -> String {
    text.replace('\t', " ").replace(char::is_control, "\u{FFFD}")
}

/// Terminal columns, closely enough to place a caret.
fn width(text: &str) -> usize {
    let columns = |c: char| match u32::from(c) {
        0x300..=0x36F | 0x200B..=0x200F | 0xFE00..=0xFE0F => 0,
        0x1100..=0x115F | 0x2E80..=0xA4CF | 0xAC00..=0xD7A3 | 0xF900..=0xFAFF => 2,
        0xFF00..=0xFF60 | 0x1_F300..=0x1_FAFF | 0x2_0000..=0x3_FFFD => 2,
        _ => 1,
    };
    text.chars().map(columns).sum()
}
