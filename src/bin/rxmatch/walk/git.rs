//! What a git repository and git's configuration say about ignoring files.

use std::env;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::rules::{Candidate, RuleList, with_slashes};
use crate::input::UTF8_BOM;
use crate::os::{self, Kind};

/// As in git, which gives up on a cycle there.
const MAX_INCLUDE_DEPTH: usize = 10;

pub struct Repository {
    /// The repository's own list, and then the user's. They need not exist.
    pub exclude_files: Vec<PathBuf>,
    pub ignores_case: bool,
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

        let user_directory = variable("XDG_CONFIG_HOME").or_else(|| Some(home()?.join(".config")));
        let user_file = |name: &str| Some(user_directory.as_ref()?.join("git").join(name));
        let system = variable("GIT_CONFIG_SYSTEM").unwrap_or_else(|| "/etc/gitconfig".into());
        let global = match variable("GIT_CONFIG_GLOBAL") {
            Some(file) => [Some(file), None],
            None => [user_file("config"), home().map(|home| home.join(".gitconfig"))],
        };
        let system = variable("GIT_CONFIG_NOSYSTEM").is_none().then_some(system);

        let mut config =
            Config { git_directory: own, excludes_file: user_file("ignore"), ignores_case: false };
        for file in system.into_iter().chain(global.into_iter().flatten()) {
            config.read(&file, 0);
        }
        config.read(&common.join("config"), 0);
        let global = config.excludes_file.map(|file| top.join(file));
        Repository {
            exclude_files: [common.join("info/exclude")].into_iter().chain(global).collect(),
            ignores_case: config.ignores_case,
        }
    }
}

/// The contents of a regular file. Anything else could block or never end, and counts as empty.
pub fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let mut text = Vec::new();
    if os::target(path)?.0 == Kind::File {
        os::open(path)?.read_to_end(&mut text)?;
    }
    Ok(text)
}

struct Config {
    git_directory: PathBuf,
    excludes_file: Option<PathBuf>,
    ignores_case: bool,
}

impl Config {
    fn read(&mut self, file: &Path, depth: usize) {
        let text = read_file(file).unwrap_or_default();
        let directory = file.parent().unwrap_or(file);
        let mut section: &[u8] = b"";
        for line in text.strip_prefix(UTF8_BOM).unwrap_or(&text).split(|&byte| byte == b'\n') {
            let mut line = line.trim_ascii();
            if let Some((header, rest)) = line.strip_prefix(b"[").and_then(|it| split(it, b']')) {
                (section, line) = (header, rest);
            }
            let (key, value) = split(line, b'=').unwrap_or((line, b"true"));
            let (name, condition) = split(section, b' ').unwrap_or((section, b""));
            let (value, condition) = (unquote(value), unquote(condition));
            let includes =
                match (&*name.to_ascii_lowercase(), &*key.trim_ascii().to_ascii_lowercase()) {
                    (b"core", b"excludesfile") => {
                        self.excludes_file = (!value.is_empty()).then(|| expand_home(&value));
                        false
                    }
                    (b"core", b"ignorecase") => {
                        self.ignores_case =
                            matches!(&*value.to_ascii_lowercase(), b"true" | b"yes" | b"on" | b"1");
                        false
                    }
                    (b"include", b"path") => true,
                    (b"includeif", b"path") => self.meets(&condition, directory),
                    _ => false,
                };
            if includes && depth < MAX_INCLUDE_DEPTH {
                self.read(&directory.join(expand_home(&value)), depth + 1);
            }
        }
    }

    /// Whether the condition of an `includeIf` in `directory` is about where the repository is,
    /// and holds.
    fn meets(&self, condition: &[u8], directory: &Path) -> bool {
        let Some((kind @ (b"gitdir" | b"gitdir/i"), glob)) = split(condition, b':') else {
            return false;
        };
        let glob =
            glob.strip_prefix(b"./").map_or(expand_home(glob), |it| directory.join(path_of(it)));
        let (start, glob): (&[u8], _) =
            (if glob.is_absolute() { b"/" } else { b"**/" }, with_slashes(&glob));
        let end: &[u8] = if glob.ends_with(b"/") { b"**" } else { b"" };
        let (Ok(rule), Ok(path)) = (
            RuleList::from_file(&[start, &glob, end].concat(), kind == b"gitdir/i"),
            self.git_directory.canonicalize(),
        ) else {
            return false;
        };
        let name = path.file_name().unwrap_or_default().as_encoded_bytes();
        rule.judge(Candidate { path: &with_slashes(&path), name, is_directory: true }).is_some()
    }
}

/// A value without its quotes, escapes, comment and outer spaces.
fn unquote(text: &[u8]) -> Vec<u8> {
    let (mut value, mut len, mut is_quoted) = (Vec::new(), 0, false);
    let mut bytes = text.trim_ascii().iter().copied();
    while let Some(byte) = bytes.next() {
        match byte {
            b'"' => is_quoted = !is_quoted,
            b'#' | b';' if !is_quoted => break,
            b'\\' => value.extend(bytes.next()),
            _ => value.push(byte),
        }
        if is_quoted || !byte.is_ascii_whitespace() {
            len = value.len();
        }
    }
    value.truncate(len);
    value
}

fn split(text: &[u8], separator: u8) -> Option<(&[u8], &[u8])> {
    memchr::memchr(separator, text).map(|at| (&text[..at], &text[at + 1..]))
}

fn expand_home(path: &[u8]) -> PathBuf {
    match (path.strip_prefix(b"~/"), home()) {
        (Some(rest), Some(home)) => home.join(path_of(rest)),
        _ => path_of(path),
    }
}

fn path_of(bytes: &[u8]) -> PathBuf {
    os::os_string(bytes.to_vec()).into()
}

fn home() -> Option<PathBuf> {
    variable("HOME").or_else(env::home_dir)
}

fn variable(name: &str) -> Option<PathBuf> {
    env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}
