//! Finds the header and the rows in a table that a person typed or a spreadsheet saved.
//!
//! What separates the cells, whether there is a title, and whether the header has a corner are all
//! unknown. Each way is tried, and the one that leaves the least unexplained is taken.

use super::cells::{self, Cell, Marks, NO_MOVE, Separator};
use super::markup;
use super::tokens::{self, is_comment, is_rule, unquoted};
use crate::automata::error::{Error, Result};
use crate::automata::limits::Memory;
use crate::automata::names::mention;
use crate::automata::tuple::States;

const MAX_TITLE_LINES: usize = 4;

/// Marks may have a column each, before that of the names.
const MAX_CORNER_CELLS: usize = 4;

const MAX_MISSING_CELLS: usize = 1 << 20;

/// How much each thing tells against a way of reading a table. A slip inside a row is the least,
/// so that it is reported as that, and does not make some other reading look better.
const SLIP: usize = 1;
const ODD_LINE: usize = 2;
const MISSHAPEN_LINE: usize = 3;

/// The headings of columns that are only for people.
const REMARKS: [&str; 7] =
    ["note", "notes", "comment", "comments", "description", "meaning", "remarks"];

/// Who wrote a table.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Author {
    /// Our own writer, so every heading is a symbol and nothing is markup.
    Writer,
    Person,
}

/// About what each takes to hold: as it is split, in the best grid so far, and in the one on trial.
const LINE_BYTES: usize = 400;
const CELL_BYTES: usize = 3 * size_of::<Cell>();

struct Line<'a> {
    number: usize,
    cells: Box<[Cell<'a>]>,
}

impl<'a> Line<'a> {
    /// The lines of `content` that have something in a cell.
    fn split_all(
        content: impl Iterator<Item = (usize, &'a str)>,
        separator: Separator,
        author: Author,
        mut memory: Memory,
    ) -> Result<Vec<Line<'a>>> {
        let mut lines = Vec::new();
        for (number, text) in content {
            let hold = |cell: Cell<'a>| {
                let cell =
                    if author == Author::Person { markup::stripped(cell, separator) } else { cell };
                let copied = if let Cell::Owned(text) = &cell { text.len().max(32) } else { 0 };
                memory.take(CELL_BYTES + 3 * copied).map(|()| cell)
            };
            let cells: Box<[Cell]> = separator.split(text).map(hold).collect::<Result<_>>()?;
            memory.take(LINE_BYTES + 2 * text.len())?;
            if filled(&cells) > 0 {
                lines.push(Line { number, cells });
            }
        }
        Line::drop_blank_columns(&mut lines);
        if author == Author::Person {
            Line::put_names_first(&mut lines);
        }
        Ok(lines)
    }

    /// The column headed `state` may come after those of the symbols.
    fn put_names_first(lines: &mut [Line]) {
        let found = lines.iter().take(MAX_TITLE_LINES + 1).enumerate().find_map(|(index, line)| {
            Some((index, line.cells.iter().position(|it| it.eq_ignore_ascii_case("state"))?))
        });
        let Some((header, column)) = found else { return };
        let (width, before) = (lines[header].cells.len(), &lines[header].cells[..column]);
        let is_start =
            |line: &Line| line.cells.get(column).is_some_and(|it| Marks::around(it).0.starts);
        if before.iter().any(|it| it.len() == 1 && it != "#")
            && lines[header + 1..].iter().any(is_start)
        {
            let rows = lines[header..].iter_mut().filter(|line| line.cells.len() == width);
            rows.for_each(|line| line.cells[..=column].rotate_right(1));
        }
    }

    /// A spacer, or a separator that ends every line, would pass for a column with no moves.
    fn drop_blank_columns(lines: &mut [Line]) {
        let is_title = |line: &Line| line.cells.len() == 1;
        let rows = || lines.iter().filter(|line| !is_title(line));
        let shared = rows().map(|line| line.cells.len()).min().unwrap_or(0);
        let is_blank = |column: usize| rows().all(|line| line.cells[column].is_empty());
        let blank: Vec<bool> = (0..shared).map(is_blank).collect();
        for line in lines.iter_mut().filter(|line| !is_title(line)) {
            let cells = std::mem::take(&mut line.cells).into_iter().zip(0..);
            line.cells = cells.filter(|it| blank.get(it.1) != Some(&true)).map(|it| it.0).collect();
        }
    }
}

pub(super) struct Row<'a> {
    pub line: usize,
    pub marks: Marks,
    pub name: String,
    pub targets: Vec<Cell<'a>>,
    /// How many cells the line lacks at its end. Spreadsheets and editors drop empty ones.
    pub missing: usize,
}

pub(super) struct Grid<'a> {
    pub header_line: usize,
    pub headings: Vec<Cell<'a>>,
    pub rows: Vec<Result<Row<'a>>>,
    /// The marks that have a column with a heading.
    pub headed_marks: Marks,
    /// The cells in such a column that say neither yes nor no.
    pub slips: Vec<Error>,
}

