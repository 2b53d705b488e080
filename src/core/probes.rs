//! Answers look-arounds by running their bodies' own automata.
//!
//! A body is first run from the place in question. Once that has cost more than the length of the
//! text, one pass from the other end finds every place where it matches. So the total is linear.

use std::ops::{ControlFlow, Range};
use std::sync::Arc;

use bit_set::BitSet;

use super::program::Program;
use crate::dfa::{Config, Dfa, Input, NoteKind, Start, Tags};
use crate::nfa::{Oracle, Preference, Probe, ProbeId, Shape};
use crate::payoff::{Payoff, Terms};
use crate::syntax::hir::Side;
use crate::tuning::Knob;

/// Reading 64 bytes and the symbol after them is free, unless the body has look-arounds of its own,
/// whose costs would multiply.
const FREE_READING: Knob = Knob::new(68, 0);

/// What is known of one body in the current text.
#[derive(Debug, Default)]
struct Answers {
    /// Of running it on the spot.
    payoff: Payoff,
    table: Option<BitSet>,
}

/// Answers the probes of one text at a time.
#[derive(Debug)]
pub(super) struct Probes {
    /// The text before this is too early to matter, and is left out. A stream is searched anew for
    /// each piece, and must not pay each time for all that it holds.
    base: Option<usize>,
    /// Where `\G` holds.
    pub search_start: usize,
    pub runner: BodyRunner,
}

impl Probes {
    pub fn new(program: &Arc<Program>) -> Probes {
        let runner =
            BodyRunner { program: Arc::clone(program), dfas: Vec::new(), answers: Vec::new() };
        Probes { base: None, search_start: 0, runner }
    }

    pub fn forget_text(&mut self) {
        (self.base, self.search_start) = (None, 0);
        self.runner.answers.clear();
    }

    /// Whether forgetting the text would lose some of what keeps its searches linear.
    pub fn knows_text(&self) -> bool {
        !self.runner.answers.is_empty()
    }

    /// Takes in the text from `needed`, and at least twice as much as before.
    fn widen(&mut self, needed: usize, len: usize) -> usize {
        let doubled = self.base.map_or(needed, |base| base.saturating_sub(len - base));
        self.runner.answers.clear();
        *self.base.insert(needed.min(doubled))
    }
}

impl Oracle for Probes {
    fn holds(&mut self, probe: ProbeId, text: &[u8], at: usize) -> bool {
        let Program { alphabet, bodies, .. } = &*self.runner.program;
        if let Probe::Around(around) = &alphabet.checks.probes[usize::from(probe)] {
            match (&bodies.all[usize::from(probe)].literal, around.side) {
                (Some(it), Side::Ahead) => return text[at..].starts_with(it) != around.negated,
                (Some(it), Side::Behind) => return text[..at].ends_with(it) != around.negated,
                _ if around.is_search_start() => {
                    return (at == self.search_start) != around.negated;
                }
                _ => {}
            }
        }
        let needed = at.saturating_sub(bodies.history);
        let base = match self.base {
            Some(base) if base <= needed => base,
            _ => self.widen(needed, text.len()),
        };
        self.runner.holds(probe, &text[base..], at - base)
    }
}

#[derive(Debug)]
pub(super) struct BodyRunner {
    program: Arc<Program>,
    /// For each level, one that reads towards each [`Side`], as far as any has been needed.
    pub dfas: Vec<Option<Box<Dfa>>>,
    /// For each probe, as far as any has been charged.
    answers: Vec<Answers>,
}

impl BodyRunner {
    /// Starts the DFA of a probe's level at `at`, and lends it. It may ask about the levels below.
    #[inline(always)]
    fn with_dfa<T>(
        &mut self,
        (probe, reads): (usize, Side),
        (text, at, start): (&[u8], usize, Start),
        run: impl FnOnce(&mut Dfa, &mut BodyRunner) -> T,
    ) -> T {
        let body = &self.program.bodies.all[probe];
        let (level, entry, index) = (body.level, body.entry, 2 * body.level + reads as usize);
        let kept = self.dfas.get_mut(index).and_then(Option::take);
        let mut dfa = kept.unwrap_or_else(|| self.new_dfa(level, reads));
        dfa.enter(entry, text, at, start);
        let result = run(&mut dfa, self);
        self.dfas[index] = Some(dfa);
        result
    }

