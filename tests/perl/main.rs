//! Atomic groups, groups in look-around, the option `perl`, and the module `fancy`.

mod agreement;
mod atomic;
mod fancy;
mod fancy_api;
mod groups;
mod limits;
mod model;
mod random;
mod skip;
mod syntax;

use rxmatch::{Regex, RegexBuilder};

fn perl(pattern: &str) -> Regex {
    RegexBuilder::new(pattern).perl(true).build().expect(pattern)
}

/// Requires that each pattern finds these in its text.
fn check_finds(compile: fn(&str) -> Regex, rows: &[(&str, &str, &[&str])]) {
    for &(pattern, text, expected) in rows {
        let found = Vec::from_iter(compile(pattern).find_iter(text).map(|it| it.as_str()));
        assert_eq!(found, expected, "{pattern} on {text:?}");
    }
}
