//! Constructions worked as a textbook works them. Each function hands its lines to `show`, one at a
//! time, and returns the construction's result. The wording is for people, and may change.
//!
//! ```
//! use rxmatch::automata::{Nfa, steps};
//!
//! let machine = Nfa::new(["p", "q"], ["a"], [("p", "a", "p"), ("p", "a", "q")], "p", ["q"])?;
//! let mut lines = Vec::new();
//! assert!(steps::run(&machine, "a", |line| lines.push(line.to_owned())));
//! assert_eq!(lines, ["start  {p}", "a      {p,q}"]);
//! # Ok::<(), rxmatch::automata::Error>(())
//! ```

use super::alphabet::ColumnId;
use super::combine::{Others, product};
use super::construction::Construction;
use super::dfa::Dfa;
use super::error::Result;
use super::expression::{Notation, Ripping};
use super::format::pad;
use super::limits::Budget;
use super::machine::Nfa;
use super::names::{quote, unused_name};
use super::reader::Reader;
use crate::hash::FastMap;
use crate::nfa::StateId;

/// Runs `word`, showing the states after each symbol. Returns whether it is accepted.
pub fn run(nfa: &Nfa, word: &str, mut show: impl FnMut(&str)) -> bool {
    let shown = |symbol: &String| match nfa.alphabet.find(symbol) {
        Some(id) if nfa.alphabet.column(id).class().is_none() => nfa.alphabet.heading(id),
        _ if symbol.chars().all(char::is_alphanumeric) => symbol.clone(),
        _ => quote(symbol),
    };
    let mut labels = vec!["start".to_owned()];
    labels.extend(nfa.alphabet.word(word).symbols().iter().map(shown));
    let width = labels.iter().map(|label| label.chars().count()).max().unwrap_or(0);
    let (is_deterministic, mut accepted) = (nfa.is_deterministic(), false);
    for (label, set) in labels.iter().zip(nfa.run(word)) {
        let states = match set[..] {
            [only] if is_deterministic => nfa.names.member(only).into_owned(),
            _ => nfa.names.set(&set),
        };
        show(&format!("{}  {states}", pad(label, width)));
        accepted = nfa.accepts_any(&set);
    }
    accepted
}

/// The subset construction, showing each row: where the members move, and the ε-closure E of that.
pub fn to_dfa(nfa: &Nfa, mut show: impl FnMut(&str)) -> Result<Dfa> {
    let (dfa, subsets) = nfa.determinize(&mut Budget::new(nfa.limits))?;
    let has_epsilon = nfa.has_epsilon();
    let closed = |moved: &[StateId], subset: StateId| match has_epsilon && !moved.is_empty() {
        true => format!("E({}) = {}", nfa.names.set(moved), dfa.names.get(subset)),
        false => dfa.names.get(subset).into_owned(),
    };
    show(&format!("start: {}", closed(&[nfa.start], 0)));
    show_rows(&dfa, show, |row, column| {
        let members = subsets[row as usize].iter();
        let mut moved: Vec<_> = members.flat_map(|&it| nfa.targets(it, column)).collect();
        moved.sort_unstable();
        moved.dedup();
        closed(&moved, dfa.target(row, column))
    });
    Ok(dfa)
}

/// Shows the moves of a DFA that was built breadth first, and which of them find a new state.
fn show_rows(dfa: &Dfa, mut show: impl FnMut(&str), work: impl Fn(StateId, ColumnId) -> String) {
    let mut known = 1;
    for row in dfa.states() {
        let accepts = if dfa.accepts_at(row) { ", accepting" } else { "" };
        show(&format!("row {}{accepts}", dfa.names.get(row)));
        for column in dfa.alphabet.ids() {
            let target = dfa.target(row, column);
            let note = if target == known { "  (new)" } else { "" };
            known = known.max(target + 1);
            show(&format!("  on {}: {}{note}", dfa.alphabet.heading(column), work(row, column)));
        }
    }
}

/// The machine for an expression, showing that of each subexpression but the whole. States keep
/// their names throughout. The construction is the reader's, or else Sipser's.
pub fn construct(
    reader: &Reader,
    expression: &str,
    notation: Notation,
    mut show: impl FnMut(&str),
) -> Result<Nfa> {
    let reader = reader.clone().construction(reader.construction.unwrap_or(Construction::Sipser));
    // The last piece is the result, so each table is shown only when there is a next.
    let mut table = String::new();
    let mut watch = |text: &str, piece: &Nfa| {
        std::mem::replace(&mut table, format!("{piece}\n")).lines().for_each(&mut show);
        show(&format!("machine for {text}"));
    };
    reader.expression(expression, notation, Some(&mut watch))
}

/// [`Nfa::intersection_all`], showing the DFAs that it starts from and each tuple as it is found.
pub fn intersection<'a>(
    first: &'a Nfa,
    others: impl IntoIterator<Item = &'a Nfa>,
    show: impl FnMut(&str),
) -> Result<Dfa> {
    show_product(&first.factors(others)?, Others::Accept, show)
}

