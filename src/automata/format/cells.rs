//! Splits a table's lines into cells, however it was typed or saved.

use std::borrow::Cow;

use super::tokens::{piece_end, pieces, unquoted, words};
use crate::automata::error::{Error, Result};
use crate::automata::names::mention;
use crate::automata::signs::means_empty_set;
use crate::automata::tuple::States;
use crate::nfa::StateId;

/// What the table writer puts where there is no move.
pub(super) const NO_MOVE: &str = "-";

const START_MARKS: [&str; 7] = ["→", "-->", "->", "=>", ">", "⇒", "⟶"];

pub(super) type Cell<'a> = Cow<'a, str>;

/// What separates cells.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Separator {
    Spaces,
    /// A character, as in CSV. Cells may then be empty, and quotes follow CSV's rules.
    Char(char),
}

impl Separator {
    /// The separators that split some of the first `lines`, in order of preference.
    pub fn candidates<'a>(lines: impl Iterator<Item = &'a str>) -> Vec<Separator> {
        let sample: Vec<&str> = lines.take(20).collect();
        let splits = |&c: &char| sample.iter().any(|it| piece_end(it, |it| it == c) < it.len());
        let chars = ['\t', ',', ';', '|', '│'].into_iter().filter(splits);
        chars.map(Separator::Char).chain([Separator::Spaces]).collect()
    }

    pub fn split(self, line: &str) -> Box<dyn Iterator<Item = Cell<'_>> + '_> {
        match self {
            Separator::Spaces => {
                Box::new(words(line).filter(|it| !["|", "│"].contains(it)).map(Cell::from))
            }
            Separator::Char(bar @ ('|' | '│')) => {
                Box::new(csv_cells(line.trim().strip_prefix(bar).unwrap_or(line), bar))
            }
            Separator::Char(separator) => Box::new(csv_cells(line, separator)),
        }
    }
}

fn csv_cells(line: &str, separator: char) -> impl Iterator<Item = Cell<'_>> {
    let mut rest = Some(line);
    std::iter::from_fn(move || {
        let line = rest?;
        let (cell, used) = quoted_field(line, separator).unwrap_or_else(|| {
            let piece = &line[..piece_end(line, |c| c == separator)];
            (piece.trim().into(), piece.len())
        });
        rest = line[used..].strip_prefix(separator);
        Some(cell)
    })
}

/// The CSV field in quotes that `line` begins with, and the bytes that it takes up.
fn quoted_field(line: &str, separator: char) -> Option<(Cell<'_>, usize)> {
    let mut rest = line.trim_start_matches(' ').strip_prefix('"')?;
    let mut field = String::new();
    loop {
        let (text, after) = rest.split_once('"')?;
        field += text;
        match after.strip_prefix('"') {
            Some(after) => (field, rest) = (field + "\"", after),
            None => break rest = after.trim_start_matches(' '),
        }
    }
    // A lone space is a symbol. Any other is padding.
    let field = if field == " " { field } else { field.trim().to_owned() };
    (rest.is_empty() || rest.starts_with(separator))
        .then_some((field.into(), line.len() - rest.len()))
}

/// Whether `cell` is a way to say that there is no move.
pub(super) fn is_no_move(cell: &str) -> bool {
    [NO_MOVE, "–", "—", "−", "--"].contains(&cell) || means_empty_set(cell)
}

/// A cell is a state's name if any state has that name, and otherwise a set of states.
pub(super) fn targets(cell: &str, states: &States) -> Result<Vec<StateId>> {
    let members = |text| pieces(text, |c| c == ',' || c.is_whitespace());
    let find = |name: &str| states.find(&unquoted(name)?);
    let inner = cell.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
    if cell.is_empty() || cell == NO_MOVE {
        return Ok(Vec::new());
    } else if let Some(state) = states.get(cell).filter(|_| !cell.starts_with('"')) {
        return Ok(vec![state]);
    } else if is_no_move(cell) {
        return Ok(Vec::new());
    }
    let listed: Result<Vec<StateId>> = members(inner.unwrap_or(cell)).map(find).collect();
    // A subset's name may have been typed with spaces in one place and without in another.
    listed.or_else(|error| {
        let is_set_name = inner.is_some_and(|it| members(it).all(|it| find(it).is_err()));
        let whole = || Error::invalid(format!("unknown state {}", mention(cell)));
        let tight =
            states.get(&cell.replace(' ', "")).or_else(|| states.get(&cell.replace(',', ", ")));
        tight.map(|state| vec![state]).ok_or_else(|| if is_set_name { whole() } else { error })
    })
}

/// What is written before a state's name.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Marks {
    pub starts: bool,
    pub accepts: bool,
}

impl Marks {
    /// The arrows and stars that `text` begins with, and the rest of it.
    pub fn split(text: &str) -> (Marks, &str) {
        let (mut marks, mut rest) = (Marks::default(), text.trim_start());
        loop {
            let strip = |signs: &[&str]| signs.iter().find_map(|sign| rest.strip_prefix(sign));
            if let Some(after) = strip(&START_MARKS) {
                (marks.starts, rest) = (true, after.trim_start());
            } else if let Some(after) = strip(&["*", "∗", "←"]) {
                (marks.accepts, rest) = (true, after.trim_start());
            } else {
                return (marks, rest);
            }
        }
    }

    /// The marks in the cell that holds a state's name, and the name.
    pub fn around(cell: &str) -> (Marks, &str) {
        let (mut marks, mut name) = Marks::split(cell);
        while let Some((word, rest)) = name.split_once(' ')
            && let Some(spelled) = Marks::of_word(word)
        {
            let (signs, rest) = Marks::split(rest);
            (marks, name) = (marks.with(spelled).with(signs), rest);
        }
        let unstarred = name.strip_suffix('*');
        marks.accepts |= unstarred.is_some();
        (marks, unstarred.unwrap_or(name).trim_end())
    }

    /// The marks that `word` is made of, in signs or in English, or `None` if it is anything else.
    pub fn of_word(word: &str) -> Option<Marks> {
        let (mut marks, rest) = Marks::split(word);
        for part in rest.split([',', '/']).map(str::trim).filter(|part| !part.is_empty()) {
            match part.to_ascii_lowercase().as_str() {
                "start" | "initial" => marks.starts = true,
                "accept" | "accepting" | "final" => marks.accepts = true,
                _ => return None,
            }
        }
        Some(marks)
    }

    /// The mark that a column with this heading gives to the rows that say yes in it.
    pub fn of_heading(heading: &str) -> Option<Marks> {
        let words = heading.to_lowercase().replace(['_', '-', '?'], " ");
        let word = words.trim_start_matches("is").trim().trim_end_matches("state").trim();
        let word = if word == "accepts" || word == "accepted" { "accept" } else { word };
        Marks::of_word(word)
            .filter(|it| it.starts != it.accepts && word.is_ascii() && word.len() > 2)
    }

    pub fn with(self, other: Marks) -> Marks {
        Marks { starts: self.starts || other.starts, accepts: self.accepts || other.accepts }
    }
}

/// What a cell in a column such as `accepting` says.
pub(super) fn truth(cell: &str) -> Option<bool> {
    match cell.to_lowercase().as_str() {
        "yes" | "y" | "true" | "t" | "1" | "x" | "*" | "+" | "✓" | "✔" | "✅" | "→" | "->" => {
            Some(true)
        }
        "" | "no" | "n" | "false" | "f" | "0" | "✗" | "❌" | "reject" => Some(false),
        word if is_no_move(word) => Some(false),
        word => Marks::of_word(word).map(|_| true),
    }
}
