//! Reads a transition table: a header of symbols, then a row for each state.

use super::cells::{self, Cell, Marks};
use super::context::{Context, Labels, Place};
use super::grid::{Author, Grid, Row, symbol_of};
use super::labels::{self, literal_heading};
use super::statement::{self, Part, Statement};
use super::tokens::{self, unquoted};
use super::{doubts, markup, table};
use crate::automata::alphabet::{Alphabet, COLUMN_BYTES, Column, ColumnId, EPSILON};
use crate::automata::class;
use crate::automata::error::{Error, Result};
use crate::automata::machine::Nfa;
use crate::automata::names::mention;
use crate::automata::signs::means_epsilon;
use crate::automata::tuple::States;
use crate::nfa::StateId;

/// What a move is charged. The rows are still held, so this is well over its size.
const EDGE_BYTES: usize = 100;

/// The most lines such as `start: p` that are looked for round a table.
const MAX_DECLARATIONS: usize = 20;

/// A line such as `accept: q` above or below a table.
struct Declaration {
    line: usize,
    part: Part,
    value: String,
}

/// Whether `text` is spaced as we write a table, which may have any symbols and names.
pub(super) fn looks_saved(text: &str) -> bool {
    text.starts_with("     ") && text.contains("\n→")
}

pub(super) fn read(text: &str, context: &mut Context<'_>) -> Result<Nfa> {
    let nfa = match as_we_wrote_it(text, context) {
        Some(nfa) => nfa,
        None => as_typed(text, context)?,
    };
    (context.lists_alphabet, context.accept_cure) =
        (true, "put * before the name of each that should");
    Ok(nfa)
}

fn as_typed(text: &str, context: &mut Context<'_>) -> Result<Nfa> {
    let declarations = declarations(text);
    let is_declaration = |line: usize| declarations.iter().any(|it| it.line == line);
    let grid = Grid::find(text, &is_declaration, Author::Person, context.memory)?;
    let header_line = grid.header_line;
    let nfa = build(grid, &declarations, Author::Person, context)?;
    for (line, title) in tokens::lines(text).take_while(|it| it.0 < header_line) {
        if !is_declaration(line) {
            doubts::review_title(&nfa, line, title, context);
        }
    }
    Ok(nfa)
}

fn declarations(text: &str) -> Vec<Declaration> {
    let lines = tokens::lines(text)
        .filter(|it| [":", "=", " is ", " are "].iter().any(|sign| it.1.contains(sign)));
    let of_line = |(line, text): (usize, &str)| {
        // A spreadsheet quotes a cell that has a comma, and fills the row with empty ones.
        let text = text.trim_matches([',', ';', '\t', ' ']);
        let text = tokens::inside(text, &[("\"", "\"")]).unwrap_or(text);
        let declared = |statement| match statement {
            Statement::Declaration(part, value) if !value.is_empty() => {
                Some(Declaration { line, part, value })
            }
            _ => None,
        };
        statement::parse(text).into_iter().map(declared).collect::<Option<Vec<Declaration>>>()
    };
    lines.take(MAX_DECLARATIONS).filter_map(of_line).flatten().collect()
}

/// A saved table may have `Λ` or `final` as a symbol, where a person would mean something else by
/// it. Such a table is known by being, to the last space, what its machine is written as.
fn as_we_wrote_it(text: &str, context: &mut Context<'_>) -> Option<Nfa> {
    let header = text.lines().next().filter(|line| line.starts_with("     "))?;
    let is_epsilon_like = |heading: &&str| *heading != "ε" && means_epsilon(heading);
    let is_doubtful =
        |heading: &str| is_epsilon_like(&heading) || Marks::of_heading(heading).is_some();
    (tokens::words(header).any(is_doubtful)
        || markup::is_in(text)
        || !declarations(text).is_empty())
    .then_some(())?;
    let grid = Grid::find(text, &|_| false, Author::Writer, context.memory).ok()?;
    let headings: Vec<String> = grid.headings.iter().map(Cell::to_string).collect();
    let trial = &mut Context::new(text, None, context.memory.limits());
    let nfa = build(grid, &[], Author::Writer, trial).ok()?;
    // We have always put these in quotes.
    let is_ours = |heading: &String| {
        heading.starts_with(['"', '[', '\\']) && !means_epsilon(heading)
            || heading.len() == 1
            || heading.chars().all(|c| c.is_alphanumeric() || c == '_')
                && !["ϵ", "λ", "eps", "epsilon", "lambda"].contains(&&*heading.to_ascii_lowercase())
    };
    (headings.iter().all(is_ours) && headings.len() == table::columns(&nfa).len()).then_some(())?;
    let mut written = String::new();
    table::write_under(&nfa, &headings, &mut written).ok()?;
    (written.trim_end() == text.trim_end()).then_some(())?;
    for symbol in tokens::words(header).filter(is_epsilon_like) {
        context.note_at(
            Place::Line(1),
            &format!(
                "the heading {symbol} is read as a symbol, as in a saved table; write ε for ε-moves"
            ),
        );
    }
    Some(nfa)
}

