//! Cuts a large file into blocks where it lies in memory.
//!
//! As in `file`, a line belongs to the extent that it starts in. But a huge line is left out of its
//! block, so that no one thread has to look for its end: the start of the next block shows that.

use std::ops::Range;

use super::RandomAccess;
use super::block::{Block, Cuts, Cutter};
use crate::os::Mapping;

/// A smaller file is read as quickly as it is mapped.
const SMALLEST_MAPPED: u64 = 4 << 20;
const EXTENT_BYTES: usize = 256 << 10;
/// A line that goes on this far past its extent is huge.
const LONGEST_OVERRUN: usize = 4 << 20;

pub struct Mapped<'f> {
    file: &'f RandomAccess,
    /// Has a terminator after the file's last byte.
    mapping: Mapping,
    cutter: Cutter<'f>,
}

impl<'f> Mapped<'f> {
    /// None, if the file is better read, or cannot be mapped.
    pub fn new(file: &'f RandomAccess, cutter: Cutter<'f>) -> Option<Mapped<'f>> {
        (file.size >= SMALLEST_MAPPED && !file.has_holes).then_some(())?;
        let mapping = Mapping::new(&file.file, file.origin + file.size, cutter.terminator)?;
        Some(Mapped { file, mapping, cutter })
    }

    /// The input, and then the added terminator.
    fn text(&self) -> &[u8] {
        &self.mapping.bytes()[self.file.origin as usize..]
    }

    /// When the file was mapped.
    pub fn size(&self) -> u64 {
        self.file.size
    }

    pub fn extents(&self) -> impl Iterator<Item = Range<usize>> + use<> {
        let size = self.size() as usize;
        (0..size).step_by(EXTENT_BYTES).map(move |start| start..size.min(start + EXTENT_BYTES))
    }

    /// The lines that start in `extent`, if any do, but for one that is huge or has no terminator.
    pub fn block(&self, extent: Range<usize>) -> Option<Block<'_>> {
        let (text, last) = (&self.text()[..self.size() as usize], extent.end - 1);
        let start = match extent.start.checked_sub(1) {
            Some(before) => before + self.cutter.first_cut(&text[before..last])?,
            None => 0,
        };
        let end = match self.cutter.first_cut(&text[last..text.len().min(last + LONGEST_OVERRUN)]) {
            Some(cut) => last + cut,
            None => start + self.cutter.last_cut(&text[start..last]).unwrap_or(0),
        };
        Some(Block::mapped(&text[start..end], start as u64))
    }

    /// What was left out between two blocks, or after the last.
    pub fn left_out(&self, part: Range<u64>) -> Block<'_> {
        let (text, end) = (self.text(), part.end as usize);
        let is_unterminated = !self.cutter.ends_line(text[end - 1]);
        let mut block = Block::mapped(
            &text[part.start as usize..end + usize::from(is_unterminated)],
            part.start,
        );
        block.is_unterminated = is_unterminated;
        block.is_one_line = self.cutter.cuts != Cuts::Nowhere;
        block
    }

    /// The size of the file now, unless it has shrunk or could not be read in some place. Then
    /// nothing that was seen of it can be trusted.
    pub fn intact_size(&self) -> Option<u64> {
        let size = self.file.file.metadata().ok()?.len().checked_sub(self.file.origin)?;
        (size >= self.file.size && !self.mapping.has_faulted()).then_some(size)
    }

    /// Lets go of the memory of a part that has been searched.
    pub fn release(&self, part: Range<u64>) {
        let in_file = |offset: u64| (self.file.origin + offset) as usize;
        self.mapping.release(in_file(part.start)..in_file(part.end));
    }
}
