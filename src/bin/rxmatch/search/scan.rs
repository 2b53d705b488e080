//! Finds the selected lines of one block, knowing nothing of any other.

use std::ops::Range;

use memchr::{memchr, memchr_iter, memrchr};

use super::form::Form;
use super::{BinaryFiles, Needs, Searching};
use crate::input::{Block, UTF8_BOM};
use crate::pattern::Matcher;

/// GNU grep reads this much at a time, and a NUL makes a file binary from that read on.
const BINARY_WINDOW: u64 = 96 << 10;
/// A longer block has a huge line, whose matches could outweigh it many times over.
const LONGEST_MARKED: usize = 2 << 20;

/// Selected lines that are neighbours.
pub struct Run {
    /// With the last terminator.
    pub bytes: Range<usize>,
    /// How many lines of the block come before it, if lines are being numbered.
    pub lines_before: u64,
}

#[derive(Default)]
pub struct Scanned<'b> {
    /// Given back at once if nothing of it can be reported.
    pub block: Option<Block<'b>>,
    /// The length of a byte-order mark at its start.
    pub bom: usize,
    /// The length of the part before any binary data, and the number of lines there.
    pub text_len: usize,
    pub line_count: u64,
    pub runs: Vec<Run>,
    /// The matches in the runs, unless finding them is left until they are reported.
    pub marks: Option<Vec<Range<usize>>>,
    pub selected: u64,
    /// If there is binary data, the lines selected in it.
    pub selected_in_binary: Option<u64>,
    pub has_match: bool,
    pub form: Option<Form>,
}

#[derive(Clone, Copy)]
pub struct Scanner<'s> {
    pub matcher: &'s Matcher,
    pub options: &'s Searching,
    pub needs: Needs,
}

/// What `select` found.
struct Tally {
    selected: u64,
    has_match: bool,
}

