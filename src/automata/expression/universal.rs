//! Looks for NFAs of a language that rip into shorter expressions than its DFA does.
//!
//! Every NFA for a language maps into its *universal automaton*. A state of that is a set of DFA
//! states, and stands for the words that all of them accept. It may move to any set that holds all
//! their successors, so no choice of its states and moves accepts a wrong word. The search walks
//! among the choices that still accept every right one: it trades a state or a move for others,
//! drops whatever has become needless, and keeps the result unless it is much worse.

use super::algebra::{Algebra, EMPTY_WORD, Expr};
use super::core::{MAX_STATES, Mask, bits};
use super::gnfa::Gnfa;
use crate::automata::alphabet::ColumnId;
use crate::automata::dfa::Dfa;
use crate::automata::random::Random;
use crate::hash::{FastMap, FastSet};

/// The most subsets of the reversed DFA that states are drawn from.
const MAX_SUBSETS: usize = 4096;

/// The most kinds of symbol that are worth the search.
const MAX_KINDS: usize = 64;

/// How many of the best machines are handed back.
const FINALISTS: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Move {
    from: u8,
    /// A kind of symbol, or one past the last for ε.
    kind: u8,
    to: u8,
}

/// For each state and kind of symbol, the targets.
#[derive(Clone)]
struct Table {
    targets: Vec<Mask>,
    stride: usize,
}

impl Table {
    fn get(&self, from: usize, kind: usize) -> Mask {
        self.targets[from * self.stride + kind]
    }

    fn toggle(&mut self, moves: &[Move]) {
        for it in moves {
            self.targets[usize::from(it.from) * self.stride + usize::from(it.kind)] ^= 1 << it.to;
        }
    }

    fn step(&self, states: Mask, kind: usize) -> Mask {
        bits(states).fold(0, |all, state| all | self.get(state, kind))
    }

    fn close(&self, mut states: Mask) -> Mask {
        let mut fresh = states;
        while fresh != 0 {
            fresh = self.step(fresh, self.stride - 1) & !states;
            states |= fresh;
        }
        states
    }
}

pub(super) struct Universal {
    /// The label of each kind of symbol that the DFA tells apart, and last of ε.
    labels: Vec<Expr>,
    /// The DFA's moves among its live states, as (kind, target). State 0 is its start.
    dfa: Vec<Vec<(usize, usize)>>,
    accepting: Mask,
    /// Every sound move. The first states are the DFA's own, and the last are start and accept.
    allowed: Table,
    size: usize,
    /// Scratch space: the sets of our states that each DFA state has been reached with.
    reached: Vec<Vec<Mask>>,
    pending: Vec<(usize, Mask)>,
    work: usize,
}

impl Universal {
    /// Returns `None` if the minimal DFA `dfa` is too large, or leaves no choice.
    pub fn new(dfa: &Dfa, algebra: &mut Algebra) -> Option<Universal> {
        let useful = dfa.useful_states();
        let live: Vec<_> = dfa.states().filter(|&state| useful[state as usize]).collect();
        (1..MAX_STATES).contains(&live.len()).then_some(())?;
        let mut kinds: Vec<(Vec<Option<usize>>, Vec<ColumnId>)> = Vec::new();
        for column in dfa.alphabet.ids() {
            let target = |&state| live.binary_search(&dfa.target(state, column)).ok();
            let targets: Vec<Option<usize>> = live.iter().map(target).collect();
            match kinds.iter_mut().find(|kind| kind.0 == targets) {
                Some(kind) => kind.1.push(column),
                None if targets.iter().all(Option::is_none) => {}
                None => kinds.push((targets, vec![column])),
            }
            (kinds.len() <= MAX_KINDS).then_some(())?;
        }
        let accepting = mask_of(live.iter().map(|&state| dfa.accepts_at(state)));
        let targets: Vec<&[Option<usize>]> = kinds.iter().map(|kind| &kind.0[..]).collect();
        let mut sets = candidate_sets(live.len(), accepting, &targets)?;
        let size = sets.len();
        sets.extend([1, accepting]);

        let mut allowed = Table { targets: Vec::new(), stride: kinds.len() + 1 };
        for (from, &set) in sets.iter().enumerate() {
            let image = |targets: &&[Option<usize>]| {
                bits(set).try_fold(0, |all: Mask, state| Some(all | 1 << targets[state]?))
            };
            let holders =
                |image: Mask| mask_of(sets.iter().map(|set| image & !set == 0)) & !(1 << size);
            let row = targets.iter().map(|it| image(it).map_or(0, holders));
            let row = row.chain([holders(set) & !(1 << from)]);
            allowed.targets.extend(row.map(|targets| if from == size + 1 { 0 } else { targets }));
        }
        let moves = |state: usize| {
            targets.iter().zip(0..).filter_map(|(it, kind)| Some((kind, it[state]?))).collect()
        };
        Some(Universal {
            dfa: (0..live.len()).map(moves).collect(),
            labels: kinds.iter().map(|kind| algebra.symbols(&kind.1)).chain([EMPTY_WORD]).collect(),
            accepting,
            allowed,
            size,
            reached: vec![Vec::new(); live.len()],
            pending: Vec::new(),
            work: 0,
        })
    }

