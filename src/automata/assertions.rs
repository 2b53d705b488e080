//! The machine for a pattern that has assertions.
//!
//! A *thread* is a place in the pattern, with *conditions* on the text that is still to come. To
//! pass a look-ahead is to take on a condition: that one of the body's threads will reach its end,
//! or that none will. Conditions read each symbol along with their thread, until they are met or
//! fail. For a look-behind, the *history* holds the body's threads from every earlier position. Those
//! may have conditions too, which is all that nesting needs.
//!
//! A state of the machine is one thread and a history.

use super::alphabet::{Alphabet, ColumnId};
use super::error::Result;
use super::graph::{ACCEPT, Body, BodyId, Graph, State};
use super::interner::Interner;
use super::limits::{Budget, Limits};
use super::machine::Nfa;
use super::names::Names;
use crate::hash::{FastMap, FastSet};
use crate::nfa::StateId;
use crate::syntax::hir::{Hir, Side};
use crate::unicode::Unit;

/// A set of threads, which claims that one of them will reach its goal.
type Claim = u32;
const FALSE: Claim = 0;
const TRUE: Claim = 1;

/// A set of [`Condition`]s.
type Conditions = u32;
const NONE: Conditions = 0;

/// The threads of each look-behind, up to the last that can still be asked.
type History = u32;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Thread {
    state: StateId,
    goal: StateId,
    fresh: u32,
    conditions: Conditions,
}

impl Thread {
    fn new(state: StateId, goal: StateId) -> Thread {
        Thread { state, goal, fresh: 0, conditions: NONE }
    }

    /// A thread that is at its goal, whichever that was.
    fn arrived(conditions: Conditions) -> Thread {
        Thread { conditions, ..Thread::new(ACCEPT, ACCEPT) }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Condition {
    claim: Claim,
    negated: bool,
}

/// All that is known at a position: what came before, and the next symbol if there is one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Position {
    history: History,
    next: Option<ColumnId>,
}

/// What becomes of some threads at a position. Their conditions have all read the next symbol.
#[derive(Clone, Copy)]
struct Outcome {
    /// Those that read the symbol.
    moved: Claim,
    /// Those that reached their goal before it.
    arrived: Claim,
}

pub(super) fn resolve(hir: &Hir, limits: Limits) -> Result<Nfa> {
    let (graph, mut budget) = (Graph::new(hir), Budget::new(limits));
    let alphabet = Alphabet::telling_apart(graph.sets.iter().map(|set| &**set), &mut budget)?;
    let mut walker = Walker::new(&graph, &alphabet, budget)?;
    let main = Thread::new(graph.start, ACCEPT);
    let nothing_yet = vec![FALSE; walker.bodies_asked(main)];
    let start = (main, walker.histories.id(&nothing_yet, &mut walker.budget)?);
    let budget = &mut Budget::new(limits);
    let (nfa, _) = Nfa::explore(&alphabet, budget, start, |(thread, history), moves, _| {
        for column in alphabet.ids() {
            let position = Position { history, next: Some(column) };
            let moved = walker.walk(&[thread], position)?.moved;
            for &thread in walker.claims.get(moved).iter() {
                moves.push((column, (thread, walker.history_after(position, thread)?)));
            }
        }
        Ok(walker.walk(&[thread], Position { history, next: None })?.arrived == TRUE)
    })?;
    Ok(nfa.trim().named(Names::Numbered))
}

struct Walker<'a> {
    graph: &'a Graph,
    /// A member of each column.
    members: Vec<Unit>,
    /// For each state, one past the last look-behind that a walk from it can meet.
    asked_from: Vec<usize>,
    /// The same for each set of conditions.
    asked_by: FastMap<Conditions, usize>,
    claims: Interner<Thread>,
    conditions: Interner<Condition>,
    histories: Interner<Claim>,
    advanced: FastMap<(Claim, Position), Claim>,
    looked_behind: FastMap<(BodyId, Position), Outcome>,
    budget: Budget,
}

