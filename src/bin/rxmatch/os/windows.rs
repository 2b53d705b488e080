//! Files and directories on Windows.

use std::convert::Infallible;
use std::ffi::OsString;
use std::fs::{self, File, FileType, Metadata};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::io::{self, IsTerminal};
use std::ops::Range;
use std::os::windows::fs::FileExt;
use std::os::windows::io::AsHandle;
use std::path::Path;

use super::{Child, FileId, Kind};

pub(super) fn duplicate(stream: impl AsHandle) -> io::Result<File> {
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

/// Whether something was put on standard input to be read. `NUL` has no metadata.
pub fn has_input(stdin: &File) -> bool {
    !stdin.is_terminal() && stdin.metadata().is_ok()
}

pub fn host_name() -> String {
    std::env::var("COMPUTERNAME").unwrap_or_default()
}

pub fn may_have_holes(_: &Metadata) -> bool {
    false
}

/// There is no such signal.
pub fn die_of_sigpipe() {}

pub fn os_string(bytes: Vec<u8>) -> OsString {
    String::from_utf8_lossy(&bytes).into_owned().into()
}

pub fn open(path: &Path) -> io::Result<File> {
    File::open(path)
}

/// What is at `path`, which may be a link.
pub fn kind(path: &Path) -> io::Result<Kind> {
    Ok(kind_of(fs::symlink_metadata(path)?.file_type()))
}

/// What `path` leads to. It is known by its real path, since Rust gives no file numbers here.
pub fn target(path: &Path) -> io::Result<(Kind, FileId)> {
    let kind = kind_of(fs::metadata(path)?.file_type());
    let real = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let hasher = BuildHasherDefault::<DefaultHasher>::new();
    let device = hasher.hash_one(real.components().next());
    Ok((kind, FileId { device, number: hasher.hash_one(real) }))
}

/// The entries of a directory, in the file system's order.
pub fn list(path: &Path) -> io::Result<Vec<Child>> {
    let child = |entry: fs::DirEntry| Child {
        name: entry.file_name(),
        kind: entry.file_type().ok().map(kind_of),
        number: 0,
    };
    fs::read_dir(path)?.map(|entry| entry.map(child)).collect()
}

fn kind_of(file_type: FileType) -> Kind {
    match () {
        _ if file_type.is_symlink() => Kind::Link,
        _ if file_type.is_dir() => Kind::Directory,
        _ if file_type.is_file() => Kind::File,
        _ => Kind::Special,
    }
}

/// Files are not mapped here.
pub struct Mapping(Infallible);

impl Mapping {
    pub fn new(_: &File, _: u64, _: u8) -> Option<Mapping> {
        None
    }

    pub fn bytes(&self) -> &[u8] {
        match self.0 {}
    }

    pub fn has_faulted(&self) -> bool {
        match self.0 {}
    }

    pub fn release(&self, _: Range<usize>) {}
}
