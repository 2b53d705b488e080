//! What every diagram shows on an arrow, and the diagram for Mermaid.

use std::fmt;

use crate::automata::alphabet::{Column, ColumnId};
use crate::automata::class::{self, is_printable};
use crate::automata::machine::Nfa;
use crate::automata::names::quote;
use crate::automata::signs::means_epsilon;

/// An arrow lists up to this many characters, and shows more as a class if that is shorter.
const MAX_LISTED: usize = 4;

/// A longer class is cut short.
const MAX_CLASS_LENGTH: usize = 60;

const MAX_MERMAID_EDGES: usize = 500;

/// The one label for all the moves from a state to another.
pub(super) fn arrow_label(nfa: &Nfa, columns: &[ColumnId]) -> String {
    let alphabet = &nfa.alphabet;
    let (chars, others): (Vec<ColumnId>, Vec<ColumnId>) = columns.iter().partition(|&&id| {
        alphabet.columns().get(id as usize).is_some_and(|column| column.chars().is_some())
    });
    let shown = |&id: &ColumnId| match alphabet.columns().get(id as usize).map(Column::symbol) {
        Some(Some(symbol)) if means_epsilon(&symbol) || symbol.contains([',', ' ']) => {
            quote(&symbol)
        }
        Some(Some(symbol)) => visible(&symbol),
        _ => alphabet.heading(id),
    };
    let set = alphabet.chars_of(chars.iter().copied());
    let mut parts: Vec<String> = chars.iter().map(shown).collect();
    if set.len() > MAX_LISTED.min(chars.len()) {
        let class = Column::Chars(set).label();
        if class.chars().count() < parts.join(",").chars().count() {
            parts = vec![class];
        }
    }
    for part in &mut parts {
        if let Some((cut, _)) = part.char_indices().nth(MAX_CLASS_LENGTH) {
            part.replace_range(cut.., "…]");
        }
    }
    parts.into_iter().chain(others.iter().map(shown)).collect::<Vec<String>>().join(",")
}

/// `text`, with escapes for the characters that cannot be seen.
pub(in crate::automata) fn visible(text: &str) -> String {
    let shown = |c: char| match is_printable(c) || c.is_alphabetic() {
        true => c.to_string(),
        false => class::spell(&crate::unicode::CharSet::single(c.into())),
    };
    text.chars().map(shown).collect()
}

/// Mermaid's limits that the diagram passes.
pub(super) fn mermaid_warnings(nfa: &Nfa) -> Vec<String> {
    // The arrow into the start state is one more.
    let edges = 1 + nfa.states().map(|state| nfa.arrows(state).len()).sum::<usize>();
    let warning = format!(
        "the diagram has {edges} edges, and Mermaid draws at most {MAX_MERMAID_EDGES} unless maxEdges is raised"
    );
    Vec::from_iter((edges > MAX_MERMAID_EDGES).then_some(warning))
}

pub(super) fn write_mermaid(nfa: &Nfa, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    // Labels pass through Markdown and HTML, so all punctuation that either reads is an entity.
    let escape = |text: &str| -> String {
        let escaped = |c: char| match c.is_ascii_punctuation() && !",{}^'/?".contains(c) {
            true => format!("#{};", u32::from(c)),
            false => c.to_string(),
        };
        if text.is_empty() { "#32;".to_owned() } else { text.chars().map(escaped).collect() }
    };
    writeln!(f, "flowchart LR\n  start[\" \"]\n  style start fill:none,stroke:none")?;
    for state in nfa.states() {
        let (open, close) = if nfa.accepts_at(state) { ("(((", ")))") } else { ("((", "))") };
        writeln!(f, "  s{state}{open}\"{}\"{close}", escape(&visible(&nfa.names.get(state))))?;
    }
    writeln!(f, "  start --> s{}", nfa.start)?;
    for from in nfa.states() {
        for (to, columns) in nfa.arrows(from) {
            writeln!(f, "  s{from} -->|\"{}\"| s{to}", escape(&arrow_label(nfa, &columns)))?;
        }
    }
    Ok(())
}
