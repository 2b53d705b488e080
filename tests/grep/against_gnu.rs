//! Random flags, patterns and files, with GNU grep as the reference.
//!
//! `GREP_CASES` sets the number of cases for each test, and `GREP_SEED` the first seed.

use std::io::{Write, stderr};
use std::os::unix::fs::symlink;

use fastrand::Rng;

use crate::folder::{Folder, RXMATCH, Run};

const WORDS: &[&str] = &[
    "a", "b", "ab", "abc", "Ab", "ba", "é", "Éa", "жук", "Жук", "x_1", "12", "a.b", "-", "*",
    "(a)", "a+", "{", "\t",
];

const FLAGS: &[&str] = &[
    "-i",
    "--no-ignore-case",
    "-v",
    "-v",
    "-w",
    "-x",
    "-c",
    "-l",
    "-L",
    "-o",
    "-o",
    "-q",
    "-s",
    "-b",
    "-H",
    "-h",
    "-n",
    "-n",
    "-T",
    "-Z",
    "-a",
    "-U",
    "-m1",
    "-m 2",
    "--max-count=5",
    "-m0",
    "-A1",
    "-A 2",
    "-B1",
    "--before-context 3",
    "-C0",
    "-C1",
    "-2",
    "-n1",
    "-1b",
    "-vn",
    "-Hbo",
    "--color=always",
    "--colour=always",
    "--color=never",
    "--color",
    "--label=in",
    "--line-buffered",
    "--no-group-separator",
    "--group-separator ==",
    "--group-separator=",
    "--cou",
    "--line-num",
    "--invert-match",
];

const COLOURS: &[&str] = &[
    "",
    "",
    "ne",
    "sl=1:cx=2",
    "mt=4:fn=:se=7",
    "rv:sl=1:cx=2:mc=5",
    "ms=:mc=3:ln=1;2:bn=9",
    "ln=5:fn=x:bn=7",
];

/// Calls `case` with each seed, or says that there is nothing to compare with.
fn for_each_seed(usual_count: u64, case: impl Fn(&mut Rng)) {
    let mut probe = Folder::new().command("grep", &["--version"]);
    let version = probe.current_dir("/").output().map(|output| output.stdout).unwrap_or_default();
    if !version.starts_with(b"grep (GNU grep) 3.") {
        // Not `eprintln!`, which the test harness would swallow.
        return stderr().write_all(b"SKIPPED: GNU grep 3 is not installed\n").unwrap();
    }
    let setting = |name: &str| std::env::var(name).ok().map(|value| value.parse::<u64>().unwrap());
    let first = setting("GREP_SEED").unwrap_or(0);
    (first..first + setting("GREP_CASES").unwrap_or(usual_count))
        .for_each(|seed| case(&mut Rng::with_seed(seed)));
}

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

/// Up to `most` entries of `choices`, split at their spaces.
fn some_of(rng: &mut Rng, choices: &[&str], most: usize) -> Vec<String> {
    (0..rng.usize(..=most)).flat_map(|_| pick(rng, choices).split(' ')).map(String::from).collect()
}

fn text(rng: &mut Rng, lines: usize, terminator: &str) -> String {
    let mut line = || some_of(rng, WORDS, 4).join(pick(rng, &[" ", " ", "", ","]));
    (0..lines).map(|_| line()).collect::<Vec<_>>().join(terminator)
        + pick(rng, &[terminator, terminator, ""])
}

