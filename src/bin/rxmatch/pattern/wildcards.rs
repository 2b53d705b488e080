//! Wildcards that treat `/` apart, as in `.gitignore`. The result needs Unicode off.

use std::fmt::Write;
use std::mem;

use super::Charset;
use super::bracket::CLASS_NAMES;
use super::spell::{Reader, Unit};

/// Far more than anyone writes, and within the library's limit.
const MAX_BRACE_DEPTH: usize = 50;
const UNCLOSED_CLASS: &str = "a `[` is unclosed or malformed";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wildcards {
    /// They go by bytes.
    Git,
    /// git's with `{a,b}` added, for text that is UTF-8. `?` and a class take a whole character.
    Characters,
    /// The same, by bytes.
    Bytes,
    /// By bytes and with `{a,b}`. A class has no escapes or names, and may match `/`.
    Ripgrep,
    /// The same, but an unclosed `[` is itself.
    RipgrepFile,
}

impl Wildcards {
    pub fn are_ripgreps(self) -> bool {
        matches!(self, Wildcards::Ripgrep | Wildcards::RipgrepFile)
    }
}

/// A `{` that has not been closed.
struct Brace {
    before: String,
    alternatives: Vec<String>,
}

/// A regex for the paths that `glob` matches, with no anchors, or what is wrong with it.
pub fn translate_wildcards(glob: &[u8], syntax: Wildcards) -> Result<String, &'static str> {
    let has_characters = syntax == Wildcards::Characters;
    let mut reader = Reader::new(glob, if has_characters { Charset::Utf8 } else { Charset::Bytes });
    let (mut out, mut braces, mut starts_component) = (String::new(), Vec::<Brace>::new(), true);
    // A part that takes a whole character is in Unicode mode.
    let whole = |part: &str| if has_characters { format!("(?u:{part})") } else { part.to_owned() };
    let literal = |unit: Unit| match unit {
        Unit::Char(c) if !c.is_ascii() => whole(&spelled(unit)),
        _ => spelled(unit),
    };
    while let Some(unit) = reader.unit() {
        let mut ends_component = unit == Unit::Char('/');
        match unit {
            Unit::Char('*') => {
                let more = reader.rest().iter().take_while(|&&byte| byte == b'*').count();
                reader.at += more;
                let is_deep = starts_component && (more == 1 || more > 1 && !syntax.are_ripgreps());
                out += match reader.rest() {
                    _ if !is_deep => "[^/]*",
                    [b'/', ..] => {
                        ends_component = reader.eat("/");
                        "(?:.*/)?"
                    }
                    [] => ".*",
                    [b'\\', b'/', ..] if !syntax.are_ripgreps() => ".*",
                    [b',' | b'}', ..] if !braces.is_empty() => ".*",
                    _ => "[^/]*",
                };
            }
            Unit::Char('?') => out += &whole("[^/]"),
            Unit::Char('[') => {
                let mut ahead = reader;
                match class(&mut ahead, syntax.are_ripgreps()) {
                    Ok(class) => (reader, out) = (ahead, out + &whole(&class)),
                    Err(UNCLOSED_CLASS) if syntax == Wildcards::RipgrepFile => out += r"\[",
                    Err(cause) => return Err(cause),
                }
            }
            Unit::Char('\\') => {
                let escaped = reader.unit().ok_or("it ends in a backslash")?;
                ends_component = escaped == Unit::Char('/');
                out += &literal(escaped);
            }
            Unit::Char('{') if syntax != Wildcards::Git => {
                if braces.len() == MAX_BRACE_DEPTH {
                    return Err("braces are nested too deeply");
                }
                ends_component = starts_component;
                braces.push(Brace { before: mem::take(&mut out), alternatives: Vec::new() });
            }
            Unit::Char(mark @ (',' | '}')) => match braces.pop() {
                Some(mut brace) => {
                    let alternative = mem::take(&mut out);
                    if !(alternative.is_empty() && syntax.are_ripgreps()) {
                        brace.alternatives.push(alternative);
                    }
                    if mark == ',' {
                        ends_component = true;
                        braces.push(brace);
                    } else {
                        out = format!("{}(?:{})", brace.before, brace.alternatives.join("|"));
                    }
                }
                None if mark == '}' && syntax.are_ripgreps() => return Err("a `}` has no `{`"),
                None => out += &literal(unit),
            },
            _ => out += &literal(unit),
        }
        starts_component = ends_component;
    }
    if braces.is_empty() { Ok(out) } else { Err("a `{` is unclosed") }
}

/// Reads what follows `[`.
fn class(reader: &mut Reader<'_>, is_ripgreps: bool) -> Result<String, &'static str> {
    let is_negated = reader.eat("!") || reader.eat("^");
    let (mut members, mut low) = (String::new(), None);
    let escapable = |unit: Unit, reader: &mut Reader<'_>| match unit {
        Unit::Char('\\') if !is_ripgreps => reader.unit().ok_or(UNCLOSED_CLASS),
        _ => Ok(unit),
    };
    loop {
        let unit = reader.unit().ok_or(UNCLOSED_CLASS)?;
        match (unit, low, class_name(reader.rest()).filter(|_| !is_ripgreps)) {
            (Unit::Char(']'), ..) if !members.is_empty() => break,
            (Unit::Char('-'), Some(from), _) if !reader.is_at("]") => {
                let to = escapable(reader.unit().ok_or(UNCLOSED_CLASS)?, reader)?;
                // To git, the first end is a member already, even of a range that runs backwards.
                if code(from) <= code(to) {
                    _ = write!(members, "{}-{}", spelled(from), spelled(to));
                } else if is_ripgreps {
                    return Err("a range runs backwards");
                }
                low = low.filter(|_| is_ripgreps);
            }
            (Unit::Char('['), _, Some(name)) => {
                let known = CLASS_NAMES.iter().find(|known| known.as_bytes() == name);
                _ = write!(members, "[:{}:]", known.ok_or(UNCLOSED_CLASS)?);
                (reader.at, low) = (reader.at + name.len() + "::]".len(), None);
            }
            _ => {
                let member = escapable(unit, reader)?;
                members += &spelled(member);
                low = Some(member);
            }
        }
    }
    Ok(match (is_negated, is_ripgreps) {
        (true, true) => format!("[^{members}]"),
        (false, true) => format!("[{members}]"),
        (true, false) => format!("[^/{members}]"),
        (false, false) => format!("[{members}&&[^/]]"),
    })
}

/// The name in `:name:]`, if `rest` starts so.
fn class_name(rest: &[u8]) -> Option<&[u8]> {
    let name = rest.strip_prefix(b":")?;
    name[..memchr::memchr(b']', name)?].strip_suffix(b":")
}

fn code(unit: Unit) -> u32 {
    match unit {
        Unit::Char(c) => c.into(),
        Unit::Byte(byte) => byte.into(),
    }
}

/// Syntax for `unit` that is good inside a class too.
fn spelled(unit: Unit) -> String {
    match unit {
        Unit::Char(c) if c.is_ascii_alphanumeric() || !c.is_ascii() => c.into(),
        _ => format!(r"\x{:02X}", code(unit)),
    }
}
