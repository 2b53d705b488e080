//! The subset construction: in full, and lazily for one text.

use std::collections::BTreeSet;

use rxmatch::automata::workbench::{self, Subsets};
use rxmatch::automata::{Dfa, Limits, Nfa};

use super::story::{MAX_STEPS, Step, Story, Table, counted, set};
use crate::drawing::Subject;
use crate::problem::Problem;
use crate::source;

/// The whole DFA is built only to be counted, so it is given up on early.
const MAX_COUNTED: usize = 1000;

/// In the table, the moves come after the names and the members.
const FIRST_MOVE: usize = 2;

/// The DFA, whose states are called A, B, C and so on, and the members of each.
pub fn construct(nfa: &Nfa) -> Result<(Dfa, Vec<Vec<usize>>), Problem> {
    let Subsets { machine, members } = workbench::all_subsets(nfa)?;
    Ok((Dfa::try_from(machine)?, members))
}

/// Tells how moves are found, whichever order they are found in.
struct Teller<'a> {
    nfa: &'a Nfa,
    dfa: &'a Nfa,
    members: &'a [Vec<usize>],
    symbols: Vec<String>,
    table: Table,
    steps: Vec<Step>,
    known: usize,
    arrows: BTreeSet<[usize; 2]>,
}

impl<'a> Teller<'a> {
    fn new(nfa: &'a Nfa, dfa: &'a Nfa, members: &'a [Vec<usize>]) -> Teller<'a> {
        let mut table = Table::of(dfa);
        table.insert("NFA states", |state| set(nfa, &members[state]));
        let caption = format!(
            "The start state ⟦{}⟧ is all that ε-moves reach from ⟦{}⟧: ⟦{}⟧.",
            dfa.name(0),
            nfa.name(nfa.start()),
            set(nfa, &members[0])
        );
        let steps = vec![Step { states: vec![0], cells: vec![[0, 1]], ..Step::saying(caption) }];
        let symbols = workbench::headings(nfa.alphabet());
        Teller { nfa, dfa, members, symbols, table, steps, known: 1, arrows: BTreeSet::new() }
    }

    /// The step that works out a move. Past the most steps, it only notes when the move appears.
    fn work_out(&mut self, from: usize, column: usize, to: usize) -> Option<Step> {
        let (now, is_new) = (self.steps.len(), to == self.known);
        if is_new {
            self.known += 1;
            self.table.reveal_row(to, now);
        }
        self.table.cell(from, FIRST_MOVE + column).into_iter().for_each(|cell| cell.since = now);
        (now < MAX_STEPS).then_some(())?;
        let is_taken = |it: &(usize, Option<usize>, usize)| {
            it.1 == Some(column) && self.members[from].binary_search(&it.0).is_ok()
        };
        let moved: BTreeSet<usize> =
            self.nfa.transitions().filter(is_taken).map(|it| it.2).collect();
        let moved = Vec::from_iter(moved);
        let closure = match moved == self.members[to] {
            true => String::new(),
            false => format!(", and with ε-moves to ⟦{}⟧", set(self.nfa, &self.members[to])),
        };
        let found = match (moved.is_empty(), is_new) {
            (true, _) => "the dead state",
            (false, true) => "a new state,",
            (false, false) => "the known state",
        };
        let reached = match moved.is_empty() {
            true => "go nowhere".to_owned(),
            false => format!("go to ⟦{}⟧{closure}", set(self.nfa, &moved)),
        };
        let (source, symbol, target) =
            (self.dfa.name(from), &self.symbols[column], self.dfa.name(to));
        Some(Step {
            states: vec![to],
            arrows: vec![[from, to]],
            cells: vec![[from, FIRST_MOVE + column]],
            reveals: Vec::from_iter(self.arrows.insert([from, to]).then_some([from, to])),
            ..Step::saying(format!(
                "On ⟦{symbol}⟧, the members of ⟦{source}⟧ {reached}. That is {found}\u{a0}⟦{target}⟧."
            ))
        })
    }
}

pub fn in_full(nfa: &Nfa, shows_dead: bool) -> Result<Story, Problem> {
    let (dfa, members) = construct(nfa)?;
    let mut teller = Teller::new(nfa, &dfa, &members);
    for (from, column, to) in dfa.transitions() {
        let step = teller.work_out(from, column.unwrap_or(0), to);
        teller.steps.extend(step);
    }
    teller.steps.push(Step::saying(format!(
        "Every row is full, so the DFA is complete, with {}. A state accepts if any of its members does.",
        counted(dfa.state_count(), "state")
    )));
    Ok(Story::of(Subject::live(&dfa, shows_dead), teller.table, teller.steps))
}

pub fn lazily(nfa: &Nfa, typed: &str) -> Result<Story, Problem> {
    let (text, note) = source::word(nfa, typed);
    let (Subsets { machine, members }, path) = workbench::needed_subsets(nfa, text)?;
    let mut teller = Teller::new(nfa, &machine, &members);
    for cell in teller.table.rows.iter_mut().flat_map(|row| &mut row.cells[FIRST_MOVE..]) {
        if cell.text == "–" {
            cell.text.clear();
        }
    }
    let (mut from, mut moves) = (0, BTreeSet::new());
    for (index, &(column, to)) in path.iter().enumerate() {
        let step = if moves.insert((from, column)) {
            teller.work_out(from, column, to)
        } else {
            let (source, target) = (machine.name(from), machine.name(to));
            let symbol = &teller.symbols[column];
            (teller.steps.len() < MAX_STEPS).then(|| Step {
                states: vec![to],
                arrows: vec![[from, to]],
                cells: vec![[from, FIRST_MOVE + column]],
                ..Step::saying(format!(
                    "The table already has ⟦{source}⟧ on ⟦{symbol}⟧, so one look-up leads to ⟦{target}⟧."
                ))
            })
        };
        teller.steps.extend(step.map(|step| Step { read: index + 1, ..step }));
        from = to;
    }
    let tape = nfa.alphabet().word(text).symbols().to_vec();
    let is_accepted = path.len() == tape.len() && machine.is_accepting(from);
    let mut limits = Limits::default();
    limits.max_states = MAX_COUNTED;
    let whole = match nfa.clone().with_limits(limits).to_dfa() {
        Ok(dfa) => counted(dfa.state_count(), "state"),
        Err(_) => format!("over {MAX_COUNTED} states"),
    };
    let caption = format!(
        "The text is {}. It needed {} and {}, where the whole DFA has {whole}.",
        if is_accepted { "accepted" } else { "rejected" },
        counted(machine.state_count(), "state"),
        counted(moves.len(), "move"),
    );
    let Teller { table, mut steps, .. } = teller;
    let end = Step { states: vec![from], read: path.len(), ..Step::default() };
    steps.push(Step { caption, ..end });
    let story = Story::of(Subject::machine(&machine), table, steps);
    Ok(Story { tape: Some(tape), notes: Vec::from_iter(note), ..story })
}
