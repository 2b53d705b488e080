//! Reads a list of moves, one to a line: `δ(p,a) = q` or `p,a,q`. Lines such as `start: p` and
//! `F = {q}` give the rest of the 5-tuple, or else states carry a table's marks.

use super::Context;
use super::cells::{self, Cell, Marks, Separator, is_comment, is_rule, unquoted};
use super::draft::{Draft, SYMBOL_BYTES};
use super::labels;
use crate::automata::alphabet::{Alphabet, Column};
use crate::automata::error::{Error, Result};
use crate::automata::machine::Nfa;
use crate::automata::names::mention;
use crate::hash::FastSet;
use crate::nfa::StateId;

/// How many lines tell a list from a table.
const SAMPLE: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    States,
    Alphabet,
    Start,
    Accept,
    /// A line such as `δ:` or `M = (Q, Σ, δ, q0, F)`, which says nothing.
    Caption,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Function,
    Cells,
}

enum Line<'a> {
    /// From, symbols and targets.
    Move(Form, [Cell<'a>; 3]),
    Declaration(Part, &'a str),
    /// Which of a line's cells has each part of a move.
    Header([usize; 3]),
    Other,
}

fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_blank = |line: &str| line.trim_matches([' ', '\t', ',', ';']).is_empty();
    let content = (1..).zip(text.lines()).filter(move |it| !is_blank(it.1));
    content.filter(|it| !is_comment(it.1.trim_start()) && !is_rule(it.1))
}

fn parse(line: &str) -> Line<'_> {
    let line = line.trim_matches(' ');
    let unbulleted = line.strip_prefix("- ").or(line.strip_prefix("• ")).unwrap_or(line);
    let sentence = unbulleted.trim().trim_end_matches([',', ';']).trim_matches(['$', '`']);
    if let Some(parts) = function(sentence) {
        return Line::Move(Form::Function, parts.map(|it| it.trim().into()));
    }
    let declared =
        sentence.split_once([':', '=']).and_then(|(key, value)| Some((part(key)?, value)));
    if let Some((part, value)) = declared.or(sentence.ends_with(':').then_some((Part::Caption, "")))
    {
        return Line::Declaration(part, value);
    }
    for separator in Separator::candidates([line].into_iter()) {
        let mut cells: Vec<Cell> = separator.split(line).take(SAMPLE).collect();
        while cells.pop_if(|it| it.is_empty()).is_some() {}
        // With spaces between, a mark may be a cell of its own.
        while let Some(at) =
            (0..cells.len().saturating_sub(1)).find(|&it| cells.len() > 3 && is_mark(&cells[it]))
        {
            let name = cells.remove(at + 1);
            cells[at].to_mut().push_str(&name);
        }
        if let Ok(cells) = <[Cell; 3]>::try_from(cells) {
            return header(&cells).map_or(Line::Move(Form::Cells, cells), Line::Header);
        }
    }
    let worded = sentence.split_once([',', ';', '\t', ' ']).filter(|it| it.0.len() > 2);
    let declared = worded.and_then(|(key, value)| Some(Line::Declaration(part(key)?, value)));
    declared.unwrap_or(Line::Other)
}

fn is_mark(cell: &str) -> bool {
    !cell.is_empty() && Marks::split(cell).1.is_empty()
}

/// The parts of `δ(p,a) = q`. The function may have any short name or none, and `→` for `=`.
fn function(line: &str) -> Option<[&str; 3]> {
    let (name, rest) = line.split_once('(')?;
    let name = name.trim().trim_start_matches('\\');
    (name.chars().count() <= 2 && name.chars().all(|c| c.is_alphanumeric() || c == '\'')
        || name.eq_ignore_ascii_case("delta"))
    .then_some(())?;
    let (arguments, targets) = rest.rmatch_indices(')').find_map(|(at, _)| {
        let after = rest[at + 1..].trim_start();
        let targets =
            [":=", "=>", "=", "->", "→", "↦"].iter().find_map(|sign| after.strip_prefix(sign))?;
        Some((&rest[..at], targets))
    })?;
    let from = cells::pieces(arguments, |c| c == ',').next()?;
    Some([from, arguments.strip_prefix(from)?.strip_prefix(',')?, targets])
}

