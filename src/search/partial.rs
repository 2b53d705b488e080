//! Whether a text is a whole match, or could become one if it went on.

use std::ops::ControlFlow;

use super::cache::Role;
use super::probes::Probes;
use super::searcher::Searcher;
use crate::dfa::{Input, Start, Tags};
use crate::hash::{FastMap, FastSet};
use crate::nfa::{
    Check, Class, ClassSet, Closure, Graph, Machine, Oracle, PatternId, Position, Probe, ProbeId,
    Program, SetId, Shape, Sink, Slot, State, StateId, Traits,
};
use crate::syntax::hir::{Node, Side};
use crate::unicode::{CharSet, utf8};

impl Searcher<'_, '_> {
    pub fn is_full_match(&mut self) -> bool {
        let text = self.input.text;
        if !(self.core.min_len..=self.core.max_len).contains(&text.len()) {
            return false;
        }
        let (dfa, probes) = self.dfa(Role::Every);
        let mut run = dfa.start(text, 0, Start::Anchored);
        !dfa.advance(&mut run, &Input { text, limit: text.len() }, Tags::NONE, probes)
            .has(Tags::DEAD)
            && dfa.advance(&mut run, &Input::whole(text), Tags::NONE, probes).has(Tags::MATCH)
    }

    pub fn is_partial_match(&mut self) -> bool {
        let text = self.input.text;
        let machine = self.core.machine(Shape::Forward);
        let (program, unfinished) = (&*machine.program, utf8::unfinished(text));
        let whole = unfinished.as_ref().map_or(text.len(), |it| it.0);
        let completions = unfinished
            .filter(|_| program.alphabet.decodes())
            .map(|(_, units)| CharSet::from_ranges([units.into_inner()]));
        let read = Input { text, limit: if completions.is_some() { whole } else { text.len() } };
        let (dfa, probes) = self.dfa(Role::Every);
        let mut run = dfa.start(text, 0, Start::Anchored);
        let mut oracle = Hopeful { probes, program, whole, outlooks: FastMap::default() };
        if dfa.advance(&mut run, &read, Tags::NONE, &mut oracle).has(Tags::DEAD) {
            return false;
        }
        let (threads, traits) = dfa.threads(&run);
        can_finish(machine, traits, threads.collect(), completions)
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
        if around.is_search_start() {
            return false;
        }
        let (sight, asserts) = *self.outlooks.entry(probe).or_insert_with(|| {
            let asserts = around.body.any(|node| matches!(node, Node::Look(_) | Node::Around(_)));
            (around.sight(Side::Ahead), asserts)
        });
        // A plain body that has matched stays matched, however the text goes on.
        let has_matched_for_good = around.negated && !asserts;
        let last_read = at.saturating_add(sight).saturating_add(asserts.into());
        !has_matched_for_good && last_read > self.whole
    }
}

/// Symbols that no assertion tells apart. As a graph, it reads any of them in one step.
struct Alike<'a> {
    machine: &'a Machine,
    example: Class,
    classes: ClassSet,
}

impl Alike<'_> {
    fn among(machine: &Machine, classes: impl Iterator<Item = Class>) -> Vec<Alike<'_>> {
        let (alphabet, mut by_traits) = (&machine.program.alphabet, FastMap::default());
        for class in classes {
            let alike = by_traits.entry((alphabet.traits(class), class == alphabet.edge()));
            let new = || Alike { machine, example: class, classes: ClassSet::default() };
            alike.or_insert_with(new).classes.insert(class.into());
        }
        by_traits.into_values().collect()
    }
}

impl Graph for &Alike<'_> {
    fn state(self, id: StateId) -> State {
        self.machine.graph().state(id)
    }

    fn contains(self, set: SetId, _: Class) -> bool {
        self.machine.program.alphabet.meets(set, &self.classes)
    }

    fn decide(self, check: Check, position: Position) -> Result<bool, ProbeId> {
        self.machine.decide_by_traits(check, position)
    }
}

/// Whether some text, which starts with one of `first` if that is given, takes one of `threads` to
/// a match at its end.
fn can_finish(
    machine: &Machine,
    read: Traits,
    threads: Vec<StateId>,
    first: Option<CharSet>,
) -> bool {
    let alphabet = &machine.program.alphabet;
    let any = Alike::among(machine, 0..=alphabet.edge());
    let first = first.map(|set| Alike::among(machine, alphabet.classes_meeting(&set)));
    let (mut symbols, mut pending) = (first.as_ref().unwrap_or(&any), vec![(read, threads)]);
    let (mut closure, mut seen) = (Closure::default(), FastSet::default());
    while let Some((read, threads)) = pending.pop() {
        for alike in std::mem::replace(&mut symbols, &any) {
            let (mut step, next) = (Continuation::default(), alike.example);
            closure.begin_step();
            for &thread in &threads {
                let _ = closure.follow(alike, thread, Position { read, next }, &mut step);
            }
            if step.accepts && next == alphabet.edge() {
                return true;
            }
            let read = machine.memory_of(next);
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
struct Continuation {
    threads: Vec<StateId>,
    accepts: bool,
}

impl Sink for Continuation {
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
