//! Recognises compressed files, and reads what they hold.

use std::io::{self, BufRead, ErrorKind, Read};
use std::path::Path;

use lzma_rust2::{LzmaReader, XzReader};
use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

use super::Reader;

/// An archive says how much history it needs, and could ask for gigabytes. `xz -9` asks for 64 MiB.
const LARGEST_WINDOW: u32 = 256 << 20;
const BROTLI_BUFFER_BYTES: usize = 32 << 10;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Gzip,
    Bzip2,
    Xz,
    Zstd,
    Lz4,
    Lzma,
    Brotli,
    /// That of the program `compress`, which only `gzip` is left to read.
    Lzw,
}

impl Format {
    pub fn by_name(path: &Path) -> Option<Format> {
        Some(
            match path
                .as_os_str()
                .as_encoded_bytes()
                .rsplitn(2, |&it| it == b'.')
                .collect::<Vec<_>>()[..]
            {
                [b"gz" | b"tgz", _] => Format::Gzip,
                [b"bz2" | b"tbz2", _] => Format::Bzip2,
                [b"xz" | b"txz", _] => Format::Xz,
                [b"zst" | b"zstd", _] => Format::Zstd,
                [b"lz4", _] => Format::Lz4,
                [b"lzma", _] => Format::Lzma,
                [b"br", _] => Format::Brotli,
                [b"Z", _] => Format::Lzw,
                _ => return None,
            },
        )
    }

    /// Brotli and LZMA have no signature, and are known only by name.
    pub fn by_signature(head: &[u8]) -> Option<Format> {
        Some(match head {
            [0x1F, 0x8B, 0x08, ..] => Format::Gzip,
            [0x1F, 0x9D, 0x89..=0x90, ..] => Format::Lzw,
            // The first three letters could start a text too. A block or the end comes next.
            [b'B', b'Z', b'h', _, rest @ ..]
                if rest.starts_with(b"1AY&SY") || rest.starts_with(b"\x17rE8P\x90") =>
            {
                Format::Bzip2
            }
            [0xFD, b'7', b'z', b'X', b'Z', 0, ..] => Format::Xz,
            [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => Format::Zstd,
            [0x04, 0x22, 0x4D, 0x18, ..] => Format::Lz4,
            _ => return None,
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Format::Gzip => "gzip",
            Format::Bzip2 => "bzip2",
            Format::Xz => "xz",
            Format::Zstd => "zstd",
            Format::Lz4 => "lz4",
            Format::Lzma => "lzma",
            Format::Brotli => "brotli",
            Format::Lzw => "compress",
        }
    }

    /// Reads what `source` holds, through every member if several were joined.
    pub fn reader(self, source: impl BufRead + Send + 'static) -> io::Result<Reader> {
        let limit_kib = (LARGEST_WINDOW >> 10) + (1 << 10);
        let decoder: Reader = match self {
            Format::Gzip => Box::new(GzipMembers(Some(flate2::bufread::GzDecoder::new(source)))),
            Format::Bzip2 => Box::new(bzip2::bufread::MultiBzDecoder::new(source)),
            Format::Xz => Box::new(XzReader::new_mem_limit(source, true, limit_kib)),
            Format::Zstd => Box::new(ZstdFrames { source, frame: None }),
            Format::Lz4 => {
                Box::new(Lz4Frames(lz4_flex::frame::FrameDecoder::new(NeverShort(source))))
            }
            Format::Lzma => Box::new(
                LzmaReader::new_mem_limit(source, limit_kib, None).map_err(|it| self.blame(it))?,
            ),
            Format::Brotli => {
                Box::new(brotli_decompressor::Decompressor::new(source, BROTLI_BUFFER_BYTES))
            }
            Format::Lzw => return super::command::filtered("gzip", &["-dc"], source),
        };
        Ok(Box::new(Unpacked { decoder, format: self }))
    }

    fn blame(self, error: io::Error) -> io::Error {
        let (format, mebibytes) = (self.name(), LARGEST_WINDOW >> 20);
        io::Error::other(match error.kind() {
            _ if error.raw_os_error().is_some() => return error,
            ErrorKind::OutOfMemory => {
                format!("the {format} data needs over {mebibytes} MiB to unpack")
            }
            ErrorKind::UnexpectedEof => format!("the {format} data is damaged: it ends too soon"),
            _ => format!("the {format} data is damaged: {error}"),
        })
    }
}

/// Names the format in each error.
struct Unpacked {
    decoder: Reader,
    format: Format,
}

impl Read for Unpacked {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        self.decoder.read(room).map_err(|error| self.format.blame(error))
    }
}

/// As `gzip` does, it passes over the zeros that pad an archive to a tape's blocks.
struct GzipMembers<R>(Option<flate2::bufread::GzDecoder<R>>);

impl<R: BufRead> Read for GzipMembers<R> {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            let count = member.read(room)?;
            if count > 0 || room.is_empty() {
                return Ok(count);
            }
            let Some(mut source) = self.0.take().map(|it| it.into_inner()) else { break };
            while let [0, ..] = source.fill_buf()? {
                source.consume(1);
            }
            if !source.fill_buf()?.is_empty() {
                self.0 = Some(flate2::bufread::GzDecoder::new(source));
            }
        }
        Ok(0)
    }
}

