//! A word's run through a machine.

use rxmatch::automata::{Nfa, workbench};

use super::story::{MAX_STEPS, Step, Story, Table, set};
use crate::drawing::Subject;
use crate::source;

pub fn story(machine: &Nfa, typed: &str, shows_dead: bool) -> Story {
    let (word, note) = source::word(machine, typed);
    let tape = machine.alphabet().word(word).symbols().to_vec();
    let is_deterministic = machine.is_deterministic();
    let place = |states: &[usize]| match *states {
        [] => "no state is live".to_owned(),
        [only] if is_deterministic => format!("the machine is in ⟦{}⟧", machine.name(only)),
        _ => format!("the live states are ⟦{}⟧", set(machine, states)),
    };
    let (mut steps, mut before) = (Vec::new(), Vec::new());
    for (read, states) in machine.trace(word).enumerate() {
        if read < MAX_STEPS {
            let symbol = read.checked_sub(1).map(|index| &tape[index]);
            let column = symbol.and_then(|it| workbench::column_of(machine.alphabet(), it));
            let is_taken = |&(from, on, _): &(usize, Option<usize>, usize)| match on {
                Some(_) => on == column && before.binary_search(&from).is_ok(),
                None => states.binary_search(&from).is_ok(),
            };
            let taken = || machine.transitions().filter(is_taken);
            let caption = match symbol {
                Some(symbol) => {
                    format!("After ⟦{}⟧, {}.", workbench::visible(symbol), place(&states))
                }
                None => format!("Before any symbol is read, {}.", place(&states)),
            };
            steps.push(Step {
                states: states.clone(),
                arrows: taken().map(|it| [it.0, it.2]).collect(),
                cells: taken().filter_map(|it| Some([it.0, 1 + it.1?])).collect(),
                read,
                ..Step::saying(caption)
            });
        }
        before = states;
    }
    let accepting = before.iter().find(|&&state| machine.is_accepting(state));
    let caption = match accepting {
        Some(&state) => {
            format!("The word is accepted: it ends in the accept state ⟦{}⟧.", machine.name(state))
        }
        None if before.is_empty() => {
            "The word is rejected: no state is live at its end.".to_owned()
        }
        None => format!(
            "The word is rejected: at its end {}, and no accept state is live.",
            place(&before)
        ),
    };
    let accepted = Some(accepting.is_some());
    steps.push(Step { states: before, read: tape.len(), accepted, ..Step::saying(caption) });
    let story = Story::of(Subject::live(machine, shows_dead), Table::of(machine), steps);
    Story { tape: Some(tape), notes: Vec::from_iter(note), ..story }
}
