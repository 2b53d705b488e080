//! The 5-tuple in JSON.
//!
//! This format is stored, so it only ever grows. Version 1 has `states`, `alphabet`, `start`,
//! `accept` and `transitions`, and `classes` for the symbols that stand for sets of characters.
//! A file with no `version` is version 1. The field names of automata-lib are read too.

use std::collections::HashMap;
use std::fmt;

use super::context::{Context, Place};
use super::json_value::{Entry, Value};
use crate::automata::alphabet::{Alphabet, COLUMN_BYTES, Column, ColumnId, EPSILON};
use crate::automata::class;
use crate::automata::error::{Error, Result};
use crate::automata::machine::{Move, Nfa};
use crate::automata::names::{mention, quote, unused_name};
use crate::automata::signs::means_epsilon;
use crate::automata::tuple::States;
use crate::nfa::StateId;

const VERSION: &str = "1";

/// Our name for a field, and automata-lib's.
const ALIASES: [(&str, &str); 3] =
    [("alphabet", "input_symbols"), ("start", "initial_state"), ("accept", "final_states")];

/// The fields that only automata-lib's other kinds of machine have.
const OTHER_KINDS: [(&str, &str); 2] =
    [("stack_symbols", "a pushdown automaton"), ("tape_symbols", "a Turing machine")];

pub(super) fn write(nfa: &Nfa, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let alphabet = &nfa.alphabet;
    let key = |(column, label): (&Column, &String)| match column.class() {
        Some(_) => quote(&unused_name(label, |name| alphabet.contains(name))),
        None => quote(label),
    };
    let keys: Vec<String> = alphabet.columns().iter().zip(alphabet.labels()).map(key).collect();
    let name = |state: StateId| quote(&nfa.names.get(state));

    write!(f, "{{\n  \"version\": {VERSION},\n  \"states\": [")?;
    write_list(f, ", ", nfa.states().map(name))?;
    write!(f, "],\n  \"alphabet\": [{}],\n", keys.join(", "))?;
    if alphabet.has_classes() {
        // Ranges keep their meaning when Unicode grows, which `\w` does not.
        let entry = |(column, key): (&Column, &String)| {
            Some(format!("    {key}: {}", quote(&class::spell_ranges(column.class()?))))
        };
        f.write_str("  \"classes\": {\n")?;
        write_list(f, ",\n", alphabet.columns().iter().zip(&keys).filter_map(entry))?;
        f.write_str("\n  },\n")?;
    }
    write!(f, "  \"start\": {},\n  \"accept\": [", name(nfa.start))?;
    write_list(f, ", ", nfa.accept_states().map(name))?;
    f.write_str("],\n  \"transitions\": {\n")?;
    let is_deterministic = nfa.is_deterministic();
    let cell = |run: &[Move]| {
        let key = keys.get(run[0].column as usize).map_or("\"\"", String::as_str);
        let targets = run.iter().map(|it| name(it.target)).collect::<Vec<_>>().join(", ");
        if is_deterministic { format!("{key}: {targets}") } else { format!("{key}: [{targets}]") }
    };
    let row = |state: StateId| {
        let cells: Vec<_> =
            nfa.moves(state).chunk_by(|a, b| a.column == b.column).map(cell).collect();
        format!("    {}: {{{}}}", name(state), cells.join(", "))
    };
    write_list(f, ",\n", nfa.states().map(row))?;
    f.write_str("\n  }\n}\n")
}

fn write_list(
    f: &mut fmt::Formatter<'_>,
    separator: &str,
    items: impl Iterator<Item = String>,
) -> fmt::Result {
    let separators = [""].into_iter().chain(std::iter::repeat(separator));
    separators.zip(items).try_for_each(|(separator, item)| write!(f, "{separator}{item}"))
}

/// A table can begin with a class, but never with a brace or with a list of objects.
pub(super) fn is_json(opening: &str) -> bool {
    opening.strip_prefix('[').map_or(opening, str::trim_start).starts_with('{')
}

