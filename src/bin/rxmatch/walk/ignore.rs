//! The ignore files that are in force at one place in a walk.
//!
//! The first of these to have a rule for a path decides: `.rgignore` files from the innermost out,
//! `.ignore` files likewise, `.gitignore` files as far as the top of the repository, its
//! `info/exclude`, the user's global file, and files that the command line names.

use std::ffi::OsStr;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::{env, fs, vec};

use super::git::{Repository, TOP_MARKS};
use super::git_config::Config;
use super::rules::{Candidate, RuleList, Verdict, read_file, with_slashes};
use crate::pattern::Wildcards;
use crate::program::{self, Manner};

/// Which ignore files are read.
#[derive(Clone, Copy, Default)]
pub struct Sources {
    /// `.ignore`, and for ripgrep `.rgignore`.
    pub dot: bool,
    pub gitignore: bool,
    pub exclude: bool,
    pub global: bool,
    /// Those in the directories above an operand.
    pub parents: bool,
}

/// Where git's files count without a repository.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outside {
    Nowhere,
    /// A stray `.gitignore` in the home directory must not hide everything.
    FromWorkingDirectory,
    /// Nor does the top of a repository shut out those above it.
    Everywhere,
}

pub struct Ignoring {
    pub manner: Manner,
    pub sources: Sources,
    pub outside: Outside,
    pub ignores_case: bool,
    /// Whether to say that a file could not be read, or has a malformed rule.
    pub reports_faults: bool,
    /// Lists whose paths start at the working directory, the weakest first. ripgrep has the
    /// user's global file among these, and the same for every repository.
    given: Vec<RuleList>,
    global: Option<RuleList>,
}

impl Ignoring {
    pub fn new(manner: Manner, sources: Sources, outside: Outside) -> Ignoring {
        let (given, global) = (Vec::new(), None);
        Ignoring {
            manner,
            sources,
            outside,
            ignores_case: false,
            reports_faults: true,
            given,
            global,
        }
    }

    /// Reads the files that do not belong to a directory.
    pub fn with_files(mut self, given: &[PathBuf]) -> Ignoring {
        for file in given {
            // It may be a pipe, as from `<(...)`.
            match fs::read(file).and_then(|text| self.compile(file, &text, false)) {
                Ok((rules, _)) => self.given.push(rules),
                Err(error) => self.warn(file, &program::describe(&error)),
            }
        }
        if self.sources.global
            && (self.manner == Manner::Ripgrep || self.outside == Outside::Everywhere)
        {
            let file = Config::of_user(None).excludes_file;
            self.global = file.and_then(|file| Some(self.read(&file, false).ok()??.0));
        }
        self
    }

    pub(super) fn is_idle(&self) -> bool {
        let Sources { dot, gitignore, exclude, global, .. } = self.sources;
        !(dot || gitignore || exclude || global) && self.given.is_empty()
    }

    /// Gives the rules if the file exists, and whether some were malformed.
    fn read(&self, file: &Path, ignores_case: bool) -> io::Result<Option<(RuleList, bool)>> {
        match read_file(file) {
            Ok(text) => self.compile(file, &text, ignores_case).map(Some),
            Err(error)
                if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) =>
            {
                Ok(None)
            }
            Err(error) => Err(error),
        }
    }

    fn compile(
        &self,
        file: &Path,
        text: &[u8],
        ignores_case: bool,
    ) -> io::Result<(RuleList, bool)> {
        let is_ripgreps = self.manner == Manner::Ripgrep;
        let syntax = if is_ripgreps { Wildcards::RipgrepFile } else { Wildcards::Git };
        let mut has_mistake = false;
        // git passes over a malformed rule in silence.
        let complain = |complaint: String| {
            has_mistake = is_ripgreps;
            if is_ripgreps {
                self.warn(file, &complaint);
            }
        };
        let rules = RuleList::from_file(text, syntax, ignores_case || self.ignores_case, complain);
        Ok((rules.map_err(io::Error::other)?, has_mistake))
    }

    fn warn(&self, file: &Path, cause: &str) {
        if self.reports_faults {
            program::warn(&format!("{}: {cause}", file.display()));
        }
    }
}

pub struct IgnoreFiles<'i> {
    ignoring: &'i Ignoring,
    /// The path of the innermost directory from the root of the file system, with a last slash.
    path: Vec<u8>,
    /// One for each directory on that path.
    layers: Vec<Layer>,
    faults: Vec<(PathBuf, io::Error)>,
}

#[derive(Default)]
struct Layer {
    /// The length of the directory's path.
    path_len: usize,
    rgignore: Option<RuleList>,
    ignore: Option<RuleList>,
    gitignore: Option<RuleList>,
    /// At the top of a repository, the lists that it has besides.
    excludes: Vec<RuleList>,
    /// Which layer is the top of the innermost repository.
    top: Option<usize>,
    ignores_case: bool,
}

