//! What a pattern is looking for, as far as its spelling shows.

use memchr::memchr_iter;

use super::Syntax;
use super::spell::{Reader, Unit};
use crate::input::UTF8_BOM;

/// Whether the pattern is about characters beyond ASCII. One with raw bytes is about those.
pub fn non_ascii(pattern: &[u8], syntax: Syntax) -> bool {
    let is_beyond_ascii = |escape: &[u8]| match escape {
        [b'p' | b'u' | b'U', ..] | [b'x', b'{', ..] => true,
        [b'x', digit, ..] => *digit >= b'8',
        _ => false,
    };
    str::from_utf8(pattern)
        .is_ok_and(|text| !text.is_ascii() || escapes(pattern, syntax).any(is_beyond_ascii))
}

/// Whether the pattern has a byte-order mark in it, plain or as an escape.
pub fn bom(pattern: &[u8], syntax: Syntax) -> bool {
    const SPELLINGS: [&str; 5] = ["x{FEFF}", "u{FEFF}", "uFEFF", "U0000FEFF", r"xEF\xBB\xBF"];
    let is_bom = |escape: &[u8]| {
        SPELLINGS.iter().any(|bom| {
            escape.get(..bom.len()).is_some_and(|it| it.eq_ignore_ascii_case(bom.as_bytes()))
        })
    };
    pattern.windows(UTF8_BOM.len()).any(|bytes| bytes == UTF8_BOM)
        || escapes(pattern, syntax).any(is_bom)
}

/// What follows each backslash, in the one syntax where that can spell a character.
fn escapes(pattern: &[u8], syntax: Syntax) -> impl Iterator<Item = &[u8]> {
    let pattern = if syntax == Syntax::Native { pattern } else { &[] };
    memchr_iter(b'\\', pattern).map(|backslash| &pattern[backslash + 1..])
}

/// Whether the pattern has a capital letter that stands for itself, unlike those in `\W`,
/// `\p{Lu}`, `\xFF` and `(?P<Name>..)`.
pub fn capital(pattern: &[u8], syntax: Syntax) -> bool {
    let mut reader = Reader::new(pattern);
    while let Some(unit) = reader.unit() {
        match unit {
            Unit::Char(c) if c.is_uppercase() => return true,
            Unit::Char('\\') if syntax == Syntax::Native => skip_escape(&mut reader),
            Unit::Char('\\') if syntax != Syntax::Fixed => _ = reader.unit(),
            Unit::Char('(') if syntax == Syntax::Native && reader.eat("?") => {
                skip_group_head(&mut reader)
            }
            _ => {}
        }
    }
    false
}

fn skip_group_head(reader: &mut Reader<'_>) {
    if !["=", "!", "<=", "<!"].iter().any(|look_around| reader.is_at(look_around)) {
        skip_through(reader, ":)>");
    }
}

fn skip_escape(reader: &mut Reader<'_>) {
    let argument_len = match reader.unit() {
        Some(Unit::Char('p' | 'P')) => 1,
        Some(Unit::Char('x')) => 2,
        Some(Unit::Char('u')) => 4,
        Some(Unit::Char('U')) => 8,
        _ => return,
    };
    if reader.is_at("{") {
        skip_through(reader, "}");
    } else {
        reader.at += reader.rest().len().min(argument_len);
    }
}

fn skip_through(reader: &mut Reader<'_>, ends: &str) {
    while reader.unit().is_some_and(|unit| !matches!(unit, Unit::Char(c) if ends.contains(c))) {}
}
