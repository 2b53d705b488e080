//! Reads patterns that need not be UTF-8, and spells their pieces in the library's syntax.

use std::fmt::Write;
use std::ops::Range;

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
pub fn literal(text: &[u8]) -> String {
    respell(text, rxmatch::escape)
}

/// A pattern in the library's syntax, with any stray bytes escaped.
pub fn native(pattern: &[u8]) -> String {
    respell(pattern, str::to_owned)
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
    pub at: usize,
}

impl<'p> Reader<'p> {
    pub fn new(pattern: &'p [u8]) -> Reader<'p> {
        Reader { pattern, at: 0 }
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
        let chunk = rest[..rest.len().min(4)].utf8_chunks().next()?;
        let first = chunk.valid().chars().next();
        self.at += first.map_or(1, char::len_utf8);
        Some(first.map_or(Unit::Byte(rest[0]), Unit::Char))
    }

    /// A fault in what was read since `start`.
    pub fn fault(&self, start: usize, cause: &'static str, fix: &'static str) -> Fault {
        Fault { span: start..self.at, cause, fix }
    }
}

/// What is wrong with a POSIX pattern.
pub struct Fault {
    pub span: Range<usize>,
    pub cause: &'static str,
    pub fix: &'static str,
}

impl Fault {
    /// The pattern near the place, a caret under it, the cause and the fix.
    pub fn render(&self, pattern: &[u8]) -> String {
        const CONTEXT: usize = 40;
        let Fault { span: Range { start, end }, cause, fix } = *self;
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
