//! Reads a transition table: a header of symbols, then a row for each state.

use super::cells::{self, Cell, unquoted};
use super::grid::{Grid, Row};
use super::labels::{self, Labels};
use crate::automata::alphabet::{Alphabet, COLUMN_BYTES, Column, ColumnId, EPSILON, means_epsilon};
use crate::automata::class;
use crate::automata::error::{Error, Result};
use crate::automata::limits::Memory;
use crate::automata::machine::Nfa;
use crate::automata::tuple::States;

/// What a move is charged. The rows are still held, so this is well over its size.
const EDGE_BYTES: usize = 100;

pub(super) fn read(text: &str, labels: Option<Labels>, memory: &mut Memory) -> Result<Nfa> {
    let Grid { header_line, headings, rows } = Grid::find(text, *memory)?;
    let rows: Vec<Row> = rows.into_iter().collect::<Result<_>>()?;
    let (alphabet, columns) =
        read_header(&headings, labels, memory).map_err(|it| it.on_line(header_line))?;

    let mut states = States::default();
    let (mut start, mut accept) = (None, Vec::new());
    for row in &rows {
        let state = states.declare(&row.name).map_err(|error| error.on_line(row.line))?;
        if row.marks.starts && start.replace(state).is_some() {
            return Err(Error::invalid("a second start state").on_line(row.line));
        }
        accept.extend(row.marks.accepts.then_some(state));
    }
    let mut edges = Vec::new();
    for (row, from) in rows.iter().zip(0..) {
        for ((cell, heading), ids) in row.targets.iter().zip(&headings).zip(&columns) {
            let place = |error: Error| error.at(format_args!("line {}, under {heading}", row.line));
            let targets = cells::targets(cell, &states).map_err(place)?;
            memory.take(EDGE_BYTES * targets.len() * ids.len())?;
            edges.extend(ids.iter().flat_map(|&id| targets.iter().map(move |&to| (from, id, to))));
        }
    }
    let start =
        start.ok_or_else(|| Error::invalid("no start state: put → or -> before its name"))?;
    Ok(states.finish(alphabet, edges, start, &accept))
}

/// The alphabet, and the columns of it that each heading stands for.
fn read_header(
    headings: &[Cell],
    labels: Option<Labels>,
    memory: &mut Memory,
) -> Result<(Alphabet, Vec<Vec<ColumnId>>)> {
    let (mut columns, mut ids, mut ranges) = (Vec::new(), Vec::new(), 0);
    for heading in headings {
        let mut own = Vec::new();
        for column in read_heading(heading, labels)? {
            memory.take(COLUMN_BYTES)?;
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
fn read_heading(heading: &str, labels: Option<Labels>) -> Result<Vec<Option<Column>>> {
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
    match (labels::choices(heading)?.filter(|_| heading.contains(',') || labels.is_some()), labels)
    {
        (None, _) => Ok(vec![symbol(heading)]),
        (Some(choices), Some(Labels::Choice)) => Ok(choices.iter().map(|it| symbol(it)).collect()),
        _ => Err(labels::ambiguous(heading, "one symbol (a column cannot be a sequence)")),
    }
}
