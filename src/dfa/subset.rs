//! What a DFA state is, and how one leads to the next.
//!
//! A state's key is a header and then its threads, in order of priority:
//!
//! - *Doomed* threads come first. They outlived the previous match, so they are known to fail.
//!   They displace their duplicates, which keeps a whole iteration linear.
//! - Live threads follow, oldest first. Those that started together form a *cohort*.

use std::ops::ControlFlow;

use super::entry::Flags;
use super::openings::Openings;
use crate::nfa::{
    Class, Closure, Nfa, Oracle, PatternId, Position, Preference, ProbeId, Program, Sink, Slot,
    StateId, Traits,
};

/// The header's words.
const MODE: usize = 0;
const READ: usize = 1;
const DOOMED: usize = 2;
const HEADER: usize = 3;

/// A new thread starts at each position.
pub(super) const SPAWNS: u32 = 1;
/// An empty match here touches the previous match, and does not count.
pub(super) const SKIPS_EMPTY: u32 = 1 << 1;
/// The first cohort started at the last `FRESH` position.
const KNOWS_START: u32 = 1 << 2;
/// There has been a match, whose groups later threads must not overwrite.
const HAS_MATCHED: u32 = 1 << 3;

/// Set on the first thread of a cohort, where the boundary matters.
const COHORT: u32 = 1 << 31;

/// Saving to this slot does no harm: the end of the match is written last.
pub(super) const SPARE_SLOT: u8 = 1;

/// The slots of a step can number threads times groups. Past this many, it is given up.
const MAX_SAVES: usize = 1 << 18;

/// What is kept beside each transition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Notes {
    None,
    /// The patterns that match.
    Patterns,
    /// A [`Move`] for the match and for each thread, then the slots that they refer to.
    Moves,
}

/// A thread's parent, and the start and end of the slots saved on the way from it.
pub(super) type Move = [u32; 3];

/// Writes the key of a state where a search starts. With no `SPAWNS`, it is anchored.
pub(super) fn start_key(key: &mut Vec<u32>, nfa: &Nfa, mode: u32, read: Traits) {
    key.clear();
    match mode & SPAWNS {
        0 => key.extend([mode | KNOWS_START, read, 0, nfa.start | COHORT]),
        _ => key.extend([mode, read, 0]),
    }
}

/// Writes the key that starts the next search where the state `matched` found its match.
pub(super) fn restart_key(key: &mut Vec<u32>, matched: &[u32], mode: u32, dooms: bool) {
    let threads = if dooms { &matched[HEADER..] } else { &[] };
    key.clear();
    key.extend([mode, matched[READ], threads.len() as u32]);
    key.extend(threads);
}

pub(super) fn has_doomed(key: &[u32]) -> bool {
    key[DOOMED] > 0
}

pub(super) fn read_traits(key: &[u32]) -> Traits {
    key[READ]
}

pub(super) fn live_threads(key: &[u32]) -> impl Iterator<Item = StateId> + '_ {
    key[HEADER + key[DOOMED] as usize..].iter().map(|thread| thread & !COHORT)
}

/// Works out transitions. The public fields describe the latest.
#[derive(Debug)]
pub(super) struct Subset {
    pub preference: Preference,
    notes: Notes,
    closure: Closure,
    moves: Vec<Move>,
    saves: Vec<Slot>,
    pub key: Vec<u32>,
    pub flags: Flags,
    pub direct_saves: [u8; 2],
    pub note: Vec<u32>,
    /// The probes that it depended on, in the order asked.
    pub answers: Vec<(ProbeId, bool)>,
}

/// Where a step is taken.
pub(super) struct Place<'a> {
    pub text: &'a [u8],
    pub at: usize,
    pub oracle: &'a mut dyn Oracle,
}

impl Subset {
    pub fn new(preference: Preference, notes: Notes) -> Subset {
        Subset {
            preference,
            notes,
            closure: Closure::default(),
            moves: Vec::new(),
            saves: Vec::new(),
            key: Vec::with_capacity(16),
            flags: Flags::NONE,
            direct_saves: [SPARE_SLOT; 2],
            note: Vec::new(),
            answers: Vec::new(),
        }
    }

