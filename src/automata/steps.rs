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
use super::names::quote;
use super::reader::Reader;
use super::rounds::Rounds;
use super::subset::Stepper;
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

/// [`Nfa::without_epsilon`], showing the ε-closure E of each state, and the moves that the state
/// takes over from it.
///
/// ```
/// use rxmatch::automata::{Nfa, steps};
///
/// let machine = Nfa::new(["p", "q"], ["a"], [("p", "", "q"), ("q", "a", "q")], "p", ["q"])?;
/// let mut lines = Vec::new();
/// steps::without_epsilon(&machine, |line| lines.push(line.to_owned()))?;
/// assert_eq!(lines[..2], ["E(p) = {p,q}, accepting because of q", "  on a: δ({p,q}, a) = {q}"]);
/// # Ok::<(), rxmatch::automata::Error>(())
/// ```
pub fn without_epsilon(nfa: &Nfa, mut show: impl FnMut(&str)) -> Result<Nfa> {
    let (result, mut stepper) = (nfa.without_epsilon()?, Stepper::new(nfa));
    let mut budget = Budget::new(nfa.limits);
    for state in nfa.states() {
        let closure = stepper.close([state]);
        budget.store(closure.len() * (1 + nfa.alphabet.columns().len()))?;
        let accepts = match closure.iter().find(|&&member| nfa.accepts_at(member)) {
            None => String::new(),
            Some(_) if nfa.accepts_at(state) => ", accepting".to_owned(),
            Some(&member) => format!(", accepting because of {}", nfa.names.member(member)),
        };
        let closure = nfa.names.set(closure);
        show(&format!("E({}) = {closure}{accepts}", nfa.names.member(state)));
        for column in nfa.alphabet.ids() {
            let targets = nfa.names.set(&Vec::from_iter(result.targets(state, column)));
            let symbol = nfa.alphabet.heading(column);
            show(&format!("  on {symbol}: δ({closure}, {symbol}) = {targets}"));
        }
    }
    Ok(result)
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
    let mut rounds = Rounds::new(&dfa)?;
    if !rounds.unreachable.is_empty() {
        show(&format!("unreachable: {}", dfa.names.set(&rounds.unreachable)));
    }
    for round in 0.. {
        let sets: Vec<String> = rounds.blocks.iter().map(|block| dfa.names.set(block)).collect();
        show(&format!("round {round}: {}", sets.join(" ")));
        if !rounds.split()? {
            show(&format!("round {}: no block splits", round + 1));
            break;
        }
    }
    for (state, members) in rounds.merged.iter().enumerate() {
        show(&format!("{} = {}", rounds.minimal.name(state), dfa.names.set(members)));
    }
    Ok(rounds.minimal)
}

/// [`Nfa::rip`], showing the GNFA's labels after each state is ripped.
pub fn rip(
    nfa: &Nfa,
    order: &[usize],
    notation: Notation,
    mut show: impl FnMut(&str),
) -> Result<String> {
    let names = Ripping::names(nfa);
    let name = |state: usize| &names[state];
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
