//! What differs between operating systems.

#[cfg(unix)]
mod mapping;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

use std::ffi::OsString;
use std::fs::File;
use std::io;

#[cfg(windows)]
pub use windows::*;
#[cfg(unix)]
pub use {mapping::Mapping, unix::*};

/// Tells one file from another, whatever names they have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct FileId {
    pub device: u64,
    pub number: u64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    File,
    Directory,
    Link,
    /// A device, a FIFO or a socket.
    Special,
}

/// An entry of a directory.
pub struct Child {
    pub name: OsString,
    /// Some file systems do not say.
    pub kind: Option<Kind>,
    /// As in its [`FileId`].
    pub number: u64,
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

/// The offset of the first hole in a sparse file from `offset` on. The end counts as one.
/// This moves the file's position.
#[cfg(any(target_os = "linux", target_os = "freebsd", target_vendor = "apple"))]
pub fn next_hole(file: &File, offset: u64) -> Option<u64> {
    rustix::fs::seek(file, rustix::fs::SeekFrom::Hole(offset)).ok()
}

/// Where the hole at `offset` ends, which is past any offset if no data follows.
/// This moves the file's position.
#[cfg(any(target_os = "linux", target_os = "freebsd", target_vendor = "apple"))]
pub fn next_data(file: &File, offset: u64) -> u64 {
    match rustix::fs::seek(file, rustix::fs::SeekFrom::Data(offset)) {
        Err(rustix::io::Errno::NXIO) => u64::MAX,
        result => result.unwrap_or(offset),
    }
}

#[cfg(not(any(target_os = "linux", target_os = "freebsd", target_vendor = "apple")))]
pub fn next_hole(_: &File, _: u64) -> Option<u64> {
    None
}

#[cfg(not(any(target_os = "linux", target_os = "freebsd", target_vendor = "apple")))]
pub fn next_data(_: &File, offset: u64) -> u64 {
    offset
}
