//! Opens an input, decides how it is to be read, and leaves standard input as grep would.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Seek, SeekFrom};

use super::options::{Searching, Unpacking};
use crate::input::{Format, Prefetched, RandomAccess, Reader, preprocessed};
use crate::os;
use crate::walk::{Entry, Source};

const BUFFER_BYTES: usize = 128 << 10;

pub enum Opened {
    Random(RandomAccess),
    Sequential {
        file: File,
        /// Where standard input stood, if it can be moved.
        origin: Option<u64>,
        is_regular: bool,
    },
    /// What a decompressor or another program makes of the input.
    Unpacked(Reader),
}

impl Opened {
    pub fn new(entry: &Entry, options: &Searching) -> io::Result<Opened> {
        let opened = Opened::plain(entry, options)?;
        match &options.unpacking {
            Some(unpacking) => opened.unpacked(entry, unpacking),
            None => Ok(opened),
        }
    }

    fn plain(entry: &Entry, options: &Searching) -> io::Result<Opened> {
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

    fn unpacked(self, entry: &Entry, unpacking: &Unpacking) -> io::Result<Opened> {
        let path = Some(&*entry.path).filter(|_| !matches!(entry.source, Source::Stdin));
        let by_name = path.and_then(Format::by_name);
        let by_signature = |head: &[u8]| {
            let unsigned = by_name.filter(|it| matches!(it, Format::Brotli | Format::Lzma));
            Format::by_signature(head).or(unsigned)
        };
        let buffered = |file: File| BufReader::with_capacity(BUFFER_BYTES, file);
        let unpack = |format: Format, file: File| format.reader(buffered(file));
        let text = match (unpacking, self) {
            (Unpacking::ArchivesBySignature, Opened::Sequential { file, .. }) => {
                let mut source = buffered(file);
                match by_signature(source.fill_buf()?) {
                    Some(format) => format.reader(source)?,
                    // It may be live, so nothing is fetched ahead.
                    None => return Ok(Opened::Unpacked(Box::new(source))),
                }
            }
            (Unpacking::ArchivesBySignature, Opened::Random(file)) => {
                match by_signature(&file.head()?) {
                    Some(format) => unpack(format, file.into_reader()?)?,
                    None => return Ok(Opened::Random(file)),
                }
            }
            (Unpacking::ArchivesByName, opened) => match by_name {
                Some(format) => unpack(format, opened.into_file()?)?,
                None => return Ok(opened),
            },
            (Unpacking::Command { program, globs }, opened) => {
                match path.filter(|path| globs.as_ref().is_none_or(|it| it.admits_file(path))) {
                    Some(path) => preprocessed(program, path, opened.into_file()?)?,
                    None => return Ok(opened),
                }
            }
            (_, unpacked @ Opened::Unpacked(_)) => return Ok(unpacked),
        };
        Ok(Opened::Unpacked(Box::new(Prefetched::new(text))))
    }

    fn into_file(self) -> io::Result<File> {
        match self {
            Opened::Random(file) => file.into_reader(),
            Opened::Sequential { file, .. } => Ok(file),
            Opened::Unpacked(_) => Err(io::Error::other("the input is unpacked already")),
        }
    }

    pub fn size(&self) -> Option<u64> {
        match self {
            Opened::Random(file) => Some(file.origin + file.size),
            Opened::Sequential { is_regular, .. } => is_regular.then_some(0),
            Opened::Unpacked(_) => None,
        }
    }

    /// Makes the next reader start at `offset`, if the input can go back.
    pub fn leave_at(&self, offset: u64) {
        match self {
            Opened::Random(file) => _ = file.reader_at(offset),
            Opened::Sequential { file, origin, .. } => {
                _ = origin.map(|origin| (&*file).seek(SeekFrom::Start(origin + offset)));
            }
            Opened::Unpacked(_) => {}
        }
    }

    /// Leaves nothing for the next reader. With `drains`, that goes for a pipe too, so that its
    /// writer is not killed for having more to write.
    pub fn leave_at_end(&self, drains: bool) -> io::Result<()> {
        let (mut file, can_seek) = match self {
            Opened::Random(file) => (&file.file, true),
            // The end of a file in /proc is not where it claims to be.
            Opened::Sequential { file, is_regular, .. } => (file, !is_regular),
            Opened::Unpacked(_) => return Ok(()),
        };
        if !(can_seek && file.seek(SeekFrom::End(0)).is_ok()) && drains {
            io::copy(&mut BufReader::with_capacity(BUFFER_BYTES, file), &mut io::sink())?;
        }
        Ok(())
    }
}
