//! What can be wrong with a pattern, in our words and in grep's.

use std::fmt;
use std::ops::Range;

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

/// The library's message, with its advice for programmers put as advice for the command line.
pub fn with_our_flags(message: &str) -> String {
    let reword = |line: &str| match line.starts_with("help: ") || line.starts_with("note: ") {
        true => line.replace("`rxmatch::fancy`", "-P").replace("the option `perl(true)`", "-P"),
        false => line.to_owned(),
    };
    Vec::from_iter(message.split('\n').map(reword)).join("\n")
}

/// What `grep -P` says in place of the library's message. Rarer causes keep their words.
pub fn in_pcre_words(message: &str) -> &str {
    const WORDS: [(&str, &str); 13] = [
        ("does not exist", "reference to non-existent subpattern"),
        ("unclosed group", "missing closing parenthesis"),
        ("unopened group", "unmatched closing parenthesis"),
        ("unclosed character class", "missing terminating ] for character class"),
        ("nothing to repeat", "quantifier does not follow a repeatable item"),
        ("minimum is above", "numbers out of order in {} quantifier"),
        ("count does not fit", "number too big in {} quantifier"),
        ("range runs backwards", "range out of order in character class"),
        ("range's ends", "invalid range in character class"),
        ("incomplete escape", r"\ at end of pattern"),
        ("unrecognized escape", r"unrecognized character follows \"),
        ("Unicode property", r"unknown property after \P or \p"),
        ("unrecognized flag", "unrecognized character after (? or (?-"),
    ];
    let cause = message.lines().find_map(|line| line.strip_prefix("error: ")).unwrap_or(message);
    WORDS.iter().find(|(ours, _)| cause.contains(ours)).map_or(cause, |(_, theirs)| theirs)
}
