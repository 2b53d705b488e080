//! Reads JFLAP's regular grammars. Each variable becomes a state, and each production a move.

use super::super::Context;
use super::super::draft::{Draft, SYMBOL_BYTES, Sequence};
use super::super::xml::{Document, Element};
use super::{listed, part};
use crate::automata::alphabet::{Alphabet, Column};
use crate::automata::error::{Error, Result};
use crate::automata::machine::Nfa;
use crate::automata::names::{mention, unused_name};

/// `head → terminals`, with at most one variable, at one end.
struct Production<'a> {
    element: &'a Element,
    head: String,
    terminals: Sequence,
    variable: Option<String>,
    /// Where the variable is, if it is not alone.
    side: Option<Side>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Left,
    Right,
}

/// Version 8 lists its symbols. In version 7 a variable is a capital letter.
struct Symbols {
    variables: Option<Alphabet>,
    all: Alphabet,
}

impl Symbols {
    fn is_variable(&self, symbol: &str) -> bool {
        match &self.variables {
            Some(variables) => variables.contains(symbol),
            None => symbol.starts_with(char::is_uppercase),
        }
    }

    fn production<'a>(
        &self,
        element: &'a Element,
        left: &str,
        right: &str,
    ) -> Result<Production<'a>> {
        let refuse = |cause: &str| {
            let production = mention(&format!("{left} → {right}"));
            Err(Error::unsupported(format!("the grammar is not regular: {production} has {cause}")))
        };
        let is_empty_word = ["λ", "ε"].contains(&right) && !self.all.contains(right);
        let [head, mut body] = [left.trim(), if is_empty_word { "" } else { right }]
            .map(|text| self.all.word(text).symbols().to_vec());
        let head = match &head[..] {
            [only] if self.is_variable(only) => only.clone(),
            _ => return refuse("something other than one variable on its left"),
        };
        let places: Vec<usize> =
            (0..body.len()).filter(|&it| self.is_variable(&body[it])).collect();
        let side = match places[..] {
            [] => None,
            [_] if body.len() == 1 => None,
            [0] => Some(Side::Left),
            [place] if place + 1 == body.len() => Some(Side::Right),
            [_] => return refuse("a variable between terminals"),
            _ => return refuse("more than one variable on its right"),
        };
        let variable = places.first().map(|&place| body.remove(place));
        let terminals = body.iter().map(|it| Column::of_symbol(it)).collect();
        Ok(Production { element, head, terminals, variable, side })
    }
}

pub(super) fn read(document: &Document<'_>, root: &Element, context: &mut Context) -> Result<Nfa> {
    let (memory, mut draft) = (&mut context.memory, Draft::default());
    draft.declared = listed(document, root, "terminal_alph")?;
    let (variables, none) =
        (listed(document, root, "variable_alph")?, Alphabet::from_columns(Vec::new()));
    let all = variables.iter().chain(&draft.declared).fold(none, |all, it| all.union(it));
    let symbols = Symbols { variables, all };

    let mut productions = Vec::new();
    for element in
        document.children(part(document, root, "production_set").unwrap_or(root), "production")
    {
        let [left, right] = [["left", "lhs"], ["right", "rhs"]]
            .map(|tags| tags.iter().find_map(|tag| document.text(element, tag)).unwrap_or(""));
        memory.take(SYMBOL_BYTES * (left.len() + right.len()))?;
        // The editor saves a blank row as a production.
        if !left.is_empty() || !right.is_empty() {
            let production = symbols.production(element, left, right);
            productions.push(production.map_err(|error| document.place(element, error))?);
        }
    }
    let side = productions.iter().find_map(|it| it.side).unwrap_or(Side::Right);
    if let Some(odd) = productions.iter().find(|it| it.side.is_some_and(|it| it != side)) {
        let cause = "the grammar is not regular: it mixes left-linear and right-linear productions";
        return Err(document.place(odd.element, Error::unsupported(cause)));
    }
    let named = part(document, root, "start_var").and_then(|it| document.text(it, "value"));
    let first = named.filter(|it| !it.is_empty()).or(productions.first().map(|it| &*it.head));
    let first = first.ok_or_else(|| Error::invalid("the grammar has no productions"))?.trim();
    let first = draft.state(first, first, memory)?;
    let mut moves = Vec::new();
    for Production { head, terminals, variable, .. } in productions {
        let head = draft.state(&head, &head, memory)?;
        moves.push((
            head,
            terminals,
            variable.map(|it| draft.state(&it, &it, memory)).transpose()?,
        ));
    }
    // A derivation ends in one more state. A left-linear one makes its word from the end.
    let name = if side == Side::Right { "end" } else { "begin" };
    let last = draft.add_state(unused_name(name, |it| draft.find(it).is_some()));
    let in_order =
        |first, second| if side == Side::Right { (first, second) } else { (second, first) };
    for (head, terminals, variable) in moves {
        let (from, to) = in_order(head, variable.unwrap_or(last));
        draft.add_move(from, terminals, to, memory)?;
    }
    let (start, accept) = in_order(first, last);
    draft.start = Some(start);
    draft.accept(accept);
    draft.finish("the grammar has no start variable", memory)
}
