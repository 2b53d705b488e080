//! The 5-tuple in JSON.
//!
//! This format is stored, so it only ever grows. Version 1 has `states`, `alphabet`, `start`,
//! `accept` and `transitions`, and `classes` for the symbols that stand for sets of characters.
//! A file with no `version` is version 1.

use std::collections::HashMap;
use std::fmt;

use serde::de::{self, Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};

use crate::automata::alphabet::{Alphabet, Column, ColumnId, EPSILON, means_epsilon};
use crate::automata::class;
use crate::automata::error::{Error, Result};
use crate::automata::machine::{Move, Nfa};
use crate::automata::names::{quote, unused_name};
use crate::automata::tuple::States;
use crate::nfa::StateId;

const VERSION: &str = "1";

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

pub(super) fn read(text: &str) -> Result<Nfa> {
    let root: Value = serde_json::from_str(text).map_err(|error| {
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&*message, |parts| parts.0);
        let place = format!("line {}, column {}", error.line(), error.column());
        Error::invalid(format!("bad JSON: {cause}")).at(place)
    })?;
    let fields = root.entries()?;
    let optional = |key: &str| fields.iter().find(|it| it.0 == key).map(|it| &it.1);
    let required = |key: &str, meaning: &str| {
        let value = optional(key).filter(|value| !matches!(value, Value::Null));
        value.ok_or_else(|| Error::invalid(format!("no {meaning}: \"{key}\" is missing")))
    };
    let under = |key: &'static str| move |error: Error| error.at(key);

    let version = optional("version").map_or(Ok(VERSION), Value::text).map_err(under("version"))?;
    if version != VERSION {
        let cause =
            format!("the file is version {version}, and this release reads version {VERSION}");
        return Err(Error::unsupported(cause));
    }
    let mut states = States::default();
    for name in required("states", "list of states")?.list().map_err(under("states"))? {
        states.declare(name).map_err(under("states"))?;
    }
    let symbols = required("alphabet", "alphabet")?.list().map_err(under("alphabet"))?;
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
        let in_row = |error: Error| error.at(format_args!("transitions[{}]", quote(name)));
        for (symbol, targets) in row.entries().map_err(in_row)? {
            let column = column(symbol).map_err(in_row)?;
            let targets = targets.states(&states).map_err(|error| {
                error.at(format_args!("transitions[{}][{}]", quote(name), quote(symbol)))
            })?;
            edges.extend(targets.into_iter().map(|to| (from, column, to)));
        }
    }
    Ok(states.finish(alphabet, edges, start, &accept))
}

fn read_alphabet(symbols: &[&str], classes: &[(String, Value)]) -> Result<Alphabet> {
    let classes: HashMap<&str, &Value> = classes.iter().map(|it| (&*it.0, &it.1)).collect();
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
        Err(Error::invalid(cause).at(format_args!("classes[{}]", quote(symbol))))
    };
    Alphabet::checked(symbols.iter().map(column).collect::<Result<_>>()?)
        .map_err(|it| it.at("alphabet"))
}

/// JSON in which a whole number is its digits, and a repeated key is an error and not a loss.
enum Value {
    Null,
    Text(String),
    List(Vec<Value>),
    Object(Vec<(String, Value)>),
    Other(&'static str),
}

impl Value {
    fn mismatch(&self, expected: &str) -> Error {
        let found = match self {
            Value::Null => "null".to_owned(),
            Value::Text(text) => quote(text),
            Value::List(_) => "a list".to_owned(),
            Value::Object(_) => "an object".to_owned(),
            Value::Other(what) => (*what).to_owned(),
        };
        Error::invalid(format!("expected {expected}, found {found}"))
    }

    fn text(&self) -> Result<&str> {
        match self {
            Value::Text(text) => Ok(text),
            _ => Err(self.mismatch("a string")),
        }
    }

    fn list(&self) -> Result<Vec<&str>> {
        match self {
            Value::List(items) => items.iter().map(Value::text).collect(),
            _ => Err(self.mismatch("a list")),
        }
    }

    fn entries(&self) -> Result<&[(String, Value)]> {
        match self {
            Value::Object(entries) => Ok(entries),
            _ => Err(self.mismatch("an object")),
        }
    }

    /// One state, a list of them, or none.
    fn states(&self, states: &States) -> Result<Vec<StateId>> {
        match self {
            Value::Null => Ok(Vec::new()),
            Value::Text(name) => Ok(vec![states.find(name)?]),
            Value::List(_) => self.list()?.into_iter().map(|name| states.find(name)).collect(),
            _ => Err(self.mismatch("a state or a list of states")),
        }
    }
}

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Value, D::Error> {
        deserializer.deserialize_any(ValueVisitor)
    }
}

struct ValueVisitor;

type Visited<E> = std::result::Result<Value, E>;

impl<'de> Visitor<'de> for ValueVisitor {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any value")
    }

    fn visit_unit<E>(self) -> Visited<E> {
        Ok(Value::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Visited<E> {
        Ok(Value::Other(if value { "true" } else { "false" }))
    }

    fn visit_u64<E>(self, value: u64) -> Visited<E> {
        Ok(Value::Text(value.to_string()))
    }

    fn visit_i64<E>(self, value: i64) -> Visited<E> {
        Ok(Value::Text(value.to_string()))
    }

    fn visit_f64<E>(self, _: f64) -> Visited<E> {
        Ok(Value::Other("a decimal number"))
    }

    fn visit_str<E>(self, value: &str) -> Visited<E> {
        Ok(Value::Text(value.to_owned()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Visited<A::Error> {
        let items = std::iter::from_fn(|| items.next_element().transpose());
        items.collect::<std::result::Result<_, _>>().map(Value::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Visited<A::Error> {
        let (mut entries, mut seen) = (Vec::new(), std::collections::HashSet::new());
        while let Some(key) = map.next_key::<String>()? {
            if !seen.insert(key.clone()) {
                return Err(de::Error::custom(format!("the key {} is repeated", quote(&key))));
            }
            entries.push((key, map.next_value()?));
        }
        Ok(Value::Object(entries))
    }
}
