//! The statements of docs/limits.md, in its order, that no other file here checks.

use std::hint::black_box;
use std::io::{self, Read};
use std::sync::Barrier;
use std::{panic, thread};

use allocation_counter::measure;
use rxmatch::bytes::{self, StreamError};
use rxmatch::{Captures, Error, Regex, RegexBuilder, RegexSet};

use crate::harness::case::{Case, Setup};
use crate::harness::dice::Dice;
use crate::harness::ours::Ours;
use crate::harness::patterns::{self, Syntax};
use crate::harness::same;
use crate::harness::searcher::{Call, Searcher};
use crate::runner::check_random;

const MIB: usize = 1 << 20;

fn random_text(letters: &str, length: usize) -> String {
    let (rng, letters) = (&mut fastrand::Rng::with_seed(1), Vec::from_iter(letters.chars()));
    (0..length).map(|_| letters[rng.usize(..letters.len())]).collect()
}

fn words(count: usize, length: usize) -> Vec<String> {
    let letters = random_text("abcdefghijklmnopqrstuvwxyz", count * length);
    (0..count).map(|index| letters[index * length..][..length].to_owned()).collect()
}

/// The bytes that `search` leaves allocated.
fn kept<T>(search: impl FnOnce() -> T) -> i64 {
    measure(|| drop(black_box(search()))).bytes_current
}

#[test]
fn indexing_a_group_that_did_not_match_panics() {
    let regex = Regex::new("(?<x>a)|b").unwrap();
    let groups = regex.captures("b").unwrap();
    assert!(panic::catch_unwind(|| groups[1].len()).is_err());
    assert!(panic::catch_unwind(|| groups["x"].len()).is_err());
}

#[test]
fn a_pattern_that_fits_its_limits_matches_as_it_does_with_none() {
    let case = |dice: &mut Dice| Case::random(dice, patterns::any, Syntax::Extended, 200);
    check_random(300, case, |case| {
        let builder = &mut Ours::bytes(&case.patterns[0], &case.options, &Setup::default());
        let (Ok(free), dice) = (builder.build(), &mut case.dice()) else { return Ok(()) };
        builder.size_limit(20 * dice.size(4000)).nest_limit(dice.within(0..=20) as u32);
        let Ok(tight) = builder.dfa_size_limit(dice.size(20_000)).build() else { return Ok(()) };
        case.texts.iter().try_for_each(|text| {
            let mut calls = Call::all(dice, text.len()).into_iter();
            calls.try_for_each(|call| same(call, free.answer(call, text), tight.answer(call, text)))
        })
    });
}

/// If one had to wait for another, none would pass the barrier.
#[test]
fn a_thread_that_stalls_in_a_search_holds_up_no_other() {
    const THREADS: usize = 100;
    let (regex, all_inside) = (Regex::new(r"(\w+)=").unwrap(), Barrier::new(THREADS));
    let stall = |groups: &Captures| {
        all_inside.wait();
        groups[1].to_uppercase()
    };
    thread::scope(|scope| {
        for _ in 0..THREADS {
            scope.spawn(|| assert_eq!(regex.replace_all("a= b=", stall), "A B"));
        }
    });
}

#[test]
fn a_thousand_plain_words_lift_the_default_size_limit_but_not_a_given_one() {
    let list = words(1000, 1000);
    assert_eq!(Regex::new(&list[1..].join("|")).unwrap_err(), Error::CompiledTooBig(10 * MIB));
    assert!(Regex::new(&list.join("|")).unwrap().is_match(&list[999]));
    let limited = RegexBuilder::new(&list.join("|")).size_limit(MIB).build();
    assert_eq!(limited.unwrap_err(), Error::CompiledTooBig(MIB));
}

#[test]
fn a_million_words_compile_by_default() {
    let list = words(1_000_000, 9);
    let text = format!("- {} -", list[999_999]);
    assert_eq!(Regex::new(&list.join("|")).unwrap().find(&text).unwrap().range(), 2..11);
}

/// Checks that `open` and `close` nest `depth` times, and no more.
#[track_caller]
fn assert_nests(depth: usize, (open, close): (&str, &str), nest_limit: Option<u32>) {
    let build = |depth: usize| {
        let builder =
            &mut RegexBuilder::new(&format!("{}a{}", open.repeat(depth), close.repeat(depth)));
        nest_limit.into_iter().for_each(|limit| _ = builder.nest_limit(limit));
        builder.build()
    };
    assert!(build(depth).unwrap().is_match("a"), "{open}a{close}");
    assert!(matches!(build(depth + 1), Err(Error::Syntax(_))), "{open}a{close}");
}

#[test]
fn nesting_ends_exactly_at_its_limits() {
    for nest in [("(", ")"), ("[", "]"), ("", "{1}")] {
        assert_nests(250, nest, None);
        assert_nests(7, nest, Some(7));
        assert_nests(500, nest, Some(u32::MAX));
    }
    assert_nests(128, ("(?=", ")"), None);
    assert_nests(128, ("(?<=", ")"), Some(500));
}

#[test]
fn an_atomic_group_has_its_own_limit_on_nesting() {
    let build = |depth: usize| {
        let pattern = format!("(?>{}a|ab{})", "(".repeat(depth), ")".repeat(depth));
        RegexBuilder::new(&pattern).nest_limit(500).build()
    };
    assert!(build(245).unwrap().is_match("a"));
    assert!(matches!(build(251), Err(Error::Syntax(_))));
}

