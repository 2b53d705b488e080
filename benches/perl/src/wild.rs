//! The sets of real patterns in ../shared/wild, each with the text that it is run on.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

/// How the program that a set comes from runs each pattern.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    /// For the first match in each line.
    Lines,
    /// For every match in the whole text.
    Scan,
    /// For a match that starts at each token.
    Tokens,
}

pub struct Set {
    pub name: String,
    /// With their flags in front.
    pub patterns: Vec<String>,
    pub text: String,
    pub usage: Use,
    pub reads_groups: bool,
}

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

fn sorted_entries(folder: &str) -> Vec<PathBuf> {
    let folder = root().join(folder);
    let entries =
        fs::read_dir(&folder).unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let mut paths = Vec::from_iter(entries.map(|entry| entry.expect("a readable folder").path()));
    paths.sort();
    paths
}

/// The first `bytes` of each of the shared texts.
pub fn prose(bytes: usize) -> String {
    let texts = sorted_entries("../shared/wild/texts").into_iter().map(|path| read(&path));
    texts
        .flat_map(|text| [text[..text.floor_char_boundary(bytes)].to_owned(), "\n".into()])
        .collect()
}

/// Rust and Python from this project, and a sample in the languages of the other lexers.
pub fn source_code() -> String {
    let files = [
        "benches/perl/sample.txt",
        "src/span.rs",
        "src/payoff.rs",
        "src/hash.rs",
        "scripts/unicode_tables.py",
    ];
    files.map(|file| read(&root().join(file))).concat()
}

pub fn sets() -> Vec<Set> {
    sorted_entries("../shared/wild/sets").iter().map(|folder| set(folder)).collect()
}

fn set(folder: &Path) -> Set {
    let json = |text: &str| serde_json::from_str::<Value>(text).expect("valid JSON");
    let about = json(&read(&folder.join("about.json")));
    let pattern = |line: &str| {
        let entry = json(line);
        let pattern = entry["pattern"].as_str().expect("a pattern");
        match entry["flags"].as_str() {
            None | Some("") => pattern.to_owned(),
            Some(flags) => format!("(?{flags}){pattern}"),
        }
    };
    let own_text = fs::read_to_string(folder.join("text.txt"));
    Set {
        name: folder.file_name().unwrap_or_default().to_string_lossy().into_owned(),
        patterns: read(&folder.join("patterns.jsonl")).lines().map(pattern).collect(),
        text: own_text.unwrap_or_else(|_| source_code() + &prose(4000)),
        usage: match (about["use"].as_str(), about["dialect"].as_str()) {
            (Some("scan"), _) => Use::Scan,
            (Some("lexer"), Some("python")) => Use::Tokens,
            _ => Use::Lines,
        },
        reads_groups: about["groups"] == true,
    }
}

/// Where each word starts, and each other character.
pub fn token_starts(text: &str) -> Vec<usize> {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let begins = |&(at, c): &(usize, char)| !(is_word(c) && text[..at].ends_with(is_word));
    text.char_indices().filter(begins).map(|(at, _)| at).collect()
}
