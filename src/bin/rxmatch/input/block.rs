//! Blocks of whole lines, and the memory that they are read into.

use std::io::{self, ErrorKind};
use std::ops::Range;
use std::sync::Mutex;

use memchr::{memchr2, memrchr2};

use crate::threads::lock;

/// A buffer that a long line has stretched past this is not kept.
const LARGEST_KEPT: usize = 2 << 20;
/// Left unused at the start of a buffer. A large allocation starts 16 bytes into a page, and on
/// AMD's processors the kernel copies a file a third slower to just past the start of a page.
const MARGIN: usize = 128;

/// Buffers to be used again, the latest first since it is still in the processor's cache.
#[derive(Default)]
pub struct Buffers(Mutex<Vec<Vec<u8>>>);

impl Buffers {
    fn take(&self) -> Buffer<'_> {
        let bytes = lock(&self.0).pop().unwrap_or_else(|| vec![0; MARGIN]);
        Buffer { bytes, end: MARGIN, home: self }
    }
}

pub(super) struct Buffer<'b> {
    /// Never shortened, so that it is zeroed only once.
    bytes: Vec<u8>,
    end: usize,
    home: &'b Buffers,
}

impl Buffer<'_> {
    pub fn filled(&self) -> &[u8] {
        &self.bytes[MARGIN..self.end]
    }

    /// Appends what one call of `read` gives, up to `most` bytes, and returns how many that was.
    pub fn read(
        &mut self,
        most: usize,
        mut read: impl FnMut(&mut [u8]) -> io::Result<usize>,
    ) -> io::Result<usize> {
        let end = self.end + most;
        if end > self.bytes.len() {
            let too_long =
                |_| io::Error::new(ErrorKind::OutOfMemory, "a line is too long for memory");
            self.bytes.try_reserve(end - self.bytes.len()).map_err(too_long)?;
            self.bytes.resize(end, 0);
        }
        loop {
            match read(&mut self.bytes[self.end..end]) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                result => return result.inspect(|count| self.end += count),
            }
        }
    }

    pub fn append(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.read(bytes.len(), |room| io::Read::read(&mut &*bytes, room))
    }
}

impl Drop for Buffer<'_> {
    fn drop(&mut self) {
        if self.bytes.len() <= LARGEST_KEPT {
            lock(&self.home.0).push(std::mem::take(&mut self.bytes));
        }
    }
}

/// Whole lines of an input. Each has its terminator, even a last line that came without one.
pub struct Block<'b> {
    buffer: Buffer<'b>,
    lines: Range<usize>,
    /// Where in the input the first line starts.
    pub offset: u64,
    /// No block follows. A stream never knows that in time.
    pub is_last: bool,
}

impl Block<'_> {
    pub fn text(&self) -> &[u8] {
        &self.buffer.filled()[self.lines.clone()]
    }

    pub fn text_mut(&mut self) -> &mut [u8] {
        &mut self.buffer.bytes[MARGIN..][self.lines.clone()]
    }
}

/// Knows where lines end, and makes blocks of them.
#[derive(Clone, Copy)]
pub struct Cutter<'b> {
    pub buffers: &'b Buffers,
    pub terminator: u8,
    /// NUL ends a line too, so that a disk image is not one line of many gigabytes.
    pub cuts_at_nul: bool,
}

impl<'b> Cutter<'b> {
    pub(super) fn buffer(self) -> Buffer<'b> {
        self.buffers.take()
    }

    /// The position after the first line end in `text`.
    pub(super) fn first_cut(self, text: &[u8]) -> Option<usize> {
        memchr2(self.terminator, self.other_terminator(), text).map(|index| index + 1)
    }

    /// The position after the last line end in `text`.
    pub(super) fn last_cut(self, text: &[u8]) -> Option<usize> {
        memrchr2(self.terminator, self.other_terminator(), text).map(|index| index + 1)
    }

    fn other_terminator(self) -> u8 {
        if self.cuts_at_nul { 0 } else { self.terminator }
    }

    /// Makes a block of `lines`, which end at a cut or with all that `buffer` holds.
    pub(super) fn block(
        self,
        mut buffer: Buffer<'b>,
        mut lines: Range<usize>,
        offset: u64,
    ) -> io::Result<Block<'b>> {
        let last = buffer.filled()[lines.clone()].last();
        if last.is_some_and(|&byte| byte != self.terminator && byte != self.other_terminator()) {
            lines.end += buffer.append(&[self.terminator])?;
        }
        Ok(Block { buffer, lines, offset, is_last: false })
    }
}
