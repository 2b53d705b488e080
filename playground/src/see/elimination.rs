//! State elimination, from a machine back to a pattern.

use rxmatch::automata::workbench::{self, Gnfa, Pace, Picture};
use rxmatch::automata::{Nfa, Notation};

use super::story::{Cell, Frame, MAX_ROWS, Row, Step, Story, Table};
use crate::drawing::{Subject, excess};
use crate::problem::Problem;

/// Each state that is removed takes a diagram.
const MAX_STATES: usize = 40;

pub fn story(machine: &Nfa, notation: Notation, pace: Pace) -> Result<Story, Problem> {
    let machine = machine.trim();
    if machine.state_count() > MAX_STATES {
        let count = machine.state_count();
        return Err(Problem::new(format!(
            "The minimal DFA has {count} states, and the page steps through up to {MAX_STATES}."
        ))
        .helped("The command rxfa regex finds a pattern for a larger one."));
    }
    let (all, result) = workbench::eliminate(&machine, notation)?;
    let (mut story, mut first) = (Story::default(), None);
    for (index, gnfa) in all.iter().enumerate() {
        let picture = match excess(gnfa.states.len(), gnfa.arrows.len()) {
            Some(reason) => Err(reason),
            None => Picture::of_gnfa(gnfa, first.as_ref(), pace).map_err(|error| error.to_string()),
        };
        if let (0, Ok(picture)) = (index, &picture) {
            first = Some((gnfa, picture.clone()));
        }
        let subject = Subject::placed(picture, gnfa.states.iter().map(|it| it.0).collect());
        story.frames.push(Frame { subject, table: table(gnfa) });
        story.steps.push(Step { frame: index, ..arrival(gnfa, all[..index].last()) });
        if let Some(next) = all.get(index + 1).and_then(|it| it.removed) {
            story.steps.push(Step { frame: index, ..choice(gnfa, next) });
        }
    }
    let caption = "Only one arrow is left, and its label is a pattern for the machine.";
    let caption =
        if machine.is_empty() { "No arrow is left, so no word is accepted." } else { caption };
    story.steps.push(Step { frame: all.len() - 1, ..Step::saying(caption) });
    Ok(Story { result: Some(result), ..story })
}

fn name(gnfa: &Gnfa, state: usize) -> &str {
    gnfa.states.iter().find(|it| it.0 == state).map_or("", |it| &it.1)
}

/// Rows are for arrows, so their ids come after those of all states.
const FIRST_ROW: usize = MAX_STATES + 2;

fn table(gnfa: &Gnfa) -> Table {
    let row = |(index, (from, label, to)): (usize, &(usize, String, usize))| Row {
        id: FIRST_ROW + index,
        cells: vec![Cell::new(name(gnfa, *from)), Cell::new(name(gnfa, *to)), Cell::new(label)],
        ..Row::default()
    };
    Table {
        headings: ["From", "To", "Label"].map(str::to_owned).to_vec(),
        rows: gnfa.arrows.iter().take(MAX_ROWS).enumerate().map(row).collect(),
        is_cut: gnfa.arrows.len() > MAX_ROWS,
    }
}

/// A step that lights the arrows that `is_lit` picks.
fn lighting(
    gnfa: &Gnfa,
    caption: String,
    is_lit: impl Fn(&(usize, String, usize)) -> bool,
) -> Step {
    let lit = gnfa.arrows.iter().enumerate().filter(|it| is_lit(it.1));
    let (cells, arrows) = lit.map(|(index, it)| ([FIRST_ROW + index, 2], [it.0, it.2])).unzip();
    Step { cells, arrows, ..Step::saying(caption) }
}

fn arrival(gnfa: &Gnfa, before: Option<&Gnfa>) -> Step {
    let (Some(before), Some(removed)) = (before, gnfa.removed) else {
        let added = gnfa.states[gnfa.states.len() - 2].0;
        let caption = "Add a new start state and a new accept state, joined by ε-arrows. From now on \
            an arrow’s label may be any pattern.";
        return lighting(gnfa, caption.to_owned(), |it| it.0 >= added || it.2 >= added);
    };
    let name = name(before, removed);
    let caption =
        format!("⟦{name}⟧ is gone. Each path through it is now on an arrow that goes round it.");
    lighting(gnfa, caption, |arrow| !before.arrows.contains(arrow))
}

fn choice(gnfa: &Gnfa, next: usize) -> Step {
    let around = gnfa.arrows.iter().find(|it| it.0 == next && it.2 == next);
    let around = around
        .map_or(String::new(), |it| format!(", any number of turns round its loop ⟦{}⟧,", it.1));
    let name = name(gnfa, next);
    let caption =
        format!("Remove ⟦{name}⟧ next. A path through it is an arrow in{around} and an arrow out.");
    Step { states: vec![next], ..lighting(gnfa, caption, |it| it.0 == next || it.2 == next) }
}
