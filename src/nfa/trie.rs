//! Merges the beginnings of an alternation's branches without changing their priority.
//!
//! A branch may join an earlier one only by overtaking branches that cannot read the same
//! symbol. No text then matches both it and one of those, so their order does not matter.

use super::alphabet::{Alphabet, SetId};
use super::check::Check;
use super::{State, StateId};

/// How many siblings a branch will overtake. It keeps insertion linear.
const MAX_OVERTAKEN: usize = 512;

/// The parent of the root's edges. As a child or sibling, it means that there is none.
const ROOT: u32 = 0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Label {
    Symbol(SetId),
    Check(Check),
    /// Leaves the trie for the rest of a branch.
    Exit(StateId),
}

impl Label {
    pub fn state(self, next: StateId) -> State {
        match self {
            Label::Symbol(set) => State::Symbol(set, next),
            Label::Check(check) => State::Check(check, next),
            Label::Exit(rest) => State::Split(rest, rest),
        }
    }
}

struct Edge {
    label: Label,
    parent: u32,
    last_child: u32,
    previous_sibling: u32,
}

pub(super) struct Trie {
    edges: Vec<Edge>,
}

impl Default for Trie {
    fn default() -> Trie {
        let root =
            Edge { label: Label::Exit(0), parent: ROOT, last_child: ROOT, previous_sibling: ROOT };
        Trie { edges: vec![root] }
    }
}

impl Trie {
    /// Adds a branch, at the lowest priority, that reads `head` and goes on at `rest`.
    pub fn insert(&mut self, head: &[Label], rest: StateId, alphabet: &Alphabet) {
        let mut node = ROOT;
        for &label in head {
            node = self.joinable(node, label, alphabet).unwrap_or_else(|| self.push(node, label));
        }
        self.push(node, Label::Exit(rest));
    }

    fn joinable(&self, node: u32, label: Label, alphabet: &Alphabet) -> Option<u32> {
        let mut child = self.edges[node as usize].last_child;
        for _ in 0..MAX_OVERTAKEN {
            let edge = &self.edges[child as usize];
            match (edge.label, label) {
                (same, _) if same == label => return Some(child),
                (Label::Symbol(a), Label::Symbol(b)) if !alphabet.overlap(a, b) => {}
                _ => break,
            }
            child = edge.previous_sibling;
        }
        None
    }

    fn push(&mut self, parent: u32, label: Label) -> u32 {
        let id = self.edges.len() as u32;
        let previous_sibling = std::mem::replace(&mut self.edges[parent as usize].last_child, id);
        self.edges.push(Edge { label, parent, last_child: ROOT, previous_sibling });
        id
    }

    /// Writes the trie out as states and returns the first, if there is any branch.
    pub fn emit(self, add: &mut dyn FnMut(State) -> StateId) -> Option<StateId> {
        // An edge comes before its children and its lesser siblings, so work from the end.
        let mut below: Vec<Option<StateId>> = vec![None; self.edges.len()];
        for (id, edge) in self.edges.iter().enumerate().skip(1).rev() {
            let state = match edge.label {
                Label::Exit(rest) => rest,
                label => add(label.state(below[id]?)),
            };
            let siblings = &mut below[edge.parent as usize];
            *siblings = Some(siblings.map_or(state, |lesser| add(State::Split(state, lesser))));
        }
        below[ROOT as usize]
    }
}
