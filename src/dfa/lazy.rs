//! Builds states as a search reaches them, and decides what to do when the cache is full.

use std::sync::Arc;

use super::accel::Accelerators;
use super::cursor::Cursor;
use super::key::{self, DOOMED, READ, Start};
use super::store::{CachedRow, KEPT_MATCH, Store, UNCACHED_STEP, cached};
use super::subset::{NoteKind, Place, Subset};
use super::transition::{Row, Tags, Transition, TransitionId, UNCACHED};
use crate::nfa::{
    Alphabet, Class, Direction, Nfa, Oracle, PatternId, Preference, State, StateId, Traits,
};
use crate::payoff::{Payoff, Terms};
use crate::tuning::{Engine, Knob};
use crate::unicode::{CharSet, INVALID};
use crate::vector::{ByteSet, Kernel};

/// A full cache is cleared only once it has served this many steps for each of its states.
/// Until then it is thrashing, and simulating the NFA is cheaper than filling it again.
const STEPS_PER_STATE: Knob = Knob::new(10, 0);
/// It must serve one more for every so many columns, since a wide row takes long to set up.
const COLUMNS_PER_STEP: u64 = 16;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Config {
    pub size_limit: usize,
    /// The text is known to be UTF-8.
    pub utf8: bool,
    pub engine: Engine,
    /// Finds the next member of a set. With none, no state is accelerated.
    pub accelerator: Option<Kernel<ByteSet>>,
}

impl Config {
    /// What finding groups may use besides the cache.
    pub fn scratch_limit(&self) -> usize {
        Knob::new(self.size_limit.clamp(64 << 10, 8 << 20), 0).times(128)
    }
}

/// A size limit with room for a row for each of `states`, which is what a long word list needs.
pub(crate) fn suitable_limit(states: usize, alphabet: &Alphabet) -> usize {
    let row = (alphabet.len() + 1) * size_of::<Transition>();
    Knob::new(states.saturating_mul(row).clamp(8 << 20, 64 << 20), 0).times(256)
}

/// Whether working out transitions pays, for an owner that has another way to search.
#[derive(Debug, Default)]
pub(crate) struct Learning {
    pub payoff: Payoff,
    /// The steps that the payoff has earned.
    steps: u64,
    /// While this is set, a search ends as if dead once the payoff rests, and its result means nothing.
    pub may_give_up: bool,
}

/// The automaton, its cache, and the one search that is going on in it.
#[derive(Debug)]
pub(crate) struct Dfa {
    pub(super) cursor: Cursor,
    pub(super) store: Store,
    pub(super) alphabet: Arc<Alphabet>,
    nfa: Arc<Nfa>,
    direction: Direction,
    pub(super) config: Config,
    pub(super) subset: Subset,
    pub(super) accelerators: Option<Accelerators>,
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
    pub learning: Learning,
    /// Whether any transition has had [`Tags::RECORD`].
    pub(super) records: bool,
}

impl Dfa {
    pub fn new(nfa: Arc<Nfa>, preference: Preference, notes: NoteKind, config: Config) -> Dfa {
        let symbols = nfa.alphabet.len();
        let contexts = if nfa.remembered == 0 { 1 } else { symbols };
        let entries = nfa.starts.len().min(1 + config.size_limit / 256 / contexts);
        let limit = if config.engine == Engine::Nfa { 0 } else { config.size_limit };
        let accelerator = config.accelerator.filter(|_| nfa.direction == Direction::Forward);
        Dfa {
            cursor: Cursor::new(UNCACHED, 0),
            store: Store::new(symbols, limit),
            alphabet: Arc::clone(&nfa.alphabet),
            subset: Subset::new(preference, notes, config.scratch_limit()),
            accelerators: accelerator.map(Accelerators::new),
            starts: vec![[None; 3]; entries * contexts],
            contexts,
            direction: nfa.direction,
            nfa,
            config,
            steps: 0,
            crossed: 0,
            steps_at_clear: 0,
            thrashings: 0,
            learning: Learning::default(),
            records: false,
        }
    }

    /// Begins a search that stands at `at`, having read nothing.
    #[inline(always)]
    pub fn start(&mut self, text: &[u8], at: usize, start: Start) {
        self.enter(0, text, at, start);
    }

