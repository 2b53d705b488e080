//! Goes down a directory, depth first. No directory is held open, so any depth will do.

use std::env;
use std::io;
use std::path::{Path, PathBuf};
use std::vec;

use super::ignore::IgnoreFiles;
use super::rules::{Candidate, Verdict, with_slashes};
use super::{Entry, Origin, Source, Walk};
use crate::os::{self, Child, FileId, Kind};

pub struct Tree<'w> {
    walk: &'w Walk,
    /// The directories that have been entered and not yet left, outermost first.
    levels: Vec<Level>,
    ignore_files: Option<IgnoreFiles>,
    /// What is to be dropped from a path to make it relative to the working directory.
    working_directory: PathBuf,
    /// Faults that are yet to be reported.
    faults: Vec<Entry>,
}

struct Level {
    path: PathBuf,
    /// Known if links are followed, and so could lead back here.
    id: Option<FileId>,
    children: vec::IntoIter<Child>,
}

impl<'w> Tree<'w> {
    /// An empty `root` is the working directory.
    pub fn new(walk: &'w Walk, root: PathBuf) -> Tree<'w> {
        let working_directory =
            if root.is_absolute() { env::current_dir().unwrap_or_default() } else { ".".into() };
        let mut tree =
            Tree { walk, levels: vec![], ignore_files: None, working_directory, faults: vec![] };
        if walk.project.is_some_and(|project| project.skips_ignored) {
            match IgnoreFiles::above(or_dot(&root)) {
                Ok(ignore_files) => tree.ignore_files = Some(ignore_files),
                Err(error) => {
                    tree.faults.push(found(or_dot(&root).into(), Source::Unreachable(error)))
                }
            }
        }
        tree.enter(root);
        tree
    }

    fn enter(&mut self, path: PathBuf) {
        if self.levels.len() < self.walk.max_depth
            && let Err(source) = self.try_to_enter(&path)
        {
            self.faults.push(found(or_dot(&path).into(), source));
        }
    }

    fn try_to_enter(&mut self, path: &Path) -> Result<(), Source> {
        let target = self.walk.follows_links.then(|| os::target(or_dot(path)));
        let id = target.transpose().map_err(Source::Unreachable)?.map(|(_, id)| id);
        if id.is_some() && self.levels.iter().any(|level| level.id == id) {
            return Err(Source::Loop);
        }
        let mut children = os::list(or_dot(path)).map_err(Source::Unreachable)?;
        if self.walk.project.is_some() {
            children.sort_unstable_by(|a, b| a.name.cmp(&b.name));
        }
        if let Some(ignore_files) = &mut self.ignore_files {
            let name = path.file_name().filter(|_| !self.levels.is_empty());
            ignore_files.enter(path, name, |name| children.iter().any(|it| it.name == name));
            let faults = ignore_files.take_faults();
            self.faults.extend(faults.map(|(path, error)| found(path, Source::Unreachable(error))));
        }
        self.levels.push(Level { path: path.to_owned(), id, children: children.into_iter() });
        Ok(())
    }

    fn leave(&mut self) {
        self.levels.pop();
        if let Some(ignore_files) = &mut self.ignore_files {
            ignore_files.leave();
        }
    }

    fn visit(&mut self, path: PathBuf, child: &Child) -> Option<Entry> {
        let kind = self.resolve(&path, child.kind);
        let name = child.name.as_encoded_bytes();
        // A fault is not worth reporting if the name is excluded anyway.
        self.admits(&path, name, *kind.as_ref().unwrap_or(&Kind::File)).then_some(())?;
        match kind {
            Ok(Kind::File) => Some(found(path, Source::Regular)),
            Ok(Kind::Special) if self.walk.reads_found_devices() => {
                Some(found(path, Source::Special))
            }
            Ok(Kind::Special | Kind::Link) => None,
            Ok(Kind::Directory) => {
                self.enter(path);
                None
            }
            Err(error) => Some(found(path, Source::Unreachable(error))),
        }
    }

    fn resolve(&self, path: &Path, listed: Option<Kind>) -> io::Result<Kind> {
        match listed {
            None | Some(Kind::Link) if self.walk.follows_links => Ok(os::target(path)?.0),
            None => os::kind(path),
            Some(kind) => Ok(kind),
        }
    }

    /// The order is ripgrep's: a glob has the last word, and any rule that names a hidden file
    /// lets it in.
    fn admits(&mut self, path: &Path, name: &[u8], kind: Kind) -> bool {
        let Walk { globs, types, project, .. } = self.walk;
        let is_directory = kind == Kind::Directory;
        if !self.walk.filter(kind).admits(name) {
            return false;
        }
        if let Some(globs) = globs {
            let path = with_slashes(path.strip_prefix(&self.working_directory).unwrap_or(path));
            if let Some(verdict) = globs.judge(Candidate { path: &path, name, is_directory }) {
                return verdict == Verdict::Include;
            }
        }
        let by_files = self.ignore_files.as_mut().and_then(|files| files.judge(name, is_directory));
        let by_type = || {
            let types = types.as_ref().filter(|_| !is_directory)?;
            types.judge(Candidate { path: name, name, is_directory })
        };
        if by_files == Some(Verdict::Exclude) {
            return false;
        }
        match by_type().or(by_files) {
            Some(verdict) => verdict == Verdict::Include,
            None => !(name.starts_with(b".") && project.is_some_and(|it| it.skips_hidden)),
        }
    }
}

impl Iterator for Tree<'_> {
    type Item = Entry;

    fn next(&mut self) -> Option<Entry> {
        while self.faults.is_empty() {
            let level = self.levels.last_mut()?;
            let Some(child) = level.children.next() else {
                self.leave();
                continue;
            };
            let mut path =
                PathBuf::with_capacity(level.path.as_os_str().len() + child.name.len() + 1);
            path.extend([level.path.as_os_str(), &child.name]);
            if let entry @ Some(_) = self.visit(path, &child) {
                return entry;
            }
        }
        Some(self.faults.remove(0))
    }
}

fn found(path: PathBuf, source: Source) -> Entry {
    Entry { path, source, origin: Origin::Directory }
}

fn or_dot(path: &Path) -> &Path {
    if path.as_os_str().is_empty() { Path::new(".") } else { path }
}
