//! The syntax tree, and the ε-NFA that is built from it a piece at a time.

use std::collections::BTreeSet;

use rxmatch::automata::workbench::{self, Picture, Piece};
use rxmatch::automata::{Nfa, Reader};

use super::story::{Cell, MAX_ROWS, Row, Step, Story, Table, counted, set};
use crate::drawing::Subject;
use crate::problem::Problem;
use crate::source::Source;

const MAX_NODES: usize = 150;

/// Each node comes after its children, which is the order that a machine is built in.
pub fn tree(reader: &Reader, source: &Source) -> Result<Story, Problem> {
    let nodes = workbench::syntax_tree(reader, &source.text, source.notation())?;
    let shown = &nodes[..nodes.len().min(MAX_ROWS)];
    let row = |(id, node): (usize, &workbench::Node)| Row {
        id,
        since: id,
        cells: vec![Cell::new(&node.text), Cell::new(&node.meaning)],
        ..Row::default()
    };
    let table = Table {
        headings: vec!["Part".to_owned(), "Meaning".to_owned()],
        rows: shown.iter().enumerate().map(row).collect(),
        is_cut: shown.len() < nodes.len(),
    };
    let step = |(id, node): (usize, &workbench::Node)| {
        let arrows: Vec<[usize; 2]> = node.children.iter().map(|&child| [id, child]).collect();
        let whole = if id + 1 == nodes.len() { " This is the whole pattern." } else { "" };
        let caption = format!("⟦{}⟧ is {}.{whole}", node.text, node.meaning);
        Step { states: vec![id], reveals: arrows.clone(), arrows, ..Step::saying(caption) }
    };
    let picture = match nodes.len() {
        0..=MAX_NODES => Ok(Picture::of_tree(&nodes)),
        count => Err(format!(
            "This is too large to draw: it has {count} nodes, and the page draws up to {MAX_NODES}."
        )),
    };
    let subject = Subject::placed(picture, (0..nodes.len()).collect());
    Ok(Story::of(subject, table, shown.iter().enumerate().map(step).collect()))
}

pub fn nfa(nfa: &Nfa, pieces: Option<&[Piece]>, is_typed: bool) -> Story {
    let (mut table, mut steps) = (Table::of(nfa), Vec::new());
    let (mut states, mut arrows) = (BTreeSet::new(), BTreeSet::new());
    for piece in pieces.unwrap_or_default() {
        let fresh: Vec<usize> =
            piece.states.iter().copied().filter(|&it| states.insert(it)).collect();
        let reveals: Vec<[usize; 2]> =
            piece.arrows.iter().copied().filter(|&it| arrows.insert(it)).collect();
        fresh.iter().for_each(|&state| table.reveal_row(state, steps.len()));
        let mut cells = Vec::new();
        for (from, column, _) in nfa.transitions().filter(|it| reveals.contains(&[it.0, it.2])) {
            let column = 1 + column.unwrap_or(nfa.alphabet().labels().len());
            table.cell(from, column).into_iter().for_each(|cell| cell.since = steps.len());
            cells.push([from, column]);
        }
        let added = match (fresh.len(), reveals.len()) {
            (0, 0) => {
                "joins the machines of its parts where one ends and the next starts".to_owned()
            }
            (0, arrows) => format!("adds {}", counted(arrows, "arrow")),
            (states, arrows) => {
                format!("adds {} and {}", counted(states, "state"), counted(arrows, "arrow"))
            }
        };
        let caption = format!(
            "The machine for ⟦{}⟧ {added}. It starts at ⟦{}⟧ and accepts at ⟦{}⟧.",
            piece.text,
            nfa.name(piece.states[0]),
            set(nfa, &piece.accept)
        );
        let lit = Step { states: piece.states.clone(), arrows: reveals.clone(), ..Step::default() };
        steps.push(Step { caption, reveals, cells, ..lit });
    }
    let size = counted(nfa.state_count(), "state");
    let kind = if nfa.is_deterministic() { "a DFA" } else { "an NFA" };
    steps.push(Step::saying(match pieces {
        Some(_) => format!("The ε-NFA is complete, with {size}."),
        None if is_typed => format!("This is the machine as it was read: {kind} with {size}."),
        None => format!(
            "A textbook has no rule for anchors or look-around, so they are worked into the states. That gives {kind} with {size}."
        ),
    }));
    Story::of(Subject::machine(nfa), table, steps)
}
