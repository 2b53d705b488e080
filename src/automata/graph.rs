//! A pattern as the graph of choices that a backtracker makes, with no cycle of ε-moves.
//!
//! A backtracker leaves a loop after a pass that read nothing. So a walk counts its *fresh* loops,
//! those whose present pass has read nothing yet, and never comes to one state twice with one count.

use std::sync::Arc;

use crate::hash::FastMap;
use crate::nfa::StateId;
use crate::syntax::hir::{Hir, Look, Node, Repeat, Side, WordEdge};
use crate::unicode::CharSet;
use crate::unicode::property::Perl;

pub(super) type SetId = u32;
pub(super) type BodyId = u32;

/// The end of the whole pattern.
pub(super) const ACCEPT: StateId = 0;

#[derive(Clone, Copy)]
pub(super) enum State {
    Read(SetId, StateId),
    Split(StateId, StateId),
    /// A look-around.
    Check {
        body: BodyId,
        negated: bool,
        next: StateId,
    },
    /// Begins a pass of a loop whose body may read nothing.
    BeginPass(StateId),
    EndPass {
        again: StateId,
        exit: StateId,
    },
    /// The end of the pattern, or of a look-around's body.
    End,
}

impl State {
    /// Where a walk with `fresh` loops goes without reading, if every check passes.
    pub fn onward(self, fresh: u32) -> impl Iterator<Item = (StateId, u32)> {
        let both = match self {
            State::Read(..) | State::End => [None, None],
            State::Split(first, second) => [Some((first, fresh)), Some((second, fresh))],
            State::Check { next, .. } => [Some((next, fresh)), None],
            State::BeginPass(next) => [Some((next, fresh + 1)), None],
            State::EndPass { again, .. } if fresh == 0 => [Some((again, 0)), None],
            State::EndPass { exit, .. } => [Some((exit, fresh - 1)), None],
        };
        both.into_iter().flatten()
    }
}

/// What a look-around looks for.
#[derive(Clone, Copy)]
pub(super) struct Body {
    pub side: Side,
    pub start: StateId,
    pub end: StateId,
}

pub(super) struct Graph {
    pub states: Vec<State>,
    pub start: StateId,
    pub sets: Vec<Arc<CharSet>>,
    /// A body comes after those that are inside it, and those that follow it in the pattern.
    pub bodies: Vec<Body>,
}

impl Graph {
    pub fn new(hir: &Hir) -> Graph {
        let graph =
            Graph { states: vec![State::End], start: ACCEPT, sets: Vec::new(), bodies: Vec::new() };
        let mut builder = Builder {
            graph,
            sets: FastMap::default(),
            shared_sets: FastMap::default(),
            bodies: FastMap::default(),
        };
        let start = builder.piece(hir, ACCEPT);
        Graph { start, ..builder.graph }
    }

    pub fn state(&self, id: StateId) -> State {
        self.states[id as usize]
    }
}

/// What makes two look-arounds share a body.
#[derive(PartialEq, Eq, Hash)]
enum BodyKey {
    Address(usize),
    Neighbour { is_behind: bool, set: SetId },
}

/// Each method is given the state that follows its piece, and returns where the piece begins.
struct Builder {
    graph: Graph,
    sets: FastMap<Arc<CharSet>, SetId>,
    /// By address, which saves hashing a large set for each copy in a count.
    shared_sets: FastMap<usize, SetId>,
    bodies: FastMap<BodyKey, BodyId>,
}

impl Builder {
    fn add(&mut self, state: State) -> StateId {
        self.graph.states.push(state);
        self.graph.states.len() as StateId - 1
    }

    fn set(&mut self, set: impl Into<Arc<CharSet>>) -> SetId {
        *self.sets.entry(set.into()).or_insert_with_key(|set| {
            self.graph.sets.push(set.clone());
            self.graph.sets.len() as SetId - 1
        })
    }

    fn piece(&mut self, hir: &Hir, next: StateId) -> StateId {
        match &hir.node {
            Node::Literal(units) => units.iter().rfold(next, |next, &unit| {
                let set = self.set(CharSet::single(unit));
                self.add(State::Read(set, next))
            }),
            Node::Set(set) => {
                let address = Arc::as_ptr(set).addr();
                let known = self.shared_sets.get(&address).copied();
                let set = known.unwrap_or_else(|| self.set(set.clone()));
                self.shared_sets.insert(address, set);
                self.add(State::Read(set, next))
            }
            Node::Look(look) => self.look(*look, next),
            Node::Around(around) => {
                let key = BodyKey::Address(Arc::as_ptr(around).addr());
                let body = self.body(key, around.side, |this, end| this.piece(&around.body, end));
                self.add(State::Check { body, negated: around.negated, next })
            }
            Node::SearchStart => self.look(Look::TextStart, next),
            Node::Keep => next,
            Node::Atomic(_) | Node::Irregular(..) => unreachable!("parsing rewrites these"),
            Node::Capture(_, body) => self.piece(body, next),
            Node::Repeat(repeat, body) => self.repeat(*repeat, body, next),
            Node::Concat(items) => items.iter().rfold(next, |next, item| self.piece(item, next)),
            Node::Alternation(branches) => {
                let starts = branches.iter().map(|it| self.piece(it, next)).collect();
                self.choice(starts)
            }
        }
    }

