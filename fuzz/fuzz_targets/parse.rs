//! Any text as a pattern: it is refused with a place in it, or it means what it does in `regex`.
//! The first byte chooses the options.

#![no_main]

use rxmatch_fuzz::harness::case::{Case, Options};
use rxmatch_fuzz::harness::dice::Dice;
use rxmatch_fuzz::harness::peers::agrees_with_regex;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&seed, pattern)) = input.split_first() else { return };
    let dice = &mut Dice::new(seed.into(), &[]);
    let (options, pattern) = (Options::random(dice), String::from_utf8_lossy(pattern).into_owned());
    // A large pattern is only compiled: the peers would take seconds over it.
    let small = rxmatch::bytes::RegexBuilder::new(&pattern).size_limit(20_000).build();
    if !matches!(small, Err(rxmatch::Error::CompiledTooBig(_))) {
        rxmatch_fuzz::require(&Case::around(dice, vec![pattern], options, 12), agrees_with_regex);
    }
});