    /// The best machines that `effort` steps find. `judge` gives a machine's width.
    pub fn search(
        &mut self,
        algebra: &mut Algebra,
        effort: usize,
        mut judge: impl FnMut(Gnfa, &mut Algebra) -> Option<u64>,
    ) -> Vec<Gnfa> {
        let mut random = Random::default();
        let mut widths = FastMap::<Vec<Move>, u64>::default();
        let (mut current, mut width) = (self.own_moves(), u64::MAX);
        let (end, mut stale) = (algebra.work + effort, 0);
        while algebra.work < end && stale < 100 * self.size {
            stale += 1;
            // Some machines are too far to walk to, so now and then one is drawn from scratch.
            let neighbour = match random.below(12) {
                0 => self.pruned(Mask::MAX >> (MAX_STATES - self.size), 0, &[], None, &mut random),
                _ => self.neighbour(&current, &mut random),
            };
            algebra.work += std::mem::take(&mut self.work) / 4;
            let Some(moves) = neighbour else { continue };
            let estimate = *widths.entry(moves.clone()).or_insert_with(|| {
                stale = stale.saturating_sub(10);
                judge(self.gnfa(&moves, algebra), algebra).unwrap_or(u64::MAX)
            });
            let slack = if random.below(4) == 0 { 1 + width / 10 } else { 0 };
            if estimate <= width.saturating_add(slack) {
                (current, width) = (moves, estimate);
            }
        }
        let mut ranked: Vec<_> =
            widths.iter().map(|(moves, &width)| (width, moves.len(), moves)).collect();
        ranked.sort_unstable();
        ranked.iter().take(FINALISTS).map(|it| self.gnfa(it.2, algebra)).collect()
    }

    /// The DFA itself.
    fn own_moves(&self) -> Vec<Move> {
        let epsilon = self.labels.len() - 1;
        let leaving = |from: usize| self.dfa[from].iter().map(move |&(kind, to)| (from, kind, to));
        let moves = (0..self.dfa.len()).flat_map(leaving).chain([(self.size, epsilon, 0)]);
        let moves = moves.chain(bits(self.accepting).map(|from| (from, epsilon, self.size + 1)));
        let mut moves: Vec<Move> = moves
            .map(|(from, kind, to)| Move { from: from as u8, kind: kind as u8, to: to as u8 })
            .collect();
        moves.sort_unstable();
        moves
    }

    /// A machine near `current`, with no move to spare.
    fn neighbour(&mut self, current: &[Move], random: &mut Random) -> Option<Vec<Move>> {
        let old: Mask = current.iter().fold(0, |all, it| all | 1 << it.from | 1 << it.to);
        let added =
            (0..random.below(4)).fold(0, |all: Mask, _| all | 1 << random.below(self.size)) & !old;
        let victim = current[random.below(current.len())];
        let ends: Mask = 0b11 << self.size;
        let dropped = if random.below(3) == 0 { 1 << victim.from & !ends } else { 0 };
        self.pruned((old | added) & !dropped, added, current, Some(victim), random)
    }

    /// A machine on `states` with no move to spare, if there is any. It tends to keep the moves of
    /// `current`, and does without `victim` if it can.
    fn pruned(
        &mut self,
        states: Mask,
        added: Mask,
        current: &[Move],
        victim: Option<Move>,
        random: &mut Random,
    ) -> Option<Vec<Move>> {
        let favour: Vec<usize> = (0..self.size + 2)
            .map(|_| if current.is_empty() { random.below(20_000) } else { 0 })
            .collect();
        // Moves are offered up in order of a random rank, which each trial biases its own way.
        let [for_old, for_added, for_epsilon, for_loop] = [(); 4].map(|()| random.below(3) * 600);
        let mut ranked = Vec::new();
        for from in bits(states) {
            for kind in 0..self.labels.len() {
                for to in bits(self.allowed.get(from, kind) & states) {
                    let it = Move { from: from as u8, kind: kind as u8, to: to as u8 };
                    let biases = [
                        (current.binary_search(&it).is_ok(), 600 + for_old),
                        (added & (1 << from | 1 << to) != 0, 2 * for_added),
                        (kind == self.labels.len() - 1, for_epsilon),
                        (from == to, for_loop),
                    ];
                    let bias: usize = biases.iter().filter(|it| it.0).map(|it| it.1).sum();
                    ranked.push((
                        if Some(it) == victim {
                            0
                        } else {
                            1 + bias + favour[from].min(favour[to]) + random.below(1000)
                        },
                        it,
                    ));
                }
            }
        }
        ranked.sort_unstable();
        self.work += 20 * ranked.len() + self.allowed.targets.len() / 8;
        let moves: Vec<Move> = ranked.into_iter().map(|it| it.1).collect();
        let mut table = Table { targets: vec![0; self.allowed.targets.len()], ..self.allowed };
        table.toggle(&moves);
        self.accepts_everything(&table).then_some(())?;
        let mut kept = Vec::new();
        self.prune(&mut table, &moves, &mut kept);
        kept.sort_unstable();
        Some(kept)
    }

