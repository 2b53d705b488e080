//! From what was typed to machines.

use rxmatch::automata::workbench::{self, Failure, Loaded, Operand};
use rxmatch::automata::{Alphabet, Labels, Limits, Nfa, Notation, Reader};
use serde::Deserialize;

use crate::problem::{Problem, sentence};

/// The most states of any construction. A browser reaches it in well under a second.
pub const MAX_STATES: usize = 20_000;

const MAX_PATTERN_LENGTH: usize = 10_000;

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Syntax {
    Default,
    Perl,
    Textbook,
    /// Any file that `rxfa` reads.
    Machine,
}

#[derive(Deserialize)]
pub struct Source {
    pub text: String,
    pub syntax: Syntax,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
enum Reading {
    Ask,
    Choice,
    Sequence,
    Symbol,
}

/// What holds for all the sources of a request.
#[derive(Deserialize)]
pub struct Settings {
    alphabet: String,
    labels: Reading,
}

impl Source {
    pub fn notation(&self) -> Notation {
        if self.syntax == Syntax::Textbook { Notation::Textbook } else { Notation::Pattern }
    }

    fn operand(&self) -> Operand<'_> {
        match self.syntax {
            Syntax::Machine => Operand::File(self.text.as_bytes()),
            Syntax::Perl => Operand::Perl(&self.text),
            Syntax::Default | Syntax::Textbook => Operand::Expression(&self.text, self.notation()),
        }
    }
}

impl Settings {
    pub fn has_alphabet(&self) -> bool {
        !self.alphabet.trim().is_empty()
    }

    pub fn load(&self, sources: &[&Source]) -> Result<Loaded, Problem> {
        let mut limits = Limits::default();
        (limits.max_states, limits.max_pattern_length) = (MAX_STATES, MAX_PATTERN_LENGTH);
        let mut reader = Reader::new().limits(limits);
        if self.has_alphabet() {
            let alphabet: Result<Alphabet, _> = self.alphabet.trim().parse();
            let refused = |error| Problem::new(sentence(&format!("in the alphabet, {error}")));
            reader = reader.alphabet(alphabet.map_err(refused)?);
        }
        reader = match self.labels {
            Reading::Ask => reader,
            Reading::Choice => reader.labels(Labels::Choice),
            Reading::Sequence => reader.labels(Labels::Sequence),
            Reading::Symbol => reader.labels(Labels::Symbol),
        };
        let operands: Vec<Operand<'_>> = sources.iter().map(|it| it.operand()).collect();
        workbench::load(&reader, &operands).map_err(|Failure { operand, error }| {
            Problem::of_toolkit(&error, &sources[operand].text).in_operand(operand)
        })
    }
}

/// Where an operand may not have been meant as it is read.
pub fn notes(loaded: &Loaded, operand: usize) -> Vec<String> {
    let sign = loaded.textbook_signs[operand].iter();
    let sign = sign.map(|it| format!("{it}; pick the syntax “Textbook” if that is what this is"));
    loaded.notes[operand].iter().cloned().chain(sign).map(|it| sentence(&it)).collect()
}

pub fn assumed(loaded: &Loaded) -> String {
    format!("Σ is taken to be {}. Type it under “Alphabet” to be sure.", loaded.sigma.alphabet)
}

/// The text of a file that was dropped in, whatever its encoding.
pub fn decode(bytes: &[u8]) -> Result<String, Problem> {
    Ok(workbench::decode(bytes)?)
}

/// The word that `typed` stands for on `machine`, and any note on it.
pub fn word<'a>(machine: &Nfa, typed: &'a str) -> (&'a str, Option<String>) {
    let (word, note) = workbench::read_word(machine.alphabet(), typed);
    (word, note.map(|it| sentence(&it)))
}
