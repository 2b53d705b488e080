//! Reads real programs' patterns, and texts in several scripts, from the folder that `WILD` names.
//! docs/performance.md has its layout.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

/// The sets whose programs run all their patterns on each line.
pub const RULE_SETS: [&str; 3] = ["gitleaks", "uap-browser", "lnav-samples"];

/// How a program runs each of its patterns.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Use {
    Lines,
    Scan,
    Lexer,
}

pub struct Set {
    pub name: String,
    /// With their flags written in.
    pub patterns: Vec<String>,
    pub text: Option<&'static str>,
    pub usage: Use,
    pub reads_groups: bool,
}

/// There are none if `WILD` is not set.
pub fn sets() -> Vec<Set> {
    std::env::var_os("WILD").map_or_else(Vec::new, |root| sets_in(root.as_ref()))
}

pub fn sets_in(root: &Path) -> Vec<Set> {
    let set = |folder: PathBuf| {
        let about = json(read(&folder.join("about.json")));
        let pattern = |line: &str| {
            let row = json(line);
            let pattern = row["pattern"].as_str().expect("each line has a pattern");
            match row["flags"].as_str() {
                None | Some("") => pattern.to_owned(),
                Some(flags) => format!("(?{flags}){pattern}"),
            }
        };
        Set {
            name: name_of(&folder),
            patterns: read(&folder.join("patterns.jsonl")).lines().map(pattern).collect(),
            text: Some(folder.join("text.txt"))
                .filter(|path| path.exists())
                .map(|path| read(&path)),
            usage: match about["use"].as_str() {
                Some("lines") => Use::Lines,
                Some("scan") => Use::Scan,
                _ => Use::Lexer,
            },
            reads_groups: about["groups"] == true,
        }
    };
    entries(&root.join("sets")).into_iter().map(set).collect()
}

/// Each with its name. There are none if `WILD` is not set.
pub fn texts() -> Vec<(String, &'static str)> {
    std::env::var_os("WILD").map_or_else(Vec::new, |root| texts_in(root.as_ref()))
}

pub fn texts_in(root: &Path) -> Vec<(String, &'static str)> {
    entries(&root.join("texts")).iter().map(|path| (name_of(path), read(path))).collect()
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let entries =
        fs::read_dir(folder).unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let mut paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

fn name_of(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

pub fn read(path: &Path) -> &'static str {
    let bytes = fs::read(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    String::from_utf8_lossy(&bytes).into_owned().leak()
}

fn json(text: &str) -> Value {
    serde_json::from_str(text).expect("it is JSON")
}
