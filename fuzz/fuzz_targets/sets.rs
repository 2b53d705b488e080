//! A match is slid through a filler, for rules as a set, an alternation, lines or a stream.
//! The input steers the choice of the rules, the settings, the knobs and the texts.

#![no_main]

use rxmatch_fuzz::harness::case::Case;
use rxmatch_fuzz::harness::dice::Dice;
use rxmatch_fuzz::harness::faces::{as_a_set, as_a_stream, as_an_alternation, by_lines};
use rxmatch_fuzz::harness::rule_lists::Theme;
use rxmatch_fuzz::harness::slides::{self, Scale};

const SCALE: Scale = Scale { most_rules: 12, longest_text: 120, bytes: 2500, ..Scale::SMALL };

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let dice = &mut Dice::new(0, input);
    let knobs = rxmatch_fuzz::knobs(dice);
    let face = dice.pick(&[as_a_set, as_a_set, as_an_alternation, by_lines, as_a_stream]);
    rxmatch_fuzz::require(&Case { knobs, ..slides::case(dice, SCALE, Theme::Any) }, face);
});
