//! Output of lines or matches, as grep prints them.

use std::io::{self, Write};
use std::ops::Range;

use super::layout::Layout;
use super::output::Output;
use super::page::{Fields, Page};
use super::passage::Passage;
use super::printer::Printer;
use super::window::window;
use crate::search::{Found, Input, Joining, Line, Needs, Role, Sink};

const ELLIPSIS: &[u8] = "…".as_bytes();

pub struct TextPrinter {
    page: Page,
    /// The input's name is to be a heading, once there is a line to go under it.
    owes_heading: bool,
    has_headed: bool,
}

/// Where a line stands.
#[derive(Clone, Copy)]
struct Head {
    role: Role,
    number: u64,
    line_offset: u64,
    /// The length of a byte-order mark, which takes up no column.
    bom: usize,
}

impl TextPrinter {
    pub fn new(page: Page) -> TextPrinter {
        TextPrinter { page, owes_heading: false, has_headed: false }
    }

    fn heading(&mut self) -> io::Result<()> {
        if self.has_headed {
            self.page.out.write_all(b"\n")?;
        }
        (self.owes_heading, self.has_headed) = (false, true);
        self.page.name_and(b"\n")
    }

    /// `start` is where the printed text starts in its line, and `first_match` where a match does.
    fn head(
        &mut self,
        head: Head,
        start: usize,
        first_match: Option<usize>,
        is_empty: bool,
    ) -> io::Result<()> {
        if self.owes_heading {
            self.heading()?;
        }
        let Head { role, number, line_offset, bom } = head;
        let column =
            (role == Role::Selected).then(|| first_match.unwrap_or(0).saturating_sub(bom) + 1);
        self.page.fields(Fields { role, number, column, offset: line_offset + start as u64 })?;
        let Page { out, layout, shows_name, .. } = &mut self.page;
        let has_fields = *shows_name && !layout.headings || layout.numbers || layout.offsets;
        if layout.initial_tab && !is_empty && has_fields {
            out.write_all(b"\t")?;
        }
        Ok(())
    }

    /// Prints a line in whichever way is asked for.
    #[inline]
    fn one_line<'m>(
        &mut self,
        head: Head,
        line: &[u8],
        matches: impl Iterator<Item = Found<'m>>,
    ) -> io::Result<()> {
        if self.page.layout.only_matching {
            let mut visible = matches.filter(|found| !found.span.is_empty());
            return visible.try_for_each(|found| self.only_match(head, line, &found));
        }
        if self.page.layout.line_for_each_match {
            return self.line_for_each_match(head, line, &matches.collect::<Vec<_>>());
        }
        let mut matches = matches.peekable();
        let focus = matches.peek().map(|found| found.span.clone());
        self.whole_line(head, line, 0, focus, matches)
    }

    fn line_for_each_match(
        &mut self,
        head: Head,
        line: &[u8],
        matches: &[Found<'_>],
    ) -> io::Result<()> {
        if matches.is_empty() {
            return self.whole_line(head, line, 0, None, std::iter::empty());
        }
        matches.chunks(1).try_for_each(|alone| {
            let (span, shown) =
                (&alone[0].span, if self.page.layout.replaces { matches } else { alone });
            self.whole_line(head, line, span.start, Some(span.clone()), shown.iter().cloned())
        })
    }

    fn joined_lines(&mut self, first: Head, line: Line<'_>) -> io::Result<()> {
        for (mut part, number) in Passage::new(line.text, line.matches).parts().zip(first.number..)
        {
            // An editor wants one place for each match.
            if self.page.layout.line_for_each_match
                && (part.continues_match || number > first.number)
            {
                part.matches.drain(..usize::from(part.continues_match));
                if part.matches.is_empty() {
                    continue;
                }
            }
            let (line_offset, bom) = (
                first.line_offset + part.start as u64,
                if part.start == 0 { first.bom } else { 0 },
            );
            let head = Head { number, line_offset, bom, ..first };
            self.one_line(head, part.text, part.matches.into_iter())?;
        }
        Ok(())
    }

    fn only_match(&mut self, head: Head, line: &[u8], found: &Found<'_>) -> io::Result<()> {
        self.head(head, found.span.start, Some(found.span.start), false)?;
        let (text, line_end) = self.split_cr(found.text(line));
        let shown = self.shown(text, 0..0);
        self.page.out.painted(self.page.palette.paints(head.role).1, &text[shown.clone()])?;
        self.finish(shown.end < text.len(), line_end)
    }

    /// `start` is what to add to the line's offset, and `focus` the match that the line is shown for.
    fn whole_line<'m>(
        &mut self,
        head: Head,
        line: &[u8],
        start: usize,
        focus: Option<Range<usize>>,
        matches: impl Iterator<Item = Found<'m>>,
    ) -> io::Result<()> {
        self.head(head, start, focus.as_ref().map(|span| span.start), line.is_empty())?;
        let (text, line_end) = self.split_cr(line);
        let shown = self.shown(text, focus.unwrap_or(0..0));
        let (line_paint, match_paint) = self.page.palette.paints(head.role);
        if shown.start > self.page.layout.indent(text) {
            self.page.out.write_all(ELLIPSIS)?;
        }
        let mut at = shown.start;
        if self.page.layout.replaces || !match_paint.is_plain() {
            let is_cut = shown.end < text.len();
            let first = if shown.start > self.page.layout.indent(text) { shown.start } else { 0 };
            let is_before = |found: &Found<'_>| found.span.start < first;
            let is_shown = |found: &Found<'_>| found.span.start + usize::from(is_cut) <= shown.end;
            for found in matches.skip_while(is_before).take_while(is_shown) {
                let span = found.span.start.max(at)..found.span.end.clamp(at, shown.end);
                let replacement = found.replacement.as_deref();
                if replacement.is_some() || !span.is_empty() {
                    self.page.out.write_all(&line_paint.on)?;
                    self.page.out.write_all(&text[at..span.start])?;
                    at = span.end;
                    self.page.out.painted(match_paint, replacement.unwrap_or(&text[span]))?;
                }
            }
        }
        if line_paint.is_plain() {
            self.page.out.write_all(&text[at..shown.end])?;
        } else {
            // Even where CR is ordinary text, grep keeps it out of a line's colour.
            let rest = &text[at..shown.end];
            let (painted, cr) = rest
                .split_at(rest.len() - usize::from(line_end.is_empty() && rest.ends_with(b"\r")));
            if !painted.is_empty() {
                self.page.out.painted(line_paint, painted)?;
            }
            self.page.out.write_all(cr)?;
        }
        self.finish(shown.end < text.len(), line_end)
    }

    /// Parts the CR of a CRLF from its line. After it, a colour code would wipe the line out.
    fn split_cr<'t>(&self, text: &'t [u8]) -> (&'t [u8], &'t [u8]) {
        text.split_at(text.len() - usize::from(self.page.layout.crlf && text.ends_with(b"\r")))
    }

    fn shown(&self, text: &[u8], focus: Range<usize>) -> Range<usize> {
        let indent = self.page.layout.indent(text);
        let from_indent = |at: usize| at.saturating_sub(indent);
        match self.page.layout.max_columns {
            Some(width) if text.len() - indent > width => {
                let focus = from_indent(focus.start)..from_indent(focus.end);
                let shown = window(&text[indent..], focus, width);
                indent + shown.start..indent + shown.end
            }
            _ => indent..text.len(),
        }
    }

    fn finish(&mut self, is_cut: bool, line_end: &[u8]) -> io::Result<()> {
        if is_cut {
            self.page.out.write_all(ELLIPSIS)?;
        }
        if !line_end.is_empty() {
            self.page.out.write_all(line_end)?;
        }
        self.page.out.end_line(&[self.page.layout.terminator])
    }
}

