//! The subset construction: how one DFA state leads to the next.

use std::ops::ControlFlow;

use super::key::{
    COHORT, DOOMED, ENTRY_SHIFT, HAS_MATCHED, HEADER, KNOWS_START, MODE, READ, SKIPS_EMPTY, SPAWNS,
};
use super::transition::{Tags, Transition};
use crate::nfa::{
    Class, Closure, Nfa, Oracle, PatternId, Position, Preference, ProbeId, Sink, SlotId, StateId,
    Traits,
};

/// What is kept beside each transition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NoteKind {
    None,
    /// The patterns that match.
    Patterns,
    /// A [`Move`] for the match and for each thread, then the slots that they refer to.
    Moves,
}

/// A thread's parent, and the start and end of the slots saved on the way from it.
pub(super) type Move = [u32; 3];

/// Works out transitions. The public fields describe the latest.
#[derive(Debug)]
pub(super) struct Subset {
    pub preference: Preference,
    pub notes: NoteKind,
    /// The slots of a step can number threads times groups. Past this many, it is given up.
    max_saves: usize,
    /// Boxed, since each step takes it out.
    closure: Option<Box<Closure>>,
    /// Where in `answers` each probe was last put.
    place_of_answer: Vec<u32>,
    moves: Vec<Move>,
    saves: Vec<SlotId>,
    pub key: Vec<u32>,
    pub tags: Tags,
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
    pub fn new(preference: Preference, notes: NoteKind, scratch_limit: usize) -> Subset {
        Subset {
            preference,
            notes,
            max_saves: scratch_limit / 8 / size_of::<SlotId>(),
            closure: None,
            place_of_answer: Vec::new(),
            moves: Vec::new(),
            saves: Vec::new(),
            key: Vec::with_capacity(16),
            tags: Tags::NONE,
            direct_saves: Transition::NO_SAVES,
            note: Vec::new(),
            answers: Vec::new(),
        }
    }

    pub fn step(&mut self, nfa: &Nfa, from: &[u32], next: Class, place: Place<'_>) {
        let mode = from[MODE];
        let (doomed, live) = from[HEADER..].split_at(from[DOOMED] as usize);
        self.begin(nfa.memory_of(next));
        let mut closure = self.closure.take().unwrap_or_default();
        let position = Position { read: from[READ], next };
        let is_doomed = !doomed.is_empty();
        let mut step = Step {
            subset: self,
            nfa,
            place,
            position,
            is_doomed,
            parent: 0,
            counts: false,
            accepted: false,
        };
        let cohorts = |threads| <[u32]>::chunk_by(threads, |_, thread| thread & COHORT == 0);
        let cuts = step.subset.preference != Preference::All;

        closure.begin_step();
        if !doomed.is_empty() {
            // Only the previous match can be reached, and only threads above it are known to fail.
            cohorts(doomed).any(|cohort| step.follow_cohort(cohort, &mut closure).0);
            step.subset.doom_all();
            closure.forget_paths();
        }

        (step.counts, step.is_doomed) = (true, false);
        let (mut tags, mut knows_start) = (Tags::NONE, false);
        for (index, cohort) in cohorts(live).enumerate() {
            let is_eldest = index == 0 && mode & KNOWS_START != 0;
            let (accepted, survives) = step.follow_cohort(cohort, &mut closure);
            knows_start |= is_eldest && survives;
            tags |= (Tags::MATCH | Tags::FROM_FRESH.when(is_eldest)).when(accepted);
            if accepted && cuts {
                break;
            }
        }

        let spawns = |tags: Tags| mode & SPAWNS != 0 && !(cuts && tags.has(Tags::MATCH));
        if spawns(tags) {
            let is_alone = step.subset.live().is_empty();
            step.counts = mode & SKIPS_EMPTY == 0;
            let start = nfa.starts[(mode >> ENTRY_SHIFT) as usize];
            let (accepted, survives) = step.follow_cohort(&[start], &mut closure);
            knows_start |= is_alone && survives;
            tags |= Tags::FRESH.when(is_alone && survives);
            tags |= (Tags::MATCH | Tags::EMPTY).when(accepted && step.counts);
        }
        self.closure = Some(closure);
        self.tags = tags;
        let spawns_again = spawns(tags) && !nfa.spawns_once;
        self.key[MODE] = if spawns_again { SPAWNS | mode >> ENTRY_SHIFT << ENTRY_SHIFT } else { 0 };
        self.finish(knows_start && cuts, next == nfa.alphabet.edge());
        if self.notes == NoteKind::Moves {
            self.note_moves(mode & HAS_MATCHED != 0 || tags.has(Tags::MATCH));
        }
    }

