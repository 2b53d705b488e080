//! Moves a run that has no room in the cache, for as long as nothing happens but that threads go on.
//!
//! What each thread becomes on each symbol is kept in a table, which is small where the DFA is not.
//! A step that matches, asks a probe or leaves no thread is the subset construction's to take.

use super::key::{COHORT, DOOMED, ENTRY_SHIFT, HEADER, KNOWS_START, MODE, READ, SPAWNS};
use super::start_closures::plain_successors;
use crate::nfa::{Class, Closure, Machine, Position, StateId, Traits};
use crate::tuning::count_work;

/// The kinds of symbol before a position that the table tells apart, if assertions look at that.
const CONTEXTS: usize = 4;

/// This state is a match, where the simulation stops anyway.
const NO_THREAD: StateId = 0;

/// What a thread becomes, in a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Successors(u32);

impl Successors {
    const UNKNOWN: Successors = Successors(u32::MAX);
    const NOT_PLAIN: Successors = Successors(u32::MAX - 1);
    const MANY: u32 = 1 << 31;

    /// Those that are listed in `many` from `place`, after their count.
    fn many(place: usize) -> Successors {
        Successors(Successors::MANY | place as u32)
    }

    fn place_of_many(self) -> usize {
        (self.0 & !Successors::MANY) as usize
    }
}

#[derive(Debug, Default)]
pub(super) struct ThreadTable {
    /// By context, then class, then thread. A number below that of the states is the one successor,
    /// which may be [`NO_THREAD`]: that spares a branch on the text.
    table: Vec<Successors>,
    contexts: Vec<Traits>,
    many: Vec<StateId>,
    closure: Closure,
    /// For each state, the step that last reached it.
    reached: Vec<u64>,
    step: u64,
    threads: Vec<StateId>,
    next: Vec<StateId>,
}

impl ThreadTable {
    /// Returns `None` if its table would take more than `limit` bytes.
    pub fn new(machine: &Machine, limit: usize) -> Option<ThreadTable> {
        let states = machine.nfa.states.len();
        let contexts = if machine.nfa.remembered == 0 { 1 } else { CONTEXTS };
        let len = states.checked_mul(contexts * machine.program.alphabet.len())?;
        (len <= limit / (size_of::<Successors>() + size_of::<StateId>())).then(|| ThreadTable {
            table: vec![Successors::UNKNOWN; len],
            reached: vec![0; states],
            threads: vec![0; states + 2],
            next: vec![0; states + 2],
            ..ThreadTable::default()
        })
    }

    /// Steps the state `key` from `at` towards `end`, and returns where it then stands. The state must
    /// have come of a step, and tell no cohorts apart but its eldest.
    pub fn run(
        &mut self,
        machine: &Machine,
        key: &mut Vec<u32>,
        text: &[u8],
        mut at: usize,
        end: usize,
    ) -> usize {
        let (mode, live) = (key[MODE], &key[HEADER..]);
        if key[DOOMED] != 0 || live.is_empty() {
            return at;
        }
        let eldest = live.chunk_by(|_, thread| thread & COHORT == 0).next().map_or(0, <[u32]>::len);
        let (mut eldest, mut len) = (if mode & KNOWS_START == 0 { 0 } else { eldest }, live.len());
        self.threads.iter_mut().zip(live).for_each(|(to, thread)| *to = thread & !COHORT);
        let start =
            (mode & SPAWNS != 0).then(|| machine.nfa.starts[(mode >> ENTRY_SHIFT) as usize]);

        while at < end {
            let (next, width) = machine.program.alphabet.after(text, at);
            let position = Position { read: key[READ], next };
            let Some(counts) = self.step(machine, position, [eldest, len], start) else { break };
            std::mem::swap(&mut self.threads, &mut self.next);
            ([eldest, len], key[READ], at) = (counts, machine.memory_of(next), at + width);
        }

        key.truncate(HEADER);
        key.extend(&self.threads[..len]);
        if eldest == 0 {
            key[MODE] &= !KNOWS_START;
        } else {
            let firsts = key[HEADER..].iter_mut().step_by(eldest).take(2);
            firsts.for_each(|thread| *thread |= COHORT);
        }
        at
    }

