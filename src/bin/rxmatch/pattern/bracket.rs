//! POSIX bracket expressions, as found in `-E` and `-G` patterns and in globs.

use super::spell::{Fault, Reader, Unit};

/// The named classes as the GNU C library has them in a UTF-8 locale.
pub const ALNUM: &str = r"\p{Alphabetic}\p{Nd}";
pub const SPACE: &str = r"[\s--[\x{85}\x{A0}\x{2007}\x{202F}]]";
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
    Class(String),
}

/// Translates the expression whose `[` has just been read.
pub fn translate(reader: &mut Reader<'_>, flavour: Flavour) -> Result<String, Fault> {
    let open = reader.at - 1;
    let is_negated = reader.eat("^") || (flavour == Flavour::Glob && reader.eat("!"));
    let (first, body) = (reader.at, reader.rest());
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
                range(low, high, &mut members).filter(|()| !is_at_range(reader)).ok_or_else(
                    || {
                        let fix =
                            "go from a character to a later one, or put `-` last for a hyphen";
                        reader.fault(start, "invalid character range", fix)
                    },
                )?;
            }
            Item::Class(class) => members += &class,
            Item::Single(unit @ Unit::Char(_)) => unit.spell(&mut members),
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
        let fix = "write `[[:space:]]`, not `[:space:]`";
        return Err(reader.fault(open, "a named class belongs inside brackets", fix));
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

fn range(low: Item, high: Item, members: &mut String) -> Option<()> {
    let (Item::Single(Unit::Char(low)), Item::Single(Unit::Char(high))) = (low, high) else {
        return None;
    };
    (low <= high).then(|| {
        Unit::Char(low).spell(members);
        members.push('-');
        Unit::Char(high).spell(members);
    })
}

fn item(reader: &mut Reader<'_>, open: usize, flavour: Flavour) -> Result<Item, Fault> {
    let unclosed = || Fault {
        span: open..open + 1,
        cause: "unclosed bracket expression",
        fix: r"add `]`, or write `\[` for a bracket",
    };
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
        let fix = "the names are alnum, alpha, blank, cntrl, digit, graph, lower, print, punct, \
                   space, upper and xdigit";
        let class = named_class(name, flavour == Flavour::Regex { ignores_case: true });
        return class
            .map(Item::Class)
            .ok_or_else(|| reader.fault(start, "unknown class name", fix));
    }
    let mut name = Reader::new(name);
    let single = name.unit().filter(|_| name.rest().is_empty());
    single
        .map(Item::Single)
        .ok_or_else(|| reader.fault(start, "unknown collating element", "name one character"))
}

fn named_class(name: &[u8], ignores_case: bool) -> Option<String> {
    Some(match name {
        b"alnum" => ALNUM.into(),
        b"alpha" => ALPHA.into(),
        b"lower" | b"upper" if ignores_case => ALPHA.into(),
        b"lower" => r"\p{Lowercase}\x{1C5}\x{1C8}\x{1CB}\x{1F2}".into(),
        b"upper" => r"\p{Uppercase}\p{Lt}".into(),
        b"digit" => "0-9".into(),
        b"xdigit" => "0-9A-Fa-f".into(),
        b"space" => SPACE.into(),
        b"blank" => format!(r"[\t\p{{Zs}}&&{SPACE}]"),
        b"cntrl" => r"\p{Cc}\p{Zl}\p{Zp}".into(),
        b"graph" => GRAPH.into(),
        b"print" => format!(r"{GRAPH}\p{{Zs}}"),
        b"punct" => format!("[{GRAPH}--{ALNUM}]"),
        _ => return None,
    })
}
