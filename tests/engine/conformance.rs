//! The cases in `../shared/conformance`, with each engine and with each kind of help turned off.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use rxmatch::tuning::Engine;
use toml::{Table, Value};

use crate::harness::case::{Options, Setup};
use crate::harness::ours::{OurSet, Ours};
use crate::harness::searcher::{Answer, Call, Groups};
use crate::harness::{Verdict, same};

/// How many of the cases a top-level API can express.
const APPLICABLE: usize = 1005;

#[test]
#[ignore = "needs ../shared"]
fn default_settings() {
    run_suite(&[Setup::default()]);
}

#[test]
#[ignore = "needs ../shared"]
fn each_engine_with_and_without_shortcuts() {
    let setups = |engine| [true, false].map(|shortcuts| Setup::new(engine, shortcuts, true));
    run_suite([Engine::Auto, Engine::Dfa, Engine::Nfa].map(setups).as_flattened());
}

#[test]
#[ignore = "needs ../shared"]
fn portable_kernels() {
    run_suite(&[Setup::new(Engine::Auto, true, false)]);
}

#[test]
#[ignore = "needs ../shared"]
fn no_room_in_the_cache() {
    run_suite(
        &[Engine::Auto, Engine::Dfa].map(|engine| Setup::new(engine, true, true).with_cache(0)),
    );
}

fn run_suite(setups: &[Setup]) {
    let mut cases = Vec::new();
    for path in files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/conformance")) {
        let mut file: Table = fs::read_to_string(&path).unwrap().parse().unwrap();
        let Some(Value::Array(tests)) = file.remove("test") else { panic!("{path:?} has no test") };
        cases.extend(tests.into_iter().map(Entry).filter(Entry::applies));
    }
    assert_eq!(cases.len(), APPLICABLE);
    let mut failures = 0;
    for case in &cases {
        if let Some((setup, fault)) = setups.iter().find_map(|it| Some((it, case.run(it).err()?))) {
            eprintln!("{}\n{setup:?}\n{fault}\n", case.0);
            failures += 1;
        }
    }
    assert_eq!(failures, 0, "the cases shown above fail");
}

fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap_or_else(|error| panic!("{folder:?}: {error}"));
    let paths = entries.map(|entry| entry.unwrap().path());
    let paths = paths.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] });
    paths.filter(|path| path.extension().is_some_and(|it| it == "toml")).collect()
}

/// One `[[test]]`.
struct Entry(Value);

impl Entry {
    fn flag(&self, key: &str) -> Option<bool> {
        self.0.get(key)?.as_bool()
    }

    fn string(&self, key: &str) -> Option<&str> {
        self.0.get(key)?.as_str()
    }

    fn match_limit(&self) -> usize {
        self.0.get("match-limit").map_or(usize::MAX, number)
    }

    fn is_anchored(&self) -> bool {
        self.flag("anchored") == Some(true)
    }

    fn kinds(&self) -> [Option<&str>; 2] {
        ["match-kind", "search-kind"].map(|key| self.string(key))
    }

    fn is_set(&self) -> bool {
        self.kinds() == [Some("all"), Some("overlapping")] && !self.is_anchored()
    }

    fn applies(&self) -> bool {
        let is_search = self.string("regex").is_some()
            && matches!(self.kinds(), [None | Some("leftmost-first"), None | Some("leftmost")])
            && (!self.is_anchored() || self.match_limit() == 1);
        (is_search || self.is_set()) && self.0.get("bounds").is_none()
    }

    fn options(&self) -> Options {
        let flags = match (self.flag("case-insensitive"), self.flag("unicode")) {
            (Some(true), Some(false)) => "i",
            (Some(true), _) => "iu",
            (_, Some(false)) => "",
            _ => "u",
        };
        let line_terminator = self.string("line-terminator").map_or(b'\n', |it| unescape(it)[0]);
        Options { bytes: self.flag("utf8") == Some(false), flags, line_terminator, ..Options::STR }
    }

    fn run(&self, setup: &Setup) -> Verdict {
        let haystack = self.string("haystack").unwrap();
        let text =
            if self.flag("unescape") == Some(true) { unescape(haystack) } else { haystack.into() };
        let matches = self.0["matches"].as_array().unwrap();
        let source = &self.0["regex"];
        let patterns = source.as_array().map_or(std::slice::from_ref(source), Vec::as_slice);
        let patterns: Vec<String> = patterns.iter().map(|it| it.as_str().unwrap().into()).collect();
        let verdict = if self.is_set() {
            let id = |found: &Value| found.get("id").map_or(0, number);
            let ids = Vec::from_iter(matches.iter().map(id).collect::<BTreeSet<_>>());
            OurSet::new(&patterns, &self.options(), setup)
                .map(|set| same("matches", (!ids.is_empty(), ids), set.matches_at(&text, 0)))
        } else {
            Ours::new(&patterns[0], &self.options(), setup)
                .map(|regex| self.search(&regex, &text, matches.iter().map(groups).collect()))
        };
        same(
            ("compiles", verdict.as_ref().err()),
            self.flag("compiles") != Some(false),
            verdict.is_ok(),
        )?;
        verdict.unwrap_or(Ok(()))
    }

    fn search(&self, regex: &Ours, text: &[u8], expected: Vec<Groups>) -> Verdict {
        let answer = |call| regex.searcher().answer(call, text);
        let (Answer::Spans(mut spans), Answer::Groups(mut found)) =
            (answer(Call::FindIter), answer(Call::CapturesIter))
        else {
            unreachable!("these calls give these answers")
        };
        if self.is_anchored() {
            spans.retain(|span| span.start == 0);
            found.retain(|groups| groups[0].as_ref().is_some_and(|span| span.start == 0));
            same("captures_anchored", found.first(), regex.captures_anchored(text, 0).as_ref())?;
            same("find_anchored", spans.first(), regex.find_anchored(text, 0).as_ref())?;
        } else {
            same("is_match", Answer::Flag(!expected.is_empty()), answer(Call::IsMatch))?;
        }
        spans.truncate(self.match_limit());
        found.truncate(self.match_limit());
        same("find_iter", expected.iter().filter_map(|groups| groups[0].clone()).collect(), spans)?;
        // A case may give only the span of the whole match.
        if expected.iter().all(|groups| groups.len() == 1) {
            found.iter_mut().for_each(|groups| groups.truncate(1));
        }
        same("captures_iter", expected, found)
    }
}

fn number(value: &Value) -> usize {
    value.as_integer().unwrap().try_into().unwrap()
}

fn groups(found: &Value) -> Groups {
    let found = found.get("span").or(found.get("spans")).unwrap_or(found);
    let span = |pair: &Value| Some(number(pair.get(0)?)..number(pair.get(1)?));
    if found[0].is_integer() {
        vec![span(found)]
    } else {
        found.as_array().unwrap().iter().map(span).collect()
    }
}

fn unescape(text: &str) -> Vec<u8> {
    let escape = regex::bytes::Regex::new(r"\\(?:x([[:xdigit:]]{2})|[nrt0\\])").unwrap();
    let byte = |found: &regex::bytes::Captures| match found[0][1] {
        b'x' => [u8::from_str_radix(str::from_utf8(&found[1]).unwrap(), 16).unwrap()],
        b'n' => [b'\n'],
        b'r' => [b'\r'],
        b't' => [b'\t'],
        b'0' => [0],
        other => [other],
    };
    escape.replace_all(text.as_bytes(), byte).into_owned()
}