impl Scanner<'_> {
    /// The most selected lines that any input is searched for.
    pub fn limit(self) -> u64 {
        let most = if self.needs.lines || self.needs.count { u64::MAX } else { 1 };
        self.options.max_count.map_or(most, |max_count| max_count.min(most))
    }

    /// Runs show where `-m` stopped, even if the lines are only counted.
    pub fn keeps_runs(self) -> bool {
        self.needs.lines || self.options.max_count.is_some()
    }

    /// With `diagnoses`, also looks for why a block has no match.
    pub fn scan(self, mut block: Block<'_>, diagnoses: bool) -> Scanned<'_> {
        let is_first = block.offset == 0;
        let skips_bom = is_first && self.options.decoding.heeds_bom && !self.matcher.seeks_bom;
        let bom = if skips_bom && block.text().starts_with(UTF8_BOM) { UTF8_BOM.len() } else { 0 };
        let binary_start = self.binary_start(&block);
        let text = &block.text()[..binary_start.unwrap_or(block.text().len())];

        let mut scanned = Scanned { bom, text_len: text.len(), ..Scanned::default() };
        self.scan_text(text, &mut scanned);
        if diagnoses && !scanned.has_match {
            scanned.form = self.diagnose(&block, binary_start.is_some());
        }
        if let Some(start) = binary_start {
            let tally = self.scan_binary(&mut block.text_mut()[start.max(bom)..]);
            scanned.selected_in_binary = Some(tally.selected);
            scanned.has_match |= tally.has_match;
        }
        let may_be_context = self.options.context.is_some();
        scanned.block = (may_be_context || !scanned.runs.is_empty()).then_some(block);
        scanned
    }

    /// The start of the first line that counts as binary data.
    fn binary_start(self, block: &Block<'_>) -> Option<usize> {
        let Searching { terminator, binary_files, .. } = *self.options;
        (terminator != 0 && binary_files != BinaryFiles::Text).then_some(())?;
        let nul = block.offset + memchr(0, block.text())? as u64;
        let window = (nul - nul % BINARY_WINDOW).saturating_sub(block.offset) as usize;
        Some(memrchr(terminator, &block.text()[..window]).map_or(0, |index| index + 1))
    }

    fn scan_text(self, text: &[u8], scanned: &mut Scanned<'_>) {
        let Scanned { bom, ref mut runs, .. } = *scanned;
        let keeps_runs = self.keeps_runs();
        let tally =
            self.select(text, bom.min(text.len()), self.limit(), |lines| match runs.last_mut() {
                Some(run) if run.bytes.end == lines.start => run.bytes.end = lines.end,
                _ if keeps_runs => runs.push(Run { bytes: lines, lines_before: 0 }),
                _ => {}
            });
        (scanned.selected, scanned.has_match) = (tally.selected, tally.has_match);

        if self.needs.numbers {
            let mut counted = 0;
            for run in &mut scanned.runs {
                scanned.line_count += self.count_lines(&text[counted..run.bytes.start]);
                (run.lines_before, counted) = (scanned.line_count, run.bytes.start);
            }
            scanned.line_count += self.count_lines(&text[counted..]);
        }
        let Searching { inverts, ref template, .. } = *self.options;
        if self.needs.matches && !inverts && template.is_none() && text.len() <= LONGEST_MARKED {
            scanned.marks = Some(self.mark(text, bom, &scanned.runs));
        }
    }

    fn scan_binary(self, data: &mut [u8]) -> Tally {
        if self.options.binary_files == BinaryFiles::WithoutMatch {
            return Tally { selected: 0, has_match: false };
        }
        let terminator = self.options.terminator;
        data.iter_mut().for_each(|byte| *byte = if *byte == 0 { terminator } else { *byte });
        self.select(data, 0, if self.needs.count { self.limit() } else { 1 }, |_| {})
    }

    /// Passes selected lines to `keep`, one or more at a time, until there are at least `limit`.
    #[inline]
    fn select(
        self,
        text: &[u8],
        bom: usize,
        limit: u64,
        mut keep: impl FnMut(Range<usize>),
    ) -> Tally {
        let mut tally = Tally { selected: 0, has_match: false };
        let mut select = |lines: Range<usize>, tally: &mut Tally| {
            if !lines.is_empty() {
                tally.selected +=
                    if self.options.inverts { self.count_lines(&text[lines.clone()]) } else { 1 };
                keep(lines);
            }
        };
        let mut after_match = 0;
        for line in self.matcher.lines(&text[bom..]) {
            // The mark is printed with the first line.
            let line = if line.start == 0 { 0 } else { line.start + bom }..line.end + bom + 1;
            tally.has_match = true;
            select(
                if self.options.inverts { after_match..line.start } else { line.clone() },
                &mut tally,
            );
            after_match = line.end;
            if tally.selected >= limit {
                return tally;
            }
        }
        if self.options.inverts {
            select(after_match..text.len(), &mut tally);
        }
        tally
    }

    fn count_lines(self, text: &[u8]) -> u64 {
        memchr_iter(self.options.terminator, text).count() as u64
    }

    fn mark(self, text: &[u8], bom: usize, runs: &[Run]) -> Vec<Range<usize>> {
        let mut marks = Vec::new();
        for run in runs {
            let start = run.bytes.start.max(bom);
            let matches = self.matcher.regex().find_iter(&text[start..run.bytes.end - 1]);
            marks.extend(matches.map(|found| start + found.start()..start + found.end()));
        }
        marks
    }

    fn diagnose(self, block: &Block<'_>, is_binary: bool) -> Option<Form> {
        let text = block.text();
        if block.offset == 0 && self.options.terminator == b'\n' {
            if let Some(form) = Form::of_wide_text(text) {
                return Some(form);
            }
            if !is_binary && Form::hides_match_behind_cr(text, self.matcher) {
                return Some(Form::CrAlone);
            }
        }
        let depends_on_encoding = self.matcher.seeks_non_ascii && !is_binary;
        (depends_on_encoding && simdutf8::basic::from_utf8(text).is_err()).then_some(Form::NotUtf8)
    }
}
