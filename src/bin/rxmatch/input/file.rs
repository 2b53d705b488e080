//! Reads any part of a regular file, so that each thread can fetch its own block.
//!
//! A file is divided by size alone, and a line belongs to the extent that it starts in. A file that
//! shrinks meanwhile just ends early.

use std::fs::File;
use std::io::{self, Seek, SeekFrom};

use std::iter;

use super::block::{Block, Buffer, Cutter};
use crate::os;

/// Small enough to stay in a core's own cache between being read and being searched.
const EXTENT_BYTES: usize = 256 << 10;
/// A file up to this size is not worth dividing.
const UNDIVIDED_BYTES: u64 = 1 << 20;
/// Read beyond an extent, in the hope that its last line ends there.
const OVERRUN_BYTES: usize = 1 << 10;
/// Enough of the start of a file to tell its encoding.
const HEAD_BYTES: usize = 1 << 10;

#[derive(Clone, Copy)]
pub struct Extent {
    start: u64,
    len: usize,
}

pub enum Part {
    Extent(Extent),
    /// So many empty lines that end in NUL, which a sparse file does not store.
    Hole {
        start: u64,
        len: u64,
    },
}

pub struct RandomAccess {
    pub file: File,
    /// Where the input starts: standard input may have been read in part.
    pub origin: u64,
    /// The bytes from there on, when the file was opened.
    pub size: u64,
    /// It is sparse, and so has NULs somewhere.
    pub has_holes: bool,
}

impl RandomAccess {
    /// With `skips_holes`, NUL must end a line.
    pub fn parts(&self, skips_holes: bool) -> impl Iterator<Item = Part> {
        let step = if self.is_divided() { EXTENT_BYTES as u64 } else { UNDIVIDED_BYTES };
        let mut next = 0;
        iter::from_fn(move || {
            let start = Some(next).filter(|&start| start < self.size)?;
            let hole = if skips_holes && self.has_holes { self.hole_len(start) } else { 0 };
            let len = (self.size - start).min(hole.max(step));
            next += len;
            Some(if len <= hole {
                Part::Hole { start, len }
            } else {
                Part::Extent(Extent { start, len: len as usize })
            })
        })
    }

    /// How far a hole goes on from `start`. It must have begun before, so that a line starts there.
    fn hole_len(&self, start: u64) -> u64 {
        let at = self.origin + start;
        if start == 0 { 0 } else { os::next_data(&self.file, at - 1).saturating_sub(at) }
    }

    /// All of a file that is not divided.
    pub fn only_block<'b>(&self, cutter: Cutter<'b>) -> io::Result<Block<'b>> {
        let mut block = self.block(Extent { start: 0, len: self.size as usize }, cutter)?;
        block.is_whole_file = true;
        Ok(block)
    }

    pub fn is_divided(&self) -> bool {
        self.size > UNDIVIDED_BYTES
    }

    /// The lines that start in `extent`.
    pub fn block<'b>(&self, extent: Extent, cutter: Cutter<'b>) -> io::Result<Block<'b>> {
        // The byte before the extent tells whether a line starts with it.
        let from = extent.start.saturating_sub(1);
        let len = extent.len + (extent.start - from) as usize;
        let mut buffer = cutter.buffer();
        while buffer.filled().len() < len {
            let missing = len - buffer.filled().len();
            if self.read(&mut buffer, from, missing + OVERRUN_BYTES)? == 0 {
                break;
            }
        }

        let last = buffer.filled().len().min(len - 1);
        let start =
            if extent.start == 0 { Some(0) } else { cutter.first_cut(&buffer.filled()[..last]) };
        let Some(start) = start else { return cutter.block(buffer, 0..0, extent.start) };
        let end = self.end_of_line(&mut buffer, from, last, cutter)?;
        cutter.block(buffer, start..end, from + start as u64)
    }

    /// Reads on until the line at `at` is complete.
    fn end_of_line(
        &self,
        buffer: &mut Buffer<'_>,
        from: u64,
        mut at: usize,
        cutter: Cutter<'_>,
    ) -> io::Result<usize> {
        let first = at;
        loop {
            if let Some(cut) = cutter.first_cut(&buffer.filled()[at..]) {
                return Ok(at + cut);
            }
            at = buffer.filled().len();
            if self.read(buffer, from, (at - first).clamp(OVERRUN_BYTES, EXTENT_BYTES))? == 0 {
                return Ok(at);
            }
        }
    }

    /// Extends `buffer`, which holds the input from offset `from`.
    fn read(&self, buffer: &mut Buffer<'_>, from: u64, most: usize) -> io::Result<usize> {
        let position = self.origin + from + buffer.filled().len() as u64;
        buffer.read(most, |room| os::read_at(&self.file, room, position))
    }

    /// The first bytes, enough to tell the encoding.
    pub fn head(&self) -> io::Result<Vec<u8>> {
        let mut head = vec![0; HEAD_BYTES];
        let len = os::read_at(&self.file, &mut head, self.origin)?;
        head.truncate(len);
        Ok(head)
    }

    /// Whether there is nothing at `offset`, as things are now.
    pub fn ends_before(&self, offset: u64) -> bool {
        matches!(os::read_at(&self.file, &mut [0], self.origin + offset), Ok(0))
    }

    /// The file, to be read in order from its start.
    pub fn into_reader(self) -> io::Result<File> {
        self.reader_at(0)?;
        Ok(self.file)
    }

    /// The file, to be read in order from `offset`.
    pub fn reader_at(&self, offset: u64) -> io::Result<&File> {
        (&self.file).seek(SeekFrom::Start(self.origin + offset)).map(|_| &self.file)
    }
}
