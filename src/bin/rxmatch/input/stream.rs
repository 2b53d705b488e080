//! Reads input that only comes in order: pipes, devices and decoded text.

use std::io::{self, Read};

use super::block::{Block, Cutter};

const READ_BYTES: usize = 128 << 10;

/// Yields a block as soon as a read completes a line, so live input is never kept waiting.
pub struct Stream<'b, R> {
    /// Gone after the end or an error: a terminal would wait for more.
    reader: Option<R>,
    cutter: Cutter<'b>,
    /// The start of a line that the last block did not finish.
    unfinished: Vec<u8>,
    offset: u64,
    longest_line: usize,
}

impl<'b, R: Read> Stream<'b, R> {
    /// `offset` is where in the input `reader` starts.
    pub fn new(reader: R, offset: u64, cutter: Cutter<'b>) -> Stream<'b, R> {
        Stream {
            reader: Some(reader),
            cutter,
            unfinished: Vec::new(),
            offset,
            longest_line: usize::MAX,
        }
    }

    /// Makes a longer line an error.
    pub fn with_longest_line(self, bytes: usize) -> Stream<'b, R> {
        Stream { longest_line: bytes, ..self }
    }

    /// Where in the input the next block starts.
    pub fn offset(&self) -> u64 {
        self.offset
    }

    pub fn has_ended(&self) -> bool {
        self.reader.is_none()
    }

    fn read_block(&mut self, mut reader: R) -> io::Result<Block<'b>> {
        let mut buffer = self.cutter.buffer();
        buffer.append(&self.unfinished)?;
        let end = loop {
            let seen = buffer.filled().len();
            if seen > self.longest_line {
                let mebibytes = self.longest_line >> 20;
                let cause =
                    format!("over {mebibytes} MiB of unpacked text would have to be held at once");
                return Err(io::Error::other(cause));
            }
            if buffer.read(READ_BYTES, |room| reader.read(room))? == 0 {
                break seen;
            }
            if let Some(cut) = self.cutter.last_cut(&buffer.filled()[seen..]) {
                self.reader = Some(reader);
                break seen + cut;
            }
        };
        buffer.filled()[end..].clone_into(&mut self.unfinished);
        let offset = self.offset;
        self.offset += end as u64;
        self.cutter.block(buffer, 0..end, offset)
    }
}

impl<'b, R: Read> Iterator for Stream<'b, R> {
    type Item = io::Result<Block<'b>>;

    fn next(&mut self) -> Option<Self::Item> {
        self.reader.take().map(|reader| self.read_block(reader))
    }
}
