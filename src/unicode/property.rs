//! Named classes: `\p{..}`, `\d \s \w` and `[:alpha:]`.
//!
//! A table is one string, so that it holds no pointers to relocate at start-up. Each line is a
//! value, in fields between tabs:
//!
//! - Its names, between spaces.
//! - Its *edges*, where membership changes. Each is the gap from the one before, in base 32 from the
//!   low digit, written from `0` with 32 added if more follow.
//! - Any earlier values whose edges it has too, each as a digit for its table and then its line's
//!   number. Two edges at one place cancel out, so a value need only say how it differs from those.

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
    let table = match loose(property).trim_ascii() {
        "gc" | "generalcategory" => tables::GENERAL_CATEGORY,
        "sc" | "script" => tables::SCRIPT,
        "scx" | "scriptextensions" => tables::SCRIPT_EXTENSIONS,
        "gcb" | "graphemeclusterbreak" => tables::GRAPHEME_BREAK,
        "wb" | "wordbreak" => tables::WORD_BREAK,
        "sb" | "sentencebreak" => tables::SENTENCE_BREAK,
        "age" => return assigned_by(&key).ok_or(Unknown::Value),
        _ => return Err(Unknown::Property),
    };
    lookup(table, &key).ok_or(Unknown::Value)
}

/// Every set that `\p{name}` can name, with the name that people write, in lower case.
#[cfg(feature = "automata")]
pub(crate) fn named_sets() -> impl Iterator<Item = (&'static str, CharSet)> {
    // A line gives the abbreviation, then the full name. Only categories go by the first.
    let tables = [(tables::GENERAL_CATEGORY, 0), (tables::SCRIPT, 1), (tables::BINARY, 1)];
    tables.into_iter().flat_map(|(table, preferred)| {
        table.lines().filter_map(move |line| {
            let name = line.split_once('\t')?.0.split_whitespace().take(preferred + 1).last()?;
            Some((name, unpack(line)))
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
#[inline(never)]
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
#[inline(never)]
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

#[inline(never)]
fn lookup(table: &str, key: &str) -> Option<CharSet> {
    let found = memchr::memmem::find(table.as_bytes(), key.as_bytes())?;
    line(&table[found..], 0).map(unpack)
}

#[inline(never)]
fn line(table: &str, number: usize) -> Option<&str> {
    table.split('\n').nth(number)
}

/// An age stands for that version of Unicode and all before it.
fn assigned_by(key: &str) -> Option<CharSet> {
    let mut all = CharSet::default();
    for line in (1..).map_while(|number| line(tables::AGE, number)) {
        all = all.union(&unpack(line));
        if lookup(line, key).is_some() {
            return Some(all);
        }
    }
    None
}

fn unpack(line: &str) -> CharSet {
    let mut fields = line.split('\t').skip(1);
    let digits = fields.next().unwrap_or_default();
    let mut ranges = Vec::with_capacity(digits.len() / 2);
    let (mut edge, mut shift, mut start) = (0, 0, None);
    for digit in digits.bytes().map(|byte| Unit::from(byte - b'0')) {
        edge += (digit % 32) << shift;
        shift += 5;
        if digit < 32 {
            shift = 0;
            match start.take() {
                Some(start) => ranges.push((start, edge - 1)),
                None => start = Some(edge),
            }
        }
    }
    fields
        .filter_map(base)
        .fold(CharSet::from_ranges(ranges), |set, base| set.symmetric_difference(&base))
}

fn base(place: &str) -> Option<CharSet> {
    let (table, number) = place.split_at(1);
    line(tables::ALL[table.parse::<usize>().ok()?], number.parse().ok()?).map(unpack)
}
