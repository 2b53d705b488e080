//! Labels that can be read in more than one way, such as `a,b` and `[0-9]`.

use super::cells::{pieces, unquoted};
use super::draft::{Sequence, characters};
use crate::automata::alphabet::{Column, means_epsilon, only_char};
use crate::automata::class;
use crate::automata::error::{Error, ErrorKind, Result};
use crate::automata::names::mention;
use crate::unicode::CharSet;

/// The most alternatives that a label may offer.
pub(super) const MAX_CLASS: usize = 1024;

/// How to read a label of several characters, on a move in a file or at the head of a table's column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Labels {
    /// `a,b` is `a` or `b`, and `[0-9]` is any digit. `ab` is still a sequence.
    Choice,
    /// `a,b` is three characters in a row.
    Sequence,
    /// `a,b` and `RESET` are each one symbol.
    Symbol,
}

/// The alternatives that `label` offers if it is read as a choice, with `""` for ε.
/// Returns `None` if it cannot be read as one.
pub(super) fn choices(label: &str) -> Result<Option<Vec<String>>> {
    let is_list = label.contains(',') && label.split(',').all(|piece| !piece.trim().is_empty());
    let mut all = Vec::new();
    for piece in label.split(|c| is_list && c == ',').map(str::trim) {
        match members(piece) {
            Some(set) => all.extend(
                set.units().take(MAX_CLASS + 1).filter_map(char::from_u32).map(String::from),
            ),
            None if !is_list => return Ok(None),
            None if means_epsilon(piece) => all.push(String::new()),
            None => all.push(piece.to_owned()),
        }
        if all.len() > MAX_CLASS {
            let cause =
                format!("the label {} offers more than {MAX_CLASS} symbols", mention(label));
            return Err(Error::unsupported(cause));
        }
    }
    Ok(Some(all))
}

/// What a label reads in a diagram or a list, where a comma always means a choice and a word is
/// one symbol.
pub(super) fn alternatives(label: &str, reading: Option<Labels>) -> Result<Vec<Sequence>> {
    let read = |piece: &str| -> Result<Sequence> {
        let is_class = piece.len() > 1 && piece.starts_with('\\');
        Ok(match members(piece).or_else(|| class::parse(piece).filter(|_| is_class)) {
            _ if piece.is_empty() || piece == "\"\"" || means_epsilon(piece) => Vec::new(),
            Some(set) if set.is_empty() => return Err(Error::invalid("a class has no members")),
            Some(set) => vec![Column::Chars(set)],
            None if reading == Some(Labels::Choice) && !piece.starts_with('"') => characters(piece),
            None => vec![Column::of_symbol(&unquoted(piece)?)],
        })
    };
    let label = if label == " " { label } else { label.trim() };
    let is_letters =
        |separator: &char| label.split(*separator).all(|it| only_char(it.trim()).is_some());
    match (reading, [',', '|', ' '].into_iter().find(is_letters)) {
        _ if label.chars().nth(1).is_none() || means_epsilon(label) => Ok(vec![read(label)?]),
        (Some(Labels::Symbol), _) => Ok(vec![vec![Column::of_symbol(label)]]),
        (Some(Labels::Sequence), _) => Ok(vec![characters(label)]),
        (_, Some(separator)) => label.split(separator).map(|it| read(it.trim())).collect(),
        (_, None) => pieces(label, |c| c == ',').map(|it| read(it.trim())).collect(),
    }
}

/// The characters of `[0-9]` or `0-9`.
fn members(piece: &str) -> Option<CharSet> {
    let is_end = |end: &str| only_char(end).is_some_and(char::is_alphanumeric);
    match piece.split_once('-') {
        _ if piece.starts_with('[') && piece.ends_with(']') => class::parse(piece),
        Some((low, high)) if is_end(low) && is_end(high) => class::parse(&format!("[{piece}]")),
        _ => None,
    }
}

pub(super) fn ambiguous(label: &str, other_reading: &str) -> Error {
    let cause = format!(
        "the label {} is ambiguous: it may be a choice of symbols, or {other_reading}",
        mention(label)
    );
    Error::new(ErrorKind::AmbiguousLabel, cause)
}
