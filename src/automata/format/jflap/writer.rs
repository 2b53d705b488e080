//! Writes the `.jff` files of JFLAP 7.
//!
//! JFLAP has no alphabet, no classes and no whole-word symbols. Comments that it ignores carry them,
//! so that a file that we wrote reads back as the same machine.

use std::fmt;

use unicode_width::UnicodeWidthStr;

use super::super::labels::MAX_CLASS;
use super::super::xml;
use super::ranges;
use crate::automata::alphabet::{Column, ColumnId, EPSILON};
use crate::automata::class;
use crate::automata::error::{Error, ErrorKind, Result};
use crate::automata::machine::Nfa;
use crate::automata::names::{mention, quote};
use crate::automata::picture::{Arrow, Diagram, Layout, MAX_STATES, Pen, Point};
use crate::nfa::StateId;
use crate::unicode::CharSet;

pub(super) const ALPHABET_COMMENT: &str = "alphabet: ";
pub(super) const CLASSES_COMMENT: &str = "classes: ";

/// The most ranges that a large class may be written as.
const MAX_RANGES: usize = 100;

/// JFLAP's own sizes, in pixels.
const RADIUS: f32 = 20.0;
const CHAR_WIDTH: f32 = 7.5;
const LINE_HEIGHT: f32 = 15.0;

/// How a column goes into the file.
enum Written {
    /// Not at all, which is right only if no accepted word has it.
    Omitted,
    /// The members that labels can name.
    Chars(CharSet),
    Word(String),
}

fn written_columns(nfa: &Nfa) -> Result<Vec<Written>> {
    let (useful, mut is_needed) = (nfa.useful_states(), vec![false; nfa.alphabet.columns().len()]);
    for (from, column, to) in nfa.edges().filter(|edge| edge.1 != EPSILON) {
        is_needed[column as usize] |= useful[from as usize] && useful[to as usize];
    }
    let written = |(id, is_needed): (ColumnId, bool)| {
        let refuse = |kind: ErrorKind, cause: &str| match is_needed {
            true => Err(Error::new(kind, cause.replace("{}", &nfa.alphabet.heading(id)))),
            false => Ok(Written::Omitted),
        };
        let control =
            || refuse(ErrorKind::NeedsAlphabet, "XML cannot hold the control character in {}");
        match nfa.alphabet.column(id) {
            Column::Word(word) if !word.chars().all(xml::can_hold) => control(),
            Column::Word(word) if word.contains('[') => {
                refuse(ErrorKind::Unsupported, "JFLAP would take the symbol {} for a range")
            }
            Column::Word(word) => Ok(Written::Word(word.clone())),
            Column::Chars(set) => match ranges::writable(set) {
                part if set.len() > MAX_CLASS
                    && (part.is_empty() || part.ranges().len() > MAX_RANGES) =>
                {
                    refuse(
                        ErrorKind::NeedsAlphabet,
                        "JFLAP needs a transition for each range, and {} has too many",
                    )
                }
                part if part.is_empty() => control(),
                part if part != *set && !is_needed => Ok(Written::Omitted),
                part => Ok(Written::Chars(part)),
            },
        }
    };
    nfa.alphabet.ids().zip(is_needed).map(written).collect()
}

/// What JFLAP will make of the file that the machine itself does not.
pub(in crate::automata) fn warnings(nfa: &Nfa) -> Vec<String> {
    let written = written_columns(nfa).unwrap_or_default();
    let is_cut = |(written, column): &(&Written, &Column)| matches!(written, Written::Chars(part) if Some(part) != column.chars());
    let cut = written.iter().zip(nfa.alphabet.columns()).filter(is_cut);
    let warning = |(_, column): (&Written, &Column)| {
        format!(
            "JFLAP will reject some members of {}: its ranges cannot end on a control character or go past U+FFFF",
            mention(&column.label())
        )
    };
    cut.map(warning).collect()
}

/// A machine that is known to fit the format.
pub(in crate::automata) struct File<'a> {
    nfa: &'a Nfa,
    columns: Vec<Written>,
    /// A machine that is too large to lay out goes in a grid.
    layout: Option<Layout>,
}

