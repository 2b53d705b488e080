//! Shell wildcards, for choosing files by name.

use anyhow::Result;
use rxmatch::bytes::{Regex, RegexBuilder};

use super::Charset;
use super::bracket::{self, Flavour};
use super::spell::{Reader, Unit};

/// A regex for the names that any of `globs` matches in full.
pub fn compile_globs<'g>(globs: impl Iterator<Item = &'g [u8]>, charset: Charset) -> Result<Regex> {
    let each: Vec<String> = globs.map(|glob| translate(glob, charset)).collect();
    let pattern = format!("^(?:{})$", each.join("|"));
    Ok(RegexBuilder::new(&pattern)
        .unicode(charset != Charset::Bytes)
        .size_limit(super::size_limit(pattern.len()))
        .build()?)
}

fn translate(glob: &[u8], charset: Charset) -> String {
    let (mut reader, mut out) = (Reader::new(glob, charset), String::new());
    while let Some(unit) = reader.unit() {
        let mut ahead = reader;
        match unit {
            Unit::Char('*') => out += "(?s-u:.)*",
            Unit::Char('?') => out += r"(?s:.|(?-u:[\x80-\xFF]))",
            Unit::Char('\\') => reader.unit().unwrap_or(unit).spell(&mut out),
            Unit::Char('[') => match bracket::translate(&mut ahead, Flavour::Glob) {
                Ok(set) => {
                    out += &set;
                    reader = ahead;
                }
                Err(_) => unit.spell(&mut out),
            },
            _ => unit.spell(&mut out),
        }
    }
    out
}
