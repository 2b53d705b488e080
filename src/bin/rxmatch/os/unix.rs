//! Files and directories on Unix, with paths of any length.

use std::ffi::{CStr, OsStr, OsString};
use std::fs::{File, Metadata};
use std::io;
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::os::unix::fs::{FileExt, FileTypeExt, MetadataExt};
use std::path::Path;

use memchr::memrchr;
use rustix::fs::{AtFlags, CWD, FileType, Mode, OFlags, openat, statat};
use rustix::io::retry_on_intr;

use super::{Child, FileId, Kind};

/// No system refuses a path of this length.
const SAFE_PATH_BYTES: usize = 1000;

pub(super) fn duplicate(stream: impl AsFd) -> io::Result<File> {
    stream.as_fd().try_clone_to_owned().map(File::from)
}

pub fn read_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
    file.read_at(buffer, offset)
}

pub fn file_id(metadata: &Metadata) -> Option<FileId> {
    Some(FileId { device: metadata.dev(), number: metadata.ino() })
}

pub fn is_null_device(metadata: &Metadata) -> bool {
    metadata.file_type().is_char_device()
        && std::fs::metadata("/dev/null").is_ok_and(|null| null.rdev() == metadata.rdev())
}

/// Whether something was put on standard input to be read, unlike a terminal or `/dev/null`.
pub fn has_input(stdin: &File) -> bool {
    let kind = stdin.metadata().map(|metadata| metadata.file_type());
    kind.is_ok_and(|kind| kind.is_file() || kind.is_fifo() || kind.is_socket())
}

pub fn host_name() -> String {
    rustix::system::uname().nodename().to_string_lossy().into_owned()
}

/// Whether the file takes less room than its size, as one with holes does.
pub fn may_have_holes(metadata: &Metadata) -> bool {
    metadata.blocks().saturating_mul(512) < metadata.len()
}

pub fn die_of_sigpipe() {
    _ = signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGPIPE);
}

pub fn os_string(bytes: Vec<u8>) -> OsString {
    OsString::from_vec(bytes)
}

pub fn open(path: &Path) -> io::Result<File> {
    from_near(path, |base, rest| open_in(base, rest, OFlags::NOCTTY)).map(File::from)
}

/// What is at `path`, which may be a link.
pub fn kind(path: &Path) -> io::Result<Kind> {
    status(path, AtFlags::SYMLINK_NOFOLLOW).map(|(kind, _)| kind)
}

/// What `path` leads to.
pub fn target(path: &Path) -> io::Result<(Kind, FileId)> {
    status(path, AtFlags::empty())
}

#[allow(clippy::unnecessary_cast, reason = "the types differ between systems")]
fn status(path: &Path, flags: AtFlags) -> io::Result<(Kind, FileId)> {
    let status = from_near(path, |base, rest| Ok(statat(base, rest, flags)?))?;
    let kind = kind_of(FileType::from_raw_mode(status.st_mode)).unwrap_or(Kind::Special);
    Ok((kind, FileId { device: status.st_dev as u64, number: status.st_ino as u64 }))
}

/// The entries of a directory, in the file system's order.
pub fn list(path: &Path) -> io::Result<Vec<Child>> {
    let directory = from_near(path, |base, rest| open_in(base, rest, OFlags::DIRECTORY))?;
    let mut children = Vec::new();
    for_each_entry(directory, |name, file_type, number| {
        if name != c"." && name != c".." {
            let name = OsStr::from_bytes(name.to_bytes()).to_owned();
            children.push(Child { name, kind: kind_of(file_type), number });
        }
    })?;
    Ok(children)
}

#[cfg(target_os = "linux")]
fn for_each_entry(
    directory: OwnedFd,
    mut visit: impl FnMut(&CStr, FileType, u64),
) -> io::Result<()> {
    let mut room = [std::mem::MaybeUninit::uninit(); 32 << 10];
    let mut entries = rustix::fs::RawDir::new(directory, &mut room);
    while let Some(entry) = entries.next().transpose()? {
        visit(entry.file_name(), entry.file_type(), entry.ino());
    }
    Ok(())
}

#[cfg(not(target_os = "linux"))]
fn for_each_entry(
    directory: OwnedFd,
    mut visit: impl FnMut(&CStr, FileType, u64),
) -> io::Result<()> {
    for entry in rustix::fs::Dir::new(directory)? {
        let entry = entry?;
        visit(entry.file_name(), entry.file_type(), entry.ino());
    }
    Ok(())
}

fn kind_of(file_type: FileType) -> Option<Kind> {
    match file_type {
        FileType::RegularFile => Some(Kind::File),
        FileType::Directory => Some(Kind::Directory),
        FileType::Symlink => Some(Kind::Link),
        FileType::Unknown => None,
        _ => Some(Kind::Special),
    }
}

fn open_in(base: BorrowedFd<'_>, path: &[u8], flags: OFlags) -> io::Result<OwnedFd> {
    let flags = flags | OFlags::RDONLY | OFlags::CLOEXEC;
    Ok(retry_on_intr(|| openat(base, path, flags, Mode::empty()))?)
}

/// Calls `action` with a directory and the way from there to `path`. The system limits the length
/// of a path but not the depth of a tree, so a path that it refuses is followed in stages.
fn from_near<T>(
    path: &Path,
    action: impl Fn(BorrowedFd<'_>, &[u8]) -> io::Result<T>,
) -> io::Result<T> {
    let mut rest = path.as_os_str().as_bytes();
    match action(CWD, rest) {
        Err(error) if error.raw_os_error() == Some(libc::ENAMETOOLONG) => {}
        result => return result,
    }
    let mut stage: Option<OwnedFd> = None;
    loop {
        let base = stage.as_ref().map_or(CWD, AsFd::as_fd);
        let Some(slash) = rest.get(..SAFE_PATH_BYTES).and_then(|head| memrchr(b'/', head)) else {
            return action(base, rest);
        };
        stage = Some(open_in(base, &rest[..=slash], OFlags::DIRECTORY)?);
        rest = &rest[slash..];
        while let [b'/', after @ ..] = rest {
            rest = if after.is_empty() { b"." } else { after };
        }
    }
}
