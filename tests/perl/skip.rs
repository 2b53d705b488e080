//! `(*SKIP)`. The expected matches are PCRE2's.

use rxmatch::fancy::{RegexBuilder, RegexOptionsBuilder};

#[test]
fn what_is_skipped_is_not_searched() {
    let rows: &[(&str, &str, &[&str])] = &[
        (r#""[^"]*"(*SKIP)(*FAIL)|\w+"#, r#"a "b c" d "e"#, &["a", "d", "e"]),
        (r"//.*(*SKIP)(*F)|x\d", "x1 // x2\nx3", &["x1", "x3"]),
        (r"(\((?:[^()]++|(?1))*\))(*SKIP)(*F)|\w", "a(b(c)d)e", &["a", "e"]),
        ("a+(*SKIP)b|ac", "aac ab", &["ab"]),
        ("(*SKIP)a|b", "ba", &["a"]),
        // An atomic group that has matched is never gone back into.
        ("(?>aa(*SKIP))b|ac", "aac", &["ac"]),
        // Inside a call it only makes the call fail.
        ("(?(DEFINE)(a(*SKIP)b|a))(?:(?1)|ac)", "ac", &["ac"]),
    ];
    for &(pattern, text, expected) in rows {
        let regex = RegexBuilder::new(pattern).perl(true).build().expect(pattern);
        let found = Vec::from_iter(regex.find_iter(text).map(|it| it.unwrap().as_str()));
        assert_eq!(found, expected, "{pattern}");
    }
}

#[test]
fn a_far_candidate_does_not_hide_what_skips_it() {
    let regex = RegexBuilder::new("<[^>]*>(*SKIP)(*F)|x").perl(true).build().unwrap();
    for gap in 0..600 {
        let text = format!("{0}<{0}x{0}>{0}x", " ".repeat(gap));
        assert!(regex.find_iter(&text).map(|it| it.unwrap().end()).eq([text.len()]), "{gap}");
    }
}

#[test]
fn only_lines_that_might_match_are_candidates() {
    let lines = RegexOptionsBuilder::new().perl(true).candidate_lines(["<.*?>(*SKIP)(*F)|x"]);
    assert!(lines.unwrap().matching_lines(b"<a>\n<x>\nx").eq([4..7, 8..9]));
}

#[test]
fn it_is_refused_inside_a_look_around() {
    assert!(RegexBuilder::new("(?=a(*SKIP)b)").perl(true).build().is_err());
}