    /// As `start`, at the NFA's start number `entry`.
    #[inline(always)]
    pub fn enter(&mut self, entry: usize, text: &[u8], at: usize, start: Start) {
        let class = match self.direction {
            _ if self.contexts == 1 => 0,
            Direction::Forward => self.alphabet.before(text, at).0,
            Direction::Reverse => self.alphabet.after(text, at).0,
        };
        let known = self.starts.get(entry * self.contexts + usize::from(class));
        let row = match known.and_then(|rows| rows[start as usize]) {
            Some(row) => row.get(),
            None => self.build_start(entry, class, start),
        };
        self.cursor = Cursor::new(row, at);
    }

    #[cold]
    fn build_start(&mut self, entry: usize, class: Class, start: Start) -> Row {
        start.write_key(&mut self.subset.key, &self.nfa, entry, self.nfa.memory_of(class));
        let row = self.intern();
        if let Some(rows) = self.starts.get_mut(entry * self.contexts + usize::from(class)) {
            rows[start as usize] = cached(row);
        }
        row
    }

    /// Begins the next search at the end of the finished one's match, with the threads that outlived
    /// that match as doomed. One DFA must always be given the same `start`.
    pub fn restart(&mut self, start: Start) {
        let Cursor { matched_by, end, .. } = self.cursor;
        let (from, generation) = (self.store.row_of(matched_by), self.store.generation);
        if let Some(row) = from.and_then(|from| self.store.info(from.get()).restart) {
            return self.cursor = Cursor::new(row.get(), end);
        }
        start.write_restart_key(&mut self.subset.key, self.store.key(matched_by), true);
        let row = self.intern();
        if let Some(from) = from.filter(|_| generation == self.store.generation) {
            self.store.info(from.get()).restart = cached(row);
        }
        self.cursor = Cursor::new(row, end);
    }

    /// Where the search stands.
    #[inline(always)]
    pub fn at(&self) -> usize {
        self.cursor.at
    }

    /// No live thread, and no match, started before this.
    #[inline(always)]
    pub fn floor(&self) -> usize {
        self.cursor.floor
    }

    /// Takes the caller's word that no live thread started before `floor`.
    pub fn raise_floor(&mut self, floor: usize) {
        self.cursor.floor = self.cursor.floor.max(floor);
    }

    /// Follows the text when its first `count` bytes are dropped.
    pub fn shift(&mut self, count: usize) {
        self.cursor.shift(count);
    }

    /// The end of the latest match.
    #[inline(always)]
    pub fn match_end(&self) -> Option<usize> {
        self.cursor.match_end()
    }

    /// Its start, if the forward pass could tell.
    #[inline]
    pub fn match_start(&self) -> Option<usize> {
        let tags = self.store.table[self.cursor.matched_by].tags;
        match tags.has(Tags::FROM_FRESH) {
            true => Some(self.cursor.floor),
            false => tags.has(Tags::EMPTY).then_some(self.cursor.end),
        }
    }

    /// Its patterns, if this DFA notes them.
    #[inline]
    pub fn patterns(&self) -> &[PatternId] {
        self.store.note(self.cursor.matched_by)
    }

    pub fn has_doomed_threads(&self) -> bool {
        self.store.key(self.cursor.state)[DOOMED] > 0
    }

    /// The threads that may yet match, and the traits of the symbol that was last read.
    pub fn threads(&self) -> (impl Iterator<Item = StateId> + '_, Traits) {
        let key = self.store.key(self.cursor.state);
        (key::live_threads(key), key[READ])
    }

    /// Whether a leftmost search has a match where it stands, whatever comes next.
    pub fn is_settled(&self) -> bool {
        let mut threads = self.threads().0.map(|id| self.nfa.states[id as usize]);
        matches!(threads.next(), Some(State::Match(_)))
            && (self.subset.preference == Preference::First || threads.next().is_none())
    }

    pub fn cached_bytes(&self) -> usize {
        self.store.limit - self.store.bytes_left
    }

    /// The row for the subset's key, between searches.
    fn intern(&mut self) -> Row {
        match self.store.intern(&self.subset.key) {
            UNCACHED if self.try_clear(None) => self.store.intern(&self.subset.key),
            row => row,
        }
    }

