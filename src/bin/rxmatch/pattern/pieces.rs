//! Cuts a pattern in Perl's or the library's syntax into escapes, classes and the rest.

use std::iter;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Piece<'p> {
    /// A backslash and the character after it, or all of `\Q..\E`.
    Escape(&'p str),
    /// With its brackets.
    Class(&'p str),
    Other(&'p str),
}

impl<'p> Piece<'p> {
    pub fn text(self) -> &'p str {
        let (Piece::Escape(text) | Piece::Class(text) | Piece::Other(text)) = self;
        text
    }
}

/// What `[` means inside a class.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Classes {
    /// It opens another, as in the library's syntax.
    Nested,
    /// It is itself, as in Perl's.
    Flat,
}

pub fn pieces(mut rest: &str, classes: Classes) -> impl Iterator<Item = Piece<'_>> {
    iter::from_fn(move || {
        let first = rest.chars().next()?;
        let piece = match first {
            '\\' => Piece::Escape(&rest[..escape_len(rest)]),
            // An unclosed class takes the rest, which is then read only once.
            '[' => Piece::Class(&rest[..class_len(rest, classes).unwrap_or(rest.len())]),
            _ => Piece::Other(&rest[..first.len_utf8()]),
        };
        rest = &rest[piece.text().len()..];
        Some(piece)
    })
}

/// The length of the escape that `text` starts with.
pub fn escape_len(text: &str) -> usize {
    match text[1..].chars().next() {
        Some('Q') => text.find(r"\E").map_or(text.len(), |end| end + 2),
        next => 1 + next.map_or(0, char::len_utf8),
    }
}

/// The length of the class that `text` starts with, if it is closed.
fn class_len(text: &str, classes: Classes) -> Option<usize> {
    let (mut at, mut depth) = (0, 0);
    loop {
        let rest = &text[at..];
        at += match rest.chars().next()? {
            '\\' => escape_len(rest),
            '[' if depth > 0 && named_class_len(rest).is_some() => named_class_len(rest)?,
            '[' if depth == 0 || classes == Classes::Nested => {
                depth += 1;
                ["[^]", "[^", "[]", "["].iter().find(|it| rest.starts_with(**it))?.len()
            }
            ']' if depth == 1 => return Some(at + 1),
            ']' => {
                depth -= 1;
                1
            }
            other => other.len_utf8(),
        };
    }
}

/// The length of the `[:name:]` that `text` starts with.
pub fn named_class_len(text: &str) -> Option<usize> {
    let name = text.strip_prefix("[:")?;
    let name = name.strip_prefix('^').unwrap_or(name);
    let after = name.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    let rest = after.strip_prefix(":]").filter(|_| after.len() < name.len())?;
    Some(text.len() - rest.len())
}
