//! Finds the selected lines of one block, knowing nothing of any other.

use std::ops::Range;

use memchr::{memchr, memchr_iter, memrchr};

use super::form::Form;
use super::matches::Mark;
use super::{BinaryFiles, Needs, Searching};
use crate::input::{Block, UTF8_BOM};
use crate::pattern::Matcher;

/// GNU grep reads this much at a time, and a NUL makes a file binary from that read on.
const BINARY_WINDOW: u64 = 96 << 10;
/// A longer block has a huge line, which is too much to copy, or to list the matches of.
const LONGEST_ORDINARY: usize = 2 << 20;

/// Selected lines that are neighbours.
pub struct Run {
    /// Within the kept text, with the last terminator.
    pub bytes: Range<usize>,
    /// Where in the input it starts.
    pub offset: u64,
    /// How many lines of the block come before it, if lines are being numbered.
    pub lines_before: u64,
}

/// The text that may be reported.
pub enum Kept<'b> {
    /// Just the runs, end to end. The block's buffer is then free for the same core to fill again,
    /// and another core that reports these lines reads them in one sweep.
    Excerpt(Vec<u8>),
    /// The block, and its length before any binary data.
    Whole(Block<'b>, usize),
}

impl Kept<'_> {
    pub fn text(&self) -> &[u8] {
        match self {
            Kept::Excerpt(text) => text,
            Kept::Whole(block, len) => &block.text()[..*len],
        }
    }
}

pub struct Scanned<'b> {
    pub kept: Kept<'b>,
    /// Where in the input the block starts, and the length of a byte-order mark there.
    pub offset: u64,
    pub bom: usize,
    pub runs: Vec<Run>,
    /// The matches in the runs, unless finding them is left until they are reported.
    pub marks: Option<Vec<Mark>>,
    /// How many lines the block has, if a later block's lines are to be numbered.
    pub line_count: u64,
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
#[derive(Clone, Copy)]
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
        let Searching { inverts, context, decoding, ref template, .. } = *self.options;
        let offset = block.offset;
        let skips_bom = offset == 0 && decoding.heeds_bom && !self.matcher.seeks_bom;
        let bom = if skips_bom && block.text().starts_with(UTF8_BOM) { UTF8_BOM.len() } else { 0 };
        let binary_start = self.binary_start(&block);
        let len = binary_start.unwrap_or(block.text().len());

        let (tally, mut runs) = self.runs(&block.text()[..len], offset, bom.min(len));
        let numbered = match runs.last() {
            _ if !self.needs.numbers => None,
            last_run if block.is_last => last_run.map(|run| run.bytes.start),
            _ => Some(len),
        };
        let line_count = numbered.map_or(0, |len| self.number(&block.text()[..len], &mut runs));
        let form =
            (diagnoses && !tally.has_match).then(|| self.diagnose(&block, binary_start.is_some()));
        let binary =
            binary_start.map(|start| self.scan_binary(&mut block.text_mut()[start.max(bom)..]));

        let is_ordinary = len <= LONGEST_ORDINARY;
        let kept = if context.is_none() && (is_ordinary || runs.is_empty()) {
            Kept::Excerpt(excerpt(block.text(), &mut runs))
        } else {
            Kept::Whole(block, len)
        };
        let is_marked = self.needs.matches && !inverts && template.is_none() && is_ordinary;
        Scanned {
            marks: is_marked.then(|| self.mark(kept.text(), bom, &runs)),
            kept,
            offset,
            bom,
            runs,
            line_count,
            selected: tally.selected,
            selected_in_binary: binary.map(|tally| tally.selected),
            has_match: tally.has_match || binary.is_some_and(|tally| tally.has_match),
            form: form.flatten(),
        }
    }

    /// The start of the first line that counts as binary data.
    fn binary_start(self, block: &Block<'_>) -> Option<usize> {
        let Searching { terminator, binary_files, .. } = *self.options;
        (terminator != 0 && binary_files != BinaryFiles::Text).then_some(())?;
        let nul = block.offset + memchr(0, block.text())? as u64;
        let window = (nul - nul % BINARY_WINDOW).saturating_sub(block.offset) as usize;
        Some(memrchr(terminator, &block.text()[..window]).map_or(0, |index| index + 1))
    }

    fn runs(self, text: &[u8], offset: u64, bom: usize) -> (Tally, Vec<Run>) {
        let (keeps_runs, mut runs) = (self.keeps_runs(), Vec::<Run>::new());
        let tally = self.select(text, bom, self.limit(), |bytes| match runs.last_mut() {
            Some(run) if run.bytes.end == bytes.start => run.bytes.end = bytes.end,
            _ if keeps_runs => {
                runs.push(Run { offset: offset + bytes.start as u64, bytes, lines_before: 0 })
            }
            _ => {}
        });
        (tally, runs)
    }

    /// Numbers the runs, and returns how many lines `text` has.
    fn number(self, text: &[u8], runs: &mut [Run]) -> u64 {
        let (mut at, mut lines) = (0, 0);
        for run in runs {
            lines += self.count_lines(&text[at..run.bytes.start]);
            (run.lines_before, at) = (lines, run.bytes.start);
        }
        lines + self.count_lines(&text[at..])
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
        // The mark is printed with the first line.
        let start = |at: usize| if at == 0 { 0 } else { at + bom };
        let matching =
            self.matcher.lines(&text[bom..]).map(|line| start(line.start)..line.end + bom + 1);
        if !self.options.inverts {
            let selected =
                matching.take(limit.try_into().unwrap_or(usize::MAX)).map(keep).count() as u64;
            return Tally { selected, has_match: selected > 0 };
        }

        let (mut at, mut matched, mut gaps) = (0, 0, 0);
        for line in matching {
            if at < line.start {
                keep(at..line.start);
                gaps += 1;
            }
            (at, matched) = (line.end, matched + 1);
            if gaps >= limit {
                break;
            }
        }
        if gaps < limit && at < text.len() {
            keep(at..text.len());
            at = text.len();
        }
        Tally { selected: self.count_lines(&text[..at]) - matched, has_match: matched > 0 }
    }

    fn count_lines(self, text: &[u8]) -> u64 {
        memchr_iter(self.options.terminator, text).count() as u64
    }

    fn mark(self, text: &[u8], bom: usize, runs: &[Run]) -> Vec<Mark> {
        let mut marks = Vec::new();
        for run in runs {
            let start = run.bytes.start + if run.offset == 0 { bom } else { 0 };
            let matches = self.matcher.regex().find_iter(&text[start..run.bytes.end - 1]);
            let in_block = |at: usize| (start + at) as u32;
            marks.extend(matches.map(|found| in_block(found.start())..in_block(found.end())));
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

/// Copies out the runs, and makes them refer to the copy.
fn excerpt(text: &[u8], runs: &mut [Run]) -> Vec<u8> {
    let mut excerpt = Vec::with_capacity(runs.iter().map(|run| run.bytes.len()).sum());
    for run in runs {
        let start = excerpt.len();
        excerpt.extend_from_slice(&text[run.bytes.clone()]);
        run.bytes = start..excerpt.len();
    }
    excerpt
}
