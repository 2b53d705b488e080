//! The `.jff` files of JFLAP 7.
//!
//! JFLAP has no alphabet and no whole-word symbols. A comment that it ignores carries both, so that
//! a file that we wrote reads back as the same machine.

use std::collections::{BTreeSet, HashMap};
use std::fmt;

use super::labels::{self, Labels, MAX_CLASS};
use super::svg::Picture;
use super::xml::{self, Document, Element};
use crate::automata::alphabet::{Alphabet, Column, EPSILON, only_char};
use crate::automata::error::{Error, ErrorKind, Result};
use crate::automata::limits::{Limits, Memory};
use crate::automata::machine::Nfa;
use crate::automata::names::{Names, mention, quote};
use crate::nfa::StateId;

const ALPHABET_COMMENT: &str = "alphabet: ";

/// About what a symbol of a label takes to hold, with the state that may follow it.
const SYMBOL_BYTES: usize = 250;

/// A machine that is known to fit the format.
pub(super) struct File<'a> {
    nfa: &'a Nfa,
    /// The symbols of each column. A class that is too large to list has none.
    symbols: Vec<Vec<String>>,
    places: Vec<(f32, f32)>,
}

impl<'a> File<'a> {
    pub fn new(nfa: &'a Nfa) -> Result<File<'a>> {
        let list = |column: &Column| -> Vec<String> {
            let symbols = match column.class() {
                None => column.symbol().into_iter().collect(),
                Some(set) if set.len() > MAX_CLASS => Vec::new(),
                Some(set) => set.units().filter_map(char::from_u32).map(String::from).collect(),
            };
            if symbols.iter().all(|it| it.chars().all(xml::can_hold)) {
                symbols
            } else {
                Vec::new()
            }
        };
        let symbols: Vec<Vec<String>> = nfa.alphabet.columns().iter().map(list).collect();
        // Moves that cannot be listed may be left out, so long as no accepted word takes them.
        let useful = nfa.useful_states();
        for (from, column, to) in nfa.edges() {
            let is_unlisted = symbols.get(column as usize).is_some_and(Vec::is_empty);
            if is_unlisted && useful[from as usize] && useful[to as usize] {
                let label = nfa.alphabet.heading(column);
                let cause = match nfa.alphabet.column(column).len() > MAX_CLASS {
                    true => format!(
                        "JFLAP needs a transition for each symbol, and {label} has too many"
                    ),
                    false => format!("XML cannot hold the control character in {label}"),
                };
                return Err(Error::new(ErrorKind::NeedsAlphabet, cause));
            }
        }
        let side = nfa.state_count().isqrt() + 1;
        let grid =
            |it: usize| (80.0 + 140.0 * (it % side) as f32, 80.0 + 140.0 * (it / side) as f32);
        let places = Picture::new(nfa).map_or_else(
            |_| (0..nfa.state_count()).map(grid).collect(),
            |picture| picture.centres(),
        );
        Ok(File { nfa, symbols, places })
    }

    pub fn write(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let nfa = self.nfa;
        // A comment may not hold `--`, and looks like no markup if it holds no angle bracket.
        let commented = |symbol: &String| {
            quote(symbol).replace('-', "\\u002d").replace('<', "\\u003c").replace('>', "\\u003e")
        };
        let alphabet: Vec<String> = self.symbols.iter().flatten().map(commented).collect();
        writeln!(f, "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n<structure>")?;
        writeln!(f, "\t<type>fa</type>\n\t<automaton>")?;
        writeln!(f, "\t\t<!--{ALPHABET_COMMENT}[{}]-->", alphabet.join(", "))?;
        for (state, (x, y)) in nfa.states().zip(&self.places) {
            writeln!(
                f,
                "\t\t<state id=\"{state}\" name=\"{}\">",
                xml::escape(&nfa.names.get(state))
            )?;
            writeln!(f, "\t\t\t<x>{x:.1}</x>\n\t\t\t<y>{y:.1}</y>")?;
            f.write_str(if state == nfa.start { "\t\t\t<initial/>\n" } else { "" })?;
            f.write_str(if nfa.accepts_at(state) { "\t\t\t<final/>\n" } else { "" })?;
            f.write_str("\t\t</state>\n")?;
        }
        for (from, column, to) in nfa.edges() {
            let read = |symbol: &String| format!("<read>{}</read>", xml::escape(symbol));
            let reads = match self.symbols.get(column as usize) {
                Some(symbols) => symbols.iter().map(read).collect(),
                None => vec!["<read/>".to_owned()],
            };
            for read in reads {
                writeln!(f, "\t\t<transition>\n\t\t\t<from>{from}</from>\n\t\t\t<to>{to}</to>")?;
                writeln!(f, "\t\t\t{read}\n\t\t</transition>")?;
            }
        }
        f.write_str("\t</automaton>\n</structure>\n")
    }
}

pub(super) fn read(text: &str, labels: Option<Labels>, memory: &mut Memory) -> Result<Nfa> {
    let document = Document::parse(text, memory)?;
    let automaton = finite_automaton(&document)?;
    let declared = document.comments.iter().find_map(|comment| {
        let symbols: Vec<String> =
            serde_json::from_str(comment.strip_prefix(ALPHABET_COMMENT)?).ok()?;
        Alphabet::new(symbols).ok()
    });
    let mut draft = Draft { declared, labels, ..Draft::default() };
    for state in document.children(automaton, "state") {
        draft.add_state(&document, state).map_err(|error| document.place(state, error))?;
    }
    for transition in document.children(automaton, "transition") {
        let added = draft.add_transition(&document, transition, memory);
        added.map_err(|error| document.place(transition, error))?;
    }
    draft.finish()
}

/// The element that holds the states, if the file is of the right kind.
fn finite_automaton<'d>(document: &'d Document<'_>) -> Result<&'d Element> {
    let root = document.root().ok_or_else(|| Error::invalid("the XML has no element"))?;
    let refuse =
        |element: &Element, cause: &str| Err(document.place(element, Error::unsupported(cause)));
    if root.name != "structure" {
        return refuse(root, &format!("this is not a JFLAP file: it begins with <{}>", root.name));
    }
    let Some(kind) = document.child(root, "type") else {
        return match root.attribute("type").is_some() || document.child(root, "structure").is_some()
        {
            true => refuse(
                root,
                "this is a JFLAP 8 file, whose format is unrelated; save it with JFLAP 7",
            ),
            false => refuse(root, "the file has no <type>"),
        };
    };
    let found = match kind.text.trim() {
        "fa" => return Ok(document.child(root, "automaton").unwrap_or(root)),
        "pda" => "a pushdown automaton (pda)".to_owned(),
        "turing" | "turingbb" => "a Turing machine".to_owned(),
        "mealy" => "a Mealy machine".to_owned(),
        "moore" => "a Moore machine".to_owned(),
        "grammar" => "a grammar".to_owned(),
        "re" => "a regular expression".to_owned(),
        other => format!("of type {}", mention(other)),
    };
    refuse(kind, &format!("this is {found}, not a finite automaton"))
}

#[derive(Default)]
struct Draft {
    declared: Option<Alphabet>,
    labels: Option<Labels>,
    /// Names may repeat, so transitions go by id.
    ids: HashMap<String, StateId>,
    names: Vec<String>,
    accepting: Vec<bool>,
    start: Option<StateId>,
    /// Each move has the symbols that it reads in a row.
    moves: Vec<(StateId, Vec<String>, StateId)>,
}

impl Draft {
    fn add_state(&mut self, document: &Document<'_>, element: &Element) -> Result<()> {
        let state = self.names.len() as StateId;
        let id = element.attribute("id").ok_or_else(|| Error::invalid("a state has no id"))?.trim();
        if self.ids.insert(id.to_owned(), state).is_some() {
            return Err(Error::invalid(format!("a second state has the id {}", mention(id))));
        }
        if document.child(element, "initial").is_some() && self.start.replace(state).is_some() {
            return Err(Error::invalid("a second initial state"));
        }
        self.names.push(element.attribute("name").map_or_else(|| format!("q{id}"), str::to_owned));
        self.accepting.push(document.child(element, "final").is_some());
        Ok(())
    }

