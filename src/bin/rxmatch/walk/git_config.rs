//! Reads git's configuration, for the little in it that is about ignoring files.

use std::env;
use std::path::{Path, PathBuf};

use rxmatch::bytes::RegexBuilder;

use super::rules::{read_file, with_slashes};
use crate::input::UTF8_BOM;
use crate::os;
use crate::pattern::{Wildcards, translate_wildcards};

/// As in git, which gives up on a cycle there.
const MAX_INCLUDE_DEPTH: usize = 10;

/// What the conditions of `includeIf` ask about.
#[derive(Default)]
pub struct Circumstances {
    /// The repository's directory, by each of the paths that git would try.
    pub git_directories: Vec<PathBuf>,
    pub branch: Option<Vec<u8>>,
    pub remote_urls: Vec<Vec<u8>>,
}

#[derive(Default)]
pub struct Config {
    pub excludes_file: Option<PathBuf>,
    pub ignores_case: bool,
    pub has_worktree_file: bool,
    pub remote_urls: Vec<Vec<u8>>,
    /// Some include depends on the URLs, which may come after it.
    pub asks_for_urls: bool,
}

/// A setting's name, such as `remote`, `origin` and `url`.
#[derive(Clone, Copy)]
struct Key<'k> {
    section: &'k [u8],
    subsection: &'k [u8],
    name: &'k [u8],
}

impl Config {
    /// What the system's and the user's files say. Includes are followed only in `circumstances`.
    pub fn of_user(circumstances: Option<&Circumstances>) -> Config {
        let user_directory = variable("XDG_CONFIG_HOME").or_else(|| Some(home()?.join(".config")));
        let user_file = |name: &str| Some(user_directory.as_ref()?.join("git").join(name));
        let system = variable("GIT_CONFIG_SYSTEM").unwrap_or_else(|| "/etc/gitconfig".into());
        let has_system = !env::var("GIT_CONFIG_NOSYSTEM").is_ok_and(|it| is_true(it.as_bytes()));
        let global = match variable("GIT_CONFIG_GLOBAL") {
            Some(file) => [Some(file), None],
            None => [user_file("config"), home().map(|home| home.join(".gitconfig"))],
        };
        let mut config = Config { excludes_file: user_file("ignore"), ..Config::default() };
        for file in has_system.then_some(system).into_iter().chain(global.into_iter().flatten()) {
            config.read(&file, circumstances, 0);
        }
        config
    }

    /// `depth` is how many includes have led here.
    pub fn read(&mut self, file: &Path, circumstances: Option<&Circumstances>, depth: usize) {
        let text = read_file(file).unwrap_or_default();
        let (mut section, mut subsection): (&[u8], _) = (b"", Vec::new());
        for line in text.strip_prefix(UTF8_BOM).unwrap_or(&text).split(|&byte| byte == b'\n') {
            let mut line = line.trim_ascii();
            if let Some((header, rest)) = line.strip_prefix(b"[").and_then(split_header) {
                let (name, quoted) = split(header, b' ').unwrap_or((header, b""));
                (section, subsection, line) = (name, unquote(quoted), rest);
            }
            let (name, value) = split(line, b'=').unwrap_or((line, b"true"));
            let key = Key { section, subsection: &subsection, name: name.trim_ascii() };
            self.set(key, &unquote(value), file, circumstances, depth);
        }
    }

    /// Takes in `GIT_CONFIG_COUNT` with its variables, and what `git -c` hands to its children.
    pub fn read_environment(&mut self, circumstances: &Circumstances) {
        let bytes = |name: String| Some(env::var_os(name)?.into_encoded_bytes());
        let count = env::var("GIT_CONFIG_COUNT").ok().and_then(|count| count.trim().parse().ok());
        let numbered = (0..count.unwrap_or(0)).map_while(|index: usize| {
            bytes(format!("GIT_CONFIG_KEY_{index}")).zip(bytes(format!("GIT_CONFIG_VALUE_{index}")))
        });
        let handed_down = parameters(&bytes("GIT_CONFIG_PARAMETERS".into()).unwrap_or_default());
        for (key, value) in numbered.chain(handed_down) {
            let Some((section, rest)) = split(&key, b'.') else { continue };
            let (subsection, name) = match memchr::memrchr(b'.', rest) {
                Some(dot) => (&rest[..dot], &rest[dot + 1..]),
                None => (&[][..], rest),
            };
            let key = Key { section, subsection, name };
            self.set(key, &value, Path::new(""), Some(circumstances), 0);
        }
    }

