//! Opens an input, decides how it is to be read, and leaves standard input as grep would.

use std::fs::File;
use std::io::{self, BufReader, Seek, SeekFrom};

use super::Searching;
use crate::input::RandomAccess;
use crate::os;
use crate::walk::{Entry, Source};

const DRAIN_BYTES: usize = 128 << 10;

pub enum Opened {
    Random(RandomAccess),
    Sequential {
        file: File,
        /// Where standard input stood, if it can be moved.
        origin: Option<u64>,
        is_regular: bool,
    },
}

impl Opened {
    pub fn new(entry: &Entry, options: &Searching) -> io::Result<Opened> {
        let is_stdin = matches!(entry.source, Source::Stdin);
        let mut file = if is_stdin { os::stdin() } else { os::open(&entry.path) }?;
        let metadata = file.metadata()?;
        let is_regular = metadata.is_file();
        if is_regular
            && options.output_file.is_some()
            && options.output_file == os::file_id(&metadata)
        {
            return Err(io::Error::other("input file is also the output"));
        }
        let origin = if is_stdin { file.stream_position().ok() } else { Some(0) };
        // The files of /proc claim to be empty.
        let Some(origin) = origin.filter(|&origin| is_regular && origin < metadata.len()) else {
            return Ok(Opened::Sequential { file, origin, is_regular });
        };
        let has_holes = os::may_have_holes(&metadata)
            && os::next_hole(&file, origin).is_some_and(|hole| hole < metadata.len());
        Ok(Opened::Random(RandomAccess { file, origin, size: metadata.len() - origin, has_holes }))
    }

    pub fn size(&self) -> Option<u64> {
        match self {
            Opened::Random(file) => Some(file.origin + file.size),
            Opened::Sequential { is_regular, .. } => is_regular.then_some(0),
        }
    }

    /// Makes the next reader start at `offset`, if the input can go back.
    pub fn leave_at(&self, offset: u64) {
        match self {
            Opened::Random(file) => _ = file.reader_at(offset),
            Opened::Sequential { file, origin, .. } => {
                _ = origin.map(|origin| (&*file).seek(SeekFrom::Start(origin + offset)));
            }
        }
    }

    /// Leaves nothing for the next reader. With `drains`, that goes for a pipe too, so that its
    /// writer is not killed for having more to write.
    pub fn leave_at_end(&self, drains: bool) -> io::Result<()> {
        let (mut file, can_seek) = match self {
            Opened::Random(file) => (&file.file, true),
            // The end of a file in /proc is not where it claims to be.
            Opened::Sequential { file, is_regular, .. } => (file, !is_regular),
        };
        if !(can_seek && file.seek(SeekFrom::End(0)).is_ok()) && drains {
            io::copy(&mut BufReader::with_capacity(DRAIN_BYTES, file), &mut io::sink())?;
        }
        Ok(())
    }
}
