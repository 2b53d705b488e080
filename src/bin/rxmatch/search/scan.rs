//! Finds out all that there is to know of one block, knowing nothing of any other.

use std::io;

use memchr::{memchr, memrchr};

use super::hint::{Hint, Hinter};
use super::matches::{Mark, Marks};
use super::select::{Lines, Run, Selection};
use super::tally::{Count, Tally};
use super::{BinaryFiles, Needs, Searching};
use crate::input::{Block, Buffers, UTF8_BOM};
use crate::pattern::Matcher;

/// GNU grep reads this much at a time, and a NUL makes a file binary from that read on.
const BINARY_WINDOW: u64 = 96 << 10;
/// A longer block has a huge line, which is too much to copy, or to list the matches of.
const LONGEST_ORDINARY: usize = 2 << 20;

/// The text that may be reported.
pub enum Kept<'b> {
    /// Just the runs, end to end. The block's buffer is then free for the same core to fill again,
    /// and another core that reports these lines reads them in one sweep.
    Excerpt(Vec<u8>),
    /// The block, and its length before any binary data.
    Whole(Block<'b>, usize),
}

impl Default for Kept<'_> {
    fn default() -> Self {
        Kept::Excerpt(Vec::new())
    }
}

impl Kept<'_> {
    pub fn text(&self) -> &[u8] {
        match self {
            Kept::Excerpt(text) => text,
            Kept::Whole(block, len) => &block.text()[..*len],
        }
    }

    /// Whether the text is still the file's own, and so changes with it.
    pub fn is_mapped(&self) -> bool {
        matches!(self, Kept::Whole(block, _) if block.is_mapped())
    }
}

#[derive(Default)]
pub struct Scanned<'b> {
    pub kept: Kept<'b>,
    /// Where in the input the block starts and ends, and the length of a byte-order mark there.
    pub offset: u64,
    pub end: u64,
    pub bom: usize,
    /// The input ended in the middle of the last line.
    pub is_unterminated: bool,
    pub runs: Vec<Run>,
    pub marks: Marks,
    /// How many lines the block has, if a later block's lines are to be numbered.
    pub line_count: u64,
    /// What was selected before any binary data.
    pub tally: Tally,
    /// If there is binary data, what was selected in it.
    pub binary: Option<Tally>,
    /// Some of the kept text is not UTF-8, and that must not be printed.
    pub has_invalid_text: bool,
    pub hints: Vec<Hint>,
}

impl Scanned<'_> {
    pub fn has_match(&self) -> bool {
        self.tally.has_match || self.binary.as_ref().is_some_and(|tally| tally.has_match)
    }
}

#[derive(Clone, Copy)]
pub struct Scanner<'s> {
    pub matcher: &'s Matcher,
    pub options: &'s Searching,
    pub needs: Needs,
    /// As it applies to the input in hand.
    pub binary_files: BinaryFiles,
    pub buffers: &'s Buffers,
    /// Absent if no hint is wanted, or no more.
    pub hinter: Option<&'s Hinter<'s>>,
}

impl<'s> Scanner<'s> {
    /// The most selected lines that any input is searched for.
    pub fn limit(self) -> u64 {
        let most = if self.needs.lines || self.needs.count { u64::MAX } else { 1 };
        self.options.max_count.map_or(most, |max_count| max_count.min(most))
    }

    /// Whether a NUL makes an input binary.
    pub fn heeds_nul(self) -> bool {
        self.options.terminator != 0 && self.binary_files != BinaryFiles::Text
    }

