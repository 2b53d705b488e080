//! Reads a list of moves, one to a line: `δ(p,a) = q` or `p,a,q`. Lines such as `start: p` and
//! `F = {q}` give the rest of the 5-tuple, or else states carry a table's marks.

use super::Context;
use super::cells::{self, Cell, Marks, Separator, is_comment, is_rule, unquoted};
use super::draft::{Draft, SYMBOL_BYTES};
use super::{labels, markup};
use crate::automata::alphabet::{Alphabet, Column};
use crate::automata::error::{Error, Result};
use crate::automata::machine::Nfa;
use crate::automata::names::mention;
use crate::hash::FastSet;
use crate::nfa::StateId;

/// How many lines tell a list from a table.
const SAMPLE: usize = 200;

const MAX_TITLE_LINES: usize = 8;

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
    Other,
}

/// A line such as `from,symbol,to`, which says where a move's parts are in the lines below it.
struct Header {
    line: usize,
    separator: Separator,
    columns: [usize; 3],
    width: usize,
}

impl Header {
    fn find(text: &str) -> Option<Header> {
        const ROLES: [&[&str]; 3] = [
            &["from", "source", "src", "state", "current", "present"],
            &["symbol", "input", "label", "read", "on", "letter", "char", "character"],
            &["to", "target", "dst", "dest", "destination", "next", "new"],
        ];
        let word =
            |cell: Cell| cell.to_lowercase().split([' ', '_']).next().unwrap_or("").to_owned();
        lines(text).take(MAX_TITLE_LINES + 1).find_map(|(line, text)| {
            Separator::candidates([text].into_iter()).into_iter().find_map(|separator| {
                let words: Vec<String> = separator.split(text).take(SAMPLE).map(word).collect();
                let [from, symbol, to] =
                    ROLES.map(|names| words.iter().position(|it| names.contains(&&**it)));
                let width = words.iter().filter(|it| !it.is_empty()).count();
                Some(Header { line, separator, columns: [from?, symbol?, to?], width })
            })
        })
    }

    fn parse<'a>(&self, number: usize, line: &'a str) -> Line<'a> {
        let cells = split(line, self.separator, self.width);
        match (parse(line), self.columns.map(|column| cells.get(column).cloned())) {
            (declaration @ Line::Declaration(..), _) => declaration,
            _ if number <= self.line => Line::Declaration(Part::Caption, ""),
            (_, [Some(from), Some(symbol), Some(to)])
                if cells.len() <= self.width.max(1 + self.columns.iter().max().unwrap_or(&0)) =>
            {
                Line::Move(Form::Cells, [from, symbol, to])
            }
            _ => Line::Other,
        }
    }
}

fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_blank = |line: &str| line.trim_matches([' ', '\t', ',', ';']).is_empty();
    let content = (1..).zip(text.lines()).filter(move |it| !is_blank(it.1));
    content.filter(|it| !is_comment(it.1.trim_start()) && !is_rule(it.1))
}

/// The first `count` lines with their numbers. `accept q r` may be a move or a declaration, and is a
/// move only if some other leads to a state called `accept`.
fn parse_all(text: &str, count: usize) -> impl Iterator<Item = (usize, &str, Line<'_>)> {
    let header = Header::find(text);
    let parsed = move |(number, line)| {
        header.as_ref().map_or_else(|| parse(line), |it| it.parse(number, line))
    };
    let target = |numbered| match parsed(numbered) {
        Line::Move(_, [_, _, to]) => part(&to).map(|_| to.into_owned()),
        _ => None,
    };
    let states: FastSet<String> = lines(text).take(count).filter_map(target).collect();
    lines(text).take(count).map(move |(number, line)| {
        match (parsed((number, line)), worded(line)) {
            (Line::Move(Form::Cells, [from, ..]), Some((part, value)))
                if part != Part::Start && !states.contains(&*from) =>
            {
                (number, line, Line::Declaration(part, value))
            }
            (Line::Other, Some((part, value))) => (number, line, Line::Declaration(part, value)),
            (parsed, _) => (number, line, parsed),
        }
    })
}

/// A declaration with no colon, such as `start,p`.
fn worded(line: &str) -> Option<(Part, &str)> {
    let (key, value) = line.trim().split_once([',', ';', '\t', ' ']).filter(|it| it.0.len() > 3)?;
    Some((part(key)?, value))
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
    let three = |separator| <[Cell; 3]>::try_from(split(line, separator, 3)).ok();
    let cells = Separator::candidates([line].into_iter()).into_iter().find_map(three);
    cells.map_or(Line::Other, |cells| Line::Move(Form::Cells, cells))
}

/// The cells of `line`. While there are more than `width`, a mark that stands alone joins its name.
fn split(line: &str, separator: Separator, width: usize) -> Vec<Cell<'_>> {
    let cells = separator.split(line).take(SAMPLE).map(|cell| markup::stripped(cell, separator));
    let mut cells: Vec<Cell> = cells.collect();
    while cells.pop_if(|it| it.is_empty()).is_some() {}
    let is_mark = |cell: &Cell| !cell.is_empty() && Marks::split(cell).1.is_empty();
    while cells.len() > width
        && let Some(at) = cells[..cells.len() - 1].iter().position(is_mark)
    {
        let name = cells.remove(at + 1);
        cells[at].to_mut().push_str(&name);
    }
    cells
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