/// A pattern in extended syntax, or with `escape` before the operators, in basic syntax.
fn posix(rng: &mut Rng, escape: &str, depth: u32) -> String {
    const ATOMS: &[&str] = &[
        "a",
        "a",
        "b",
        "c",
        "é",
        "ж",
        " ",
        ".",
        r"\.",
        r"\*",
        "[ab]",
        "[^a]",
        "[a-c]",
        "[]a]",
        "[^]-]",
        r"[\.]",
        "[[:alpha:]]",
        "[[:upper:]]",
        "[^[:lower:] ]",
        "[[:punct:][:digit:]]",
        "[[:space:]]",
        "[[=a=]1]",
        r"\w",
        r"\W",
        r"\s",
        r"\S",
    ];
    const REPEATS: &[&str] =
        &["", "", "", "", "", "*", "~+", "~?", "~{2~}", "~{,2~}", "~{1,~}", "~+~?"];
    let branch = |rng: &mut Rng| {
        let mut branch = String::from(if depth == 0 {
            pick(rng, &["", "", "", "", "^", r"\<", r"\b"])
        } else {
            ""
        });
        for _ in 0..rng.usize(1..4) {
            if depth == 0 && rng.u8(..6) == 0 {
                branch += &format!("~({}~)", posix(rng, escape, depth + 1));
                // GNU grep can take minutes over loops within loops.
                branch += pick(rng, &["", "~?", "~{2~}"]);
            } else {
                branch += pick(rng, ATOMS);
                branch += pick(rng, REPEATS);
            }
        }
        branch + if depth == 0 { pick(rng, &["", "", "", "", "$", r"\>", r"\b"]) } else { "" }
    };
    (0..rng.usize(1..3)).map(|_| branch(rng)).collect::<Vec<_>>().join("~|").replace('~', escape)
}

/// Gives both programs the same arguments, and compares all but the wording of errors.
fn compare(rng: &mut Rng, folder: &Folder, arguments: &[String], input: &str) {
    let colours = pick(rng, COLOURS);
    let [ours, theirs] = [RXMATCH, "grep"].map(|program| {
        Run::of(folder.command(program, arguments).env("GREP_COLORS", colours), input.as_bytes())
    });
    let case = format!("{arguments:?} with GREP_COLORS={colours}");
    let lines = |run: &Run| -> Vec<String> {
        run.stdout
            .split_inclusive(|&byte| byte == b'\n')
            .map(|it| String::from_utf8_lossy(it).into())
            .collect()
    };
    let (our_lines, their_lines) = (lines(&ours), lines(&theirs));
    let same = our_lines.iter().zip(&their_lines).take_while(|(a, b)| a == b).count();
    assert_eq!(our_lines.get(same), their_lines.get(same), "line {same} of {case}");
    assert_eq!(ours.status, theirs.status, "{case}: {}", ours.stderr);
    assert_eq!(ours.stderr.replace("rxmatch: ", "grep: "), theirs.stderr, "{case}");
}

#[test]
fn flags() {
    const PATTERNS: &[&str] =
        &["a", "ab", "b$", "^a", "жук", "é", "[0-9][0-9]*", "a.*b", "c", "zzz", "^$", "."];
    const OPERANDS: &[&str] = &["one", "one", "two", "-", "empty", "missing", "folder", "binary"];
    for_each_seed(700, |rng| {
        let terminator = pick(rng, &["\n", "\n", "\n", "\n", "\0"]);
        let folder = (Folder::new()
            .with("one", text(rng, 25, terminator))
            .with("two", text(rng, 4, terminator)))
        .with("binary", text(rng, 3, "\n") + "\0" + &text(rng, 3, "\n"))
        .with("patterns", "ba\n12\n")
        .with("empty", "")
        .with("folder/file", "");
        let mut arguments = some_of(rng, FLAGS, 5);
        arguments.extend(some_of(
            rng,
            &["-G", "-I", "--binary-files=binary", "-Gf patterns", "-d skip"],
            1,
        ));
        // Within a record, only the POSIX syntaxes let `.` match a line feed.
        arguments.extend((terminator == "\0").then(|| "-Gz".into()));
        let mut operands = some_of(rng, OPERANDS, 3);
        // Where the two programs stop reading a pipe is not specified.
        operands.sort();
        operands.dedup();
        arguments.extend(operands);
        arguments.extend(["-e".into(), pick(rng, PATTERNS).into()]);
        if rng.bool() {
            // Between two patterns, only the POSIX syntaxes prefer the longer match.
            arguments.extend(["-Ge".into(), pick(rng, PATTERNS).into()]);
        }
        let input = text(rng, 12, terminator);
        compare(rng, &folder, &arguments, &input);
    });
}

