//! Standard output, and the pieces that the printers have in common.

use std::fs::File;
use std::io::{self, BufWriter, Write};

use super::palette::{Paint, Palette};
use crate::search::Input;
use crate::{os, program};

const BUFFER_BYTES: usize = 64 << 10;
/// Output that has gone past this is likely to go on.
const MUCH_OUTPUT: u64 = 512 << 10;

pub struct Output {
    writer: BufWriter<Outlet>,
    is_line_buffered: bool,
}

impl Output {
    pub fn new(file: File, is_line_buffered: bool) -> Output {
        Output {
            writer: BufWriter::with_capacity(BUFFER_BYTES, Outlet { file, written: 0 }),
            is_line_buffered,
        }
    }

    /// Not counting what is yet to be flushed.
    pub(super) fn bytes_written(&self) -> u64 {
        self.writer.get_ref().written
    }

    #[inline(always)]
    pub(super) fn painted(&mut self, paint: &Paint, bytes: &[u8]) -> io::Result<()> {
        if paint.is_plain() { self.write_all(bytes) } else { self.coloured(paint, bytes) }
    }

    fn coloured(&mut self, paint: &Paint, bytes: &[u8]) -> io::Result<()> {
        [&paint.on, bytes, &paint.off].into_iter().try_for_each(|part| self.write_all(part))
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

/// When and how the name of an input is printed.
#[derive(Clone, Copy)]
pub struct Names {
    /// Unless this is given, a name is shown if there could be others.
    pub are_shown: Option<bool>,
    pub end_in_nul: bool,
}

impl Names {
    pub(super) fn shows(self, input: &Input<'_>) -> bool {
        self.are_shown.unwrap_or(input.is_one_of_many)
    }

    /// Prints a name that has more after it on the line.
    pub(super) fn print(
        self,
        out: &mut Output,
        palette: &Palette,
        name: &[u8],
        separator: u8,
    ) -> io::Result<()> {
        out.painted(&palette.name, name)?;
        if self.end_in_nul {
            out.write_all(b"\0")
        } else {
            out.painted(&palette.separator, &[separator])
        }
    }
}