    /// Takes from `table` as many of `moves` as it can spare, the earlier ones first.
    fn prune(&mut self, table: &mut Table, moves: &[Move], kept: &mut Vec<Move>) {
        table.toggle(moves);
        if self.accepts_everything(table) {
            return;
        }
        table.toggle(moves);
        match moves.split_at(moves.len() / 2) {
            ([], needed) => kept.extend(needed),
            (front, back) => {
                self.prune(table, front, kept);
                self.prune(table, back, kept);
            }
        }
    }

    /// Whether the machine with these moves accepts every word that the DFA does. It says no when
    /// finding out would take long.
    fn accepts_everything(&mut self, table: &Table) -> bool {
        self.reached.iter_mut().for_each(Vec::clear);
        self.pending.clear();
        self.pending.push((0, table.close(1 << self.size)));
        let mut index = 0;
        while let Some(&(state, ours)) = self.pending.get(index) {
            index += 1;
            self.work += 3 + self.reached[state].len();
            if self.reached[state].iter().any(|earlier| earlier & !ours == 0) {
                continue;
            }
            let is_missed = self.accepting >> state & 1 != 0 && ours >> (self.size + 1) == 0;
            if ours == 0 || is_missed || self.reached[state].len() > 32 {
                return false;
            }
            self.reached[state].push(ours);
            self.work += self.dfa[state].len() * (2 + ours.count_ones() as usize);
            let next = |&(kind, to): &(usize, usize)| (to, table.close(table.step(ours, kind)));
            self.pending.extend(self.dfa[state].iter().map(next));
        }
        true
    }

    fn gnfa(&self, moves: &[Move], algebra: &mut Algebra) -> Gnfa {
        let mut gnfa = Gnfa::with_states(self.size);
        for it in moves {
            let (from, to) = (usize::from(it.from), usize::from(it.to));
            let label = gnfa.add(from, self.labels[usize::from(it.kind)], to, algebra);
            // A move that is not needed can still shorten a class, as `.` is shorter than `[^\na]`.
            if algebra.prices_spelling && algebra.width(label) > 2 {
                let kinds = (0..self.labels.len() - 1)
                    .filter(|&it| self.allowed.get(from, it) >> to & 1 != 0);
                let widest = kinds.fold(label, |all, kind| algebra.union(all, self.labels[kind]));
                if algebra.width(widest) < algebra.width(label) {
                    gnfa.add(from, widest, to, algebra);
                }
            }
        }
        algebra.work += self.size + 8 * moves.len();
        gnfa
    }
}

fn mask_of(members: impl Iterator<Item = bool>) -> Mask {
    members.zip(0..).fold(0, |all, (is_member, bit)| all | Mask::from(is_member) << bit)
}

/// The universal automaton's states are the intersections of the reversed DFA's subsets. There can
/// be very many, so this takes those of the DFA's own states, then the subsets, then what fits.
fn candidate_sets(states: usize, accepting: Mask, kinds: &[&[Option<usize>]]) -> Option<Vec<Mask>> {
    let (mut subsets, mut seen) = (vec![accepting], FastSet::from_iter([accepting, 0]));
    let mut index = 0;
    while let Some(&subset) = subsets.get(index) {
        let sources = |targets: &&[Option<usize>]| {
            mask_of(targets.iter().map(|target| target.is_some_and(|it| subset >> it & 1 != 0)))
        };
        subsets.extend(kinds.iter().map(sources).filter(|&set| seen.insert(set)));
        (subsets.len() <= MAX_SUBSETS).then_some(())?;
        index += 1;
    }
    let least_holding = |state: usize| {
        subsets.iter().filter(|&set| set >> state & 1 != 0).fold(Mask::MAX, |all, set| all & set)
    };
    let mut sets: Vec<Mask> = (0..states).map(least_holding).collect();
    let add = |sets: &mut Vec<Mask>, set: Mask| {
        if set != 0 && sets.len() < MAX_STATES && !sets.contains(&set) {
            sets.push(set);
        }
    };
    subsets.iter().for_each(|&set| add(&mut sets, set));
    let mut index = states;
    while let Some(&set) = sets.get(index) {
        (0..index).for_each(|other| {
            let common = set & sets[other];
            add(&mut sets, common);
        });
        index += 1;
    }
    Some(sets)
}