impl Printer for TextPrinter {
    fn output(&mut self) -> &mut Output {
        &mut self.page.out
    }
}

impl Sink for TextPrinter {
    fn needs(&self) -> Needs {
        let Layout { numbers, columns, only_matching, replaces, max_columns, .. } =
            self.page.layout;
        let paints_matches = [Role::Selected, Role::Context]
            .iter()
            .any(|&role| !self.page.palette.paints(role).1.is_plain());
        let matches =
            only_matching || columns || replaces || max_columns.is_some() || paints_matches;
        let joining =
            if replaces && !only_matching { Joining::AtReplacedEnds } else { Joining::Never };
        Needs {
            lines: true,
            only_matches: only_matching,
            numbers,
            matches,
            joining,
            ..Needs::default()
        }
    }

    fn begin(&mut self, input: &Input<'_>) {
        self.page.begin(input);
        self.owes_heading = self.page.has_heading();
    }

    fn takes_bare_lines(&self) -> bool {
        !(self.page.has_fields() || self.needs().matches || self.page.layout.trims)
            && self.page.palette.paints(Role::Selected).0.is_plain()
    }

    fn bare_lines(&mut self, lines: &[u8]) -> io::Result<()> {
        self.page.out.end_line(lines)
    }

    fn line(&mut self, line: Line<'_>) -> io::Result<()> {
        let head =
            Head { role: line.role, number: line.number, line_offset: line.offset, bom: line.bom };
        if self.page.layout.is_multiline {
            return self.joined_lines(head, line);
        }
        self.one_line(head, line.text, line.matches)
    }

    fn gap(&mut self) -> io::Result<()> {
        // A heading parts one input from the last well enough.
        let separator = self.page.layout.group_separator.as_ref().filter(|_| !self.owes_heading);
        let Some(separator) = separator else { return Ok(()) };
        self.page.out.painted(&self.page.palette.separator, separator)?;
        self.page.out.end_line(b"\n")
    }

    fn flush(&mut self) -> io::Result<()> {
        self.page.out.flush()
    }
}