struct ZstdFrames<R> {
    source: R,
    frame: Option<FrameDecoder>,
}

impl<R: BufRead> ZstdFrames<R> {
    /// Reads the head of a frame, or all of one that holds no text.
    fn start_frame(&mut self) -> io::Result<()> {
        let mut frame = FrameDecoder::new();
        frame.set_max_window_size(LARGEST_WINDOW.into());
        match frame.init(&mut self.source) {
            Ok(()) => self.frame = Some(frame),
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length,
                ..
            })) => {
                let mut skipped = self.source.by_ref().take(length.into());
                if io::copy(&mut skipped, &mut io::sink())? < length.into() {
                    return Err(ErrorKind::UnexpectedEof.into());
                }
            }
            Err(FrameDecoderError::WindowSizeTooBig { .. }) => {
                return Err(ErrorKind::OutOfMemory.into());
            }
            Err(error) => return Err(io::Error::other(error)),
        }
        Ok(())
    }
}

impl<R: BufRead> Read for ZstdFrames<R> {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        loop {
            match &mut self.frame {
                Some(frame) if frame.can_collect() > 0 => return frame.read(room),
                Some(frame) if !frame.is_finished() => {
                    let step = BlockDecodingStrategy::UptoBlocks(1);
                    if let Err(error) = frame.decode_blocks(&mut self.source, step) {
                        let is_cut = self.source.fill_buf()?.is_empty();
                        return Err(if is_cut {
                            ErrorKind::UnexpectedEof.into()
                        } else {
                            io::Error::other(error)
                        });
                    }
                }
                Some(frame) => {
                    let stated = frame.get_checksum_from_data();
                    if stated.is_some() && stated != frame.get_calculated_checksum() {
                        return Err(io::Error::other("its checksum is wrong"));
                    }
                    self.frame = None;
                }
                None if self.source.fill_buf()?.is_empty() => return Ok(0),
                None => self.start_frame()?,
            }
        }
    }
}

struct Lz4Frames<R: Read>(lz4_flex::frame::FrameDecoder<NeverShort<R>>);

impl<R: BufRead> Read for Lz4Frames<R> {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.0.read(room)?;
            if count > 0 || room.is_empty() || self.0.get_mut().0.fill_buf()?.is_empty() {
                return Ok(count);
            }
        }
    }
}

/// Makes reading past the end an error that the LZ4 decoder will not take for the end of a frame.
struct NeverShort<R>(R);

impl<R: Read> Read for NeverShort<R> {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        match self.0.read(room)? {
            0 if !room.is_empty() => Err(io::Error::other("it ends too soon")),
            count => Ok(count),
        }
    }
}
