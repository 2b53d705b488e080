//! Random flags, patterns, files, trees and ignore rules, with ripgrep as the reference.
//!
//! Every byte of standard output and the exit status must agree, but for times. The cases steer
//! clear of the common differences that docs/rg.md lists. Further seeds meet its rare ones.

use std::fs::{self, File};
use std::os::unix::fs::symlink;
use std::process::Stdio;
use std::sync::LazyLock;
use std::time::{Duration, SystemTime};

use fastrand::Rng;
use regex::bytes::Regex;

use crate::folder::{Folder, Run, links};
use crate::seeds::{self, pick};

const VERSION: &str = "ripgrep 15.2";

/// `RIPGREP` names it, since `rg` may well be a link to this program.
fn ripgrep() -> String {
    std::env::var("RIPGREP").unwrap_or_else(|_| "rg".into())
}

pub fn once(test: impl FnOnce()) {
    seeds::once(&ripgrep(), VERSION, test);
}

fn for_each(usual_count: u64, case: impl Fn(&mut Rng)) {
    seeds::for_each(usual_count, &ripgrep(), VERSION, case);
}

#[derive(Default)]
pub struct Case {
    pub arguments: Vec<String>,
    /// Where it runs, and the file on its standard input.
    pub directory: String,
    pub stdin: Option<String>,
    pub variables: Vec<(&'static str, String)>,
    /// ripgrep's threads print the files in any order.
    pub is_unordered: bool,
}

impl Case {
    pub fn add(&mut self, words: &str) {
        self.arguments.extend(words.split_whitespace().map(String::from));
    }

    fn add_some(&mut self, rng: &mut Rng, most: usize, choices: &[&str]) {
        (0..rng.usize(..=most)).for_each(|_| self.add(pick(rng, choices)));
    }

    fn has(&self, flags: &[&str]) -> bool {
        self.arguments.iter().any(|it| flags.contains(&it.as_str()))
    }