impl<'a> File<'a> {
    pub fn new(nfa: &'a Nfa) -> Result<File<'a>> {
        let mut file = File { nfa, columns: written_columns(nfa)?, layout: None };
        if nfa.state_count() <= MAX_STATES {
            let arrow = |(from, labels, to): (StateId, Vec<String>, StateId)| {
                let widest = labels.iter().map(|it| it.width()).fold(1, usize::max);
                let label =
                    Point { x: widest as f32 * CHAR_WIDTH, y: labels.len() as f32 * LINE_HEIGHT };
                Arrow { from: from as usize, to: to as usize, label }
            };
            let (radii, arrows) =
                (vec![RADIUS; nfa.state_count()], file.arrows().map(arrow).collect());
            file.layout = Diagram { radii, arrows, start: nfa.start() }.lay_out(nfa, Pen::Jflap);
        }
        Ok(file)
    }

    /// Each arrow, with a label for each of its transitions.
    fn arrows(&self) -> impl Iterator<Item = (StateId, Vec<String>, StateId)> {
        let labels = |columns: Vec<ColumnId>| {
            let (mut chars, mut others) = (Vec::new(), Vec::new());
            for column in columns {
                match self.columns.get(column as usize) {
                    None => others.push(String::new()),
                    Some(Written::Omitted) => {}
                    Some(Written::Chars(set)) => chars.extend(set.ranges()),
                    Some(Written::Word(word)) => others.push(word.clone()),
                }
            }
            [ranges::labels(&CharSet::from_ranges(chars)), others].concat()
        };
        let leaving = move |from| {
            self.nfa.arrows(from).into_iter().map(move |(to, it)| (from, labels(it), to))
        };
        self.nfa.states().flat_map(leaving).filter(|arrow| !arrow.1.is_empty())
    }

    fn place(&self, state: usize) -> Point {
        let side = self.nfa.state_count().isqrt() + 1;
        let grid = || Point {
            x: 80.0 + 140.0 * (state % side) as f32,
            y: 80.0 + 140.0 * (state / side) as f32,
        };
        self.layout.as_ref().map_or_else(grid, |layout| layout.centres[state])
    }

    /// The control point of transition `index` of an arrow, if it was laid out. JFLAP draws the
    /// first alone, and sets each label by its own control point, so the later ones are further out.
    fn control(&self, arrow: usize, index: usize) -> Option<Point> {
        let curve = self.layout.as_ref()?.routes[arrow].curves[0];
        let outwards = (curve.0[3] - curve.0[0]).unit().left();
        Some(curve.control() + outwards * (2.0 * LINE_HEIGHT * index as f32))
    }

    pub fn write(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let nfa = self.nfa;
        writeln!(f, "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n<structure>")?;
        writeln!(f, "\t<type>fa</type>\n\t<automaton>")?;
        self.write_alphabet(f)?;
        for state in nfa.states() {
            let (name, Point { x, y }) =
                (xml::escape(&nfa.names.get(state)), self.place(state as usize));
            writeln!(f, "\t\t<state id=\"{state}\" name=\"{name}\">")?;
            writeln!(f, "\t\t\t<x>{:.1}</x>\n\t\t\t<y>{:.1}</y>", x.round(), y.round())?;
            f.write_str(if state == nfa.start { "\t\t\t<initial/>\n" } else { "" })?;
            f.write_str(if nfa.accepts_at(state) { "\t\t\t<final/>\n" } else { "" })?;
            f.write_str("\t\t</state>\n")?;
        }
        for (arrow, (from, labels, to)) in self.arrows().enumerate() {
            for (index, label) in labels.iter().enumerate() {
                writeln!(f, "\t\t<transition>\n\t\t\t<from>{from}</from>\n\t\t\t<to>{to}</to>")?;
                if let Some(Point { x, y }) = self.control(arrow, index).filter(|_| from != to) {
                    let [x, y] = [x, y].map(|it| it.round() as i32);
                    writeln!(f, "\t\t\t<controlx>{x}</controlx>\n\t\t\t<controly>{y}</controly>")?;
                }
                match label.as_str() {
                    "" => writeln!(f, "\t\t\t<read/>")?,
                    _ => writeln!(f, "\t\t\t<read>{}</read>", xml::escape(label))?,
                }
                writeln!(f, "\t\t</transition>")?;
            }
        }
        f.write_str("\t</automaton>\n</structure>\n")
    }

    fn write_alphabet(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut symbols, mut classes) = (Vec::new(), Vec::new());
        for (written, column) in self.columns.iter().zip(self.nfa.alphabet.columns()) {
            match (written, column) {
                (Written::Omitted, _) => {}
                (_, Column::Word(word)) => symbols.push(word.clone()),
                (Written::Chars(part), Column::Chars(set))
                    if part == set && set.len() <= MAX_CLASS =>
                {
                    symbols.extend(set.units().filter_map(char::from_u32).map(String::from));
                }
                (_, Column::Chars(set)) => classes.push(class::spell_ranges(set)),
            }
        }
        // A comment may not hold `--`, and looks like no markup if it holds no angle bracket.
        let commented = |text: &String| {
            quote(text).replace('-', "\\u002d").replace('<', "\\u003c").replace('>', "\\u003e")
        };
        let mut comment = |prefix: &str, list: &[String]| {
            writeln!(
                f,
                "\t\t<!--{prefix}[{}]-->",
                Vec::from_iter(list.iter().map(commented)).join(", ")
            )
        };
        comment(ALPHABET_COMMENT, &symbols)?;
        if classes.is_empty() { Ok(()) } else { comment(CLASSES_COMMENT, &classes) }
    }
}
