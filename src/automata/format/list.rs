//! Reads a list of moves, such as `δ(p,a) = q` or `p,a,q`. Lines such as `start: p` and `F = {q}`
//! give the rest of the 5-tuple, or else states carry a table's marks.

use super::cells::{self, Cell, Marks, Separator};
use super::context::{Context, Naming, Place};
use super::draft::{Draft, SYMBOL_BYTES};
use super::statement::{self, Form, MAX_CELLS, Part, Statement};
use super::tokens::{lines, members, unquoted, unwrapped};
use super::{doubts, labels};
use crate::automata::alphabet::{Alphabet, Column};
use crate::automata::error::{Error, Result};
use crate::automata::machine::Nfa;
use crate::automata::names::mention;
use crate::automata::signs::means_epsilon;
use crate::hash::FastSet;
use crate::nfa::StateId;

/// How many lines tell a list from a table.
const SAMPLE: usize = 200;

const MAX_TITLE_LINES: usize = 8;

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
                let words: Vec<String> = separator.split(text).take(MAX_CELLS).map(word).collect();
                let [from, symbol, to] =
                    ROLES.map(|names| words.iter().position(|it| names.contains(&&**it)));
                let width = words.iter().filter(|it| !it.is_empty()).count();
                Some(Header { line, separator, columns: [from?, symbol?, to?], width })
            })
        })
    }

    fn parse(&self, number: usize, line: &str) -> Vec<Statement> {
        let (cells, plain) =
            (statement::cells(line, self.separator, self.width), statement::parse(line));
        let fits = cells.len() <= self.width.max(1 + self.columns.iter().max().unwrap_or(&0));
        vec![match self.columns.map(|column| cells.get(column).map(Cell::to_string)) {
            _ if matches!(plain[0], Statement::Declaration(..)) => return plain,
            _ if number <= self.line => Statement::Declaration(Part::Caption, String::new()),
            [Some(from), Some(symbol), Some(to)] if fits => {
                Statement::Move(Form::Cells, [from, symbol, to])
            }
            _ => Statement::Other,
        }]
    }
}

/// The statements of the first `count` lines, each with its line and that line's number.
/// `accept q r` may be a move or a declaration, and is a move only if some other leads to a state
/// called `accept`.
fn parse_all(text: &str, count: usize) -> impl Iterator<Item = (usize, &str, Statement)> {
    let header = Header::find(text);
    let parsed = move |(number, line)| {
        header.as_ref().map_or_else(|| statement::parse(line), |it| it.parse(number, line))
    };
    let target = |statement| match statement {
        Statement::Move(_, [_, _, to]) => statement::part(&to).map(|_| to),
        _ => None,
    };
    let states: FastSet<String> =
        lines(text).take(count).flat_map(&parsed).filter_map(target).collect();
    let all = lines(text).take(count).flat_map(move |(number, line)| {
        parsed((number, line)).into_iter().map(move |statement| (number, line, statement))
    });
    all.map(move |(number, line, statement)| match (statement, worded(line)) {
        (Statement::Move(Form::Cells, [from, ..]), Some((part, value)))
            if part != Part::Start && !states.contains(&*from) =>
        {
            (number, line, Statement::Declaration(part, value.to_owned()))
        }
        (Statement::Other, Some((part, value))) => {
            (number, line, Statement::Declaration(part, value.to_owned()))
        }
        (statement, _) => (number, line, statement),
    })
}

/// A declaration with no colon, such as `start,p`.
fn worded(line: &str) -> Option<(Part, &str)> {
    let (key, value) = line.trim().split_once([',', ';', '\t', ' ']).filter(|it| it.0.len() > 3)?;
    Some((statement::part(key)?, value))
}

/// Whether `text` can only be a list: it has a list's header, or moves written with signs.
pub(super) fn is_surely_list(text: &str) -> bool {
    let (mut signed, mut others) = (0, 0);
    for (.., statement) in parse_all(text, SAMPLE) {
        match statement {
            Statement::Move(Form::Signed, _) => signed += 1,
            Statement::Move(Form::Cells, _) | Statement::Other => others += 1,
            Statement::Declaration(..) => {}
        }
    }
    let is_headed = Header::find(text).is_some_and(|header| header.width == 3);
    // The title of a table may be one such line.
    is_headed || signed > 0 && signed >= others
}

/// Whether `text`, which is no sound table, is a list rather than a faulty table. A table's first
/// line is its header, and its middle column has states.
pub(super) fn is_likely_list(text: &str) -> bool {
    if Header::find(text).is_some() {
        return true;
    }
    let sample: Vec<Statement> = parse_all(text, SAMPLE).map(|it| it.2).collect();
    let row = |statement: &Statement| match statement {
        Statement::Move(_, cells) => {
            Some(cells.each_ref().map(|it| Marks::around(it).1.to_owned()))
        }
        _ => None,
    };
    let rows: Vec<[String; 3]> = sample.iter().filter_map(row).collect();
    let Some((first, later)) = rows.split_first() else { return false };
    let states: FastSet<&String> = later.iter().flat_map(|[from, _, to]| [from, to]).collect();
    let is_state = |symbol: &String| states.contains(symbol) && symbol.parse::<u8>().is_err();
    let start = sample.iter().find_map(|statement| match statement {
        Statement::Declaration(Part::Start, start) => Some(unwrapped(start)),
        _ => None,
    });
    let others = sample.iter().filter(|it| matches!(it, Statement::Other)).count();
    let has_header = match sample.iter().find(|it| !matches!(it, Statement::Declaration(..))) {
        Some(Statement::Move(_, [from, ..])) => {
            !states.contains(&first[0]) && !Marks::around(from).0.starts && start != Some(&first[0])
        }
        _ => start.is_none(),
    };
    rows.len() > others
        && !has_header
        && (start.is_some() || !rows.iter().any(|row| is_state(&row[1])))
}

