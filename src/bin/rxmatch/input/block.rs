//! Blocks of whole lines, and the memory that they are read into.

use std::cell::Cell;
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

thread_local! {
    /// The buffer that this thread gave back last, which is still in its own core's cache.
    static LATEST: Cell<Option<Vec<u8>>> = const { Cell::new(None) };
}

/// The other buffers that are to be used again.
#[derive(Default)]
pub struct Buffers(Mutex<Vec<Vec<u8>>>);

impl Buffers {
    fn take(&self) -> Buffer<'_> {
        let bytes =
            LATEST.take().or_else(|| lock(&self.0).pop()).unwrap_or_else(|| vec![0; MARGIN]);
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
        if self.bytes.len() <= LARGEST_KEPT
            && let Some(earlier) = LATEST.replace(Some(std::mem::take(&mut self.bytes)))
        {
            lock(&self.home.0).push(earlier);
        }
    }
}

/// Whole lines of an input. Each has its terminator, even a last line that came without one.
pub struct Block<'b> {
    text: Text<'b>,
    /// Where in the input the first line starts.
    pub offset: u64,
    /// The input ended in the middle of a line, and the last terminator was added.
    pub is_unterminated: bool,
    /// It is known to be one line, with no cut before its end.
    pub is_one_line: bool,
    /// It is known to be all of a file.
    pub is_whole_file: bool,
}

enum Text<'b> {
    Read(Buffer<'b>, Range<usize>),
    Mapped(&'b [u8]),
}

impl<'b> Block<'b> {
    fn new(text: Text<'b>, offset: u64) -> Block<'b> {
        Block { text, offset, is_unterminated: false, is_one_line: false, is_whole_file: false }
    }

    pub(super) fn mapped(text: &'b [u8], offset: u64) -> Block<'b> {
        Block::new(Text::Mapped(text), offset)
    }

    pub fn text(&self) -> &[u8] {
        match &self.text {
            Text::Read(buffer, lines) => &buffer.filled()[lines.clone()],
            Text::Mapped(text) => text,
        }
    }

    /// Takes the input to start `count` bytes later, which must leave some of this block.
    pub fn remove_start(&mut self, count: usize) {
        match &mut self.text {
            Text::Read(_, lines) => lines.start += count,
            Text::Mapped(text) => *text = &text[count..],
        }
    }

    pub fn is_mapped(&self) -> bool {
        matches!(self.text, Text::Mapped(_))
    }

    /// Where in the input the next line starts.
    pub fn end(&self) -> u64 {
        self.offset + self.text().len() as u64 - u64::from(self.is_unterminated)
    }

    /// Copies a mapped text, so that it no longer depends on the file and can be changed.
    pub fn detach(&mut self, buffers: &'b Buffers) -> io::Result<&mut [u8]> {
        if let Text::Mapped(text) = self.text {
            let mut buffer = buffers.take();
            buffer.append(text)?;
            self.text = Text::Read(buffer, 0..text.len());
        }
        Ok(match &mut self.text {
            Text::Read(buffer, lines) => &mut buffer.bytes[MARGIN..][lines.clone()],
            Text::Mapped(_) => &mut [],
        })
    }
}

/// Where an input may be cut into blocks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cuts {
    AtTerminators,
    /// NUL ends a line too, so that a disk image is not one line of many gigabytes.
    AtNulToo,
    /// A match may go over any number of lines.
    Nowhere,
}

/// Knows where lines end, and makes blocks of them.
#[derive(Clone, Copy)]
pub struct Cutter<'b> {
    pub buffers: &'b Buffers,
    pub terminator: u8,
    pub cuts: Cuts,
}

impl<'b> Cutter<'b> {
    pub(super) fn buffer(self) -> Buffer<'b> {
        self.buffers.take()
    }

    /// The position after the first line end in `text`.
    pub(super) fn first_cut(self, text: &[u8]) -> Option<usize> {
        let [one, other] = self.line_ends()?;
        memchr2(one, other, text).map(|index| index + 1)
    }

    /// The position after the last line end in `text`.
    pub(super) fn last_cut(self, text: &[u8]) -> Option<usize> {
        let [one, other] = self.line_ends()?;
        memrchr2(one, other, text).map(|index| index + 1)
    }

    fn line_ends(self) -> Option<[u8; 2]> {
        match self.cuts {
            Cuts::AtTerminators => Some([self.terminator; 2]),
            Cuts::AtNulToo => Some([self.terminator, 0]),
            Cuts::Nowhere => None,
        }
    }

    pub fn ends_line(self, byte: u8) -> bool {
        byte == self.terminator || byte == 0 && self.cuts == Cuts::AtNulToo
    }

    /// Makes a block of `lines`, which end at a cut or with all that `buffer` holds.
    pub(super) fn block(
        self,
        mut buffer: Buffer<'b>,
        mut lines: Range<usize>,
        offset: u64,
    ) -> io::Result<Block<'b>> {
        let last = buffer.filled()[lines.clone()].last();
        let is_unterminated = last.is_some_and(|&byte| !self.ends_line(byte));
        if is_unterminated {
            lines.end += buffer.append(&[self.terminator])?;
        }
        Ok(Block { is_unterminated, ..Block::new(Text::Read(buffer, lines), offset) })
    }
}
