//! Reads patterns that need not be UTF-8, and spells their pieces in the library's syntax.

use std::fmt::Write;

use super::Charset;
use super::fault::{Fault, Flaw};
use super::pieces::{Classes, Piece, escape_len, pieces};

/// A character, or a byte that is not part of one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    Char(char),
    Byte(u8),
}

impl Unit {
    /// Appends syntax that matches just this unit.
    pub fn spell(self, out: &mut String) {
        match self {
            Unit::Char(c) if c.is_alphanumeric() => out.push(c),
            Unit::Char(c) => *out += &rxmatch::escape(c.encode_utf8(&mut [0; 4])),
            Unit::Byte(byte) => _ = write!(out, r"(?-u:\x{byte:02X})"),
        }
    }
}

/// Syntax that matches `text` itself.
pub fn literal(text: &[u8], charset: Charset) -> String {
    match charset {
        Charset::Bytes => in_hexadecimal(&rxmatch::escape(&as_latin1(text))),
        _ => respell(text, rxmatch::escape),
    }
}

/// A pattern in the library's or Perl's syntax, with the bytes that are not characters escaped.
pub fn native(pattern: &[u8], charset: Charset) -> String {
    if charset != Charset::Bytes {
        return respell(pattern, str::to_owned);
    }
    let unquoted = |piece: Piece<'_>| match piece {
        Piece::Escape(escape) if !escape.is_ascii() => {
            let quoted = escape.strip_prefix(r"\Q").unwrap_or(&escape[1..]);
            rxmatch::escape(quoted.strip_suffix(r"\E").unwrap_or(quoted))
        }
        _ => piece.text().to_owned(),
    };
    let latin1 = without_braces(&as_latin1(pattern));
    in_hexadecimal(&pieces(&latin1, Classes::Flat).map(unquoted).collect::<String>())
}

/// Writes `\x{E9}` as `\xE9`, since to the library only that form is a byte.
fn without_braces(mut rest: &str) -> String {
    let mut out = String::new();
    while let Some(backslash) = rest.find('\\') {
        let (before, escape) = rest.split_at(backslash);
        let braced = escape.strip_prefix(r"\x{").and_then(|it| it.split_once('}'));
        out += before;
        rest = match braced.map(|(digits, after)| (u8::from_str_radix(digits, 16), after)) {
            Some((Ok(byte), after)) => {
                _ = write!(out, r"\x{byte:02X}");
                after
            }
            _ => {
                let (escape, after) = escape.split_at(escape_len(escape));
                out += escape;
                after
            }
        };
    }
    out + rest
}

fn as_latin1(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

fn in_hexadecimal(latin1: &str) -> String {
    let mut out = String::with_capacity(latin1.len());
    for c in latin1.chars() {
        if c.is_ascii() { out.push(c) } else { _ = write!(out, r"\x{:02X}", u32::from(c)) }
    }
    out
}

fn respell(text: &[u8], spell_valid: impl Fn(&str) -> String) -> String {
    let mut out = String::new();
    for chunk in text.utf8_chunks() {
        out += &spell_valid(chunk.valid());
        chunk.invalid().iter().for_each(|&byte| Unit::Byte(byte).spell(&mut out));
    }
    out
}

#[derive(Clone, Copy)]
pub struct Reader<'p> {
    pattern: &'p [u8],
    pub charset: Charset,
    pub at: usize,
}

impl<'p> Reader<'p> {
    pub fn new(pattern: &'p [u8], charset: Charset) -> Reader<'p> {
        Reader { pattern, charset, at: 0 }
    }

    pub fn rest(&self) -> &'p [u8] {
        &self.pattern[self.at..]
    }

    pub fn is_at(&self, text: &str) -> bool {
        self.rest().starts_with(text.as_bytes())
    }

    /// Steps over `text` if it comes next.
    pub fn eat(&mut self, text: &str) -> bool {
        let is_next = self.is_at(text);
        self.at += if is_next { text.len() } else { 0 };
        is_next
    }

    pub fn unit(&mut self) -> Option<Unit> {
        let rest = self.rest();
        let longest = if self.charset == Charset::Bytes { 1 } else { 4 };
        let chunk = rest[..rest.len().min(longest)].utf8_chunks().next()?;
        let first = chunk.valid().chars().next();
        self.at += first.map_or(1, char::len_utf8);
        Some(first.map_or(Unit::Byte(rest[0]), Unit::Char))
    }

    /// A fault in what was read since `start`.
    pub fn fault(&self, start: usize, flaw: Flaw) -> Fault {
        Fault { span: start..self.at, flaw }
    }
}
