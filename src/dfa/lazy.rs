//! Builds states as a search reaches them, and decides what to do when the cache is full.

use super::accel::Accelerators;
use super::key::{self, DOOMED, READ, Start};
use super::run::Run;
use super::start_closures::StartClosures;
use super::store::{CachedRow, KEPT_MATCH, Rows, Store, UNCACHED_STEP, cached};
use super::subset::{NoteKind, Place, Subset};
use super::transition::{Row, Tags, Transition, TransitionId, UNCACHED};
use super::uncached::ThreadTable;
use crate::nfa::{
    Alphabet, Class, Direction, Machine, Oracle, PatternId, Preference, Program, State, StateId,
    Traits,
};
use crate::payoff::{Payoff, Terms};
use crate::tuning::{Engine, Tuning};
use crate::unicode::{CharSet, INVALID};
use crate::vector::Isa;

/// A full cache is cleared only once it has served this many steps for each of its states.
/// Until then it is thrashing, and simulating the NFA is cheaper than filling it again.
const STEPS_PER_STATE: u64 = 10;
/// It must serve one more for every so many columns, since a wide row takes long to set up.
const COLUMNS_PER_STEP: u64 = 16;

/// A run that has fallen out of a full cache looks for its state there after so many bytes.
const LOOK_UP_AFTER: usize = 256;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Config {
    pub size_limit: usize,
    /// The text is known to be UTF-8.
    pub utf8: bool,
    pub tuning: Tuning,
}

impl Config {
    /// What finding groups may use besides the cache.
    pub fn scratch_limit(&self) -> usize {
        self.size_limit.clamp(64 << 10, 8 << 20)
    }
}

/// A size limit with room for a row for each NFA state, which is what a long word list needs.
pub(crate) fn suitable_limit(program: &Program) -> usize {
    let row = (program.alphabet.len() + 2) * size_of::<Transition>();
    program.size().saturating_mul(row).clamp(8 << 20, 64 << 20)
}

#[derive(Debug)]
pub(crate) struct Dfa {
    pub(super) machine: Machine,
    pub(super) config: Config,
    pub(super) store: Store,
    pub(super) subset: Subset,
    pub(super) accelerators: Accelerators,
    start_closures: StartClosures,
    thread_table: Option<Box<ThreadTable>>,
    /// For each of the NFA's first starts and each context, the state for each [`Start`].
    starts: Vec<[Option<CachedRow>; 3]>,
    /// One for each class of the symbol before a search, or just one if that does not matter.
    contexts: usize,
    /// Bytes stepped over, and how many of them were crossed by acceleration.
    pub steps: u64,
    pub crossed: u64,
    steps_at_clear: u64,
    /// How many times in a row the cache has thrashed. Each lengthens the wait for the next clearing.
    thrashings: u32,
    /// Of learning transitions, against searching its rules apart. It has earned `steps_earned`.
    pub payoff: Payoff,
    steps_earned: u64,
    /// While this is set, a run ends as if dead once the payoff rests, and its result means nothing.
    pub may_give_up: bool,
    /// Whether any transition has had [`Tags::RECORD`].
    pub(super) records: bool,
}

impl Dfa {
    pub fn new(machine: Machine, preference: Preference, notes: NoteKind, config: Config) -> Dfa {
        let symbols = machine.program.alphabet.len();
        let contexts = if machine.nfa.remembered == 0 { 1 } else { symbols };
        let entries = machine.nfa.starts.len().min(1 + config.size_limit / 256 / contexts);
        let limit = if config.tuning.engine == Engine::Nfa { 0 } else { config.size_limit };
        Dfa {
            store: Store::new(symbols, limit),
            subset: Subset::new(preference, notes, config.scratch_limit()),
            accelerators: Accelerators::new(Isa::detect(config.tuning.vectors)),
            start_closures: StartClosures::default(),
            thread_table: None,
            starts: vec![[None; 3]; entries * contexts],
            contexts,
            machine,
            config,
            steps: 0,
            crossed: 0,
            steps_at_clear: 0,
            thrashings: 0,
            payoff: Payoff::default(),
            steps_earned: 0,
            may_give_up: false,
            records: false,
        }
    }

