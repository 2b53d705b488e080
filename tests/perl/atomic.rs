//! Atomic groups and possessive repeats in the default syntax.

use rxmatch::bytes::{self, StreamError};
use rxmatch::{Regex, RegexBuilder, RegexSet};

use crate::check_finds;

fn plain(pattern: &str) -> Regex {
    Regex::new(pattern).expect(pattern)
}

#[test]
fn a_group_keeps_its_first_way() {
    check_finds(
        plain,
        &[
            ("a(?>bc|b)c", "abc abcc", &["abcc"]),
            ("(?>a*)a", "aaa", &[]),
            ("(?>a*?)b", "aab", &["b"]),
            ("(?>(?:a|ab)c)d", "abcd acd", &["abcd", "acd"]),
            ("(?>(?>a|ab)c|abcd)e", "abce abcde ace", &["abcde", "ace"]),
            ("(?>(?:|a)*b)", "aab", &["aab"]),
            (r#"(?>"(?>\\.|[^\\"]+)*")"#, r#"x "a\"b" "c"#, &[r#""a\"b""#]),
            (r"(?>\w{2,4}c)c", "abcc abccc abcdcc", &["abcdcc"]),
        ],
    );
}

#[test]
fn a_repeat_is_possessive_where_regex_would_have_refused_the_pattern() {
    check_finds(
        plain,
        &[
            (r"\d{1,3}+", "20261221", &["20261221"]),
            (r"\d{1,3}+|(?!x)y", "20261221", &["202", "612", "21"]),
            (r"(?<=-)\d{1,3}+", "-20261221", &["202"]),
            (r"-\K\d{1,3}+", "-20261221", &["202"]),
            (r"(?>-)a*+a", "-aa", &[]),
            (r"(?x) (?=a) a+ + a", "aa", &[]),
            (r"[(?=]a*+a", "=aa", &["=aa"]),
            (r"\(?=a*+a", "=aa", &["=aa"]),
        ],
    );
    assert!(RegexSet::new(["a++a", "(?=a)a++a"]).unwrap().matches("aa").iter().eq([0]));
}

#[test]
fn cl100k_splits_numbers() {
    let pattern = r"'(?i:[sdmt]|ll|ve|re)|[^\r\n\p{L}\p{N}]?+\p{L}++|\p{N}{1,3}+| ?[^\s\p{L}\p{N}]++[\r\n]*+|\s++$|\s*[\r\n]|\s+(?!\S)|\s";
    check_finds(plain, &[(pattern, "year 20261221", &["year", " ", "202", "612", "21"])]);
}

#[test]
fn full_partial_and_longest_matches_keep_the_first_way_too() {
    assert!(!plain("(?>a|ab)").is_full_match("ab"));
    assert!(plain("(?>a|ab)c").is_partial_match("a"));
    assert!(!plain("(?>a|ab)c").is_partial_match("ab"));
    assert!(plain("(?>a+b|a)c").is_partial_match("aaa"));
    let longest = RegexBuilder::new("(?>a|ab)|x").longest(true).build().unwrap();
    assert_eq!(longest.find("ab").unwrap().as_str(), "a");
}

#[test]
fn a_stream_refuses_by_name_what_looks_ahead_without_bound() {
    let stream = |pattern| bytes::Regex::new(pattern).unwrap().stream();
    assert!(stream(r"(?>\d+(?:\.\d+)?)x").is_ok());
    let error = stream("(?>a+b|a)c").unwrap_err();
    assert_eq!(error, StreamError::UnboundedLookAround);
    assert!(error.to_string().contains("atomic group"));
}

#[test]
fn raw_bytes_and_characters_are_rivals() {
    let regex = bytes::Regex::new(r"(?>(?-u:\xC3)|é)x").unwrap();
    assert!(!regex.is_match("éx".as_bytes()) && regex.is_match(b"\xC3x"));
}

#[test]
fn groups_that_are_written_out_count_once() {
    assert_eq!(plain("(?>(a|ab){2}c)").static_captures_len(), Some(2));
}
