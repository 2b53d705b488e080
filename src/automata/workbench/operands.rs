//! Reads several operands together, so that they agree on Σ, and says what a verdict on them assumes.

use crate::automata::alphabet::Alphabet;
use crate::automata::error::{Error, ErrorKind};
use crate::automata::expression::Notation;
use crate::automata::machine::Nfa;
use crate::automata::reader::Reader;
use crate::automata::{format, signs, textbook};

#[derive(Clone, Copy)]
pub enum Operand<'a> {
    Expression(&'a str, Notation),
    /// A pattern in Perl's syntax, whichever the reader has.
    Perl(&'a str),
    /// The contents of a file.
    File(&'a [u8]),
}

pub struct Loaded {
    pub machines: Vec<Nfa>,
    /// Gives any expression among the operands the meaning that it has here.
    pub reader: Reader,
    /// For each operand, sentences on where it may not have been meant as it is read.
    pub notes: Vec<Vec<String>>,
    /// For each operand that is a pattern, what it has that a textbook would read otherwise.
    pub textbook_signs: Vec<Option<String>>,
    pub sigma: Sigma,
}

/// The alphabet of all the operands together.
pub struct Sigma {
    pub alphabet: Alphabet,
    /// Whether someone chose it. Otherwise it is only the symbols that happen to be mentioned.
    pub is_stated: bool,
    /// For each operand, whether it would have other words over another Σ.
    pub matters_to: Vec<bool>,
}

impl Sigma {
    /// Whether the operands' languages depend on a guess.
    pub fn is_in_doubt(&self) -> bool {
        !self.is_stated && self.matters_to.contains(&true)
    }
}

#[derive(Debug)]
pub struct Failure {
    pub operand: usize,
    pub error: Error,
}

/// The machines for `operands`, of which there is at least one. `reader` warns of nothing.
pub fn load(reader: &Reader, operands: &[Operand<'_>]) -> Result<Loaded, Failure> {
    let count = operands.len();
    let in_operand = |operand: usize| move |error: Error| Failure { operand, error };
    let (mut machines, mut notes) = (vec![None; count], vec![Vec::new(); count]);
    let mut lists = Vec::new();
    for (index, operand) in operands.iter().enumerate() {
        if let Operand::File(contents) = operand {
            let reading = reader.reading(contents).map_err(in_operand(index))?;
            lists.extend(reading.lists_alphabet.then(|| reading.nfa.alphabet.symbol_count()));
            (machines[index], notes[index]) = (Some(reading.nfa), reading.notes);
        }
    }

    let mut reader = reader.clone();
    reader.listed = reader.listed.or_else(|| union(machines.iter().flatten()));
    // Only over a machine's own alphabet can a pattern spell its whole-word symbols.
    let with_words =
        machines.iter().flatten().map(Nfa::alphabet).find(|it| it.has_words()).cloned();
    let expressions = || {
        operands.iter().enumerate().filter_map(|(index, operand)| match *operand {
            Operand::Expression(text, notation) => Some((index, text, notation)),
            Operand::Perl(text) => Some((index, text, Notation::Pattern)),
            Operand::File(_) => None,
        })
    };
    let read = |reader: &Reader, index: usize, text: &str, notation: Notation| {
        let is_perl = reader.parsing.is_perl || matches!(operands[index], Operand::Perl(_));
        reader.clone().perl(is_perl).expression(text, notation, None).map_err(in_operand(index))
    };
    let (mut matters_to, mut textbook_signs) = (vec![false; count], vec![None; count]);
    for (index, text, notation) in expressions() {
        machines[index] = Some(read(&reader, index, text, notation)?);
        if notation == Notation::Textbook {
            let translation = textbook::translate(text, reader.listed.as_ref(), "(");
            let translation = translation.map_err(in_operand(index))?;
            (matters_to[index], notes[index]) = (translation.uses_sigma, translation.notes);
        } else {
            matters_to[index] = with_words.is_some();
            textbook_signs[index] = textbook::in_pattern(text, reader.listed.as_ref());
        }
    }

    let is_fixed = reader.alphabet.is_some();
    let all = union(machines.iter().flatten()).unwrap_or(Alphabet::from_columns(Vec::new()));
    let is_shared = with_words.is_some() || expressions().any(|it| it.2 == Notation::Textbook);
    let alphabet = with_words.unwrap_or(all);
    if let Some(operand) = matters_to.iter().position(|&it| it && alphabet.symbol_count() == 0) {
        let error = Error::new(ErrorKind::NeedsAlphabet, "Σ has no symbols");
        return Err(Failure { operand, error });
    }
    if is_shared && !is_fixed {
        reader.alphabet = Some(alphabet.clone());
        for (index, text, notation) in expressions() {
            machines[index] = Some(read(&reader, index, text, notation)?);
        }
    }
    // A file with one column has more likely left the others out than set an exercise over one symbol.
    let is_listed = alphabet.symbol_count() > 1 && lists.contains(&alphabet.symbol_count());
    let is_stated = is_fixed || is_listed || alphabet.is_all_of_unicode();
    let sigma = Sigma { alphabet, is_stated, matters_to };
    let machines = machines.into_iter().flatten().collect();
    Ok(Loaded { machines, reader, notes, textbook_signs, sigma })
}

fn union<'a>(machines: impl Iterator<Item = &'a Nfa>) -> Option<Alphabet> {
    machines.map(|it| it.alphabet.clone()).reduce(|all, next| all.union(&next))
}

/// The text of a file that has only one line, and is not a whole machine on that line.
pub fn lone_line(contents: &[u8]) -> Option<String> {
    let text = format::text(contents).ok()?;
    let line = text.trim();
    let is_machine =
        ["<?xml", "<structure", "{\"", "digraph"].iter().any(|it| line.starts_with(it))
            || line.contains("->")
            || line.contains('→');
    (!line.is_empty() && !line.contains('\n') && !is_machine).then(|| line.to_owned())
}

/// The word that `typed` stands for, which is empty for ε, and a note if it has a symbol outside Σ.
pub fn read_word<'a>(alphabet: &Alphabet, typed: &'a str) -> (&'a str, Option<String>) {
    let is_empty = signs::only_char(typed).is_some_and(|c| !alphabet.contains(&c.to_string()))
        && signs::means_epsilon(typed);
    let word = if is_empty { "" } else { typed };
    let outside = alphabet.word(word).symbols().iter().find(|it| !alphabet.contains(it)).cloned();
    (word, outside.map(|symbol| Error::outside(&symbol, alphabet).to_string()))
}