impl<'a> Grid<'a> {
    /// `is_apart` says which lines, by number, are no part of the table.
    pub fn find(
        text: &'a str,
        is_apart: &dyn Fn(usize) -> bool,
        author: Author,
        memory: Memory,
    ) -> Result<Grid<'a>> {
        let content = (1..)
            .zip(text.lines())
            .filter(|it| !is_comment(it.1) && !is_rule(it.1) && !is_apart(it.0));
        let mut best: Option<(usize, Grid)> = None;
        for separator in Separator::candidates(content.clone().map(|it| it.1)) {
            let lines = Line::split_all(content.clone(), separator, author, memory)?;
            let is_unmarked = |line: &&Line| Marks::split(&line.cells[0]).0 == Marks::default();
            let titles = lines.iter().take(MAX_TITLE_LINES).take_while(is_unmarked).count();
            for title in 0..=titles {
                for corner in 0..=MAX_CORNER_CELLS {
                    let is_open = best.as_ref().is_none_or(|best| best.0 > ODD_LINE * title);
                    let grid = is_open.then(|| Grid::new(&lines[title..], corner, separator));
                    let scored = grid.flatten().map(|mut grid| {
                        if author == Author::Person {
                            grid.take_other_columns();
                        }
                        (ODD_LINE * title + grid.faults(), grid)
                    });
                    best = best.into_iter().chain(scored).min_by_key(|it| it.0);
                }
            }
        }
        let cause = "this is not JSON, a JFLAP file, or a table with a header and a row for each state, nor DOT, a list of moves or a grammar";
        best.map(|best| best.1).ok_or_else(|| Error::invalid(cause))
    }

    /// The grid whose header is the first of `lines`, with `corner` cells that are not symbols.
    fn new(lines: &[Line<'a>], corner: usize, separator: Separator) -> Option<Grid<'a>> {
        let (header, body) = lines.split_first().filter(|it| !it.1.is_empty())?;
        let (skipped, headings) = header.cells[..filled(&header.cells)].split_at_checked(corner)?;
        let is_symbol = |cell: &Cell| matches!(cell.as_bytes(), [b'0'..=b'9' | b'a'..=b'p']);
        // A mark before a name belongs to a row.
        let is_row = matches!(Marks::split(&header.cells[0]), (Marks { starts: true, .. }, name) if !name.is_empty());
        let is_plausible = !is_row
            && headings.first().is_some_and(|first| !first.is_empty())
            && !skipped.iter().any(is_symbol)
            && (corner < 2 || separator != Separator::Spaces);
        let row = |line: &Line<'a>| {
            // Under a corner, cells stand in columns. Otherwise the moves are a row's last cells.
            let head = match separator {
                Separator::Char(_) if corner > 0 => corner,
                Separator::Char(_) => 1,
                Separator::Spaces => {
                    let is_mark = |&(index, cell): &(usize, &Cell)| {
                        let is_spare = index + headings.len() + 1 < line.cells.len();
                        Marks::split(cell).1.is_empty()
                            || is_spare && Marks::of_word(cell).is_some()
                    };
                    1 + line.cells.iter().enumerate().take_while(is_mark).count()
                }
            };
            let row = Row::new(line, head, skipped, headings.len(), separator);
            row.map_err(|error| error.on_line(line.number))
        };
        // Short rows are filled out, and a wide header must not make that take all the memory.
        let cells: usize = body.iter().map(|line| line.cells.len()).sum();
        let is_mostly_there =
            headings.len().saturating_mul(body.len()) <= cells + MAX_MISSING_CELLS;
        let marks = skipped.iter().rev().skip(1).filter_map(|heading| Marks::of_heading(heading));
        (is_plausible && is_mostly_there).then(|| Grid {
            header_line: header.number,
            headings: headings.to_vec(),
            rows: body.iter().map(row).collect(),
            slips: Vec::new(),
            headed_marks: marks.fold(Marks::default(), Marks::with),
        })
    }

    fn states(&self) -> States {
        let mut states = States::default();
        self.rows.iter().flatten().for_each(|row| _ = states.declare(&row.name));
        states
    }

    /// Removes the columns that hold no moves: remarks, and those such as `accepting`, which become
    /// marks. A symbol may have the same name, and then its column is full of states.
    fn take_other_columns(&mut self) {
        for column in (0..self.headings.len()).rev() {
            let mark = Marks::of_heading(&self.headings[column]);
            if mark.is_none() && !REMARKS.contains(&&*self.headings[column].to_lowercase()) {
                continue;
            }
            let (states, rows) = (self.states(), || self.rows.iter().flatten());
            let has_moves = rows().all(|row| cells::targets(&row.targets[column], &states).is_ok());
            let has_truths = rows().all(|row| cells::truth(&row.targets[column]).is_some());
            let is_unmarked = |mark: Marks| rows().all(|row| row.marks.with(mark) != row.marks);
            if has_moves && !(has_truths && mark.is_some_and(is_unmarked)) {
                continue;
            }
            let heading = self.headings.remove(column);
            self.headed_marks = self.headed_marks.with(mark.unwrap_or_default());
            for row in self.rows.iter_mut().flatten() {
                let cell = row.targets.remove(column);
                match mark.map_or(Ok(Marks::default()), |mark| marked(mark, &heading, &cell)) {
                    Ok(marks) => row.marks = row.marks.with(marks),
                    Err(error) => self.slips.push(error.on_line(row.line)),
                }
            }
        }
    }

    /// How much makes no sense.
    fn faults(&self) -> usize {
        let states = self.states();
        let of_row = |row: &Result<Row>| match row {
            Ok(row) if row.missing > 0 && row.missing >= row.targets.len() => {
                MISSHAPEN_LINE + row.missing
            }
            Ok(row) => {
                let has_unknown = row.targets.iter().any(|it| cells::targets(it, &states).is_err());
                SLIP * (row.missing + usize::from(has_unknown))
            }
            Err(_) => MISSHAPEN_LINE,
        };
        let is_several = |heading: &Cell| tokens::words(symbol_of(heading)).nth(1).is_some();
        let of_header = ODD_LINE * usize::from(self.headings.iter().any(is_several));
        self.rows.iter().map(of_row).sum::<usize>() + of_header + SLIP * self.slips.len()
    }
}

