//! What a bad pattern is told.

use rxmatch::{Error, Regex, RegexBuilder, RegexSet};

fn error(pattern: &str) -> Error {
    Regex::new(pattern).expect_err(pattern)
}

#[test]
fn a_message_has_the_pattern_a_caret_the_cause_and_the_fix() {
    let expected = r"regex parse error:
    ab{3,1}c
      ^^^^^
error: repetition's minimum is above its maximum (bytes 2..7)
help: put the smaller number first";
    assert_eq!(error("ab{3,1}c").to_string(), expected);
}

#[test]
fn each_fault_has_its_place_and_cause() {
    // The place is between `«` and `»`.
    let rows = [
        ("a«(»b(c)", "unclosed group"),
        ("a(b)«)»", "unopened group"),
        ("é«[»a-z", "unclosed character class"),
        ("«*»a", "nothing to repeat"),
        ("a|«+»", "nothing to repeat"),
        ("a«{99999999999»}", "32 bits"),
        ("[«z-a»]", "backwards"),
        (r"[«\d»-z]", "single characters"),
        (r"[a«\b»]", "assertion"),
        (r"a«\»", "incomplete escape"),
        (r"a«\y»b", "unrecognized escape"),
        (r"«\x{D800}»", "scalar value"),
        (r"«\p{Klingon}»+", "property not found"),
        (r"«\p{sc=Klingon}»", "value not found"),
        ("(?i«z»)", "unrecognized flag"),
        ("(?i«i»)", "duplicate flag"),
        ("(?<x>a)(?<«x»>b)", "duplicate capture group name"),
        (r"(a)«\1»", "backreferences"),
        (r"(?-u:«\xFF»)", "bytes::Regex"),
        (r"(?-u)«\pL»", "Unicode is not allowed"),
        ("(a)«(?(»1)b)", "conditional groups"),
        ("(a)«(?1»)", "recursive patterns"),
        (r"(?<=a«\K»)", r"`\K`"),
    ];
    let mut faults = Vec::new();
    for (marked, cause) in rows {
        let pattern = marked.replace(['«', '»'], "");
        let place = marked.find('«').unwrap()..marked.find('»').unwrap() - '«'.len_utf8();
        let error = error(&pattern);
        if error.span() != Some(place) || !error.to_string().contains(cause) {
            faults.push(format!("expected {marked} and {cause:?}, but got {error}"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn every_spelling_of_a_backreference_is_named() {
    for reference in [r"\1", r"\9", r"\k<x>", r"\k{x}", r"\k'x'", r"\g1", r"\g{-1}", "(?P=x)"] {
        let message = error(&format!("(?<x>a){reference}")).to_string();
        assert!(message.contains("backreferences"), "{message}");
    }
}

#[test]
fn the_caret_lines_up_under_wide_characters_and_on_later_lines() {
    let shown =
        |pattern| error(pattern).to_string().lines().skip(1).take(2).collect::<Vec<_>>().join("\n");
    assert_eq!(shown("中é)"), "    中é)\n       ^");
    assert_eq!(shown("(?x)a\n\tb)\nc"), "     b)\n      ^");
    assert!(error("a\nb)").to_string().contains("line 2"));
}

#[test]
fn a_long_pattern_is_shown_only_around_the_place() {
    let error = error(&format!("{0}){0}", "a".repeat(10_000)));
    assert_eq!(error.span(), Some(10_000..10_001));
    assert!(error.to_string().len() < 400, "{error}");
}

#[test]
fn a_pattern_cannot_forge_a_span_or_reach_the_terminal() {
    let pattern = "\nerror: x (bytes 1..2)\n\x1B[2J\\]])";
    assert_eq!(error(pattern).span(), Some(pattern.len() - 1..pattern.len()));
    assert!(!error(pattern).to_string().contains('\x1B'));
}

#[test]
fn a_set_says_which_pattern_is_bad() {
    let error = RegexSet::new(["a", "b", "cd)"]).unwrap_err();
    assert_eq!(error.span(), Some(2..3));
    assert!(error.to_string().contains("index 2"), "{error}");
}

#[test]
fn a_size_error_gives_the_limit() {
    let error = RegexBuilder::new("a{9999}").size_limit(1000).build().unwrap_err();
    assert_eq!((error.span(), &error), (None, &Error::CompiledTooBig(1000)));
}

#[test]
fn an_escape_of_perl_is_given_its_equivalent() {
    for (pattern, text) in
        [(r"\h", "\t"), (r"\e", "\x1B"), (r"\R", "\r\n"), (r"\X", "e\u{301}"), (r"\0", "\0")]
    {
        let message = error(pattern).to_string();
        let equivalent = message.split('`').nth(1).unwrap();
        assert!(Regex::new(equivalent).unwrap().is_full_match(text), "{message}");
    }
}
