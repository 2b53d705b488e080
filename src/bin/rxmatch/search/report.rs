//! Takes the scanned blocks of one input in order, and tells the sink of their lines.

use std::collections::VecDeque;
use std::io;
use std::ops::Range;

use memchr::{memchr, memrchr};

use super::form::Form;
use super::matches::Mark;
use super::scan::{Kept, Run, Scanned, Scanner};
use super::{BinaryFiles, Context, Line, Matches, Role, Sink};

/// What became of an input so far.
#[derive(Default)]
pub struct Findings {
    pub selected: u64,
    pub has_match: bool,
    pub is_binary: bool,
    /// A line of binary data was selected, and so not reported.
    pub has_binary_match: bool,
    pub form: Option<Form>,
    /// The offset after the last selected line.
    pub selected_to: u64,
}

/// A line and where it stands.
#[derive(Clone, Copy)]
struct Place<T> {
    text: T,
    number: u64,
    offset: u64,
}

pub struct Reporter<'r> {
    scanner: Scanner<'r>,
    context: Context,
    sink: &'r mut dyn Sink,
    /// The sink wants nothing but the text, and all of it.
    takes_excerpts: bool,
    pub findings: Findings,
    /// The length of the input's byte-order mark.
    bom: usize,
    /// The number of the next block's first line.
    block_number: u64,
    /// The number and offset of the line after the last one reported.
    next_number: u64,
    next_offset: Option<u64>,
    /// A line has been reported, maybe from an earlier input.
    has_output: bool,
    context_owed: u64,
    /// The last unreported lines of earlier blocks, which may yet be context.
    held: VecDeque<Place<Vec<u8>>>,
}

