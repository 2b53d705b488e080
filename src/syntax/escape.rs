//! Escape sequences: reading them, and writing them for literal text.

use super::ast::{Assertion, Atom, Char, Name, Named};
use super::cursor::Cursor;
use super::error::{ErrorKind, Fault};
use super::hir::WordEdge;
use crate::unicode::property::Perl;

/// Returns a pattern that matches `text` and nothing else.
///
/// ```
/// assert_eq!(rxmatch::escape("1+1=2?"), r"1\+1=2\?");
/// ```
pub fn escape(text: &str) -> String {
    let mut pattern = String::with_capacity(text.len());
    for c in text.chars() {
        if r"\.+*?()|[]{}^$#&-~".contains(c) {
            pattern.push('\\');
        }
        pattern.push(c);
    }
    pattern
}

/// Reads what follows a backslash.
pub(super) fn read<'p>(cursor: &mut Cursor<'p>, octal: bool) -> Result<Atom<'p>, Fault> {
    let start = cursor.at - 1;
    sequence(cursor, octal).or_else(|kind| cursor.error(kind, start))
}

pub(super) fn sequence<'p>(cursor: &mut Cursor<'p>, octal: bool) -> Result<Atom<'p>, ErrorKind> {
    let literal = |value: char| Atom::Char(Char { value, is_byte: false });
    let word = |edge: WordEdge| Atom::Assertion(Assertion::Word(edge));
    let letter = cursor.take().ok_or(ErrorKind::UnfinishedEscape)?;
    let perl =
        |perl| Atom::Named(Named { name: Name::Perl(perl), negated: letter.is_ascii_uppercase() });
    Ok(match letter {
        'a' => literal('\x07'),
        'f' => literal('\x0C'),
        'n' => literal('\n'),
        'r' => literal('\r'),
        't' => literal('\t'),
        'v' => literal('\x0B'),
        'x' => hex(cursor, 2)?,
        'u' => hex(cursor, 4)?,
        'U' => hex(cursor, 8)?,
        '0'..='7' if octal => {
            cursor.at -= 1;
            literal(char::from_u32(cursor.digits(8, 3)).ok_or(ErrorKind::NotAChar)?)
        }
        '0' => return Err(ErrorKind::Octal),
        '1'..='9' if !octal => return Err(ErrorKind::Backreference),
        'k' | 'g' if cursor.rest().starts_with(|c| matches!(c, '<' | '{' | '\'' | '0'..='9')) => {
            return Err(ErrorKind::Backreference);
        }
        'd' | 'D' => perl(Perl::Digit),
        's' | 'S' => perl(Perl::Space),
        'w' | 'W' => perl(Perl::Word),
        'p' | 'P' => Atom::Named(Named { name: property(cursor)?, negated: letter == 'P' }),
        'A' => Atom::Assertion(Assertion::TextStart),
        'z' => Atom::Assertion(Assertion::TextEnd),
        'b' => word(boundary(cursor)?),
        'B' => word(WordEdge::Neither),
        '<' => word(WordEdge::Start),
        '>' => word(WordEdge::End),
        'K' => Atom::Keep,
        _ if letter.is_ascii() && !letter.is_ascii_alphanumeric() => literal(letter),
        _ => return Err(ErrorKind::UnknownEscape(letter)),
    })
}

fn hex<'p>(cursor: &mut Cursor<'p>, width: usize) -> Result<Atom<'p>, ErrorKind> {
    let is_braced = cursor.skip_blanks().eat('{');
    let digits = match is_braced {
        true => cursor.braced(),
        false => (0..width).map(|_| cursor.skip_blanks().take()).collect(),
    };
    let is_hex = |text: &String| !text.is_empty() && text.bytes().all(|b| b.is_ascii_hexdigit());
    let number = u32::from_str_radix(&digits.filter(is_hex).ok_or(ErrorKind::BadHex)?, 16);
    let value = number.ok().and_then(char::from_u32).ok_or(ErrorKind::NotAChar)?;
    Ok(Atom::Char(Char { value, is_byte: width == 2 && !is_braced }))
}

fn property<'p>(cursor: &mut Cursor<'p>) -> Result<Name<'p>, ErrorKind> {
    let start = cursor.skip_blanks().at;
    if cursor.take().ok_or(ErrorKind::UnfinishedEscape)? == '{' {
        cursor.braced().ok_or(ErrorKind::UnfinishedEscape)?;
    }
    Ok(Name::Property(cursor.since(start)))
}

/// What follows `\b`: a kind in braces, or nothing, as `\b{2}` is a repetition.
fn boundary(cursor: &mut Cursor<'_>) -> Result<WordEdge, ErrorKind> {
    let mut inside = *cursor;
    let begins_name = |c: char| c.is_ascii_alphabetic() || c == '-';
    if !inside.eat('{') || !inside.skip_blanks().peek().is_some_and(begins_name) {
        return Ok(WordEdge::Either);
    }
    *cursor = inside;
    match cursor.braced().as_deref() {
        Some("start") => Ok(WordEdge::Start),
        Some("end") => Ok(WordEdge::End),
        Some("start-half") => Ok(WordEdge::StartHalf),
        Some("end-half") => Ok(WordEdge::EndHalf),
        _ => Err(ErrorKind::UnknownBoundary),
    }
}
