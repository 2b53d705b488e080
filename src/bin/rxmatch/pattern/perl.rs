//! What `-P` adds to Perl's reading, or takes from it.

use std::fmt::Write;

use rxmatch::bytes::RegexBuilder;

use super::pieces::{Classes, Piece, pieces};
use super::tokens::{Token, members, tokens};
use super::{Charset, Matching};

/// Whether the library's syntax would take `pattern` and yet read it otherwise than Perl: it has a
/// possessive repeat, or `(?R)` where that can only mean recursion.
pub fn is_misread(pattern: &str) -> bool {
    let pieces: Vec<Piece<'_>> = pieces(pattern, Classes::Nested).collect();
    let mut is_in_escape = false;
    let has_possessive = pieces.windows(2).any(|pair| match pair {
        [Piece::Escape(r"\p" | r"\P" | r"\x" | r"\u" | r"\U" | r"\b"), Piece::Other("{")] => {
            is_in_escape = true;
            false
        }
        [Piece::Other("}"), next] => !std::mem::take(&mut is_in_escape) && next.text() == "+",
        _ => matches!(pair, [Piece::Other("*" | "+" | "?"), Piece::Other("+")]),
    });
    has_possessive || pattern.rfind("(?R)").is_some_and(|at| at > 0)
}

/// `pattern` for Perl's reading, with the library's meaning of `\<`, `\>` and class operators.
pub fn with_own_extras(pattern: &str, matching: Matching) -> String {
    let (mut rest, mut out) = (pattern, String::new());
    while let Some(flat) = pieces(rest, Classes::Flat).next() {
        let nested = pieces(rest, Classes::Nested).next().unwrap_or(flat).text();
        let has_operator = ["&&", "--", "~~"].iter().any(|operator| nested.contains(operator));
        let listed =
            (matches!(flat, Piece::Class(_)) && has_operator).then(|| listed(nested, matching));
        let (taken, text) = match (flat, listed.as_ref().and_then(Option::as_deref)) {
            (Piece::Escape(r"\<"), _) => (flat.text(), r"(?:\b(?=\w))"),
            (Piece::Escape(r"\>"), _) => (flat.text(), r"(?:\b(?<=\w))"),
            (_, Some(class)) => (nested, class),
            (_, None) => (flat.text(), flat.text()),
        };
        out += text;
        rest = &rest[taken.len()..];
    }
    out
}

/// A class in the library's syntax as a plain list of ranges, if it is valid.
fn listed(class: &str, matching: Matching) -> Option<String> {
    let is_bytes = matching.charset == Charset::Bytes;
    let runs = RegexBuilder::new(&format!("{class}+")).unicode(!is_bytes).build().ok()?;
    let mut members = String::new();
    if is_bytes {
        for run in runs.find_iter(&(0..=u8::MAX).collect::<Vec<_>>()) {
            _ = write!(members, r"\x{:02X}-\x{:02X}", run.start(), run.end() - 1);
        }
    } else {
        let all: String = (char::MIN..=char::MAX).collect();
        for run in runs.find_iter(all.as_bytes()) {
            let codes = || all[run.range()].chars().map(u32::from);
            _ = write!(members, r"\x{{{:X}}}-\x{{{:X}}}", codes().next()?, codes().next_back()?);
        }
    }
    Some(if members.is_empty() { r"[^\s\S]".into() } else { format!("[{members}]") })
}

/// To `grep -z`, `$` is the end of the record and never before its last line feed.
pub fn with_strict_dollar(pattern: &str) -> String {
    let is_by_line = pattern
        .split("(?")
        .skip(1)
        .any(|rest| rest.chars().take_while(char::is_ascii_alphabetic).any(|flag| flag == 'm'));
    let pieces = pieces(pattern, Classes::Flat);
    pieces
        .map(|it| if it == Piece::Other("$") && !is_by_line { r"\z" } else { it.text() })
        .collect()
}

/// To GNU grep, a digit is one of ASCII's ten.
pub fn with_ascii_digits(pattern: &str) -> String {
    with_sets_listed(pattern, |set| match set {
        r"\d" | "[:digit:]" => Some("0-9".into()),
        r"\D" | "[:^digit:]" => Some(r"\x00-\x2F\x3A-\x{10FFFF}".into()),
        _ => None,
    })
}

/// Where text is bytes, PCRE2 gives each the properties of the character with its number.
pub fn with_properties_of_bytes(pattern: &str) -> String {
    with_sets_listed(pattern, |set| {
        (set.starts_with(r"\p") || set.starts_with(r"\P")).then_some(())?;
        let regex = rxmatch::RegexBuilder::new(set).perl(true).build().ok()?;
        let is_member = |byte: &u8| regex.is_match(&char::from(*byte).to_string());
        Some((0..=u8::MAX).filter(is_member).map(|byte| format!(r"\x{byte:02X}")).collect())
    })
}

/// `pattern` with each set for which `list` gives members written out as those.
fn with_sets_listed(pattern: &str, list: impl Fn(&str) -> Option<String>) -> String {
    let listed = |token: Token, text: &str| (token == Token::Set).then(|| list(text)).flatten();
    let or_trivial = |class: String| match &*class {
        "[]" => r"[^\s\S]".to_owned(),
        "[^]" => r"[\s\S]".to_owned(),
        _ => class,
    };
    let respell = |(token, text): (Token, &str)| match (token, listed(token, text)) {
        (_, Some(members)) => format!("(?-i:{})", or_trivial(format!("[{members}]"))),
        (Token::Class, _) if members(text).any(|(token, text)| listed(token, text).is_some()) => {
            let each =
                members(text).map(|(token, text)| listed(token, text).unwrap_or(text.into()));
            or_trivial(each.collect())
        }
        _ => text.to_owned(),
    };
    tokens(pattern, Classes::Flat).map(respell).collect()
}
