//! Labels that can be read in more than one way, such as `a,b` and `[0-9]`.

use crate::automata::alphabet::{means_epsilon, only_char};
use crate::automata::class;
use crate::automata::error::{Error, ErrorKind, Result};
use crate::automata::names::quote;

/// The most members that a class in a label may have.
pub(super) const MAX_CLASS: usize = 1024;

/// How to read a label of several characters, in a JFLAP file or at the head of a table's column.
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
    let pieces: Vec<&str> = label.split(',').map(str::trim).collect();
    let is_list = pieces.len() > 1 && !pieces.contains(&"");
    let mut all = Vec::new();
    for piece in if is_list { pieces } else { vec![label] } {
        match members(piece)? {
            Some(members) => all.extend(members),
            None if !is_list => return Ok(None),
            None if means_epsilon(piece) => all.push(String::new()),
            None => all.push(piece.to_owned()),
        }
    }
    Ok(Some(all))
}

/// The characters of `[0-9]` or `0-9`.
fn members(piece: &str) -> Result<Option<Vec<String>>> {
    let is_end = |end: &str| only_char(end).is_some_and(char::is_alphanumeric);
    let set = match piece.split_once('-') {
        _ if piece.starts_with('[') && piece.ends_with(']') => class::parse(piece),
        Some((low, high)) if is_end(low) && is_end(high) => class::parse(&format!("[{piece}]")),
        _ => None,
    };
    if set.as_ref().is_some_and(|set| set.len() > MAX_CLASS) {
        let cause = format!("the label {} offers more than {MAX_CLASS} symbols", quote(piece));
        return Err(Error::unsupported(cause));
    }
    Ok(set.map(|set| set.units().filter_map(char::from_u32).map(String::from).collect()))
}

pub(super) fn ambiguous(label: &str, other_reading: &str) -> Error {
    let cause = format!(
        "the label {} is ambiguous: it may be a choice of symbols, or {other_reading}",
        quote(label)
    );
    Error::new(ErrorKind::AmbiguousLabel, cause)
}
