//! The pieces that tables, lists of moves, grammars and labels are all made of: lines, names, sets
//! and quoted text.

use crate::automata::error::{Error, Result};
use crate::automata::names::mention;

/// Whether `line` is a comment, a Markdown fence, or Excel's note of the separator.
pub(super) fn is_comment(line: &str) -> bool {
    ["# ", "//", "```", "~~~", "sep="].iter().any(|it| line.starts_with(it))
}

/// Whether `line` is only a ruled line.
pub(super) fn is_rule(line: &str) -> bool {
    line.chars().all(|c| " \t-=:+|".contains(c) || ('─'..='╿').contains(&c))
        && ["--", "==", "─", "═", "|-", "|:"].iter().any(|stroke| line.contains(stroke))
}

/// The lines that say something, with their numbers.
pub(super) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let is_blank = |line: &str| line.trim_matches([' ', '\t', ',', ';']).is_empty();
    let content = (1..).zip(text.lines()).filter(move |it| !is_blank(it.1));
    content.filter(|it| !is_comment(it.1.trim_start()) && !is_rule(it.1))
}

/// Each character that is outside all quotes and brackets, with its offset.
pub(super) fn outermost(text: &str) -> impl Iterator<Item = (usize, char)> {
    let (mut brackets, mut classes, mut is_quoted) = (0_usize, 0_usize, false);
    let mut chars = text.char_indices();
    std::iter::from_fn(move || {
        loop {
            let (at, c) = chars.next()?;
            match c {
                '\\' if is_quoted || classes > 0 => _ = chars.next(),
                '"' if classes == 0 => is_quoted = !is_quoted,
                _ if is_quoted => {}
                '[' => classes += 1,
                ']' if classes > 0 => classes -= 1,
                _ if classes > 0 => {}
                '{' | '(' => brackets += 1,
                '}' | ')' => brackets = brackets.saturating_sub(1),
                _ if brackets == 0 => return Some((at, c)),
                _ => {}
            }
        }
    })
}

/// Where the first separator is that is outside all quotes and brackets, or else the end.
pub(super) fn piece_end(text: &str, is_separator: impl Fn(char) -> bool) -> usize {
    // Alone, a bracket is a symbol.
    if text.strip_prefix('(').is_some_and(|rest| rest.starts_with(&is_separator)) {
        return 1;
    }
    outermost(text).find(|it| is_separator(it.1)).map_or(text.len(), |it| it.0)
}

/// What lies between such separators.
pub(super) fn pieces(mut text: &str, is_separator: fn(char) -> bool) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let rest = text.trim_start_matches(is_separator);
        let piece;
        (piece, text) = rest.split_at(piece_end(rest, is_separator));
        (!piece.is_empty()).then_some(piece)
    })
}

pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    pieces(text, char::is_whitespace)
}

/// What is on each side of the first of `signs` that is outside all quotes and brackets.
pub(super) fn around<'a>(text: &'a str, signs: &[&str]) -> Option<(&'a str, &'a str)> {
    outermost(text).find_map(|(at, _)| {
        let after = signs.iter().find_map(|sign| text[at..].strip_prefix(sign))?;
        Some((&text[..at], after))
    })
}

/// What is inside the first of `pairs` that `text` begins and ends with.
pub(super) fn inside<'a>(text: &'a str, pairs: &[(&str, &str)]) -> Option<&'a str> {
    pairs.iter().find_map(|(open, close)| text.strip_prefix(open)?.strip_suffix(close))
}

/// What is between the braces of a set, or all of one that has none.
pub(super) fn unwrapped(set: &str) -> &str {
    let set = set.trim().trim_end_matches([',', ';']);
    inside(set, &[("{", "}"), (r"\{", r"\}"), ("[", "]")]).unwrap_or(set).trim()
}

/// The members of a set, such as `{p, q}`, `p q` or `p and q`.
pub(super) fn members(set: &str) -> Vec<&str> {
    let is_separator = |c: char| c == ',' || c == ';' || c.is_whitespace();
    let mut all: Vec<&str> = pieces(unwrapped(set), is_separator).collect();
    if let [_, .., "and" | "or", _] = all[..]
        && !set.contains('{')
    {
        all.remove(all.len() - 2);
    }
    all
}

/// The text of a name, which may be a JSON string.
pub(super) fn unquoted(name: &str) -> Result<String> {
    match name.len() > 1 && name.starts_with('"') {
        true => serde_json::from_str(name)
            .map_err(|_| Error::invalid(format!("bad quoting in {}", mention(name)))),
        false => Ok(name.to_owned()),
    }
}

/// What is inside the single or curly quotes that people put round a symbol.
pub(super) fn loosely_quoted(text: &str) -> Option<&str> {
    inside(text, &[("'", "'"), ("‘", "’"), ("“", "”")]).filter(|it| !it.is_empty())
}

/// `line` without a remark at its end. A sign that begins one may also be a symbol, so it counts
/// only if some text follows it, and what comes before it `is_whole`.
pub(super) fn without_remark(line: &str, is_whole: impl Fn(&str) -> bool) -> &str {
    let begins_remark = |&(at, c): &(usize, char)| {
        let after = |sign: &&str| line[at + c.len_utf8()..].strip_prefix(sign);
        let remark = ["#", "//", "%", "/*", "-- ", "<-", "←"].iter().find_map(after);
        c.is_whitespace() && remark.is_some_and(|it| it.trim_start().starts_with(is_wordy))
    };
    let befores = outermost(line).filter(begins_remark).take(3).map(|it| line[..it.0].trim_end());
    befores.into_iter().find(|before| is_whole(before)).unwrap_or(line)
}

fn is_wordy(c: char) -> bool {
    c.is_alphanumeric() || "(\"'".contains(c)
}
