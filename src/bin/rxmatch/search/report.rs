//! Takes the scanned blocks of one input in order, and tells the sink of their lines.

use std::collections::VecDeque;
use std::io;
use std::ops::Range;

use memchr::{memchr, memrchr};

use super::hint::Hint;
use super::matches::Marks;
use super::scan::{Kept, Scanned, Scanner};
use super::select::Run;
use super::tally::{Count, Tally};
use super::{BinaryFiles, Context, Line, Matches, Role, Sink};
use crate::program;

/// What became of an input so far.
#[derive(Default)]
pub struct Findings {
    pub count: Count,
    pub has_match: bool,
    pub is_binary: bool,
    /// Something was not reported, because it is binary data.
    pub has_binary_match: bool,
    /// Offsets count other bytes than the input's.
    pub is_decoded: bool,
    /// The step limit left some line open.
    pub has_undecided: bool,
    pub has_unread_rest: bool,
    pub hints: Vec<Hint>,
    /// Under `-m`, the offset after the last selected line.
    pub selected_to: u64,
    pub searched_to: u64,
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
    name: &'r [u8],
    sink: &'r mut dyn Sink,
    /// The sink wants nothing but the text, and all of it.
    takes_excerpts: bool,
    pub findings: Findings,
    /// Some text so far is not fit to print, so each line must be checked.
    checks_text: bool,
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
    pub fn new(
        scanner: Scanner<'r>,
        name: &'r [u8],
        sink: &'r mut dyn Sink,
        has_output: bool,
    ) -> Reporter<'r> {
        Reporter {
            scanner,
            name,
            context: scanner.options.context.unwrap_or_default(),
            takes_excerpts: sink.takes_bare_lines() && scanner.options.max_count.is_none(),
            sink,
            findings: Findings::default(),
            checks_text: false,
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
        let findings = &mut self.findings;
        findings.has_match |= scanned.has_match();
        findings.searched_to = findings.searched_to.max(scanned.end);
        for hint in &scanned.hints {
            findings.hints.extend((!findings.hints.contains(hint)).then_some(hint));
        }
        self.bom = self.bom.max(scanned.bom);
        self.checks_text |= scanned.has_invalid_text;

        if self.findings.is_binary {
            self.take_binary(&scanned.tally);
        } else {
            let taken = self.take(&scanned.tally);
            if self.scanner.needs.lines {
                self.report_text(scanned, taken)?;
            }
        }
        self.tell_of_undecided(&scanned.tally)?;
        self.block_number += scanned.line_count;
        if let Some(tally) = scanned.binary.as_ref().filter(|_| self.room() > 0) {
            self.findings.is_binary = true;
            if self.scanner.binary_files != BinaryFiles::Binary {
                return Ok(false);
            }
            self.take_binary(tally);
            self.tell_of_undecided(tally)?;
        }
        let Findings { is_binary, has_binary_match, .. } = self.findings;
        let is_settled = is_binary && has_binary_match && !self.scanner.needs.count;
        let owes_context = self.context_owed > 0 && scanned.binary.is_none();
        Ok(!is_settled && (self.room() > 0 || owes_context))
    }

    fn tell_of_undecided(&mut self, tally: &Tally) -> io::Result<()> {
        let end = if self.room() > 0 { u64::MAX } else { self.findings.selected_to };
        for &(offset, lines_before) in tally.undecided.iter().filter(|it| it.0 < end) {
            // Where NUL ends lines too, their numbers would mislead.
            let place = match self.findings.is_binary {
                true => format!(": at byte {offset}"),
                false => format!(":{}", self.block_number + lines_before),
            };
            self.sink.flush()?;
            let message =
                b": the pattern needs too many steps of backtracking; the line is skipped";
            program::say([self.name, place.as_bytes(), message].concat());
            self.findings.has_undecided = true;
        }
        Ok(())
    }

    /// How many more lines may be selected.
    fn room(&self) -> u64 {
        self.scanner.limit().saturating_sub(self.findings.count.selected)
    }

    /// Counts as many selected lines as there is room for, and returns how many that is.
    fn take(&mut self, tally: &Tally) -> u64 {
        let taken = tally.count.selected.min(self.room());
        let Some(last) = taken.checked_sub(1) else { return 0 };
        match tally.steps.get(last as usize) {
            Some(&(end, count)) => {
                self.findings.count += count;
                self.findings.selected_to = end;
            }
            None => self.findings.count += Count { selected: taken, ..tally.count },
        }
        taken
    }

