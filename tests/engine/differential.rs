//! Random patterns and texts, against `regex` and `regex-lite`.

use crate::harness::case::{Case, Options};
use crate::harness::dice::Dice;
use crate::harness::patterns::{self, Syntax};
use crate::harness::peers::{agrees_with_regex, agrees_with_regex_lite, set_agrees_with_regex};
use crate::runner::check_random;

#[test]
fn operator_trees() {
    check_random(
        2500,
        |dice| Case::random(dice, patterns::tree, Syntax::Full, 150),
        agrees_with_regex,
    );
}

#[test]
fn patterns_with_shortcuts() {
    check_random(
        1000,
        |dice| Case::random(dice, patterns::shaped, Syntax::Full, 1000),
        agrees_with_regex,
    );
}

/// Long enough for a scan to be dropped and taken up again, and for a cache to fill.
#[test]
fn long_texts() {
    check_random(
        40,
        |dice| Case::random(dice, patterns::any, Syntax::Full, 40_000),
        agrees_with_regex,
    );
}

#[test]
fn malformed_patterns() {
    let case =
        |dice: &mut Dice| Case::random(dice, |dice, _| patterns::soup(dice), Syntax::Extended, 12);
    check_random(15_000, case, agrees_with_regex);
}

#[test]
fn sets() {
    check_random(500, |dice| Case::random_set(dice, Syntax::Full, 600), set_agrees_with_regex);
}

#[test]
fn ascii_classes_are_those_of_regex_lite() {
    let case = |dice: &mut Dice| {
        let flags = dice.word("u u u iu iu mu su mRu Uu");
        let patterns = vec![patterns::any(dice, Syntax::Lite)];
        Case::around(dice, patterns, Options { flags, ascii_classes: true, ..Options::STR }, 100)
    };
    check_random(1000, case, agrees_with_regex_lite);
}
