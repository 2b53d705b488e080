//! Decides `--smart-case`.

use super::Syntax;
use super::spell::{Reader, Unit};

/// Whether the pattern has a capital letter that stands for itself, unlike those in `\W`,
/// `\p{Lu}`, `\xFF` and `(?P<Name>..)`.
pub fn has_capital(pattern: &[u8], syntax: Syntax) -> bool {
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