    fn take_binary(&mut self, tally: &Tally) {
        self.findings.has_binary_match |= self.take(tally) > 0 && self.scanner.needs.lines;
    }

    /// Reports the first `wanted` selected lines, and the context that is due.
    fn report_text(&mut self, scanned: &Scanned<'_>, mut wanted: u64) -> io::Result<()> {
        let text = scanned.kept.text();
        if self.takes_excerpts
            && !scanned.has_invalid_text
            && matches!(scanned.kept, Kept::Excerpt(_))
        {
            return self.sink.bare_lines(text);
        }
        let has_context = self.scanner.options.context.is_some();
        let (mut at, mut marks_used) = (0, 0);
        for run in &scanned.runs {
            if wanted == 0 {
                break;
            }
            if has_context {
                let number = self.block_number + run.lines_before;
                at = self.after_context(text, scanned.offset, at..run.bytes.start)?;
                self.before_context(text, scanned.offset, at..run.bytes.start, number)?;
            }
            at = self.selected_lines(scanned, run, &mut wanted, &mut marks_used)?;
        }
        if has_context {
            at = self.after_context(text, scanned.offset, at..text.len())?;
            self.hold(text, scanned.offset, at..text.len(), self.block_number + scanned.line_count);
        }
        Ok(())
    }

    /// Reports as much of `run` as is `wanted`, and returns where that ends.
    fn selected_lines(
        &mut self,
        scanned: &Scanned<'_>,
        run: &Run,
        wanted: &mut u64,
        marks_used: &mut usize,
    ) -> io::Result<usize> {
        let (text, is_joined) = (scanned.kept.text(), matches!(scanned.marks, Marks::Listed(_)));
        let (mut at, mut number) = (run.bytes.start, self.block_number + run.lines_before);
        while at < run.bytes.end && *wanted > 0 {
            let rest = &text[at..run.bytes.end - 1];
            let offset = run.offset + (at - run.bytes.start) as u64;
            let line = Place {
                text: if is_joined { rest } else { self.first_line(rest) },
                number,
                offset,
            };
            let marked = scanned.marks.in_line(line.text, at, marks_used);
            let matches = marked.unwrap_or_else(|| self.matches_in(line, Role::Selected));
            self.context_owed = self.context.after;
            self.emit(line, Role::Selected, matches)?;
            if is_joined {
                self.next_number += self.scanner.count_lines(line.text);
            }
            (at, number, *wanted) = (at + line.text.len() + 1, number + 1, *wanted - 1);
        }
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
            self.context_owed -= 1;
            self.emit_context(Place {
                text: line,
                number: self.next_number,
                offset: offset + lines.start as u64,
            })?;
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
            // Even if it was withheld, it leaves no gap.
            self.next_offset = Some(offset + text.len() as u64 + 1);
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
        let Scanner { matcher, options, needs, .. } = self.scanner;
        if !needs.matches || (role == Role::Selected) == options.inverts {
            return Matches::none();
        }
        let bom = if line.offset == 0 { self.bom } else { 0 };
        Matches::sought(&matcher.main, line.text, bom, options.template.as_deref())
    }

    fn emit_context(&mut self, line: Place<&[u8]>) -> io::Result<()> {
        self.emit(line, Role::Context, self.matches_in(line, Role::Context))
    }

    #[inline]
    fn emit(&mut self, line: Place<&[u8]>, role: Role, mut matches: Matches<'_>) -> io::Result<()> {
        let Place { text, number, offset } = line;
        if self.scanner.options.context.is_some()
            && self.has_output
            && self.next_offset != Some(offset)
        {
            self.sink.gap()?;
        }
        self.has_output = true;
        if self.checks_text && str::from_utf8(text).is_err() {
            if !self.scanner.needs.only_matches {
                // As in grep, context does not go on past a line that is withheld.
                (self.findings.has_binary_match, self.context_owed) = (true, 0);
                return Ok(());
            }
            self.findings.has_binary_match |= matches.stop_at_invalid();
        }
        (self.next_number, self.next_offset) = (number + 1, Some(offset + text.len() as u64 + 1));
        self.sink.line(Line { text, number, offset, role, matches })
    }
}