    pub fn step(
        &mut self,
        machine: (&Program, &Nfa),
        openings: &mut Openings,
        from: &[u32],
        next: Class,
        place: Place<'_>,
    ) {
        let (program, nfa) = machine;
        let mode = from[MODE];
        let (doomed, live) = from[HEADER..].split_at(from[DOOMED] as usize);
        self.begin(program.alphabet.traits(next) & nfa.remembered);
        let mut closure = std::mem::take(&mut self.closure);
        let position = Position { read: from[READ], next };
        let mut pass = Pass { subset: self, place, parent: 0, counts: false, accepted: false };
        let follow = |pass: &mut Pass<'_, '_>, threads: &[u32], closure: &mut Closure| {
            pass.follow_cohort(threads, |thread, pass| {
                closure.follow(machine, thread, position, pass)
            })
        };
        let cohorts = |threads| <[u32]>::chunk_by(threads, |_, thread| thread & COHORT == 0);
        let cuts = pass.subset.preference != Preference::All;

        closure.begin_step();
        if !doomed.is_empty() {
            // Only the previous match can be reached, and only threads above it are known to fail.
            cohorts(doomed).any(|cohort| follow(&mut pass, cohort, &mut closure).0);
            pass.subset.doom_all();
            closure.forget_paths();
        }

        pass.counts = true;
        let (mut flags, mut knows_start) = (Flags::NONE, false);
        for (index, cohort) in cohorts(live).enumerate() {
            let is_eldest = index == 0 && mode & KNOWS_START != 0;
            let (accepted, survives) = follow(&mut pass, cohort, &mut closure);
            knows_start |= is_eldest && survives;
            flags |= (Flags::MATCH | Flags::FROM_FRESH.when(is_eldest)).when(accepted);
            if accepted && cuts {
                break;
            }
        }

        let spawns = |flags: Flags| mode & SPAWNS != 0 && !(cuts && flags.has(Flags::MATCH));
        if spawns(flags) {
            let is_alone = pass.subset.live().is_empty();
            pass.counts = mode & SKIPS_EMPTY == 0;
            let (accepted, survives) = match openings.at(machine, position) {
                Some(threads) => pass.follow_cohort(&[nfa.start], |_, pass| {
                    closure.replay(threads, pass);
                    ControlFlow::Continue(())
                }),
                None => follow(&mut pass, &[nfa.start], &mut closure),
            };
            knows_start |= is_alone && survives;
            flags |= Flags::FRESH.when(is_alone && survives && cuts);
            flags |= (Flags::MATCH | Flags::EMPTY).when(accepted && pass.counts);
        }
        self.closure = closure;
        self.flags = flags;
        self.key[MODE] = if spawns(flags) { SPAWNS } else { 0 };
        self.finish(knows_start && cuts, next == program.alphabet.edge());
        if self.notes == Notes::Moves {
            self.note_moves(mode & HAS_MATCHED != 0 || flags.has(Flags::MATCH));
        }
    }

    /// Whether the latest step has all its slots.
    pub fn is_complete(&self) -> bool {
        self.saves.len() <= MAX_SAVES
    }

    fn begin(&mut self, read: Traits) {
        self.key.clear();
        self.key.extend([0, read, 0]);
        self.note.clear();
        self.answers.clear();
        self.saves.clear();
        self.moves.clear();
        if self.notes == Notes::Moves {
            self.moves.push(Move::default());
        }
    }

    fn live(&mut self) -> &mut [u32] {
        let first = HEADER + self.key[DOOMED] as usize;
        &mut self.key[first..]
    }

    fn doom_all(&mut self) {
        self.key[DOOMED] = (self.key.len() - HEADER) as u32;
        self.key[HEADER..].iter_mut().for_each(|thread| *thread &= !COHORT);
    }