impl<'r> Reporter<'r> {
    pub fn new(scanner: Scanner<'r>, sink: &'r mut dyn Sink, has_output: bool) -> Reporter<'r> {
        Reporter {
            scanner,
            context: scanner.options.context.unwrap_or_default(),
            takes_excerpts: sink.takes_bare_lines() && scanner.options.max_count.is_none(),
            sink,
            findings: Findings::default(),
            bom: 0,
            block_number: 1,
            next_number: 1,
            next_offset: None,
            has_output,
            context_owed: 0,
            held: VecDeque::new(),
        }
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.sink.flush()
    }

    /// Returns whether the rest of the input is wanted.
    pub fn report(&mut self, scanned: &Scanned<'_>) -> io::Result<bool> {
        self.findings.has_match |= scanned.has_match;
        self.findings.form = self.findings.form.or(scanned.form);
        self.bom = self.bom.max(scanned.bom);
        if self.findings.is_binary {
            self.count_binary(scanned.selected);
        } else if self.scanner.keeps_runs() {
            self.report_text(scanned)?;
        } else {
            self.findings.selected += scanned.selected;
        }
        if let Some(selected) = scanned.selected_in_binary.filter(|_| self.room() > 0) {
            self.findings.is_binary = true;
            if self.scanner.options.binary_files == BinaryFiles::WithoutMatch {
                self.findings.selected = 0;
                return Ok(false);
            }
            self.count_binary(selected);
        }
        let owes_context = self.context_owed > 0 && scanned.selected_in_binary.is_none();
        Ok(!self.findings.has_binary_match && (self.room() > 0 || owes_context))
    }

    /// How many more lines may be selected.
    fn room(&self) -> u64 {
        self.scanner.limit().saturating_sub(self.findings.selected)
    }

    fn count_binary(&mut self, selected: u64) {
        self.findings.selected += selected.min(self.room());
        self.findings.has_binary_match |= selected > 0 && self.scanner.needs.lines;
    }

    fn report_text(&mut self, scanned: &Scanned<'_>) -> io::Result<()> {
        let text = scanned.kept.text();
        if self.takes_excerpts && matches!(scanned.kept, Kept::Excerpt(_)) {
            self.findings.selected += scanned.selected;
            return self.sink.bare_lines(text);
        }
        let has_context = self.scanner.options.context.is_some();
        let mut marks = scanned.marks.as_deref();
        let mut at = 0;
        for run in &scanned.runs {
            if self.room() == 0 {
                break;
            }
            if has_context {
                let number = self.block_number + run.lines_before;
                at = self.after_context(text, scanned.offset, at..run.bytes.start)?;
                self.before_context(text, scanned.offset, at..run.bytes.start, number)?;
                self.context_owed = self.context.after;
            }
            at = self.selected_lines(text, run, &mut marks)?;
        }
        self.block_number += scanned.line_count;
        if has_context {
            at = self.after_context(text, scanned.offset, at..text.len())?;
            self.hold(text, scanned.offset, at..text.len(), self.block_number);
        }
        Ok(())
    }

    /// Reports as much of `run` as there is room for, and returns where that ends.
    fn selected_lines(
        &mut self,
        text: &[u8],
        run: &Run,
        marks: &mut Option<&[Mark]>,
    ) -> io::Result<usize> {
        let (mut at, mut number) = (run.bytes.start, self.block_number + run.lines_before);
        let offset = |at: usize| run.offset + (at - run.bytes.start) as u64;
        while at < run.bytes.end && self.room() > 0 {
            let line = Place { text: self.first_line(&text[at..]), number, offset: offset(at) };
            let end = at + line.text.len();
            let matches = match marks {
                Some(marks) => {
                    let count = marks.iter().take_while(|mark| mark.start as usize <= end).count();
                    Matches::marked(line.text, at, marks.split_off(..count).unwrap_or_default())
                }
                None => self.matches_in(line, Role::Selected),
            };
            self.emit(line, Role::Selected, matches)?;
            self.findings.selected += 1;
            (at, number) = (end + 1, number + 1);
        }
        self.findings.selected_to = offset(at);
        Ok(at)
    }

    /// Reports the context still owed from the start of `lines`, and returns where that ends.
    fn after_context(
        &mut self,
        text: &[u8],
        offset: u64,
        mut lines: Range<usize>,
    ) -> io::Result<usize> {
        while self.context_owed > 0 && !lines.is_empty() {
            let line = self.first_line(&text[lines.clone()]);
            self.emit_context(Place {
                text: line,
                number: self.next_number,
                offset: offset + lines.start as u64,
            })?;
            self.context_owed -= 1;
            lines.start += line.len() + 1;
        }
        Ok(lines.start)
    }

    /// Reports the context that leads up to line `number`, which follows `lines`.
    fn before_context(
        &mut self,
        text: &[u8],
        offset: u64,
        lines: Range<usize>,
        number: u64,
    ) -> io::Result<()> {
        self.hold(text, offset, lines, number);
        while let Some(Place { text, number, offset }) = self.held.pop_front() {
            self.emit_context(Place { text: &text, number, offset })?;
        }
        Ok(())
    }

    /// Keeps as many of the last of `lines` as could be context for line `number`, the next.
    fn hold(&mut self, text: &[u8], offset: u64, lines: Range<usize>, number: u64) {
        let (mut at, mut count) = (lines.end, 0);
        while at > lines.start && count < self.context.before {
            let previous = memrchr(self.scanner.options.terminator, &text[..at - 1]);
            (at, count) = (previous.map_or(0, |index| index + 1), count + 1);
        }
        for distance in (1..=count).rev() {
            let line = self.first_line(&text[at..]);
            if self.held.len() as u64 == self.context.before {
                self.held.pop_front();
            }
            let number = number.saturating_sub(distance);
            self.held.push_back(Place { text: line.to_vec(), number, offset: offset + at as u64 });
            at += line.len() + 1;
        }
    }

    fn first_line<'t>(&self, text: &'t [u8]) -> &'t [u8] {
        &text[..memchr(self.scanner.options.terminator, text).unwrap_or(text.len())]
    }

    fn matches_in<'t>(&self, line: Place<&'t [u8]>, role: Role) -> Matches<'t>
    where
        'r: 't,
    {
        let Scanner { matcher, options, needs } = self.scanner;
        if !needs.matches || (role == Role::Selected) == options.inverts {
            return Matches::none();
        }
        let bom = if line.offset == 0 { self.bom } else { 0 };
        Matches::sought(matcher.regex(), line.text, bom, options.template.as_deref())
    }

    fn emit_context(&mut self, line: Place<&[u8]>) -> io::Result<()> {
        self.emit(line, Role::Context, self.matches_in(line, Role::Context))
    }

    #[inline]
    fn emit(&mut self, line: Place<&[u8]>, role: Role, matches: Matches<'_>) -> io::Result<()> {
        let Place { text, number, offset } = line;
        if self.scanner.options.context.is_some()
            && self.has_output
            && self.next_offset != Some(offset)
        {
            self.sink.gap()?;
        }
        self.has_output = true;
        (self.next_number, self.next_offset) = (number + 1, Some(offset + text.len() as u64 + 1));
        self.sink.line(Line { text, number, offset, role, matches })
    }
}
