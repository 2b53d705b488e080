//! The parts of a structure in a file of version 8.

use super::super::xml::{Document, Element};
use crate::automata::alphabet::Alphabet;
use crate::automata::error::Result;

/// The part of a version 8 structure that has this type.
pub(super) fn part<'d>(
    document: &'d Document<'_>,
    whole: &'d Element,
    kind: &str,
) -> Option<&'d Element> {
    document.children(whole, "structure").find(|it| it.attribute("type") == Some(kind))
}

/// The symbols that such a part lists, if it is there.
pub(super) fn listed(
    document: &Document<'_>,
    whole: &Element,
    kind: &str,
) -> Result<Option<Alphabet>> {
    let Some(part) = part(document, whole, kind) else { return Ok(None) };
    let symbols = document.children(part, "symbol").map(|it| &it.text).filter(|it| !it.is_empty());
    Alphabet::new(symbols).map(Some).map_err(|error| document.place(part, error))
}
