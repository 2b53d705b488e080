//! Finds out all that there is to know of one block, knowing nothing of any other.

use std::io;

use super::binary::{BinaryFiles, Nul, NulSearch};
use super::hint::Hint;
use super::matches::{Mark, Marks};
use super::options::{Context, Searching};
use super::scanner::Scanner;
use super::select::{Lines, Run, Selection};
use super::sink::Needs;
use super::tally::{Count, Tally};
use crate::input::{Block, Boms, UTF8_BOM};
use crate::program::Manner;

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
    /// If binary data was kept apart from the text, what was selected in it.
    pub binary: Option<Tally>,
    pub nul: Option<Nul>,
    /// Some of the kept text is not UTF-8, and that must not be printed.
    pub has_invalid_text: bool,
    pub hints: Vec<Hint>,
}

impl Scanned<'_> {
    pub fn has_match(&self) -> bool {
        self.tally.has_match || self.binary.as_ref().is_some_and(|tally| tally.has_match)
    }
}

impl<'s> Scanner<'s> {
    /// `follows_match` is whether the input is known to have a match already.
    pub fn scan<'b>(self, mut block: Block<'b>, follows_match: bool) -> io::Result<Scanned<'b>>
    where
        's: 'b,
    {
        let Searching { context, decoding, manner, terminator, .. } = *self.options;
        let (offset, end, is_unterminated) = (block.offset, block.end(), block.is_unterminated);
        let skips_bom =
            offset == 0 && decoding.boms == Boms::SeenThrough && !self.matcher.seeks.bom;
        let nul = self.heeds_nul().then(|| self.nul_search.in_block(&block, terminator)).flatten();
        let mut binary_start = nul.map(|nul| (nul.taints_from - offset) as usize);
        // ripgrep goes on to report the lines of binary data, to a printer that will have them.
        if manner == Manner::Ripgrep
            && self.binary_files == BinaryFiles::Binary
            && let Some(start) = binary_start.take()
            && self.nul_search != NulSearch::HeadAndLines
        {
            self.end_lines_at_nul(&mut block, start)?;
        }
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
        let is_dispensable =
            block.is_whole_file && runs.is_empty() && context != Some(Context::ALL);
        let line_count = match () {
            _ if !self.needs.numbers || is_dispensable => 0,
            _ if block.is_one_line => 1,
            _ => self.number(text, &mut runs),
        };
        let hints = self.hinter.map_or(Vec::new(), |hinter| {
            let is_miss = !follows_match && !tally.has_match;
            let about_miss = is_miss.then(|| hinter.about_miss(&block));
            let about_ends =
                binary_start.is_none().then(|| hinter.about_line_ends(&block, is_miss));
            let about_encoding = hinter.about_encoding(text, offset);
            [about_miss.flatten(), about_ends.flatten(), about_encoding]
                .into_iter()
                .flatten()
                .collect()
        });
        let binary = binary_start.map(|start| self.scan_binary(&mut block, start.max(bom)));

        let is_ordinary = len <= LONGEST_ORDINARY;
        let needs_surroundings =
            (context.is_some() || self.options.stops_at_gap) && !is_dispensable;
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
            nul,
            has_invalid_text,
            hints,
        })
    }

    /// Whether the empty lines of a hole can be dealt with by counting them.
    pub fn can_skip_holes(self) -> bool {
        let Searching { terminator, context, manner, .. } = *self.options;
        let nul_ends_lines = terminator == 0 || self.heeds_nul();
        let are_only_counted =
            !self.needs.lines && !self.needs.match_count && !self.options.may_stop_midway();
        let hides_context = self.heeds_nul() && (manner == Manner::Grep || self.needs.text_only);
        nul_ends_lines
            && (context.is_none() || hides_context)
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

    /// Gives the block from `start` on, with a terminator in place of each NUL.
    fn end_lines_at_nul<'t, 'b>(
        self,
        block: &'t mut Block<'b>,
        start: usize,
    ) -> io::Result<&'t [u8]>
    where
        's: 'b,
    {
        let (text, terminator) =
            (&mut block.detach(self.buffers)?[start..], self.options.terminator);
        text.iter_mut().for_each(|byte| *byte = if *byte == 0 { terminator } else { *byte });
        Ok(text)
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
        let text = self.end_lines_at_nul(block, start)?;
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
