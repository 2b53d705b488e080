//! Every method agrees with `regex`. The input steers the choice of the pattern, the settings, the
//! knobs and the texts. Shrunk knobs bring the shortcuts' edges within texts that are quick to search.

#![no_main]

use rxmatch_fuzz::harness::case::Case;
use rxmatch_fuzz::harness::dice::Dice;
use rxmatch_fuzz::harness::patterns::{self, Syntax};
use rxmatch_fuzz::harness::peers::agrees_with_regex;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let dice = &mut Dice::new(0, input);
    let knobs = rxmatch_fuzz::knobs(dice);
    let longest = dice.pick(&[20, 40, 40, 100, 100, 300]);
    let case = Case { knobs, ..Case::random(dice, patterns::any, Syntax::Full, longest) };
    // The fuzzer favours the longest patterns, for their many paths, and they take the longest.
    if case.patterns[0].len() <= 300 {
        rxmatch_fuzz::require(&case, agrees_with_regex);
    }
});
