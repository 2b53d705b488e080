//! Output of lines or matches, as grep prints them.

use std::io::{self, Write};
use std::ops::Range;

use super::palette::Paint;
use super::window::window;
use super::{Names, Output, Palette};
use crate::search::{Found, Input, Line, Needs, Role, Sink};

const ELLIPSIS: &[u8] = "…".as_bytes();

pub struct Layout {
    pub names: Names,
    pub numbers: bool,
    pub columns: bool,
    pub offsets: bool,
    pub initial_tab: bool,
    pub only_matching: bool,
    pub replaces: bool,
    pub max_columns: Option<usize>,
    pub group_separator: Option<Vec<u8>>,
    pub terminator: u8,
    pub crlf: bool,
}

pub struct TextPrinter {
    out: Output,
    layout: Layout,
    palette: Palette,
    /// The input's name, if it is shown.
    name: Option<Vec<u8>>,
    /// What numbers are padded to.
    number_width: usize,
}

/// What the fields before a line or a match say.
#[derive(Clone, Copy)]
struct Head {
    role: Role,
    number: u64,
    line_offset: u64,
}

impl TextPrinter {
    pub fn new(out: Output, layout: Layout, palette: Palette) -> TextPrinter {
        TextPrinter { out, layout, palette, name: None, number_width: 0 }
    }

    /// `start` is where the printed text starts in its line, and `first_match` where a match does.
    fn head(
        &mut self,
        head: Head,
        start: usize,
        first_match: Option<usize>,
        is_empty: bool,
    ) -> io::Result<()> {
        let TextPrinter { out, layout, palette, name, number_width } = self;
        let separator = if head.role == Role::Selected { b':' } else { b'-' };
        if let Some(name) = name {
            layout.names.print(out, palette, name, separator)?;
        }
        let mut field = |paint: &Paint, value: u64| {
            match *number_width {
                0 => out.painted(paint, itoa::Buffer::new().format(value).as_bytes())?,
                width => out.painted(paint, format!("{value:width$}").as_bytes())?,
            }
            out.painted(&palette.separator, &[separator])
        };
        if layout.numbers {
            field(&palette.number, head.number)?;
        }
        if layout.columns && head.role == Role::Selected {
            field(&palette.number, first_match.unwrap_or(0) as u64 + 1)?;
        }
        if layout.offsets {
            field(&palette.offset, head.line_offset + start as u64)?;
        }
        if layout.initial_tab && !is_empty && (name.is_some() || layout.numbers || layout.offsets) {
            out.write_all(b"\t")?;
        }
        Ok(())
    }

    fn only_match(&mut self, head: Head, found: &Found<'_>) -> io::Result<()> {
        self.head(head, found.span.start, Some(found.span.start), false)?;
        let (text, line_end) = self.split_cr(&found.text);
        let shown = self.shown(text, 0..0);
        self.out.painted(self.palette.paints(head.role).1, &text[shown.clone()])?;
        self.finish(shown.end < text.len(), line_end)
    }

    fn whole_line(&mut self, head: Head, mut line: Line<'_>) -> io::Result<()> {
        let first = line.matches.next();
        let focus = first.as_ref().map(|found| found.span.clone());
        self.head(head, 0, focus.as_ref().map(|span| span.start), line.text.is_empty())?;

        let (text, line_end) = self.split_cr(line.text);
        let shown = self.shown(text, focus.unwrap_or(0..0));
        let (line_paint, match_paint) = self.palette.paints(head.role);
        if shown.start > 0 {
            self.out.write_all(ELLIPSIS)?;
        }
        let mut at = shown.start;
        if self.layout.replaces || !match_paint.is_plain() {
            let is_cut = shown.end < text.len();
            let is_shown = |found: &Found<'_>| found.span.start + usize::from(is_cut) <= shown.end;
            for found in first.into_iter().chain(line.matches).take_while(is_shown) {
                let span = found.span.start.max(at)..found.span.end.clamp(at, shown.end);
                let replacement = self.layout.replaces.then_some(&*found.text);
                if replacement.is_some() || !span.is_empty() {
                    self.out.write_all(&line_paint.on)?;
                    self.out.write_all(&text[at..span.start])?;
                    at = span.end;
                    self.out.painted(match_paint, replacement.unwrap_or(&text[span]))?;
                }
            }
        }
        if at < shown.end {
            self.out.painted(line_paint, &text[at..shown.end])?;
        }
        self.finish(shown.end < text.len(), line_end)
    }

    /// Parts the CR of a CRLF from its line. After it, a colour code would wipe the line out.
    fn split_cr<'t>(&self, text: &'t [u8]) -> (&'t [u8], &'t [u8]) {
        text.split_at(text.len() - usize::from(self.layout.crlf && text.ends_with(b"\r")))
    }

    fn shown(&self, text: &[u8], focus: Range<usize>) -> Range<usize> {
        match self.layout.max_columns {
            Some(width) if text.len() > width => window(text, focus, width),
            _ => 0..text.len(),
        }
    }

    fn finish(&mut self, is_cut: bool, line_end: &[u8]) -> io::Result<()> {
        if is_cut {
            self.out.write_all(ELLIPSIS)?;
        }
        if !line_end.is_empty() {
            self.out.write_all(line_end)?;
        }
        self.out.end_line(&[self.layout.terminator])
    }
}

impl Sink for TextPrinter {
    fn needs(&self) -> Needs {
        let Layout { numbers, columns, only_matching, replaces, max_columns, .. } = self.layout;
        let paints_matches = [Role::Selected, Role::Context]
            .iter()
            .any(|&role| !self.palette.paints(role).1.is_plain());
        let matches =
            only_matching || columns || replaces || max_columns.is_some() || paints_matches;
        Needs { lines: true, numbers, matches, count: false }
    }

    fn begin(&mut self, input: &Input<'_>) {
        self.name = self.layout.names.shows(input).then(|| input.name.to_vec());
        if self.layout.initial_tab {
            // Wide enough for any number that the input could bring.
            let largest =
                input.size.map_or(i64::MAX as u64, |size| size + u64::from(self.layout.numbers));
            self.number_width = largest.to_string().len();
        }
    }

    fn takes_bare_lines(&self) -> bool {
        let has_head = self.name.is_some() || self.layout.numbers || self.layout.offsets;
        !has_head && !self.needs().matches && self.palette.paints(Role::Selected).0.is_plain()
    }

    fn bare_lines(&mut self, lines: &[u8]) -> io::Result<()> {
        self.out.end_line(lines)
    }

    fn line(&mut self, line: Line<'_>) -> io::Result<()> {
        let head = Head { role: line.role, number: line.number, line_offset: line.offset };
        if !self.layout.only_matching {
            return self.whole_line(head, line);
        }
        line.matches
            .filter(|found| !found.span.is_empty())
            .try_for_each(|found| self.only_match(head, &found))
    }

    fn gap(&mut self) -> io::Result<()> {
        let Some(separator) = &self.layout.group_separator else { return Ok(()) };
        self.out.painted(&self.palette.separator, separator)?;
        self.out.end_line(b"\n")
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
