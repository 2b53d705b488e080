//! Named classes: `\p{..}`, `\d \s \w` and `[:alpha:]`.
//!
//! A table is one string, so that it holds no pointers to relocate at start-up. Each line is a
//! value: its names between spaces, a tab, and the bounds of its ranges. A bound is the gap from
//! the one before, in base 32 from the low digit, written from `0` with 32 added if more follow.

use std::sync::OnceLock;

use super::{CharSet, Unit};
use crate::generated::unicode_tables as tables;

/// Why `\p{..}` names no set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unknown {
    Property,
    Value,
}

/// The set for `\p{name}`.
pub(crate) fn by_name(name: &str) -> Result<CharSet, Unknown> {
    let key = loose(name);
    [tables::GENERAL_CATEGORY, tables::BINARY, tables::SCRIPT]
        .into_iter()
        .find_map(|table| lookup(table, &key))
        .ok_or(Unknown::Property)
}

/// The set for `\p{property=value}`.
pub(crate) fn by_value(property: &str, value: &str) -> Result<CharSet, Unknown> {
    let key = loose(value);
    let set = match loose(property).trim() {
        "gc" | "generalcategory" => lookup(tables::GENERAL_CATEGORY, &key),
        "sc" | "script" => lookup(tables::SCRIPT, &key),
        "scx" | "scriptextensions" => lookup(tables::SCRIPT_EXTENSIONS, &key),
        "gcb" | "graphemeclusterbreak" => lookup(tables::GRAPHEME_BREAK, &key),
        "wb" | "wordbreak" => lookup(tables::WORD_BREAK, &key),
        "sb" | "sentencebreak" => lookup(tables::SENTENCE_BREAK, &key),
        "age" => assigned_by(&key),
        _ => return Err(Unknown::Property),
    };
    set.ok_or(Unknown::Value)
}

/// Every set that `\p{name}` can name, with the name that people write, in lower case.
#[cfg(feature = "automata")]
pub(crate) fn named_sets() -> impl Iterator<Item = (&'static str, CharSet)> {
    // A line gives the abbreviation, then the full name. Only categories go by the first.
    let tables = [(tables::GENERAL_CATEGORY, 0), (tables::SCRIPT, 1), (tables::BINARY, 1)];
    tables.into_iter().flat_map(|(table, preferred)| {
        table.lines().filter_map(move |line| {
            let name = line.split_once('\t')?.0.split_whitespace().take(preferred + 1).last()?;
            Some((name, CharSet::from_ranges(unpack(line))))
        })
    })
}

/// `\d`, `\s` or `\w`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Perl {
    Digit,
    Space,
    Word,
}

impl Perl {
    pub fn unicode(self) -> &'static CharSet {
        static SETS: [OnceLock<CharSet>; 3] = [const { OnceLock::new() }; 3];
        let key = [" d ", " s ", " w "][self as usize];
        SETS[self as usize].get_or_init(|| lookup(tables::PERL, key).unwrap_or_default())
    }

    pub fn ascii(self) -> CharSet {
        posix(["digit", "space", "word"][self as usize]).unwrap_or_default()
    }
}

/// The set for `[:name:]`.
pub(crate) fn posix(name: &str) -> Option<CharSet> {
    let bounds: &[u8] = match name {
        "alnum" => b"09AZaz",
        "alpha" => b"AZaz",
        "ascii" => b"\0\x7F",
        "blank" => b"\t\t  ",
        "cntrl" => b"\0\x1F\x7F\x7F",
        "digit" => b"09",
        "graph" => b"!~",
        "lower" => b"az",
        "print" => b" ~",
        "punct" => b"!/:@[`{~",
        "space" => b"\t\r  ",
        "upper" => b"AZ",
        "word" => b"09AZ__az",
        "xdigit" => b"09AFaf",
        _ => return None,
    };
    Some(CharSet::from_ranges(bounds.chunks(2).map(|pair| (pair[0].into(), pair[1].into()))))
}

/// A name as the tables spell it (UAX #44, loose matching), between the spaces that delimit it.
fn loose(name: &str) -> String {
    let has_prefix = name.get(..2).is_some_and(|prefix| prefix.eq_ignore_ascii_case("is"));
    let bare: String = name[if has_prefix { 2 } else { 0 }..]
        .chars()
        .filter(|c| c.is_ascii() && !matches!(c, ' ' | '_' | '-'))
        .map(|c| if c.is_ascii_control() { '?' } else { c.to_ascii_lowercase() })
        .collect();
    // `isc` is the ISO_Comment property, not the category C.
    if has_prefix && bare == "c" { " isc ".to_owned() } else { format!(" {bare} ") }
}

fn lookup(table: &str, key: &str) -> Option<CharSet> {
    let found = memchr::memmem::find(table.as_bytes(), key.as_bytes())?;
    Some(CharSet::from_ranges(unpack(table[found..].lines().next()?)))
}

/// An age stands for that version of Unicode and all before it.
fn assigned_by(key: &str) -> Option<CharSet> {
    let last = tables::AGE.lines().position(|line| line.contains(key))?;
    Some(CharSet::from_ranges(tables::AGE.lines().take(last + 1).flat_map(unpack)))
}

fn unpack(line: &str) -> Vec<(Unit, Unit)> {
    let digits = line.split_once('\t').map_or("", |(_, digits)| digits);
    let mut bounds = Vec::with_capacity(digits.len());
    let (mut bound, mut shift) = (0, 0);
    for digit in digits.bytes().map(|byte| Unit::from(byte - b'0')) {
        bound += (digit % 32) << shift;
        shift += 5;
        if digit < 32 {
            bounds.push(bound);
            shift = 0;
        }
    }
    bounds.chunks(2).map(|pair| (pair[0], pair[1])).collect()
}
