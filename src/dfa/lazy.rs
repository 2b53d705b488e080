//! Builds states as a search reaches them, and decides what to do when the cache is full.

use std::sync::Arc;

use super::entry::{Entry, Flags, Row};
use super::openings::Openings;
use super::run::Run;
use super::store::{HELD, HELD_MATCH, HELD_STEP, Store};
use super::subset::{self, Notes, Place, SKIPS_EMPTY, SPARE_SLOT, SPAWNS, Subset};
use crate::nfa::{Class, Direction, Nfa, Oracle, Preference, Program, State, StateId, Traits};
use crate::tuning::{Engine, Tuning};
use crate::vector::{ByteSet, Isa, Kernel};

/// A full cache is cleared only once it has served this many steps for each of its states.
/// Until then it is thrashing, and simulating the NFA is cheaper than filling it again.
const STEPS_PER_STATE: u64 = 10;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Config {
    pub size_limit: usize,
    /// The text is known to be UTF-8.
    pub utf8: bool,
    pub tuning: Tuning,
}

/// A size limit with room for a row for each NFA state, which is what a long word list needs.
pub(crate) fn suitable_limit(program: &Program) -> usize {
    let row = (program.alphabet.len() + 1) * size_of::<Entry>();
    program.size().saturating_mul(row).clamp(8 << 20, 64 << 20)
}

/// Where the matches of a search may start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Start {
    Here,
    Anywhere,
    /// Anywhere, but a match here must not be empty.
    AfterMatch,
}

impl Start {
    pub(super) fn mode(self) -> u32 {
        [0, SPAWNS, SPAWNS | SKIPS_EMPTY][self as usize]
    }
}

#[derive(Debug)]
pub(crate) struct Dfa {
    pub(super) program: Arc<Program>,
    pub(super) nfa: Arc<Nfa>,
    pub(super) config: Config,
    pub(super) skipper: Kernel<ByteSet>,
    pub(super) store: Store,
    pub(super) subset: Subset,
    openings: Openings,
    notes: Notes,
    /// For the class of the symbol before a search, its state for each [`Start`], or [`HELD`].
    starts: Vec<[Row; 3]>,
    /// Bytes stepped over.
    pub steps: u64,
    steps_at_clear: u64,
    /// Whether any transition has had [`Flags::RECORD`].
    pub(super) records: bool,
    /// How often the cache has been cleared. Rows from before mean nothing.
    pub(super) clears: u64,
}

impl Dfa {
    pub fn new(
        (program, nfa): (Arc<Program>, Arc<Nfa>),
        preference: Preference,
        notes: Notes,
        config: Config,
    ) -> Dfa {
        let symbols = program.alphabet.len();
        let limit = if config.tuning.engine == Engine::Nfa { 0 } else { config.size_limit };
        Dfa {
            store: Store::new(symbols, limit),
            subset: Subset::new(preference, notes),
            openings: Openings::default(),
            starts: vec![[HELD; 3]; if nfa.remembered == 0 { 1 } else { symbols }],
            skipper: Isa::detect(config.tuning.vectors).kernel::<ByteSet, ByteSet>(),
            program,
            nfa,
            config,
            notes,
            steps: 0,
            steps_at_clear: 0,
            records: false,
            clears: 0,
        }
    }

    /// A run that stands at `at`, having read nothing. Any earlier run is invalid from now on.
    #[inline(always)]
    pub fn start(&mut self, text: &[u8], at: usize, start: Start) -> Run {
        let class = match self.nfa.direction {
            _ if self.starts.len() == 1 => 0,
            Direction::Forward => self.program.alphabet.before(text, at).0,
            Direction::Backward => self.program.alphabet.after(text, at).0,
        };
        match self.starts[usize::from(class)][start as usize] {
            HELD => Run::new(self.build_start(class, start), at),
            row => Run::new(row, at),
        }
    }

    #[cold]
    fn build_start(&mut self, class: Class, start: Start) -> Row {
        let read = self.program.alphabet.traits(class) & self.nfa.remembered;
        subset::start_key(&mut self.subset.key, &self.nfa, start.mode(), read);
        let row = self.intern();
        if self.store.is_cached(row) {
            self.starts[usize::from(class)][start as usize] = row;
        }
        row
    }

    /// The run that follows `finished` from the end of its match, with the threads that outlived
    /// that match as doomed. One DFA must always be given the same `start`.
    pub fn restart(&mut self, finished: &Run, start: Start) -> Run {
        let matched = self.store.row_of(finished.match_entry as u32);
        let mut row = self.store.last_column(matched).next;
        if row == HELD {
            subset::restart_key(&mut self.subset.key, self.store.key(matched), start.mode(), true);
            let clears = self.clears;
            row = self.intern();
            if clears == self.clears && self.store.is_cached(matched) && self.store.is_cached(row) {
                self.store.last_column(matched).next = row;
            }
        }
        Run::new(row, finished.end)
    }

    /// The threads of a run that may yet match, and the traits of the symbol that it last read.
    pub fn threads(&self, run: &Run) -> (impl Iterator<Item = StateId> + '_, Traits) {
        let key = self.store.key(run.row());
        (subset::live_threads(key), subset::read_traits(key))
    }

