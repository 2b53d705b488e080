//! Full and partial matches.

use rxmatch::Regex;

use crate::exhaustive::{patterns, strings};
use crate::harness::case::Case;
use crate::harness::extras::full_and_partial_matches_are_right;
use crate::harness::patterns::{self, Syntax};
use crate::harness::searcher::as_str;
use crate::runner::check_random;

#[test]
fn a_field_as_it_is_typed() {
    let month = Regex::new(r"\d{4}-\d\d").unwrap();
    let states = ["", "2026-", "2026-07", "2026-x", "2026-071", " 2026"]
        .map(|text| (month.is_partial_match(text), month.is_full_match(text)));
    let (typing, done, wrong) = ((true, false), (true, true), (false, false));
    assert_eq!(states, [typing, typing, done, wrong, wrong, wrong]);
}

#[test]
fn a_look_around_that_has_failed_for_good_rejects() {
    for (pattern, text) in
        [(r"(?!admin)\w+", "admins"), (r"(?=\d)\w+", "ab"), (r"\w(?<!a)\w+", "ab")]
    {
        assert!(!Regex::new(pattern).unwrap().is_partial_match(text), "{pattern}");
    }
}

#[test]
fn random_patterns() {
    for syntax in [Syntax::Full, Syntax::Extended] {
        check_random(
            1000,
            |dice| Case::random(dice, patterns::any, syntax, 12),
            full_and_partial_matches_are_right,
        );
    }
}

/// With assertions too, a text is a partial match only if some ending completes it.
#[test]
fn every_small_pattern_with_every_ending() {
    let letters: [&[u8]; 3] = [b"a", b" ", b"\n"];
    // No pattern here needs more than three more characters.
    let (starts, endings) = (strings(&letters, 2), strings(&letters, 3));
    for pattern in patterns(r"a \s ^ $ (?m:$) \b \B [a&&b]", "(?:_)*", 5) {
        let ours = Regex::new(&pattern).unwrap();
        let whole =
            regex_lite::Regex::new(&format!(r"\A{}\z", pattern.replace("[a&&b]", "x"))).unwrap();
        for start in &starts {
            let completes =
                |ending: &Vec<u8>| whole.is_match(as_str(&[&start[..], ending].concat()));
            let (start, expected) = (as_str(start), endings.iter().any(completes));
            assert_eq!(ours.is_partial_match(start), expected, "{pattern} on {start:?}");
        }
    }
}
