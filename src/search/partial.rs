//! Whether a text is a whole match, or could become one if it went on.

use std::collections::HashSet;
use std::ops::ControlFlow;

use super::cache::Cache;
use super::find::Search;
use super::probes::Probes;
use crate::dfa::{Flags, Input, Start};
use crate::hash::FastMap;
use crate::nfa::{
    Class, Closure, Nfa, Oracle, PatternId, Position, Probe, ProbeId, Program, Shape, Sink, Slot,
    StateId, Traits,
};
use crate::syntax::hir::{Node, Side};
use crate::unicode::{CharSet, utf8};

impl Search<'_> {
    pub fn is_full_match(&mut self, text: &[u8]) -> bool {
        if !(self.plan.min_len..=self.plan.max_len).contains(&text.len()) {
            return false;
        }
        let Cache { dfas, probes, .. } = &mut *self.cache;
        let dfa = dfas.every(self.plan);
        let mut run = dfa.start(text, 0, Start::Here);
        !dfa.advance(&mut run, &Input { text, limit: text.len() }, Flags::NONE, probes)
            .has(Flags::DEAD)
            && dfa.advance(&mut run, &Input::whole(text), Flags::NONE, probes).has(Flags::MATCH)
    }

    pub fn is_partial_match(&mut self, text: &[u8]) -> bool {
        let (program, nfa) = (&*self.plan.program, &**self.plan.nfa(Shape::Forward));
        let alphabet = &program.alphabet;
        let unfinished = utf8::unfinished(text);
        let whole = unfinished.as_ref().map_or(text.len(), |it| it.0);
        let (read, next): (usize, Vec<Class>) = match unfinished {
            Some((_, units)) if alphabet.decodes() => {
                let completions = CharSet::from_ranges([units.into_inner()]);
                (whole, alphabet.classes_meeting(&completions).collect())
            }
            _ => (text.len(), (0..=alphabet.edge()).collect()),
        };
        let Cache { dfas, probes, .. } = &mut *self.cache;
        let dfa = dfas.every(self.plan);
        let mut run = dfa.start(text, 0, Start::Here);
        let mut oracle = Hopeful { probes, program, whole, outlooks: FastMap::default() };
        if dfa
            .advance(&mut run, &Input { text, limit: read }, Flags::NONE, &mut oracle)
            .has(Flags::DEAD)
        {
            return false;
        }
        let (threads, traits) = dfa.threads(&run);
        can_finish((program, nfa), (traits, threads.collect()), next)
    }
}

/// Assumes that a probe holds if more text could change its answer.
struct Hopeful<'a> {
    probes: &'a mut Probes,
    program: &'a Program,
    /// The end of the last whole character.
    whole: usize,
    /// For each look-around: how far ahead it reads, and whether it has assertions of its own.
    outlooks: FastMap<ProbeId, (usize, bool)>,
}

impl Oracle for Hopeful<'_> {
    fn holds(&mut self, probe: ProbeId, text: &[u8], at: usize) -> bool {
        if self.probes.holds(probe, text, at) {
            return true;
        }
        let Probe::Around(around) = &self.program.checks.probes[usize::from(probe)] else {
            return at >= self.whole;
        };
        let (sight, asserts) = *self.outlooks.entry(probe).or_insert_with(|| {
            let mut asserts = false;
            around
                .body
                .walk(&mut |it| asserts |= matches!(it.node, Node::Look(_) | Node::Around(_)));
            (around.sight(Side::Ahead), asserts)
        });
        // A plain body that has matched stays matched, however the text goes on.
        let has_matched_for_good = around.negated && !asserts;
        let last_read = at.saturating_add(sight).saturating_add(asserts.into());
        !has_matched_for_good && last_read > self.whole
    }
}

/// Whether some text takes one of `threads` to a match at its end, starting with one of `first`.
fn can_finish(
    machine: (&Program, &Nfa),
    threads: (Traits, Vec<StateId>),
    first: Vec<Class>,
) -> bool {
    let (alphabet, remembered) = (&machine.0.alphabet, machine.1.remembered);
    let (mut closure, mut seen) = (Closure::default(), HashSet::new());
    let (mut pending, mut classes) = (vec![threads], first);
    while let Some((read, threads)) = pending.pop() {
        for next in std::mem::replace(&mut classes, (0..=alphabet.edge()).collect()) {
            let mut step = Step::default();
            closure.begin_step();
            for &thread in &threads {
                let _ = closure.follow(machine, thread, Position { read, next }, &mut step);
            }
            if step.accepts && next == alphabet.edge() {
                return true;
            }
            let read = alphabet.traits(next) & remembered;
            step.threads.retain(|&thread| seen.insert((read, thread)));
            if !step.threads.is_empty() {
                pending.push((read, step.threads));
            }
        }
    }
    false
}

/// A step over text that has not been written, where any probe might hold.
#[derive(Default)]
struct Step {
    threads: Vec<StateId>,
    accepts: bool,
}

impl Sink for Step {
    fn probe(&mut self, _: ProbeId) -> bool {
        true
    }

    fn thread(&mut self, state: StateId, _: &[Slot]) {
        self.threads.push(state);
    }

    fn accept(&mut self, _: PatternId, _: &[Slot]) -> ControlFlow<()> {
        self.accepts = true;
        ControlFlow::Continue(())
    }
}