impl<'a> Walker<'a> {
    fn new(graph: &'a Graph, alphabet: &Alphabet, mut budget: Budget) -> Result<Walker<'a>> {
        let mut claims = Interner::starting_with(&[]);
        claims.id(&[Thread::arrived(NONE)], &mut budget)?;
        Ok(Walker {
            graph,
            members: alphabet.ids().map(|id| alphabet.chars_of([id]).ranges()[0].0).collect(),
            asked_from: look_behinds_in_reach(graph),
            asked_by: FastMap::default(),
            claims,
            conditions: Interner::starting_with(&[]),
            histories: Interner::starting_with(&[]),
            advanced: FastMap::default(),
            looked_behind: FastMap::default(),
            budget,
        })
    }

    /// Takes `threads` along their ε-moves, and over the next symbol.
    fn walk(&mut self, threads: &[Thread], position: Position) -> Result<Outcome> {
        let (mut pending, mut seen) = (Vec::new(), FastSet::default());
        for &thread in threads {
            let conditions = self.advance_conditions(thread.conditions, position)?;
            pending.extend(conditions.map(|conditions| Thread { conditions, ..thread }));
        }
        let (mut moved, mut arrived) = (Vec::new(), Vec::new());
        while let Some(thread) = pending.pop() {
            self.budget.work(4)?;
            if !seen.insert(thread) {
                continue;
            }
            match self.graph.state(thread.state) {
                _ if thread.state == thread.goal => {
                    arrived.push(Thread::arrived(thread.conditions))
                }
                State::Read(set, state) => {
                    let member = position.next.map(|column| self.members[column as usize]);
                    let reads = member.is_some_and(|it| self.graph.sets[set as usize].contains(it));
                    moved.extend(reads.then_some(Thread { state, fresh: 0, ..thread }));
                }
                State::Check { body, negated, next } => {
                    let claim = self.look(body, position)?;
                    let conditions = self.add(thread.conditions, Condition { claim, negated })?;
                    pending.extend(conditions.map(|conditions| Thread {
                        state: next,
                        conditions,
                        ..thread
                    }));
                }
                state => {
                    let onward = state.onward(thread.fresh);
                    pending.extend(onward.map(|(state, fresh)| Thread { state, fresh, ..thread }));
                }
            }
        }
        Ok(Outcome { moved: self.claim(moved)?, arrived: self.claim(arrived)? })
    }

    /// What the text after the next symbol must do, for `body` to match at `position`.
    fn look(&mut self, body: BodyId, position: Position) -> Result<Claim> {
        let Body { side, start, end } = self.graph.bodies[body as usize];
        match side {
            Side::Behind => Ok(self.look_behind(body, position)?.arrived),
            Side::Ahead => {
                let claim = self.claim(vec![Thread::new(start, end)])?;
                self.advance(claim, position)
            }
        }
    }

    /// Walks the threads of a look-behind: those in the history, and one that begins here.
    fn look_behind(&mut self, body: BodyId, position: Position) -> Result<Outcome> {
        if let Some(&known) = self.looked_behind.get(&(body, position)) {
            return Ok(known);
        }
        let Body { start, end, .. } = self.graph.bodies[body as usize];
        let earlier = self.claims.get(self.histories.get(position.history)[body as usize]);
        let outcome = self.walk(&[&earlier[..], &[Thread::new(start, end)]].concat(), position)?;
        self.budget.store(12)?;
        self.looked_behind.insert((body, position), outcome);
        Ok(outcome)
    }

    /// What is left of `claim` after the next symbol. At the end of the text it is true or false.
    fn advance(&mut self, claim: Claim, position: Position) -> Result<Claim> {
        if let Some(&known) = self.advanced.get(&(claim, position)) {
            return Ok(known);
        }
        let Outcome { moved, arrived } = self.walk(&self.claims.get(claim), position)?;
        let settled =
            |&it: &Thread| if it.state == it.goal { Thread::arrived(it.conditions) } else { it };
        let [moved, arrived] = [moved, arrived].map(|it| self.claims.get(it));
        let threads: Vec<Thread> = moved.iter().chain(&*arrived).map(settled).collect();
        let rest =
            if threads.contains(&Thread::arrived(NONE)) { TRUE } else { self.claim(threads)? };
        self.budget.store(10)?;
        self.advanced.insert((claim, position), rest);
        Ok(rest)
    }

    /// Returns `None` if the next symbol makes one of them fail.
    fn advance_conditions(
        &mut self,
        conditions: Conditions,
        position: Position,
    ) -> Result<Option<Conditions>> {
        let mut all = self.conditions.get(conditions).to_vec();
        for condition in &mut all {
            condition.claim = self.advance(condition.claim, position)?;
        }
        self.conjunction(&all)
    }

    fn add(&mut self, conditions: Conditions, added: Condition) -> Result<Option<Conditions>> {
        self.conjunction(&[&self.conditions.get(conditions)[..], &[added]].concat())
    }

    /// All of `conditions`, in a form that equal ones tend to share, or `None` if one has failed.
    fn conjunction(&mut self, conditions: &[Condition]) -> Result<Option<Conditions>> {
        let (mut all, mut required) = (Vec::new(), Vec::new());
        for &Condition { claim, negated } in conditions {
            match (claim, negated) {
                (TRUE, true) | (FALSE, false) => return Ok(None),
                (TRUE, false) => {}
                (_, false) => required.push((claim, self.claims.get(claim))),
                // Each thread is forbidden alone, so that it is no matter which look-ahead sent it.
                (_, true) => {
                    for &thread in self.claims.get(claim).iter() {
                        all.push(Condition { claim: self.claim(vec![thread])?, negated });
                    }
                }
            }
        }
        for (claim, threads) in &required {
            self.budget.work(required.len())?;
            let is_part = |part: &[Thread]| {
                part.len() < threads.len()
                    && part.iter().all(|it| threads.binary_search(it).is_ok())
            };
            let is_implied = required.iter().any(|other| is_part(&other.1));
            all.extend((!is_implied).then_some(Condition { claim: *claim, negated: false }));
        }
        all.sort_unstable();
        all.dedup();
        self.conditions.id(&all, &mut self.budget).map(Some)
    }

    /// A thread with conditions adds nothing to its twin that has none.
    fn claim(&mut self, mut threads: Vec<Thread>) -> Result<Claim> {
        threads.sort_unstable();
        threads
            .dedup_by(|next, kept| next == kept || Thread { conditions: NONE, ..*next } == *kept);
        self.claims.id(&threads, &mut self.budget)
    }

    /// As much of the history after the next symbol as `thread` can ask about.
    fn history_after(&mut self, position: Position, thread: Thread) -> Result<History> {
        let mut history = vec![FALSE; self.bodies_asked(thread)];
        for (threads, body) in history.iter_mut().zip(0..) {
            if self.graph.bodies[body as usize].side == Side::Behind {
                *threads = self.look_behind(body, position)?.moved;
            }
        }
        self.histories.id(&history, &mut self.budget)
    }

    fn bodies_asked(&mut self, thread: Thread) -> usize {
        let by_conditions = self.asked_by.get(&thread.conditions).copied().unwrap_or_else(|| {
            let mut asked = 0;
            for condition in self.conditions.get(thread.conditions).iter() {
                for &inner in self.claims.get(condition.claim).iter() {
                    asked = asked.max(self.bodies_asked(inner));
                }
            }
            *self.asked_by.entry(thread.conditions).or_insert(asked)
        });
        by_conditions.max(self.asked_from[thread.state as usize])
    }
}

/// For each state, one past the last look-behind that a walk from it can meet.
fn look_behinds_in_reach(graph: &Graph) -> Vec<usize> {
    let mut sources = vec![Vec::new(); graph.states.len()];
    let mut pending = Vec::new();
    for (&state, id) in graph.states.iter().zip(0..) {
        let mut targets: Vec<StateId> = state.onward(0).map(|it| it.0).collect();
        match state {
            State::Read(_, next) => targets.push(next),
            State::Check { body, .. } => match graph.bodies[body as usize] {
                Body { side: Side::Ahead, start, .. } => targets.push(start),
                Body { side: Side::Behind, .. } => pending.push((body as usize + 1, id)),
            },
            _ => {}
        }
        targets.into_iter().for_each(|target| sources[target as usize].push(id));
    }
    pending.sort_unstable();
    let mut asked = vec![0; graph.states.len()];
    while let Some((count, state)) = pending.pop() {
        if asked[state] == 0 {
            asked[state] = count;
            pending.extend(sources[state].iter().map(|&source| (count, source)));
        }
    }
    asked
}
