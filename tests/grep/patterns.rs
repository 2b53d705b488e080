//! The syntaxes, and what is said of bad patterns.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;

use crate::folder::{Folder, piped};

#[test]
fn posix_syntaxes_take_the_longest_match() {
    piped(&["-oE", "a|ab"], "ab\n").prints("ab\n");
    piped(&["-oG", r"a\|ab"], "ab\n").prints("ab\n");
    piped(&["-oF", "-e", "a", "-e", "ab"], "ab\n").prints("ab\n");
    piped(&["-o", "a|ab"], "ab\n").prints("a\n");
}

#[test]
fn operators_out_of_place_are_read_as_gnu_reads_them() {
    for (syntax, pattern, text, found) in [
        ("-E", "a{", "a{", "a{"),
        ("-E", "a{1,x}", "a{1,x}", "a{1,x}"),
        ("-E", "a)", "a)", "a)"),
        ("-E", "*a", "*a", "a"),
        ("-E", "ba+?", "baa", "baa"),
        ("-E", "a{2}{2}", "aaaaa", "aaaa"),
        ("-E", r"\d", "1d", "d"),
        ("-E", r"[\n]+", r"a\n", r"\n"),
        ("-E", "[[a&&~-]+", "[&~-a", "[&~-a"),
        ("-E", r"a\b{1}", "a", "a"),
        ("-G", "*a", "*a", "*a"),
        ("-G", "^*a", "*a", "*a"),
        ("-G", r"\(*a\)", "*a", "*a"),
        ("-G", "a^$b", "a^$b", "a^$b"),
        ("-G", "(a|b){1}+?", "(a|b){1}+?", "(a|b){1}+?"),
        ("-G", r"x\|\(^a$\)", "a", "a"),
        ("-G", "[а-я]*", "жук", "жук"),
    ] {
        piped(&["-o", syntax, "-e", pattern], text).prints(format!("{found}\n"));
    }
}

#[test]
fn bad_patterns_are_shown_with_the_cause() {
    piped(&["-E", "ab(c"], "").says(2, "    ab(c\n      ^\nerror: unclosed group");
    piped(&["-e", "fine", "-e", "ab(c"], "").says(2, "    ab(c\n      ^\nerror: unclosed group");
    for (syntax, pattern, cause) in [
        ("-E", r"(a)|\1", "backreference to no group"),
        ("-G", r"\(a\1\)", "backreference to no group"),
        ("-G", r"a\)", "unopened group"),
        ("-G", r"a\{1", "malformed counted repetition"),
        ("-E", "a{2,1}", "minimum is above its maximum"),
        ("-E", "a{99999999999}", "too large"),
        ("-E", "a\\", "trailing backslash"),
        ("-E", "[]", "unclosed bracket"),
        ("-E", "[z-a]", "invalid character range"),
        ("-E", "[[:word:]]", "unknown class name"),
        ("-E", "[[.ab.]]", "unknown collating element"),
        ("-E", "[:space:]", "write `[[:space:]]`"),
        ("-E", "((a{1000}){1000}){1000}", "lower its repetition counts"),
    ] {
        piped(&[syntax, pattern], "").says(2, cause);
    }
}

#[test]
fn a_named_class_without_its_outer_brackets_gets_a_warning() {
    for arguments in [&["[:digit:]"][..], &["-P", "x|[:digit:]+"]] {
        let run = piped(arguments, "1\nd\n");
        assert!(run.stderr.starts_with("rxmatch: warning: ") && run.stderr.contains("[[:digit:]]"));
        run.gives(0, "d\n", &run.stderr);
    }
    piped(&[r"[[:digit:]]|\[:a:]|[::]"], "1\n").prints("1\n");
}

#[test]
fn backreferences_match_what_their_group_did() {
    let text = "the the end\nthe then\r\nab ab\r\n";
    for (syntax, pattern) in [("-P", r"(\w+) \1"), ("-E", r"(\w+) \1"), ("-G", r"\(\w\+\) \1")] {
        piped(&[syntax, "-wn", pattern], text).prints("1:the the end\n3:ab ab\r\n");
        piped(&[syntax, "-xc", pattern], text).prints("1\n");
        piped(&[syntax, "-wv", pattern], text).prints("the then\r\n");
        piped(&[syntax, "-wo", "-e", pattern, "-e", "end", "--replace=<$1>$$"], text)
            .prints("<the>$\n<>$\n<ab>$\n");
    }
    piped(&["--multiline", "-nP", r"(\w+)\n\1"], "a\nb\nb\n").prints("2:b\n3:b\n");
    piped(&["-oE", r"(a)\1|aab"], "aab\n").prints("aab\n");
    piped(&[r"(a)\1"], "").says(2, "backreferences are not supported");
    piped(&[r"(a)\1"], "").says(2, "help: use -P, or");
    piped(&[r"\h"], "").says(2, "note: -P reads this pattern");
}

#[test]
fn a_line_past_the_step_limit_is_named_and_passed_over() {
    let text = format!("aa!\nx\n{}!\naa!\n", "a".repeat(5001));
    let message = "rxmatch: (standard input):3: the pattern needs too many steps of backtracking; the line is skipped\n";
    let pattern = r"^(a*)(a*)(a*)\3\2\1!";
    piped(&["-nE", pattern], &text).gives(2, "1:aa!\n4:aa!\n", message);
    piped(&["-vE", pattern], &text).gives(2, "x\n", message);
    piped(&["-cE", pattern], &text).gives(2, "2\n", message);
    piped(&["-m1", "-E", pattern], &text).prints("aa!\n");
}