/// Whether `text` can only be a list: it has a list's header, or moves written with `δ`.
pub(super) fn is_surely_list(text: &str) -> bool {
    let sample: Vec<Line> = parse_all(text, SAMPLE).map(|it| it.2).collect();
    // The title of a table may be one such line.
    let functions = sample.iter().filter(|it| matches!(it, Line::Move(Form::Function, _))).count();
    let others =
        sample.iter().filter(|it| matches!(it, Line::Move(Form::Cells, _) | Line::Other)).count();
    let is_headed = Header::find(text).is_some_and(|header| header.width == 3);
    // A table that we wrote has a blank corner, and may have any symbols.
    !(text.starts_with("     ") && text.contains("\n→"))
        && (is_headed || functions > 0 && functions >= others)
}

/// Whether `text`, which is no sound table, is a list rather than a faulty table. A table's first
/// line is its header, and its middle column has states.
pub(super) fn is_likely_list(text: &str) -> bool {
    if Header::find(text).is_some() {
        return true;
    }
    let sample: Vec<Line> = parse_all(text, SAMPLE).map(|it| it.2).collect();
    let row = |line: &Line<'_>| match line {
        Line::Move(_, cells) => Some(cells.each_ref().map(|it| Marks::around(it).1.to_owned())),
        _ => None,
    };
    let rows: Vec<[String; 3]> = sample.iter().filter_map(row).collect();
    let Some((first, later)) = rows.split_first() else { return false };
    let states: FastSet<&String> = later.iter().flat_map(|[from, _, to]| [from, to]).collect();
    let is_state = |symbol: &String| states.contains(symbol) && symbol.parse::<u8>().is_err();
    let declares_start = sample.iter().any(|it| matches!(it, Line::Declaration(Part::Start, _)));
    let others = sample.iter().filter(|it| matches!(it, Line::Other)).count();
    let has_header = match sample.iter().find(|it| !matches!(it, Line::Declaration(..))) {
        Some(Line::Move(_, [from, ..])) => {
            let is_start = |line: &Line| matches!(line, Line::Declaration(Part::Start, it) if unwrapped(it) == first[0]);
            !states.contains(&first[0])
                && !Marks::around(from).0.starts
                && !sample.iter().any(is_start)
        }
        _ => !declares_start,
    };
    rows.len() > others
        && !has_header
        && (declares_start || !rows.iter().any(|row| is_state(&row[1])))
}

pub(super) fn read(text: &str, context: &mut Context) -> Result<Nfa> {
    let mut list = List { draft: Draft::default(), has_states: false, has_accept: false, context };
    // Q and Σ hold for the lines above them too.
    let is_frame = |part: Part| matches!(part, Part::States | Part::Alphabet);
    for (number, line, parsed) in parse_all(text, usize::MAX) {
        list.context.memory.take(SYMBOL_BYTES / 4 * line.len())?;
        if let Line::Declaration(part, value) = parsed
            && is_frame(part)
        {
            list.declare(part, value).map_err(|error| error.on_line(number))?;
        }
    }
    for (index, (number, line, parsed)) in parse_all(text, usize::MAX).enumerate() {
        match parsed {
            Line::Declaration(part, _) if is_frame(part) || part == Part::Caption => Ok(()),
            Line::Declaration(part, value) => list.declare(part, value),
            Line::Move(_, cells) => list.add_move(&cells),
            // The first line may be a title.
            Line::Other
                if index == 0 && !line.trim_end_matches([',', ' ']).contains(['(', ',']) =>
            {
                Ok(())
            }
            Line::Other => {
                let expected = "a move, such as δ(p,a) = q or p,a,q, or a line such as start: p";
                Err(Error::invalid(format!("expected {expected}, found {}", mention(line.trim()))))
            }
        }
        .map_err(|error| error.on_line(number))?;
    }
    if let Some(header) = Header::find(text).filter(|header| header.width > 3) {
        (list.context.warn)(&format!(
            "line {}: only the columns for state, symbol and target are read",
            header.line
        ));
    }
    let List { draft, has_accept, .. } = list;
    if draft.accepts_nothing() && !has_accept && draft.start.is_some() {
        (context.warn)("no state accepts: add a line such as accept: q");
    }
    draft.finish("add a line such as start: p", &mut context.memory)
}

struct List<'a> {
    draft: Draft,
    /// Whether the file has listed Q, so that any other state is a slip.
    has_states: bool,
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
            self.has_states = false;
        }
        let states = self.set(value)?;
        match part {
            Part::States => self.has_states = true,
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
        } else if self.has_states && self.draft.find(&name).is_none() {
            return Err(Error::invalid(format!("unknown state {}", mention(&name))));
        }
        let state = self.draft.state(&name, &name, &mut self.context.memory)?;
        if marks.accepts {
            self.draft.accept(state);
        }
        if marks.starts { self.draft.set_start(state).map(|()| state) } else { Ok(state) }
    }

    fn add_move(&mut self, [from, label, targets]: &[Cell; 3]) -> Result<()> {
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
