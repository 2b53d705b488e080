//! Thompson's construction. Each function is given the state that follows its piece of the
//! pattern, and returns the state where that piece begins.

use std::ops::Range;
use std::sync::Arc;

use bit_set::BitSet;

use super::trie::{Label, Trie};
use super::{Alphabet, Check, Direction, Nfa, PatternId, State, StateId, neighbors};
use crate::memo::Memo;
use crate::syntax::hir::{Around, Hir, Node, Repeat, Side};
use crate::syntax::{Dialect, Options};

/// Which of a pattern's automata to build.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    Forward,
    /// Forward, saving where groups start and end.
    Capturing,
    Reverse,
    /// For the groups of a look-behind.
    ReverseCapturing,
}

impl Shape {
    fn is_reverse(self) -> bool {
        matches!(self, Shape::Reverse | Shape::ReverseCapturing)
    }

    fn captures(self) -> bool {
        matches!(self, Shape::Capturing | Shape::ReverseCapturing)
    }
}

/// The threads in a shorter countdown make too few DFA states to be worth sorting out.
const MIN_COUNTDOWN: u32 = 6;

pub(crate) struct Thompson<'a> {
    alphabet: &'a Arc<Alphabet>,
    shape: Shape,
    /// A loop ends after a pass that reads nothing, as in Perl. Otherwise that pass is not taken.
    has_perl_loops: bool,
    states: Vec<State>,
    countdowns: Vec<Range<StateId>>,
}

impl<'a> Thompson<'a> {
    pub fn new(alphabet: &'a Arc<Alphabet>, shape: Shape, options: &Options) -> Thompson<'a> {
        let has_perl_loops = options.dialect == Dialect::Perl;
        Thompson { alphabet, shape, has_perl_loops, states: Vec::new(), countdowns: Vec::new() }
    }

    /// One automaton for `patterns`, which it prefers in order.
    pub fn any_of(mut self, patterns: &[Hir]) -> Nfa {
        self.states.reserve(patterns.iter().map(|hir| hir.states + 2).sum());
        for id in 0..patterns.len() {
            self.add(State::Match(id as PatternId));
        }
        let start = match patterns {
            [only] => self.piece(only, 0),
            _ => self.union(&mut patterns.iter().zip(0..)),
        };
        let is_one_text = self.alphabet.separator.is_none();
        let spawns_once = patterns
            .iter()
            .all(|hir| hir.is_anchored_to_search() || is_one_text && hir.is_anchored(Side::Behind));
        Nfa { spawns_once, ..self.finish(vec![start]) }
    }

    /// One automaton with a start for the body of each of `arounds`.
    pub fn each_of(mut self, arounds: &[Arc<Around>]) -> Nfa {
        let end = self.add(State::Match(0));
        let starts = arounds.iter().map(|around| self.piece(&around.body, end)).collect();
        self.finish(starts)
    }

    fn finish(mut self, starts: Vec<StateId>) -> Nfa {
        self.states.shrink_to_fit();
        let alphabet = self.alphabet;
        let (direction, read_side) = match self.shape.is_reverse() {
            true => (Direction::Reverse, Side::Ahead),
            false => (Direction::Forward, Side::Behind),
        };
        let (mut remembered, mut seen) = (0, BitSet::<u64>::default());
        for state in &self.states {
            let &State::Check(check, _) = state else { continue };
            remembered |= self.alphabet.checks.asked_by(check, read_side);
            if let Check::Probe(probe) = check
                && seen.insert(probe.into())
            {
                remembered |= neighbors::wanted_traits(alphabet, probe, read_side);
            }
        }
        let (Thompson { states, countdowns, .. }, alphabet) = (self, Arc::clone(alphabet));
        Nfa { alphabet, states, starts, direction, remembered, spawns_once: false, countdowns }
    }

    fn add(&mut self, state: State) -> StateId {
        self.states.push(state);
        (self.states.len() - 1) as StateId
    }

    fn piece(&mut self, hir: &Hir, next: StateId) -> StateId {
        match &hir.node {
            Node::Concat(items) => self.concat(items, next, Self::piece),
            Node::Alternation(branches) => self.union(&mut branches.iter().map(|it| (it, next))),
            Node::Repeat(repeat, body) => self.repeat(*repeat, body, next),
            Node::Capture(index, body) => {
                let last = u32::from(!self.shape.is_reverse());
                let close = self.save(2 * index + last, next);
                let body = self.piece(body, close);
                self.save(2 * index + 1 - last, body)
            }
            Node::Around(around) => {
                let checks = &self.alphabet.checks;
                let next = checks.pass_slot(around).map_or(next, |slot| self.save(slot, next));
                self.add(State::Check(checks.for_around(around), next))
            }
            // The oracle answers for the look-around that this is in.
            Node::SearchStart => next,
            Node::Atomic(_) | Node::Irregular(..) => unreachable!("parsing rewrites these"),
            Node::Keep => self.save(0, next),
            Node::Literal(units) => self.concat(units, next, |this, &unit, next| {
                this.add(State::Symbol(this.alphabet.class_of(unit).into(), next))
            }),
            Node::Set(_) | Node::Look(_) => {
                self.label(hir).map_or(next, |label| self.add(label.state(next)))
            }
        }
    }

    fn label(&self, hir: &Hir) -> Option<Label> {
        match &hir.node {
            Node::Set(set) => Some(Label::Symbol(self.alphabet.set_id(set))),
            Node::Look(look) => Some(Label::Check(self.alphabet.checks.for_look(*look))),
            Node::Around(around) if around.captures && self.shape.captures() => None,
            Node::Around(around) => Some(Label::Check(self.alphabet.checks.for_around(around))),
            _ => None,
        }
    }

    fn save(&mut self, slot: u32, next: StateId) -> StateId {
        if self.shape.captures() { self.add(State::Save(slot, next)) } else { next }
    }

    fn concat<T>(
        &mut self,
        items: &[T],
        next: StateId,
        build: impl Fn(&mut Self, &T, StateId) -> StateId,
    ) -> StateId {
        match self.shape.is_reverse() {
            true => items.iter().fold(next, |next, item| build(self, item, next)),
            false => items.iter().rfold(next, |next, item| build(self, item, next)),
        }
    }

    /// Branches share the symbols that they begin with, so a word list becomes a trie.
    fn union(&mut self, branches: &mut dyn Iterator<Item = (&Hir, StateId)>) -> StateId {
        let alphabet = self.alphabet;
        let mut trie = Trie::default();
        let (mut items, mut head) = (Vec::new(), Vec::new());
        for (branch, next) in branches {
            self.flatten(branch, &mut items);
            let mut tail = items.drain(..).peekable();
            while tail.next_if(|item| self.extend_head(item, &mut head)).is_some() {}
            let rest = tail.rfold(next, |next, item| self.piece(item, next));
            trie.insert(&head, rest, alphabet);
            head.clear();
        }
        trie.emit(&mut |state| self.add(state)).unwrap_or_else(|| self.dead_end())
    }

    fn dead_end(&mut self) -> StateId {
        let itself = self.states.len() as StateId;
        self.add(State::Split(itself, itself))
    }

    /// Lists the items of a branch in the order that they are read.
    fn flatten<'h>(&self, hir: &'h Hir, items: &mut Vec<&'h Hir>) {
        match (&hir.node, self.shape) {
            (Node::Concat(parts), Shape::Reverse | Shape::ReverseCapturing) => {
                parts.iter().rev().for_each(|part| self.flatten(part, items));
            }
            (Node::Concat(parts), _) => parts.iter().for_each(|part| self.flatten(part, items)),
            (Node::Capture(_, body), Shape::Forward | Shape::Reverse) => self.flatten(body, items),
            _ => items.push(hir),
        }
    }