    /// Fills `next`. The counts, given and returned, are of the eldest threads and of all.
    #[inline(always)]
    fn step(
        &mut self,
        machine: &Machine,
        position: Position,
        [eldest, len]: [usize; 2],
        start: Option<StateId>,
    ) -> Option<[usize; 2]> {
        let column = self.column(machine, position.read, position.next)?;
        count_work(len);
        loop {
            self.step += 1;
            let ThreadTable { table, many, reached, step, threads, next, .. } = self;
            reached[NO_THREAD as usize] = *step;
            let successors = &table[column..][..reached.len()];
            let mut list = NextList { successors, many, reached, step: *step, next, len: 0 };
            let counts = (|| {
                let counts =
                    [list.follow(&threads[..eldest])?, list.follow(&threads[eldest..len])?];
                Ok((counts[1] > 0).then_some([counts[0], list.follow(start.as_slice())?]))
            })();
            match counts {
                Ok(counts) => return counts,
                Err(thread) if self.table[column + thread as usize] == Successors::NOT_PLAIN => {
                    return None;
                }
                Err(thread) => {
                    self.table[column + thread as usize] = self.learn(machine, thread, position)
                }
            }
        }
    }

    #[inline(always)]
    fn column(&mut self, machine: &Machine, read: Traits, next: Class) -> Option<usize> {
        let context = self.contexts.iter().position(|&known| known == read).or_else(|| {
            (self.contexts.len() < CONTEXTS).then(|| {
                self.contexts.push(read);
                self.contexts.len() - 1
            })
        })?;
        Some((context * machine.program.alphabet.len() + usize::from(next)) * self.reached.len())
    }

    #[cold]
    fn learn(&mut self, machine: &Machine, thread: StateId, position: Position) -> Successors {
        let place = self.many.len();
        self.many.push(0);
        let is_plain =
            plain_successors(machine, &mut self.closure, thread, position, &mut self.many);
        let successors = match self.many[place + 1..] {
            ref all if !is_plain || all.contains(&NO_THREAD) => Successors::NOT_PLAIN,
            [] => Successors(NO_THREAD),
            [only] => Successors(only),
            _ if self.many.len() > self.table.len() => Successors::NOT_PLAIN,
            ref all => {
                self.many[place] = all.len() as u32;
                return Successors::many(place);
            }
        };
        self.many.truncate(place);
        successors
    }
}

/// The threads of one step, as they are found.
struct NextList<'a> {
    successors: &'a [Successors],
    many: &'a [StateId],
    reached: &'a mut [u64],
    step: u64,
    next: &'a mut [StateId],
    len: usize,
}

impl NextList<'_> {
    /// Adds what `threads` become, and returns how many there then are, or else the first thread
    /// that has no successors in the table.
    #[inline(always)]
    fn follow(&mut self, threads: &[StateId]) -> Result<usize, StateId> {
        for &thread in threads {
            match self.successors[thread as usize] {
                Successors(state) if (state as usize) < self.reached.len() => self.add(state),
                Successors::UNKNOWN | Successors::NOT_PLAIN => return Err(thread),
                listed => {
                    let (count, states) = self.many[listed.place_of_many()..].split_at(1);
                    states[..count[0] as usize].iter().for_each(|&state| self.add(state));
                }
            }
        }
        Ok(self.len)
    }

    #[inline(always)]
    fn add(&mut self, state: StateId) {
        self.next[self.len] = state;
        let last_reached = std::mem::replace(&mut self.reached[state as usize], self.step);
        self.len += usize::from(last_reached != self.step);
    }
}
