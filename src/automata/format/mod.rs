//! File formats and diagrams.

mod cells;
mod decode;
mod diagram;
mod grid;
mod jflap;
mod json;
mod json_value;
mod labels;
mod layout;
mod svg;
mod table;
mod table_reader;
mod xml;

use std::fmt;

pub use labels::Labels;
pub(super) use table::pad;

use super::error::{Error, Result};
use super::limits::{Limits, Memory};
use super::machine::Nfa;

/// A way to write a machine. [`Reader::file`](super::Reader::file) reads the first three back.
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
    /// TMP
    pub fn warnings(&self, _: Format) -> Vec<String> {
        vec![]
    }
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
            Format::Dot => Writer::new(|f| diagram::write_dot(self, f)),
            Format::Mermaid => Writer::new(|f| diagram::write_mermaid(self, f)),
            Format::Jflap => {
                let file = jflap::File::new(self)?;
                Writer::new(move |f| file.write(f))
            }
            Format::Svg | Format::Tikz | Format::Latex => {
                let picture = svg::Picture::new(self)?;
                Writer::new(move |f| picture.write(f))
            }
        })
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

pub(super) fn read(
    contents: &[u8],
    labels: Option<Labels>,
    limits: Limits,
    _warn: fn(&str),
) -> Result<Nfa> {
    let text = decode::text(contents)?;
    let memory = &mut Memory::new(limits);
    let mut opening = text.trim_start();
    while cells::is_comment(opening) {
        opening = opening.split_once('\n').map_or("", |(_, rest)| rest.trim_start());
    }
    let nfa = if opening.is_empty() {
        Err(Error::invalid("the file is empty"))
    } else if opening
        .strip_prefix('<')
        .is_some_and(|it| it.starts_with(|c: char| c.is_alphabetic() || "?!".contains(c)))
    {
        jflap::read(&text, labels, memory)
    } else if json::is_json(opening) {
        json::read(&text, memory)
    } else if ["digraph ", "flowchart "].iter().any(|it| text.starts_with(it)) {
        Err(Error::unsupported("this is a diagram; only JSON, tables and JFLAP files can be read"))
    } else {
        table_reader::read(&text, labels, memory)
    };
    Ok(nfa?.with_limits(limits))
}
