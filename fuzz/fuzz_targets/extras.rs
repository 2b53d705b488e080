//! Look-around, `longest`, streams, lines, and full, partial and anchored matches.
//! The input steers the choice of the property and of the case.

#![no_main]

use rxmatch_fuzz::harness::case::Case;
use rxmatch_fuzz::harness::dice::Dice;
use rxmatch_fuzz::harness::patterns::{self, Syntax::Extended};
use rxmatch_fuzz::harness::shrink::Property;
use rxmatch_fuzz::harness::{extras, lines, streams};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let dice = &mut Dice::new(0, input);
    let longest = dice.one_in(4);
    let (mut case, property): (Case, Property) = match dice.below(8) {
        0..3 => (Case::random(dice, patterns::any, Extended, 100), extras::agrees_with_reference),
        3 => (
            Case::random(dice, patterns::any, Extended, 12),
            extras::full_and_partial_matches_are_right,
        ),
        4 => (Case::random_set(dice, Extended, 30), extras::set_agrees_with_reference),
        5 => (lines::case(dice, 600), lines::lines_are_searched_alone),
        _ => (streams::case(dice, 300), streams::streams_agree_with_whole_texts),
    };
    case.options.longest = longest;
    rxmatch_fuzz::require(&case, property);
});