    /// Drops from the key whatever cannot affect a result, so that more states are equal.
    fn finish(&mut self, knows_start: bool, at_edge: bool) {
        let boundaries = match self.preference {
            Preference::Longest => usize::MAX,
            _ if knows_start => 2,
            _ => 0,
        };
        let firsts = self.live().iter_mut().filter(|thread| **thread & COHORT != 0);
        firsts.skip(boundaries).for_each(|thread| *thread &= !COHORT);
        if self.preference == Preference::All {
            self.live().sort_unstable();
        }
        if at_edge || self.live().is_empty() && self.key[MODE] & SPAWNS == 0 {
            self.flags |= Flags::DEAD | Flags::UNCHAINED;
            self.flags |= Flags::CHAINABLE.when(self.flags.has(Flags::FROM_FRESH));
        } else if self.key.len() == HEADER {
            self.flags |= Flags::IDLE;
        }
        self.key[MODE] |= if knows_start { KNOWS_START } else { 0 };
    }

    /// Slots that every thread saves belong to the winner whichever it is, so they are written
    /// on the way forward. Anything else must be recorded, to be walked back from the match.
    fn note_moves(&mut self, has_matched: bool) {
        let saves = |&[_, start, end]: &Move| &self.saves[start as usize..end as usize];
        let threads = &mut self.moves[1..];
        let common = threads.first().map_or(&[][..], saves);
        self.direct_saves = [SPARE_SLOT; 2];
        if has_matched {
            self.key[MODE] |= HAS_MATCHED;
        } else if common.len() <= 2
            && common.iter().all(|&slot| slot <= u8::MAX.into())
            && threads.iter().all(|thread| saves(thread) == common)
        {
            self.direct_saves.iter_mut().zip(common).for_each(|(to, &slot)| *to = slot as u8);
            threads.iter_mut().for_each(|thread| thread[2] = thread[1]);
        }
        let changes = |(&[parent, start, end], index): (&Move, u32)| parent != index || start < end;
        self.flags |= Flags::RECORD.when(threads.iter().zip(0..).any(changes));
        if self.flags.has(Flags::RECORD | Flags::MATCH) {
            let base = self.moves.as_flattened().len() as u32;
            self.note.extend(self.moves.iter().flat_map(|it| [it[0], base + it[1], base + it[2]]));
            self.note.extend(&self.saves);
        }
    }

    fn add_move(&mut self, parent: u32, saved: &[Slot]) -> Move {
        let start = self.saves.len() as u32;
        if self.is_complete() {
            self.saves.extend(saved);
        }
        [parent, start, self.saves.len() as u32]
    }
}

/// One step in progress.
struct Pass<'s, 'p> {
    subset: &'s mut Subset,
    place: Place<'p>,
    parent: u32,
    /// Whether a match that is found now is reported.
    counts: bool,
    accepted: bool,
}

impl Pass<'_, '_> {
    /// Returns whether the cohort matched, and whether any of it survives.
    fn follow_cohort(
        &mut self,
        threads: &[u32],
        mut follow: impl FnMut(StateId, &mut Self) -> ControlFlow<()>,
    ) -> (bool, bool) {
        let first = self.subset.key.len();
        self.accepted = false;
        let _ = threads.iter().try_for_each(|thread| {
            follow(thread & !COHORT, self).map_continue(|()| self.parent += 1)
        });
        let survivor = self.subset.key.get_mut(first).map(|thread| *thread |= COHORT);
        (self.accepted, survivor.is_some())
    }
}

impl Sink for Pass<'_, '_> {
    fn probe(&mut self, probe: ProbeId) -> bool {
        if let Some(&(_, answer)) = self.subset.answers.iter().find(|asked| asked.0 == probe) {
            return answer;
        }
        let answer = self.place.oracle.holds(probe, self.place.text, self.place.at);
        self.subset.answers.push((probe, answer));
        answer
    }

    #[inline]
    fn thread(&mut self, state: StateId, saved: &[Slot]) {
        self.subset.key.push(state);
        if self.subset.notes == Notes::Moves {
            let to_thread = self.subset.add_move(self.parent, saved);
            self.subset.moves.push(to_thread);
        }
    }

    fn accept(&mut self, pattern: PatternId, saved: &[Slot]) -> ControlFlow<()> {
        match self.subset.notes {
            Notes::Patterns if self.counts => self.subset.note.push(pattern),
            Notes::Moves if !self.accepted => {
                self.subset.moves[0] = self.subset.add_move(self.parent, saved);
            }
            _ => {}
        }
        self.accepted = true;
        match self.subset.preference {
            Preference::First => ControlFlow::Break(()),
            _ => ControlFlow::Continue(()),
        }
    }
}
