//! Lists what is to be searched, in the order in which grep would search it.

mod git;
mod ignore;
mod names;
mod rules;
mod tree;
mod types;

use std::io;
use std::iter;
use std::path::{Path, PathBuf};

use clap::ValueEnum;

pub use names::{NameFilter, Rule};
pub use rules::Choice;
pub use types::{choose_types, type_list};

use crate::os::{self, Kind};
use tree::Tree;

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
    /// A link to a directory that it is in.
    Loop,
}

/// How an input came to be searched.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    OnlyOperand,
    OneOfOperands,
    Directory,
}

pub struct Entry {
    /// The path, or the label of standard input.
    pub path: PathBuf,
    pub source: Source,
    pub origin: Origin,
}

/// What a search of a project leaves out.
#[derive(Clone, Copy)]
pub struct Project {
    pub skips_hidden: bool,
    pub skips_ignored: bool,
}

pub struct Walk {
    pub operands: Vec<PathBuf>,
    pub stdin_label: PathBuf,
    pub directories: Directories,
    /// Unless this is given, devices are read where symbolic links are followed.
    pub devices: Option<Devices>,
    pub follows_links: bool,
    /// How many levels below an operand to go.
    pub max_depth: usize,
    pub file_filter: NameFilter,
    pub directory_filter: NameFilter,
    pub globs: Option<Choice>,
    pub types: Option<Choice>,
    pub project: Option<Project>,
}

type Entries<'w> = Box<dyn Iterator<Item = Entry> + Send + 'w>;

impl Walk {
    pub fn entries(&self) -> Entries<'_> {
        match (self.operands.is_empty(), self.directories) {
            // Names in the working directory have no `./` unless the user wrote it.
            (true, Directories::Recurse) => Box::new(Tree::new(self, PathBuf::new())),
            (true, _) => self.operand(Path::new("-")),
            (false, _) => Box::new(self.operands.iter().flat_map(|path| self.operand(path))),
        }
    }

    fn operand(&self, path: &Path) -> Entries<'_> {
        let only = |path: &Path, source: Source| -> Entries<'_> {
            let origin =
                if self.operands.len() > 1 { Origin::OneOfOperands } else { Origin::OnlyOperand };
            Box::new(iter::once(Entry { path: path.to_owned(), source, origin }))
        };
        if path.as_os_str() == "-" {
            return only(&self.stdin_label, Source::Stdin);
        }
        let kind = match os::target(path) {
            Ok((kind, _)) => kind,
            Err(error) => return only(path, Source::Unreachable(error)),
        };
        let is_admitted = self.filter(kind).admits_operand(path.as_os_str().as_encoded_bytes());
        match (kind, self.directories) {
            _ if !is_admitted => Box::new(iter::empty()),
            (Kind::File, _) => only(path, Source::Regular),
            (Kind::Directory, Directories::Recurse) => {
                Box::new(Tree::new(self, without_doubled_slash(path)))
            }
            (Kind::Directory, Directories::Skip) => Box::new(iter::empty()),
            (Kind::Special, _) if self.devices == Some(Devices::Skip) => Box::new(iter::empty()),
            _ => only(path, Source::Special),
        }
    }

    fn filter(&self, kind: Kind) -> &NameFilter {
        if kind == Kind::Directory { &self.directory_filter } else { &self.file_filter }
    }

    /// Whether to read a device that is found in a directory.
    fn reads_found_devices(&self) -> bool {
        let by_default = self.follows_links && self.project.is_none();
        self.devices.map_or(by_default, |devices| devices == Devices::Read)
    }
}

/// grep prints `folder//` as `folder/`.
fn without_doubled_slash(root: &Path) -> PathBuf {
    let is_doubled = root.as_os_str().as_encoded_bytes().ends_with(b"//");
    if is_doubled { root.components().as_path().join("") } else { root.to_owned() }
}
