//! Output of lines or matches, as ripgrep prints them.

use std::io::{self, Write};
use std::mem;
use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

use crate::print::layout::Layout;
use crate::print::output::Output;
use crate::print::page::{Fields, Page};
use crate::print::passage::replace_all;
use crate::print::printer::Printer;
use crate::search::{Ending, Input, Joining, Line, Needs, Role, Sink};

type Span = Range<usize>;

pub struct TextPrinter {
    page: Page,
    /// Something has been printed for the input in hand, and for any input.
    has_begun: bool,
    has_output: bool,
    /// Room for a [`Subject`], kept from one line to the next.
    text: Vec<u8>,
    spans: Vec<Span>,
}

/// A reported line, or lines that matches join, with any replacements made.
#[derive(Clone, Copy)]
struct Subject<'s> {
    /// With its terminator, if it has one.
    text: &'s [u8],
    /// Empty if the matches were not needed.
    spans: &'s [Span],
    fields: Fields,
}

impl Subject<'_> {
    /// The fields for something `start` bytes in, on the line that is `index` lines down.
    fn at(self, index: usize, start: usize, column: Option<usize>) -> Fields {
        let Fields { number, offset, .. } = self.fields;
        let (number, offset) = (number + index as u64, offset + start as u64);
        Fields { number, offset, column: column.map(|at| at + 1), ..self.fields }
    }

    /// Each line, with its terminator.
    fn lines(self, terminator: u8) -> impl Iterator<Item = Span> {
        let mut start = 0;
        self.text.split_inclusive(move |&byte| byte == terminator).map(move |line| {
            start += line.len();
            start - line.len()..start
        })
    }
}

impl TextPrinter {
    pub fn new(page: Page) -> TextPrinter {
        TextPrinter { page, has_begun: false, has_output: false, text: vec![], spans: vec![] }
    }

    /// Parts what comes next from an earlier input's output.
    fn part_inputs(&mut self) -> io::Result<()> {
        let Page { out, layout, .. } = &mut self.page;
        let separator =
            if layout.headings { Some(&[][..]) } else { layout.group_separator.as_deref() };
        match separator.filter(|_| mem::replace(&mut self.has_output, true)) {
            Some(separator) if layout.is_as_parallel => out.aside(&[separator, b"\n"].concat()),
            Some(separator) => out.write_each(&[separator, layout.line_end]),
            None => Ok(()),
        }
    }

    #[inline]
    fn begin_output(&mut self) -> io::Result<()> {
        if !mem::replace(&mut self.has_begun, true) {
            self.part_inputs()?;
            if self.page.has_heading() {
                self.page.name_and(self.page.layout.line_end)?;
            }
        }
        Ok(())
    }

    fn one_line(&mut self, subject: Subject<'_>) -> io::Result<()> {
        let Layout { only_matching, line_for_each_match, .. } = self.page.layout;
        let (whole, first) = (0..subject.text.len(), subject.spans.first());
        if first.is_none() || !(only_matching || line_for_each_match) {
            self.page.fields(subject.at(0, 0, first.map(|span| span.start)))?;
            return self.body(subject, whole, subject.spans);
        }
        subject.spans.chunks(1).try_for_each(|alone| {
            let span = &alone[0];
            self.page.fields(subject.at(0, span.start, Some(span.start)))?;
            self.body(subject, if only_matching { span.clone() } else { whole.clone() }, alone)
        })
    }

    fn several_lines(&mut self, subject: Subject<'_>) -> io::Result<()> {
        let Layout { only_matching, line_for_each_match, terminator, .. } = self.page.layout;
        let mut spans = subject.spans;
        for (index, line) in subject.lines(terminator).enumerate() {
            spans = &spans[spans.partition_point(|span| span.end <= line.start)..];
            let here = &spans[..spans.partition_point(|span| span.start < line.end)];
            if subject.spans.is_empty() {
                self.page.fields(subject.at(index, line.start, None))?;
                self.body(subject, line, &[])?;
            } else if only_matching {
                let line = self.trimmed(subject.text, self.without_end(subject.text, line));
                for alone in here.chunks(1) {
                    let part = alone[0].start.max(line.start)..alone[0].end.min(line.end);
                    if !part.is_empty() {
                        self.page.fields(subject.at(
                            index,
                            alone[0].start,
                            Some(alone[0].start),
                        ))?;
                        self.part_of_many(subject, part, alone)?;
                    }
                }
            } else if line_for_each_match {
                // An editor wants one place for each match.
                for alone in here.chunks(1).filter(|it| it[0].start >= line.start) {
                    let column = alone[0].start - line.start;
                    self.page.fields(subject.at(index, line.start, Some(column)))?;
                    self.part_of_many(subject, self.trimmed(subject.text, line.clone()), alone)?;
                }
            } else {
                let column = subject.spans.first().map(|span| span.start);
                self.page.fields(subject.at(index, line.start, column))?;
                self.part_of_many(subject, self.trimmed(subject.text, line), here)?;
            }
        }
        Ok(())
    }

