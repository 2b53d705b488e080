//! File formats and diagrams.

mod cells;
mod context;
mod decode;
mod diagram;
mod dot;
mod doubts;
mod draft;
mod figure;
mod grammar;
mod grid;
mod jflap;
mod json;
mod json_value;
mod labels;
mod list;
mod markup;
mod productions;
mod reading;
mod statement;
mod svg;
mod table;
mod table_reader;
mod tex;
mod tokens;
mod xml;

use std::fmt;

pub use context::Labels;
pub(super) use decode::text;
pub(super) use diagram::visible;
pub(super) use figure::Figure;
pub(super) use reading::{Reading, read};
pub(super) use svg::{outline, write as write_svg};
pub(super) use table::pad;
pub(super) use tex::write_tikz;

use super::error::Result;
use super::machine::Nfa;

/// A way to write a machine. [`Reader::file`](super::Reader::file) reads the first four back.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A transition table.
    #[default]
    Table,
    /// The 5-tuple in JSON. Every later release reads it.
    Json,
    /// The XML of JFLAP 7.
    Jflap,
    /// A diagram for Graphviz.
    Dot,
    /// A diagram for Mermaid.
    Mermaid,
    /// A finished diagram.
    Svg,
    /// The diagram, as a LaTeX document that draws it with TikZ.
    Tikz,
    /// The transition table, as a LaTeX document.
    Latex,
}

impl Nfa {
    /// The machine in `format`. A machine that the format cannot hold fails here, before any text.
    ///
    /// ```
    /// use rxmatch::automata::{Format, Reader};
    ///
    /// let json = Reader::new().pattern("ab+")?.display(Format::Json)?.to_string();
    /// assert!(Reader::new().file(json)?.accepts("abb"));
    /// # Ok::<(), rxmatch::automata::Error>(())
    /// ```
    pub fn display(&self, format: Format) -> Result<impl fmt::Display> {
        Ok(match format {
            Format::Table => Writer::new(|f| table::write(self, f)),
            Format::Json => Writer::new(|f| json::write(self, f)),
            Format::Dot => Writer::new(|f| dot::write(self, f)),
            Format::Mermaid => Writer::new(|f| diagram::write_mermaid(self, f)),
            Format::Jflap => {
                let file = jflap::File::new(self)?;
                Writer::new(move |f| file.write(f))
            }
            Format::Svg => {
                let figure = figure::Figure::new(self, str::to_owned)?;
                Writer::new(move |f| svg::write(&figure, f))
            }
            Format::Tikz => {
                let figure = tex::figure(self)?;
                Writer::new(move |f| tex::write_tikz(&figure, f))
            }
            Format::Latex => {
                let table = tex::Table::new(self)?;
                Writer::new(move |f| table.write(f))
            }
        })
    }

    /// Sentences for people on where the program that `format` is for will fall short of this machine.
    ///
    /// ```
    /// use rxmatch::automata::{Format, Nfa};
    ///
    /// assert!(Nfa::from_pattern("a{500}")?.warnings(Format::Mermaid)[0].contains("501 edges"));
    /// # Ok::<(), rxmatch::automata::Error>(())
    /// ```
    pub fn warnings(&self, format: Format) -> Vec<String> {
        match format {
            Format::Mermaid => diagram::mermaid_warnings(self),
            Format::Jflap => jflap::warnings(self),
            _ => Vec::new(),
        }
    }
}

/// Shows the transition table.
impl fmt::Display for Nfa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        table::write(self, f)
    }
}

/// Shows the transition table.
impl fmt::Display for super::Dfa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        table::write(self, f)
    }
}

type Write<'a> = dyn Fn(&mut fmt::Formatter<'_>) -> fmt::Result + 'a;

struct Writer<'a>(Box<Write<'a>>);

impl<'a> Writer<'a> {
    fn new(write: impl Fn(&mut fmt::Formatter<'_>) -> fmt::Result + 'a) -> Writer<'a> {
        Writer(Box::new(write))
    }
}

impl fmt::Display for Writer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (self.0)(f)
    }
}
