//! What the option `perl` reads.

use rxmatch::tuning::{Engine, Tuning};
use rxmatch::{Regex, RegexBuilder, RegexSetBuilder, bytes};

use crate::{check_finds, perl};

#[test]
fn anchors() {
    check_finds(
        perl,
        &[
            (r"\w$", "a\nb\n", &["b"]),
            (r"\w\Z", "a\n\n", &[]),
            (r"\w\z", "a\n", &[]),
            (r"(?m)^", "a\nb\n", &["", ""]),
            (r"\G\w", "ab cd", &["a", "b"]),
            (r"(?!\G)\w", "abcd", &["b", "d"]),
            (r"(?<=-|\G)\w", "ab c-de", &["a", "b", "d", "e"]),
            (r"(?:id=|\G(?!^),)\K\d+", "id=1,2,3 4,5", &["1", "2", "3"]),
            (r"[[:<:]]a", "ba a", &["a"]),
        ],
    );
    assert_eq!(perl(r"\Gb").find_at("abb", 1).unwrap().range(), 1..2);
    assert!(!perl(r"\Gb").is_match("abb"));
}

#[test]
fn literals_and_escapes() {
    check_finds(
        perl,
        &[
            ("a{,2}|b{|{x}", "a{,2} b{ {x}", &["a{,2}", "b{", "{x}"]),
            (r"\<a\>", "a <a>", &["<a>"]),
            (r"\Qa.*\E+|\Q(", "a.** ab (", &["a.**", "("]),
            ("a(?#x)+(?#y)?", "aa", &["a", "a"]),
            (r"\e\cA\0\101\o{102}\x4\N{U+e9}", "\x1B\x01\0AB\x04é", &["\x1B\x01\0AB\x04é"]),
            (r"(a)\12", "a\n", &["a\n"]),
            (r"\h+|\v", "a \t\u{A0}\u{2028}", &[" \t\u{A0}", "\u{2028}"]),
            (r"\H\V", " a\nb ", &["\nb"]),
            (r"(?s)\N+", "a\nb", &["a", "b"]),
            (r"\R", "\r\n\n\r\u{85}", &["\r\n", "\n", "\r", "\u{85}"]),
            (r"\R\n", "\r\n", &[]),
            (r"\X", "e\u{301}🇩🇪🇫🇷\r\n", &["e\u{301}", "🇩🇪", "🇫🇷", "\r\n"]),
            (r"\X\x{301}", "e\u{301}", &[]),
            (r"\d{1,3}+", "20261221", &["202", "612", "21"]),
            (r"(?U)a++", "aa", &["aa"]),
        ],
    );
}

#[test]
fn classes() {
    check_finds(
        perl,
        &[
            ("[[a]]", "a] [] a", &["a]", "[]"]),
            ("[a&&b]+", "a&b", &["a&b"]),
            ("[+--]+", "+,-.", &["+,-"]),
            ("[]a-c-e]+", "]b-de", &["]b-", "e"]),
            (r"[\b]", "b\x08", &["\x08"]),
            (r"[\Q]a-\Ez]+", "]-zb", &["]-z"]),
            ("[[:alpha:]]+[[:^alnum:]][[:digit:]]", "éß-٤", &["éß-٤"]),
            ("(?x)[a #] b", " b#b", &[" b", "#b"]),
            ("(?xx)[a b]", "a ", &["a"]),
            (r"(?i)\p{Lu}\p{^Ll}", "ab AB", &["AB"]),
        ],
    );
}

