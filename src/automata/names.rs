//! The names of states. Those of subsets and tuples are put together only when they are shown.

use std::borrow::Cow;
use std::collections::HashSet;
use std::sync::Arc;

use super::class::is_printable;
use crate::nfa::StateId;

/// The most characters of a name or a label that a message shows.
const MAX_MENTIONED: usize = 100;

/// States in ascending order.
pub(super) type StateSet = Arc<[StateId]>;

/// A name for each state of a machine. No two are the same.
#[derive(Clone, Debug)]
pub(super) enum Names {
    /// `q0`, `q1` and so on.
    Numbered,
    Given(Arc<[String]>),
    Subsets(Arc<(Names, Vec<StateSet>)>),
    /// The names of some machines, and a state of each for one tuple after another.
    Tuples(Arc<(Vec<Names>, Vec<StateId>)>),
    /// Some of the states of another machine.
    Selected(Arc<(Names, Vec<StateId>)>),
}

impl Names {
    pub fn get(&self, state: StateId) -> Cow<'_, str> {
        let index = state as usize;
        match self {
            Names::Numbered => format!("q{state}").into(),
            Names::Given(names) => names[index].as_str().into(),
            Names::Subsets(subsets) => subsets.0.set(&subsets.1[index]).into(),
            Names::Tuples(tuples) => {
                let members = tuples.0.iter().zip(&tuples.1[index * tuples.0.len()..]);
                let members: Vec<Cow<str>> = members.map(|(names, &it)| names.member(it)).collect();
                format!("({})", members.join(",")).into()
            }
            Names::Selected(selected) => selected.0.get(selected.1[index]),
        }
    }

    /// The names of `states`, for a machine that has only those.
    pub fn select(&self, states: Vec<StateId>) -> Names {
        match self {
            Names::Given(_) => Names::Given(states.iter().map(|&it| self.get(it).into()).collect()),
            _ => Names::Selected(Arc::new((self.clone(), states))),
        }
    }

    /// `{p,q}`, or `∅`.
    pub fn set(&self, states: &[StateId]) -> String {
        let members: Vec<Cow<str>> = states.iter().map(|&state| self.member(state)).collect();
        if members.is_empty() { "∅".to_owned() } else { format!("{{{}}}", members.join(",")) }
    }

    /// A state's name, in quotes if it would not stay in one piece in a set or a table.
    pub fn member(&self, state: StateId) -> Cow<'_, str> {
        let name = self.get(state);
        if is_one_piece(&name) { name } else { quote(&name).into() }
    }

    /// `names`, with primes added to any that came before.
    pub fn made_distinct(names: impl IntoIterator<Item = String>) -> Names {
        let mut seen = HashSet::new();
        let distinct = |(index, mut name): (usize, String)| {
            // Numbers after the first prime keep a file of equal names from going quadratic.
            let mut suffix = "'".to_owned();
            while !seen.insert(name.clone()) {
                name += &std::mem::replace(&mut suffix, index.to_string());
            }
            name
        };
        Names::Given(names.into_iter().enumerate().map(distinct).collect())
    }
}

/// `name`, with as many primes as it takes to be new.
pub(super) fn unused_name(name: &str, is_used: impl Fn(&str) -> bool) -> String {
    let mut name = name.to_owned();
    while is_used(&name) {
        name.push('\'');
    }
    name
}

/// Whether `name` has balanced brackets, commas only inside them, and no other separator.
fn is_one_piece(name: &str) -> bool {
    let mut open = Vec::new();
    let fits = |c: char| match c {
        '{' | '(' | '[' => {
            open.push(c);
            true
        }
        '}' => open.pop() == Some('{'),
        ')' => open.pop() == Some('('),
        ']' => open.pop() == Some('['),
        ',' => !open.is_empty(),
        _ => is_printable(c) && !r#" "\;|"#.contains(c),
    };
    name.chars().all(fits) && open.is_empty() && !name.is_empty()
}

/// `text` in quotes, and cut short if it would swamp a message.
pub(super) fn mention(text: &str) -> String {
    match text.char_indices().nth(MAX_MENTIONED) {
        Some((cut, _)) => quote(&text[..cut]) + "…",
        None => quote(text),
    }
}

/// `text` as a JSON string, in which nothing is invisible.
pub(super) fn quote(text: &str) -> String {
    let mut quoted = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' | '\n' | '\r' | '\t' => quoted.extend(c.escape_default()),
            _ if is_printable(c) => quoted.push(c),
            _ => quoted.extend(c.encode_utf16(&mut [0; 2]).iter().map(|it| format!("\\u{it:04x}"))),
        }
    }
    quoted + "\""
}
