//! Answers look-arounds by running their bodies' own automata.
//!
//! A body is first run from the place in question. Once that has cost more than the length of the
//! text, one pass from the other end finds every place where it matches. So the total is linear.
//!
//! The bodies of one *level*, which have look-arounds nested equally deep inside them, share a DFA.
//! A body asks only about lower levels, so no DFA is entered twice.

use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};

use bit_set::BitSet;

use super::around_groups::AroundGroups;
use crate::dfa::{Config, Dfa, Input, NoteKind, Start, Tags};
use crate::nfa::{
    Machine, Oracle, Preference, Probe, ProbeId, Program, Reading, Shape, unicode_word_holds,
};
use crate::payoff::{Payoff, Terms};
use crate::syntax::hir::{Around, Node, Side};
use crate::unicode::utf8;

/// Reading 64 bytes and the symbol after them is free, unless the body has look-arounds of its own,
/// whose costs would multiply.
const FREE_READING: usize = 68;

/// Enough to decode the symbol beside a position.
pub(super) const CONTEXT: usize = 8;

/// The bodies of a program's look-arounds, which all threads share.
#[derive(Debug)]
pub(super) struct Bodies {
    program: Arc<Program>,
    /// For each probe.
    all: Vec<Body>,
    levels: Vec<Level>,
    /// For each probe, its answer if that is quicker to find without an automaton.
    shortcuts: Vec<Option<Shortcut>>,
    /// How many bytes before a position can bear on an answer.
    history: usize,
}

#[derive(Debug)]
struct Shortcut {
    side: Side,
    negated: bool,
    /// The body's only match. With none, the body is `\G`.
    literal: Option<Box<[u8]>>,
}

