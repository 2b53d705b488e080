//! The bodies of a program's look-arounds, which all threads share.
//!
//! The bodies of one *level*, which have look-arounds nested equally deep inside them, share an
//! automaton. A body asks only about lower levels, so no DFA is entered twice.

use std::sync::{Arc, OnceLock};

use crate::nfa::{Alphabet, Nfa, Probe};
use crate::syntax::hir::{Around, Node, Side};
use crate::unicode::utf8;

/// Enough to decode the symbol beside a position.
pub(super) const CONTEXT: usize = 8;

/// A longer literal would be compared again and again.
const MAX_LITERAL: usize = 64;

#[derive(Debug)]
pub(super) struct Bodies {
    /// For each probe.
    pub all: Vec<Body>,
    pub levels: Vec<Level>,
    /// How many bytes before a position can bear on an answer.
    pub history: usize,
}

#[derive(Debug, Default)]
pub(super) struct Body {
    pub level: usize,
    /// Its start in its level's automata.
    pub entry: usize,
    /// Its only match, which is quicker to compare than to run.
    pub literal: Option<Box<[u8]>>,
}

#[derive(Debug, Default)]
pub(super) struct Level {
    pub members: Vec<Arc<Around>>,
    /// Reading towards each [`Side`].
    pub nfas: [OnceLock<Arc<Nfa>>; 2],
}

impl Bodies {
    pub fn new(probes: &[Probe]) -> Bodies {
        let (mut levels, mut history) = (Vec::<Level>::new(), CONTEXT);
        let place = |probe: &Probe| {
            let Probe::Around(around) = probe else { return Body::default() };
            let level = around.level;
            levels.resize_with(levels.len().max(level + 1), Level::default);
            levels[level].members.push(Arc::clone(around));
            history = history.max(around.sight(Side::Behind).saturating_add(CONTEXT));
            let literal = match &around.body.node {
                Node::Literal(units) if units.len() <= MAX_LITERAL => Some(
                    units.iter().flat_map(|&it| utf8::encode(it, &mut [0; 4]).to_vec()).collect(),
                ),
                _ => None,
            };
            Body { level, entry: levels[level].members.len() - 1, literal }
        };
        let all = probes.iter().map(place).collect();
        Bodies { all, levels, history }
    }

    /// The bytes that nesting costs before any state is cached: a row and the starts of each DFA.
    pub fn nesting_size(&self, alphabet: &Alphabet) -> usize {
        self.levels.len().saturating_sub(1) * 2 * 20 * alphabet.len()
    }
}