    /// `follows_match` is whether the input is known to have a match already.
    pub fn scan<'b>(self, mut block: Block<'b>, follows_match: bool) -> io::Result<Scanned<'b>>
    where
        's: 'b,
    {
        let Searching { context, decoding, .. } = *self.options;
        let (offset, end, is_unterminated) = (block.offset, block.end(), block.is_unterminated);
        let skips_bom = offset == 0 && decoding.heeds_bom && !self.matcher.seeks.bom;
        let binary_start = self.binary_start(&block);
        let len = binary_start.unwrap_or(block.text().len());
        let text = &block.text()[..len];
        let bom = if skips_bom && block.text().starts_with(UTF8_BOM) { UTF8_BOM.len() } else { 0 };
        let lines = Lines {
            text,
            offset,
            bom: bom.min(len),
            is_unterminated: is_unterminated && binary_start.is_none(),
            is_one_line: block.is_one_line,
        };

        let Selection { tally, mut runs, matches } = self.select(lines, self.limit());
        let is_dispensable = block.is_whole_file && runs.is_empty();
        let line_count = match () {
            _ if !self.needs.numbers || is_dispensable => 0,
            _ if block.is_one_line => 1,
            _ => self.number(text, &mut runs),
        };
        let hints = self.hinter.map_or(Vec::new(), |hinter| {
            let is_miss = !follows_match && !tally.has_match;
            let about_miss = is_miss.then(|| hinter.about_miss(&block, binary_start.is_some()));
            about_miss.flatten().into_iter().chain(hinter.about_encoding(text, offset)).collect()
        });
        let binary = binary_start.map(|start| self.scan_binary(&mut block, start.max(bom)));

        let is_ordinary = len <= LONGEST_ORDINARY;
        let needs_surroundings = context.is_some() && !is_dispensable;
        let is_cheap_to_copy = runs.is_empty() || is_ordinary && matches.is_none();
        let kept = if is_cheap_to_copy && !needs_surroundings {
            Kept::Excerpt(excerpt(block.text(), &mut runs))
        } else {
            if is_ordinary {
                block.detach(self.buffers)?;
            }
            Kept::Whole(block, len)
        };
        let marks = match matches {
            Some(matches) => Marks::Listed(matches),
            None if is_ordinary => self.mark(kept.text(), bom, &runs),
            None => Marks::Deferred,
        };
        let has_invalid_text =
            self.options.withholds_invalid_text && simdutf8::basic::from_utf8(kept.text()).is_err();
        Ok(Scanned {
            kept,
            offset,
            end,
            bom,
            is_unterminated,
            runs,
            marks,
            line_count,
            tally,
            binary: binary.transpose()?,
            has_invalid_text,
            hints,
        })
    }

    /// Whether the empty lines of a hole can be dealt with by counting them.
    pub fn can_skip_holes(self) -> bool {
        let Searching { terminator, context, max_count, .. } = *self.options;
        let nul_ends_lines = terminator == 0 || self.heeds_nul();
        let are_only_counted = !self.needs.lines && !self.needs.match_count && max_count.is_none();
        nul_ends_lines
            && (context.is_none() || self.heeds_nul())
            && (are_only_counted || !self.selects_empty_lines())
    }

    pub fn scan_hole(self, offset: u64, len: u64) -> Scanned<'static> {
        let count = Count::of_lines(if self.selects_empty_lines() { len } else { 0 });
        let tally = Tally { count, ..Tally::default() };
        Scanned { offset, end: offset + len, line_count: len, tally, ..Scanned::default() }
    }

    fn selects_empty_lines(self) -> bool {
        self.matcher.matches_line(b"").unwrap_or(false) != self.options.inverts
    }

    /// The start of the first line that counts as binary data.
    fn binary_start(self, block: &Block<'_>) -> Option<usize> {
        self.heeds_nul().then_some(())?;
        if block.is_one_line {
            return block.text().ends_with(b"\0").then_some(0);
        }
        let nul = block.offset + memchr(0, block.text())? as u64;
        let window = (nul - nul % BINARY_WINDOW).saturating_sub(block.offset) as usize;
        Some(memrchr(self.options.terminator, &block.text()[..window]).map_or(0, |index| index + 1))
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

    /// Searches the block from `start` on, where NUL ends a line.
    fn scan_binary<'b>(self, block: &mut Block<'b>, start: usize) -> io::Result<Tally>
    where
        's: 'b,
    {
        if self.binary_files != BinaryFiles::Binary {
            return Ok(Tally::default());
        }
        let (offset, is_unterminated) = (block.offset + start as u64, block.is_unterminated);
        let (text, terminator) =
            (&mut block.detach(self.buffers)?[start..], self.options.terminator);
        text.iter_mut().for_each(|byte| *byte = if *byte == 0 { terminator } else { *byte });
        let lines = Lines { text, offset, bom: 0, is_unterminated, is_one_line: false };
        let counter = Scanner { needs: Needs { lines: false, ..self.needs }, ..self };
        Ok(counter.select(lines, counter.limit()).tally)
    }

    /// Finds the matches now, on this thread, if just their places are needed.
    fn mark(self, text: &[u8], bom: usize, runs: &[Run]) -> Marks {
        if !self.needs.matches || self.options.inverts || self.options.template.is_some() {
            return Marks::Deferred;
        }
        let mut marks: Vec<Mark> = Vec::new();
        for run in runs {
            let start = run.bytes.start + if run.offset == 0 { bom } else { 0 };
            let spans = self.matcher.main.spans(&text[start..run.bytes.end - 1]);
            let in_block = |at: usize| (start + at) as u32;
            marks.extend(spans.map(|span| in_block(span.start)..in_block(span.end)));
        }
        Marks::Placed(marks)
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
