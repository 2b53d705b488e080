//! Reads JFLAP's finite automata.

use super::super::context::{Context, Labels};
use super::super::doubts;
use super::super::draft::{Draft, SYMBOL_BYTES};
use super::super::labels::{self, Sequence, characters};
use super::super::xml::{Document, Element};
use super::parts::{listed, part};
use super::ranges;
use super::writer::{ALPHABET_COMMENT, CLASSES_COMMENT};
use crate::automata::alphabet::{Alphabet, Column};
use crate::automata::class;
use crate::automata::error::{Error, ErrorKind, Result};
use crate::automata::machine::Nfa;
use crate::automata::names::mention;
use crate::automata::signs::{EPSILON_LETTERS, means_epsilon, only_char};
use crate::hash::FastSet;
use crate::nfa::StateId;
use crate::unicode::{CharSet, Unit};

pub(super) fn read_version_7(
    document: &Document<'_>,
    root: &Element,
    context: &mut Context,
) -> Result<Nfa> {
    let automaton = document.child(root, "automaton").unwrap_or(root);
    let declared = declared_in_comments(document);
    context.is_saved = declared.is_some();
    let mut builder = Builder::new(declared, context);
    for element in document.children(automaton, "state") {
        builder.context.place = element.place();
        let added = builder.add_state(element.attribute("id"), element.attribute("name"));
        let state = added.map_err(|error| document.place(element, error))?;
        if document.child(element, "initial").is_some() && builder.draft.set_start(state).is_err() {
            return Err(document.place(element, Error::invalid("a second initial state")));
        }
        if document.child(element, "final").is_some() {
            builder.draft.accept(state);
        }
    }
    for element in document.children(automaton, "transition") {
        builder.context.place = element.place();
        let [from, to, label] = ["from", "to", "read"].map(|tag| document.text(element, tag));
        builder
            .add_transition([from, to], label)
            .map_err(|error| document.place(element, error))?;
    }
    builder.draft.finish("no state is marked <initial/>", context)
}

pub(super) fn read_version_8(
    document: &Document<'_>,
    root: &Element,
    context: &mut Context,
) -> Result<Nfa> {
    let mut builder = Builder::new(listed(document, root, "input_alph")?, context);
    let members = |kind: &str, tag: &'static str| {
        part(document, root, kind).into_iter().flat_map(move |part| document.children(part, tag))
    };
    for element in members("state_set", "state") {
        builder.context.place = element.place();
        let added = builder.add_state(document.text(element, "id"), document.text(element, "name"));
        added.map_err(|error| document.place(element, error))?;
    }
    for element in members("start_state", "state").filter(|it| document.text(it, "id").is_some()) {
        let state = builder.find(document.text(element, "id"), "state");
        state
            .and_then(|it| builder.draft.set_start(it))
            .map_err(|error| document.place(element, error))?;
    }
    for element in members("final_states", "state") {
        let state = builder.find(document.text(element, "id"), "state");
        builder.draft.accept(state.map_err(|error| document.place(element, error))?);
    }
    for element in members("transition_set", "fsa_trans") {
        builder.context.place = element.place();
        let ends = ["from", "to"].map(|tag| document.text(document.child(element, tag)?, "id"));
        let added = builder.add_transition(ends, document.text(element, "input"));
        added.map_err(|error| document.place(element, error))?;
    }
    builder.draft.finish("the file names none as its start_state", context)
}

/// Σ, as our own writer records it.
fn declared_in_comments(document: &Document<'_>) -> Option<Alphabet> {
    let list = |prefix: &str| {
        let parse = |comment: &String| {
            serde_json::from_str::<Vec<String>>(comment.strip_prefix(prefix)?).ok()
        };
        document.comments.iter().find_map(parse)
    };
    let mut columns: Vec<Column> =
        list(ALPHABET_COMMENT)?.iter().map(|it| Column::of_symbol(it)).collect();
    let mut ranges = 0;
    for text in list(CLASSES_COMMENT).unwrap_or_default() {
        let set = class::parse(&text)?;
        ranges += set.ranges().len();
        (ranges <= char::MAX as usize).then_some(())?;
        columns.push(Column::Chars(set));
    }
    Alphabet::checked(columns).ok()
}

struct Builder<'a, 'text> {
    draft: Draft,
    /// For each declared class, the first member that JFLAP can name, and those that it cannot. A
    /// label that has the one stands for the others too.
    unwritten: Vec<(Unit, CharSet)>,
    warned: FastSet<String>,
    context: &'a mut Context<'text>,
}

impl<'a, 'text> Builder<'a, 'text> {
    fn new(declared: Option<Alphabet>, context: &'a mut Context<'text>) -> Builder<'a, 'text> {
        context.accept_cure = "make a state final in JFLAP";
        let classes = declared.iter().flat_map(Alphabet::columns).filter_map(Column::class);
        let unwritten = classes.filter_map(|class| {
            let written = ranges::writable(class);
            Some((written.ranges().first()?.0, class.difference(&written)))
                .filter(|it| !it.1.is_empty())
        });
        let (mut unwritten, mut draft) = (Vec::from_iter(unwritten), Draft::default());
        unwritten.sort_unstable();
        draft.declared = declared;
        Builder { draft, unwritten, warned: FastSet::default(), context }
    }

