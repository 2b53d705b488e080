//! The ignore files that are in force at one place in a walk.
//!
//! The first of these to have a rule for a path decides: `.ignore` files from the innermost out,
//! `.gitignore` files likewise as far as the top of the repository, its `info/exclude`, and the
//! user's global file.

use std::ffi::OsStr;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::{env, fs, vec};

use super::git::{self, Repository};
use super::rules::{Candidate, RuleList, Verdict, with_slashes};
use crate::{os, program};

#[derive(Default)]
pub struct IgnoreFiles {
    /// The path of the innermost directory from the root of the file system, with a last slash.
    path: Vec<u8>,
    /// One for each directory on that path.
    layers: Vec<Layer>,
    faults: Vec<(PathBuf, io::Error)>,
}

struct Layer {
    /// The length of the directory's path.
    path_len: usize,
    ignore: Option<RuleList>,
    gitignore: Option<RuleList>,
    /// At the top of a repository, the lists that it has besides.
    excludes: Option<Vec<RuleList>>,
    ignores_case: bool,
}

impl IgnoreFiles {
    /// The files in the directories that `root` is in.
    pub fn above(root: &Path) -> io::Result<IgnoreFiles> {
        let root = fs::canonicalize(root)?;
        let working_directory = env::current_dir().and_then(fs::canonicalize).ok();
        let has = |directory: &Path, name: &str| directory.join(name).exists();
        // Outside a repository, a stray `.gitignore` in the home directory must not hide everything.
        let top = root.ancestors().find(|it| has(it, ".git")).or(working_directory.as_deref());
        let is_gits = |directory: &Path| top.is_some_and(|top| directory.starts_with(top));

        let mut files = IgnoreFiles::default();
        for directory in root.ancestors().skip(1).collect::<Vec<_>>().into_iter().rev() {
            files.move_to(directory);
            files.enter(directory, None, |name| {
                (name == ".ignore" || is_gits(directory)) && has(directory, name)
            });
        }
        files.move_to(&root);
        Ok(files)
    }

    fn move_to(&mut self, directory: &Path) {
        self.path = with_slashes(&directory.join("")).into_owned();
    }

    /// Takes in the files of `directory`, which `has` tells of. It is `name` in the directory that
    /// was entered last, unless it is the root.
    pub fn enter(&mut self, directory: &Path, name: Option<&OsStr>, has: impl Fn(&str) -> bool) {
        if let Some(name) = name {
            self.path.extend(name.as_encoded_bytes().iter().chain(b"/"));
        }
        let repository = has(".git").then(|| Repository::at(directory));
        let ignores_case = match &repository {
            Some(repository) => repository.ignores_case,
            None => self.layers.last().is_some_and(|layer| layer.ignores_case),
        };
        let earlier_faults = self.faults.len();
        let excludes = repository.map(|repository| {
            repository.exclude_files.iter().filter_map(|it| self.read(it, ignores_case)).collect()
        });
        // As in git, a home directory that is someone else's does not make every search fail.
        for (file, error) in self.faults.drain(earlier_faults..) {
            program::warn(&format!("{}: {}", file.display(), os::describe(&error)));
        }
        let mut own = |name: &str, ignores_case: bool| {
            has(name).then(|| self.read(&directory.join(name), ignores_case))?
        };
        let (ignore, gitignore) = (own(".ignore", false), own(".gitignore", ignores_case));
        let path_len = self.path.len();
        self.layers.push(Layer { path_len, ignore, gitignore, excludes, ignores_case });
    }

    pub fn leave(&mut self) {
        self.layers.pop();
        self.path.truncate(self.layers.last().map_or(0, |layer| layer.path_len));
    }

    /// The files that could not be read since this was last called.
    pub fn take_faults(&mut self) -> vec::Drain<'_, (PathBuf, io::Error)> {
        self.faults.drain(..)
    }

    fn read(&mut self, file: &Path, ignores_case: bool) -> Option<RuleList> {
        let compile =
            |text: Vec<u8>| RuleList::from_file(&text, ignores_case).map_err(io::Error::other);
        match git::read_file(file).and_then(compile) {
            Ok(rules) => return Some(rules),
            Err(error)
                if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {}
            Err(error) => self.faults.push((file.to_owned(), error)),
        }
        None
    }

    /// What the files say of `name` in the innermost directory.
    pub fn judge(&mut self, name: &[u8], is_directory: bool) -> Option<Verdict> {
        let directory_len = self.path.len();
        self.path.extend_from_slice(name);
        let ask = |layer: &Layer, rules: &RuleList| {
            rules.judge(Candidate { path: &self.path[layer.path_len..], name, is_directory })
        };
        let by_git = || {
            let top = self.layers.iter().rposition(|layer| layer.excludes.is_some());
            self.layers[top.unwrap_or(0)..].iter().rev().find_map(|layer| {
                let mut lists = layer.gitignore.iter().chain(layer.excludes.iter().flatten());
                lists.find_map(|rules| ask(layer, rules))
            })
        };
        let mut layers = self.layers.iter().rev();
        let verdict = layers.find_map(|layer| ask(layer, layer.ignore.as_ref()?)).or_else(by_git);
        self.path.truncate(directory_len);
        verdict
    }
}
