//! Matches slid across the edges of the engine's windows, in sets, alternations, lines and streams.

use rxmatch::tuning::{self, Engine, Shortcut};

use crate::harness::case::{Case, Setup};
use crate::harness::dice::Dice;
use crate::harness::extras::set_agrees_with_reference;
use crate::harness::faces::{self, as_a_set, as_a_stream, as_an_alternation, by_lines};
use crate::harness::ours::{OurSet, SetCall};
use crate::harness::patterns::Syntax;
use crate::harness::peers::set_agrees_with_regex;
use crate::harness::rule_lists::Theme;
use crate::harness::slides::{self, Scale};
use crate::harness::{Verdict, knobs};
use crate::runner::check_random;

fn at(scale: Scale) -> impl Fn(&mut Dice) -> Case {
    move |dice| slides::case(dice, scale, Theme::Any)
}

fn themed(theme: Theme, scale: Scale) -> impl Fn(&mut Dice) -> Case {
    move |dice| slides::case(dice, scale, theme)
}

fn in_any_face(case: &Case) -> Verdict {
    faces::ALL[case.seed as usize % faces::ALL.len()](case)
}

/// An edge that is out by one shows under few draws of the knobs, so these try many.
#[test]
fn tiny_rules_apart() {
    let case = |dice: &mut Dice| {
        let theme = dice.pick(&[Theme::Hemmed, Theme::Hemmed, Theme::Any]);
        let setups = vec![Setup::new(Engine::Rules, true, true)];
        Case { setups, ..slides::case(dice, Scale::TINY, theme) }
    };
    check_random(3000, case, as_a_set);
}

#[test]
fn tiny_rules_in_any_face() {
    let case = |dice: &mut Dice| {
        let theme = dice.pick(&[Theme::Hemmed, Theme::Classes, Theme::Any]);
        slides::case(dice, Scale::TINY, theme)
    };
    check_random(2000, case, in_any_face);
}

/// Most rules have something to scan for, and would never reach the lanes.
#[test]
fn tiny_rules_in_lanes() {
    tuning::switch_off(Some(Shortcut::Prefilter));
    let case = |dice: &mut Dice| {
        let theme = dice.pick(&[Theme::Hemmed, Theme::Classes]);
        let scale = Scale { most_rules: 1, longest_text: 100, bytes: 5000, ..Scale::TINY };
        Case { setups: vec![Setup::default()], ..slides::case(dice, scale, theme) }
    };
    check_random(1000, case, as_a_set);
}

#[test]
fn shrunk_sets() {
    check_random(400, at(Scale::SMALL), as_a_set);
}

#[test]
fn shrunk_alternations() {
    check_random(400, at(Scale::SMALL), as_an_alternation);
}

#[test]
fn shrunk_single_rules() {
    check_random(600, at(Scale { most_rules: 1, ..Scale::SMALL }), in_any_face);
}

#[test]
fn shrunk_lines() {
    check_random(200, at(Scale::SMALL), by_lines);
}

#[test]
fn shrunk_streams() {
    check_random(100, at(Scale::SMALL), as_a_stream);
}

#[test]
fn real_sets() {
    check_random(30, at(Scale::REAL), as_a_set);
}

#[test]
fn real_alternations() {
    check_random(20, at(Scale::REAL), as_an_alternation);
}

#[test]
fn real_counted_repeats_in_sets() {
    check_random(20, themed(Theme::Counted, Scale::PAGES), as_a_set);
}

#[test]
fn real_counted_repeats_in_alternations() {
    check_random(20, themed(Theme::Counted, Scale::PAGES), as_an_alternation);
}

#[test]
fn real_empty_matches() {
    check_random(20, themed(Theme::Empty, Scale::PAGES), as_a_set);
}

#[test]
fn real_look_around() {
    check_random(15, themed(Theme::LookAround, Scale::PAGES), in_any_face);
}

#[test]
fn real_rules_with_no_literal() {
    let scale = Scale { most_rules: 2, highest_count: 4, ..Scale::REAL };
    check_random(30, themed(Theme::Classes, scale), as_a_set);
}

/// With no cache every state is scratch space, which a shortcut and its search might both use.
#[test]
fn real_rules_with_no_cache() {
    let scale = Scale {
        most_rules: 1,
        highest_count: 3,
        longest_text: 16_000,
        bytes: 600_000,
        ..Scale::REAL
    };
    let setups = || vec![Setup::default().with_cache(0)];
    let case = |dice: &mut Dice| Case { setups: setups(), ..themed(Theme::Classes, scale)(dice) };
    check_random(30, case, as_a_set);
}

#[test]
fn real_single_rules() {
    check_random(20, at(Scale { most_rules: 1, ..Scale::REAL }), in_any_face);
}

#[test]
fn real_lines() {
    check_random(10, at(Scale::REAL), by_lines);
}

#[test]
fn real_streams() {
    check_random(10, at(Scale::REAL), as_a_stream);
}

#[test]
fn thousands_of_rules() {
    check_random(8, at(Scale::MANY_RULES), in_any_face);
}

#[test]
fn megabytes_of_text() {
    check_random(4, at(Scale::LONG_TEXTS), in_any_face);
}

#[test]
fn megabytes_that_fill_the_cache() {
    let scale = Scale { most_rules: 3, highest_count: 24, ..Scale::LONG_TEXTS };
    check_random(3, themed(Theme::Tangled, scale), as_a_set);
}

/// A few texts of a small case, for the DFA that judges the tests above and for the defaults.
fn for_a_slow_judge(dice: &mut Dice, syntax: Syntax) -> Case {
    let scale = Scale { most_rules: 8, bytes: 500, ..Scale::SMALL };
    Case {
        setups: vec![Setup::PLAIN, Setup::default()],
        ..slides::case_in(dice, scale, Theme::Any, syntax)
    }
}

#[test]
fn the_plain_dfa_agrees_with_the_reference() {
    check_random(100, |dice| for_a_slow_judge(dice, Syntax::Extended), set_agrees_with_reference);
}

#[test]
fn the_plain_dfa_agrees_with_regex() {
    check_random(60, |dice| for_a_slow_judge(dice, Syntax::Full), set_agrees_with_regex);
}

/// Were the generator to lose its aim, the tests above would pass and show nothing.
#[test]
fn most_slides_have_a_match_that_moves() {
    let moves = |seed: &u64| {
        let case = at(Scale::SMALL)(&mut Dice::new(*seed, &[]));
        let set = OurSet::new(&case.patterns, &case.options, &Setup::PLAIN).unwrap();
        let found = case.texts.iter().map(|text| set.answer(SetCall::FindIter, text));
        let mut found = knobs::with(None, || Vec::from_iter(found));
        found.dedup();
        found.len() > case.texts.len() / 2
    };
    let moving = (0..100).filter(moves).count();
    assert!(moving >= 60, "only {moving} of 100");
}
