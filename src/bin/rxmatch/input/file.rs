//! Reads any part of a regular file, so that each thread can fetch its own block.
//!
//! A file is divided by size alone, and a line belongs to the extent that it starts in. Nothing is
//! mapped into memory, so a file that shrinks meanwhile just ends early.

use std::fs::File;
use std::io::{self, Seek, SeekFrom};

use super::block::{Block, Buffer, Cutter};
use crate::os;

/// Small enough to stay in a core's own cache between being read and being searched.
const EXTENT_BYTES: usize = 256 << 10;
/// A file up to this size is not worth dividing.
const UNDIVIDED_BYTES: u64 = 1 << 20;
/// Read beyond an extent, in the hope that its last line ends there.
const OVERRUN_BYTES: usize = 1 << 10;

#[derive(Clone, Copy)]
pub struct Extent {
    start: u64,
    len: usize,
}

pub struct RandomAccess {
    pub file: File,
    /// Where the input starts: standard input may have been read in part.
    pub origin: u64,
    /// The bytes from there on, when the file was opened.
    pub size: u64,
}

impl RandomAccess {
    pub fn extents(&self) -> impl Iterator<Item = Extent> + use<> {
        let size = self.size;
        let step = if self.is_divided() { EXTENT_BYTES } else { UNDIVIDED_BYTES as usize };
        (0..size)
            .step_by(step)
            .map(move |start| Extent { start, len: (size - start).min(step as u64) as usize })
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
        let mut block = cutter.block(buffer, start..end, from + start as u64)?;
        block.is_last = extent.start + extent.len as u64 == self.size;
        Ok(block)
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

    /// The first bytes, enough for a byte-order mark.
    pub fn head(&self) -> io::Result<Vec<u8>> {
        let mut head = vec![0; 4];
        let len = os::read_at(&self.file, &mut head, self.origin)?;
        head.truncate(len);
        Ok(head)
    }

    /// Makes the file's next reader start at `offset`.
    pub fn leave_at(&self, offset: u64) -> io::Result<()> {
        (&self.file).seek(SeekFrom::Start(self.origin + offset.min(self.size))).map(drop)
    }
}