pub(super) fn read(text: &str, context: &mut Context<'_>) -> Result<Nfa> {
    let memory = &mut context.memory;
    let root = Value::parse(text, memory)?;
    let fields = root.entries()?;
    let optional = |key: &str| fields.iter().find(|it| it.0 == key).map(|it| &it.1);
    if let Some((_, kind)) = OTHER_KINDS.iter().find(|it| optional(it.0).is_some()) {
        return Err(Error::unsupported(format!("this is {kind}, not a finite automaton")));
    }
    if let Some((ours, theirs)) =
        ALIASES.iter().find(|it| optional(it.0).and(optional(it.1)).is_some())
    {
        return Err(Error::invalid(format!("\"{ours}\" and \"{theirs}\" are both given")));
    }
    let spelled = |key: &'static str| {
        ALIASES.iter().find(|it| it.0 == key && optional(it.1).is_some()).map_or(key, |it| it.1)
    };
    let required = |key: &'static str, meaning: &str| {
        let value = optional(spelled(key)).filter(|value| !matches!(value, Value::Null));
        value.ok_or_else(|| Error::invalid(format!("no {meaning}: \"{key}\" is missing")))
    };
    let under = |key: &'static str| move |error: Error| error.at(spelled(key));

    let version = optional("version").map_or(Ok(VERSION), Value::text).map_err(under("version"))?;
    if version != VERSION {
        let cause =
            format!("the file is version {version}, and this release reads version {VERSION}");
        return Err(Error::unsupported(cause));
    }
    let mut states = States::default();
    for name in required("states", "list of states")?.list().map_err(under("states"))? {
        memory.take(States::bytes_for(name))?;
        states.declare(name).map_err(under("states"))?;
    }
    let symbols = required("alphabet", "alphabet")?.list().map_err(under("alphabet"))?;
    memory.take(COLUMN_BYTES * symbols.len())?;
    let classes =
        optional("classes").map_or(Ok(&[][..]), Value::entries).map_err(under("classes"))?;
    let alphabet = read_alphabet(&symbols, classes)?;
    let start = match required("start", "start state")?.states(&states).map_err(under("start"))?[..]
    {
        [only] => only,
        _ => return Err(Error::invalid("there must be exactly one start state").at("start")),
    };
    let accept =
        required("accept", "list of accept states")?.states(&states).map_err(under("accept"))?;

    (context.is_saved, context.lists_alphabet) = (optional("version").is_some(), true);
    context.accept_cure = "list those that should under \"accept\"";
    context.states = vec![(Place::Field("states"), false); states.len()];
    context.place = Place::Field(spelled("alphabet"));
    // These are quoted, so only one that is typed for ε or for a choice is in doubt.
    let is_doubtful =
        |symbol: &str| means_epsilon(symbol) || symbol.len() > 2 && symbol.contains(',');
    for symbol in alphabet.columns().iter().filter_map(Column::symbol).filter(|it| is_doubtful(it))
    {
        context.saw_symbol(&symbol);
    }

    let columns: HashMap<&str, ColumnId> = symbols.into_iter().zip(0..).collect();
    let column = |symbol: &str| match columns.get(symbol) {
        None if symbol.is_empty() || means_epsilon(symbol) => Ok(EPSILON),
        known => known.copied().ok_or_else(|| Error::outside(symbol, &alphabet)),
    };
    let mut edges = Vec::new();
    for (name, row) in
        required("transitions", "transitions")?.entries().map_err(under("transitions"))?
    {
        let from = states.find(name).map_err(under("transitions"))?;
        let in_row = |error: Error| error.at(format_args!("transitions[{}]", mention(name)));
        for (symbol, targets) in row.entries().map_err(in_row)? {
            let column = column(symbol).map_err(in_row)?;
            let targets = targets.states(&states).map_err(|error| {
                error.at(format_args!("transitions[{}][{}]", mention(name), mention(symbol)))
            })?;
            edges.extend(targets.into_iter().map(|to| (from, column, to)));
        }
    }
    Ok(states.finish(alphabet, edges, start, &accept))
}

fn read_alphabet(symbols: &[&str], classes: &[Entry<'_>]) -> Result<Alphabet> {
    let classes: HashMap<&str, &Value<'_>> = classes.iter().map(|it| (&*it.0, &it.1)).collect();
    let mut ranges = 0;
    let column = |&symbol: &&str| {
        let Some(value) = classes.get(symbol) else { return Ok(Column::of_symbol(symbol)) };
        let set = value.text().ok().and_then(class::parse);
        ranges += set.as_ref().map_or(0, |set| set.ranges().len());
        let cause = match set {
            Some(set) if ranges <= char::MAX as usize => return Ok(Column::Chars(set)),
            Some(_) => "the classes overlap",
            None => "expected a class, such as \"[a-z]\"",
        };
        Err(Error::invalid(cause).at(format_args!("classes[{}]", mention(symbol))))
    };
    Alphabet::checked(symbols.iter().map(column).collect::<Result<_>>()?)
        .map_err(|it| it.at("alphabet"))
}
