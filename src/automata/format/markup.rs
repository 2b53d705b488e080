//! Takes from a table's cell what Markdown, TeX or a spreadsheet put round its text.

use super::cells::{Cell, Separator};
use crate::automata::signs::without_tex;

/// Whether `text`, with spaces between its cells, may have any, or a spreadsheet's error.
pub(super) fn is_in(text: &str) -> bool {
    text.contains(['`', '$', '\'', '=', '#']) || text.contains("**")
}

pub(super) fn stripped(mut cell: Cell<'_>, separator: Separator) -> Cell<'_> {
    let is_plain = |c: char| c.is_alphanumeric() || "{},- ".contains(c);
    if cell.starts_with(['"', '[']) || cell.chars().all(is_plain) {
        return cell;
    }
    // A spreadsheet takes `->` for a formula, unless it has an apostrophe before it.
    if let Some(rest) = cell.strip_prefix(['\'', '=']).filter(|it| it.starts_with('-')) {
        cell = rest.to_owned().into();
    }
    for mark in ["**", "`", "$"] {
        if let Some((before, rest)) = cell.split_once(mark)
            && let Some((inner, after)) = rest.rsplit_once(mark).filter(|it| !it.0.is_empty())
        {
            let text = [before, &inner.replace(mark, ""), after].concat();
            let text = if mark == "$" { without_tex(&text) } else { text.into() };
            cell = text.trim().to_owned().into();
        }
    }
    if separator != Separator::Char('|') {
        return cell;
    }
    let within =
        |mark: &str| cell.strip_prefix(mark)?.strip_suffix(mark).filter(|it| !it.is_empty());
    let upright = ["__", "*", "_"].into_iter().find_map(within).unwrap_or(&cell);
    let escapes = [(r"\*", "*"), (r"\_", "_"), ("&rarr;", "→"), ("&gt;", ">")];
    escapes.iter().fold(upright.to_owned(), |text, it| text.replace(it.0, it.1)).into()
}