    fn add_transition(
        &mut self,
        document: &Document<'_>,
        element: &Element,
        memory: &mut Memory,
    ) -> Result<()> {
        let end = |tag: &str| {
            let missing = || Error::invalid(format!("a transition has no <{tag}>"));
            let id = document.child(element, tag).ok_or_else(missing)?.text.trim();
            let unknown = || Error::invalid(format!("unknown state {} in <{tag}>", mention(id)));
            self.ids.get(id).copied().ok_or_else(unknown)
        };
        let (from, to) = (end("from")?, end("to")?);
        let label = document.child(element, "read").map_or("", |read| &read.text);
        memory.take(SYMBOL_BYTES * label.len())?;
        for symbols in self.readings(label)? {
            memory.take(SYMBOL_BYTES)?;
            self.moves.push((from, symbols, to));
        }
        Ok(())
    }

    /// The sequences of symbols that `label` stands for.
    fn readings(&self, label: &str) -> Result<Vec<Vec<String>>> {
        let sequence = |text: &str| text.chars().map(String::from).collect::<Vec<String>>();
        let is_declared = self.declared.as_ref().is_some_and(|alphabet| alphabet.contains(label));
        match self.labels {
            _ if label.is_empty() => Ok(vec![Vec::new()]),
            // JFLAP shows an empty label as λ or ε, and people then type what they see.
            None if ["λ", "ε"].contains(&label) && !is_declared => {
                let cause = format!(
                    "the label \"{label}\" is ambiguous: JFLAP reads it as a letter (a symbol), but it may mean the empty word (a choice of nothing)"
                );
                Err(Error::new(ErrorKind::AmbiguousLabel, cause))
            }
            Some(Labels::Choice) if ["λ", "ε"].contains(&label) && !is_declared => {
                Ok(vec![Vec::new()])
            }
            _ if is_declared || only_char(label).is_some() => Ok(vec![vec![label.to_owned()]]),
            Some(Labels::Symbol) => Ok(vec![vec![label.to_owned()]]),
            Some(Labels::Sequence) => Ok(vec![sequence(label)]),
            Some(Labels::Choice) | None => match labels::choices(label)? {
                None => Ok(vec![sequence(label)]),
                Some(_) if self.labels.is_none() => {
                    Err(labels::ambiguous(label, "a sequence of characters"))
                }
                Some(choices) => Ok(choices.iter().map(|choice| sequence(choice)).collect()),
            },
        }
    }

    fn finish(mut self) -> Result<Nfa> {
        let start = self
            .start
            .ok_or_else(|| Error::invalid("no start state: no state is marked <initial/>"))?;
        let used: BTreeSet<&String> = self.moves.iter().flat_map(|it| &it.1).collect();
        let used = Alphabet::new(used)?;
        let alphabet = self.declared.map_or_else(|| used.clone(), |declared| declared.union(&used));
        let mut edges = Vec::new();
        for (from, symbols, to) in &self.moves {
            let mut columns: Vec<_> = symbols.iter().filter_map(|it| alphabet.find(it)).collect();
            let last = columns.pop().unwrap_or(EPSILON);
            // A sequence passes through a new state after each symbol but its last.
            let mut state = *from;
            for column in columns {
                let next = self.names.len() as StateId;
                edges.push((std::mem::replace(&mut state, next), column, next));
                self.names.push(format!("t{next}"));
                self.accepting.push(false);
            }
            edges.push((state, last, *to));
        }
        let nfa = Nfa::from_edges(alphabet, start, self.accepting, edges, Limits::default());
        Ok(nfa.named(Names::made_distinct(self.names)))
    }
}
