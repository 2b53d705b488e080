//! What differs between operating systems.

use std::fs::{File, Metadata};
use std::io;

/// The system's words for an error, without Rust's "(os error 2)".
pub fn describe(error: &io::Error) -> String {
    let mut text = error.to_string();
    text.truncate(text.find(" (os error").unwrap_or(text.len()));
    text
}

/// Standard input, without the standard library's buffer.
pub fn stdin() -> io::Result<File> {
    duplicate(io::stdin())
}

/// Standard output, without the standard library's buffer.
pub fn stdout() -> io::Result<File> {
    duplicate(io::stdout())
}

/// Lets a busy pipe hold more, so that its two ends wake each other less often. The system
/// refuses if `file` is no pipe or the user's pipes hold too much already, which does no harm.
#[cfg(target_os = "linux")]
pub fn widen_pipe(file: &File) {
    _ = rustix::pipe::fcntl_setpipe_size(file, 1 << 20);
}

#[cfg(not(target_os = "linux"))]
pub fn widen_pipe(_: &File) {}

/// Tells one file from another, whatever names they have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct FileId(u64, u64);

#[cfg(unix)]
pub use unix::*;
#[cfg(windows)]
pub use windows::*;

#[cfg(unix)]
mod unix {
    use std::os::fd::AsFd;
    use std::os::unix::fs::{FileExt, FileTypeExt, MetadataExt};

    use super::{File, FileId, Metadata, io};

    pub fn duplicate(stream: impl AsFd) -> io::Result<File> {
        stream.as_fd().try_clone_to_owned().map(File::from)
    }

    pub fn read_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        file.read_at(buffer, offset)
    }

    pub fn file_id(metadata: &Metadata) -> Option<FileId> {
        Some(FileId(metadata.dev(), metadata.ino()))
    }

    pub fn is_null_device(metadata: &Metadata) -> bool {
        metadata.file_type().is_char_device()
            && std::fs::metadata("/dev/null").is_ok_and(|null| null.rdev() == metadata.rdev())
    }
}

#[cfg(windows)]
mod windows {
    use std::os::windows::fs::FileExt;
    use std::os::windows::io::AsHandle;

    use super::{File, FileId, Metadata, io};

    pub fn duplicate(stream: impl AsHandle) -> io::Result<File> {
        stream.as_handle().try_clone_to_owned().map(File::from)
    }

    pub fn read_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        file.seek_read(buffer, offset)
    }

    pub fn file_id(_: &Metadata) -> Option<FileId> {
        None
    }

    pub fn is_null_device(_: &Metadata) -> bool {
        false
    }
}
