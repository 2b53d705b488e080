//! The dialects of Perl. The input is a pattern and a text, between which is a zero byte, and it also
//! seeds a pattern that is checked against the model.

#![no_main]

#[path = "../../tests/perl/agreement.rs"]
mod agreement;
#[path = "../../tests/perl/model.rs"]
mod model;

use std::hash::{DefaultHasher, Hash, Hasher};

use rxmatch::fancy::{Regex, RegexBuilder};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let input = String::from_utf8_lossy(input);
    let (pattern, text) = input.split_once('\0').unwrap_or((&input, &input));
    for dialect in 0..3 {
        let build = |pattern: &str| {
            let builder = &mut RegexBuilder::new(pattern);
            builder.perl(dialect == 0).oniguruma_mode(dialect == 1).delegate_size_limit(1 << 16);
            builder.backtrack_limit(10_000).build()
        };
        let Ok(regex) = build(pattern) else { continue };
        let found = whole_match(&regex, text);
        // Only in Perl's reading do the automata and the backtracker end a loop alike.
        if let (0, Ok(backtracking)) = (dialect, build(&format!("(?:{pattern})(?(R)|)")))
            && let (Some(found), Some(checked)) = (found, whole_match(&backtracking, text))
        {
            assert_eq!(found, checked, "{pattern:?} on {text:?}");
        }
    }

    let mut hasher = DefaultHasher::new();
    input.hash(&mut hasher);
    let rng = &mut fastrand::Rng::with_seed(hasher.finish());
    match rng.bool() {
        true => agreement::linear_patterns_agree(rng),
        // A rare pattern, such as recursion in a look-behind, does need more steps than it has.
        false => agreement::backtracking_patterns_agree(rng).unwrap_or(0),
    };
});

/// The outer `None` means that the search gave up.
fn whole_match<'t>(regex: &Regex, text: &'t str) -> Option<Option<(usize, &'t str)>> {
    let groups = regex.captures(text).ok()?;
    Some(groups.and_then(|groups| groups.get(0)).map(|it| (it.start(), it.as_str())))
}
