//! What can be wrong with a pattern, in our words and in grep's.

use std::fmt;
use std::ops::Range;

use rxmatch::{ErrorKind, SyntaxError};

/// Messages that are each to be said on their own.
#[derive(Debug)]
pub struct Complaints(pub Vec<String>);

impl fmt::Display for Complaints {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.join("\n"))
    }
}

impl std::error::Error for Complaints {}

/// What is wrong with a POSIX pattern, and where.
pub struct Fault {
    pub span: Range<usize>,
    pub flaw: Flaw,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Flaw {
    cause: &'static str,
    fix: &'static str,
    pub in_greps_words: &'static str,
}

const fn flaw(cause: &'static str, fix: &'static str, in_greps_words: &'static str) -> Flaw {
    Flaw { cause, fix, in_greps_words }
}

#[rustfmt::skip]
impl Flaw {
    pub const TRAILING_BACKSLASH: Flaw = flaw("trailing backslash", r"write `\\` for a backslash", "Trailing backslash");
    pub const BAD_BACKREFERENCE: Flaw = flaw("backreference to no group", "refer to a group that ends earlier in the same alternative", "Invalid back reference");
    pub const BAD_COUNT: Flaw = flaw("malformed counted repetition", "put `n`, `n,`, `,m` or `n,m` between the braces", r"Invalid content of \{\}");
    pub const UNCLOSED_COUNT: Flaw = Flaw { in_greps_words: r"Unmatched \{", ..Flaw::BAD_COUNT };
    pub const BACKWARD_COUNT: Flaw = flaw("repetition's minimum is above its maximum", "put the smaller number first", r"Invalid content of \{\}");
    pub const HUGE_COUNT: Flaw = flaw("repetition count is too large", "count to 32767 at most", "Regular expression too big");
    pub const UNOPENED_GROUP: Flaw = flaw("unopened group", "write `)` for a parenthesis", r"Unmatched ) or \)");
    pub const UNCLOSED_BASIC_GROUP: Flaw = flaw("unclosed group", r"add `\)`, or write `(` for a parenthesis", r"Unmatched ( or \(");
    pub const UNCLOSED_GROUP: Flaw = Flaw { fix: r"add `)`, or write `\(` for a parenthesis", ..Flaw::UNCLOSED_BASIC_GROUP };
    pub const TOO_DEEP: Flaw = flaw("nested more than 100 levels deep", "flatten the pattern", "stack overflow");
    pub const UNCLOSED_BRACKET: Flaw = flaw("unclosed bracket expression", r"add `]`, or write `\[` for a bracket", "Unmatched [, [^, [:, [., or [=");
    pub const TRAILING_BRACKET: Flaw = Flaw { in_greps_words: "Invalid regular expression", ..Flaw::UNCLOSED_BRACKET };
    pub const BAD_RANGE: Flaw = flaw("invalid character range", "go from a character to a later one, or put `-` last for a hyphen", "Invalid range end");
    pub const BARE_CLASS: Flaw = flaw("a named class belongs inside brackets", "write `[[:space:]]`, not `[:space:]`", "character class syntax is [[:space:]], not [:space:]");
    pub const UNKNOWN_CLASS: Flaw = flaw("unknown class name", "the names are alnum, alpha, blank, cntrl, digit, graph, lower, print, punct, space, upper and xdigit", "Invalid character class name");
    pub const UNKNOWN_ELEMENT: Flaw = flaw("unknown collating element", "name one character", "Invalid collation character");
}

impl Fault {
    /// The pattern near the place, a caret under it, the cause and the fix.
    pub fn render(&self, pattern: &[u8]) -> String {
        const CONTEXT: usize = 40;
        let Fault { span: Range { start, end }, flaw: Flaw { cause, fix, .. } } = *self;
        let show = |part: Range<usize>| {
            String::from_utf8_lossy(&pattern[part]).replace(char::is_control, " ")
        };
        let shown = start.saturating_sub(CONTEXT)..pattern.len().min(start + 2 * CONTEXT);
        let indent = " ".repeat(show(shown.start..start).chars().count());
        let carets = "^".repeat(show(start..end.min(shown.end)).chars().count());
        let excerpt = show(shown);
        format!(
            "regex parse error:\n    {excerpt}\n    {indent}{carets}\n\
             error: {cause} (bytes {start}..{end})\nhelp: {fix}"
        )
    }
}

/// The library's message, with advice for the command line in place of its advice for programmers.
pub fn with_our_flags(error: &SyntaxError, is_valid_perl: bool) -> String {
    // A title, the pattern, a caret and the cause come before the advice.
    const LINES_OF_FAULT: usize = 4;
    let mut lines =
        Vec::from_iter(error.to_string().lines().take(LINES_OF_FAULT).map(String::from));
    if error.kind().needs_backtracking() {
        lines.push("help: use -P, or do without it; -P backtracks, up to a limit of steps".into());
    } else {
        lines.extend(error.kind().help().map(|fix| format!("help: {fix}")));
        lines.extend(is_valid_perl.then(|| "note: -P reads this pattern, as PCRE2 does".into()));
    }
    lines.join("\n")
}

/// What `grep -P` says in place of the library's message. Rarer causes keep their words.
pub fn in_pcre_words(kind: ErrorKind) -> String {
    use ErrorKind::*;
    let words = match kind {
        NoSuchGroup => "reference to non-existent subpattern",
        UnclosedGroup => "missing closing parenthesis",
        UnopenedGroup => "unmatched closing parenthesis",
        UnclosedClass => "missing terminating ] for character class",
        NothingToRepeat => "quantifier does not follow a repeatable item",
        CountBackwards => "numbers out of order in {} quantifier",
        CountTooLarge => "number too big in {} quantifier",
        RangeBackwards => "range out of order in character class",
        RangeOfClass => "invalid range in character class",
        UnfinishedEscape => r"\ at end of pattern",
        UnknownEscape(_) => r"unrecognized character follows \",
        UnknownProperty | UnknownPropertyValue => r"unknown property after \P or \p",
        UnknownFlag => "unrecognized character after (? or (?-",
        NeedsUnicode => r"unknown property, or a character above \xFF, where text is bytes",
        TooBig => "Regular expression too big",
        _ => return kind.to_string(),
    };
    words.into()
}
