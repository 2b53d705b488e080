//! Whether a text is a whole match, or could become one if it went on.

use std::ops::ControlFlow;

use super::matcher::{Matcher, Role};
use super::probes::Probes;
use crate::dfa::{Input, Start, Tags};
use crate::memo::Memo;
use crate::nfa::{
    Check, Class, ClassSet, Closure, Graph, Nfa, Oracle, PatternId, Position, Probe, ProbeId,
    SetId, Shape, Sink, SlotId, State, StateId, Traits,
};
use crate::syntax::hir::{Node, Side};
use crate::unicode::{CharSet, utf8};

impl Matcher {
    pub fn is_full_match(&mut self, text: &[u8]) -> bool {
        if !(self.program.min_len..=self.program.max_len).contains(&text.len()) {
            return false;
        }
        self.finish();
        let (dfa, probes) = self.dfa(Role::Every);
        dfa.start(text, 0, Start::Anchored);
        !dfa.advance(&Input { text, limit: text.len() }, Tags::NONE, probes).has(Tags::DEAD)
            && dfa.advance(&Input::whole(text), Tags::NONE, probes).has(Tags::MATCH)
    }

    pub fn is_partial_match(&mut self, text: &[u8]) -> bool {
        let (nfa, unfinished) = (&*self.program.nfa(Shape::Forward), utf8::unfinished(text));
        let whole = unfinished.as_ref().map_or(text.len(), |it| it.0);
        let completions = unfinished
            .filter(|_| nfa.alphabet.decodes())
            .map(|(_, units)| CharSet::from_ranges([units.into_inner()]));
        let read = Input { text, limit: if completions.is_some() { whole } else { text.len() } };
        self.finish();
        let (dfa, probes) = self.dfa(Role::Every);
        dfa.start(text, 0, Start::Anchored);
        let mut oracle = Hopeful { probes, nfa, whole, outlooks: Memo::default() };
        if dfa.advance(&read, Tags::NONE, &mut oracle).has(Tags::DEAD) {
            return false;
        }
        let (threads, traits) = dfa.threads();
        can_finish(nfa, traits, threads.collect(), completions)
    }
}

/// Assumes that a probe holds if more text could change its answer.
struct Hopeful<'a> {
    probes: &'a mut Probes,
    nfa: &'a Nfa,
    /// The end of the last whole character.
    whole: usize,
    /// For each look-around: how far ahead it reads, and whether it has assertions of its own.
    outlooks: Memo<ProbeId, (usize, bool)>,
}

impl Oracle for Hopeful<'_> {
    fn holds(&mut self, probe: ProbeId, text: &[u8], at: usize) -> bool {
        if self.probes.holds(probe, text, at) {
            return true;
        }
        let Probe::Around(around) = &self.nfa.alphabet.checks.probes[usize::from(probe)] else {
            return at >= self.whole;
        };
        if around.is_search_start() {
            return false;
        }
        let (sight, asserts) = *self.outlooks.get_or_insert_with(probe, || {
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
    nfa: &'a Nfa,
    example: Class,
    classes: ClassSet,
}

impl Alike<'_> {
    fn among(nfa: &Nfa, classes: impl Iterator<Item = Class>) -> Vec<Alike<'_>> {
        let (alphabet, mut numbers, mut all) = (&nfa.alphabet, Memo::default(), Vec::new());
        for class in classes {
            let new = || {
                all.push(Alike { nfa, example: class, classes: ClassSet::default() });
                all.len() - 1
            };
            let number = *numbers
                .get_or_insert_with((alphabet.traits(class), class == alphabet.edge()), new);
            all[number].classes.insert(class.into());
        }
        all
    }
}

impl Graph for &Alike<'_> {
    fn state(self, id: StateId) -> State {
        self.nfa.state(id)
    }

    fn contains(self, set: SetId, _: Class) -> bool {
        self.nfa.alphabet.meets(set, &self.classes)
    }

    fn decide(self, check: Check, position: Position) -> Result<bool, ProbeId> {
        self.nfa.decide_by_traits(check, position)
    }
}

/// Whether some text, which starts with one of `first` if that is given, takes one of `threads` to
/// a match at its end.
fn can_finish(nfa: &Nfa, read: Traits, threads: Vec<StateId>, first: Option<CharSet>) -> bool {
    let alphabet = &nfa.alphabet;
    let any = Alike::among(nfa, 0..=alphabet.edge());
    let first = first.map(|set| Alike::among(nfa, alphabet.classes_meeting(&set)));
    let (mut symbols, mut pending) = (first.as_ref().unwrap_or(&any), vec![(read, threads)]);
    let (mut closure, mut seen) = (Closure::default(), Memo::default());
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
            let read = nfa.memory_of(next);
            step.threads.retain(|&thread| seen.insert((read, thread), ()));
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

    fn thread(&mut self, state: StateId, _: &[SlotId]) {
        self.threads.push(state);
    }

    fn accept(&mut self, _: PatternId, _: &[SlotId]) -> ControlFlow<()> {
        self.accepts = true;
        ControlFlow::Continue(())
    }
}
