//! Finds the header and the rows in a table that a person typed or a spreadsheet saved.
//!
//! What separates the cells, whether there is a title, and whether the header has a corner are all
//! unknown. Each way is tried, and the one that leaves the fewest lines unexplained is taken.

use super::cells::{self, Cell, Marks, NO_MOVE, Separator, is_comment, is_rule, unquoted};
use crate::automata::error::{Error, Result};
use crate::automata::limits::Memory;
use crate::automata::names::mention;
use crate::automata::tuple::States;

const MAX_TITLE_LINES: usize = 4;

/// Marks may have a column each, before that of the names.
const MAX_CORNER_CELLS: usize = 3;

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
        mut memory: Memory,
    ) -> Result<Vec<Line<'a>>> {
        let mut lines = Vec::new();
        for (number, text) in content {
            let hold = |cell: Cell<'a>| {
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
        Ok(lines)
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
}

pub(super) struct Grid<'a> {
    pub header_line: usize,
    pub headings: Vec<Cell<'a>>,
    pub rows: Vec<Result<Row<'a>>>,
}

impl<'a> Grid<'a> {
    pub fn find(text: &'a str, memory: Memory) -> Result<Grid<'a>> {
        let content = (1..).zip(text.lines()).filter(|it| !is_comment(it.1) && !is_rule(it.1));
        let mut best: Option<(usize, Grid)> = None;
        for separator in Separator::candidates(content.clone().map(|it| it.1)) {
            let lines = Line::split_all(content.clone(), separator, memory)?;
            let is_unmarked = |line: &&Line| Marks::split(&line.cells[0]).0 == Marks::default();
            let titles = lines.iter().take(MAX_TITLE_LINES).take_while(is_unmarked).count();
            for title in 0..=titles {
                for corner in 0..=MAX_CORNER_CELLS {
                    let is_open = best.as_ref().is_none_or(|best| best.0 > title);
                    let grid = is_open.then(|| Grid::new(&lines[title..], corner, separator));
                    let scored = grid.flatten().map(|grid| (title + grid.faults(), grid));
                    best = best.into_iter().chain(scored).min_by_key(|it| it.0);
                }
            }
        }
        let cause =
            "this is not JSON, a JFLAP file, or a table with a header and a row for each state";
        best.map(|best| best.1).ok_or_else(|| Error::invalid(cause))
    }

    /// The grid whose header is the first of `lines`, with `corner` cells that are not symbols.
    fn new(lines: &[Line<'a>], corner: usize, separator: Separator) -> Option<Grid<'a>> {
        let (header, body) = lines.split_first().filter(|it| !it.1.is_empty())?;
        let (skipped, headings) = header.cells[..filled(&header.cells)].split_at_checked(corner)?;
        let is_symbol = |cell: &Cell| matches!(cell.as_bytes(), [b'0'..=b'9' | b'a'..=b'p']);
        let is_plausible = headings.first().is_some_and(|first| !first.is_empty())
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
            Row::new(line, head, headings.len()).map_err(|error| error.on_line(line.number))
        };
        is_plausible.then(|| Grid {
            header_line: header.number,
            headings: headings.to_vec(),
            rows: body.iter().map(row).collect(),
        })
    }

    /// How many lines make no sense.
    fn faults(&self) -> usize {
        let mut states = States::default();
        self.rows.iter().flatten().for_each(|row| _ = states.declare(&row.name));
        let is_sound =
            |row: &&Row| row.targets.iter().all(|it| cells::targets(it, &states).is_ok());
        let is_several = |heading: &Cell| cells::words(heading).nth(1).is_some();
        let sound = self.rows.iter().flatten().filter(is_sound).count();
        self.rows.len() - sound + usize::from(self.headings.iter().any(is_several))
    }
}

impl<'a> Row<'a> {
    /// The first `head` cells are any marks and then the name, which may have more marks round it.
    fn new(line: &Line<'a>, head: usize, symbols: usize) -> Result<Row<'a>> {
        let (head, targets) = line.cells.split_at(head.min(line.cells.len()));
        if targets.len() < symbols || filled(targets) > symbols {
            let found = if targets.len() < symbols { targets.len() } else { filled(targets) };
            let cause = format!("expected a move for each of {symbols} columns, found {found}");
            return Err(Error::invalid(format!("{cause}; write {NO_MOVE} where there is none")));
        }
        let (mut marks, name) = Marks::around(&head[head.len() - 1]);
        for cell in &head[..head.len() - 1] {
            let unknown = || Error::invalid(format!("expected → or *, found {}", mention(cell)));
            marks = marks.with(Marks::of_word(cell).ok_or_else(unknown)?);
        }
        if name.is_empty() {
            return Err(Error::invalid("the row has no state"));
        }
        Ok(Row {
            line: line.number,
            marks,
            name: unquoted(name)?,
            targets: targets[..symbols].to_vec(),
        })
    }
}

/// The number of cells up to the last that is not empty.
fn filled(cells: &[Cell]) -> usize {
    cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
}