    fn add_state(&mut self, id: Option<&str>, name: Option<&str>) -> Result<StateId> {
        let id = id.ok_or_else(|| Error::invalid("a state has no id"))?.trim();
        if self.draft.find(id).is_some() {
            return Err(Error::invalid(format!("a second state has the id {}", mention(id))));
        }
        self.draft.state(id, name.unwrap_or(&format!("q{id}")), self.context)
    }

    fn find(&self, id: Option<&str>, tag: &str) -> Result<StateId> {
        let id = id.ok_or_else(|| Error::invalid(format!("a state is missing in <{tag}>")))?.trim();
        let unknown = || Error::invalid(format!("unknown state {} in <{tag}>", mention(id)));
        self.draft.find(id).ok_or_else(unknown)
    }

    fn add_transition(&mut self, [from, to]: [Option<&str>; 2], label: Option<&str>) -> Result<()> {
        let (from, to, label) =
            (self.find(from, "from")?, self.find(to, "to")?, label.unwrap_or(""));
        self.context.memory.take(SYMBOL_BYTES * label.len())?;
        for mut read in self.readings(label)? {
            if let [Column::Chars(set)] = &mut read[..] {
                let (low, high) = (set.ranges()[0].0, set.ranges()[set.ranges().len() - 1].1);
                let later = &self.unwritten[self.unwritten.partition_point(|it| it.0 < low)..];
                let rest = later.iter().take_while(|it| it.0 <= high).flat_map(|it| it.1.ranges());
                *set = CharSet::from_ranges(set.ranges().iter().chain(rest).copied());
            }
            self.draft.add_move(from, read, to, &mut self.context.memory)?;
        }
        Ok(())
    }

    /// The sequences of symbols that `label` stands for.
    fn readings(&mut self, label: &str) -> Result<Vec<Sequence>> {
        let symbol = || Ok(vec![vec![Column::of_symbol(label)]]);
        let is_declared = self.draft.declared.as_ref().is_some_and(|it| it.contains(label));
        // JFLAP shows an empty label as λ or ε, and people then type what they see.
        let looks_empty = only_char(label).is_some_and(|c| EPSILON_LETTERS.contains(c));
        match self.context.labels {
            _ if label.is_empty() => Ok(vec![Vec::new()]),
            _ if is_declared => symbol(),
            None if looks_empty => {
                let cause = format!(
                    "the label \"{label}\" is ambiguous: JFLAP reads it as a letter (a symbol), but it may mean the empty word (a choice of nothing)"
                );
                Err(Error::new(ErrorKind::AmbiguousLabel, cause))
            }
            Some(Labels::Choice) if looks_empty => Ok(vec![Vec::new()]),
            _ if only_char(label).is_some() => {
                self.context.saw_symbol(label);
                symbol()
            }
            Some(Labels::Symbol) => symbol(),
            Some(Labels::Sequence) => Ok(vec![characters(label)]),
            None if label.contains('[') => self.range(label),
            _ if ranges::is_range(label) => self.range(label),
            reading => match labels::choices(label)? {
                None if label.contains('[') => self.range(label),
                None => {
                    let is_doubtful = doubts::is_notation(label) || means_epsilon(label);
                    if is_doubtful && self.warned.insert(label.to_owned()) {
                        self.context.note(&format!(
                            "the label {} is read as JFLAP reads it, as characters in a row; give \
                            each symbol an arrow of its own, and leave the label of an ε-move empty",
                            mention(label)
                        ));
                    }
                    Ok(vec![self.sequence(label)])
                }
                Some(_) if reading.is_none() => {
                    Err(labels::ambiguous(label, "a sequence of characters"))
                }
                Some(choices) => Ok(choices.iter().map(|choice| self.sequence(choice)).collect()),
            },
        }
    }

    /// Version 8 may have symbols of several characters, and runs them together.
    fn sequence(&self, label: &str) -> Sequence {
        match self.draft.declared.as_ref().filter(|it| it.has_words()) {
            Some(declared) => {
                declared.word(label).symbols().iter().map(|it| Column::of_symbol(it)).collect()
            }
            None => characters(label),
        }
    }

    fn range(&mut self, label: &str) -> Result<Vec<Sequence>> {
        let Some([low, high]) = ranges::ends(label) else {
            let cause = format!(
                "the label {} has a [ but no range, and JFLAP cannot run it",
                mention(label)
            );
            return Err(Error::new(ErrorKind::AmbiguousLabel, cause));
        };
        if (!ranges::is_range(label) || low > high) && self.warned.insert(label.to_owned()) {
            let range = mention(&format!("[{low}-{high}]"));
            let reading = if low > high { format!("{range}, which is empty") } else { range };
            let label = mention(label);
            self.context.note(&format!(
                "the label {label} is read as JFLAP reads it, as the range {reading}"
            ));
        }
        let set = (low <= high).then(|| CharSet::from_ranges([(low.into(), high.into())]));
        Ok(Vec::from_iter(
            set.map(|set| vec![Column::Chars(set.intersection(&CharSet::all_chars()))]),
        ))
    }
}
