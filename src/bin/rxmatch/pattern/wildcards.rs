//! git's wildcards, which go by bytes and treat `/` apart. The result needs Unicode off.

use std::fmt::Write;

use super::bracket::CLASS_NAMES;

/// Far more than anyone writes, and within the library's limit.
const MAX_BRACE_DEPTH: usize = 50;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Braces {
    Literal,
    /// `{a,b}` matches either.
    Alternatives,
}

/// A regex for the paths that `glob` matches in full, or what is wrong with it.
pub fn translate_wildcards(glob: &[u8], braces: Braces) -> Result<String, &'static str> {
    let (mut rest, mut out, mut depth) = (glob, String::from("^"), 0);
    let mut starts_component = true;
    while let Some(&byte) = rest.split_off_first() {
        let mut ends_component = byte == b'/';
        match byte {
            b'*' => {
                let more = rest.iter().take_while(|&&byte| byte == b'*').count();
                rest = &rest[more..];
                out += match rest {
                    _ if more == 0 || !starts_component => "[^/]*",
                    [b'/', after @ ..] => {
                        (rest, ends_component) = (after, true);
                        "(?:.*/)?"
                    }
                    [] | [b'\\', b'/', ..] => ".*",
                    [b',' | b'}', ..] if depth > 0 => ".*",
                    _ => "[^/]*",
                };
            }
            b'?' => out += "[^/]",
            b'[' => out += &class(&mut rest).ok_or("a `[` is unclosed or malformed")?,
            b'\\' => {
                let &escaped = rest.split_off_first().ok_or("it ends in a backslash")?;
                ends_component = escaped == b'/';
                spell(escaped, &mut out);
            }
            b'{' if braces == Braces::Alternatives => {
                (depth, ends_component) = (depth + 1, starts_component);
                if depth > MAX_BRACE_DEPTH {
                    return Err("braces are nested too deeply");
                }
                out += "(?:";
            }
            b',' if depth > 0 => {
                ends_component = true;
                out += "|";
            }
            b'}' if depth > 0 => {
                depth -= 1;
                out += ")";
            }
            _ => spell(byte, &mut out),
        }
        starts_component = ends_component;
    }
    if depth > 0 { Err("a `{` is unclosed") } else { Ok(out + "$") }
}

/// Reads what follows `[`.
fn class(rest: &mut &[u8]) -> Option<String> {
    let is_negated = matches!(rest, [b'!' | b'^', ..]);
    *rest = &rest[usize::from(is_negated)..];
    let (mut members, mut low) = (String::new(), None);
    let escapable = |byte: u8, rest: &mut &[u8]| {
        if byte == b'\\' { rest.split_off_first().copied() } else { Some(byte) }
    };
    loop {
        let &byte = rest.split_off_first()?;
        match (byte, low) {
            (b']', _) if !members.is_empty() => break,
            (b'-', Some(from)) if !rest.starts_with(b"]") => {
                let to = escapable(*rest.split_off_first()?, rest)?;
                // The first end is a member already, even of a range that runs backwards.
                if from <= to {
                    members.push('-');
                    spell(to, &mut members);
                }
                low = None;
            }
            (b'[', _) if class_name(rest).is_some() => {
                let name = class_name(rest)?;
                let known = CLASS_NAMES.iter().find(|known| known.as_bytes() == name)?;
                _ = write!(members, "[:{known}:]");
                (*rest, low) = (&rest[name.len() + "::]".len()..], None);
            }
            _ => {
                low = escapable(byte, rest);
                spell(low?, &mut members);
            }
        }
    }
    Some(if is_negated { format!("[^/{members}]") } else { format!("[{members}&&[^/]]") })
}

/// The name in `:name:]`, if `rest` starts so.
fn class_name(rest: &[u8]) -> Option<&[u8]> {
    rest[..memchr::memchr(b']', rest)?].strip_prefix(b":")?.strip_suffix(b":")
}

fn spell(byte: u8, out: &mut String) {
    if byte.is_ascii_alphanumeric() {
        out.push(byte.into());
    } else {
        _ = write!(out, r"\x{byte:02X}");
    }
}