    #[cold]
    fn new_dfa(&mut self, level: usize, reads: Side) -> Box<Dfa> {
        let (levels, config) = (&self.program.bodies.levels, self.program.dfa_config());
        self.dfas.resize_with(2 * levels.len(), || None);
        let shape = if reads == Side::Ahead { Shape::Forward } else { Shape::Reverse };
        let build = || Arc::new(self.program.thompson(shape).each_of(&levels[level].members));
        let nfa = Arc::clone(levels[level].nfas[reads as usize].get_or_init(build));
        // All the bodies' DFAs together get what one other DFA does.
        let config = Config { size_limit: config.size_limit / self.dfas.len(), ..config };
        Box::new(Dfa::new(nfa, Preference::All, NoteKind::None, config))
    }

    /// Whether the body matches at `at`, and how many bytes it took to tell.
    #[inline(always)]
    fn run_at(&mut self, probe: usize, side: Side, text: &[u8], at: usize) -> (bool, usize) {
        self.with_dfa((probe, side), (text, at, Start::Anchored), |dfa, this| {
            let before = dfa.steps;
            let matches = match side {
                Side::Ahead => dfa.seek(&Input::whole(text), Tags::NONE, this).has(Tags::MATCH),
                Side::Behind => {
                    dfa.search_reverse(text, 0, this, |_| ControlFlow::Break(())).is_some()
                }
            };
            (matches, (dfa.steps - before) as usize)
        })
    }

    #[inline(never)]
    fn charge(&mut self, probe: usize, side: Side, text: &[u8], read: usize) {
        self.answers.resize_with(self.answers.len().max(probe + 1), Answers::default);
        let terms = Terms::without_rest((text.len() + FREE_READING.get()) as u64, 0);
        if !self.answers[probe].payoff.pay(read + 1, &terms) {
            self.answers[probe].table = Some(self.every_place(probe, side, text));
        }
    }

    #[cold]
    fn every_place(&mut self, probe: usize, side: Side, text: &[u8]) -> BitSet {
        let mut places = BitSet::with_capacity(text.len() + 1);
        let far_end = if side == Side::Ahead { text.len() } else { 0 };
        self.with_dfa((probe, side.opposite()), (text, far_end, Start::Unanchored), |dfa, this| {
            if side == Side::Ahead {
                dfa.search_reverse(text, 0, this, |at| {
                    ControlFlow::Continue(_ = places.insert(at))
                });
                return;
            }
            let mut tags = Tags::NONE;
            while !tags.has(Tags::DEAD) {
                tags = dfa.seek(&Input::whole(text), Tags::NONE, this);
                places.extend(dfa.match_end());
            }
        });
        places
    }
}

impl Oracle for BodyRunner {
    #[inline(always)]
    fn holds(&mut self, probe: ProbeId, text: &[u8], at: usize) -> bool {
        let (probe, alphabet) = (usize::from(probe), &self.program.alphabet);
        let (side, negated, level) = match &alphabet.checks.probes[probe] {
            Probe::Around(around) => (around.side, around.negated, around.level),
            Probe::Word(edge) => {
                let (before, after) = beside(text, at..at, alphabet.separator);
                return alphabet.checks.unicode_word_holds(*edge, before, after);
            }
        };
        if let Some(Answers { table: Some(table), .. }) = self.answers.get(probe) {
            return table.contains(at) != negated;
        }
        let (matches, read) = self.run_at(probe, side, text, at);
        if read > FREE_READING.get() || level > 0 {
            self.charge(probe, side, text, read);
        }
        matches != negated
    }
}

/// Enough of the text on each side of `place` to decode a character, short of any `separator`.
pub(crate) fn beside(text: &[u8], place: Range<usize>, separator: Option<u8>) -> (&[u8], &[u8]) {
    let is_edge = |&byte: &u8| separator == Some(byte);
    let before = text[place.start.saturating_sub(4)..place.start].rsplit(is_edge).next();
    let after = text[place.end..text.len().min(place.end + 4)].split(is_edge).next();
    (before.unwrap_or(&[]), after.unwrap_or(&[]))
}