#[test]
fn a_count_has_32_bits() {
    assert!(Regex::new("(?:){4294967295}").is_ok());
    for pattern in ["(?:){4294967296}", "a{0,4294967296}"] {
        assert!(matches!(Regex::new(pattern), Err(Error::Syntax(_))), "{pattern}");
    }
}

#[test]
fn look_arounds_that_need_a_search_are_numbered_in_16_bits() {
    let build = |count: usize| {
        let pattern = String::from_iter((0..count).map(|it| format!("(?!<{it}>)")));
        RegexBuilder::new(&pattern).size_limit(usize::MAX).build()
    };
    assert!(build(65_535).is_ok());
    assert!(matches!(build(65_536), Err(Error::CompiledTooBig(_))));
}

#[test]
fn a_class_is_one_state_however_many_characters_it_has() {
    let fits = |class: &str, count: usize| {
        RegexBuilder::new(&format!("{class}{{{count}}}")).size_limit(MIB).build().is_ok()
    };
    let most =
        (1..).map(|power| 1 << power).take_while(|&count| fits("[ab]", count)).last().unwrap();
    assert!(most >= 4096 && fits(r"\w", most / 2) && !fits(r"\w", 4 * most), "{most}");
}

#[test]
fn a_pattern_is_read_with_at_least_a_mebibyte() {
    let build = |copies| {
        RegexBuilder::new(&format!("(?:{}){{0}}b", "[ab]c".repeat(copies))).size_limit(2000).build()
    };
    assert!(build(1000).unwrap().is_match("b"));
    assert_eq!(build(200_000).unwrap_err(), Error::CompiledTooBig(2000));
}

#[test]
fn a_dfa_is_made_when_needed_and_grows_to_8_mib() {
    let (pattern, text) = ("[ab]*a[ab]{24}[cd]", random_text("ab", 600_000));
    let regex = Regex::new(pattern).unwrap();
    assert!(kept(|| regex.is_full_match("ab")) < 64 << 10);
    let heap = measure(|| assert!(!regex.is_full_match(&text)));
    let range = 4 * MIB as u64..16 * MIB as u64;
    assert!(range.contains(&heap.bytes_max) && heap.bytes_current < 9 * MIB as i64, "{heap:?}");
}

#[test]
fn a_stream_keeps_8_mib() {
    let regex = bytes::Regex::new("<[^>]*>").unwrap();
    let first = |length: usize| {
        let input = b"<".chain(io::repeat(b'x').take(length as u64)).chain(&b">"[..]);
        regex.find_reader(input).next().unwrap()
    };
    assert_eq!(first(8 * MIB - 2).unwrap(), 0..8 * MIB as u64);
    // The limit is checked now and then, and can be passed by a quarter and one read.
    let error = first(10 * MIB + (65 << 10)).unwrap_err().downcast::<StreamError>().unwrap();
    assert!(matches!(error, StreamError::LimitExceeded { limit, .. } if limit == 8 * MIB));
}

#[test]
fn the_look_arounds_of_a_pattern_share_one_budget() {
    const LIMIT: usize = 256 << 10;
    let pattern = String::from_iter((0..20).map(|it| format!("(?![ab]*a[ab]{{16}}c{it})")));
    let regex = RegexBuilder::new(&format!("x{pattern}")).dfa_size_limit(LIMIT).build().unwrap();
    let text = format!("x{}", random_text("ab", 20_000));
    let bytes = kept(|| assert!(regex.is_match(&text)));
    assert!(bytes < 2 * LIMIT as i64, "{bytes} bytes");
}

#[test]
fn finding_groups_takes_at_most_8_mib_whatever_the_limit() {
    let text = "ab".repeat(2_000_000) + "c";
    let regex =
        RegexBuilder::new("((?:a|ab|b)*)(b?)(a?)c").dfa_size_limit(1 << 30).build().unwrap();
    let heap = measure(|| assert_eq!(regex.captures(&text).unwrap()[1].len(), text.len() - 1));
    assert!(heap.bytes_max < 9 * MIB as u64, "{heap:?}");
}

#[test]
fn a_rule_that_was_asked_for_is_compiled_once_and_freed_with_its_set() {
    let use_a_set = || {
        let set = RegexSet::new([r"(\d+)x", r"(\w+)y"]).unwrap();
        assert!(set.first_captures("1x").is_some());
        assert_eq!(kept(|| set.regex(0)), 0);
        assert!(kept(|| set.regex(1)) > 0);
    };
    // The Unicode tables that the first search unpacks are kept.
    use_a_set();
    assert_eq!(kept(use_a_set), 0);
}

#[test]
fn a_long_look_around_takes_a_bit_for_each_byte_until_the_next_search() {
    let (regex, text) = (Regex::new("a(?=.*z)(?<!y.*)").unwrap(), "a".repeat(2 * MIB) + "z");
    assert_eq!(regex.find_iter("aaz").count(), 2);
    let tables = kept(|| assert_eq!(regex.find_iter(&text).count(), 2 * MIB));
    assert!(tables < (2 * text.len() / 8 + (64 << 10)) as i64, "{tables} bytes");
    let left = tables + kept(|| assert_eq!(regex.find_iter("aaz").count(), 2));
    assert!(left < 64 << 10, "{left} bytes");
}

#[test]
fn a_look_around_of_up_to_64_bytes_needs_no_table() {
    let (regex, text) = (Regex::new("a(?=a{63}b)").unwrap(), "a".repeat(MIB));
    assert!(!regex.is_match(&text[..2000]));
    let heap = measure(|| assert!(!regex.is_match(&text)));
    assert!(heap.bytes_max < text.len() as u64 / 16, "{heap:?}");
}
