//! The textbook's constructions as data, for a front end that shows them its own way.

use crate::automata::alphabet::{Alphabet, Column, EPSILON};
use crate::automata::dfa::Dfa;
use crate::automata::error::Result;
use crate::automata::expression::{Notation, Ripping};
use crate::automata::limits::Budget;
use crate::automata::machine::Nfa;
use crate::automata::names::{Names, StateSet};
use crate::automata::reader::Reader;
use crate::automata::rounds::Rounds;
use crate::automata::{format, subset, textbook};
use crate::hash::FastMap;
use crate::nfa::StateId;

/// A subexpression's part of a whole machine.
pub struct Piece {
    pub text: String,
    /// Its start is the first.
    pub states: Vec<usize>,
    pub accept: Vec<usize>,
    pub arrows: Vec<[usize; 2]>,
}

/// The machine that the reader's construction builds, and if it has at most `most` states, its pieces.
pub fn construct(
    reader: &Reader,
    text: &str,
    notation: Notation,
    most: usize,
) -> Result<(Nfa, Vec<Piece>)> {
    let (whole, mut pieces) = (reader.expression(text, notation, None)?, Vec::new());
    // Over whole-word symbols, the pieces are those of another machine: the one for their spelling.
    if whole.state_count() <= most && !whole.alphabet.has_words() {
        let ids: FastMap<String, usize> =
            (0..whole.state_count()).map(|state| (whole.name(state).into_owned(), state)).collect();
        let mut watch = |text: &str, piece: &Nfa| {
            let id = |state: StateId| ids[&*piece.names.get(state)];
            pieces.push(Piece {
                text: text.to_owned(),
                states: piece.states().map(id).collect(),
                accept: piece.accept_states().map(id).collect(),
                arrows: piece.edges().map(|(from, _, to)| [id(from), id(to)]).collect(),
            });
        };
        reader.expression(text, notation, Some(&mut watch))?;
    }
    Ok((whole, pieces))
}

/// A machine whose states are sets of another's. They are called A, B, C and so on, or ∅.
pub struct Subsets {
    pub machine: Nfa,
    pub members: Vec<Vec<usize>>,
}

impl Subsets {
    fn new(machine: Nfa, sets: &[StateSet]) -> Subsets {
        let mut letters = (0..).map(letters);
        let name =
            |set: &StateSet| if set.is_empty() { Some("∅".into()) } else { letters.next() };
        let machine = machine.named(Names::Given(sets.iter().filter_map(name).collect()));
        Subsets { machine, members: sets.iter().map(|set| numbers(set)).collect() }
    }
}

/// The name that a spreadsheet gives to a column.
fn letters(index: usize) -> String {
    let last = char::from(b'A' + (index % 26) as u8);
    if index < 26 { last.to_string() } else { format!("{}{last}", letters(index / 26 - 1)) }
}

fn numbers(states: &[StateId]) -> Vec<usize> {
    states.iter().map(|&state| state as usize).collect()
}

pub fn all_subsets(nfa: &Nfa) -> Result<Subsets> {
    let (dfa, sets) = nfa.determinize(&mut Budget::new(nfa.limits))?;
    Ok(Subsets::new(dfa.into(), &sets))
}

/// The part of the subset construction that reading `word` needs, and the column and target of each
/// move that is taken. A symbol outside Σ ends the run.
pub fn needed_subsets(nfa: &Nfa, word: &str) -> Result<(Subsets, Vec<(usize, usize)>)> {
    let (mut subsets, budget) = (subset::Subsets::new(nfa), &mut Budget::new(nfa.limits));
    let (mut moves, mut path, mut state) = (FastMap::default(), Vec::new(), 0);
    for column in nfa.alphabet.word(word).symbols().iter().map_while(|it| nfa.alphabet.find(it)) {
        let known = moves.get(&(state, column)).copied();
        let next = known.map_or_else(|| subsets.next(state, column, budget), Ok)?;
        budget.allow_states(subsets.sets.len())?;
        moves.insert((state, column), next);
        path.push((column as usize, next as usize));
        state = next;
    }
    let accepting = (0..subsets.sets.len()).map(|it| subsets.accepts(it as StateId)).collect();
    let edges = moves.into_iter().map(|((from, column), to)| (from, column, to)).collect();
    let machine = Nfa::from_edges(nfa.alphabet.clone(), 0, accepting, edges, nfa.limits);
    Ok((Subsets::new(machine, &subsets.sets), path))
}

pub struct Refinement {
    pub minimal: Dfa,
    pub unreachable: Vec<usize>,
    /// The blocks after each round.
    pub rounds: Vec<Vec<Vec<usize>>>,
    /// For each state of the minimal DFA, the states that it is made of.
    pub merged: Vec<Vec<usize>>,
}