impl Shortcut {
    fn of(probe: &Probe) -> Option<Shortcut> {
        let Probe::Around(around) = probe else { return None };
        let literal = match &around.body.node {
            Node::SearchStart => None,
            Node::Literal(units) if units.len() <= FREE_READING => {
                Some(units.iter().flat_map(|&it| utf8::encode(it, &mut [0; 4]).to_vec()).collect())
            }
            _ => return None,
        };
        Some(Shortcut { side: around.side, negated: around.negated, literal })
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Body {
    level: usize,
    /// Its start in its level's automata.
    entry: usize,
}

#[derive(Debug, Default)]
struct Level {
    members: Vec<Arc<Around>>,
    /// Reading towards each [`Side`].
    machines: [OnceLock<Machine>; 2],
}

impl Bodies {
    pub fn new(program: &Arc<Program>) -> Bodies {
        let (mut levels, mut history) = (Vec::<Level>::new(), CONTEXT);
        let place = |probe: &Probe| {
            let Probe::Around(around) = probe else {
                return Body::default();
            };
            let level = around.level;
            levels.resize_with(levels.len().max(level + 1), Level::default);
            levels[level].members.push(Arc::clone(around));
            history = history.max(around.sight(Side::Behind).saturating_add(CONTEXT));
            Body { level, entry: levels[level].members.len() - 1 }
        };
        let all = program.checks.probes.iter().map(place).collect();
        let shortcuts = program.checks.probes.iter().map(Shortcut::of).collect();
        Bodies { program: Arc::clone(program), all, levels, shortcuts, history }
    }

    /// The bytes that nesting costs before any state is cached: a row and the starts of each DFA.
    pub fn nesting_size(&self) -> usize {
        self.levels.len().saturating_sub(1) * 2 * 20 * self.program.alphabet.len()
    }

    #[cold]
    fn dfa(&self, level: usize, reads: Side, config: Config) -> Box<Dfa> {
        let Level { members, machines } = &self.levels[level];
        let shape = if reads == Side::Ahead { Shape::Forward } else { Shape::Reverse };
        let nfa = || self.program.nfa_for(members.iter().map(|around| &around.body), shape);
        let machine = machines[reads as usize].get_or_init(|| Machine::new(&self.program, nfa()));
        // All the bodies' DFAs together get what one other DFA does.
        let config = Config { size_limit: config.size_limit / (2 * self.levels.len()), ..config };
        Box::new(Dfa::new(machine.clone(), Preference::All, NoteKind::None, config))
    }
}

/// What is known of one body in the current text.
#[derive(Debug, Default)]
struct Answers {
    /// Of running it on the spot.
    payoff: Payoff,
    table: Option<BitSet>,
}

/// Answers the probes of one search at a time.
#[derive(Debug)]
pub(super) struct Probes {
    /// The text before this is too early to matter, and is left out. A stream is searched anew for
    /// each piece, and must not pay each time for all that it holds.
    base: Option<usize>,
    prober: Prober,
    /// Where `\G` holds.
    pub search_start: usize,
    /// Made when first needed. It too asks this oracle, so it is taken out while it runs.
    groups: Option<Box<AroundGroups>>,
    /// Whether what `groups` remembers is of the current text.
    knows_groups: bool,
}

impl Probes {
    pub fn new(bodies: &Arc<Bodies>, config: Config) -> Probes {
        let dfas = bodies.levels.iter().map(|_| [None, None]).collect();
        Probes {
            base: None,
            prober: Prober { bodies: Arc::clone(bodies), config, dfas, answers: Vec::new() },
            search_start: 0,
            groups: None,
            knows_groups: false,
        }
    }

    #[inline]
    pub fn forget_text(&mut self) {
        (self.base, self.search_start, self.knows_groups) = (None, 0, false);
    }

    pub fn lend_groups(&mut self) -> Box<AroundGroups> {
        let Prober { bodies, config, .. } = &self.prober;
        let new = || Box::new(AroundGroups::new(&bodies.program, *config));
        let mut groups = self.groups.take().unwrap_or_else(new);
        if !std::mem::replace(&mut self.knows_groups, true) {
            groups.forget_text();
        }
        groups
    }

    pub fn return_groups(&mut self, groups: Box<AroundGroups>) {
        self.groups = Some(groups);
    }

    #[cfg(feature = "tuning")]
    pub fn steps(&self) -> u64 {
        self.prober.dfas.iter().flatten().flatten().map(|dfa| dfa.steps).sum::<u64>()
            + self.groups.as_ref().map_or(0, |groups| groups.steps())
    }

    pub fn dfa_bytes(&self) -> usize {
        self.prober.dfas.iter().flatten().flatten().map(|dfa| dfa.cached_bytes()).sum()
    }

    /// Takes in the text from `needed`, and at least twice as much as before.
    fn widen(&mut self, needed: usize, len: usize) -> usize {
        let doubled = self.base.map_or(needed, |base| base.saturating_sub(len - base));
        self.prober.answers.clear();
        *self.base.insert(needed.min(doubled))
    }
}

impl Oracle for Probes {
    fn holds(&mut self, probe: ProbeId, text: &[u8], at: usize) -> bool {
        if let Some(Shortcut { side, negated, literal }) =
            &self.prober.bodies.shortcuts[usize::from(probe)]
        {
            return *negated
                != match (literal, side) {
                    (None, _) => at == self.search_start,
                    (Some(literal), Side::Ahead) => text[at..].starts_with(literal),
                    (Some(literal), Side::Behind) => text[..at].ends_with(literal),
                };
        }
        let needed = at.saturating_sub(self.prober.bodies.history);
        let base = match self.base {
            Some(base) if base <= needed => base,
            _ => self.widen(needed, text.len()),
        };
        self.prober.holds(probe, &text[base..], at - base)
    }
}

#[derive(Debug)]
struct Prober {
    bodies: Arc<Bodies>,
    config: Config,
    /// For each level, reading towards each [`Side`].
    dfas: Vec<[Option<Box<Dfa>>; 2]>,
    /// For each probe, as far as any has been charged.
    answers: Vec<Answers>,
}

impl Prober {
    /// Lends a level's DFA, which may ask this prober about the levels below.
    #[inline(always)]
    fn with_dfa<T>(
        &mut self,
        body: Body,
        reads: Side,
        run: impl FnOnce(&mut Dfa, &mut Prober) -> T,
    ) -> T {
        let kept = self.dfas[body.level][reads as usize].take();
        let mut dfa = kept.unwrap_or_else(|| self.bodies.dfa(body.level, reads, self.config));
        let result = run(&mut dfa, self);
        self.dfas[body.level][reads as usize] = Some(dfa);
        result
    }

    /// Whether the body matches at `at`, and how many bytes it took to tell.
    #[inline(always)]
    fn run_at(&mut self, body: Body, side: Side, text: &[u8], at: usize) -> (bool, usize) {
        self.with_dfa(body, side, |dfa, this| {
            let (before, mut run) = (dfa.steps, dfa.enter(body.entry, text, at, Start::Anchored));
            let matches = match side {
                Side::Ahead => {
                    dfa.seek(&mut run, &Input::whole(text), Tags::NONE, this).has(Tags::MATCH)
                }
                Side::Behind => {
                    dfa.search_reverse(run, text, 0, this, |_| ControlFlow::Break(())).is_some()
                }
            };
            crate::tuning::count_work((dfa.steps - before) as usize);
            (matches, (dfa.steps - before) as usize)
        })
    }

    #[inline(never)]
    fn charge(&mut self, probe: usize, side: Side, text: &[u8], read: usize) {
        self.answers.resize_with(self.answers.len().max(probe + 1), Answers::default);
        let terms = Terms::without_rest((text.len() + FREE_READING) as u64, 0);
        if !self.answers[probe].payoff.pay(read + 1, &terms) {
            self.answers[probe].table = Some(self.every_place(self.bodies.all[probe], side, text));
        }
    }

    #[cold]
    fn every_place(&mut self, body: Body, side: Side, text: &[u8]) -> BitSet {
        let mut places = BitSet::with_capacity(text.len() + 1);
        match side {
            Side::Ahead => self.with_dfa(body, Side::Behind, |dfa, this| {
                let run = dfa.enter(body.entry, text, text.len(), Start::Unanchored);
                dfa.search_reverse(run, text, 0, this, |start| {
                    ControlFlow::Continue(_ = places.insert(start))
                });
            }),
            Side::Behind => self.with_dfa(body, Side::Ahead, |dfa, this| {
                let (mut run, mut tags) =
                    (dfa.enter(body.entry, text, 0, Start::Unanchored), Tags::NONE);
                while !tags.has(Tags::DEAD) {
                    tags = dfa.seek(&mut run, &Input::whole(text), Tags::NONE, this);
                    places.extend(run.match_end());
                }
            }),
        }
        places
    }
}

impl Oracle for Prober {
    #[inline(always)]
    fn holds(&mut self, probe: ProbeId, text: &[u8], at: usize) -> bool {
        let (index, program) = (usize::from(probe), &self.bodies.program);
        let Around { side, negated, .. } = match &program.checks.probes[index] {
            Probe::Around(around) => &**around,
            Probe::Word(edge) => {
                let is_edge = |&byte: &u8| program.reading == Reading::Lines(byte);
                let before = text[at.saturating_sub(4)..at].rsplit(is_edge).next();
                let after = text[at..text.len().min(at + 4)].split(is_edge).next();
                return unicode_word_holds(*edge, before.unwrap_or(&[]), after.unwrap_or(&[]));
            }
        };
        let (side, negated, body) = (*side, *negated, self.bodies.all[index]);
        if let Some(Answers { table: Some(table), .. }) = self.answers.get(index) {
            return table.contains(at) != negated;
        }
        let (matches, read) = self.run_at(body, side, text, at);
        if read > FREE_READING || body.level > 0 {
            self.charge(index, side, text, read);
        }
        matches != negated
    }
}
