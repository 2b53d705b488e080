//! The one shape that every stage is told in: frames, and steps that light and reveal their parts.

use rxmatch::automata::Nfa;
use serde::Serialize;

use crate::drawing::Subject;

/// The most rows and columns of a table that are sent.
pub const MAX_ROWS: usize = 200;
const MAX_COLUMNS: usize = 40;

/// A longer construction is told only to here, and then jumps to its end.
pub const MAX_STEPS: usize = 500;

/// The most members that are written out for a set.
const MAX_MEMBERS: usize = 40;

#[derive(Default)]
pub struct Story {
    pub frames: Vec<Frame>,
    pub steps: Vec<Step>,
    /// The word that the steps read, a symbol at a time.
    pub tape: Option<Vec<String>>,
    /// The pattern that the stage ends with.
    pub result: Option<String>,
    pub notes: Vec<String>,
}

/// A diagram and its table.
pub struct Frame {
    pub subject: Subject,
    pub table: Table,
}

#[derive(Serialize, Default)]
#[serde(rename_all = "camelCase")]
pub struct Table {
    pub headings: Vec<String>,
    pub rows: Vec<Row>,
    /// Whether rows or columns have been left out.
    pub is_cut: bool,
}

#[derive(Serialize, Default)]
pub struct Row {
    /// The state that it is for.
    pub id: usize,
    pub starts: bool,
    pub accepts: bool,
    /// The step at which it appears, with its state.
    pub since: usize,
    pub cells: Vec<Cell>,
}

#[derive(Serialize, Default)]
pub struct Cell {
    pub text: String,
    /// The step at which it is filled in.
    pub since: usize,
}

#[derive(Serialize, Default)]
pub struct Step {
    /// What is between ⟦ and ⟧ is set as code.
    pub caption: String,
    pub frame: usize,
    /// What is lit: states, arrows as (from, to), and cells as (row's id, column).
    pub states: Vec<usize>,
    pub arrows: Vec<[usize; 2]>,
    pub cells: Vec<[usize; 2]>,
    /// The arrows that appear. One that no step reveals is there from the start.
    pub reveals: Vec<[usize; 2]>,
    /// The blocks of states that are told apart by colour.
    pub blocks: Vec<Vec<usize>>,
    /// How many symbols of the tape have been read.
    pub read: usize,
    pub accepted: Option<bool>,
}

impl Step {
    pub fn saying(caption: impl Into<String>) -> Step {
        Step { caption: caption.into(), ..Step::default() }
    }
}

impl Story {
    /// A story of one frame.
    pub fn of(subject: Subject, table: Table, steps: Vec<Step>) -> Story {
        Story { frames: vec![Frame { subject, table }], steps, ..Story::default() }
    }
}

impl Cell {
    pub fn new(text: impl Into<String>) -> Cell {
        Cell { text: text.into(), since: 0 }
    }
}

impl Table {
    /// The transition table, whose column 0 has the names.
    pub fn of(machine: &Nfa) -> Table {
        let mut symbols = rxmatch::automata::workbench::headings(machine.alphabet());
        let count = symbols.len();
        symbols.extend(machine.transitions().any(|it| it.1.is_none()).then(|| "ε".to_owned()));
        let is_cut = machine.state_count() > MAX_ROWS || symbols.len() > MAX_COLUMNS;
        symbols.truncate(MAX_COLUMNS);
        let mut targets =
            vec![vec![Vec::new(); symbols.len()]; machine.state_count().min(MAX_ROWS)];
        for (from, column, to) in machine.transitions().take_while(|it| it.0 < MAX_ROWS) {
            targets[from].get_mut(column.unwrap_or(count)).into_iter().for_each(|it| it.push(to));
        }
        let is_deterministic = machine.is_deterministic();
        let cell = |targets: &Vec<usize>| match targets[..] {
            [] => Cell::new("–"),
            [only] if is_deterministic => Cell::new(machine.name(only)),
            _ => Cell::new(set(machine, targets)),
        };
        let row = |(id, targets): (usize, &Vec<Vec<usize>>)| Row {
            id,
            starts: id == machine.start(),
            accepts: machine.is_accepting(id),
            since: 0,
            cells: [Cell::new(machine.name(id))]
                .into_iter()
                .chain(targets.iter().map(cell))
                .collect(),
        };
        Table {
            headings: ["State".to_owned()].into_iter().chain(symbols).collect(),
            rows: targets.iter().enumerate().map(row).collect(),
            is_cut,
        }
    }

    /// Puts a column after that of the names.
    pub fn insert(&mut self, heading: &str, text: impl Fn(usize) -> String) {
        self.headings.insert(1, heading.to_owned());
        self.rows.iter_mut().for_each(|row| row.cells.insert(1, Cell::new(text(row.id))));
    }

    pub fn reveal_row(&mut self, id: usize, step: usize) {
        self.rows.get_mut(id).into_iter().for_each(|row| row.since = step);
    }

    pub fn cell(&mut self, id: usize, column: usize) -> Option<&mut Cell> {
        self.rows.get_mut(id)?.cells.get_mut(column)
    }
}

/// `{p, q}`, or `∅`.
pub fn set(machine: &Nfa, states: &[usize]) -> String {
    let names = states.iter().take(MAX_MEMBERS).map(|&state| machine.name(state));
    let names: Vec<_> = names.chain((states.len() > MAX_MEMBERS).then_some("…".into())).collect();
    if names.is_empty() { "∅".to_owned() } else { format!("{{{}}}", names.join(", ")) }
}

/// `1 state` or `2 states`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