#[test]
fn patterns() {
    for_each_seed(700, |rng| {
        let syntax = pick(rng, &["-E", "-E", "-G", "-G", "-F"]);
        let mut arguments = some_of(rng, &["-i", "-x", "-ob", "-ob", "-v", "--color=always"], 2);
        arguments.extend([syntax.into(), "-n".into()]);
        for _ in 0..rng.usize(1..3) {
            let pattern = match syntax {
                "-F" => some_of(rng, WORDS, 2).concat(),
                _ => posix(rng, if syntax == "-G" { r"\" } else { "" }, 0),
            };
            arguments.extend(["-e".into(), pattern]);
        }
        let input = text(rng, 40, "\n");
        compare(rng, &Folder::new(), &arguments, &input);
    });
}

/// GNU grep's `-w` overlooks some empty matches, and misjudges some later matches in a line.
#[test]
fn whole_words() {
    for_each_seed(300, |rng| {
        let mut arguments = some_of(rng, &["-i", "-v"], 2);
        let (flags, pattern) = match rng.u8(..3) {
            0 => ("-obwFe", pick(rng, &["a", "ab", "é", "жук", "a.b", "12"]).into()),
            1 => ("-nwFe", format!("{}\n{}", pick(rng, WORDS), pick(rng, WORDS))),
            _ => ("-nwEe", format!("({}){}", posix(rng, "", 1), pick(rng, &["a", "b", "."]))),
        };
        arguments.extend([flags.into(), pattern]);
        let input = text(rng, 40, "\n");
        compare(rng, &Folder::new(), &arguments, &input);
    });
}

#[test]
fn trees() {
    const TREE_FLAGS: &[&str] = &[
        "-r",
        "-R",
        "-d recurse",
        "-d skip",
        "-c",
        "-l",
        "-L",
        "-h",
        "-C1",
        "-Z",
        "--include=*.c",
        "--include *.[ch]",
        "--include=?.txt",
        "--exclude=a*",
        "--exclude=[!a]*.c",
        "--exclude=src/*",
        r"--exclude=\[x*",
        "--exclude-from=globs",
        "--exclude-dir=deep",
        "--exclude-dir=s*/",
        "--exclude-dir=.*",
    ];
    const FILES: &[&str] =
        &["a.c", "b.c", "é.txt", "[x].h", "src/a.h", "src/c.c", "src/deep/b.txt", ".git/d.c"];
    for_each_seed(250, |rng| {
        let folder =
            FILES.iter().fold(Folder::new(), |folder, name| folder.with(name, text(rng, 4, "\n")));
        let folder = folder.with("globs", "*.h\n\nb.*\n");
        symlink("src/deep", folder.path("link")).unwrap();
        symlink("../a.c", folder.path("src/link.c")).unwrap();
        let mut arguments = vec![pick(rng, &["-r", "-r", "-R", "-s"]).into(), "a".into()];
        arguments.extend(some_of(rng, TREE_FLAGS, 4));
        arguments.extend(some_of(
            rng,
            &[".", "src", "src/", "src//", "./src/deep", "link", "a.c", "src/c.c"],
            2,
        ));
        compare(rng, &folder, &arguments, "a\n");
    });
}

/// Context, numbers and offsets must carry over from one block and thread to the next.
#[test]
fn files_of_many_blocks() {
    let text = text(&mut Rng::with_seed(0), 200_000, "\n");
    let folder = Folder::new().with("large", &text);
    for_each_seed(24, |rng| {
        const FLAGS: &[&str] =
            &["-n", "-b", "-v", "-c", "-o", "-A3", "-B2", "-C9000", "-m20000", "-m3", "-1n"];
        let mut arguments = some_of(rng, FLAGS, 4);
        arguments.push(pick(rng, &["abc", "^12 12 12", "b$", "Жук,Жук,"]).into());
        arguments.push(pick(rng, &["large", "large", "-"]).into());
        compare(rng, &folder, &arguments, &text);
    });
}