/// The symbol in a heading such as `Input 0`, `on a`, `x=0` or `δ(q,0)`.
pub(super) fn symbol_of(heading: &str) -> &str {
    let argument = heading.strip_prefix("δ(").and_then(|it| it.strip_suffix(')')?.split_once(','));
    let value = heading.split_once('=').filter(|it| ["x", "input"].contains(&it.0.trim_end()));
    if let Some((_, symbol)) = argument.or(value).filter(|it| !it.1.trim().is_empty()) {
        return symbol.trim();
    }
    let is_filler =
        |word: &str| ["input", "on", "symbol"].iter().any(|it| it.eq_ignore_ascii_case(word));
    let parts = heading.split_once(' ').filter(|it| is_filler(it.0.trim_end_matches(':')));
    parts.map_or(heading, |it| it.1.trim_start_matches("= "))
}

/// `mark`, if `cell` says yes.
fn marked(mark: Marks, heading: &str, cell: &str) -> Result<Marks> {
    let unclear =
        || Error::invalid(format!("under {heading}: expected yes or no, found {}", mention(cell)));
    Ok(if cells::truth(cell).ok_or_else(unclear)? { mark } else { Marks::default() })
}

impl<'a> Row<'a> {
    /// The first `head` cells are any marks and then the name, which may have more marks round it.
    /// `corner` has their headings, if there are any.
    fn new(
        line: &Line<'a>,
        head: usize,
        corner: &[Cell],
        symbols: usize,
        separator: Separator,
    ) -> Result<Row<'a>> {
        let (head, targets) = line.cells.split_at(head.min(line.cells.len()));
        let miscount = |found: usize, remedy: &str| {
            let cause = format!("expected a move for each of {symbols} columns, found {found}");
            Err(Error::invalid(format!("{cause}; {remedy}")))
        };
        if filled(targets) > symbols {
            return miscount(filled(targets), "write a set as {p,q}, and begin a remark with #");
        } else if targets.len() < symbols && separator == Separator::Spaces {
            return miscount(targets.len(), &format!("write {NO_MOVE} where there is none"));
        }
        let (mut marks, name) = Marks::around(&head[head.len() - 1]);
        for (index, cell) in head[..head.len() - 1].iter().enumerate() {
            let heading = corner.get(index).map_or("", |it| it);
            let is_row_number =
                index == 0 && ["", "#", "index"].contains(&heading) && cell.parse::<u32>().is_ok();
            let unknown = || Error::invalid(format!("expected → or *, found {}", mention(cell)));
            marks = marks.with(match (Marks::of_word(cell), Marks::of_heading(heading)) {
                (Some(marks), _) => marks,
                (None, Some(mark)) => marked(mark, heading, cell)?,
                (None, None) => is_row_number.then(Marks::default).ok_or_else(unknown)?,
            });
        }
        if name.is_empty() {
            return Err(Error::invalid("the row has no state"));
        }
        let (missing, mut targets) = (symbols.saturating_sub(targets.len()), targets.to_vec());
        targets.resize(symbols, Cell::default());
        Ok(Row { line: line.number, marks, name: unquoted(name)?, targets, missing })
    }
}

/// The number of cells up to the last that is not empty.
fn filled(cells: &[Cell]) -> usize {
    cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
}