fn part(key: &str) -> Option<Part> {
    let key = key.trim().trim_start_matches('\\');
    let words = key.to_lowercase().replace(['_', '-'], " ");
    Some(match (key, words.trim_end_matches(" states").trim_end_matches(" state")) {
        ("Q" | "K", _) | (_, "states") => Part::States,
        ("Σ", _) | (_, "sigma" | "alphabet" | "symbols" | "input symbols" | "inputs") => {
            Part::Alphabet
        }
        ("q0" | "q₀" | "q_0" | "s" | "s0", _) | (_, "start" | "starting" | "initial") => {
            Part::Start
        }
        ("F", _) | (_, "accept" | "accepts" | "accepting" | "final" | "finals") => Part::Accept,
        ("M" | "N" | "δ", _) | (_, "transitions" | "delta") => Part::Caption,
        _ => return None,
    })
}

fn header(cells: &[Cell; 3]) -> Option<[usize; 3]> {
    let roles: [&[&str]; 3] = [
        &["from", "source", "src", "state", "current", "present"],
        &["symbol", "input", "label", "read", "on", "letter", "char", "character"],
        &["to", "target", "dst", "dest", "destination", "next", "new"],
    ];
    let word = |cell: &Cell| cell.to_lowercase().split([' ', '_']).next().unwrap_or("").to_owned();
    let [from, symbol, to] =
        roles.map(|names| cells.iter().position(|it| names.contains(&&*word(it))));
    Some([from?, symbol?, to?])
}

/// Whether `text` can only be a list: it has a list's header, or moves written with `δ`.
pub(super) fn is_surely_list(text: &str) -> bool {
    let sample: Vec<Line> = lines(text).take(SAMPLE).map(|it| parse(it.1)).collect();
    let first_row = sample.iter().find(|it| matches!(it, Line::Move(..) | Line::Header(_)));
    // The title of a table may be one such line.
    let functions = sample.iter().filter(|it| matches!(it, Line::Move(Form::Function, _))).count();
    let others =
        sample.iter().filter(|it| matches!(it, Line::Move(Form::Cells, _) | Line::Other)).count();
    matches!(first_row, Some(Line::Header(_))) || functions > 0 && functions >= others
}

/// Whether `text`, which is no sound table, is a list rather than a faulty table. A table's first
/// line is its header, and its middle column has states.
pub(super) fn is_likely_list(text: &str) -> bool {
    let sample: Vec<Line> = lines(text).take(SAMPLE).map(|it| parse(it.1)).collect();
    let row = |line: &Line<'_>| match line {
        Line::Move(_, cells) => Some(cells.each_ref().map(|it| Marks::around(it).1.to_owned())),
        _ => None,
    };
    let rows: Vec<[String; 3]> = sample.iter().filter_map(row).collect();
    let Some((first, later)) = rows.split_first() else { return false };
    let states: FastSet<&String> = later.iter().flat_map(|[from, _, to]| [from, to]).collect();
    let is_state = |symbol: &String| states.contains(symbol) && symbol.parse::<u8>().is_err();
    let names_start = sample.iter().any(|line| match line {
        Line::Declaration(Part::Start, name) => unwrapped(name) == first[0],
        Line::Move(_, cells) => {
            Marks::around(&cells[0]).0.starts && Marks::around(&cells[0]).1 == first[0]
        }
        _ => false,
    });
    let others = sample.iter().filter(|it| matches!(it, Line::Other)).count();
    let has_header = first[0].is_empty() || !states.contains(&first[0]) && !names_start;
    rows.len() > others
        && !has_header
        && (names_start || !later.iter().any(|row| is_state(&row[1])))
}

pub(super) fn read(text: &str, context: &mut Context) -> Result<Nfa> {
    let mut list = List {
        draft: Draft::default(),
        states: None,
        order: [0, 1, 2],
        has_accept: false,
        context,
    };
    // Declarations hold for the moves above them too.
    for is_declaring in [true, false] {
        for (index, (number, line)) in lines(text).enumerate() {
            list.context.memory.take(if is_declaring {
                SYMBOL_BYTES / 4 * line.len()
            } else {
                0
            })?;
            let done = match (parse(line), is_declaring) {
                (Line::Declaration(part @ (Part::States | Part::Alphabet), value), true) => {
                    list.declare(part, value)
                }
                (Line::Declaration(part @ (Part::Start | Part::Accept), value), false) => {
                    list.declare(part, value)
                }
                (Line::Header(order), false) => Ok(list.order = order),
                (Line::Move(form, cells), false) => list.add_move(form, &cells),
                // The first line may be a title.
                (Line::Other, false) if index > 0 || line.contains(['(', ',']) => {
                    let expected =
                        "expected a move, such as δ(p,a) = q or p,a,q, or a line such as start: p";
                    Err(Error::invalid(format!("{expected}, found {}", mention(line.trim()))))
                }
                _ => Ok(()),
            };
            done.map_err(|error| error.on_line(number))?;
        }
    }
    let List { draft, has_accept, .. } = list;
    if draft.accepts_nothing() && !has_accept && draft.start.is_some() {
        (context.warn)("no state accepts: add a line such as accept: q");
    }
    draft.finish("add a line such as start: p", &mut context.memory)
}

