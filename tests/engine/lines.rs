//! `LineRegex`, against a search of each line alone.

use rxmatch::bytes::LineRegexBuilder;

use crate::harness::case::{Case, Options};
use crate::harness::dice::Dice;
use crate::harness::extras::lines_are_searched_alone;
use crate::harness::patterns::{self, Syntax};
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

fn case(dice: &mut Dice, longest: usize) -> Case {
    let syntax = dice.pick(&[Syntax::Full, Syntax::Full, Syntax::Extended]);
    let (flags, line_terminator) = (dice.word("u u u iu su "), dice.pick(b"\n\n\n\0"));
    let options = Options { flags, line_terminator, longest: dice.one_in(4), ..Options::BYTES };
    let most = dice.pick(&[1, 1, 3]);
    let mut patterns = dice.several(1..=most, |dice| patterns::any(dice, syntax));
    // In a line, flag `R` is about the line's own end, and not about each `\r` inside it.
    patterns.iter_mut().for_each(|pattern| *pattern = pattern.replace('R', "m").replace("mm", "m"));
    let mut case = Case::around(dice, patterns, options, longest);
    let widest = dice.pick(&[3, 20, 100, 400]);
    for text in &mut case.texts {
        let mut at = dice.below(widest);
        while at <= text.len() {
            text.insert(at, line_terminator);
            at += dice.within(1..=widest);
        }
    }
    case
}

#[test]
fn random_patterns() {
    check_random(700, |dice| case(dice, 1000), lines_are_searched_alone);
}

#[test]
fn long_buffers() {
    check_random(25, |dice| case(dice, 80_000), lines_are_searched_alone);
}