fn build(
    grid: Grid<'_>,
    declarations: &[Declaration],
    author: Author,
    context: &mut Context<'_>,
) -> Result<Nfa> {
    let Grid { header_line, headings, rows, headed_marks, slips } = grid;
    slips.into_iter().next().map_or(Ok(()), Err)?;
    let mut rows: Vec<Row> = rows.into_iter().collect::<Result<_>>()?;
    while let Some(remark) =
        rows.last().filter(|row| author == Author::Person && is_remark(row, &rows))
    {
        context.note_at(Place::Nowhere, &format!("line {} is taken for a remark", remark.line));
        rows.pop();
    }
    if let Some(short) = rows.iter().find(|row| row.missing > 0) {
        context.note_at(
            Place::Nowhere,
            &format!(
                "line {} has too few cells; those that it lacks are read as no move",
                short.line
            ),
        );
    }
    context.place = Place::Line(header_line);
    let (alphabet, columns) =
        read_header(&headings, author, context).map_err(|it| it.on_line(header_line))?;

    let mut states = States::default();
    let (mut start, mut accept) = (None, Vec::new());
    for row in &rows {
        if author == Author::Person
            && let Some(cause) = damage(row)
        {
            return Err(Error::invalid(cause).on_line(row.line));
        }
        let state = states.declare(&row.name).map_err(|error| error.on_line(row.line))?;
        context.states.push((Place::Line(row.line), false));
        if row.marks.starts && start.replace(state).is_some() {
            return Err(Error::invalid("a second start state").on_line(row.line));
        }
        accept.extend(row.marks.accepts.then_some(state));
    }
    for declaration in declarations {
        declaration
            .apply(&states, &mut start, &mut accept)
            .map_err(|it| it.on_line(declaration.line))?;
    }
    if start.is_none()
        && let Some(row) = rows.iter().find(|row| row.name.starts_with('?'))
    {
        let cause = "no start state: this ? may be a → that was lost in saving, so write -> or save as UTF-8";
        return Err(Error::invalid(cause).on_line(row.line));
    }
    let mut edges = Vec::new();
    for (row, from) in rows.iter().zip(0..) {
        for ((cell, heading), ids) in row.targets.iter().zip(&headings).zip(&columns) {
            let place = |error: Error| {
                let remedy = format!("give it a row, or write {} for no move", cells::NO_MOVE);
                Error::invalid(format!("line {}, under {heading}: {error}; {remedy}", row.line))
            };
            let targets = cells::targets(cell, &states).map_err(place)?;
            context.memory.take(EDGE_BYTES * targets.len() * ids.len())?;
            edges.extend(ids.iter().flat_map(|&id| targets.iter().map(move |&to| (from, id, to))));
        }
    }
    if start.is_none()
        && headed_marks == (Marks { starts: false, accepts: true })
        && let Some(first) = rows.first()
    {
        context.note_at(
            Place::Nowhere,
            &format!(
                "no state is marked as the start, so it is the first, {}",
                mention(&first.name)
            ),
        );
        start = Some(0);
    }
    let start =
        start.ok_or_else(|| Error::invalid("no start state: put → or -> before its name"))?;
    Ok(states.finish(alphabet, edges, start, &accept))
}