    /// Clears the cache unless it is thrashing, keeping the transition `keep` as [`KEPT_MATCH`].
    fn try_clear(&mut self, keep: Option<TransitionId>) -> bool {
        let (states, served) = (self.store.cached_rows() as u64, self.steps - self.steps_at_clear);
        let price = STEPS_PER_STATE.get() as u64 + u64::from(self.store.stride) / COLUMNS_PER_STEP;
        let is_forced = self.config.engine == Engine::Dfa;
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
        (self.cursor.state, self.cursor.matched_by) = (UNCACHED as usize, KEPT_MATCH);
        self.accelerators.iter_mut().for_each(Accelerators::clear);
        self.starts.fill([None; 3]);
        self.steps_at_clear = self.steps;
        true
    }

    /// Works out the cursor's transition on `class`, which is unresolved. The caller must take it, as
    /// the cursor's own state may be gone.
    #[inline(never)]
    pub(super) fn resolve(
        &mut self,
        class: Class,
        text: &[u8],
        oracle: &mut dyn Oracle,
    ) -> TransitionId {
        let (mut id, at) = (self.cursor.state + usize::from(class), self.cursor.at);
        loop {
            let Transition { next, tags, .. } = self.store.table[id];
            if tags.has(Tags::UNKNOWN) {
                return self.learn(class, Place { text, at, oracle });
            }
            if !tags.has(Tags::PROBE) {
                return id;
            }
            id = next as usize + usize::from(oracle.holds(self.store.info(next).probe, text, at));
        }
    }

    #[cold]
    fn learn(&mut self, class: Class, place: Place<'_>) -> TransitionId {
        if !self.pay_for_learning() && self.learning.may_give_up {
            self.store.table[UNCACHED_STEP] =
                Transition::plain(UNCACHED, Tags::DEAD | Tags::UNCHAINED);
            self.cursor.forget_match();
            return UNCACHED_STEP;
        }
        let is_non_ascii = place.text.get(place.at).is_some_and(|byte| !byte.is_ascii());
        let from = self.cursor.row();
        self.subset.step(&self.nfa, self.store.key(from as usize), class, place);
        let Subset { tags, direct_saves: saves, ref key, ref note, ref answers, .. } = self.subset;
        self.records |= tags.has(Tags::RECORD);
        let found = if tags.has(Tags::DEAD) { Some(UNCACHED) } else { self.store.find(key) };

        let rows = answers.len() + usize::from(found.is_none());
        let words = note.len() + found.map_or(key.len(), |_| 0);
        let has_room =
            self.subset.is_complete() && self.store.reserve(rows, words, !note.is_empty());
        if !has_room || from == UNCACHED {
            return self.step_uncached(!has_room);
        }
        let next = found.unwrap_or_else(|| self.store.add(key));
        let is_loop = next == from && answers.is_empty();
        let id = self.cache(from, class, Transition { next, tags, saves });
        if is_loop && let Some(accelerators) = &mut self.accelerators {
            let invalid = (!self.config.utf8).then_some((INVALID, INVALID));
            let non_ascii = (is_non_ascii && self.alphabet.decodes()).then(|| {
                CharSet::from_ranges([(0x80, char::MAX.into())].into_iter().chain(invalid))
            });
            accelerators.learn_loop(&mut self.store, id, &self.alphabet, non_ascii);
        }
        id
    }

    /// Returns whether learning still pays. There is credit for about two transitions from each NFA
    /// state, which a word list needs. A state with many threads costs far more than its time, since
    /// a DFA that has such states has no end of them.
    fn pay_for_learning(&mut self) -> bool {
        let threads = self.store.key(self.cursor.state).len();
        let credit = (256 << 10) + 200 * self.nfa.states.len() as u64;
        let terms = Terms { credit, savings: credit, rest: 64 << 20, longest_rest: 1 << 34 };
        let Learning { payoff, steps, .. } = &mut self.learning;
        payoff.is_on() && {
            payoff.advance(2 * (self.steps - std::mem::replace(steps, self.steps)) as usize);
            payoff.pay(64 + threads.saturating_mul(4 + threads / 8), &terms)
        }
    }

    /// Lets the search take the subset's latest step, though that has no place in the cache.
    fn step_uncached(&mut self, is_full: bool) -> TransitionId {
        let mut transition = Transition::plain(UNCACHED, self.subset.tags & !Tags::CHAINABLE);
        let mut latest = self.match_end().map(|_| self.cursor.matched_by);
        if transition.tags.has(Tags::MATCH) {
            self.store.keep_match(self.cursor.state, transition.tags, &self.subset.note);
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
        self.cursor.matched_by = latest.unwrap_or(KEPT_MATCH);
        id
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