/// Minimisation, with at most the first `most` of its rounds.
pub fn refine(dfa: &Dfa, most: usize) -> Result<Refinement> {
    let all = |blocks: &[Vec<StateId>]| blocks.iter().map(|block| numbers(block)).collect();
    let mut work = Rounds::new(dfa)?;
    let mut rounds = vec![all(&work.blocks)];
    while rounds.len() < most && work.split()? {
        rounds.push(all(&work.blocks));
    }
    let (unreachable, merged) = (numbers(&work.unreachable), all(&work.merged));
    Ok(Refinement { minimal: work.minimal, unreachable, rounds, merged })
}

/// A generalised NFA, whose arrows have expressions.
pub struct Gnfa {
    /// The state whose removal made it.
    pub removed: Option<usize>,
    /// The number and name of each state that is left. The added start and accept states are last.
    pub states: Vec<(usize, String)>,
    pub arrows: Vec<(usize, String, usize)>,
}

/// The GNFA before any state is ripped and after each, and the last label.
pub fn eliminate(nfa: &Nfa, notation: Notation) -> Result<(Vec<Gnfa>, String)> {
    let mut states: Vec<(usize, String)> = Ripping::names(nfa).into_iter().enumerate().collect();
    let mut all = Vec::new();
    let result = Ripping::run(nfa, &[], notation, |removed, ripping| {
        states.retain(|state| Some(state.0) != removed);
        all.push(Gnfa { removed, states: states.clone(), arrows: ripping.arrows()? });
        Ok(())
    })?;
    Ok((all, result))
}

/// `nfa` without the symbols that are on none of its moves.
pub fn over_symbols_read(nfa: &Nfa) -> Result<Nfa> {
    let mut is_read = vec![false; nfa.alphabet.columns().len()];
    nfa.edges().filter(|edge| edge.1 != EPSILON).for_each(|edge| is_read[edge.1 as usize] = true);
    let read = nfa.alphabet.columns().iter().zip(is_read).filter(|it| it.1).map(|it| it.0.clone());
    Ok(nfa.over(&Alphabet::from_columns(read.collect()))?.into_owned())
}

/// `nfa` without the states from which no word is accepted, but for its start, and the numbers
/// that the others had.
pub fn without_dead_states(nfa: &Nfa) -> (Nfa, Vec<usize>) {
    let (turned, mut is_live) = (nfa.transposed(), nfa.accepting.clone());
    let mut pending: Vec<StateId> = nfa.accept_states().collect();
    while let Some(state) = pending.pop() {
        let sources = turned.moves(state).iter().map(|it| it.target);
        pending.extend(sources.filter(|&it| !std::mem::replace(&mut is_live[it as usize], true)));
    }
    let kept: Vec<StateId> =
        nfa.states().filter(|&it| is_live[it as usize] || it == nfa.start).collect();
    let new = |state: StateId| kept.partition_point(|&it| it < state) as StateId;
    let edges = nfa.edges().filter(|edge| is_live[edge.2 as usize]);
    let edges = edges.map(|(from, column, to)| (new(from), column, new(to))).collect();
    let accepting = kept.iter().map(|&state| nfa.accepts_at(state)).collect();
    let live = Nfa::from_edges(nfa.alphabet.clone(), new(nfa.start), accepting, edges, nfa.limits);
    (live.named(nfa.names.select(kept.clone())), numbers(&kept))
}

/// `nfa` with its states called q0, q1 and so on.
pub fn renumbered(nfa: Nfa) -> Nfa {
    nfa.named(Names::Numbered)
}

/// The machines over one readable member of each class that any of them tells apart. The first
/// words of these show how they differ, where those over a class would only count through it.
pub fn over_examples(machines: &[&Nfa; 2]) -> Result<[Nfa; 2]> {
    let alphabet = machines[0].alphabet.union(&machines[1].alphabet);
    let examples = alphabet.columns().iter().map(|column| Column::of_symbol(&column.example()));
    let examples = Alphabet::from_columns(examples.collect());
    Ok([machines[0].over(&examples)?.into_owned(), machines[1].over(&examples)?.into_owned()])
}

/// The heading of each column, in quotes if it could be misread.
pub fn headings(alphabet: &Alphabet) -> Vec<String> {
    alphabet.ids().map(|id| alphabet.heading(id)).collect()
}

pub fn column_of(alphabet: &Alphabet, symbol: &str) -> Option<usize> {
    alphabet.find(symbol).map(|id| id as usize)
}

/// `text`, with escapes for the characters that cannot be seen.
pub fn visible(text: &str) -> String {
    format::visible(text)
}

/// The text of a file, in any encoding that is read.
pub fn decode(contents: &[u8]) -> Result<String> {
    Ok(format::text(contents)?.into_owned())
}

/// A textbook's expression as a pattern in which Σ is any character, and the notes on it.
pub fn as_pattern(expression: &str) -> Result<(String, Vec<String>)> {
    textbook::translate(expression, None, "(?:").map(|it| (it.pattern, it.notes))
}