    #[inline(always)]
    pub(super) fn alphabet(&self) -> &Alphabet {
        &self.machine.program.alphabet
    }

    /// A run that stands at `at`, having read nothing. Any earlier run is invalid from now on.
    #[inline(always)]
    pub fn start(&mut self, text: &[u8], at: usize, start: Start) -> Run {
        self.enter(0, text, at, start)
    }

    /// As `start`, at the NFA's start number `entry`.
    #[inline(always)]
    pub fn enter(&mut self, entry: usize, text: &[u8], at: usize, start: Start) -> Run {
        let class = match self.machine.nfa.direction {
            _ if self.contexts == 1 => 0,
            Direction::Forward => self.alphabet().before(text, at).0,
            Direction::Reverse => self.alphabet().after(text, at).0,
        };
        let known = self.starts.get(entry * self.contexts + usize::from(class));
        let row = match known.and_then(|rows| rows[start as usize]) {
            Some(row) => row.get(),
            None => self.build_start(entry, class, start),
        };
        Run::new(row, at, self.store.generation)
    }

    #[cold]
    fn build_start(&mut self, entry: usize, class: Class, start: Start) -> Row {
        let read = self.machine.memory_of(class);
        start.write_key(&mut self.subset.key, &self.machine.nfa, entry, read);
        let row = self.intern();
        if let Some(rows) = self.starts.get_mut(entry * self.contexts + usize::from(class)) {
            rows[start as usize] = cached(row);
        }
        row
    }

    /// The run that follows `finished` from the end of its match, with the threads that outlived
    /// that match as doomed. One DFA must always be given the same `start`.
    pub fn restart(&mut self, finished: &Run, start: Start) -> Run {
        let (from, generation) = (self.store.row_of(finished.matched_by), self.store.generation);
        if let Some(row) = from.and_then(|from| self.store.info(from.get()).restart) {
            return Run::new(row.get(), finished.end, generation);
        }
        start.write_restart_key(&mut self.subset.key, self.store.key(finished.matched_by), true);
        let row = self.intern();
        if let Some(from) = from.filter(|_| generation == self.store.generation) {
            self.store.info(from.get()).restart = cached(row);
        }
        Run::new(row, finished.end, self.store.generation)
    }

    /// Stops a debug build before a run that has outlived a clearing reads the table unchecked.
    #[inline(always)]
    pub(super) fn check_generation(&self, _run: &Run) {
        #[cfg(debug_assertions)]
        assert_eq!(_run.generation, self.store.generation, "the run's state is gone");
    }

