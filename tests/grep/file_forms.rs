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
        (r"[\x80-\xFF]", "жук\n".into(), "--bytes"),
        (r"\x89PNG", b"\x89PNG\r\n\x1A\n\0\0".to_vec(), "--bytes"),
        (r"^\xFF\xFE", utf16("\u{FEFF}one\n", u16::to_le_bytes), "--bytes"),
        ("key", b"\xFF\xFE\x01\0\x02\x03key\n".to_vec(), "-U"),
        ("key", b"\x1F\x8B\x08\0\0\0\0\0\0\x03".to_vec(), "gzip -dc"),
        ("key", b"\x28\xB5\x2F\xFD\x04\x58".to_vec(), "zstd -dc"),
        ("key", b"BZh91AY&SY\x01".to_vec(), "bzip2 -dc"),
        ("caf[éè]", "cafe\u{301}\n".into(), "(NFD)"),
        ("한글", "\u{1112}\u{1161}\u{11AB}\u{1100}\u{1173}\u{11AF}\n".into(), "(NFD)"),
        ("cafe\u{301}", "café\n".into(), "(NFC)"),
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
fn a_match_elsewhere_does_not_silence_a_hint_about_encoding() {
    for (hidden, hint) in [(&b"caf\xE9\n"[..], "--encoding"), ("cafe\u{301}\n".as_bytes(), "(NFD)")]
    {
        let text = ["café\n".as_bytes(), &b"tea\n".repeat(400_000), hidden].concat();
        let run = Folder::new().with("file", text).run(&["café", "file"]);
        assert!(run.stderr.contains("matches may be missing") && run.stderr.contains(hint));
        run.gives(0, "café\n", &run.stderr);
    }
}

#[test]
fn a_line_feed_in_a_pattern_gets_a_hint() {
    piped(&[r"a\nb"], "a\nb\n").says(1, "--multiline");
    piped(&["-E", r"a\nb"], "a\nb\n").says(1, "the letter n");
    piped(&["-s", r"a\nb"], "a\nb\n").finds_nothing();
    piped(&[r"a\nb|b"], "a\nb\n").prints("b\n");
}

#[test]
fn two_bytes_do_not_make_lines_of_utf8_into_utf16() {
    check(&["-a", "key"], b"\xFF\xFEabc\nkey\n", "key\n");
    check(&["key"], b"\xFE\xFFabc\nkey\n", "key\n");
    check(&["-a", "key"], utf16("\u{FEFF}abc\nkey\n", u16::to_le_bytes), "key\n");
    // These are the bytes of "`O\nN".
    check(&["你"], utf16("\u{FEFF}你上", u16::to_le_bytes), "你上\n");
}

#[test]
fn bytes_are_searched_on_request() {
    check(&["--bytes", "-obaP", r"\x89PNG"], b"\0\x89PNG", b"1:\x89PNG\n");
    check(&["--bytes", "-c", r"[\x80-\xFF]"], "ж\na\né\n", "2\n");
    check(&["--bytes", "-c", "^..$"], "ж\na\r\n", "2\n");
    check(&["--bytes", "-c", r"^\x{c3}[\x{A9}]\\x{2}"], "é\\xx\n", "1\n");
    check(&["--bytes", "--count-matches", ""], b"\xFF\x80\n", "3\n");
    check(&["--bytes", "-i", "é"], "É\n", "");
    check(&["--bytes", "-ac", r"^\xFF\xFE"], utf16("\u{FEFF}a", u16::to_le_bytes), "1\n");
}

#[test]
fn encodings_go_by_their_common_names() {
    for (names, text, letter) in [
        ("utf-8-sig UTF8 utf_8", &b"\xEF\xBB\xBF\xC3\xA9"[..], "é"),
        ("latin9 Latin-9 iso8859_15 ISO-8859-15", b"\xA4", "€"),
        ("koi8r KOI8_R", b"\xD6", "ж"),
        ("win1251 windows1251 CP-1251", b"\xE6", "ж"),
        ("cp866 IBM866", b"\xA6", "ж"),
        ("sjis shiftjis cp932", b"\x95\x5C", "表"),
        ("ucs-2le utf_16_le", b"\xE9\0", "é"),
    ] {
        for name in names.split(' ') {
            piped(&["--encoding", name, "-o", "^.$"], text).prints(format!("{letter}\n"));
        }
    }
}

#[test]
fn no_hint_is_given_without_cause() {
    check(&["tea"], b"caf\xE9\n", "");
    check(&["é"], "e\u{300}\né\n", "é\n");
    check(&["[éè]x"], "e\u{301}\n", "");
    check(&[r"\xE9"], "tea\n", "");
    check(&["-e", r"x\n?", "-e", r"x[^\n]", "-e", r"x\\n"], "a\n", "");
    check(&["-z", r"x\n"], "a\n", "");
    check(&["x"], "BZh is no archive\n", "");
    check(&["N"], utf16("\u{FEFF}中 a b c d\n", u16::to_le_bytes), "");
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

#[test]
fn lines_that_end_in_cr_alone_get_a_hint_even_with_a_match() {
    let hint = "rxmatch: (standard input): the file was searched as one line: its lines end in CR alone; convert them with tr '\\r' '\\n'\n";
    piped(&["-c", "a"], "a1\ra2\ra3\r").gives(0, "1\n", hint);
    piped(&["-no", "b"], "a\rb").gives(0, "1:b\n", hint);
    for text in ["a\r\n", "a\r", "a\rb\n", "a\rb\rc\nd\n"] {
        piped(&["-c", "a"], text).prints("1\n");
    }
}

#[test]
fn a_byte_order_mark_takes_up_no_column() {
    let text = "\u{FEFF}a b\nb\n";
    piped(&["--column", "-o", "[ab]"], text).prints("1:1:a\n1:3:b\n2:1:b\n");
    piped(&["--vimgrep", "-h", "b"], text).prints("1:3:\u{FEFF}a b\n2:1:b\n");
    piped(&["--multiline", "--column", "-o", r"b\nb"], text).prints("1:3:b\n2:1:b\n");
    piped(&["-bo", "a"], text).prints("3:a\n");
}