/// [`Nfa::difference`], showing the DFAs that it starts from and each pair as it is found.
pub fn difference(first: &Nfa, second: &Nfa, show: impl FnMut(&str)) -> Result<Dfa> {
    show_product(&first.factors([second])?, Others::Reject, show)
}

fn show_product(factors: &[Dfa], others: Others, mut show: impl FnMut(&str)) -> Result<Dfa> {
    let dfa = product(factors, others)?;
    for (factor, number) in factors.iter().zip(1..) {
        show(&format!("DFA {number}"));
        format!("{factor}\n").lines().for_each(&mut show);
    }
    show(&format!("start: {}", dfa.names.get(0)));
    show_rows(&dfa, show, |row, column| dfa.names.get(dfa.target(row, column)).into_owned());
    Ok(dfa)
}

/// Minimisation, showing the blocks after each round. Round k separates the states that some word
/// of k symbols tells apart. A machine that is not deterministic is determinised first.
pub fn minimize(nfa: &Nfa, mut show: impl FnMut(&str)) -> Result<Dfa> {
    let dfa = match nfa.is_deterministic() {
        true => Dfa::try_from(nfa.clone())?,
        false => to_dfa(nfa, &mut show)?,
    };
    let minimal = dfa.minimize()?;
    // Walking both machines together pairs each reachable state with the one that it becomes.
    let mut budget = Budget::new(nfa.limits);
    let (_, mut pairs) =
        Nfa::explore(&dfa.alphabet, &mut budget, [dfa.start, 0], |[p, q], moves, _| {
            moves.extend(
                dfa.alphabet.ids().map(|it| (it, [dfa.target(p, it), minimal.target(q, it)])),
            );
            Ok(false)
        })?;
    pairs.sort_unstable();
    let states: Vec<StateId> = pairs.iter().map(|pair| pair[0]).collect();
    let unreachable: Vec<_> = dfa.states().filter(|it| states.binary_search(it).is_err()).collect();
    if !unreachable.is_empty() {
        show(&format!("unreachable: {}", dfa.names.set(&unreachable)));
    }

    let mut block_of: Vec<usize> = dfa.accepting.iter().map(|&accepts| accepts.into()).collect();
    let mut blocks = group(&states, |state| vec![block_of[state as usize]]);
    for round in 0.. {
        let sets: Vec<String> = blocks.iter().map(|block| dfa.names.set(block)).collect();
        show(&format!("round {round}: {}", sets.join(" ")));
        if blocks.len() == minimal.state_count() {
            show(&format!("round {}: no block splits", round + 1));
            break;
        }
        budget.store(states.len() * (dfa.alphabet.columns().len() + 1))?;
        for (number, block) in blocks.iter().enumerate() {
            block.iter().for_each(|&state| block_of[state as usize] = number);
        }
        blocks = group(&states, |state| {
            let targets = dfa.moves(state).iter().map(|it| it.target);
            targets.chain([state]).map(|it| block_of[it as usize]).collect()
        });
    }
    pairs.sort_by_key(|pair| pair[1]);
    for block in pairs.chunk_by(|a, b| a[1] == b[1]) {
        let members: Vec<StateId> = block.iter().map(|pair| pair[0]).collect();
        show(&format!("{} = {}", minimal.names.get(block[0][1]), dfa.names.set(&members)));
    }
    Ok(minimal)
}

/// `states` in blocks that have equal keys.
fn group(states: &[StateId], key: impl Fn(StateId) -> Vec<usize>) -> Vec<Vec<StateId>> {
    let (mut blocks, mut numbers) = (Vec::<Vec<StateId>>::new(), FastMap::default());
    for &state in states {
        let number = *numbers.entry(key(state)).or_insert(blocks.len());
        blocks.resize_with(blocks.len().max(number + 1), Vec::new);
        blocks[number].push(state);
    }
    blocks
}

/// [`Nfa::rip`], showing the GNFA's labels after each state is ripped.
pub fn rip(
    nfa: &Nfa,
    order: &[usize],
    notation: Notation,
    mut show: impl FnMut(&str),
) -> Result<String> {
    let [start, accept] =
        ["start", "accept"].map(|name| unused_name(name, |it| nfa.state(it).is_some()));
    let name = |state: usize| match state.checked_sub(nfa.state_count()) {
        None => nfa.names.member(state as StateId).into_owned(),
        Some(added) => [&start, &accept][added].clone(),
    };
    let mut budget = Budget::new(nfa.limits);
    Ripping::run(nfa, order, notation, |ripped, ripping| {
        show(&ripped.map_or("GNFA".to_owned(), |state| format!("rip {}", name(state))));
        let ends = |(from, label, to)| (format!("{} → {}", name(from), name(to)), label);
        let rows: Vec<(String, String)> = ripping.arrows()?.into_iter().map(ends).collect();
        let width = rows.iter().map(|row| row.0.chars().count()).max().unwrap_or(0);
        for (ends, label) in &rows {
            budget.store(width + label.len())?;
            show(&format!("  {}  {label}", pad(ends, width)));
        }
        Ok(())
    })
}