    /// Whether a run of the leftmost DFA has a match where it stands, whatever comes next.
    pub fn is_settled(&self, run: &Run) -> bool {
        let mut threads = self.threads(run).0.map(|id| self.nfa.states[id as usize]);
        matches!(threads.next(), Some(State::Match(_)))
            && (self.subset.preference == Preference::First || threads.next().is_none())
    }

    /// The row for the subset's key, outside any run.
    fn intern(&mut self) -> Row {
        let row = self.store.intern(&self.subset.key);
        if self.store.is_cached(row) || !self.try_clear(None) {
            return row;
        }
        self.store.intern(&self.subset.key)
    }

    /// Clears the cache unless it is thrashing, keeping the entry `keep` as [`HELD_MATCH`].
    fn try_clear(&mut self, keep: Option<u32>) -> bool {
        let (states, served) = (self.store.rows() as u64 - 2, self.steps - self.steps_at_clear);
        let is_forced = self.config.tuning.engine == Engine::Dfa;
        if states == 0 || served < STEPS_PER_STATE * states && !is_forced {
            return false;
        }
        if let Some(entry) = keep {
            let note = self.store.note(entry).to_vec();
            self.store.hold_match(
                self.store.row_of(entry),
                self.store.table[entry as usize].flags,
                &note,
            );
        }
        self.store.clear();
        self.starts.fill([HELD; 3]);
        self.steps_at_clear = self.steps;
        self.clears += 1;
        true
    }

    /// Works out the transition on `class`, which is unknown or asks a probe, and returns the index
    /// of its entry. The entry of the run's latest match may move.
    #[inline(never)]
    pub(super) fn resolve(
        &mut self,
        run: &mut Run,
        class: Class,
        text: &[u8],
        oracle: &mut dyn Oracle,
    ) -> usize {
        let mut index = run.state + usize::from(class);
        loop {
            let entry = self.store.table[index];
            if entry.flags.has(Flags::UNKNOWN) {
                return self.learn(run, class, Place { text, at: run.at, oracle }) as usize;
            }
            if !entry.flags.has(Flags::PROBE) {
                return index;
            }
            index = entry.next as usize + usize::from(oracle.holds(entry.number(), text, run.at));
        }
    }

    #[cold]
    fn learn(&mut self, run: &mut Run, class: Class, place: Place<'_>) -> u32 {
        let is_non_ascii = place.text.get(run.at).is_some_and(|byte| !byte.is_ascii());
        let (machine, from) = ((&*self.program, &*self.nfa), self.store.key(run.row()));
        self.subset.step(machine, &mut self.openings, from, class, place);
        let Subset { flags, direct_saves: extra, .. } = self.subset;
        self.records |= flags.has(Flags::RECORD);
        let found = match flags.has(Flags::DEAD) {
            true => Some(self.store.simulated()),
            false => self.store.find(&self.subset.key),
        };

        let rows = self.subset.answers.len() + usize::from(found.is_none());
        let words = self.subset.note.len() + found.map_or(self.subset.key.len(), |_| 0);
        let has_room = self.subset.is_complete()
            && self.store.reserve(rows, words, !self.subset.note.is_empty());
        if has_room && self.store.is_cached(run.row()) {
            let next = found.unwrap_or_else(|| self.store.add(&self.subset.key));
            let index = self.cache(run.row(), class, Entry { next, flags, extra });
            let is_plain = self.subset.answers.is_empty();
            if next == run.row() && is_plain && self.nfa.direction == Direction::Forward {
                self.learn_loop(index, is_non_ascii);
            }
            return index;
        }

        // The transition has no place in the cache, and the search goes on without one.
        let mut entry = Entry { next: HELD, flags: flags & !Flags::CHAINABLE, extra };
        let mut latest = run.has_match().then_some(run.match_entry as u32);
        if flags.has(Flags::MATCH) {
            self.store.hold_match(run.row(), entry.flags, &self.subset.note);
            latest = Some(HELD_MATCH);
        }
        if !has_room && self.try_clear(latest) {
            latest = Some(HELD_MATCH);
        }
        if self.notes == Notes::Moves {
            entry = Entry { next: HELD, flags: Flags::DEAD | Flags::LOST, extra: [SPARE_SLOT; 2] };
        } else if !flags.has(Flags::DEAD) {
            entry.next = self.store.intern(&self.subset.key);
        }
        let index = if entry.flags.has(Flags::MATCH) { HELD_MATCH } else { HELD_STEP };
        self.store.table[index as usize] = entry;
        run.match_entry = latest.unwrap_or(HELD_MATCH) as usize;
        index
    }

    /// Files `entry` under `class` and the answers that it depended on.
    fn cache(&mut self, from: Row, class: Class, mut entry: Entry) -> u32 {
        let mut index = from + u32::from(class);
        for &(probe, answer) in &self.subset.answers {
            if self.store.table[index as usize].flags.has(Flags::UNKNOWN) {
                let next = self.store.add_answers(from);
                let extra = probe.to_le_bytes();
                self.store.table[index as usize] = Entry { next, flags: Flags::PROBE, extra };
            }
            index = self.store.table[index as usize].next + u32::from(answer);
            entry.flags = entry.flags & !Flags::CHAINABLE;
        }
        self.store.table[index as usize] = entry;
        if !self.subset.note.is_empty() {
            self.store.set_note(index, &self.subset.note);
        }
        index
    }
}
