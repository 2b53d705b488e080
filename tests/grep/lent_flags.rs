//! ripgrep's long flags under the program's own name.

use crate::folder::{Folder, piped};

#[test]
fn output_flags() {
    let text = "a\n  b1\nb2\nc\nb3\n";
    piped(&["--passthru", "-n", "c"], text).prints("1-a\n2-  b1\n3-b2\n4:c\n5-b3\n");
    piped(&["--passthru", "--replace=X", "z"], text).gives(1, text, "");
    piped(&["--stop-on-nonmatch", "--trim", "b"], text).prints("b1\nb2\n");
    piped(&["--stop-on-nonmatch", "-c", "b"], text).prints("2\n");
    piped(&["--trim", "--replace=X", r"\s+b"], text).prints("X1\n");
    let separators =
        ["--field-match-separator=\\t", "--field-context-separator=|", "--context-separator=~"];
    piped(&[&separators[..], &["-nB1", "a|3"]].concat(), text).prints("1\ta\n~\n4|c\n5\tb3\n");
    piped(&["--pretty", "--no-line-number", "--colors=match:fg:blue", "c"], text)
        .prints("\x1B[0m\x1B[1m\x1B[34mc\x1B[0m\n");
    piped(&["--count-matches", "--include-zero", "z"], text).gives(1, "0\n", "");
    piped(&["--json", "--no-json", "--column", "--no-column", "c"], text).prints("c\n");
}

#[test]
fn pattern_flags() {
    piped(&["-i", "--case-sensitive", "a"], "A\n").finds_nothing();
    piped(&["--pcre2", r"(a)\1"], "aa\n").prints("aa\n");
    piped(&["--engine=auto", r"(a)\1"], "aa\n").prints("aa\n");
    piped(&["-F", "--no-fixed-strings", "-E", "a+"], "aa\n").prints("aa\n");
    piped(&["--multiline", "--multiline-dotall", "a.b"], "a\nb\n").prints("a\nb\n");
    piped(&["--no-unicode", "-c", "^..$"], "é\n").prints("1\n");
    piped(&["--no-crlf", "a$"], "a\r\n").finds_nothing();
    piped(&["--encoding=none", "^a"], "\u{FEFF}a\n").finds_nothing();
    piped(&["--regex-size-limit=1K", r"\w{500}"], "").says(2, "exceeds size limit of 1024");
    piped(&["--dfa-size-limit=1k", "a"], "").says(2, "expected a size");
}

#[test]
fn filters() {
    let folder = Folder::new()
        .with(".git/info/exclude", "excluded\n")
        .with(".gitignore", "gits\n")
        .with(".ignore", "dots\n")
        .with(".rules", "*.X\n")
        .with("excluded", "")
        .with("gits", "")
        .with("dots", "")
        .with("d/gits", "")
        .with("d/a.x", "large");
    let files = |flags: &str| folder.shell(&format!("$RXMATCH --files {flags} | tr '\\n' ' '"));
    files("").prints("d/a.x ");
    files("--no-ignore-dot").prints("d/a.x dots ");
    files("--no-ignore-exclude").prints("d/a.x excluded ");
    files("--no-ignore-vcs --sortr=path").prints("gits excluded d/gits d/a.x ");
    files("--no-ignore-parent d").prints("d/a.x d/gits ");
    files("--unrestricted --max-filesize=4 d").prints("d/gits ");
    files("--ignore-file=.rules --ignore-file-case-insensitive").prints("");
    files("--iglob '*.X' --path-separator=:").prints("d:a.x ");
    files("--type-add 'x:*.x' -tx").prints("d/a.x ");
    folder.shell("ln -s d link; $RXMATCH --follow large").prints("d/a.x:large\nlink/a.x:large\n");
    folder.run(&["-r", "--sort=path", "-c", "large", "d"]).prints("d/a.x:1\nd/gits:0\n");
}

#[test]
fn what_was_released_keeps_its_meaning() {
    let folder = Folder::new()
        .with("a.cats", "")
        .with("a.hurl", "")
        .with("b.c", "")
        .with(".rgignore", "b.c\n");
    folder.run(&["--files", "-tc", "-thurl"]).prints("a.hurl\nb.c\n");
    piped(&["--ignore", "--col=never", "--no-m", "--pr", "--cou", "A", "-"], "a\n").prints("1\n");
    folder.shell_with_links("grep --follow a").says(2, "unrecognized option '--follow'");
    folder.shell_with_links("grep --no-text a").says(2, "unrecognized option '--no-text'");
}

#[test]
fn a_run_is_followed_from_block_to_block() {
    let text = ["x\n".repeat(400_000), "a\n".repeat(900_000), "x\na\n".into()].concat();
    let folder = Folder::new().with("file", &text);
    folder.run(&["--stop-on-nonmatch", "-c", "a", "file"]).prints("900000\n");
    piped(&["--stop-on-nonmatch", "-c", "a"], &text).prints("900000\n");
}
