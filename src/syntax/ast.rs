//! The pattern as it was written, with spans.

use super::error::{ErrorKind, Fault, SourceSpan};
use super::hir::{Side, WordEdge};
use crate::unicode::property::Perl;

/// A node. Its constructors refuse deep nesting, so that later passes are free to recurse.
#[derive(Debug)]
pub(crate) struct Ast<K> {
    pub kind: K,
    pub span: SourceSpan,
    height: u32,
}

pub(crate) type Pattern<'p> = Ast<Kind<'p>>;

#[derive(Debug)]
pub(crate) enum Kind<'p> {
    Atom(Atom<'p>),
    Flags(FlagChange),
    Class(Box<Ast<ClassItem<'p>>>),
    Group(Group<'p>, Box<Pattern<'p>>),
    Repeat(Quantifier, Box<Pattern<'p>>),
    Concat(Vec<Pattern<'p>>),
    Alternation(Vec<Pattern<'p>>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Atom<'p> {
    /// Characters that stand for themselves. Only one, if a quantifier follows.
    Text(&'p str),
    Char(Char),
    Dot,
    Named(Named<'p>),
    Assertion(Assertion),
    /// `\K`
    Keep,
    /// `\N`, and with line feeds `\O`: a dot that no flag changes.
    Any {
        line_feeds: bool,
    },
    /// `\R`
    LineBreak,
    /// `\X`
    Grapheme,
    /// `(*FAIL)`
    Fail,
    /// `(*SKIP)`
    Skip,
    Backreference(Target<'p>),
    Call(Target<'p>),
}

/// The group that something refers to.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Target<'p> {
    Number(u32),
    Name(&'p str),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Char {
    pub value: char,
    /// Written as `\xNN`, which is a byte when Unicode is off.
    pub is_byte: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Named<'p> {
    pub name: Name<'p>,
    pub negated: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Name<'p> {
    Perl(Perl),
    Posix(&'p str),
    Property(&'p str),
    /// `\v`, as Perl has it.
    VerticalSpace,
    /// This ASCII letter, in either case.
    BothCases(u8),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Assertion {
    Caret,
    Dollar,
    TextStart,
    TextEnd,
    /// `\Z`
    LastLineEnd,
    /// `\G`
    SearchStart,
    Word(WordEdge),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Group<'p> {
    Capture(u32, Option<&'p str>),
    Plain(FlagChange),
    Around {
        side: Side,
        negated: bool,
    },
    Atomic,
    /// `(?~..)`: any text up to a match of the body.
    Absent,
    Conditional(Condition<'p>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Condition<'p> {
    IsSet(Target<'p>),
    IsCalled(Option<Target<'p>>),
    /// `(?(DEFINE)..)`, whose groups are only there to be called.
    Never,
    /// The group that the body begins with matches.
    Matches,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Quantifier {
    pub min: u32,
    pub max: Option<u32>,
    pub lazy: bool,
    pub possessive: bool,
}

/// The inside of `[..]`.
#[derive(Debug)]
pub(crate) enum ClassItem<'p> {
    Range(Char, Char),
    Named(Named<'p>),
    Bracket { negated: bool, body: Box<Ast<ClassItem<'p>>> },
    Union(Vec<Ast<ClassItem<'p>>>),
    Operation(Operator, Vec<Ast<ClassItem<'p>>>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Operator {
    Intersection,
    Difference,
    SymmetricDifference,
}

/// A set of the flags `imsRUux`, and Perl's `n` and `xx`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Flags(u16);

impl Flags {
    pub const CASE_INSENSITIVE: Flags = Flags(1);
    pub const MULTI_LINE: Flags = Flags(1 << 1);
    pub const DOT_MATCHES_NEW_LINE: Flags = Flags(1 << 2);
    pub const CRLF: Flags = Flags(1 << 3);
    pub const SWAP_GREED: Flags = Flags(1 << 4);
    pub const UNICODE: Flags = Flags(1 << 5);
    pub const IGNORE_WHITESPACE: Flags = Flags(1 << 6);
    pub const NAMED_GROUPS_ONLY: Flags = Flags(1 << 7);
    pub const IGNORE_SPACES_IN_CLASS: Flags = Flags(1 << 8);

    pub fn from_letter(letter: char) -> Option<Flags> {
        b"imsRUux".iter().position(|&it| char::from(it) == letter).map(|index| Flags(1 << index))
    }

    pub fn has(self, flag: Flags) -> bool {
        self.0 & flag.0 != 0
    }

    pub fn set(&mut self, flags: Flags, on: bool) {
        self.0 = if on { self.0 | flags.0 } else { self.0 & !flags.0 };
    }

    pub fn apply(&mut self, change: FlagChange) {
        self.set(change.on, true);
        self.set(change.off, false);
    }
}

/// `(?on-off)`
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct FlagChange {
    pub on: Flags,
    pub off: Flags,
}

impl FlagChange {
    /// The change that leaves exactly `flags` on.
    pub fn to(flags: Flags) -> FlagChange {
        FlagChange { on: flags, off: Flags(!flags.0) }
    }
}

type Built<K> = Result<Ast<K>, Fault>;

impl<K> Ast<K> {
    pub fn height(&self) -> u32 {
        self.height
    }

    pub fn leaf(kind: K, span: SourceSpan) -> Ast<K> {
        Ast { kind, span, height: 0 }
    }

    fn above(height: u32, kind: K, span: SourceSpan, limit: u32) -> Built<K> {
        if height >= limit {
            return Err(ErrorKind::TooDeep(limit).at(span));
        }
        Ok(Ast { kind, span, height: height + 1 })
    }

    /// The parent of this node alone.
    #[inline(never)]
    pub fn wrap(
        self,
        parent: impl FnOnce(Box<Self>) -> K,
        span: SourceSpan,
        limit: u32,
    ) -> Built<K> {
        Ast::above(self.height, parent(Box::new(self)), span, limit)
    }

    /// The parent of `items`, unless there is just one.
    #[inline(never)]
    pub fn list(
        mut items: Vec<Self>,
        parent: impl FnOnce(Vec<Self>) -> K,
        span: SourceSpan,
        limit: u32,
    ) -> Built<K> {
        match items.iter().map(|item| item.height).max() {
            None => Ok(Ast::leaf(parent(items), span)),
            Some(_) if items.len() == 1 => Ok(items.remove(0)),
            Some(height) => Ast::above(height, parent(items), span, limit),
        }
    }
}

impl<'p> Pattern<'p> {
    #[inline(never)]
    pub fn class(class: Ast<ClassItem<'p>>, span: SourceSpan) -> Pattern<'p> {
        Ast { height: class.height, kind: Kind::Class(Box::new(class)), span }
    }

    pub fn alternation(branches: Vec<Self>, span: SourceSpan, limit: u32) -> Built<Kind<'p>> {
        Ast::list(branches, Kind::Alternation, span, limit)
    }

    pub fn concat(items: Vec<Self>, span: SourceSpan, limit: u32) -> Built<Kind<'p>> {
        let concat = Ast::list(items, Kind::Concat, span, limit)?;
        match concat.kind {
            // Several characters are a concatenation, though they came as one token.
            Kind::Atom(Atom::Text(text)) if text.chars().nth(1).is_some() => {
                Ast::above(0, concat.kind, concat.span, limit)
            }
            _ => Ok(concat),
        }
    }
}
