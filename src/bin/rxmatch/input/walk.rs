//! Lists what is to be searched, in the order in which grep would search it.

use std::fs::{self, FileType};
use std::io;
use std::iter;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use walkdir::{DirEntry, WalkDir};

use super::NameFilter;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Directories {
    Read,
    Recurse,
    Skip,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Devices {
    Read,
    Skip,
}

pub enum Source {
    Stdin,
    Regular,
    /// A pipe, a device or a directory: opening it may block or have an effect.
    Special,
    Unreachable(io::Error),
}

pub struct Entry {
    /// The path, or the label of standard input.
    pub path: PathBuf,
    pub source: Source,
    /// It is not the only input that the operands could have led to.
    pub is_one_of_many: bool,
}

pub struct Walk {
    pub operands: Vec<PathBuf>,
    pub stdin_label: PathBuf,
    pub directories: Directories,
    /// Unless this is given, devices are read where symbolic links are followed.
    pub devices: Option<Devices>,
    pub follows_links: bool,
    pub file_filter: NameFilter,
    pub directory_filter: NameFilter,
}

type Entries<'w> = Box<dyn Iterator<Item = Entry> + Send + 'w>;

impl Walk {
    pub fn entries(&self) -> Entries<'_> {
        match (self.operands.is_empty(), self.directories) {
            (true, Directories::Recurse) => Box::new(self.tree(Path::new(".")).map(without_dot)),
            (true, _) => self.operand(Path::new("-")),
            (false, _) => Box::new(self.operands.iter().flat_map(|path| self.operand(path))),
        }
    }

    fn operand(&self, path: &Path) -> Entries<'_> {
        let only = |path: &Path, source: Source| -> Entries<'_> {
            let is_one_of_many = self.operands.len() > 1;
            Box::new(iter::once(Entry { path: path.to_owned(), source, is_one_of_many }))
        };
        if path.as_os_str() == "-" {
            return only(&self.stdin_label, Source::Stdin);
        }
        let kind = match fs::metadata(path) {
            Ok(metadata) => metadata.file_type(),
            Err(error) => return only(path, Source::Unreachable(error)),
        };
        let is_admitted = self.filter(kind).admits_operand(path.as_os_str().as_encoded_bytes());
        match self.directories {
            _ if !is_admitted => Box::new(iter::empty()),
            _ if kind.is_file() => only(path, Source::Regular),
            Directories::Recurse if kind.is_dir() => self.tree(path),
            Directories::Skip if kind.is_dir() => Box::new(iter::empty()),
            _ if !kind.is_dir() && self.devices == Some(Devices::Skip) => Box::new(iter::empty()),
            _ => only(path, Source::Special),
        }
    }

    fn tree(&self, root: &Path) -> Entries<'_> {
        let is_admitted = |found: &DirEntry| {
            found.depth() == 0
                || self.filter(found.file_type()).admits(found.file_name().as_encoded_bytes())
        };
        let root = without_doubled_slash(root);
        let walk = WalkDir::new(&root).follow_links(self.follows_links).into_iter();
        Box::new(walk.filter_entry(is_admitted).filter_map(move |found| {
            let (path, source) = match found {
                Ok(found) => {
                    self.source(found.file_type()).map(|source| (found.into_path(), source))?
                }
                Err(error) => self.failure(error, &root)?,
            };
            Some(Entry { path, source, is_one_of_many: true })
        }))
    }

    fn filter(&self, kind: FileType) -> &NameFilter {
        if kind.is_dir() { &self.directory_filter } else { &self.file_filter }
    }

    /// How to read something found in a directory, if at all.
    fn source(&self, kind: FileType) -> Option<Source> {
        if kind.is_file() {
            return Some(Source::Regular);
        }
        let reads_devices = self.devices.map_or(self.follows_links, |it| it == Devices::Read);
        (reads_devices && !kind.is_dir() && !kind.is_symlink()).then_some(Source::Special)
    }

    /// What to report of a fault in the walk: nothing, if the name is excluded anyway.
    fn failure(&self, error: walkdir::Error, root: &Path) -> Option<(PathBuf, Source)> {
        let path = error.path().unwrap_or(root).to_owned();
        let filter = if path.is_dir() { &self.directory_filter } else { &self.file_filter };
        let name = path.file_name().unwrap_or_default().as_encoded_bytes();
        (error.depth() == 0 || filter.admits(name)).then_some(())?;
        let cause =
            error.into_io_error().unwrap_or_else(|| io::Error::other("recursive directory loop"));
        Some((path, Source::Unreachable(cause)))
    }
}

/// grep prints `folder//` as `folder/`.
fn without_doubled_slash(root: &Path) -> PathBuf {
    let is_doubled = root.as_os_str().as_encoded_bytes().ends_with(b"//");
    if is_doubled { root.components().as_path().join("") } else { root.to_owned() }
}

/// Names in the working directory have no `./` unless the user wrote it.
fn without_dot(mut entry: Entry) -> Entry {
    if let Ok(rest) = entry.path.strip_prefix(".")
        && !rest.as_os_str().is_empty()
    {
        entry.path = rest.to_owned();
    }
    entry
}