    /// Prints `part` of a line and ends it, with `painted` as its matches.
    fn body(&mut self, subject: Subject<'_>, part: Span, painted: &[Span]) -> io::Result<()> {
        let part = self.trimmed(subject.text, part);
        let is_painted = !subject.spans.is_empty() && !self.page.palette.selected_match.is_plain();
        if self.is_too_long(&part) {
            let is_alone = is_painted || self.page.layout.only_matching;
            return self.omit(subject, part, if is_alone { painted } else { subject.spans });
        }
        let Page { out, layout, .. } = &mut self.page;
        match &subject.text[part.clone()] {
            _ if is_painted => self.paint(subject, part, painted)?,
            text if text.last() == Some(&layout.terminator) => return out.end_line(text),
            text => out.write_all(text)?,
        }
        self.page.out.end_line(self.page.layout.line_end)
    }

    /// The same, for one of several lines with matches.
    fn part_of_many(
        &mut self,
        subject: Subject<'_>,
        part: Span,
        painted: &[Span],
    ) -> io::Result<()> {
        if self.is_too_long(&part) {
            let is_alone = self.page.layout.line_for_each_match && !self.page.layout.only_matching;
            return self.omit(subject, part, if is_alone { painted } else { subject.spans });
        }
        self.paint(subject, part, painted)?;
        self.page.out.end_line(self.page.layout.line_end)
    }

    /// Writes `part` without its terminator.
    fn paint(&mut self, subject: Subject<'_>, part: Span, spans: &[Span]) -> io::Result<()> {
        let Span { start: mut at, end } = self.without_end(subject.text, part);
        let Page { out, palette, .. } = &mut self.page;
        if spans.is_empty() && subject.spans.is_empty() {
            return out.write_all(&subject.text[at..end]);
        }
        let (line_paint, match_paint) = palette.paints(subject.fields.role);
        let after_match = if line_paint.is_plain() { &match_paint.off } else { &line_paint.on };
        let first = at;
        let clipped = spans.iter().map(|span| span.start.max(first)..span.end.min(end));
        let mut shown = clipped.filter(|span| !span.is_empty()).peekable();
        out.aside(&line_paint.on)?;
        while let Some(mut span) = shown.next() {
            while let Some(next) = shown.next_if(|next| next.start == span.end) {
                span.end = next.end;
            }
            out.write_all(&subject.text[at..span.start])?;
            at = span.end;
            out.aside(&match_paint.on)?;
            out.write_all(&subject.text[span])?;
            out.aside(after_match)?;
        }
        out.write_all(&subject.text[at..end])?;
        out.aside(&line_paint.off)
    }

    /// Stands in for a line that is too long. `spans` are the matches that it is about.
    fn omit(&mut self, subject: Subject<'_>, part: Span, spans: &[Span]) -> io::Result<()> {
        let Layout { previews, max_columns, only_matching, line_end, .. } = self.page.layout;
        let note = if previews {
            let cut =
                part.start + graphemes_len(&subject.text[part.clone()], max_columns.unwrap_or(0));
            self.paint(subject, part.start..cut, spans)?;
            match spans.iter().filter(|span| (cut..part.end).contains(&span.start)).count() {
                _ if spans.is_empty() => " [... omitted end of long line]".to_owned(),
                1 => " [... 1 more match]".to_owned(),
                more => format!(" [... {more} more matches]"),
            }
        } else {
            match (subject.spans.len(), subject.fields.role) {
                (count @ 1.., _) if !only_matching => {
                    format!("[Omitted long line with {count} matches]")
                }
                (_, Role::Selected) => "[Omitted long matching line]".to_owned(),
                (_, Role::Context) => "[Omitted long context line]".to_owned(),
            }
        };
        self.page.out.write_all(note.as_bytes())?;
        self.page.out.end_line(line_end)
    }

    fn is_too_long(&self, part: &Span) -> bool {
        self.page.layout.max_columns.is_some_and(|most| part.len() > most)
    }

