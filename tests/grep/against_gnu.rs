//! Random flags, patterns and files, with GNU grep as the reference.

use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStringExt;
use std::os::unix::fs::symlink;

use fastrand::Rng;

use crate::folder::{Folder, RXMATCH, Run, links};
use crate::seeds::{self, pick};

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

/// In texts and patterns, these stand for bytes that are not UTF-8.
const STRAY_BYTES: [(char, u8); 3] = [('①', 0xE9), ('②', 0x80), ('③', 0xFF)];
/// What `rxmatch` sees through and grep does not.
const ODDITIES: &[&str] = &["①", "a②", "③b", "\u{FEFF}", "\r"];

fn for_each_seed(usual_count: u64, case: impl Fn(&mut Rng)) {
    seeds::for_each(usual_count, "grep", "grep (GNU grep) 3.", case);
}

/// The name that the program is called by, and the locale.
#[derive(Clone, Copy, Debug)]
struct Setting {
    name: &'static str,
    locale: &'static str,
}

impl Setting {
    fn new(rng: &mut Rng, names: &[&'static str]) -> Setting {
        Setting { name: pick(rng, names), locale: pick(rng, &["C.UTF-8", "C.UTF-8", "C"]) }
    }

    fn is_lenient(self) -> bool {
        self.name == "rxmatch" && self.locale != "C"
    }

    /// Text that may have oddities, if both programs read them alike.
    fn text(self, rng: &mut Rng, lines: usize, terminator: &str) -> Vec<u8> {
        let oddities = if self.is_lenient() || rng.bool() { &[] } else { ODDITIES };
        bytes(&text_of(rng, &[WORDS, oddities].concat(), lines, terminator))
    }
}

fn bytes(text: &str) -> Vec<u8> {
    let stray = |c: char| STRAY_BYTES.iter().find(|it| it.0 == c).map(|it| vec![it.1]);
    text.chars().flat_map(|c| stray(c).unwrap_or_else(|| c.to_string().into())).collect()
}

/// Up to `most` entries of `choices`, split at their spaces.
fn some_of(rng: &mut Rng, choices: &[&str], most: usize) -> Vec<String> {
    (0..rng.usize(..=most)).flat_map(|_| pick(rng, choices).split(' ')).map(String::from).collect()
}

fn text(rng: &mut Rng, lines: usize, terminator: &str) -> String {
    text_of(rng, WORDS, lines, terminator)
}

fn text_of(rng: &mut Rng, words: &[&str], lines: usize, terminator: &str) -> String {
    let mut line = || some_of(rng, words, 4).join(pick(rng, &[" ", " ", "", ","]));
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

/// Gives both programs the same arguments, and compares their output, messages and status.
fn compare(rng: &mut Rng, setting: Setting, folder: &Folder, arguments: &[String], input: &[u8]) {
    let colours = pick(rng, COLOURS);
    let run = |program: &OsStr, first: Option<&str>| {
        let arguments = first.into_iter().chain(arguments.iter().map(String::as_str));
        let arguments: Vec<OsString> = arguments.map(|it| OsString::from_vec(bytes(it))).collect();
        let mut command = folder.command(program, &arguments);
        Run::of(command.env("GREP_COLORS", colours).env("LC_ALL", setting.locale), input)
    };
    let ours = match setting.name {
        "rxmatch" => run(RXMATCH.as_ref(), (setting.locale == "C").then_some("--bytes")),
        name => run(links().join(name).as_ref(), None),
    };
    // Some systems' `egrep` and `fgrep` add a warning that they are obsolete.
    let implied = [("egrep", "-E"), ("fgrep", "-F")].into_iter().find(|it| it.0 == setting.name);
    let theirs = run("grep".as_ref(), implied.map(|it| it.1));
    let case = format!("{setting:?} {arguments:?} with GREP_COLORS={colours}");
    let lines = |run: &Run| -> Vec<String> {
        run.stdout
            .split_inclusive(|&byte| byte == b'\n')
            .map(|it| it.escape_ascii().to_string())
            .collect()
    };
    let (our_lines, their_lines) = (lines(&ours), lines(&theirs));
    let same = our_lines.iter().zip(&their_lines).take_while(|(a, b)| a == b).count();
    assert_eq!(our_lines.get(same), their_lines.get(same), "line {same} of {case}");
    assert_eq!(ours.status, theirs.status, "{case}: {}", ours.stderr);
    // Some builds of grep 3.8 warn of a needless backslash, and others do not.
    let expected: String =
        theirs.stderr.split_inclusive('\n').filter(|it| !it.contains("stray \\")).collect();
    assert_eq!(ours.stderr.replace("rxmatch: ", "grep: "), expected, "{case}");
}

#[test]
fn flags() {
    const PATTERNS: &[&str] =
        &["a", "ab", "b$", "^a", "жук", "é", "[0-9][0-9]*", "a.*b", "c", "zzz", "^$", "."];
    const OPERANDS: &[&str] = &["one", "one", "two", "-", "empty", "missing", "folder", "binary"];
    for_each_seed(500, |rng| {
        let terminator = pick(rng, &["\n", "\n", "\n", "\n", "\0"]);
        let setting = Setting::new(rng, &["rxmatch", "grep"]);
        let mut arguments = some_of(rng, FLAGS, 5);
        // After a line that it withholds, grep prints the wrong lines as context.
        let has_context = arguments.iter().any(|it| {
            ["-A", "-B", "-C", "--be", "-2", "-n1", "-1"].iter().any(|flag| it.starts_with(flag))
        });
        let texts = if has_context && setting.locale != "C" {
            Setting { name: "rxmatch", ..setting }
        } else {
            setting
        };
        let folder = (Folder::new()
            .with("one", texts.text(rng, 25, terminator))
            .with("two", texts.text(rng, 4, terminator)))
        .with("binary", text(rng, 3, "\n") + "\0" + &text(rng, 3, "\n"))
        .with("patterns", "ba\n12\n")
        .with("empty", "")
        .with("folder/file", "");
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
        let input = texts.text(rng, 12, terminator);
        compare(rng, setting, &folder, &arguments, &input);
    });
}

#[test]
fn patterns() {
    for_each_seed(500, |rng| {
        let syntax = pick(rng, &["-E", "-E", "-G", "-G", "-F"]);
        let mut arguments = some_of(rng, &["-i", "-x", "-ob", "-ob", "-v", "--color=always"], 2);
        let (short_name, flags) = match syntax {
            "-E" => ("egrep", "-nE"),
            "-F" => ("fgrep", "-nF"),
            _ => ("grep", "-nG"),
        };
        let setting = Setting::new(rng, &["rxmatch", "grep", short_name, short_name]);
        arguments.push(if setting.name == short_name { "-n" } else { flags }.into());
        arguments.extend(some_of(rng, &["-a"], 1));
        for _ in 0..rng.usize(1..3) {
            let pattern = match syntax {
                "-F" => some_of(rng, WORDS, 2).concat(),
                _ => posix(rng, if syntax == "-G" { r"\" } else { "" }, 0),
            };
            arguments.extend(["-e".into(), pattern]);
        }
        // Next to a word's edge, grep takes a stray byte for a letter of Latin-1.
        let has_edge =
            arguments.iter().any(|it| [r"\<", r"\>", r"\b"].iter().any(|edge| it.contains(edge)));
        let input = if has_edge { text(rng, 40, "\n").into() } else { setting.text(rng, 40, "\n") };
        compare(rng, setting, &Folder::new(), &arguments, &input);
    });
}

#[test]
fn backreferences() {
    // The C library goes wrong where a group that is referred to repeats or can be empty.
    const GROUPS: &[&str] = &["a", ".", "[ab]", r"\w~+", "a~|b", "ab~?", "[^ ]~{2~}"];
    const GAPS: &[&str] = &["", "", " ", ".", ".*", "b*", "[ ,]"];
    for_each_seed(200, |rng| {
        let setting = Setting::new(rng, &["rxmatch", "grep"]);
        let (syntax, escape) = [("-G", r"\"), ("-E", ""), ("-P", "")][rng.usize(..3)];
        let pattern = format!(
            "{}~({}~){}\\1{}",
            pick(rng, &["", "", "^"]),
            pick(rng, GROUPS),
            pick(rng, GAPS),
            pick(rng, &["", "", "$", "b"])
        );
        // In grep 3.8, Perl's `\w` is ASCII.
        let pattern = if syntax == "-P" { pattern.replace(r"\w", "[a-z]") } else { pattern };
        let mut arguments = some_of(rng, &["-i", "-x", "-ob", "-v", "-c"], 2);
        arguments.extend([syntax.into(), "-ne".into(), pattern.replace('~', escape)]);
        let input = text(rng, 40, "\n");
        compare(rng, setting, &Folder::new(), &arguments, input.as_bytes());
    });
}

#[test]
fn perl_patterns() {
    const ATOMS: &[&str] =
        &["a", "b", ".", " ", "[^a]", r"\d", "[a-c]", "(?:a|ab)", "(?>a|ab)", r"\x61", "[^[]"];
    const REPEATS: &[&str] = &["", "", "", "*", "+", "?", "+?", "++", "*+", "{1,2}+"];
    const ASSERTIONS: &[&str] = &["", "", "", "^", "(?=b)", "(?!a)", "(?<= )", "(?<!b)"];
    for_each_seed(200, |rng| {
        let setting = Setting::new(rng, &["rxmatch", "grep"]);
        let piece =
            |rng: &mut Rng| [pick(rng, ASSERTIONS), pick(rng, ATOMS), pick(rng, REPEATS)].concat();
        let pattern: String = (0..rng.usize(1..4)).map(|_| piece(rng)).collect();
        let mut arguments = some_of(rng, &["-i", "-x", "-ob", "-v"], 2);
        arguments.extend(["-nPe".into(), pattern + pick(rng, &["", "", "$"])]);
        let input = text(rng, 40, "\n");
        compare(rng, setting, &Folder::new(), &arguments, input.as_bytes());
    });
}

#[test]
fn bytes_in_patterns() {
    const PATTERNS: &[&str] =
        &["①", "a②", "[①③]", "[^①]b", "[②-③]", "[^ -~]", "③*b", r"\①", "[é]", "^.$"];
    for_each_seed(150, |rng| {
        let setting =
            Setting { locale: "C", ..Setting::new(rng, &["rxmatch", "grep", "egrep", "fgrep"]) };
        let mut arguments = some_of(rng, &["-i", "-w", "-x", "-ob", "-v"], 2);
        arguments.push(pick(rng, PATTERNS).into());
        let input = setting.text(rng, 40, "\n");
        compare(rng, setting, &Folder::new(), &arguments, &input);
    });
}

/// Most of these are malformed, or get a warning.
#[test]
fn mistakes_in_patterns() {
    const PIECES: &[&str] = &[
        "a",
        "b",
        "(",
        ")",
        r"\(",
        r"\)",
        "[",
        "]",
        "[^",
        "[:",
        ":]",
        "[[:alpha:]]",
        "[[:no:]]",
        "[b-a]",
        "[[.ab.]]",
        r"a\{",
        r"\}",
        "a{",
        "}",
        "1",
        "2,1",
        ",",
        "99999",
        "a*",
        "|",
        r"\|",
        r"\3",
        "-",
    ];
    for_each_seed(400, |rng| {
        let setting = Setting { locale: "C", ..Setting::new(rng, &["grep", "egrep"]) };
        let pattern = pick(rng, &["", "", "", "", "*", "+?", "^*"]).to_owned()
            + "a"
            + &some_of(rng, PIECES, 3).concat()
            + pick(rng, &["", "", "", "\\"]);
        compare(rng, setting, &Folder::new(), &["-ce".into(), pattern], b"a\nab\n*a(\na{1}\n");
    });
}

#[test]
fn mistakes_in_flags() {
    const MISTAKES: &[&str] = &[
        "-k",
        "-p",
        "--json",
        "--no-such=1",
        "--line",
        "--files",
        "--count=1",
        "-A x",
        "-B-1",
        "--context=",
        "-m x",
        "-E",
        "-F",
        "-G",
        "-d up",
        "-d r",
        "-d sk",
        "-D re",
        "--binary-files=t",
        "-y",
        "-n-",
        "a",
        "a",
    ];
    for_each_seed(200, |rng| {
        let setting = Setting::new(rng, &["grep", "egrep", "fgrep"]);
        let mut arguments = some_of(rng, MISTAKES, 2);
        arguments.extend(some_of(rng, &["-e", "--regexp", "--inc"], 1));
        compare(rng, setting, &Folder::new(), &arguments, b"a\nA\n");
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
        let (setting, input) = (Setting::new(rng, &["rxmatch", "grep"]), text(rng, 40, "\n"));
        compare(rng, setting, &Folder::new(), &arguments, input.as_bytes());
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
        let setting = Setting::new(rng, &["rxmatch", "grep"]);
        compare(rng, setting, &folder, &arguments, b"a\n");
    });
}

/// Context, numbers and offsets must carry over from one block and thread to the next.
#[test]
fn files_of_many_blocks() {
    let text = text(&mut Rng::with_seed(0), 600_000, "\n");
    // The larger is mapped, and the smaller is read.
    let folder = Folder::new().with("large", &text).with("smaller", &text.as_bytes()[..2 << 20]);
    for_each_seed(12, |rng| {
        const FLAGS: &[&str] =
            &["-n", "-b", "-v", "-c", "-o", "-A3", "-B2", "-C9000", "-m20000", "-m3", "-1n"];
        let mut arguments = some_of(rng, FLAGS, 4);
        arguments.push(pick(rng, &["abc", "^12 12 12", "b$", "Жук,Жук,"]).into());
        arguments.push(pick(rng, &["large", "large", "smaller", "-"]).into());
        let setting = Setting { name: "rxmatch", locale: "C" };
        compare(rng, setting, &folder, &arguments, text.as_bytes());
    });
}
