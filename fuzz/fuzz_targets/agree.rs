//! Every method agrees with `regex`, on texts long enough for the vector loops.
//! The input steers the choice of the pattern, the settings and the texts.

#![no_main]

use rxmatch_fuzz::harness::case::Case;
use rxmatch_fuzz::harness::dice::Dice;
use rxmatch_fuzz::harness::patterns::{self, Syntax};
use rxmatch_fuzz::harness::peers::{agrees_with_regex, set_agrees_with_regex};
use rxmatch_fuzz::harness::rules;
use rxmatch_fuzz::require;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let dice = &mut Dice::new(0, input);
    let longest = dice.pick(&[40, 150, 150, 150, 600, 600, 600, 5000]);
    if dice.one_in(4) {
        let most = dice.pick(&[3, 8, 8, 8, 30, 30, 300]);
        require(&rules::case(dice, most, longest), rules::apart_as_jointly);
    } else if dice.one_in(8) {
        require(&Case::random_set(dice, Syntax::Full, longest), set_agrees_with_regex);
    } else {
        require(&Case::random(dice, patterns::any, Syntax::Full, longest), agrees_with_regex);
    }
});
