//! Reads the curated benchmarks from the folder that `REBAR` names: the `benchmarks` folder of
//! <https://github.com/BurntSushi/rebar>.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use toml::{Table, Value};

use super::{Model, Repeats, Workload};

#[derive(Default)]
pub struct Rows {
    pub search: Vec<Workload>,
    pub compile: Vec<Workload>,
    /// Those with a pattern on each line.
    pub multi: Vec<Workload>,
}

/// There are no rows if `REBAR` is not set.
pub fn workloads() -> Rows {
    let Some(root) = std::env::var_os("REBAR") else { return Default::default() };
    let mut folder = Folder { root: root.into(), haystacks: HashMap::new() };
    let curated = folder.root.join("definitions/curated");
    let entries = fs::read_dir(&curated).unwrap_or_else(|error| fail(&curated, error));
    let mut paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "toml"));
    paths.sort();

    let mut rows = Rows::default();
    for path in paths {
        let file: Table = read_text(&path).parse().unwrap_or_else(|error| fail(&path, error));
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let family = stem.trim_start_matches(|c: char| c.is_ascii_digit() || c == '-');
        for row in file.get("bench").and_then(Value::as_array).into_iter().flatten() {
            let Some(workload) = folder.workload(family, row) else { continue };
            match row.get("regex").and_then(|regex| string(regex, "per-line")) {
                Some("pattern") => rows.multi.push(workload),
                _ if workload.model == Model::Compile => rows.compile.push(workload),
                _ => rows.search.push(workload),
            }
        }
    }
    rows
}

struct Folder {
    root: PathBuf,
    /// The files read so far: several rows share the large ones.
    haystacks: HashMap<String, &'static [u8]>,
}

impl Folder {
    /// `None` for a row of another model, or whose haystack is missing.
    fn workload(&mut self, family: &str, row: &Value) -> Option<Workload> {
        let model = match string(row, "model")? {
            "count" => Model::Count,
            "count-spans" => Model::CountSpans,
            "count-captures" => Model::CountCaptures,
            "grep" => Model::Grep,
            "grep-captures" => Model::GrepCaptures,
            "compile" => Model::Compile,
            _ => return None,
        };
        let name = format!("{family}/{}", string(row, "name")?);
        Some(Workload {
            model,
            pattern: self.pattern(row.get("regex")?)?,
            texts: vec![self.haystack(&name, row.get("haystack")?)?],
            bytes: true,
            unicode: flag(row, "unicode"),
            case_insensitive: flag(row, "case-insensitive"),
            count: number(row, "count"),
            repeats: Repeats::OnOneRegex,
            name,
        })
    }

    fn pattern(&self, regex: &Value) -> Option<String> {
        if let Some(pattern) = regex.as_str() {
            return Some(pattern.to_owned());
        }
        let source = read_text(&self.root.join("regexes").join(string(regex, "path")?));
        let quote = |line: &str| match flag(regex, "literal") {
            true => regex::escape(line),
            false => line.to_owned(),
        };
        let joined = |separator: &str| Vec::from_iter(source.lines().map(quote)).join(separator);
        Some(match string(regex, "per-line") {
            None => quote(source.trim()),
            Some("alternate") => joined("|"),
            Some(_) => joined("\n"),
        })
    }

    fn haystack(&mut self, row: &str, haystack: &Value) -> Option<&'static [u8]> {
        let mut text: &'static [u8] = match haystack.as_str().or(string(haystack, "contents")) {
            Some(contents) => contents.to_owned().leak().as_bytes(),
            None => self.file(row, string(haystack, "path")?)?,
        };
        if flag(haystack, "utf8-lossy") && str::from_utf8(text).is_err() {
            text = String::from_utf8_lossy(text).into_owned().leak().as_bytes();
        }
        let start_of = |line: usize| -> usize {
            text.split_inclusive(|&byte| byte == b'\n').take(line).map(<[u8]>::len).sum()
        };
        let start = number(haystack, "line-start").map_or(0, start_of);
        let end = number(haystack, "line-end").map_or(text.len(), start_of);
        let text = &text[start..end];
        Some(number(haystack, "repeat").map_or(text, |times| text.repeat(times).leak()))
    }

    fn file(&mut self, row: &str, name: &str) -> Option<&'static [u8]> {
        if !self.haystacks.contains_key(name) {
            let path = self.root.join("haystacks").join(name);
            let warn = |error: &_| eprintln!("leaving out {row}: {}: {error}", path.display());
            self.haystacks.insert(name.to_owned(), fs::read(&path).inspect_err(warn).ok()?.leak());
        }
        Some(self.haystacks[name])
    }
}

fn string<'a>(table: &'a Value, key: &str) -> Option<&'a str> {
    table.get(key)?.as_str()
}

fn number(table: &Value, key: &str) -> Option<usize> {
    table.get(key)?.as_integer()?.try_into().ok()
}

fn flag(table: &Value, key: &str) -> bool {
    table.get(key).and_then(Value::as_bool).unwrap_or(false)
}

fn read_text(path: &Path) -> String {
    fs::read_to_string(path).unwrap_or_else(|error| fail(path, error))
}

fn fail(path: &Path, error: impl std::fmt::Display) -> ! {
    eprintln!("REBAR: {}: {error}", path.display());
    std::process::exit(2)
}