impl<'i> IgnoreFiles<'i> {
    /// The files in the directories that `root` is in.
    pub fn above(root: &Path, ignoring: &'i Ignoring) -> io::Result<IgnoreFiles<'i>> {
        let root = fs::canonicalize(root)?;
        let has = |directory: &Path, name: &str| directory.join(name).exists();
        let top = root.ancestors().find(|it| TOP_MARKS.iter().any(|mark| has(it, mark)));
        let first_of_gits = match (ignoring.outside, top) {
            (Outside::Everywhere, _) => root.ancestors().last().map(Path::to_owned),
            (Outside::FromWorkingDirectory, None) => {
                env::current_dir().and_then(fs::canonicalize).ok()
            }
            _ => top.map(Path::to_owned),
        };

        let mut files = IgnoreFiles { ignoring, path: vec![], layers: vec![], faults: vec![] };
        for directory in root.ancestors().skip(1).collect::<Vec<_>>().into_iter().rev() {
            let is_gits = first_of_gits.as_ref().is_some_and(|top| directory.starts_with(top));
            let has = |name: &str| {
                (is_gits || matches!(name, ".ignore" | ".rgignore")) && has(directory, name)
            };
            files.move_to(directory);
            files.add_layer(directory, has, true);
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
        self.add_layer(directory, has, false);
    }

    fn add_layer(&mut self, directory: &Path, has: impl Fn(&str) -> bool, is_parent: bool) {
        let Ignoring { manner, sources, outside, .. } = *self.ignoring;
        let is_read = sources.parents || !is_parent;
        let (top, ignores_case) =
            self.layers.last().map_or((None, false), |it| (it.top, it.ignores_case));
        let mut layer = Layer { path_len: self.path.len(), top, ignores_case, ..Layer::default() };
        if TOP_MARKS.iter().any(|mark| has(mark)) {
            let repository = Repository::at(directory);
            let config =
                if manner == Manner::Grep { repository.config() } else { Config::default() };
            (layer.top, layer.ignores_case) = (Some(self.layers.len()), config.ignores_case);
            let own = (sources.exclude && is_read).then(|| repository.exclude_file());
            for file in own.into_iter().chain(config.excludes_file.filter(|_| sources.global)) {
                match self.ignoring.read(&file, layer.ignores_case) {
                    Ok(rules) => layer.excludes.extend(rules.map(|it| it.0)),
                    // As in git, a home directory that is someone else's does not fail every search.
                    Err(error) => self.ignoring.warn(&file, &program::describe(&error)),
                }
            }
        }
        let mut own = |is_wanted: bool, name: &str, ignores_case: bool| {
            (is_wanted && is_read && has(name))
                .then(|| self.read(&directory.join(name), ignores_case, is_parent))?
        };
        let is_gits = sources.gitignore && (layer.top.is_some() || outside != Outside::Nowhere);
        layer.rgignore = own(sources.dot && manner == Manner::Ripgrep, ".rgignore", false);
        layer.ignore = own(sources.dot, ".ignore", false);
        layer.gitignore = own(is_gits, ".gitignore", layer.ignores_case);
        self.layers.push(layer);
    }

    pub fn leave(&mut self) {
        self.layers.pop();
        self.path.truncate(self.layers.last().map_or(0, |layer| layer.path_len));
    }

    /// The files that could not be read since this was last called.
    pub fn take_faults(&mut self) -> vec::Drain<'_, (PathBuf, io::Error)> {
        self.faults.drain(..)
    }

    /// To ripgrep, only a bad file above the operand is a fault of the search.
    fn read(&mut self, file: &Path, ignores_case: bool, is_parent: bool) -> Option<RuleList> {
        let Ignoring { manner, reports_faults, .. } = *self.ignoring;
        let mut fail = |error: io::Error| self.faults.push((file.to_owned(), error));
        match self.ignoring.read(file, ignores_case) {
            Ok(found) => {
                let (rules, has_mistake) = found?;
                if has_mistake && is_parent {
                    fail(io::Error::other("some of its rules were passed over"));
                }
                return Some(rules);
            }
            Err(error) if manner == Manner::Grep && reports_faults => fail(error),
            Err(error) => self.ignoring.warn(file, &program::describe(&error)),
        }
        None
    }

    /// What the files say of an entry of the innermost directory. Its path is from the working one.
    pub fn judge(&mut self, candidate: Candidate<'_>) -> Option<Verdict> {
        let Ignoring { outside, given, global, .. } = self.ignoring;
        let directory_len = self.path.len();
        self.path.extend_from_slice(candidate.name);
        let ask = |layers: &[Layer], lists: fn(&Layer) -> &[RuleList]| {
            layers.iter().rev().find_map(|layer| {
                let within = Candidate { path: &self.path[layer.path_len..], ..candidate };
                lists(layer).iter().find_map(|rules| rules.judge(within))
            })
        };
        let top = self.layers.last().and_then(|layer| layer.top);
        let is_everywhere = *outside == Outside::Everywhere;
        let gits = &self.layers[top.filter(|_| !is_everywhere).unwrap_or(0)..];
        let global = global.as_ref().filter(|_| top.is_some() || is_everywhere);
        let verdict = ask(&self.layers, |layer| layer.rgignore.as_slice())
            .or_else(|| ask(&self.layers, |layer| layer.ignore.as_slice()))
            .or_else(|| ask(gits, |layer| layer.gitignore.as_slice()))
            .or_else(|| ask(gits, |layer| &layer.excludes))
            .or_else(|| {
                global.into_iter().chain(given.iter().rev()).find_map(|it| it.judge(candidate))
            });
        self.path.truncate(directory_len);
        verdict
    }
}
