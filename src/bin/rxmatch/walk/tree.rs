//! Goes down a directory, depth first. No directory is held open, so any depth will do.

use std::path::{Path, PathBuf};
use std::{env, fs, io, vec};

use super::Walk;
use super::entry::{Entry, Origin, Source};
use super::ignore::IgnoreFiles;
use super::order::Order;
use super::rules::{Candidate, Verdict, with_slashes};
use crate::os::{self, Child, FileId, Kind};
use crate::program::{self, Manner};

pub struct Tree<'w> {
    walk: &'w Walk,
    /// The directories that have been entered and not yet left, outermost first.
    levels: Vec<Level>,
    ignore_files: Option<IgnoreFiles<'w>>,
    /// What is to be dropped from a path to make it relative to the working directory.
    working_directory: Vec<u8>,
    /// Faults that are yet to be reported.
    faults: Vec<Entry>,
}

struct Level {
    path: PathBuf,
    /// Known if links are followed and so could lead back here, or if the file system matters.
    id: Option<FileId>,
    children: vec::IntoIter<Child>,
}

impl<'w> Tree<'w> {
    /// An empty `root` is the working directory.
    pub fn new(walk: &'w Walk, root: PathBuf) -> Tree<'w> {
        let base =
            if root.is_absolute() { env::current_dir().unwrap_or_default() } else { ".".into() };
        // The root may spell that with needless slashes and dots.
        let (whole, below) =
            (root.join("x"), root.join("x").strip_prefix(base).map(Path::to_owned));
        let dropped = below.map_or(0, |below| whole.as_os_str().len() - below.as_os_str().len());
        let working_directory = with_slashes(&whole)[..dropped].to_vec();
        let mut tree =
            Tree { walk, levels: vec![], ignore_files: None, working_directory, faults: vec![] };
        if !walk.ignoring.is_idle() {
            match IgnoreFiles::above(or_dot(&root), &walk.ignoring) {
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
        let Walk { follows_links, keeps_to_file_system, order, .. } = *self.walk;
        let target = (follows_links || keeps_to_file_system).then(|| os::target(or_dot(path)));
        let id = target.transpose().map_err(Source::Unreachable)?.map(|(_, id)| id);
        if self.is_within(id) {
            return Err(Source::Loop);
        }
        let device = |id: Option<FileId>| id.map(|id| id.device);
        if keeps_to_file_system && self.levels.first().is_some_and(|it| device(it.id) != device(id))
        {
            self.explain(path, "it is on another file system");
            return Ok(());
        }
        let mut children = os::list(or_dot(path)).map_err(Source::Unreachable)?;
        if order == Order::Names {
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

    fn is_within(&self, directory: Option<FileId>) -> bool {
        directory.is_some() && self.levels.iter().any(|level| level.id == directory)
    }

    fn explain(&self, path: &Path, reason: &str) {
        if self.walk.explains {
            program::say(format!("DEBUG: ignoring {}: {reason}", path.display()));
        }
    }

    fn leave(&mut self) {
        self.levels.pop();
        if let Some(ignore_files) = &mut self.ignore_files {
            ignore_files.leave();
        }
    }

    fn visit(&mut self, path: PathBuf, child: &Child) -> Option<Entry> {
        let kind = self.resolve(&path, child.kind);
        // Only to ripgrep is a bad link worth reporting if its name is excluded anyway.
        let is_bad_link = || match kind {
            Ok(Kind::Directory) if child.kind == Some(Kind::Link) => {
                self.is_within(os::target(&path).ok().map(|(_, id)| id))
            }
            _ => kind.is_err(),
        };
        if !(self.walk.manner == Manner::Ripgrep && is_bad_link())
            && let Some(reason) = self.obstacle(&path, child, *kind.as_ref().unwrap_or(&Kind::File))
        {
            self.explain(&path, reason);
            return None;
        }
        match kind {
            Ok(Kind::File) => Some(found(path, Source::Regular)),
            Ok(Kind::Special) if self.walk.reads_found_devices() => {
                Some(found(path, Source::Special))
            }
            Ok(Kind::Special | Kind::Link) => {
                self.explain(&path, "it is a symbolic link or a device");
                None
            }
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

    /// Why an entry is skipped, if it is.
    fn obstacle(&mut self, path: &Path, child: &Child, kind: Kind) -> Option<&'static str> {
        let Walk { max_size, unwanted_file, .. } = *self.walk;
        let is_larger = |most: u64| fs::metadata(path).is_ok_and(|it| it.len() > most);
        let is =
            |id: FileId| child.number == id.number && os::target(path).is_ok_and(|it| it.1 == id);
        self.rule_against(path, child.name.as_encoded_bytes(), kind).or_else(|| match kind {
            Kind::File if max_size.is_some_and(is_larger) => Some("it is over --max-filesize"),
            Kind::File if unwanted_file.is_some_and(is) => Some("the output goes to it"),
            _ => None,
        })
    }

    /// The order is ripgrep's: a glob has the last word, and any rule that names a hidden file
    /// lets it in.
    fn rule_against(&mut self, path: &Path, name: &[u8], kind: Kind) -> Option<&'static str> {
        let Walk { globs, types, skips_hidden, .. } = self.walk;
        let is_directory = kind == Kind::Directory;
        if !self.walk.filter(kind).admits(name) {
            return Some("--include, --exclude or --exclude-dir leaves it out");
        }
        let whole = with_slashes(path);
        let path = whole.strip_prefix(&*self.working_directory).unwrap_or(&whole);
        let candidate = Candidate { path, name, is_directory };
        if let Some(verdict) = globs.as_ref().and_then(|globs| globs.judge(candidate)) {
            return (verdict == Verdict::Exclude).then_some("the globs leave it out");
        }
        let by_files = self.ignore_files.as_mut().and_then(|files| files.judge(candidate));
        if by_files == Some(Verdict::Exclude) {
            return Some("an ignore file has a rule for it");
        }
        let types = types.as_ref().filter(|_| !is_directory);
        match types.and_then(|it| it.judge(Candidate { path: name, ..candidate })).or(by_files) {
            Some(verdict) => (verdict == Verdict::Exclude).then_some("the types leave it out"),
            None => (*skips_hidden && name.starts_with(b".")).then_some("it is hidden"),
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
