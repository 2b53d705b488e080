//! The command line, and cases that other greps got wrong.

use std::path::Path;

use serde_json::Value;

use crate::folder::{Folder, RXMATCH, Run, piped};

#[test]
#[ignore = "needs ../shared"]
fn reported_against_other_greps() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/grep/reported.jsonl");
    let cases = std::fs::read_to_string(path).unwrap();
    assert!(!cases.is_empty());
    for case in cases.lines() {
        let case: Value = serde_json::from_str(case).unwrap();
        let text = |key: &str| case[key].as_str().unwrap();
        let arguments: Vec<&str> =
            case["args"].as_array().unwrap().iter().map(|it| it.as_str().unwrap()).collect();
        println!("{}", text("fault"));
        piped(&arguments, text("stdin")).gives(
            case["exit"].as_i64().unwrap() as i32,
            text("stdout"),
            "",
        );
    }
}

#[test]
#[ignore = "needs ../shared"]
fn shared_commands() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/commands/grep.jsonl");
    let programs = Path::new(RXMATCH).parent().unwrap().display();
    let cases = std::fs::read_to_string(path).unwrap();
    assert!(!cases.is_empty());
    for case in cases.lines() {
        let case: Value = serde_json::from_str(case).unwrap();
        let folder = Folder::new();
        let mut bash = folder.command("bash", &["-c", case["sh"].as_str().unwrap()]);
        let run = Run::of(
            bash.env("PATH", format!("{programs}:{}", std::env::var("PATH").unwrap())),
            b"",
        );
        println!("{}", case["name"]);
        run.gives(
            case["status"].as_i64().unwrap() as i32,
            case["stdout"].as_str().unwrap(),
            &run.stderr,
        );
    }
}

#[test]
fn values_may_look_like_flags() {
    let text = "=x\nx\n-5\n--\n";
    piped(&["-e=x"], text).prints("=x\n");
    piped(&["-ne", "-5"], text).prints("3:-5\n");
    piped(&["--rege", "--"], text).prints("--\n");
    piped(&["--", "-5"], text).prints("-5\n");
    piped(&["-e", "", "-c"], text).prints("4\n");
    piped(&["-m", "-1", "x"], text).prints("=x\nx\n");
}

#[test]
fn abbreviations_mean_what_they_mean_to_grep() {
    piped(&["--max", "1", "--col=never", "a"], "a\na\n").prints("a\n");
    piped(&["--s", "a"], "a\n").prints("");
    piped(&["--max-col=1", "--sm", "a"], "Ab\n").prints("A…\n");
    piped(&["-i", "--no-ignore", "a"], "A\n").finds_nothing();
    piped(&["--ignore", "--cou", "--p", "--t", "--th=1", "a"], "A\n").prints("1\n");
    piped(&["--byte", "--g=.", "--ma=1", "b"], "a\nb\nb\n").prints("2:b\n");
    piped(&["--count-m", "--mu", "a"], "aa\n").prints("2\n");
    piped(&["--line", "a"], "").says(2, "--line");
    Folder::new().with("tree/file", "a\n").run(&["-hd", "rec", "a", "tree"]).prints("a\n");
}

#[test]
fn digits_are_context() {
    let text: String = (1..=30).map(|number| format!("{number}\n")).collect();
    piped(&["-n1", "^2$"], &text).prints("1-1\n2:2\n3-3\n");
    piped(&["-9", "-1", "^30"], &text).prints("29\n30\n");
    piped(&["-10", "^1$"], &text).prints(&text[..text.find("12").unwrap()]);
}

#[test]
fn the_last_of_rival_flags_wins() {
    piped(&["-i", "--no-ignore-case", "a"], "A\n").finds_nothing();
    piped(&["--no-ignore-case", "-ii", "a"], "A\n").prints("A\n");
    piped(&["-i", "--smart-case", "A"], "a\n").finds_nothing();
    piped(&["-aI", "a"], "a\0\n").finds_nothing();
    piped(&["-Ia", "-EE", "a"], "a\0\n").prints("a\0\n");
}

#[test]
#[cfg(target_os = "linux")]
fn colour_is_for_terminals() {
    let folder = Folder::new().with("file", "a\n");
    // `script` gives the command a terminal.
    let on_terminal = |command: &str| {
        folder.shell(&format!("TERM=xterm script -qec '{command} a file' /dev/null"))
    };
    on_terminal("$RXMATCH").prints("\x1B[01;31m\x1B[Ka\x1B[m\x1B[K\r\n");
    on_terminal("NO_COLOR=1 $RXMATCH").prints("a\r\n");
    on_terminal("TERM=dumb $RXMATCH").prints("a\r\n");
    on_terminal("NO_COLOR=1 GREP_COLOR=4 GREP_COLORS=ne $RXMATCH --color=always")
        .prints("\x1B[4ma\x1B[m\r\n");
}

#[test]
fn mistakes_are_named() {
    piped(&["-n"], "").says(2, "no pattern was given");
    piped(&["--colr", "a"], "").says(2, "--color");
    piped(&["-n-", "a"], "").says(2, "unexpected argument");
    piped(&["a", "-e"], "").says(2, "a value is required");
    piped(&["-EF", "a"], "").says(2, "cannot be used with");
    piped(&["-A", "-1", "a"], "").says(2, "cannot be negative");
    piped(&["--encoding=klingon", "a"], "").says(2, "unknown encoding");
    piped(&["-f", "missing"], "").says(2, "rxmatch: missing: No such file or directory\n");
}

#[test]
fn the_program_describes_itself() {
    piped(&["-V"], "").prints(format!("rxmatch {}\n", env!("CARGO_PKG_VERSION")));
    let pages = [
        ("--help", "Examples:"),
        ("--man", ".SH EXAMPLES"),
        ("--completions=zsh", "#compdef rxmatch"),
    ];
    for (flag, words) in pages {
        let run = piped(&[flag], "");
        let page = String::from_utf8(run.stdout).unwrap();
        assert!(
            run.status == 0 && page.contains(words) && page.contains("smart"),
            "{flag}: {page}"
        );
    }
}

#[test]
fn standard_input_is_left_after_the_last_line_taken() {
    let folder = Folder::new().with("file", "skipped\na\nb\na\nc\n");
    folder.shell("(read first; $RXMATCH -nb -m1 b; cat) < file").prints("2:2:b\na\nc\n");
    folder.shell("($RXMATCH -c a; cat) < file").prints("2\n");
    folder.shell("($RXMATCH -m1 a > /dev/null; cat) < file").prints("b\na\nc\n");
    folder.shell("($RXMATCH a > /dev/null; cat) < file").prints("");

    let late = [&b"\0"[..], &b"x\n".repeat(1 << 20), b"a\nb\na\nc\n"].concat();
    let folder = Folder::new().with("binary", "a\0\nb\n").with("late", late);
    folder.shell("($RXMATCH -m1 -c a; cat) < binary").prints("1\n\nb\n");
    folder.shell("($RXMATCH -m2 -c a; cat) < late").prints("2\nc\n");
}

#[test]
#[cfg(target_os = "linux")]
fn standard_input_is_left_in_place_in_proc_too() {
    let all = std::fs::read_to_string("/proc/filesystems").unwrap();
    Folder::new().shell("($RXMATCH -m2 .; cat) < /proc/filesystems").prints(all);
}
