//! `LineRegex`, against a search of each line alone.

use rxmatch::bytes::{LineRegexBuilder, Regex};

use crate::harness::lines::{case, lines_are_searched_alone};
use crate::runner::check_random;

fn matching<'t>(builder: &LineRegexBuilder, text: &'t [u8]) -> Vec<&'t [u8]> {
    builder.build().unwrap().matching_lines(text).map(|line| &text[line]).collect()
}

#[test]
fn there_is_no_line_after_the_last_terminator() {
    let any = LineRegexBuilder::new([""]);
    let counts =
        [&b""[..], b"\n", b"a", b"a\n", b"a\n\n", b"\na"].map(|text| matching(&any, text).len());
    assert_eq!(counts, [0, 1, 1, 1, 2, 2]);
}

#[test]
fn no_pattern_matches_no_line() {
    assert!(matching(&LineRegexBuilder::new([""; 0]), b"a\n\n").is_empty());
}

#[test]
fn nothing_sees_past_a_terminator() {
    let patterns = [r"a\sb", r"a\nb", "(?s)a.b", "a[^x]b", r"a(?=\s)", r"(?<=a\n)b"];
    assert!(matching(&LineRegexBuilder::new(patterns), b"a\nb\n").is_empty());
}

#[test]
fn with_crlf_a_line_ends_before_its_carriage_return() {
    let text = b"a\r\nab\r\na\rb\na";
    assert_eq!(matching(&LineRegexBuilder::new(["a$"]), text), [b"a"]);
    assert_eq!(matching(LineRegexBuilder::new(["a$"]).crlf(true), text), [&b"a\r"[..], b"a"]);
    assert_eq!(
        matching(LineRegexBuilder::new(["ab"]).crlf(true).whole_lines(true), text),
        [b"ab\r"]
    );
}

#[test]
fn invalid_utf8_is_matched_on_request() {
    let text = b"caf\xE9s\ncaf\xC3\xA9s\n";
    for pattern in ["^caf.s$", "^caf[^x]s$"] {
        let mut builder = LineRegexBuilder::new([pattern]);
        assert_eq!(matching(&builder, text), ["cafés".as_bytes()]);
        assert_eq!(matching(builder.match_invalid_utf8(true), text).len(), 2);
    }
    assert!(
        matching(LineRegexBuilder::new(["^caf..s$"]).match_invalid_utf8(true), text).is_empty()
    );
}

#[test]
fn unbounded_look_around_in_a_long_buffer() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for pattern in ["(?=1*)", "(?=.*b)", "a(?!.*b)", "(?<=^a*)b", "(?<!b.*)a(?=.*b)"] {
        let alone = Regex::new(pattern).unwrap();
        for length in (250..2000).step_by(50).chain([100_000]) {
            let mut text: Vec<u8> = (0..length).map(|_| b"aab-\n"[rng.usize(..5)]).collect();
            text.push(b'-');
            let lines = text.split(|&byte| byte == b'\n').filter(|line| alone.is_match(line));
            let found = matching(&LineRegexBuilder::new([pattern]), &text);
            assert!(lines.eq(found), "{pattern} on {length} bytes");
        }
    }
}

#[test]
fn random_patterns() {
    check_random(700, |dice| case(dice, 1000), lines_are_searched_alone);
}

#[test]
fn long_buffers() {
    check_random(25, |dice| case(dice, 80_000), lines_are_searched_alone);
}

#[test]
fn assertions_take_the_terminator_for_an_end_of_the_text() {
    assert_eq!(matching(&LineRegexBuilder::new(["(?mR)a$"]), b"a\r\nab\n"), [b"a\r"]);
    assert_eq!(matching(&LineRegexBuilder::new(["(?mR)^b"]), b"a\rb\nab\n"), [b"a\rb"]);
    for pattern in [r"\ba\b", r"(?-u)\ba\b", r"\<a\>|(?-u:\xFF)"] {
        assert_eq!(
            matching(LineRegexBuilder::new([pattern]).line_terminator(b'_'), b"a_a_a").len(),
            3
        );
    }
    let halves = "aéb".as_bytes();
    assert!(
        matching(LineRegexBuilder::new(["é", r"a\w"]).line_terminator(0xA9), halves).is_empty()
    );
}

#[test]
fn with_crlf_no_line_starts_after_the_last_carriage_return() {
    let mut empty = LineRegexBuilder::new(["(?m)^$"]);
    assert_eq!(matching(empty.crlf(true), b"a\r\n\r\nb\r\n"), [b"\r"]);
}

#[test]
fn a_name_gives_only_the_group_that_has_it() {
    let patterns = [r"u=(?<user>\w+)", r"h=(?<host>\w+)", r"(\d)@(?<user>\w+)", r"p=(\w+)"];
    let lines = LineRegexBuilder::new(patterns).build().unwrap();
    assert!(lines.regex().capture_names().flatten().eq(["user", "host"]));
    for (pattern, line) in patterns.iter().zip(["u=ann", "h=db", "1@bo", "p=80"].map(str::as_bytes))
    {
        let (alone, shared) =
            (Regex::new(pattern).unwrap().captures(line), lines.regex().captures(line));
        let (alone, shared) = (alone.unwrap(), shared.unwrap());
        assert_eq!([1, 2].map(|it| shared.get(it)), [1, 2].map(|it| alone.get(it)));
        assert_eq!(
            ["user", "host"].map(|it| shared.name(it)),
            ["user", "host"].map(|it| alone.name(it))
        );
    }
    let alike = LineRegexBuilder::new(["a(?<n>.)", "b(?<n>.)(c)", "d"]).build().unwrap();
    assert!(alike.regex().capture_names().eq([None, Some("n"), None]));
}

#[test]
fn a_character_is_not_invalid_because_another_pattern_has_raw_bytes() {
    let mut builder = LineRegexBuilder::new(["^..$", r"(?-u:\xFE)"]);
    let text = b"\xC3\xA9\n\xE4\xB8\xAD\n\xE4\xB8\n\xC3\xA9\xA9\n\xF0\x9F\x98\x80\x80\n";
    let expected = [&b"\xE4\xB8"[..], b"\xC3\xA9\xA9", b"\xF0\x9F\x98\x80\x80"];
    assert_eq!(matching(builder.match_invalid_utf8(true), text), expected);
}
