//! Standard output, and the pieces that the printers have in common.

use std::fs::File;
use std::io::{self, BufWriter, Write};

use super::palette::{Paint, Palette};
use crate::os;
use crate::search::Input;

const BUFFER_BYTES: usize = 64 << 10;

pub struct Output {
    writer: BufWriter<Outlet>,
    is_line_buffered: bool,
}

impl Output {
    pub fn new(file: File, is_line_buffered: bool) -> Output {
        Output {
            writer: BufWriter::with_capacity(BUFFER_BYTES, Outlet { file, is_widened: false }),
            is_line_buffered,
        }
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
    is_widened: bool,
}

impl Write for Outlet {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if !self.is_widened && bytes.len() > BUFFER_BYTES / 2 {
            os::widen_pipe(&self.file);
            self.is_widened = true;
        }
        self.file.write(bytes)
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
