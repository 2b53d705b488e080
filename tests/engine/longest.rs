//! The option `longest`.

use crate::exhaustive::{cases, patterns, strings};
use crate::harness::case::{Case, Options};
use crate::harness::dice::Dice;
use crate::harness::extras::{
    agrees_with_reference, finds_as_reference_does, set_agrees_with_reference,
};
use crate::harness::patterns::{self, Syntax};
use crate::runner::{check_all, check_random};

fn longest(case: Case) -> Case {
    Case { options: Options { longest: true, ..case.options }, ..case }
}

#[test]
fn a_later_branch_wins_by_length() {
    let regex = rxmatch::RegexBuilder::new("(a)|(ab)|b+?c*?").longest(true).build().unwrap();
    assert_eq!(regex.replace_all("ab a bbcc", "<$1,$2>"), "<,ab> <a,> <,>");
}

#[test]
fn random_patterns() {
    let case = |dice: &mut Dice| {
        let syntax = dice.pick(&[Syntax::Full, Syntax::Extended]);
        longest(Case::random(dice, patterns::any, syntax, 150))
    };
    check_random(800, case, agrees_with_reference);
}

#[test]
fn in_sets() {
    check_random(
        200,
        |dice| longest(Case::random_set(dice, Syntax::Full, 40)),
        set_agrees_with_reference,
    );
}

#[test]
fn every_small_pattern() {
    let cases = cases(
        patterns("a b (?:)", "(_) (?:_)* (?:_)??", 5),
        strings(&[b"a", b"b"], 3),
        Options::STR,
    );
    check_all(cases.map(longest), finds_as_reference_does);
}
