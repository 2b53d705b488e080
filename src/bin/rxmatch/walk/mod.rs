//! Lists what is to be searched, in the order in which grep would search it.

mod entry;
mod git;
mod git_config;
mod ignore;
mod names;
mod order;
mod rules;
mod tree;
mod types;

use std::iter;
use std::path::{Path, PathBuf};

pub use entry::{Entry, Origin, Source};
pub use ignore::{Ignoring, Outside, Sources};
pub use names::{NameFilter, Rule};
pub use order::{Order, Stamp};
pub use rules::{Choice, Glob};
pub use types::{TypeChange, Types};

use crate::os::{self, FileId, Kind};
use crate::program::Manner;
use tree::Tree;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Directories {
    Read,
    Recurse,
    Skip,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Devices {
    Read,
    Skip,
}

pub struct Walk {
    pub manner: Manner,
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
    /// It is a search of a project, which reads no device that it finds.
    pub is_project: bool,
    pub skips_hidden: bool,
    pub ignoring: Ignoring,
    /// These three are about what is found in a directory, and not about operands.
    pub max_size: Option<u64>,
    pub keeps_to_file_system: bool,
    pub unwanted_file: Option<FileId>,
    pub order: Order,
    /// Whether to say why each path is skipped.
    pub explains: bool,
}

type Entries<'w> = Box<dyn Iterator<Item = Entry> + Send + 'w>;

impl Walk {
    pub fn entries(&self) -> Entries<'_> {
        if !self.order.needs_all() {
            return self.as_found();
        }
        let mut all: Vec<Entry> = self.as_found().collect();
        self.order.sort(&mut all);
        Box::new(all.into_iter())
    }

    fn as_found(&self) -> Entries<'_> {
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
                let is_greps = self.manner == Manner::Grep;
                Box::new(Tree::new(
                    self,
                    if is_greps { without_doubled_slash(path) } else { path.into() },
                ))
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
        let by_default = self.follows_links && !self.is_project;
        self.devices.map_or(by_default, |devices| devices == Devices::Read)
    }
}

/// grep prints `folder//` as `folder/`.
fn without_doubled_slash(root: &Path) -> PathBuf {
    let is_doubled = root.as_os_str().as_encoded_bytes().ends_with(b"//");
    if is_doubled { root.components().as_path().join("") } else { root.to_owned() }
}
