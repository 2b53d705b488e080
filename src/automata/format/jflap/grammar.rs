//! Reads JFLAP's regular grammars.

use super::super::context::Context;
use super::super::draft::SYMBOL_BYTES;
use super::super::productions::{Grammar, Item, irregular};
use super::super::xml::{Document, Element};
use super::parts::{listed, part};
use crate::automata::alphabet::Alphabet;
use crate::automata::error::Result;
use crate::automata::machine::Nfa;

pub(super) fn read(
    document: &Document<'_>,
    root: &Element,
    context: &mut Context<'_>,
) -> Result<Nfa> {
    let terminals = listed(document, root, "terminal_alph")?;
    let variables = listed(document, root, "variable_alph")?;
    let none = Alphabet::from_columns(Vec::new());
    let all = variables.iter().chain(&terminals).fold(none, |all, it| all.union(it));
    // Version 8 lists its symbols. In version 7 a variable is a capital letter.
    let item = |symbol: &String| match &variables {
        Some(listed) if listed.contains(symbol) => Item::Variable(symbol.clone()),
        None if symbol.starts_with(char::is_uppercase) => Item::Variable(symbol.clone()),
        _ => Item::Terminal(symbol.clone()),
    };
    let items = |text: &str| all.word(text).symbols().iter().map(item).collect::<Vec<Item>>();

    let mut grammar = Grammar::default();
    let set = part(document, root, "production_set").unwrap_or(root);
    for element in document.children(set, "production") {
        let [left, right] = [["left", "lhs"], ["right", "rhs"]]
            .map(|tags| tags.iter().find_map(|tag| document.text(element, tag)).unwrap_or(""));
        context.memory.take(SYMBOL_BYTES * (left.len() + right.len()))?;
        let is_empty_word = ["λ", "ε"].contains(&right) && !all.contains(right);
        let (text, body) = (format!("{left} → {right}"), if is_empty_word { "" } else { right });
        if body.contains(['|', ' ']) && !all.has_words() && !all.contains("|") {
            let note = "JFLAP reads a space or | as a terminal; give each alternative its own row";
            context.note_at(element.place(), note);
        }
        let added = match &items(left.trim())[..] {
            // The editor saves a blank row as a production.
            [] if right.is_empty() => Ok(()),
            [Item::Variable(head)] => grammar.add(head, items(body), &text, element.place()),
            _ => Err(irregular(&text, "something other than one variable on its left")),
        };
        added.map_err(|error| document.place(element, error))?;
    }
    let start = part(document, root, "start_var").and_then(|it| document.text(it, "value"));
    grammar.into_machine(start.filter(|it| !it.is_empty()).map(str::trim), terminals, context)
}
