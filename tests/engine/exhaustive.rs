//! Every small pattern on every short string.

use rxmatch::tuning::Engine;

use crate::harness::case::{Case, Options, Setup};
use crate::harness::extras::set_agrees_with_reference;
use crate::harness::faces::by_lines;
use crate::harness::knobs;
use crate::harness::peers::finds_as_regex_does;
use crate::runner::{self, check_all};

/// How many nodes and letters are added to the sizes that the tests give.
fn extra_size() -> usize {
    runner::setting("RXMATCH_SIZE").unwrap_or(0) as usize
}

/// Every pattern of up to `size` nodes. A `_` in an operator stands for its operand.
pub fn patterns(atoms: &str, unary: &str, size: usize) -> Vec<String> {
    let mut by_size = vec![Vec::new(), atoms.split(' ').map(str::to_owned).collect()];
    for size in 2..=size + extra_size() {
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
    for _ in 0..length + extra_size() {
        let longer =
            all.iter().flat_map(|rest: &Vec<u8>| letters.iter().map(|it| [it, &rest[..]].concat()));
        all = [Vec::new()].into_iter().chain(longer).collect();
    }
    all
}

/// Cases for each pattern, with all of the texts.
pub fn cases(
    patterns: Vec<String>,
    texts: Vec<Vec<u8>>,
    options: Options,
) -> impl Iterator<Item = Case> {
    let setups = vec![Setup::default(), Setup::new(Engine::Nfa, false, false)];
    under_knobs(patterns.into_iter().map(|pattern| vec![pattern]), texts, options, setups)
}

/// Each list of patterns has a case with the real thresholds, and at least one with shrunk ones.
/// The last text is many of the others joined, for the windows that are a few bytes wide even then.
fn under_knobs(
    lists: impl Iterator<Item = Vec<String>>,
    mut texts: Vec<Vec<u8>>,
    options: Options,
    setups: Vec<Setup>,
) -> impl Iterator<Item = Case> {
    texts.push(texts.iter().step_by(texts.len() / 32 + 1).flatten().copied().collect());
    let case = Case { patterns: Vec::new(), texts, options, setups, knobs: None, seed: 0 };
    (0..).zip(lists).flat_map(move |(index, patterns)| {
        let (dice, case) =
            (&mut runner::dice(index), Case { patterns, seed: index, ..case.clone() });
        let shrunk = Vec::from_iter((0..runner::scale()).map(|_| knobs::shrunk(dice)));
        [None].into_iter().chain(shrunk).map(move |knobs| Case { knobs, ..case.clone() })
    })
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

/// Every pair of small rules, jointly and apart.
fn pairs() -> impl Iterator<Item = Case> {
    let rules = patterns(r"ab [aé] $ (?m:^) \b (?=.b)", "(?:_)* (?:_){2}", 2);
    let with_tails = rules.iter().flat_map(|rule| [rule.clone(), format!("b{rule}")]);
    let rules = Vec::from_iter(with_tails);
    let pair =
        |index: usize| vec![rules[index / rules.len()].clone(), rules[index % rules.len()].clone()];
    let pairs = Vec::from_iter((0..rules.len().pow(2)).map(pair));
    let texts = strings(&[b"a", b"b", b"\n", "é".as_bytes()], 3);
    let setups = vec![Setup::default(), Setup::new(Engine::Rules, true, true)];
    under_knobs(pairs.into_iter(), texts, Options::STR, setups)
}

#[test]
fn sets_of_two() {
    check_all(pairs(), set_agrees_with_reference);
}

#[test]
fn lines_of_two_rules() {
    check_all(pairs(), by_lines);
}