    #[inline(always)]
    pub(super) fn rows(&self) -> Rows<'_> {
        Rows(&self.store.table)
    }

    #[inline(always)]
    pub(super) fn transition(&self, row: usize, class: Class) -> Transition {
        self.rows().get(row, class)
    }

    /// Whether a run has no doomed thread, nor if `keeps_match` a match that it may yet report.
    pub fn is_young(&self, run: &Run, keeps_match: bool) -> bool {
        !(keeps_match && run.match_end().is_some()) && self.store.key(run.state)[DOOMED] == 0
    }

    /// The threads of a run that may yet match, and the traits of the symbol that it last read.
    pub fn threads(&self, run: &Run) -> (impl Iterator<Item = StateId> + '_, Traits) {
        let key = self.store.key(run.state);
        (key::live_threads(key), key[READ])
    }

    /// Whether a run of the leftmost DFA has a match where it stands, whatever comes next.
    pub fn is_settled(&self, run: &Run) -> bool {
        let mut threads = self.threads(run).0.map(|id| self.machine.nfa.states[id as usize]);
        matches!(threads.next(), Some(State::Match(_)))
            && (self.subset.preference == Preference::First || threads.next().is_none())
    }

    /// The start of the run's match, if the forward pass could tell.
    #[inline]
    pub fn match_start(&self, run: &Run) -> Option<usize> {
        let tags = self.store.table[run.matched_by].tags;
        match tags.has(Tags::FROM_FRESH) {
            true => Some(run.floor),
            false => tags.has(Tags::EMPTY).then_some(run.end),
        }
    }

    /// The patterns of the run's latest match, if this DFA notes them.
    #[inline]
    pub fn patterns(&self, run: &Run) -> &[PatternId] {
        self.store.note(run.matched_by)
    }

    /// The row for the subset's key, outside any run.
    fn intern(&mut self) -> Row {
        match self.store.intern(&self.subset.key) {
            UNCACHED if self.try_clear(None) => self.store.intern(&self.subset.key),
            row => row,
        }
    }

    /// Clears the cache unless it is thrashing, keeping the transition `keep` as [`KEPT_MATCH`].
    fn try_clear(&mut self, keep: Option<TransitionId>) -> bool {
        let (states, served) = (self.store.cached_rows() as u64, self.steps - self.steps_at_clear);
        let price = STEPS_PER_STATE + u64::from(self.store.stride) / COLUMNS_PER_STEP;
        let is_forced = self.config.tuning.engine == Engine::Dfa;
        let due = (price * states) << (2 * self.thrashings);
        if states == 0 || served < due && !is_forced {
            return false;
        }
        let was_kept_waiting = served < due + due / 8;
        self.thrashings = if was_kept_waiting { (self.thrashings + 1).min(2) } else { 0 };
        if let Some(id) = keep {
            let note = self.store.note(id).to_vec();
            self.store.keep_match(id, self.store.table[id].tags, &note);
        }
        self.store.clear();
        self.accelerators.clear();
        self.starts.fill([None; 3]);
        self.steps_at_clear = self.steps;
        true
    }

    /// Works out the run's transition on `class`, which is unresolved. The caller must take it, as
    /// the run's own state may be gone, and the transition of its latest match may move.
    #[inline(never)]
    pub(super) fn resolve(
        &mut self,
        run: &mut Run,
        class: Class,
        text: &[u8],
        oracle: &mut dyn Oracle,
    ) -> TransitionId {
        self.check_generation(run);
        let mut id = run.state + usize::from(class);
        loop {
            let Transition { next, tags, .. } = self.store.table[id];
            if tags.has(Tags::UNKNOWN) {
                return self.learn(run, class, Place { text, at: run.at, oracle });
            }
            if !tags.has(Tags::PROBE) {
                return id;
            }
            let answer = oracle.holds(self.store.info(next).probe, text, run.at);
            id = next as usize + usize::from(answer);
        }
    }

    #[cold]
    fn learn(&mut self, run: &mut Run, class: Class, place: Place<'_>) -> TransitionId {
        if !self.pay_for_learning(run) && self.may_give_up {
            self.store.table[UNCACHED_STEP] =
                Transition::plain(UNCACHED, Tags::DEAD | Tags::UNCHAINED);
            run.forget_match();
            return UNCACHED_STEP;
        }
        let is_non_ascii = place.text.get(run.at).is_some_and(|byte| !byte.is_ascii());
        let from = self.store.key(run.state);
        self.subset.step(&self.machine, &mut self.start_closures, from, class, place);
        let Subset { tags, direct_saves: saves, ref key, ref note, ref answers, .. } = self.subset;
        self.records |= tags.has(Tags::RECORD);
        let found = if tags.has(Tags::DEAD) { Some(UNCACHED) } else { self.store.find(key) };

        let rows = answers.len() + usize::from(found.is_none());
        let words = note.len() + found.map_or(key.len(), |_| 0);
        let has_room =
            self.subset.is_complete() && self.store.reserve(rows, words, !note.is_empty());
        if !has_room || run.row() == UNCACHED {
            return self.step_uncached(run, !has_room);
        }
        let next = found.unwrap_or_else(|| self.store.add(key));
        let is_loop = next == run.row() && answers.is_empty();
        let id = self.cache(run.row(), class, Transition { next, tags, saves });
        if is_loop
            && self.config.tuning.shortcuts
            && self.machine.nfa.direction == Direction::Forward
        {
            let alphabet = &self.machine.program.alphabet;
            let invalid = (!self.config.utf8).then_some((INVALID, INVALID));
            let non_ascii = (is_non_ascii && alphabet.decodes()).then(|| {
                CharSet::from_ranges([(0x80, char::MAX.into())].into_iter().chain(invalid))
            });
            self.accelerators.learn_loop(&mut self.store, id, alphabet, non_ascii);
        }
        id
    }

    /// Returns whether learning still pays. There is credit for about two transitions from each NFA
    /// state, which a word list needs. A state with many threads costs far more than its time, since
    /// a DFA that has such states has no end of them.
    fn pay_for_learning(&mut self, run: &Run) -> bool {
        let threads = self.store.key(run.state).len();
        let credit = (256 << 10) + 200 * self.machine.nfa.states.len() as u64;
        let terms = Terms { credit, savings: credit, rest: 64 << 20, longest_rest: 1 << 34 };
        self.payoff.is_on() && {
            let stepped = self.steps - std::mem::replace(&mut self.steps_earned, self.steps);
            self.payoff.advance(2 * stepped as usize);
            self.payoff.pay(64 + threads.saturating_mul(4 + threads / 8), &terms)
        }
    }

    pub fn cached_bytes(&self) -> usize {
        self.store.limit - self.store.bytes_left
    }

    /// Lets the run take the subset's latest step, though that has no place in the cache.
    fn step_uncached(&mut self, run: &mut Run, is_full: bool) -> TransitionId {
        let mut transition = Transition::plain(UNCACHED, self.subset.tags & !Tags::CHAINABLE);
        let mut latest = run.match_end().map(|_| run.matched_by);
        if transition.tags.has(Tags::MATCH) {
            self.store.keep_match(run.state, transition.tags, &self.subset.note);
            latest = Some(KEPT_MATCH);
        }
        if is_full && self.try_clear(latest) {
            latest = Some(KEPT_MATCH);
        }
        if self.subset.notes == NoteKind::Moves {
            transition.tags = Tags::DEAD | Tags::LOST;
        } else if !transition.tags.has(Tags::DEAD) {
            transition.next = self.store.intern(&self.subset.key);
        }
        let id = if transition.tags.has(Tags::MATCH) { KEPT_MATCH } else { UNCACHED_STEP };
        self.store.table[id] = transition;
        run.matched_by = latest.unwrap_or(KEPT_MATCH);
        #[cfg(debug_assertions)]
        (run.generation = self.store.generation);
        id
    }

    /// Moves a run that is in [`UNCACHED`] over some symbols that have no tags, up to `limit`.
    #[inline(never)]
    pub(super) fn simulate(&mut self, run: &mut Run, text: &[u8], limit: usize) {
        let Subset { preference, notes, .. } = self.subset;
        if preference == Preference::Longest
            || notes == NoteKind::Moves
            || !self.config.tuning.shortcuts
        {
            return;
        }
        if self.thread_table.is_none() {
            self.thread_table =
                ThreadTable::new(&self.machine, self.config.scratch_limit() / 4).map(Box::new);
        }
        let Some(thread_table) = &mut self.thread_table else { return };
        let (key, end) =
            (&mut self.store.uncached_key, limit.min(text.len()).min(run.at + LOOK_UP_AFTER));
        let at = thread_table.run(&self.machine, key, text, run.at, end);
        self.steps += (at - std::mem::replace(&mut run.at, at)) as u64;
    }

    /// Files `transition` under `class` and the answers that it depended on.
    fn cache(&mut self, from: Row, class: Class, mut transition: Transition) -> TransitionId {
        let mut id = from as usize + usize::from(class);
        for &(probe, answer) in &self.subset.answers {
            if self.store.table[id].tags.has(Tags::UNKNOWN) {
                let answers = self.store.add_answers(from, probe);
                self.store.table[id] = Transition::plain(answers, Tags::PROBE);
            }
            id = self.store.table[id].next as usize + usize::from(answer);
            transition.tags = transition.tags & !Tags::CHAINABLE;
        }
        self.store.table[id] = transition;
        if !self.subset.note.is_empty() {
            self.store.set_note(id, &self.subset.note);
        }
        id
    }
}
