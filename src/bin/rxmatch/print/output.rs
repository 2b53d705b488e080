//! Standard output.

use std::fs::File;
use std::io::{self, BufWriter, Write};

use super::palette::Paint;
use crate::{os, program};

const BUFFER_BYTES: usize = 64 << 10;
/// Output that has gone past this is likely to go on.
const MUCH_OUTPUT: u64 = 512 << 10;

pub struct Output {
    writer: BufWriter<Outlet>,
    is_line_buffered: bool,
    bytes_aside: u64,
}

impl Output {
    pub fn new(file: File, is_line_buffered: bool) -> Output {
        Output {
            writer: BufWriter::with_capacity(BUFFER_BYTES, Outlet { file, written: 0 }),
            is_line_buffered,
            bytes_aside: 0,
        }
    }

    pub(super) fn bytes_written(&self) -> u64 {
        self.writer.get_ref().written + self.writer.buffer().len() as u64
    }

    /// What has been written, less colours, links and whatever else was put aside.
    pub(super) fn bytes_of_results(&self) -> u64 {
        self.bytes_written() - self.bytes_aside
    }

    /// Writes what is not itself a result.
    #[inline]
    pub(super) fn aside(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.write_all(bytes).map(|()| self.bytes_aside += bytes.len() as u64)
    }

    #[inline]
    pub(super) fn write_each(&mut self, parts: &[&[u8]]) -> io::Result<()> {
        parts.iter().try_for_each(|part| self.write_all(part))
    }

    #[inline(always)]
    pub(super) fn painted(&mut self, paint: &Paint, bytes: &[u8]) -> io::Result<()> {
        if paint.is_plain() { self.write_all(bytes) } else { self.coloured(paint, bytes) }
    }

    fn coloured(&mut self, paint: &Paint, bytes: &[u8]) -> io::Result<()> {
        self.aside(&paint.on)?;
        self.write_all(bytes)?;
        self.aside(&paint.off)
    }

    /// Writes text that ends a line.
    #[inline]
    pub(super) fn end_line(&mut self, text: &[u8]) -> io::Result<()> {
        self.write_all(text)?;
        if self.is_line_buffered { self.flush() } else { Ok(()) }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.writer.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

/// Widens the pipe that it writes to, if it is one, once there is much to write.
struct Outlet {
    file: File,
    written: u64,
}

impl Write for Outlet {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = match self.file.write(bytes) {
            // Unwinding would wait for any thread that is waiting for input.
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => program::leave_closed_pipe(),
            result => result?,
        };
        if (self.written..self.written + count as u64).contains(&MUCH_OUTPUT) {
            os::widen_pipe(&self.file);
        }
        self.written += count as u64;
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
