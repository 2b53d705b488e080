//! Opens an input, and decides how it is to be read.

use std::fs::File;
use std::io::{self, Seek};

use super::Searching;
use crate::input::{Entry, RandomAccess, Source};
use crate::os;

pub enum Opened {
    Random(RandomAccess),
    /// With its size, if it is a regular file.
    Sequential(File, Option<u64>),
}

impl Opened {
    pub fn new(entry: &Entry, options: &Searching) -> io::Result<Opened> {
        let is_stdin = matches!(entry.source, Source::Stdin);
        let mut file = if is_stdin { os::stdin() } else { File::open(&entry.path) }?;
        let metadata = file.metadata()?;
        if !metadata.is_file() {
            return Ok(Opened::Sequential(file, None));
        }
        if options.output_file.is_some() && options.output_file == os::file_id(&metadata) {
            return Err(io::Error::other("input file is also the output"));
        }
        let origin = if is_stdin { file.stream_position()? } else { 0 };
        Ok(match metadata.len().saturating_sub(origin) {
            // The files of /proc claim to be empty.
            0 => Opened::Sequential(file, Some(0)),
            size => Opened::Random(RandomAccess { file, origin, size }),
        })
    }

    pub fn size(&self) -> Option<u64> {
        match self {
            Opened::Random(file) => Some(file.origin + file.size),
            Opened::Sequential(_, size) => *size,
        }
    }
}