impl Declaration {
    fn apply(
        &self,
        states: &States,
        start: &mut Option<StateId>,
        accept: &mut Vec<StateId>,
    ) -> Result<()> {
        let named = || -> Result<Vec<StateId>> {
            let each =
                || tokens::members(&self.value).into_iter().map(|it| states.find(it)).collect();
            cells::targets(&self.value, states).or_else(|_| each())
        };
        match self.part {
            Part::Accept => accept.extend(named()?),
            Part::Start => {
                if named()?.into_iter().any(|state| *start.get_or_insert(state) != state) {
                    return Err(Error::invalid("a second start state"));
                }
            }
            // The rows and the header say these.
            Part::States | Part::Alphabet | Part::Caption => {}
        }
        Ok(())
    }
}

/// Whether the last row is only some words, such as `* marks an accept state`.
fn is_remark(row: &Row<'_>, rows: &[Row<'_>]) -> bool {
    row.name.contains(' ')
        && row.targets.iter().all(|cell| cell.is_empty())
        && rows.len() < 10_000
        && !rows.iter().flat_map(|it| &it.targets).any(|cell| cell.contains(&row.name))
}

/// What a spreadsheet has done to a row's marks, if it has.
fn damage(row: &Row<'_>) -> Option<String> {
    let is_error = ["#NAME?", "#ERROR!", "#VALUE!", "Err:510"].contains(&&*row.name);
    is_error.then(|| {
        format!("{} is a spreadsheet's error: it took -> for a formula, so write > or →", row.name)
    })
}

/// The alphabet, and the columns of it that each heading stands for.
fn read_header(
    headings: &[Cell],
    author: Author,
    context: &mut Context<'_>,
) -> Result<(Alphabet, Vec<Vec<ColumnId>>)> {
    let (mut columns, mut ids, mut ranges) = (Vec::new(), Vec::new(), 0);
    let has_epsilon = headings.iter().any(|heading| heading == "ε");
    for heading in headings {
        let mut own = Vec::new();
        // Beside ε itself, a letter that looks like it is a symbol.
        let is_symbol = has_epsilon && ["Λ", "ɛ"].contains(&&**heading);
        let read = match author == Author::Writer || is_symbol {
            true => vec![literal_heading(heading)?],
            false => read_heading(symbol_of(heading), context)?,
        };
        for column in read {
            context.memory.take(COLUMN_BYTES)?;
            ranges += column.as_ref().and_then(Column::chars).map_or(0, |set| set.ranges().len());
            own.push(column.as_ref().map_or(EPSILON, |_| columns.len() as ColumnId));
            columns.extend(column);
        }
        if ranges > char::MAX as usize {
            return Err(Error::invalid("the columns overlap"));
        }
        ids.push(own);
    }
    Ok((Alphabet::checked(columns)?, ids))
}

/// The columns that one heading stands for, with `None` for ε.
fn read_heading(heading: &str, context: &mut Context<'_>) -> Result<Vec<Option<Column>>> {
    let labels = context.labels;
    let symbol = |text: &str| (!text.is_empty()).then(|| Column::of_symbol(text));
    let looks_like_class = heading.len() > 1 && heading.starts_with(['[', '\\']);
    if heading.is_empty() {
        return Err(Error::invalid("a column has no symbol; write ε for ε-moves"));
    } else if means_epsilon(heading) {
        return Ok(vec![None]);
    } else if heading.starts_with('"') || labels == Some(Labels::Symbol) {
        return Ok(vec![symbol(&unquoted(heading)?)]);
    } else if let Some(set) = class::parse(heading).filter(|_| looks_like_class) {
        return Ok(vec![Some(Column::Chars(set))]);
    }
    let heading = tokens::loosely_quoted(heading).unwrap_or(heading);
    match (labels::choices(heading)?, labels) {
        (None, _) => {
            context.saw_symbol(heading);
            Ok(vec![symbol(heading)])
        }
        (Some(choices), Some(Labels::Choice)) => Ok(choices.iter().map(|it| symbol(it)).collect()),
        (Some(range), None) if !heading.contains(',') => {
            Ok(range.iter().map(|it| symbol(it)).collect())
        }
        _ => Err(labels::ambiguous(heading, "one symbol (a column cannot be a sequence)")),
    }
}
