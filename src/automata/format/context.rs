//! What every reader is given besides its text, and what it tells of the file besides the machine.

use super::decode::line_of;
use crate::automata::limits::{Limits, Memory};
use crate::hash::FastMap;

/// The most notes on one file.
const MAX_NOTES: usize = 20;

/// How to read a label of several characters, on a move in a file or at the head of a table's column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Labels {
    /// `a,b` is `a` or `b`, and `[0-9]` is any digit. `ab` is still a sequence.
    Choice,
    /// `a,b` is three characters in a row.
    Sequence,
    /// `a,b` and `RESET` are each one symbol.
    Symbol,
}

/// Where something is in a file.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Place {
    Line(usize),
    /// Its line is counted only if a note needs it.
    Byte(usize),
    /// A field of a JSON object.
    Field(&'static str),
    Nowhere,
}

/// Who chose the names of the states.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Naming {
    /// The file lists its states, so a misspelt name is an error.
    Listed,
    /// Any name that is mentioned is a state, so a misspelt name is one more.
    Mentioned,
}

pub(super) struct Context<'a> {
    text: &'a str,
    pub labels: Option<Labels>,
    pub memory: Memory,
    /// What is being read now.
    pub place: Place,
    pub notes: Vec<String>,
    /// Whether the file has the signature of our own writer, and so means just what it says.
    pub is_saved: bool,
    /// Whether the file lists Σ. Otherwise it is the symbols that happen to be on moves.
    pub lists_alphabet: bool,
    pub naming: Naming,
    /// How the format marks an accept state.
    pub accept_cure: &'static str,
    /// Where each state is first mentioned, and whether its name was cut out of free text.
    pub states: Vec<(Place, bool)>,
    /// Where each symbol that was cut out of free text is first mentioned.
    pub symbols: FastMap<String, Place>,
}

impl<'a> Context<'a> {
    pub fn new(text: &'a str, labels: Option<Labels>, limits: Limits) -> Context<'a> {
        Context {
            text,
            labels,
            memory: Memory::new(limits),
            place: Place::Nowhere,
            notes: Vec::new(),
            is_saved: false,
            lists_alphabet: false,
            naming: Naming::Listed,
            accept_cure: "",
            states: Vec::new(),
            symbols: FastMap::default(),
        }
    }

    /// Forgets all that a reader has found, so that another can try.
    pub fn forget(&mut self) {
        *self = Context::new(self.text, self.labels, self.memory.limits());
    }

    pub fn saw_symbol(&mut self, symbol: &str) {
        if self.labels != Some(Labels::Symbol) && !self.symbols.contains_key(symbol) {
            self.symbols.insert(symbol.to_owned(), self.place);
        }
    }

    /// Notes something about what is being read now.
    pub fn note(&mut self, message: &str) {
        self.note_at(self.place, message);
    }

    pub fn note_at(&mut self, place: Place, message: &str) {
        if self.notes.len() >= MAX_NOTES || self.notes.iter().any(|it| it.ends_with(message)) {
            return;
        }
        self.notes.push(match place {
            Place::Line(line) => format!("line {line}: {message}"),
            Place::Byte(at) => format!("line {}: {message}", line_of(self.text, at)),
            Place::Field(field) => format!("{field}: {message}"),
            Place::Nowhere => message.to_owned(),
        });
    }
}
