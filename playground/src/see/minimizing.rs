//! Minimisation, a round of splitting at a time.

use rxmatch::automata::Dfa;
use rxmatch::automata::workbench::{self, Refinement};

use super::story::{Cell, Frame, Step, Story, Table, counted, set};
use crate::drawing::Subject;
use crate::problem::Problem;

/// Later rounds are not shown.
const MAX_ROUNDS: usize = 30;

/// With more blocks than this, a caption gives only their number.
const MAX_LISTED: usize = 10;

pub fn story(dfa: &Dfa, shows_dead: bool) -> Result<Story, Problem> {
    let Refinement { minimal, unreachable, rounds, merged } = workbench::refine(dfa, MAX_ROUNDS)?;
    let (mut table, mut steps) = (Table::of(dfa), Vec::new());
    if !unreachable.is_empty() {
        let caption = format!("No word reaches ⟦{}⟧, so that is left out.", set(dfa, &unreachable));
        steps.push(Step { states: unreachable, ..Step::saying(caption) });
    }
    for (round, blocks) in rounds.into_iter().enumerate() {
        let mut numbers = vec!["–".to_owned(); dfa.state_count()];
        for (block, number) in blocks.iter().zip(1..) {
            block.iter().for_each(|&state| numbers[state] = format!("{number}"));
        }
        let column = table.headings.len();
        table.headings.push(format!("Round {round}"));
        for row in &mut table.rows {
            row.cells.push(Cell { text: numbers[row.id].clone(), since: steps.len() });
        }
        let sets: Vec<String> =
            blocks.iter().take(MAX_LISTED).map(|it| format!("⟦{}⟧", set(dfa, it))).collect();
        let listed = if blocks.len() <= MAX_LISTED {
            format!(": {}", sets.join(" "))
        } else {
            String::new()
        };
        let rule = match round {
            0 => "separates the states that accept from those that do not",
            _ => "separates two states if some symbol takes them to different blocks",
        };
        let caption =
            format!("Round {round} {rule}. That gives {}{listed}.", counted(blocks.len(), "block"));
        let cells = table.rows.iter().map(|row| [row.id, column]).collect();
        steps.push(Step { blocks, cells, ..Step::saying(caption) });
    }
    let mut result = Table::of(&minimal);
    result.insert("Merges", |state| set(dfa, &merged[state]));
    let size = match (minimal.state_count(), dfa.state_count()) {
        (after, before) if after == before => {
            format!("The DFA was already minimal, with {}.", counted(after, "state"))
        }
        (after, before) => {
            format!("The minimal DFA has {}, down from {before}.", counted(after, "state"))
        }
    };
    let caption = format!("When no block splits any more, each becomes one state. {size}");
    steps.push(Step { frame: 1, ..Step::saying(caption) });
    let frames = vec![
        Frame { subject: Subject::live(dfa, shows_dead), table },
        Frame { subject: Subject::live(&minimal, shows_dead), table: result },
    ];
    Ok(Story { frames, steps, ..Story::default() })
}
