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

/// What a thread becomes.
#[derive(Clone, Copy, Debug)]
enum Successors {
    Unknown,
    /// It may be [`NO_THREAD`], which spares a branch on the text.
    One(StateId),
    /// Their start and end in `many`.
    Many([u32; 2]),
    NotPlain,
}

#[derive(Debug, Default)]
pub(super) struct ThreadTable {
    /// By context, then class, then thread.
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
            table: vec![Successors::Unknown; len],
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
        let (mut next_eldest, mut count) = (0, 0);
        self.step += 1;
        count_work(len);
        for index in 0..len {
            count = self.follow(machine, column, position, self.threads[index], count)?;
            next_eldest = if index < eldest { count } else { next_eldest };
        }
        (count > 0).then_some(())?;
        if let Some(start) = start {
            count = self.follow(machine, column, position, start, count)?;
        }
        Some([next_eldest, count])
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

    /// Adds what `thread` becomes after the first `count` of `next`, and returns how many there are.
    #[inline(always)]
    fn follow(
        &mut self,
        machine: &Machine,
        column: usize,
        position: Position,
        thread: StateId,
        count: usize,
    ) -> Option<usize> {
        let place = column + thread as usize;
        loop {
            let ThreadTable { table, many, reached, step, next, .. } = self;
            let mut add = |count: usize, &state: &StateId| {
                next[count] = state;
                let is_new = std::mem::replace(&mut reached[state as usize], *step) != *step;
                count + usize::from(is_new & (state != NO_THREAD))
            };
            match table[place] {
                Successors::One(state) => return Some(add(count, &state)),
                Successors::Many([first, end]) => {
                    return Some(many[first as usize..end as usize].iter().fold(count, add));
                }
                Successors::NotPlain => return None,
                Successors::Unknown => self.table[place] = self.learn(machine, thread, position),
            }
        }
    }

    #[cold]
    fn learn(&mut self, machine: &Machine, thread: StateId, position: Position) -> Successors {
        let first = self.many.len();
        let is_plain =
            plain_successors(machine, &mut self.closure, thread, position, &mut self.many);
        let successors = match self.many[first..] {
            ref all if !is_plain || all.contains(&NO_THREAD) => Successors::NotPlain,
            [] => Successors::One(NO_THREAD),
            [only] => Successors::One(only),
            _ if self.many.len() > self.table.len() => Successors::NotPlain,
            _ => return Successors::Many([first as u32, self.many.len() as u32]),
        };
        self.many.truncate(first);
        successors
    }
}