    fn trimmed(&self, text: &[u8], part: Span) -> Span {
        part.start + self.page.layout.indent(&text[part.clone()])..part.end
    }

    fn without_end(&self, text: &[u8], part: Span) -> Span {
        let Layout { terminator, crlf, .. } = self.page.layout;
        let Some(line) = text[part.clone()].strip_suffix(&[terminator]) else { return part };
        part.start..part.start + line.len() - usize::from(crlf && line.ends_with(b"\r"))
    }
}

/// The length of the first `count` characters of `text`, as a reader sees them.
fn graphemes_len(text: &[u8], count: usize) -> usize {
    let lens = text.utf8_chunks().flat_map(|chunk| {
        let stray = Some(chunk.invalid().len()).filter(|&len| len > 0);
        chunk.valid().graphemes(true).map(str::len).chain(stray)
    });
    lens.take(count).sum()
}

impl Printer for TextPrinter {
    fn output(&mut self) -> &mut Output {
        &mut self.page.out
    }

    fn make_way(&mut self) -> io::Result<()> {
        if self.page.layout.is_as_parallel { self.part_inputs() } else { Ok(()) }
    }
}

impl Sink for TextPrinter {
    fn needs(&self) -> Needs {
        let Layout {
            numbers,
            columns,
            only_matching,
            line_for_each_match,
            replaces,
            counts_matches,
            ..
        } = self.page.layout;
        let matches = columns
            || only_matching
            || line_for_each_match
            || replaces
            || counts_matches
            || !self.page.palette.selected_match.is_plain();
        let joining = Joining::Always;
        Needs { lines: true, numbers, matches, text_only: true, joining, ..Needs::default() }
    }

    fn begin(&mut self, input: &Input<'_>) {
        self.page.begin(input);
        self.has_begun = false;
    }

    fn takes_bare_lines(&self) -> bool {
        let Layout { trims, max_columns, crlf, .. } = self.page.layout;
        !(self.page.has_fields() || self.needs().matches || trims || crlf || max_columns.is_some())
    }

    fn bare_lines(&mut self, lines: &[u8]) -> io::Result<()> {
        if !lines.is_empty() {
            self.begin_output()?;
        }
        self.page.out.end_line(lines)
    }

    fn line(&mut self, line: Line<'_>) -> io::Result<()> {
        self.begin_output()?;
        let Layout { terminator, is_multiline, line_end, crlf, .. } = self.page.layout;
        let Line { role, number, offset, .. } = line;
        let fields = Fields { role, number, column: None, offset };
        let (mut text, mut spans) = (mem::take(&mut self.text), mem::take(&mut self.spans));
        let end = line.is_terminated.then_some(terminator);
        replace_all(line.text, end, line.matches, &mut text, &mut spans);
        // A line with replacements in it is ended afresh.
        if self.page.layout.replaces && crlf && !is_multiline && !spans.is_empty() && end.is_some()
        {
            text.truncate(
                text.len()
                    - if line.text.ends_with(b"\r") && text.ends_with(line_end) { 2 } else { 1 },
            );
            text.extend_from_slice(line_end);
        }
        let subject = Subject { text: &text, spans: &spans, fields };
        let result = match is_multiline && role == Role::Selected {
            true => self.several_lines(subject),
            false => self.one_line(subject),
        };
        (self.text, self.spans) = (text, spans);
        result
    }

    fn gap(&mut self) -> io::Result<()> {
        let Page { out, layout, .. } = &mut self.page;
        let separator = layout.group_separator.as_ref().filter(|_| self.has_begun);
        separator.map_or(Ok(()), |separator| out.write_each(&[separator, layout.line_end]))
    }

    fn end(&mut self, ending: Ending) -> io::Result<()> {
        let Some(nul) = ending.nul.filter(|_| ending.count.selected > 0) else { return Ok(()) };
        if self.page.layout.is_as_parallel && !self.has_begun {
            self.part_inputs()?;
        }
        self.has_output = true;
        if self.page.shows_name {
            self.page.name()?;
            self.page.out.write_all(b": ")?;
        }
        let news = match ending.is_abandoned {
            true => "WARNING: stopped searching binary file after match",
            false => "binary file matches",
        };
        write!(self.page.out, r#"{news} (found "\0" byte around offset {nul})"#)?;
        self.page.out.end_line(b"\n")
    }

    fn flush(&mut self) -> io::Result<()> {
        self.page.out.flush()
    }
}
