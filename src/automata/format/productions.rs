//! From a regular grammar to a machine. Each variable becomes a state, and each production a move.

use super::context::{Context, Place};
use super::draft::Draft;
use super::labels::Sequence;
use crate::automata::alphabet::{Alphabet, Column};
use crate::automata::error::{Error, Result};
use crate::automata::machine::Nfa;
use crate::automata::names::{mention, unused_name};
use crate::hash::FastSet;

pub(super) enum Item {
    Terminal(String),
    Variable(String),
}

/// `head → terminals`, with at most one variable, at one end.
struct Production {
    place: Place,
    head: String,
    terminals: Sequence,
    variable: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Left,
    Right,
}

#[derive(Default)]
pub(super) struct Grammar {
    productions: Vec<Production>,
    /// Where the variables are, once one has been seen beside a terminal.
    side: Option<Side>,
}

/// The refusal of the production that is written as `text`.
pub(super) fn irregular(text: &str, fault: &str) -> Error {
    Error::unsupported(format!("the grammar is not regular: {} has {fault}", mention(text)))
}

impl Grammar {
    /// `text` is how the production was written.
    pub fn add(&mut self, head: &str, body: Vec<Item>, text: &str, place: Place) -> Result<()> {
        let is_variable = |&index: &usize| matches!(body[index], Item::Variable(_));
        let side = match (0..body.len()).filter(is_variable).collect::<Vec<usize>>()[..] {
            [] => None,
            [_] if body.len() == 1 => None,
            [0] => Some(Side::Left),
            [index] if index + 1 == body.len() => Some(Side::Right),
            [_] => return Err(irregular(text, "a variable between terminals")),
            _ => return Err(irregular(text, "more than one variable on its right")),
        };
        if side.is_some_and(|side| *self.side.get_or_insert(side) != side) {
            return Err(Error::unsupported(
                "the grammar is not regular: it mixes left-linear and right-linear productions",
            ));
        }
        let (mut terminals, mut variable) = (Vec::new(), None);
        for item in body {
            match item {
                Item::Terminal(symbol) => terminals.push(Column::of_symbol(&symbol)),
                Item::Variable(name) => variable = Some(name),
            }
        }
        self.productions.push(Production { place, head: head.to_owned(), terminals, variable });
        Ok(())
    }

    /// The start variable is the first head, unless `start` names another.
    pub fn into_machine(
        self,
        start: Option<&str>,
        declared: Option<Alphabet>,
        context: &mut Context<'_>,
    ) -> Result<Nfa> {
        let first = start.or(self.productions.first().map(|it| &*it.head));
        let first = first.ok_or_else(|| Error::invalid("the grammar has no productions"))?;
        self.review(context);
        let mut draft = Draft::default();
        draft.declared = declared;
        let first = draft.state(first, first, context)?;
        let mut moves = Vec::new();
        for Production { place, head, terminals, variable } in self.productions {
            context.place = place;
            let head = draft.state(&head, &head, context)?;
            let variable = variable.map(|it| draft.state(&it, &it, context)).transpose()?;
            moves.push((head, terminals, variable));
        }
        // A derivation ends in one more state. A left-linear one makes its word from the end.
        let is_right = self.side != Some(Side::Left);
        let name =
            unused_name(if is_right { "end" } else { "begin" }, |it| draft.find(it).is_some());
        let last = draft.add_state(name);
        let in_order = |first, second| if is_right { (first, second) } else { (second, first) };
        for (head, terminals, variable) in moves {
            let (from, to) = in_order(head, variable.unwrap_or(last));
            draft.add_move(from, terminals, to, &mut context.memory)?;
        }
        let (start, accept) = in_order(first, last);
        draft.start = Some(start);
        draft.accept(accept);
        draft.finish("the grammar has no start variable", context)
    }

    fn review(&self, context: &mut Context<'_>) {
        let mut known: FastSet<&str> = self.productions.iter().map(|it| &*it.head).collect();
        for Production { place, variable, .. } in &self.productions {
            if let Some(name) = variable.as_deref().filter(|name| known.insert(name)) {
                let cure = "check its spelling, or give it one";
                context.note_at(
                    *place,
                    &format!("the variable {} has no production; {cure}", mention(name)),
                );
            }
        }
        if self.productions.iter().all(|it| it.variable.is_some()) {
            let note =
                "no production ends a word, so every word is rejected; add one such as S -> ε";
            context.note_at(Place::Nowhere, note);
        }
    }
}
