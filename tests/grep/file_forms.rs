//! Files as people save them.

use crate::folder::{Folder, piped};

fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes_of).collect()
}

/// Expects the same of a file and of a pipe.
#[track_caller]
fn check(arguments: &[&str], input: impl AsRef<[u8]>, output: impl AsRef<[u8]>) {
    let status = i32::from(output.as_ref().is_empty());
    piped(arguments, &input).gives(status, &output, "");
    Folder::new()
        .with("file", input)
        .run(&[arguments, &["file"]].concat())
        .gives(status, output, "");
}

#[test]
fn a_utf8_bom_is_printed_but_not_matched() {
    let text = "\u{FEFF}one\none\n";
    check(&["^one"], text, text);
    check(&["-xc", "one"], text, "2\n");
    check(&["-ob", "^."], text, "3:o\n7:o\n");
    check(&["-v", "^one"], text, "");
    check(&["-v", "two"], text, text);
    check(&["^o", "--replace", "O"], text, "\u{FEFF}One\nOne\n");
    for mark in ["^\u{FEFF}", r"\x{feff}", r"^\uFEFF", r"(?-u)^\xEF\xBB\xBF"] {
        check(&["-n", mark], text, "1:\u{FEFF}one\n");
    }
    check(&["-Un", "^one"], text, "2:one\n");
    check(&["-c", "^$"], "\u{FEFF}\n", "1\n");
}

#[test]
fn utf16_with_a_bom_is_decoded() {
    for bytes_of in [u16::to_le_bytes, u16::to_be_bytes] {
        let text = utf16("\u{FEFF}один\r\nдва 😀\r\n", bytes_of);
        check(&["-n", "^один$|😀"], &text, "1:один\r\n2:два 😀\r\n");
        check(&["--encoding=latin1", "-o", "два"], &text, "два\n");
        check(&["-Us", "один"], &text, "");
        check(
            &["-c", "^😀ж$"],
            utf16(&format!("\u{FEFF}{}", "😀ж\n".repeat(200_000)), bytes_of),
            "200000\n",
        );
    }
    check(&["a"], b"\xFF\xFEa\0b", "a\u{FFFD}\n");
}

#[test]
fn legacy_code_pages_are_decoded_on_request() {
    check(&["--encoding", "latin-1", "-i", "CAFÉ"], b"caf\xE9\n", "café\n");
    check(&["--encoding", "cp1251", "жук"], b"\xE6\xF3\xEA\n", "жук\n");
    check(&["--encoding", "Shift_JIS", "^.$"], b"\x95\x5C\n", "表\n");
    check(&["--encoding", "utf-16be", "b"], utf16("a\nb\n", u16::to_be_bytes), "b\n");
}

#[test]
fn lines_may_end_in_crlf() {
    let text = "one\r\n\r\ntwo\n";
    check(&["e$"], text, "one\r\n");
    check(&["-xF", "-e", "one", "-e", "two"], text, "one\r\ntwo\n");
    check(&["-n", "^$"], text, "2:\r\n");
    check(&["-oE", "[a-z]+$"], text, "one\ntwo\n");
    check(&["-c", r"\r$"], text, "2\n");
    check(&["-U", "e$"], text, "");
    check(&["^(o.*)$", "--replace", "[$1]"], text, "[one]\r\n");
    check(&["--color=always", "n.*"], text, "o\x1B[01;31m\x1B[Kne\x1B[m\x1B[K\r\n");
    check(&["a.b"], "a\rb\n", "a\rb\n");
    check(&["a$"], "a\rb\nc\n", "");
}

#[test]
fn stray_bytes_are_text() {
    for syntax in ["-P", "-E", "-G"] {
        check(&[syntax, "a.*b"], b"a\xE9\xFFb\n", b"a\xE9\xFFb\n");
        check(&[syntax, "-o", "a[^x]b"], b"a\xE9b a\xC3\xA9b\n", b"a\xE9b\na\xC3\xA9b\n");
        check(&[syntax, "a..b"], "aéb\n", "");
    }
}

#[test]
fn pattern_files_come_in_the_same_forms() {
    let forms =
        ["\u{FEFF}é\r\nb\r\n".into(), utf16("\u{FEFF}é\r\nb", u16::to_le_bytes), Vec::from("é\nb")];
    for patterns in forms {
        let folder = Folder::new().with("patterns", patterns).with("text", "é\nb\nc\n");
        folder.run(&["-f", "patterns", "text"]).prints("é\nb\n");
    }
    for patterns in [&b"\xE9\n"[..], "é\n".as_bytes()] {
        let folder = Folder::new().with("patterns", patterns).with("text", b"\xE9\nb\n");
        folder.run(&["--encoding=latin1", "-f", "patterns", "text"]).prints("é\n");
    }
}

#[test]
fn a_form_that_hides_matches_gets_one_hint() {
    for (pattern, text, hint) in [
        ("café", b"caf\xE9\n".to_vec(), "--encoding"),
        ("café", [&b"tea\n".repeat(400_000)[..], b"caf\xE9\n"].concat(), "--encoding"),
        (r"caf\xE9", b"caf\xE9\n".to_vec(), "--encoding"),
        ("one", utf16("one\ntwo\n", u16::to_le_bytes), "--encoding utf-16le"),
        ("one", utf16("one\ntwo\n", u16::to_be_bytes), "--encoding utf-16be"),
        ("世界", utf16("你好世界\n", u16::to_le_bytes), "--encoding utf-16le"),
        ("on", b"\0\0\xFE\xFF\0\0\0o\0\0\0n".to_vec(), "UTF-32"),
        ("два", utf16("один два\n", u16::to_be_bytes), "--encoding utf-16be"),
        ("one", b"\xFF\xFE\0\0o\0\0\0n\0\0\0e\0\0\0".to_vec(), "UTF-32"),
        ("^two$", b"one\rtwo\r".to_vec(), "CR alone"),
    ] {
        piped(&[pattern], &text).says(1, hint);
        let folder = Folder::new().with("a", &text).with("b", &text);
        let run = folder.run(&[pattern, "a", "b"]);
        run.says(1, hint);
        assert!(run.stderr.starts_with("rxmatch: a: ") && run.stderr.lines().count() == 1);
        folder.run(&["-s", pattern, "a"]).finds_nothing();
        folder.run(&["-q", pattern, "a"]).finds_nothing();
    }
}

#[test]
fn no_hint_is_given_without_cause() {
    check(&["tea"], b"caf\xE9\n", "");
    check(&["é"], b"\xE9\n\xC3\xA9\n", "é\n");
    check(&["é"], b"\x7FELF\x02\x01\0\0\0\0\xE9", "");
    check(&["three"], "one\rtwo\r", "");
    check(&["three"], "one\0two\0", "");
}

#[test]
fn a_match_in_binary_data_is_reported() {
    let late = [&b"hit\n"[..], &b"text\n".repeat(300_000), b"\0hit\n"].concat();
    let folder = Folder::new().with("early", "hit\n\0").with("late", late);
    folder.run(&["hit", "early"]).gives(0, "", "rxmatch: early: binary file matches\n");
    folder.run(&["hit", "late"]).gives(0, "hit\n", "rxmatch: late: binary file matches\n");
    folder.run(&["-c", "hit", "late"]).prints("2\n");
    folder.run(&["-a", "hit", "late"]).prints("hit\n\0hit\n");
    folder.run(&["-I", "hit", "early"]).finds_nothing();
    piped(&["-v", "hit"], "\n\0").says(0, "binary file matches");
    folder.shell("$RXMATCH hit early > /dev/null").prints("");
}
