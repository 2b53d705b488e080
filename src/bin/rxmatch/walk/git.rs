//! What a git repository says about ignoring files.

use std::path::{Path, PathBuf};

use super::git_config::{Circumstances, Config, path_of, variable};
use super::rules::read_file;
use crate::os;

/// What marks the top of a work tree, for git and for Jujutsu.
pub const TOP_MARKS: [&str; 2] = [".git", ".jj"];

pub struct Repository {
    top: PathBuf,
    /// The work tree's own directory, and the one that it shares with any others.
    own: PathBuf,
    common: PathBuf,
}

impl Repository {
    /// The repository whose work tree starts at `top`.
    pub fn at(top: &Path) -> Repository {
        // In a submodule or a linked work tree, files lead on to the real directory.
        let follow = |base: &Path, name: &str, prefix: &[u8]| {
            let text = read_file(&base.join(name)).ok()?;
            Some(base.join(path_of(text.strip_prefix(prefix)?.trim_ascii())))
                .filter(|_| !text.is_empty())
        };
        let own = follow(top, ".git", b"gitdir:").unwrap_or_else(|| top.join(".git"));
        let common = follow(&own, "commondir", b"").unwrap_or_else(|| own.clone());
        Repository { top: top.to_owned(), own, common }
    }

    /// It need not exist.
    pub fn exclude_file(&self) -> PathBuf {
        self.common.join("info/exclude")
    }

    /// The configuration as git would have it here.
    pub fn config(&self) -> Config {
        let head = read_file(&self.own.join("HEAD")).unwrap_or_default();
        let mut circumstances = Circumstances {
            git_directories: self.paths(),
            branch: head.trim_ascii().strip_prefix(b"ref: refs/heads/").map(Into::into),
            remote_urls: Vec::new(),
        };
        let mut config = self.read_config(&circumstances);
        if config.asks_for_urls {
            circumstances.remote_urls = config.remote_urls;
            config = self.read_config(&circumstances);
        }
        Config { excludes_file: config.excludes_file.map(|file| self.top.join(file)), ..config }
    }

    fn read_config(&self, circumstances: &Circumstances) -> Config {
        // Only the repository itself can turn on an extension.
        let mut config =
            Config { has_worktree_file: false, ..Config::of_user(Some(circumstances)) };
        config.read(&self.common.join("config"), Some(circumstances), 0);
        if config.has_worktree_file {
            config.read(&self.own.join("config.worktree"), Some(circumstances), 0);
        }
        config.read_environment(circumstances);
        config
    }

    /// The real path of the repository's directory, and those by way of links: from the real top,
    /// and from the top as the shell has it in `PWD`.
    fn paths(&self) -> Vec<PathBuf> {
        let mut paths = Vec::from_iter(self.own.canonicalize());
        if self.own == self.top.join(".git")
            && let Ok(top) = self.top.join(".").canonicalize()
        {
            let id = |path: &Path| os::target(path).ok().map(|(_, id)| id);
            let by_shell = variable("PWD").and_then(|working| {
                working.ancestors().find(|it| id(it) == id(&top)).map(Path::to_owned)
            });
            paths.extend(by_shell.into_iter().chain([top]).map(|top| top.join(".git")));
        }
        paths
    }
}