#[test]
fn perl_syntax_is_read_as_perl_reads_it() {
    for (pattern, text, found) in [
        (r"\w++(?!\()", "print(x)", "x"),
        (r"^\d{1,3}+", "12345", "123"),
        (r"\((?:[^()]++|(?R))*\)", "f(a(b)c) (", "(a(b)c)"),
        (r"[^[]+", "a[", "a"),
        (r#"{"a":"#, r#"{"a":1}"#, r#"{"a":"#),
        (r"\<b\w*+\>", "ab bc", "bc"),
        (r"[\w--\d]++", "1ab2", "ab"),
        (r"\<[a-z&&[^b]]+", "acb", "ac"),
        (r"\Qa.\E\h.", "ab c a. d", "a. d"),
    ] {
        piped(&["-oP", pattern], text).prints(format!("{found}\n"));
    }
}

#[test]
fn deep_patterns_are_refused() {
    for pattern in ["(".repeat(200_000), format!("a{}", "{1}".repeat(200_000))] {
        let folder = Folder::new().with("patterns", format!("fine\n{pattern}"));
        for syntax in ["-E", "-P"] {
            let run = folder.run(&[syntax, "-f", "patterns"]);
            run.says(2, "rxmatch: patterns:2: ");
            run.says(2, "levels deep");
        }
    }
}

#[test]
fn each_pattern_stands_alone() {
    piped(&["-e", "(a", "-e", "b)"], "").says(2, "unclosed group");
    piped(&["-e", "(?<x>a)", "-e", "(?<x>b)"], "a\nb\nc\n").prints("a\nb\n");
    piped(&["-x", "a\nb"], "a\nab\nb\n").prints("a\nb\n");
    piped(&["-f", "/dev/null"], "a\n\n").finds_nothing();
}

#[test]
fn look_around_stays_within_the_line() {
    piped(&["-oP", r"user=\K\w+"], "user=ann user=bob\n").prints("ann\nbob\n");
    piped(&["-o", r"(?<=\$)\d+"], "$12 34 $\n56\n").prints("12\n");
    piped(&["-n", r"a(?![^x]*b)"], "a\nb\nab\n").prints("1:a\n");
    piped(&["-n", r"(?<=\s)b"], "a\nb\n b\n").prints("3: b\n");
}

#[test]
fn a_record_may_span_lines() {
    piped(&["-zo", r"a\nb"], "a\nb\0c").prints("a\nb\0");
    piped(&["-zoE", "a.b"], "a\nb\0c").prints("a\nb\0");
    piped(&["-zo", "(?s)a.*"], "a\nb\0c").prints("a\nb\0");
}

#[test]
fn a_pattern_need_not_be_utf8() {
    let text = b"caf\xE9\ncaf\xC3\xA9\ncafe\n";
    for (syntax, pattern) in
        [("-P", &b"f\xE9"[..]), ("-F", b"f\xE9"), ("-G", b"f\xE9"), ("-E", b"f[x\xE9]")]
    {
        piped(&[OsStr::new(syntax), OsStr::from_bytes(pattern)], text).prints(b"caf\xE9\n");
    }
    let class = OsStr::from_bytes(b"f[x\xE9]");
    piped(&[class], text).says(2, "--bytes");
    piped(&[OsStr::new("--bytes"), class], text).prints(b"caf\xE9\n");
}

#[test]
fn more_anchored_rules_than_there_can_be_look_arounds() {
    let rules: String = (0..66_000).map(|number| format!("^{number}$\n")).collect();
    let folder = Folder::new().with("rules", rules).with("text", "77\r\n77a\n65999\n");
    folder.run(&["-j1", "-f", "rules", "text"]).prints("77\r\n65999\n");
}

#[test]
fn perl_skips_and_knows_surrogates() {
    piped(&["-oP", r#""[^"]*"(*SKIP)(*F)|\d"#], "\"1\" 2 \"3\"\n\"4\"\n").prints("2\n");
    piped(&["-oP", r"[\p{Cs}\d]"], "a1\n").prints("1\n");
}

#[test]
fn as_grep_perl_has_ascii_digits_and_properties_of_bytes() {
    let grep = |locale: &str, pattern: &str, text: &str| {
        Folder::new().shell_with_links(&format!(
            "printf '{text}\\n' | LC_ALL={locale} grep -aoP '{pattern}'"
        ))
    };
    for pattern in [r"\d", r"[\d]", r"[^\D]", "[[:digit:]]", r"(\d)\1?"] {
        grep("C.UTF-8", pattern, "７٣8").prints("8\n");
    }
    grep("C.UTF-8", r"\D", "７8").prints("７\n");
    grep("C.UTF-8", r"\Q\d\E|\\\\d", r"1\\d").prints("\\d\n");
    grep("C", r"\p{Lu}", r"aB\311\351").prints(b"B\n\xC9\n");
    grep("C", r"[^\pL\d]|\p{Greek}", r"a1-\351").prints("-\n");
    grep("C", r"\p{Klingon}", "").says(2, "unknown property");
    piped(&["-oP", r"\d"], "７\n").prints("７\n");
}
