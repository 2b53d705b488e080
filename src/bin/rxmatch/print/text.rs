//! Output of lines or matches, as grep prints them.

use std::io::{self, Write};
use std::ops::Range;

use super::palette::Paint;
use super::passage::Passage;
use super::window::window;
use super::{Names, Output, Palette, Printer};
use crate::search::{Found, Input, Line, Needs, Role, Sink};

const ELLIPSIS: &[u8] = "…".as_bytes();

pub struct Layout {
    pub names: Names,
    /// A name is shown once, above its lines.
    pub headings: bool,
    pub numbers: bool,
    pub columns: bool,
    pub offsets: bool,
    pub initial_tab: bool,
    pub only_matching: bool,
    /// A line is printed again for each match in it.
    pub line_for_each_match: bool,
    pub is_multiline: bool,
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
    /// The input's name, and where it is shown.
    name: Vec<u8>,
    naming: Naming,
    has_headed: bool,
    /// What numbers are padded to.
    number_width: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Naming {
    Nowhere,
    OnEachLine,
    /// In a heading, once there is a line to go under it.
    Above,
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
        TextPrinter {
            out,
            layout,
            palette,
            name: Vec::new(),
            naming: Naming::Nowhere,
            has_headed: false,
            number_width: 0,
        }
    }

    fn heading(&mut self) -> io::Result<()> {
        if self.has_headed {
            self.out.write_all(b"\n")?;
        }
        (self.naming, self.has_headed) = (Naming::Nowhere, true);
        self.out.painted(&self.palette.name, &self.name)?;
        self.out.write_all(if self.layout.names.end_in_nul { b"\0" } else { b"\n" })
    }

    /// `start` is where the printed text starts in its line, and `first_match` where a match does.
    fn head(
        &mut self,
        head: Head,
        start: usize,
        first_match: Option<usize>,
        is_empty: bool,
    ) -> io::Result<()> {
        if self.naming == Naming::Above {
            self.heading()?;
        }
        let TextPrinter { out, layout, palette, name, naming, number_width, .. } = self;
        let is_named = *naming == Naming::OnEachLine;
        let separator = if head.role == Role::Selected { b':' } else { b'-' };
        if is_named {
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
        if layout.initial_tab && !is_empty && (is_named || layout.numbers || layout.offsets) {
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
        if self.layout.only_matching {
            let mut visible = matches.filter(|found| !found.span.is_empty());
            return visible.try_for_each(|found| self.only_match(head, line, &found));
        }
        if self.layout.line_for_each_match {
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
                (&alone[0].span, if self.layout.replaces { matches } else { alone });
            self.whole_line(head, line, span.start, Some(span.clone()), shown.iter().cloned())
        })
    }

    fn joined_lines(&mut self, first: Head, line: Line<'_>) -> io::Result<()> {
        for (mut part, number) in Passage::new(line.text, line.matches).parts().zip(first.number..)
        {
            // An editor wants one place for each match.
            if self.layout.line_for_each_match && (part.continues_match || number > first.number) {
                part.matches.drain(..usize::from(part.continues_match));
                if part.matches.is_empty() {
                    continue;
                }
            }
            let head = Head { number, line_offset: first.line_offset + part.start as u64, ..first };
            self.one_line(head, part.text, part.matches.into_iter())?;
        }
        Ok(())
    }

    fn only_match(&mut self, head: Head, line: &[u8], found: &Found<'_>) -> io::Result<()> {
        self.head(head, found.span.start, Some(found.span.start), false)?;
        let (text, line_end) = self.split_cr(found.text(line));
        let shown = self.shown(text, 0..0);
        self.out.painted(self.palette.paints(head.role).1, &text[shown.clone()])?;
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
        let (line_paint, match_paint) = self.palette.paints(head.role);
        if shown.start > 0 {
            self.out.write_all(ELLIPSIS)?;
        }
        let mut at = shown.start;
        if self.layout.replaces || !match_paint.is_plain() {
            let is_cut = shown.end < text.len();
            let is_shown = |found: &Found<'_>| found.span.start + usize::from(is_cut) <= shown.end;
            for found in
                matches.skip_while(|found| found.span.start < shown.start).take_while(is_shown)
            {
                let span = found.span.start.max(at)..found.span.end.clamp(at, shown.end);
                let replacement = found.replacement.as_deref();
                if replacement.is_some() || !span.is_empty() {
                    self.out.write_all(&line_paint.on)?;
                    self.out.write_all(&text[at..span.start])?;
                    at = span.end;
                    self.out.painted(match_paint, replacement.unwrap_or(&text[span]))?;
                }
            }
        }
        if line_paint.is_plain() {
            self.out.write_all(&text[at..shown.end])?;
        } else {
            // Even where CR is ordinary text, grep keeps it out of a line's colour.
            let rest = &text[at..shown.end];
            let (painted, cr) = rest
                .split_at(rest.len() - usize::from(line_end.is_empty() && rest.ends_with(b"\r")));
            if !painted.is_empty() {
                self.out.painted(line_paint, painted)?;
            }
            self.out.write_all(cr)?;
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

impl Printer for TextPrinter {
    fn output(&mut self) -> &mut Output {
        &mut self.out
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
        Needs { lines: true, only_matches: only_matching, numbers, matches, ..Needs::default() }
    }

    fn begin(&mut self, input: &Input<'_>) {
        input.name.clone_into(&mut self.name);
        self.naming = match self.layout.names.shows(input) {
            true if self.layout.headings => Naming::Above,
            true => Naming::OnEachLine,
            false => Naming::Nowhere,
        };
        if self.layout.initial_tab {
            // Wide enough for any number that the input could bring.
            let largest =
                input.size.map_or(i64::MAX as u64, |size| size + u64::from(self.layout.numbers));
            self.number_width = largest.to_string().len();
        }
    }

    fn takes_bare_lines(&self) -> bool {
        let has_head = self.naming != Naming::Nowhere || self.layout.numbers || self.layout.offsets;
        !has_head && !self.needs().matches && self.palette.paints(Role::Selected).0.is_plain()
    }

    fn bare_lines(&mut self, lines: &[u8]) -> io::Result<()> {
        self.out.end_line(lines)
    }

    fn line(&mut self, line: Line<'_>) -> io::Result<()> {
        let head = Head { role: line.role, number: line.number, line_offset: line.offset };
        if self.layout.is_multiline {
            return self.joined_lines(head, line);
        }
        self.one_line(head, line.text, line.matches)
    }

    fn gap(&mut self) -> io::Result<()> {
        // A heading parts one input from the last well enough.
        let separator =
            self.layout.group_separator.as_ref().filter(|_| self.naming != Naming::Above);
        let Some(separator) = separator else { return Ok(()) };
        self.out.painted(&self.palette.separator, separator)?;
        self.out.end_line(b"\n")
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
