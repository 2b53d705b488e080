//! Every small pattern on every short string.

use rxmatch::tuning::Engine;

use crate::harness::case::{Case, Options, Setup};
use crate::harness::peers::finds_as_regex_does;
use crate::runner::check_all;

/// Every pattern of up to `size` nodes. A `_` in an operator stands for its operand.
pub fn patterns(atoms: &str, unary: &str, size: usize) -> Vec<String> {
    let mut by_size = vec![Vec::new(), atoms.split(' ').map(str::to_owned).collect()];
    for size in 2..=size {
        let mut level = Vec::new();
        for operator in unary.split(' ') {
            level.extend(by_size[size - 1].iter().map(|it: &String| operator.replace('_', it)));
        }
        for left_size in 1..size - 1 {
            for left in &by_size[left_size] {
                for right in &by_size[size - 1 - left_size] {
                    level.extend([format!("{left}{right}"), format!("(?:{left}|{right})")]);
                }
            }
        }
        by_size.push(level);
    }
    by_size.concat()
}

/// Every string of up to `length` of `letters`.
pub fn strings(letters: &[&[u8]], length: usize) -> Vec<Vec<u8>> {
    let mut all = vec![Vec::new()];
    if length > 0 {
        for rest in strings(letters, length - 1) {
            all.extend(letters.iter().map(|letter| [letter, &rest[..]].concat()));
        }
    }
    all
}

/// A case for each pattern, with all of the texts.
pub fn cases(
    patterns: Vec<String>,
    texts: Vec<Vec<u8>>,
    options: Options,
) -> impl Iterator<Item = Case> {
    let setups = vec![Setup::default(), Setup::new(Engine::Nfa, false, false)];
    let case = Case { patterns: Vec::new(), texts, options, setups, seed: 0 };
    patterns.into_iter().map(move |pattern| Case { patterns: vec![pattern], ..case.clone() })
}

#[test]
fn operators() {
    let patterns = patterns("a b (?:)", "(_) (?:_)* (?:_)+ (?:_)? (?:_)*? (?:_){1,2}?", 5);
    check_all(cases(patterns, strings(&[b"a", b"b"], 4), Options::STR), finds_as_regex_does);
}

#[test]
fn assertions() {
    let patterns = patterns(r"a . \n ^ $ (?m:^) (?m:$) (?mR:^) (?mR:$) \b \B", "(?:_)* (?:_)??", 3);
    let texts = strings(&[b"a", b"\n", b"\r", "é".as_bytes()], 4);
    check_all(cases(patterns, texts, Options::STR), finds_as_regex_does);
}

#[test]
fn broken_utf8() {
    let patterns =
        patterns(r"é . [^a] (?-u:.) (?-u:\xA9) (?-u:\b) (?:) \b \B", "(?:_)* (?:_)+?", 3);
    let texts = strings(&[b"a", b"\xC3", b"\xA9", b"\xE4"], 4);
    check_all(cases(patterns, texts, Options::BYTES), finds_as_regex_does);
}