    /// Whether the latest step has all its slots.
    pub fn is_complete(&self) -> bool {
        self.saves.len() <= self.max_saves
    }

    fn begin(&mut self, read: Traits) {
        self.key.clear();
        self.key.extend([0, read, 0]);
        self.note.clear();
        self.answers.clear();
        self.saves.clear();
        self.moves.clear();
        if self.notes == NoteKind::Moves {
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
            self.live().sort();
        }
        if at_edge || self.live().is_empty() && self.key[MODE] & SPAWNS == 0 {
            self.tags |= Tags::DEAD | Tags::UNCHAINED;
            self.tags |= Tags::CHAINABLE.when(self.tags.has(Tags::FROM_FRESH));
        } else if self.key.len() == HEADER {
            self.tags |= Tags::IDLE;
        }
        self.key[MODE] |= if knows_start { KNOWS_START } else { 0 };
    }

    /// Slots that every thread saves belong to the winner whichever it is, so they are written
    /// on the way forward. Anything else must be recorded, to be walked back from the match.
    fn note_moves(&mut self, has_matched: bool) {
        let saves = |&[_, start, end]: &Move| &self.saves[start as usize..end as usize];
        let threads = &mut self.moves[1..];
        let common = threads.first().map_or(&[][..], saves);
        self.direct_saves = Transition::NO_SAVES;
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
        self.tags |= Tags::RECORD.when(threads.iter().zip(0..).any(changes));
        if self.tags.has(Tags::RECORD | Tags::MATCH) {
            let base = self.moves.as_flattened().len() as u32;
            self.note.extend(self.moves.iter().flat_map(|it| [it[0], base + it[1], base + it[2]]));
            self.note.extend(&self.saves);
        }
    }

    fn add_move(&mut self, parent: u32, saved: &[SlotId]) -> Move {
        let start = self.saves.len() as u32;
        if self.is_complete() {
            self.saves.extend(saved);
        }
        [parent, start, self.saves.len() as u32]
    }
}

/// One step in progress.
struct Step<'s, 'p> {
    subset: &'s mut Subset,
    nfa: &'s Nfa,
    place: Place<'p>,
    position: Position,
    /// The threads are doomed. Their search did not start here, whatever `\G` says.
    is_doomed: bool,
    parent: u32,
    /// Whether a match that is found now is reported.
    counts: bool,
    accepted: bool,
}

impl Step<'_, '_> {
    /// Returns whether the cohort matched, and whether any of it survives.
    fn follow_cohort(&mut self, threads: &[u32], closure: &mut Closure) -> (bool, bool) {
        let first = self.subset.key.len();
        self.accepted = false;
        let _: ControlFlow<()> = threads.iter().try_for_each(|thread| {
            closure.follow(self.nfa, thread & !COHORT, self.position, self)?;
            self.parent += 1;
            ControlFlow::Continue(())
        });
        // With no priorities, the order of a cohort's threads does not matter.
        let Subset { preference, notes, key, .. } = self.subset;
        if *preference != Preference::First
            && *notes != NoteKind::Moves
            && !self.nfa.countdowns.is_empty()
        {
            self.nfa.drop_outlasted(key, first);
        }
        let survivor = self.subset.key.get_mut(first).map(|thread| *thread |= COHORT);
        (self.accepted, survivor.is_some())
    }
}

impl Sink for Step<'_, '_> {
    fn probe(&mut self, probe: ProbeId) -> bool {
        if self.is_doomed
            && let Some(answer) = self.nfa.alphabet.checks.past_search_start(probe)
        {
            return answer;
        }
        let Subset { answers, place_of_answer: places, .. } = self.subset;
        places.resize(places.len().max(usize::from(probe) + 1), 0);
        let place = &mut places[usize::from(probe)];
        if answers.get(*place as usize).is_none_or(|known| known.0 != probe) {
            *place = answers.len() as u32;
            answers.push((probe, self.place.oracle.holds(probe, self.place.text, self.place.at)));
        }
        answers[*place as usize].1
    }

    #[inline]
    fn thread(&mut self, state: StateId, saved: &[SlotId]) {
        self.subset.key.push(state);
        if self.subset.notes == NoteKind::Moves {
            let to_thread = self.subset.add_move(self.parent, saved);
            self.subset.moves.push(to_thread);
        }
    }

    fn accept(&mut self, pattern: PatternId, saved: &[SlotId]) -> ControlFlow<()> {
        match self.subset.notes {
            NoteKind::Patterns if self.counts => self.subset.note.push(pattern),
            NoteKind::Moves if !self.accepted => {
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