pub(super) fn read(text: &str, context: &mut Context<'_>) -> Result<Nfa> {
    lines(text).try_for_each(|it| context.memory.take(SYMBOL_BYTES / 4 * it.1.len()))?;
    (context.naming, context.accept_cure) = (Naming::Mentioned, "add a line such as accept: q");
    let mut list = List { draft: Draft::default(), context };
    // Q and Σ hold for the lines above them too.
    let is_frame = |part: Part| matches!(part, Part::States | Part::Alphabet);
    for (number, _, statement) in parse_all(text, usize::MAX) {
        if let Statement::Declaration(part, value) = statement
            && is_frame(part)
        {
            list.context.place = Place::Line(number);
            list.declare(part, &value).map_err(|error| error.on_line(number))?;
        }
    }
    let mut titles = Vec::new();
    for (index, (number, line, statement)) in parse_all(text, usize::MAX).enumerate() {
        list.context.place = Place::Line(number);
        let may_be_title = index == 0 && !line.trim_end_matches([',', ' ']).contains(['(', ',']);
        let outcome = match statement {
            Statement::Declaration(part, _) if is_frame(part) => continue,
            Statement::Declaration(Part::Caption, value) if !value.is_empty() => continue,
            Statement::Declaration(part, value) if part != Part::Caption => {
                list.declare(part, &value)
            }
            Statement::Move(_, cells) => list.add_move(&cells),
            Statement::Other if !may_be_title => {
                let expected = "a move, such as δ(p,a) = q or p,a,q, or a line such as start: p";
                Err(Error::invalid(format!("expected {expected}, found {}", mention(line.trim()))))
            }
            Statement::Declaration(..) | Statement::Other => {
                titles.extend((titles.len() < SAMPLE).then_some((number, line)));
                continue;
            }
        };
        outcome.map_err(|error| error.on_line(number))?;
    }
    let (draft, header) = (list.draft, Header::find(text));
    if let Some(header) = header.as_ref().filter(|header| header.width > 3) {
        let note = "only the columns for state, symbol and target are read";
        context.note_at(Place::Line(header.line), note);
    }
    let nfa = draft.finish("add a line such as start: p", context)?;
    for (number, title) in
        titles.into_iter().filter(|it| Some(it.0) != header.as_ref().map(|it| it.line))
    {
        doubts::review_title(&nfa, number, title, context);
    }
    Ok(nfa)
}

/// The alphabet in a declaration. Some books count ε in it.
pub(super) fn declared_alphabet(value: &str, context: &mut Context<'_>) -> Result<Alphabet> {
    let mut symbols = Vec::new();
    for member in members(value).into_iter().filter(|it| !means_epsilon(it)) {
        if !member.starts_with('"') {
            context.saw_symbol(member);
        }
        symbols.push(unquoted(member)?);
    }
    Alphabet::new(symbols)
}

struct List<'a, 'text> {
    draft: Draft,
    context: &'a mut Context<'text>,
}

impl List<'_, '_> {
    fn declare(&mut self, part: Part, value: &str) -> Result<()> {
        if part == Part::Alphabet {
            self.draft.declared = Some(declared_alphabet(value, self.context)?);
            return Ok(());
        }
        if part == Part::States {
            self.context.naming = Naming::Mentioned;
        }
        let states = self.set(value)?;
        match part {
            Part::States => self.context.naming = Naming::Listed,
            Part::Start => states.into_iter().try_for_each(|state| self.draft.set_start(state))?,
            _ => states.into_iter().for_each(|state| self.draft.accept(state)),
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
        let names = members(text).into_iter().filter(|it| !cells::is_no_move(it));
        names.map(|it| self.state(it)).collect()
    }

    fn state(&mut self, cell: &str) -> Result<StateId> {
        let (marks, typed) = Marks::around(cell);
        let name = unquoted(typed)?;
        if name.is_empty() {
            return Err(Error::invalid("a state has no name"));
        } else if self.context.naming == Naming::Listed && self.draft.find(&name).is_none() {
            return Err(Error::invalid(format!("unknown state {}", mention(&name))));
        }
        let state = self.draft.state(&name, &name, self.context)?;
        self.context.states[state as usize].1 |= name == typed;
        if marks.accepts {
            self.draft.accept(state);
        }
        if marks.starts { self.draft.set_start(state).map(|()| state) } else { Ok(state) }
    }

    fn add_move(&mut self, [from, label, targets]: &[String; 3]) -> Result<()> {
        // In `p -> q a`, the arrow has joined the middle cell, which is the target.
        let (label, targets) = match Marks::split(label) {
            (Marks { starts: true, .. }, to) if !to.is_empty() && label.starts_with(['-', '→']) => {
                (&**targets, to)
            }
            _ => (&**label, &**targets),
        };
        let (from, targets) = (self.state(from)?, self.set(targets)?);
        for read in labels::typed(label, self.draft.declared.as_ref(), self.context)? {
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
