//! Matches that go over several lines.

use crate::folder::{Folder, Run, piped};

const TEXT: &str = "one a\nb two\nthree\na\nb a\nb\nlast";

fn search(arguments: &[&str]) -> Run {
    piped(&[&["--multiline"], arguments].concat(), TEXT)
}

#[test]
fn every_line_that_a_match_touches_is_selected() {
    search(&["-n", r"a\nb"]).prints("1:one a\n2:b two\n4:a\n5:b a\n6:b\n");
    search(&["-n", r"three\n"]).prints("3:three\n");
    search(&["-n", r"\nthree"]).prints("2:b two\n3:three\n");
    search(&["-nv", r"a\nb"]).prints("3:three\n7:last\n");
    search(&["-nb", "-m1", "-C1", r"two\s+three"])
        .prints("1-0-one a\n2:6:b two\n3:12:three\n4-18-a\n");
    search(&["-F", "two\nthree"]).prints("b two\nthree\n");
    search(&[r"a\nb", "--not", "two"]).prints("a\nb a\nb\n");
}

#[test]
fn anchors_go_by_lines_and_look_around_does_not() {
    search(&["-n", r"^a\n.*a$"]).prints("4:a\n5:b a\n");
    search(&["-nx", r"a\nb a|two\nthree"]).prints("4:a\n5:b a\n");
    search(&["-no", r"\A\w+|\w+\z"]).prints("1:one\n7:last\n");
    search(&["-no", r"\w+(?=\nthree)"]).prints("2:two\n");
    search(&["two.three"]).finds_nothing();
    search(&["(?s)two.three"]).prints("b two\nthree\n");
    search(&[r"last\n"]).finds_nothing();
    piped(&["--multiline", r"^a$\s+b$"], "\u{FEFF}a\r\nb\r\n").prints("\u{FEFF}a\r\nb\r\n");
    piped(&["--multiline", "-n", "^"], "a\n\n").prints("1:a\n2:\n");
}

#[test]
fn matches_are_printed_line_by_line() {
    search(&["-no", r"a\nb t"]).prints("1:a\n2:b t\n");
    search(&["--color=always", r"o\nt"])
        .prints("b tw\x1B[01;31m\x1B[Ko\x1B[m\x1B[K\n\x1B[01;31m\x1B[Kt\x1B[m\x1B[Khree\n");
    search(&["--vimgrep", "-h", r"a\nb"]).prints("1:5:one a\n4:1:a\n5:3:b a\n");
    search(&["-n", r"(a)\n(b)", "--replace", "$2$1"]).prints("1:one ba two\n4:ba ba\n");
    let object = r#"{"path":"(standard input)","line":2,"offset":6,"text":"b two\nthree","matches":[{"start":4,"end":7,"text":"o\nt"}]}"#;
    search(&["--json", r"o\nt"]).prints(format!("{object}\n"));
}

#[test]
fn matches_are_counted_if_they_could_span_lines() {
    search(&["-c", r"a\nb"]).prints("3\n");
    search(&["-c", "e"]).prints("2\n");
    search(&["-cv", r"a\nb"]).prints("2\n");
}

#[test]
fn a_match_may_span_any_number_of_blocks() {
    for lines in [400_000, 1_000_000] {
        let text = format!("x\nstart\n{}end\n", "line\n".repeat(lines));
        let arguments = ["--multiline", "-no", r"(?s)start.*\Kend"];
        let folder = Folder::new().with("file", &text);
        folder.run(&[&arguments[..], &["file"]].concat()).prints(format!("{}:end\n", lines + 3));
        piped(&arguments, &text).prints(format!("{}:end\n", lines + 3));
    }
}

#[test]
fn a_replaced_line_feed_stays_replaced() {
    let replaced = |pattern: &str, template: &str| {
        piped(&["--multiline", "-n", pattern, "--replace", template], "a\nb\nc\nd\n")
    };
    replaced(r"\n", ";").prints("1:a;b;c;d;\n");
    replaced(r"([ab])\n", "$1+").prints("1:a+b+\n");
    replaced(r"([bc])\n", "<$1>\n").prints("2:<b>\n3:<c>\n");
    replaced(r"b\n", "").prints("");
    replaced(r"a\nb|c", "x").prints("1:x\n3:x\n");
    piped(&["--multiline", "-o", r"\n", "--replace", ";"], "a\nb\n").prints(";\n;\n");
    piped(&["--multiline", "-m2", r"\n", "--replace", ";"], "a\nb\nc\n").prints("a;b;\n");
}

#[test]
fn a_line_feed_in_a_pattern_takes_crlf_too() {
    let count = |arguments: &[&str]| {
        piped(&[&["--multiline", "-c"], arguments].concat(), "a\r\nb\r\n\r\nc\n")
    };
    for pattern in [
        r"a\nb",
        "a\nb",
        r"a\x0Ab",
        r"a[ \n]b",
        r"b\n{2}c",
        r"a$\n^b",
        r"(?<=a\n)b",
        "(?x)a \n \\n b",
    ] {
        count(&[pattern]).prints("1\n");
    }
    count(&["-F", "a\nb"]).prints("1\n");
    count(&["-E", "a\nb"]).prints("1\n");
    count(&["-P", r"(\n)\1"]).prints("1\n");
    // These tell the line ends apart, as does -U.
    count(&[r"[^\r]\n"]).prints("1\n");
    count(&["-U", r"a\nb"]).gives(1, "0\n", "");
    piped(&["--multiline", r"\n", "--replace", ";"], "a\r\nb\r\n").prints("a;b;\n");
}