struct List<'a> {
    draft: Draft,
    /// How many states were declared, if the file lists them.
    states: Option<usize>,
    order: [usize; 3],
    has_accept: bool,
    context: &'a mut Context,
}

/// What is between the braces of a set.
fn unwrapped(set: &str) -> &str {
    let set = set.trim().trim_end_matches([',', ';']);
    let brackets = [("{", "}"), (r"\{", r"\}"), ("[", "]")];
    brackets
        .iter()
        .find_map(|(open, close)| set.strip_prefix(open)?.strip_suffix(close))
        .unwrap_or(set)
        .trim()
}

fn members(set: &str) -> impl Iterator<Item = &str> {
    cells::pieces(unwrapped(set), |c| c == ',' || c == ';' || c.is_whitespace())
}

impl List<'_> {
    fn declare(&mut self, part: Part, value: &str) -> Result<()> {
        if part == Part::Alphabet {
            let symbols: Result<Vec<String>> = members(value).map(unquoted).collect();
            self.draft.declared = Some(Alphabet::new(symbols?)?);
            return Ok(());
        }
        if part == Part::States {
            self.states = None;
        }
        let states = self.set(value)?;
        match part {
            Part::States => self.states = Some(states.len()),
            Part::Start => states.into_iter().try_for_each(|state| self.draft.set_start(state))?,
            _ => {
                self.has_accept = true;
                states.into_iter().for_each(|state| self.draft.accept(state));
            }
        }
        Ok(())
    }

    /// One state, if one has just this name, or else a set of them.
    fn set(&mut self, text: &str) -> Result<Vec<StateId>> {
        let text = text.trim();
        if self.draft.find(Marks::around(text).1).is_some()
            || !text.contains([',', '{', '[']) && Marks::around(text).0 != Marks::default()
        {
            return Ok(vec![self.state(text)?]);
        }
        members(text).filter(|it| !cells::is_no_move(it)).map(|it| self.state(it)).collect()
    }

    fn state(&mut self, cell: &str) -> Result<StateId> {
        let (marks, name) = Marks::around(cell);
        let name = unquoted(name)?;
        if name.is_empty() {
            return Err(Error::invalid("a state has no name"));
        } else if self.states.is_some() && self.draft.find(&name).is_none() {
            return Err(Error::invalid(format!("unknown state {}", mention(&name))));
        }
        let state = self.draft.state(&name, &name, &mut self.context.memory)?;
        if marks.accepts {
            self.draft.accept(state);
        }
        if marks.starts { self.draft.set_start(state).map(|()| state) } else { Ok(state) }
    }

    fn add_move(&mut self, form: Form, cells: &[Cell; 3]) -> Result<()> {
        let order = if form == Form::Cells { self.order } else { [0, 1, 2] };
        let [from, label, targets] = order.map(|index| &cells[index]);
        let (from, targets) = (self.state(from)?, self.set(targets)?);
        let reads = match self.draft.declared.as_ref().filter(|it| it.contains(label)) {
            Some(_) => vec![vec![Column::of_symbol(label)]],
            None => labels::alternatives(label, self.context.labels)?,
        };
        for read in reads {
            let mut symbols = read.iter().filter_map(Column::symbol);
            if let Some(declared) = &self.draft.declared
                && let Some(symbol) = symbols.find(|it| !declared.contains(it))
            {
                return Err(Error::outside(&symbol, declared));
            }
            for &to in &targets {
                self.draft.add_move(from, read.clone(), to, &mut self.context.memory)?;
            }
        }
        Ok(())
    }
}