    /// Any of `starts`.
    fn choice(&mut self, starts: Vec<StateId>) -> StateId {
        let any = starts.into_iter().reduce(|first, second| self.add(State::Split(first, second)));
        any.unwrap_or_else(|| self.add(State::End))
    }

    fn repeat(&mut self, repeat: Repeat, body: &Hir, next: StateId) -> StateId {
        let (required, rest) = match repeat.max {
            Some(max) => {
                let copy = |rest: StateId, _| {
                    let more = self.piece(body, rest);
                    self.add(State::Split(more, next))
                };
                (repeat.min, (repeat.min..max).fold(next, copy))
            }
            None => {
                let again = self.add(State::End);
                let pass = if body.min_len > 0 {
                    self.piece(body, again)
                } else {
                    let end = self.add(State::EndPass { again, exit: next });
                    let start = self.piece(body, end);
                    self.add(State::BeginPass(start))
                };
                self.graph.states[again as usize] = State::Split(pass, next);
                repeat.min.checked_sub(1).map_or((0, again), |required| (required, pass))
            }
        };
        (0..required).fold(rest, |rest, _| self.piece(body, rest))
    }

    fn body(
        &mut self,
        key: BodyKey,
        side: Side,
        build: impl FnOnce(&mut Builder, StateId) -> StateId,
    ) -> BodyId {
        if let Some(&known) = self.bodies.get(&key) {
            return known;
        }
        let end = self.add(State::End);
        let start = build(self, end);
        self.graph.bodies.push(Body { side, start, end });
        *self.bodies.entry(key).or_insert(self.graph.bodies.len() as BodyId - 1)
    }

    /// An anchor or a word boundary, as a choice among look-arounds at one character.
    #[inline(never)] // Keeps the frames of the recursion small.
    fn look(&mut self, look: Look, next: StateId) -> StateId {
        use Side::{Ahead, Behind};
        let only = |c: char| CharSet::single(c.into());
        let but = |set: CharSet| CharSet::all_chars().difference(&set);
        let lacks = |side: Side, set: CharSet| (side, true, set);
        let crlf = |side: Side| {
            let at_break = || lacks(side, but(only('\r').union(&only('\n'))));
            vec![
                vec![at_break(), lacks(Behind, only('\r'))],
                vec![at_break(), lacks(Ahead, only('\n'))],
            ]
        };
        let word = |edge: WordEdge, word: &CharSet| {
            let sides = |before: bool, after: bool| {
                vec![(Behind, !before, word.clone()), (Ahead, !after, word.clone())]
            };
            match edge {
                WordEdge::Either => vec![sides(false, true), sides(true, false)],
                WordEdge::Neither => vec![sides(false, false), sides(true, true)],
                WordEdge::Start => vec![sides(false, true)],
                WordEdge::End => vec![sides(true, false)],
                WordEdge::StartHalf => vec![vec![lacks(Behind, word.clone())]],
                WordEdge::EndHalf => vec![vec![lacks(Ahead, word.clone())]],
            }
        };
        let ways = match look {
            Look::TextStart => vec![vec![lacks(Behind, CharSet::all_chars())]],
            Look::TextEnd => vec![vec![lacks(Ahead, CharSet::all_chars())]],
            Look::LineStart => vec![vec![lacks(Behind, but(only('\n')))]],
            Look::LineEnd => vec![vec![lacks(Ahead, but(only('\n')))]],
            Look::CrlfStart => crlf(Behind),
            Look::CrlfEnd => crlf(Ahead),
            Look::AsciiWord(edge) => word(edge, &Perl::Word.ascii()),
            Look::UnicodeWord(edge) => word(edge, Perl::Word.unicode()),
        };
        let way = |checks: Vec<(Side, bool, CharSet)>| {
            checks.into_iter().rfold(next, |next, (side, negated, set)| {
                let set = self.set(set);
                let key = BodyKey::Neighbour { is_behind: side == Behind, set };
                let body = self.body(key, side, |this, end| this.add(State::Read(set, end)));
                self.add(State::Check { body, negated, next })
            })
        };
        let starts = ways.into_iter().map(way).collect();
        self.choice(starts)
    }
}