    fn set(
        &mut self,
        key: Key<'_>,
        value: &[u8],
        file: &Path,
        circumstances: Option<&Circumstances>,
        depth: usize,
    ) {
        let (section, name) = (key.section.to_ascii_lowercase(), key.name.to_ascii_lowercase());
        let mut includes = false;
        match (&*section, key.subsection, &*name) {
            (b"core", b"", b"excludesfile") => {
                self.excludes_file = (!value.is_empty()).then(|| expand_home(value));
            }
            (b"core", b"", b"ignorecase") => self.ignores_case = is_true(value),
            (b"extensions", b"", b"worktreeconfig") => self.has_worktree_file = is_true(value),
            (b"remote", _, b"url") => self.remote_urls.push(value.to_vec()),
            (b"include", b"", b"path") => includes = circumstances.is_some(),
            (b"includeif", condition, b"path") => {
                self.asks_for_urls |= condition.starts_with(b"hasconfig:");
                includes = circumstances.is_some_and(|it| it.meet(condition, file));
            }
            _ => {}
        }
        if includes && depth < MAX_INCLUDE_DEPTH {
            let included = file.parent().unwrap_or(file).join(expand_home(value));
            self.read(&included, circumstances, depth + 1);
        }
    }
}

impl Circumstances {
    /// Whether the condition of an `includeIf` in `file` holds.
    fn meet(&self, condition: &[u8], file: &Path) -> bool {
        // A last slash stands for all that is below.
        let opened = |glob: &[u8]| [glob, if glob.ends_with(b"/") { b"**" } else { b"" }].concat();
        match split(condition, b':') {
            Some((kind @ (b"gitdir" | b"gitdir/i"), glob)) => {
                let real = |path: &Path| path.canonicalize().ok();
                let glob = match glob {
                    [b'.', b'/', rest @ ..] => {
                        real(file).and_then(|it| Some(below(it.parent()?, rest)))
                    }
                    [b'~', b'/', rest @ ..] => home().and_then(|it| Some(below(&real(&it)?, rest))),
                    _ if path_of(glob).has_root() => Some(glob.to_vec()),
                    _ => Some([b"**/", glob].concat()),
                };
                let paths = self.git_directories.iter().map(|path| with_slashes(path));
                glob.is_some_and(|glob| matches_any(&opened(&glob), kind == b"gitdir/i", paths))
            }
            Some((b"onbranch", glob)) => matches_any(&opened(glob), false, &self.branch),
            Some((b"hasconfig", rest)) => (rest.strip_prefix(b"remote.*.url:"))
                .is_some_and(|glob| matches_any(glob, false, &self.remote_urls)),
            _ => false,
        }
    }
}

fn matches_any(
    glob: &[u8],
    ignores_case: bool,
    texts: impl IntoIterator<Item = impl AsRef<[u8]>>,
) -> bool {
    let regex = translate_wildcards(glob, Wildcards::Git).ok().and_then(|regex| {
        let mut builder = RegexBuilder::new(&format!("^{regex}$"));
        builder
            .unicode(false)
            .dot_matches_new_line(true)
            .case_insensitive(ignores_case)
            .build()
            .ok()
    });
    regex.is_some_and(|regex| texts.into_iter().any(|text| regex.is_match(text.as_ref())))
}

/// `glob` within `directory`, whose own name has no wildcards.
fn below(directory: &Path, glob: &[u8]) -> Vec<u8> {
    let path = with_slashes(&directory.join("")).into_owned();
    let escaped = path
        .into_iter()
        .flat_map(|byte| b"*?[\\".contains(&byte).then_some(b'\\').into_iter().chain([byte]));
    escaped.chain(glob.iter().copied()).collect()
}

/// Reads settings that are quoted as for a shell: `'key'='value'` or `'key=value'`.
fn parameters(text: &[u8]) -> Vec<(Vec<u8>, Vec<u8>)> {
    let (mut words, mut word, mut is_quoted) = (Vec::new(), Vec::new(), false);
    let mut bytes = text.iter().copied();
    while let Some(byte) = bytes.next() {
        match byte {
            b'\'' => is_quoted = !is_quoted,
            b'\\' if !is_quoted => word.extend(bytes.next()),
            b' ' if !is_quoted => words.push(std::mem::take(&mut word)),
            _ => word.push(byte),
        }
    }
    words.push(word);
    let setting = |word: &Vec<u8>| split(word, b'=').map(|(key, value)| (key.into(), value.into()));
    words.iter().filter_map(setting).collect()
}

/// Parts a section's header from the rest of its line. A quoted name may have `]` in it.
fn split_header(line: &[u8]) -> Option<(&[u8], &[u8])> {
    let mut is_quoted = false;
    let end = line.iter().position(|&byte| {
        is_quoted ^= byte == b'"';
        byte == b']' && !is_quoted
    })?;
    Some((&line[..end], &line[end + 1..]))
}

fn is_true(value: &[u8]) -> bool {
    matches!(&*value.to_ascii_lowercase(), b"true" | b"yes" | b"on" | b"1")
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

pub fn path_of(bytes: &[u8]) -> PathBuf {
    os::os_string(bytes.to_vec()).into()
}

fn home() -> Option<PathBuf> {
    variable("HOME").or_else(env::home_dir)
}

pub fn variable(name: &str) -> Option<PathBuf> {
    env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}
