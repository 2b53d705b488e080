//! JSON in which a whole number is its digits, and a repeated key is an error and not a loss.

use std::borrow::Cow;
use std::collections::HashSet;
use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use crate::automata::error::{Error, Result};
use crate::automata::limits::Memory;
use crate::automata::names::mention;
use crate::automata::tuple::States;
use crate::nfa::StateId;

/// About what a value or a key takes to hold, in a list that has room to grow.
const VALUE_BYTES: usize = 2 * size_of::<Value>();

pub(super) type Entry<'a> = (Cow<'a, str>, Value<'a>);

pub(super) enum Value<'a> {
    Null,
    Text(Cow<'a, str>),
    List(Box<[Value<'a>]>),
    Object(Box<[Entry<'a>]>),
    Other(&'static str),
}

impl<'a> Value<'a> {
    pub fn parse(text: &'a str, memory: &mut Memory) -> Result<Value<'a>> {
        let mut source = serde_json::Deserializer::from_str(text);
        let mut builder = Builder { memory, exhausted: None };
        let root = builder.deserialize(&mut source).and_then(|root| source.end().map(|()| root));
        root.map_err(|error| {
            let message = error.to_string();
            let cause = message.rsplit_once(" at line ").map_or(&*message, |parts| parts.0);
            let place = format!("line {}, column {}", error.line(), error.column());
            builder.exhausted.unwrap_or(Error::invalid(format!("bad JSON: {cause}")).at(place))
        })
    }

    fn mismatch(&self, expected: &str) -> Error {
        let found = match self {
            Value::Null => "null".to_owned(),
            Value::Text(text) => mention(text),
            Value::List(_) => "a list".to_owned(),
            Value::Object(_) => "an object".to_owned(),
            Value::Other(what) => (*what).to_owned(),
        };
        Error::invalid(format!("expected {expected}, found {found}"))
    }

    pub fn text(&self) -> Result<&str> {
        match self {
            Value::Text(text) => Ok(text),
            _ => Err(self.mismatch("a string or a whole number")),
        }
    }

    pub fn list(&self) -> Result<Vec<&str>> {
        match self {
            Value::List(items) => items.iter().map(Value::text).collect(),
            _ => Err(self.mismatch("a list")),
        }
    }

    pub fn entries(&self) -> Result<&[Entry<'a>]> {
        match self {
            Value::Object(entries) => Ok(entries),
            _ => Err(self.mismatch("an object")),
        }
    }

    /// One state, a list of them, or none.
    pub fn states(&self, states: &States) -> Result<Vec<StateId>> {
        match self {
            Value::Null => Ok(Vec::new()),
            Value::Text(name) => Ok(vec![states.find(name)?]),
            Value::List(_) => self.list()?.into_iter().map(|name| states.find(name)).collect(),
            _ => Err(self.mismatch("a state or a list of states")),
        }
    }
}

struct Builder<'m> {
    memory: &'m mut Memory,
    /// Serde's errors carry only text, so this one goes round it.
    exhausted: Option<Error>,
}

impl Builder<'_> {
    fn take<E: de::Error>(&mut self, bytes: usize) -> std::result::Result<(), E> {
        self.memory.take(bytes).map_err(|error| E::custom(self.exhausted.insert(error)))
    }
}

type Built<'a, E> = std::result::Result<Value<'a>, E>;

impl<'a> DeserializeSeed<'a> for &mut Builder<'_> {
    type Value = Value<'a>;

    fn deserialize<D: Deserializer<'a>>(self, source: D) -> Built<'a, D::Error> {
        self.take(VALUE_BYTES)?;
        source.deserialize_any(self)
    }
}

impl<'a> Visitor<'a> for &mut Builder<'_> {
    type Value = Value<'a>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any value")
    }

    fn visit_unit<E>(self) -> Built<'a, E> {
        Ok(Value::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Built<'a, E> {
        Ok(Value::Other(if value { "true" } else { "false" }))
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Built<'a, E> {
        self.visit_str(&value.to_string())
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Built<'a, E> {
        self.visit_str(&value.to_string())
    }

    fn visit_f64<E>(self, _: f64) -> Built<'a, E> {
        Ok(Value::Other("a decimal number"))
    }

    fn visit_borrowed_str<E>(self, value: &'a str) -> Built<'a, E> {
        Ok(Value::Text(value.into()))
    }

    fn visit_str<E: de::Error>(self, value: &str) -> Built<'a, E> {
        self.take(value.len().max(32))?;
        Ok(Value::Text(value.to_owned().into()))
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut items: A) -> Built<'a, A::Error> {
        let items = std::iter::from_fn(|| items.next_element_seed(&mut *self).transpose());
        items.collect::<std::result::Result<_, _>>().map(Value::List)
    }

    fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Built<'a, A::Error> {
        let (mut entries, mut seen) = (Vec::new(), HashSet::new());
        while let Some(Value::Text(key)) = map.next_key_seed(&mut *self)? {
            if !seen.insert(key.clone()) {
                return Err(de::Error::custom(format!("the key {} is repeated", mention(&key))));
            }
            entries.push((key, map.next_value_seed(&mut *self)?));
        }
        Ok(Value::Object(entries.into()))
    }
}
