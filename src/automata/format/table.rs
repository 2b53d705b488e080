//! Writes the transition table.

use std::borrow::Cow;
use std::collections::HashSet;
use std::fmt;

use unicode_width::UnicodeWidthStr;

use super::cells::{Marks, NO_MOVE};
use super::tokens::is_rule;
use crate::automata::alphabet::{ColumnId, EPSILON};
use crate::automata::machine::Nfa;
use crate::automata::names::quote;
use crate::nfa::StateId;

/// A cell that is wider than this sticks out, rather than widening every row.
const MAX_COLUMN_WIDTH: usize = 80;

/// The symbols, and ε if it is needed.
pub(super) fn columns(nfa: &Nfa) -> Vec<ColumnId> {
    // A header with no columns would be a blank line, which is no header at all.
    let shows_epsilon = nfa.has_epsilon() || nfa.alphabet.columns().is_empty();
    nfa.alphabet.ids().chain(shows_epsilon.then_some(EPSILON)).collect()
}

pub(super) fn write(nfa: &Nfa, f: &mut impl fmt::Write) -> fmt::Result {
    let headings: Vec<String> = columns(nfa).iter().map(|&it| nfa.alphabet.heading(it)).collect();
    write_under(nfa, &headings, f)
}

/// The table, with one of `headings` for each of its [`columns`].
pub(super) fn write_under(nfa: &Nfa, headings: &[String], f: &mut impl fmt::Write) -> fmt::Result {
    let columns = columns(nfa);
    let set_like_names: HashSet<Cow<str>> = match nfa.is_deterministic() {
        true => HashSet::new(),
        false => {
            nfa.states().map(|it| nfa.names.get(it)).filter(|it| it.starts_with('{')).collect()
        }
    };
    let cell = |state: StateId, column: ColumnId| {
        let targets: Vec<StateId> = nfa.targets(state, column).collect();
        match targets[..] {
            [] => NO_MOVE.to_owned(),
            [only] => name(nfa, only),
            _ => match nfa.names.set(&targets) {
                // A reader would take it for the one state of that name.
                set if set_like_names.contains(&*set) => set.replacen('{', "{ ", 1),
                set => set,
            },
        }
    };
    let header = || ("   ", [&[String::new()], headings].concat());
    let row = |state: StateId| {
        let marks = ["   ", " * ", "→  ", "→* "];
        let cells = columns.iter().map(|&column| cell(state, column));
        let mark = marks[2 * usize::from(state == nfa.start) + usize::from(nfa.accepts_at(state))];
        (mark, [name(nfa, state)].into_iter().chain(cells).collect::<Vec<String>>())
    };
    let rows = || [header()].into_iter().chain(nfa.states().map(row));

    let mut widths = vec![0; columns.len() + 1];
    for (_, cells) in rows() {
        for (width, cell) in widths.iter_mut().zip(cells) {
            *width = cell.width().min(MAX_COLUMN_WIDTH).max(*width);
        }
    }
    for (mark, cells) in rows() {
        let padded: Vec<String> =
            cells.iter().zip(&widths).map(|(it, &width)| pad(it, width)).collect();
        writeln!(f, "{mark}{}", padded.join("  ").trim_end())?;
    }
    Ok(())
}

/// A state's name, in quotes if it could be taken for a mark, a ruled line or "no move".
fn name(nfa: &Nfa, state: StateId) -> String {
    let name = nfa.names.member(state);
    let is_plain = Marks::around(&name).0 == Marks::default() && !is_rule(&format!("{name}--"));
    if is_plain || name.starts_with('"') { name.into_owned() } else { quote(&name) }
}

/// `text`, with spaces after it to fill `width` columns of a terminal.
pub(in crate::automata) fn pad(text: &str, width: usize) -> String {
    text.to_owned() + &" ".repeat(width.saturating_sub(text.width()))
}
