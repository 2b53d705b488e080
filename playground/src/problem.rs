//! Why a request has no answer, in the page's own terms.

use std::ops::Range;

use rxmatch::automata::{self, ErrorKind};
use serde::Serialize;

use crate::source::MAX_STATES;

#[derive(Serialize, Debug)]
pub struct Problem {
    message: String,
    /// The line of the source that is at fault, and under it the carets.
    excerpt: Option<String>,
    help: Vec<String>,
    /// The place in the source, in UTF-16 code units.
    span: Option<[usize; 2]>,
    /// Which source it is in, if it is in one.
    operand: Option<usize>,
}

impl Problem {
    pub fn new(message: impl Into<String>) -> Problem {
        Problem { message: message.into(), excerpt: None, help: vec![], span: None, operand: None }
    }

    pub fn helped(mut self, help: &str) -> Problem {
        self.help.push(help.to_owned());
        self
    }

    pub fn in_operand(self, operand: usize) -> Problem {
        Problem { operand: Some(operand), ..self }
    }

    /// The library's `message` about `source`, taken apart.
    pub fn in_source(message: &str, source: &str) -> Problem {
        let message = message.replace("the option `perl(true)`", "the syntax “Perl”");
        let said =
            |label: &'static str| message.lines().filter_map(move |it| it.strip_prefix(label));
        let (cause, span) = match said("error: ").next_back() {
            Some(cause) => {
                let cause = cause.rsplit_once(" (byte").map_or(cause, |it| it.0);
                (cause, rxmatch::Error::Syntax(message.clone()).span())
            }
            None => (&*message, numbered_place(&message, source)),
        };
        let span = span.filter(|span| source.get(span.clone()).is_some());
        let units = |at: usize| source[..at].encode_utf16().count();
        let shown: Vec<&str> = said("    ").collect();
        Problem {
            excerpt: (!shown.is_empty()).then(|| shown.join("\n")),
            help: said("help: ").chain(said("note: ")).map(sentence).collect(),
            span: span.map(|span| [units(span.start), units(span.end)]),
            ..Problem::new(sentence(cause))
        }
    }

    pub fn of_toolkit(error: &automata::Error, source: &str) -> Problem {
        match error.kind() {
            ErrorKind::StateLimit => Problem::new(format!(
                "This blows up: it needs more than {MAX_STATES} states, which is the page’s limit."
            ))
            .helped("Try a smaller count, or the program rxfa, which goes to a million."),
            ErrorKind::NeedsAlphabet => Problem::in_source(&error.to_string(), source)
                .helped("Type the symbols under “Alphabet”."),
            ErrorKind::AmbiguousLabel => Problem::in_source(&error.to_string(), source)
                .helped("Pick a reading under “Labels”."),
            _ => Problem::in_source(&error.to_string(), source),
        }
    }
}

impl From<automata::Error> for Problem {
    fn from(error: automata::Error) -> Problem {
        Problem::of_toolkit(&error, "")
    }
}

/// The bytes that a message such as `line 3: …` or `character 3: …` is about.
fn numbered_place(message: &str, source: &str) -> Option<Range<usize>> {
    let (unit, rest) = message.split_once(' ')?;
    let index = rest.split([':', ',', ' ']).next()?.parse::<usize>().ok()?.checked_sub(1)?;
    match unit {
        "line" => {
            let start = source.split_inclusive('\n').take(index).map(str::len).sum();
            Some(start..start + source[start..].lines().next()?.len())
        }
        "character" => {
            let (at, c) = source.char_indices().take(index + 1).last()?;
            Some(at..at + c.len_utf8())
        }
        _ => None,
    }
}

/// One of the library's messages, with a capital and a full stop.
pub fn sentence(text: &str) -> String {
    let mut sentence = text.trim_end_matches('.').to_owned() + ".";
    if let Some(first) = sentence.get_mut(..1).filter(|_| !text.starts_with("rxmatch")) {
        first.make_ascii_uppercase();
    }
    sentence
}
