//! The `logos` vocabularies, one for each mode of the lexer. `generate.rs` expands them into
//! `src/generated/lexeme.rs`.

/// Outside any class.
#[derive(Logos, Clone, Copy)]
pub(crate) enum Outer {
    #[regex(r"[^\\.+*?()|\[{^$#\s]+")]
    Text,
    /// Text too, unless `(?x)` has skipped it.
    #[regex(r"[#\s]")]
    Blank,
    #[token(".")]
    Dot,
    #[token("^")]
    Caret,
    #[token("$")]
    Dollar,
    #[token("|")]
    Bar,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("[")]
    OpenClass,
    #[token("*")]
    Star,
    #[token("+")]
    Plus,
    #[token("?")]
    Question,
    #[token("{")]
    OpenCount,
    #[token("\\")]
    Backslash,
}

/// Just after `(`.
#[derive(Logos, Clone, Copy)]
pub(crate) enum GroupHead {
    #[token("?")]
    Flags,
    #[token("?<")]
    #[token("?P<")]
    Name,
    #[token("?=")]
    Ahead,
    #[token("?!")]
    NotAhead,
    #[token("?<=")]
    Behind,
    #[token("?<!")]
    NotBehind,
    #[token("?P=")]
    Backreference,
    #[token("?>")]
    Atomic,
    #[token("?(")]
    Conditional,
    #[token("?#")]
    Comment,
    #[regex(r"\?([0-9&]|P>)")]
    Recursion,
}

/// Inside `[..]`. Anything else is a member.
#[derive(Logos, Clone, Copy)]
pub(crate) enum InClass {
    #[token("[")]
    Open,
    #[token("]")]
    Close,
    #[token("&&")]
    Intersection,
    #[token("--")]
    Difference,
    #[token("~~")]
    SymmetricDifference,
}

/// Inside `{..}`.
#[derive(Logos, Clone, Copy, PartialEq, Eq)]
pub(crate) enum InCount {
    #[regex("[0-9]+")]
    Digits,
    #[token(",")]
    Comma,
    #[token("}")]
    Close,
}
