//! Labels that can be read in more than one way, such as `a,b` and `[0-9]`.

use super::context::{Context, Labels};
use super::tokens::{inside, loosely_quoted, pieces, unquoted};
use crate::automata::alphabet::{Alphabet, Column};
use crate::automata::class;
use crate::automata::error::{Error, ErrorKind, Result};
use crate::automata::names::mention;
use crate::automata::signs::{means_epsilon, only_char};
use crate::unicode::CharSet;

/// The most alternatives that a label may offer.
pub(super) const MAX_CLASS: usize = 1024;

/// What one move reads, in a row. Each may be a class, and with none it is an ε-move.
pub(super) type Sequence = Vec<Column>;

/// `text` as a sequence of characters.
pub(super) fn characters(text: &str) -> Sequence {
    text.chars().map(|c| Column::Chars(CharSet::single(c.into()))).collect()
}

/// The column that we write as `heading`, or `None` for ε.
pub(super) fn literal_heading(heading: &str) -> Result<Option<Column>> {
    let looks_like_class = heading.len() > 1 && heading.starts_with(['[', '\\']);
    Ok(match looks_like_class.then(|| class::parse(heading)).flatten() {
        Some(set) if set.is_empty() => return Err(Error::invalid("a class has no members")),
        Some(set) => Some(Column::Chars(set)),
        None => Some(unquoted(heading)?)
            .filter(|it| heading != "ε" && !it.is_empty())
            .map(|it| Column::of_symbol(&it)),
    })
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

/// [`alternatives`] for a label that a person may have typed, with any of the usual signs for a
/// choice. What the `declared` Σ has is a symbol, whatever it looks like.
pub(super) fn typed(
    label: &str,
    declared: Option<&Alphabet>,
    context: &mut Context<'_>,
) -> Result<Vec<Sequence>> {
    let is_declared = |symbol: &str| declared.is_some_and(|it| it.contains(symbol));
    if is_declared(label) && !context.is_saved {
        return Ok(vec![vec![Column::of_symbol(label)]]);
    } else if let Some(all) = declared.filter(|_| label.trim() == "Σ" && !is_declared("Σ")) {
        return Ok(all.columns().iter().map(|it| vec![it.clone()]).collect());
    }
    let symbols = |all: &[Sequence]| -> Vec<String> {
        all.iter().flatten().filter_map(Column::symbol).collect()
    };
    let mut all = alternatives(label, context.labels)?;
    if label.contains('"') || symbols(&all).iter().all(|it| is_declared(it)) {
        return Ok(all);
    }
    if let Some(choice) = spelled_choice(label)
        && matches!(context.labels, None | Some(Labels::Choice))
    {
        let each = choice.into_iter().map(|it| alternatives(it, context.labels));
        all = each.collect::<Result<Vec<_>>>()?.concat();
    }
    symbols(&all).iter().for_each(|symbol| context.saw_symbol(symbol));
    Ok(all)
}

/// The symbols of `0+1`, `a or b`, `{a, b}` or `'a'`.
pub(super) fn spelled_choice(label: &str) -> Option<Vec<&str>> {
    let label = label.trim();
    let label = inside(label, &[("{", "}"), ("(", ")")]).unwrap_or(label);
    let parts = label.split(" or ").flat_map(|it| it.split([',', ';', '+', '|', '∪']));
    let is_plain = |part: &&str| {
        !part.is_empty() && part.chars().all(char::is_alphanumeric)
            || means_epsilon(part)
            || members(part).is_some()
    };
    parts.map(str::trim).map(|part| loosely_quoted(part).or(Some(part).filter(is_plain))).collect()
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