    fn outcome(&self, folder: &Folder, program: &str) -> (i32, Vec<String>, String) {
        static TIMES: LazyLock<Regex> =
            LazyLock::new(|| Regex::new(r#""(secs|nanos)":\d+|\d+\.\d{6}(s| seconds)"#).unwrap());
        let stdin = self.stdin.as_ref().map(|name| File::open(folder.path(name)).unwrap());
        let mut command = folder.command(program, &self.arguments);
        command.current_dir(folder.path(&self.directory)).envs(self.variables.clone());
        let run = Run::of(command.stdin(stdin.map_or(Stdio::null(), Stdio::from)), b"");
        let stdout = TIMES.replace_all(&run.stdout, b"TIME");
        let lines = stdout.split_inclusive(|&byte| byte == b'\n' || byte == 0);
        let mut lines: Vec<String> =
            lines.map(|line| line.escape_ascii().to_string().replace("\\\"", "\"")).collect();
        if self.is_unordered {
            lines.sort();
        }
        (run.status, lines, run.stderr)
    }

    /// Gives the status that both had.
    pub fn compare(&self, folder: &Folder) -> i32 {
        let theirs = self.outcome(folder, &ripgrep());
        let ours = self.outcome(folder, links().join("rg").to_str().unwrap());
        if theirs.2.contains("panicked at") && self.has(&["-U"]) && self.has(&["-m1", "-m2"]) {
            assert_eq!(ours.0, 0);
            return 0;
        }
        let same = ours.1.iter().zip(&theirs.1).take_while(|(a, b)| a == b).count();
        // ripgrep also reads ignore files that do not apply, and fails if they are malformed.
        let has_bad_rule = theirs.2.contains(": line ") && theirs.0 == 2 && ours.0 < 2;
        let show = |(status, lines, stderr): &(i32, Vec<String>, String)| {
            format!("{status} {} {stderr:?}", lines[same..lines.len().min(same + 2)].join(" "))
        };
        assert!(
            (ours.0 == theirs.0 || has_bad_rule) && ours.1 == theirs.1,
            "rg {:?} in {:?} < {:?}\n  after: {}\n   ours: {}\n theirs: {}",
            self.arguments,
            self.directory,
            self.stdin,
            same.checked_sub(1).map_or("", |last| &ours.1[last]),
            show(&ours),
            show(&theirs),
        );
        ours.0
    }
}

const WORDS: &[&str] =
    &["a", "b", "ab", "foo", "Foo", "bar", "12", "x_y", "-", ".", " ", " ", "\t", "\"\\"];
const FOREIGN_WORDS: &[&str] = &["é", "É", "жук", "e\u{301}", "７"];
/// None matches the empty string.
const ATOMS: &[&str] = &[
    "a",
    "b",
    "ab",
    "foo",
    "Foo",
    "o",
    "é",
    "ж",
    " ",
    ".",
    r"\w",
    r"\w+",
    r"\d+",
    r"\s",
    r"\S+",
    r"\W",
    "[a-f]",
    "[^a]",
    "[^ ]+",
    "[[:upper:]]",
    r"\p{Lu}",
    "(a|b)",
    "(?<n>o+)",
    "(ab?)",
    r"\.",
    r"\x46",
    "(?i:b)",
    "o{2}",
];
const EMPTY_ATOMS: &[&str] = &["^", "$", r"\b", "a*", ".*", "b?", r"\s*", "(o*)"];
const PERL_ATOMS: &[&str] = &[r"(?<=a)b", r"o(?=o)", r"(?<!f)o", r"(\w)\1", r"a\Kb", r"\h", "o++"];
const SPANNING_ATOMS: &[&str] = &[r"\n", r"\n", r"\s+", r"(?s:.)", r"\r?\n", r"[^o]+", r"\n\n"];

const MATCHING: &[&str] = &[
    "-i",
    "-S",
    "-s",
    "-w",
    "-x",
    "-v",
    "-F",
    "-m1",
    "-m2",
    "--no-invert-match",
    "--stop-on-nonmatch",
    "--engine auto",
    "--crlf",
    "--mmap",
    "--no-mmap",
    "-a",
    "--binary",
];
const LAYOUT: &[&str] = &[
    "-n",
    "-N",
    "-b",
    "--column",
    "--no-column",
    "-H",
    "-I",
    "-0",
    "--heading",
    "--no-heading",
    "-o",
    "--vimgrep",
    "-p",
    "--color=always",
    "--color never",
    "--trim",
    "-M6",
    "-M 12 --max-columns-preview",
    "--stats",
    "-A1",
    "-B1",
    "-C2",
    "-C0",
    "--passthru",
    "--context-separator=\\t+",
    "--no-context-separator",
    "--field-match-separator=::",
    "--field-context-separator=",
    "--path-separator=|",
    "-rX",
    "-r<$0|$1|${n}$$>",
    "--replace=",
    "--color=ansi --colors=highlight:bg:yellow",
    "--colors=match:none",
    "--colors=path:fg:0x33,4,5",
    "--colors=line:style:intense",
    "--colors=column:style:underline",
    "-p --hyperlink-format=vscode",
    "--color=always --hyperlink-format=default",
    "--include-zero",
    "--line-buffered",
];
const MODES: &[&str] =
    &["-c", "--count-matches", "-l", "--files-without-match", "--json", "--json", "-q"];

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Lines,
    Multiline,
    Binary,
    Encoded,
    Large,
}

fn text(rng: &mut Rng, is_ascii: bool, line_end: &str) -> String {
    let word = |rng: &mut Rng| {
        let is_foreign = !is_ascii && rng.u8(..5) == 0;
        pick(rng, if is_foreign { FOREIGN_WORDS } else { WORDS })
    };
    let line = |rng: &mut Rng| (0..rng.usize(..7)).map(|_| word(rng)).collect::<String>();
    let lines: Vec<String> = (0..rng.usize(..10)).map(|_| line(rng)).collect();
    lines.join(line_end) + pick(rng, &[line_end, line_end, ""])
}

fn contents(rng: &mut Rng, kind: Kind, is_ascii: bool, line_end: &str) -> Vec<u8> {
    let piece = |rng: &mut Rng| text(rng, is_ascii, line_end).into_bytes();
    let filler = |rng: &mut Rng, most: usize| {
        format!("{}{line_end}", "=".repeat(rng.usize(200..900))).repeat(rng.usize(..most))
    };
    match (kind, rng.u8(..4)) {
        (Kind::Binary, 0) => [piece(rng), vec![0], piece(rng)].concat(),
        (Kind::Binary, 1 | 2) => {
            let parts = [piece(rng), filler(rng, 250).into(), piece(rng), filler(rng, 30).into()];
            [parts.concat(), piece(rng), vec![0], piece(rng)].concat()
        }
        (Kind::Encoded, 0) => [b"\xEF\xBB\xBF".to_vec(), piece(rng)].concat(),
        (Kind::Encoded, 1) => {
            let text = format!("\u{FEFF}{}", text(rng, is_ascii, line_end));
            text.encode_utf16()
                .flat_map(if rng.bool() { u16::to_le_bytes } else { u16::to_be_bytes })
                .collect()
        }
        (Kind::Encoded, 2) if !is_ascii => [piece(rng), b"=\xE9=".to_vec(), piece(rng)].concat(),
        (Kind::Large, _) => {
            (0..8).flat_map(|_| [piece(rng), filler(rng, 2500).into()]).flatten().collect()
        }
        _ => piece(rng),
    }
}

fn search_of_files(rng: &mut Rng, kind: Kind) {
    let mut case = Case::default();
    case.add_some(rng, 2, MATCHING);
    case.add_some(rng, 5, LAYOUT);
    case.add_some(rng, 1, MODES);
    match kind {
        Kind::Lines => case.add_some(rng, 1, &["-P", "-P", "--null-data", "--no-unicode"]),
        Kind::Multiline => case.add(pick(rng, &["-U", "-U", "-U --multiline-dotall", "-U -P"])),
        Kind::Encoded => case.add_some(
            rng,
            1,
            &["-E latin1", "-E utf-8", "-E none -a", "-E utf-16le -a", "-E auto"],
        ),
        Kind::Binary | Kind::Large => {}
    }
    // An empty match is never inside a character here.
    let may_be_empty = rng.bool() && !case.has(&["-E"]);
    let atom = |rng: &mut Rng| match rng.u8(..6) {
        0 | 1 if may_be_empty => pick(rng, EMPTY_ATOMS),
        2 if case.has(&["-P", "auto"]) => pick(rng, PERL_ATOMS),
        3 | 4 if kind == Kind::Multiline => pick(rng, SPANNING_ATOMS),
        _ => pick(rng, ATOMS),
    };
    let pattern = |rng: &mut Rng| match kind {
        Kind::Large => pick(rng, &["foo", r"\bab?", "^.?$", r"\d+$"]).to_owned(),
        _ => (0..[1, 1, 2, 2, 3][rng.usize(..5)]).map(|_| atom(rng)).collect::<String>(),
    };
    let patterns: Vec<String> = (0..[1, 1, 1, 2][rng.usize(..4)]).map(|_| pattern(rng)).collect();
    case.arguments.extend(patterns.iter().map(|pattern| format!("--regexp={pattern}")));

    let line_end = match () {
        _ if case.has(&["--null-data"]) => "\0",
        _ if case.has(&["--crlf"]) => pick(rng, &["\r\n", "\r\n", "\n"]),
        _ => pick(rng, &["\n", "\n", "\n", "\r\n"]),
    };
    let names: &[&str] =
        if kind == Kind::Large { &["d/one"] } else { &["d/one", "d/two", "d/e/3 é"] };
    let folder = names.iter().fold(Folder::new(), |folder, name| {
        let contents = contents(rng, kind, may_be_empty, line_end);
        println!("{name}: {}", contents[..contents.len().min(300)].escape_ascii());
        folder.with(name, contents)
    });
    match rng.u8(..6) {
        0 => case.stdin = Some("d/one".into()),
        1 => case.add("d/one"),
        2 => case.add("-j1 d/one d/one"),
        3 => case.add("--sort=path d"),
        4 => case.add("-j2 -g one"),
        _ => case.add("-j1"),
    }
    if !is_known_difference(&case, kind, &patterns) {
        case.compare(&folder);
    }
}

/// See "Differences from ripgrep" in docs/rg.md.
fn is_known_difference(case: &Case, kind: Kind, patterns: &[String]) -> bool {
    let has_context = case.has(&["-A1", "-B1", "-C2", "--passthru"]);
    let has_start =
        case.has(&["-x"]) || patterns.iter().any(|it| it.replace("[^", "").contains('^'));
    let has_links = case.arguments.iter().any(|it| it.starts_with("--hyperlink"));
    let ends_with_line = patterns.iter().all(|it| it.ends_with(r"\n"));
    kind == Kind::Binary && has_context && !case.has(&["--json", "-a"])
        || kind == Kind::Multiline && case.has(&["-v"]) && !ends_with_line
        || has_start && case.has(&["--null-data", "-P", "auto"])
        || kind == Kind::Binary && case.has(&["--files-without-match"])
        || has_links && case.has(&["--path-separator=|"])
}

#[test]
fn lines() {
    for_each(600, |rng| search_of_files(rng, Kind::Lines));
}

#[test]
fn several_lines() {
    for_each(400, |rng| search_of_files(rng, Kind::Multiline));
}

#[test]
fn binary_files() {
    for_each(200, |rng| search_of_files(rng, Kind::Binary));
}

#[test]
fn encodings() {
    for_each(200, |rng| search_of_files(rng, Kind::Encoded));
}

#[test]
fn large_files() {
    for_each(15, |rng| search_of_files(rng, Kind::Large));
}

const DIRECTORIES: &[&str] = &["a", "b", "src", ".d", "é"];
const FILES: &[&str] = &[
    "ab", "x.o", "X.O", "y.c", "z.h", "m.rs", ".h.rs", ".h", "a b", "#c", "!c", "[c]", "*", "ж",
    "{a,b}", "a+", "Makefile",
];
const COMPONENTS: &[&str] = &[
    "a", "b", "src", ".d", "é", "ab", "x.o", "*", "*", "**", "**", "?", "??", "*.o", "*.[co]",
    "a*", "*b", "**b", ".*", "[a-c]", "[!a]*", "[^.]*", "[]a]", "[c-a]*", "[a-]", "[a", "a b",
    "#c", r"\#c", r"\!c", r"\[c]", r"\*", "{a,b}", "*.{c,rs}", "a{,b}", "{a", "SRC", "m.RS",
];
const FILTERS: &[&str] = &[
    "--hidden",
    "-.",
    "--no-hidden",
    "-u",
    "-uu",
    "--no-ignore",
    "--ignore",
    "--no-ignore-dot",
    "--no-ignore-vcs",
    "--ignore-vcs",
    "--no-ignore-exclude",
    "--no-ignore-global",
    "--no-ignore-parent",
    "--no-require-git",
    "-L",
    "-d1",
    "--max-depth 2",
    "--max-filesize 2",
    "-tc",
    "-trust",
    "-Tcpp",
    "-t all",
    "-T all",
    "--type-add x:*.o -tx",
    "--type-add x:include:c,make -tx",
    "--type-clear c --type-add c:a* -tc",
    "--glob-case-insensitive",
    "--ignore-file-case-insensitive",
    "--no-ignore-files",
    "--one-file-system",
    "--no-ignore-messages",
    "-0",
];

fn rule(rng: &mut Rng) -> String {
    let path: Vec<&str> =
        (0..[1, 1, 1, 2, 2, 3][rng.usize(..6)]).map(|_| pick(rng, COMPONENTS)).collect();
    [
        pick(rng, &["", "", "", "/", "!", "!", "!/"]),
        &path.join("/"),
        pick(rng, &["", "", "", "/", " "]),
    ]
    .concat()
}

fn directory(rng: &mut Rng) -> String {
    (0..rng.usize(..4)).map(|_| format!("{}/", pick(rng, DIRECTORIES))).collect()
}

/// A tree in `top`, and some of its directories.
fn tree(rng: &mut Rng) -> (Folder, Vec<String>) {
    let mut folder = Folder::new();
    let places: Vec<String> = (0..12)
        .map(|index| format!("top/{}", if index == 0 { String::new() } else { directory(rng) }))
        .collect();
    let place = |rng: &mut Rng| places[rng.usize(..places.len())].clone();
    for index in 0..50 {
        let name = places[index % places.len()].clone() + pick(rng, FILES);
        folder = folder.with(&name, pick(rng, &["x\n", "x x\n", "y"]));
        let time = SystemTime::UNIX_EPOCH + Duration::from_secs(rng.u64(..1 << 30));
        File::open(folder.path(name)).unwrap().set_modified(time).unwrap();
    }
    let mut lists = vec![
        ".home/.config/git/ignore".to_owned(),
        "given".into(),
        ".ignore".into(),
        ".gitignore".into(),
    ];
    for name in [".gitignore", ".gitignore", ".gitignore", ".ignore", ".rgignore"] {
        lists.push(place(rng) + name);
    }
    for top in ["top/".to_owned(), place(rng)] {
        match rng.u8(..4) {
            0 => {}
            1 => fs::create_dir_all(folder.path(top + ".jj")).unwrap(),
            _ => lists.push(top + ".git/info/exclude"),
        }
    }
    for list in lists {
        let rules: String =
            (0..rng.usize(..3)).map(|_| rule(rng) + pick(rng, &["\n", "\n", "\r\n"])).collect();
        println!("{list}: {rules:?}");
        folder = folder.with(list, rules);
    }
    for name in ["link", "other"] {
        let target = folder.path(place(rng) + pick(rng, &["", "ab"]));
        symlink(target, folder.path(place(rng) + name)).unwrap();
    }
    (folder, places)
}

#[test]
fn trees() {
    for_each(120, |rng| {
        let (folder, places) = tree(rng);
        for _ in 0..4 {
            let mut case = Case { directory: places[rng.usize(..3)].clone(), ..Case::default() };
            case.add_some(rng, 4, FILTERS);
            for _ in 0..rng.usize(..5).saturating_sub(2) {
                case.arguments.extend([pick(rng, &["-g", "-g", "--iglob"]).to_owned(), rule(rng)]);
            }
            if rng.u8(..4) == 0 {
                case.arguments.push(format!("--ignore-file={}", folder.path("given").display()));
            }
            case.add(pick(rng, &["--files", "--files", "-c x"]));
            let order = pick(
                rng,
                &[
                    "-j1",
                    "--sort path",
                    "--sortr path",
                    "--sort modified",
                    "--sortr=modified",
                    "-j2",
                ],
            );
            case.add(order);
            case.is_unordered = order == "-j2";
            let other = folder.path(&places[rng.usize(..places.len())]).display().to_string();
            match rng.u8(..6) {
                0 => case.add("."),
                1 => case.arguments.push(other),
                2 => case.add(pick(rng, &["a", "./src/", "b ab"])),
                _ => {}
            }
            if rng.u8(..5) == 0 {
                // Some of the flags come from a file.
                let moved = case.arguments.drain(..rng.usize(..case.arguments.len()));
                let lines: String =
                    moved.map(|argument| format!("# note\n {argument}\n\n")).collect();
                println!("config: {lines:?}");
                fs::write(folder.path("config"), lines).unwrap();
                case.variables
                    .push(("RIPGREP_CONFIG_PATH", folder.path("config").display().to_string()));
            }
            case.compare(&folder);
        }
    });
}

/// Each flag that ripgrep's completions name is tried, with a value that some flags take.
#[test]
fn every_flag_and_type() {
    once(|| {
        let folder = Folder::new().with("file", "a\nb\n");
        let script =
            Run::of(&mut folder.command(ripgrep(), &["--generate=complete-fish"]), b"").stdout;
        let names = Regex::new(r" -l ([a-z0-9-]+)").unwrap();
        let mut tried = 0;
        for name in
            names.captures_iter(&script).map(|it| String::from_utf8(it[1].to_vec()).unwrap())
        {
            if ["help", "version", "pcre2-version", "regex-size-limit"].contains(&&*name) {
                continue;
            }
            let arguments =
                [format!("--{name}"), "1".into(), "-ea".into(), "-j1".into(), "file".into()];
            Case { arguments: arguments.into(), ..Case::default() }.compare(&folder);
            tried += 1;
        }
        Case { arguments: vec!["--type-list".into()], ..Case::default() }.compare(&folder);
        assert!(tried > 140, "only {tried} flags were found");
    });
}
