//! POSIX bracket expressions, as found in `-E` and `-G` patterns and in globs.

use std::fmt::Write;

use super::Charset;
use super::fault::{Fault, Flaw};
use super::spell::{Reader, Unit};

pub const CLASS_NAMES: [&str; 12] = [
    "alnum", "alpha", "blank", "cntrl", "digit", "graph", "lower", "print", "punct", "space",
    "upper", "xdigit",
];

/// The named classes as the GNU C library has them in a UTF-8 locale.
const ALNUM: &str = r"\p{Alphabetic}\p{Nd}";
const SPACE: &str = r"[\s--[\x{85}\x{A0}\x{2007}\x{202F}]]";
const ALPHA: &str = r"[\p{Alphabetic}\p{Nd}--0-9]";
const GRAPH: &str = r"[^\p{Cn}\p{Cc}\s]\x{A0}\x{2007}\x{202F}";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flavour {
    Regex {
        ignores_case: bool,
    },
    /// `!` negates too, and a backslash escapes.
    Glob,
}

enum Item {
    Single(Unit),
    /// Syntax for members of a class.
    Class(String),
}

/// Translates the expression whose `[` has just been read.
pub fn translate(reader: &mut Reader<'_>, flavour: Flavour) -> Result<String, Fault> {
    let open = reader.at - 1;
    let is_negated = reader.eat("^") || (flavour == Flavour::Glob && reader.eat("!"));
    let (first, body) = (reader.at, reader.rest());
    if body.is_empty() {
        return Err(reader.fault(open, Flaw::TRAILING_BRACKET));
    }
    let (mut members, mut stray_bytes) = (String::new(), String::new());
    let mut is_plain = true;
    while reader.at == first || !reader.eat("]") {
        let start = reader.at;
        let low = item(reader, open, flavour)?;
        is_plain &= matches!(low, Item::Single(_)) && !is_at_range(reader);
        match low {
            _ if is_at_range(reader) => {
                reader.eat("-");
                let high = item(reader, open, flavour)?;
                let range = range(low, high, reader.charset).filter(|_| !is_at_range(reader));
                members += &range.ok_or_else(|| reader.fault(start, Flaw::BAD_RANGE))?;
            }
            Item::Class(class) => members += &class,
            Item::Single(unit @ Unit::Char(_)) => unit.spell(&mut members),
            Item::Single(Unit::Byte(byte)) if reader.charset == Charset::Bytes => {
                _ = write!(members, r"\x{byte:02X}");
            }
            Item::Single(unit @ Unit::Byte(_)) => {
                stray_bytes.push('|');
                unit.spell(&mut stray_bytes);
            }
        }
    }

    if let [b':', name @ .., b':', b']'] = &body[..reader.at - first]
        && name.iter().any(|&byte| byte != b':')
        && is_plain
        && flavour != Flavour::Glob
    {
        return Err(reader.fault(open, Flaw::BARE_CLASS));
    }
    if members.is_empty() {
        members += "[a&&b]";
    }
    Ok(match (is_negated, stray_bytes.as_str()) {
        (false, "") => format!("[{members}]"),
        (true, "") => format!("[^{members}]"),
        (false, _) => format!("(?:[{members}]{stray_bytes})"),
        (true, _) => format!("(?:(?!{})[^{members}])", &stray_bytes[1..]),
    })
}

fn is_at_range(reader: &Reader<'_>) -> bool {
    matches!(reader.rest(), [b'-', next, ..] if *next != b']')
}

fn range(low: Item, high: Item, charset: Charset) -> Option<String> {
    let code = |item: Item| match item {
        Item::Single(Unit::Char(c)) => Some(u32::from(c)),
        Item::Single(Unit::Byte(byte)) if charset == Charset::Bytes => Some(byte.into()),
        _ => None,
    };
    let (low, high) = (code(low)?, code(high)?);
    // With Unicode off, only the form without braces is a byte.
    (low <= high).then(|| match charset {
        Charset::Bytes => format!(r"\x{low:02X}-\x{high:02X}"),
        _ => format!(r"\x{{{low:X}}}-\x{{{high:X}}}"),
    })
}

fn item(reader: &mut Reader<'_>, open: usize, flavour: Flavour) -> Result<Item, Fault> {
    let unclosed = || Fault { span: open..open + 1, flaw: Flaw::UNCLOSED_BRACKET };
    let start = reader.at;
    let &[b'[', kind @ (b':' | b'.' | b'='), ref rest @ ..] = reader.rest() else {
        if flavour == Flavour::Glob {
            reader.eat(r"\");
        }
        return reader.unit().map(Item::Single).ok_or_else(unclosed);
    };
    let name = &rest[..memchr::memmem::find(rest, &[kind, b']']).ok_or_else(unclosed)?];
    reader.at += name.len() + "[::]".len();
    if kind == b':' {
        let ignores_case = flavour == Flavour::Regex { ignores_case: true };
        let name =
            if ignores_case && matches!(name, b"lower" | b"upper") { b"alpha" } else { name };
        let known = CLASS_NAMES.iter().find(|known| known.as_bytes() == name);
        let class = known.map(|name| Item::Class(named_class(name, reader.charset)));
        return class.ok_or_else(|| reader.fault(start, Flaw::UNKNOWN_CLASS));
    }
    let mut name = Reader::new(name, reader.charset);
    let single = name.unit().filter(|_| name.rest().is_empty());
    single.map(Item::Single).ok_or_else(|| reader.fault(start, Flaw::UNKNOWN_ELEMENT))
}

/// Syntax for the members of one of [`CLASS_NAMES`].
pub fn named_class(name: &str, charset: Charset) -> String {
    let in_ascii = || format!("[:{name}:]");
    match name {
        _ if charset == Charset::Bytes => in_ascii(),
        "alnum" => ALNUM.into(),
        "alpha" => ALPHA.into(),
        "lower" => r"\p{Lowercase}\x{1C5}\x{1C8}\x{1CB}\x{1F2}".into(),
        "upper" => r"\p{Uppercase}\p{Lt}".into(),
        "space" => SPACE.into(),
        "blank" => format!(r"[\t\p{{Zs}}&&{SPACE}]"),
        "cntrl" => r"\p{Cc}\p{Zl}\p{Zp}".into(),
        "graph" => GRAPH.into(),
        "print" => format!(r"{GRAPH}\p{{Zs}}"),
        "punct" => format!("[{GRAPH}--{ALNUM}]"),
        _ => in_ascii(),
    }
}