    /// Adds `item` to `head` if there is only one way through it.
    fn extend_head(&self, item: &Hir, head: &mut Vec<Label>) -> bool {
        let Node::Literal(units) = &item.node else {
            return self.label(item).map(|label| head.push(label)).is_some();
        };
        let start = head.len();
        head.extend(units.iter().map(|&it| Label::Symbol(self.alphabet.class_of(it).into())));
        if self.shape.is_reverse() {
            head[start..].reverse();
        }
        true
    }

    fn repeat(&mut self, repeat: Repeat, body: &Hir, next: StateId) -> StateId {
        let Repeat { min, max, greedy } = repeat;
        let (required, rest) = match max {
            None if min == 0 => (0, self.star(body, greedy, next)),
            None => (min - 1, self.plus(body, greedy, next).0),
            // Each optional copy exits straight to the end.
            Some(max) => {
                let first = self.states.len() as StateId;
                let optional = |rest: StateId, _| {
                    let copy = self.piece(body, rest);
                    self.add(choice(greedy, copy, next))
                };
                let rest = (min..max).fold(next, optional);
                // Each copy of a set is one state and its choice.
                if max - min >= MIN_COUNTDOWN
                    && matches!(body.node, Node::Set(_))
                    && rest - first + 1 == 2 * (max - min)
                {
                    self.countdowns.push(first..rest + 1);
                }
                (min, rest)
            }
        };
        (0..required).fold(rest, |rest, _| self.piece(body, rest))
    }

    /// Returns the start of the body, and the state that chooses whether to go round again.
    fn plus(&mut self, body: &Hir, greedy: bool, next: StateId) -> (StateId, StateId) {
        let again = self.add(State::Split(next, next));
        let mut start = self.piece(body, again);
        if body.min_len == 0 && self.has_perl_loops && self.shape != Shape::Reverse {
            start = self.leaving_if_empty(start, again, next);
        }
        self.states[again as usize] = choice(greedy, start, next);
        (start, again)
    }

    /// Copies what `start` reaches before it reads a symbol, with `exit` in place of `again`.
    fn leaving_if_empty(&mut self, start: StateId, again: StateId, exit: StateId) -> StateId {
        let (mut copies, mut unlinked) = (Memo::default(), self.states.len());
        copies.insert(again, exit);
        let mut copy = |this: &mut Self, id: StateId| {
            *copies.get_or_insert_with(id, || match this.states[id as usize] {
                State::Symbol(..) => id,
                state => this.add(state),
            })
        };
        let start = copy(self, start);
        while let Some(&state) = self.states.get(unlinked) {
            self.states[unlinked] = match state {
                State::Split(first, second) => State::Split(copy(self, first), copy(self, second)),
                State::Save(slot, next) => State::Save(slot, copy(self, next)),
                State::Check(check, next) => State::Check(check, copy(self, next)),
                State::Symbol(..) | State::Match(_) => state,
            };
            unlinked += 1;
        }
        start
    }

    fn star(&mut self, body: &Hir, greedy: bool, next: StateId) -> StateId {
        let (start, again) = self.plus(body, greedy, next);
        // After an empty pass through the body the exit must still be open, so `x*` is `(?:x+)?`.
        if body.min_len > 0 { again } else { self.add(choice(greedy, start, next)) }
    }
}

fn choice(greedy: bool, more: StateId, exit: StateId) -> State {
    if greedy { State::Split(more, exit) } else { State::Split(exit, more) }
}
