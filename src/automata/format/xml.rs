//! Just enough of an XML document for JFLAP's files: a flat list of elements.

use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};

use super::context::Place;
use super::decode::line_of;
use crate::automata::error::{Error, Result};
use crate::automata::limits::Memory;

/// About what each takes to hold, with its share of the machine.
const ELEMENT_BYTES: usize = 400;
const ATTRIBUTE_BYTES: usize = 200;
/// For each byte of a comment, which may be a list of symbols.
const COMMENT_BYTES: usize = 50;

#[derive(Default)]
pub(super) struct Element {
    pub name: String,
    attributes: Vec<(String, String)>,
    pub text: String,
    children: Vec<usize>,
    /// The byte of the source where it begins.
    at: usize,
}

impl Element {
    pub fn place(&self) -> Place {
        Place::Byte(self.at)
    }

    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|it| it.0 == name).map(|it| it.1.as_str())
    }
}

/// Element 0 holds the root.
pub(super) struct Document<'a> {
    source: &'a str,
    elements: Vec<Element>,
    pub comments: Vec<String>,
}

impl<'a> Document<'a> {
    pub fn parse(source: &'a str, memory: &mut Memory) -> Result<Document<'a>> {
        let mut document =
            Document { source, elements: vec![Element::default()], comments: Vec::new() };
        let mut reader = quick_xml::Reader::from_str(source);
        reader.config_mut().expand_empty_elements = true;
        let mut open = Vec::new();
        loop {
            let at = reader.buffer_position() as usize;
            let bad = |cause: String| {
                Error::invalid(format!("bad XML: {cause}")).on_line(line_of(source, at))
            };
            let current = open.last().copied().unwrap_or(0);
            let has_ended = open.is_empty() && document.root().is_some();
            let text = &mut document.elements[current].text;
            match reader.read_event().map_err(|error| bad(error.to_string()))? {
                Event::Start(_) | Event::Decl(_) if has_ended => {
                    let cause = "a second document begins here; a file can hold only one";
                    return Err(Error::invalid(cause).on_line(line_of(source, at)));
                }
                Event::Text(part) if has_ended && !part.trim().is_empty() => {
                    return Err(bad("there is text after the end of the document".to_owned()));
                }
                Event::Start(tag) => {
                    let attributes = tag.attributes_raw().matches('=').count();
                    memory.take(ELEMENT_BYTES + ATTRIBUTE_BYTES * attributes + 3 * tag.len())?;
                    let id = document.elements.len();
                    document.elements.push(element(&tag, at).map_err(|it| bad(it.to_string()))?);
                    document.elements[current].children.push(id);
                    open.push(id);
                }
                Event::End(_) => _ = open.pop(),
                Event::Text(part) => *text += &part,
                Event::CData(part) => *text += &part,
                Event::GeneralRef(name) => {
                    let reference = format!("&{};", &*name);
                    *text += &quick_xml::escape::unescape(&reference)
                        .map_err(|it| bad(it.to_string()))?;
                }
                Event::Comment(comment) => {
                    memory.take(COMMENT_BYTES * (1 + comment.len()))?;
                    document.comments.push(comment.to_string());
                }
                Event::Eof if open.is_empty() => return Ok(document),
                Event::Eof => {
                    return Err(bad(format!(
                        "the file ends inside <{}>",
                        document.elements[current].name
                    )));
                }
                Event::Empty(_) | Event::Decl(_) | Event::PI(_) | Event::DocType(_) => {}
            }
        }
    }

    pub fn root(&self) -> Option<&Element> {
        self.elements.get(1)
    }

    pub fn children<'d, 'n>(
        &'d self,
        parent: &'d Element,
        name: &'n str,
    ) -> impl Iterator<Item = &'d Element> + use<'a, 'd, 'n> {
        parent.children.iter().map(|&id| &self.elements[id]).filter(move |child| child.name == name)
    }

    pub fn child<'d>(&'d self, parent: &'d Element, name: &str) -> Option<&'d Element> {
        self.children(parent, name).next()
    }

    /// The text of the first child that has this name.
    pub fn text<'d>(&'d self, parent: &'d Element, name: &str) -> Option<&'d str> {
        self.child(parent, name).map(|child| child.text.as_str())
    }

    /// `error`, placed at `element`.
    pub fn place(&self, element: &Element, error: Error) -> Error {
        error.on_line(line_of(self.source, element.at))
    }
}

fn element(tag: &BytesStart<'_>, at: usize) -> quick_xml::Result<Element> {
    let mut attributes = Vec::new();
    for attribute in tag.attributes() {
        let attribute = attribute?;
        let value = attribute.normalized_value(XmlVersion::Implicit1_0)?;
        attributes.push((attribute.key.0.to_owned(), value.into_owned()));
    }
    Ok(Element { name: tag.name().0.to_owned(), attributes, at, ..Element::default() })
}

/// Whether XML 1.0 has any way to write `c`.
pub(super) fn can_hold(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..)
}

/// `text` as it goes in an element or an attribute.
pub(super) fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        match c {
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '&' => escaped += "&amp;",
            '"' => escaped += "&quot;",
            '\t' | '\n' | '\r' | '\u{85}' | '\u{2028}' => {
                escaped += &format!("&#{};", u32::from(c))
            }
            _ if can_hold(c) => escaped.push(c),
            _ => escaped.extend(c.escape_unicode()),
        }
    }
    escaped
}