#[test]
fn groups() {
    let regex = perl("(?|(?'n'a)|(b)(c))(d)");
    assert_eq!(regex.replace_all("ad bcd", "$n$2$3"), "ad bcd");
    assert!(regex.capture_names().eq([None, Some("n"), None, None]));
    assert_eq!(perl(r"(?<x>a)-|-(?<x>b)").replace_all("a- -b", "<$x>"), "<a> <b>");
    let many = Vec::from_iter(('a'..='z').map(|c| format!("(?<n{}>{c})", c as u8 % 2))).join("|");
    assert_eq!(perl(&many).replace_all("axyz", "[$n0,$n1]"), "[,a][x,][,y][z,]");
    assert_eq!(perl("(?n)(a)(?<x>b)").captures_len(), 2);
    assert_eq!(perl("(a){0}").captures_len(), 2);
    // A loop ends with a pass that reads nothing.
    assert_eq!(perl("(a*)*").captures("aa").unwrap().get(1).unwrap().range(), 2..2);
    assert_eq!(perl("(?:a||b)*").find("ab").unwrap().as_str(), "a");
}

#[test]
fn every_builder_has_it() {
    assert!(RegexSetBuilder::new([r"a\h"]).perl(true).build().unwrap().is_match("a "));
    assert!(bytes::RegexSetBuilder::new([r"a\h"]).perl(true).build().unwrap().is_match(b"a "));
    let raw = bytes::RegexBuilder::new(r"\377\xFE").perl(true).unicode(false).build().unwrap();
    assert!(raw.is_match(b"\xFF\xFE"));
    let lines = bytes::LineRegexBuilder::new([r"\Ga\R?$"]).perl(true).build().unwrap();
    assert!(lines.matching_lines(b"ba\na\na").eq([3..4, 5..6]));
    assert!(RegexBuilder::new(r"\h").perl(true).perl(false).build().is_err());
}

#[test]
fn what_it_refuses_has_a_name_and_a_place() {
    let rows = [
        (r"(a)«\1»", "backreferences"),
        (r"(?<n>a)«\k<n>»", "backreferences"),
        (r"(a)«\g{-1}»", "backreferences"),
        ("(a)«(?(1)b|c)»", "conditional groups"),
        ("a«(?R)»?", "recursive patterns"),
        (r"(a)«\g<1>»", "recursive patterns"),
        ("a«(*PRUNE»)b", "verbs"),
        ("a«(*SKIP)»b", "(*SKIP)"),
        (r"(?<=«\G»..)", r"`\G`"),
        ("[«[:vowel:]»]", "POSIX class"),
        ("(?|(?<a>x)|(?<«b»>y))", "different names"),
        (r"a«\c»", "control"),
    ];
    for (marked, cause) in rows {
        let place = marked.find('«').unwrap()..marked.find('»').unwrap() - '«'.len_utf8();
        let error =
            RegexBuilder::new(&marked.replace(['«', '»'], "")).perl(true).build().unwrap_err();
        assert!(
            error.span() == Some(place) && error.to_string().contains(cause),
            "{marked}: {error}"
        );
    }
}

#[test]
fn the_default_syntax_says_when_the_option_would_help() {
    let mentions = |pattern| Regex::new(pattern).unwrap_err().to_string().contains("`perl(true)`");
    for pattern in [
        "a{",
        "[[]",
        r"[\b]",
        r"\Qa",
        "(?#a)",
        r"\h",
        r"\Z",
        r"\G",
        r"\0",
        "(?'n'a)",
        "(?|a)",
        "(?<n>a)|(?<n>b)",
    ] {
        assert!(mentions(pattern), "{pattern}");
    }
    assert!(![r"(a)\1", "(", r"\y", r"\h("].into_iter().any(mentions));
}

#[test]
fn a_set_continues_where_its_last_match_ended() {
    let tuning = Tuning { engine: Engine::Rules, ..Tuning::default() };
    let set = RegexSetBuilder::new([r"\Gneedle", r"\G,", "hay"])
        .perl(true)
        .tuning(tuning)
        .build()
        .unwrap();
    assert!(set.matches("hay needle").iter().eq([2]));
    assert!(set.matches("needle hay").iter().eq([0, 2]));
    let found = set.find_iter("needle,needle needle hay,").map(|(pattern, _)| pattern);
    assert_eq!(Vec::from_iter(found), [0, 1, 0, 2, 1]);
}
