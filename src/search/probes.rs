//! Answers look-arounds by running their bodies' own automata.
//!
//! A body is first run from the place in question. Once that has cost more than the length of the
//! text, one pass from the other end finds every place where it matches. So the total is linear.

use std::ops::ControlFlow;
use std::sync::Arc;

use bit_set::BitSet;

use crate::dfa::{Config, Dfa, Flags, Input, Notes, Start};
use crate::nfa::{Oracle, Preference, Probe, ProbeId, Program, Shape, unicode_word_holds};
use crate::syntax::hir::{Around, Hir, Node, Side};

/// A body this short is cheap, unless it has look-arounds of its own, whose costs would multiply.
const SHORT: usize = 64;

#[derive(Debug, Default)]
struct Body {
    /// Reads away from a place, and towards every place.
    outward: Option<Dfa>,
    inward: Option<Dfa>,
    /// It is always run on the spot.
    is_cheap: bool,
    /// Steps taken on the spot in this text.
    spent: u64,
    places: Option<BitSet>,
}

impl Body {
    #[cold]
    fn new(hir: &Hir) -> Box<Body> {
        let mut is_cheap = hir.max_len <= SHORT;
        hir.walk(&mut |it| is_cheap &= !matches!(it.node, Node::Around(_)));
        Box::new(Body { is_cheap, ..Body::default() })
    }
}

#[derive(Debug)]
pub(super) struct Probes {
    program: Arc<Program>,
    config: Config,
    bodies: Vec<Option<Box<Body>>>,
    /// Whether anything here is about the current text.
    is_used: bool,
}

impl Probes {
    pub fn new(program: &Arc<Program>, config: Config) -> Probes {
        let count = program.checks.probes.len();
        Probes {
            program: Arc::clone(program),
            // All the bodies' DFAs together get what one other DFA does.
            config: Config { size_limit: config.size_limit / (2 * count).max(1), ..config },
            bodies: std::iter::repeat_with(|| None).take(count).collect(),
            is_used: false,
        }
    }

    #[inline]
    pub fn forget_text(&mut self) {
        if self.is_used {
            self.reset();
        }
    }

    #[inline(never)]
    fn reset(&mut self) {
        self.is_used = false;
        self.bodies.iter_mut().flatten().for_each(|body| (body.spent, body.places) = (0, None));
    }

    #[cfg(feature = "tuning")]
    pub fn steps(&self) -> u64 {
        let dfas = self.bodies.iter().flatten().flat_map(|body| [&body.outward, &body.inward]);
        dfas.flatten().map(|dfa| dfa.steps).sum()
    }

    #[cold]
    fn dfa(&self, probe: ProbeId, reads: Side) -> Dfa {
        let Probe::Around(around) = &self.program.checks.probes[usize::from(probe)] else {
            unreachable!("only a look-around has a body");
        };
        let shape = if reads == Side::Ahead { Shape::Forward } else { Shape::Backward };
        let nfa = Arc::new(self.program.nfa_for(std::slice::from_ref(&around.body), shape));
        Dfa::new((Arc::clone(&self.program), nfa), Preference::All, Notes::None, self.config)
    }

    fn matches_at(&mut self, dfa: &mut Dfa, side: Side, text: &[u8], at: usize) -> bool {
        if side == Side::Behind {
            let found = dfa.retreat((text, 0..=at), Start::Here, self, |_| ControlFlow::Break(()));
            return found.is_some();
        }
        let mut run = dfa.start(text, at, Start::Here);
        dfa.seek(&mut run, &Input::whole(text), Flags::NONE, self).has(Flags::MATCH)
    }

    fn every_place(&mut self, dfa: &mut Dfa, side: Side, text: &[u8]) -> BitSet {
        let mut places = BitSet::with_capacity(text.len() + 1);
        if side == Side::Ahead {
            dfa.retreat((text, 0..=text.len()), Start::Anywhere, self, |start| {
                places.insert(start);
                ControlFlow::Continue(())
            });
            return places;
        }
        let mut run = dfa.start(text, 0, Start::Anywhere);
        loop {
            let flags = dfa.seek(&mut run, &Input::whole(text), Flags::NONE, self);
            if flags.has(Flags::MATCH) {
                places.insert(run.end);
            }
            if flags.has(Flags::DEAD) {
                return places;
            }
        }
    }
}

impl Oracle for Probes {
    fn holds(&mut self, probe: ProbeId, text: &[u8], at: usize) -> bool {
        let index = usize::from(probe);
        let around = match &self.program.checks.probes[index] {
            Probe::Word(edge) => return unicode_word_holds(*edge, text, at),
            Probe::Around(around) => around,
        };
        let Around { side, negated, .. } = **around;
        // The body is taken out while it runs, as it may ask about look-arounds inside it.
        let mut body = self.bodies[index].take().unwrap_or_else(|| Body::new(&around.body));
        self.is_used = true;
        if !body.is_cheap && body.places.is_none() && body.spent > (text.len() + SHORT) as u64 {
            let reads = if side == Side::Ahead { Side::Behind } else { Side::Ahead };
            let dfa = body.inward.get_or_insert_with(|| self.dfa(probe, reads));
            body.places = Some(self.every_place(dfa, side, text));
        }
        let matches = match &body.places {
            Some(places) => places.contains(at),
            None => {
                let dfa = body.outward.get_or_insert_with(|| self.dfa(probe, side));
                let before = dfa.steps;
                let matches = self.matches_at(dfa, side, text, at);
                body.spent += dfa.steps - before + 1;
                matches
            }
        };
        self.bodies[index] = Some(body);
        matches != negated
    }
}
