//! Shortcuts that once gave a wrong answer, or took too much, at their real sizes.

use std::hint::black_box;
use std::sync::{Barrier, Mutex};
use std::thread;

use allocation_counter::measure;
use fastrand::Rng;
use rxmatch::tuning::{self, Engine, Tuning};
use rxmatch::{Regex, RegexBuilder, RegexSet, RegexSetBuilder};

/// `rule` after enough others that the set is searched apart.
fn among_keywords(rule: &str) -> RegexSet {
    RegexSet::new((0..47).map(|number| format!("keyword{number}")).chain([rule.to_owned()]))
        .unwrap()
}

fn letters(rng: &mut Rng, alphabet: &str, len: usize) -> String {
    (0..len).map(|_| alphabet.as_bytes()[rng.usize(..alphabet.len())] as char).collect()
}

fn with_cache(rule: &str, bytes: usize) -> RegexSet {
    RegexSetBuilder::new([rule]).dfa_size_limit(bytes).build().unwrap()
}

#[test]
fn lanes_that_fill_their_cache_leave_a_paused_search_alone() {
    let rules = ["[a-m][a-z]{20}[n-z ]", r"(?m)^\w$"];
    let rng = &mut Rng::with_seed(1);
    for limit in [20 << 10, 100 << 10] {
        let set = RegexSetBuilder::new(rules).dfa_size_limit(limit).build().unwrap();
        for _ in 0..4 {
            let mut text = String::new();
            while text.len() < 100_000 {
                (0..rng.usize(..8)).for_each(|_| text += &(letters(rng, "az", 20) + " "));
                text += &"a z z ".repeat(rng.usize(..2000));
            }
            assert!(!set.is_match(&text) && !set.matches(&text).matched_any());
        }
    }
    for offset in 1000..=1060 {
        let mut text = "a b ".repeat(3300);
        text.replace_range(offset..offset + 3, "xyz");
        assert!(with_cache(r"\w\w\w", 600).is_match(&text), "at {offset}");
    }
}

#[test]
fn lanes_with_no_cache_leave_a_paused_search_alone() {
    for offset in (1000..=1060).step_by(2) {
        let mut text = "a,b,".repeat(2800);
        text.replace_range(offset..offset + 3, "xy,");
        text.replace_range(offset + 3..offset + 4, ",");
        assert!(with_cache(r"\b\w\w\b", 0).is_match(&text), "at {offset}");
    }
}

#[test]
fn a_counted_repeat_may_cross_the_end_of_the_markers() {
    for count in [100, 121, 122, 123, 250, 251, 600, 1100] {
        let set = among_keywords(&format!("token=[a-z]{{{count}}}"));
        for (before, missing) in [(600, 0), (600, 1), (0, 0), (1500, 0)] {
            let token = format!("token={}", "q".repeat(count - missing));
            let text = format!("{}{token}{}", " ".repeat(before), " ".repeat(1100));
            assert_eq!(set.matches(&text).matched(47), missing == 0, "{count} after {before}");
        }
    }
}

#[test]
fn a_long_character_may_lie_just_past_the_end_of_the_markers() {
    let set = among_keywords("token=[a-z]*;(?i:rank)");
    for count in 100..300 {
        let text = format!("token={};ran\u{212A}{}", "q".repeat(count), " ".repeat(1100));
        assert!(set.is_match(&text), "{count}");
    }
}

#[test]
fn an_alternation_finds_a_long_token_after_its_dfa_has_thrashed() {
    let others = (0..20).map(|number| format!("[ab]*a[ab]{{18}}c{number}"));
    let regex = Regex::new(&Vec::from_iter(others.chain(["token=[a-z]{250}".into()])).join("|"));
    let (regex, spaces) = (regex.unwrap(), " ".repeat(600));
    let text = format!("{spaces}token={}{spaces}", "q".repeat(250));
    for _ in 0..2 {
        assert_eq!(regex.find(&text).map(|found| found.range()), Some(600..856));
        assert!(!regex.is_match(&(letters(&mut Rng::with_seed(1), "ab", 50_000) + "c")));
    }
}

#[test]
fn a_rule_may_match_at_the_very_end_of_a_text() {
    let (blank_end, empty_line) = (among_keywords(r"\s*$"), among_keywords("(?m)^$"));
    for count in (500..560).chain(790..810) {
        assert!(blank_end.matches(&"é".repeat(count)).matched(47), "{count}");
        assert!(empty_line.matches(&"é\n".repeat(count)).matched(47), "{count}");
    }
}

#[test]
fn a_rule_reads_its_look_ahead_once_for_the_whole_text() {
    let work = |copies: usize| {
        let (set, text) = (among_keywords("foo(?=.*zzz)"), "foo bar baz keyword7 ".repeat(copies));
        let before = tuning::work();
        assert!(set.matches(&text).iter().eq([7]));
        tuning::work() - before
    };
    assert!(work(20_000) < 20 * work(2000));
}

/// Asserts that `search` does linear work on one long word that is full of `foo`.
fn assert_linear_in_one_word(search: impl Fn(&str)) {
    let work = |copies: usize| {
        let before = tuning::work();
        search(&"foo".repeat(copies));
        tuning::work() - before
    };
    let (short, long) = (work(2000), work(20_000));
    assert!(short > 0 && long < 20 * short, "{short}, then {long}");
}

#[test]
fn a_rule_that_the_joint_dfa_has_found_does_not_back_up_from_each_literal() {
    let rules = || (0..30).map(|number| format!("keyword{number}")).chain(["[a-z]+foo".into()]);
    assert_linear_in_one_word(|word| {
        assert!(RegexSet::new(rules()).unwrap().matches(word).iter().eq([30]));
    });
}

#[test]
fn a_branch_that_starts_too_late_does_not_back_up_from_each_literal() {
    let apart = Tuning { engine: Engine::Rules, ..Tuning::default() };
    let regex = RegexBuilder::new("x=|[a-z=]*QQQQ|[a-w]+foo").tuning(apart).build().unwrap();
    assert_linear_in_one_word(|word| {
        assert_eq!(regex.find(&format!("x={word}")).map(|found| found.range()), Some(0..2));
    });
}

#[test]
fn the_look_arounds_of_all_rules_share_the_cache_limit() {
    const LIMIT: usize = 256 << 10;
    let rules = (0..60).map(|number| format!("key{number}x(?=[ab]*a[ab]{{16}}c)"));
    let set = RegexSetBuilder::new(rules).dfa_size_limit(LIMIT).build().unwrap();
    let noise = letters(&mut Rng::with_seed(1), "ab", 5000);
    let heap = measure(|| {
        (0..60).for_each(|number| assert!(!set.is_match(&format!("key{number}x{noise}"))));
    });
    assert!(heap.bytes_current < 4 * LIMIT as i64, "{} bytes", heap.bytes_current);
}

/// What each of `threads` live threads leaves allocated, by searching in turn or all at once.
fn kept_by(threads: usize, at_once: bool) -> i64 {
    let (regex, all, turn) =
        (Regex::new(r"\w+=\d+").unwrap(), Barrier::new(threads), Mutex::new(0));
    let work = || {
        if at_once {
            let kept = measure(|| {
                let mut matches = regex.find_iter("a=1");
                assert!(matches.next().is_some());
                all.wait();
            });
            *turn.lock().unwrap() += kept.bytes_current;
        } else {
            let mut total = turn.lock().unwrap();
            *total += measure(|| assert!(regex.find_iter("a=1").next().is_some())).bytes_current;
        }
        all.wait();
    };
    thread::scope(|scope| (0..threads).for_each(|_| _ = scope.spawn(work)));
    turn.into_inner().unwrap()
}

#[test]
fn idle_caches_do_not_grow_with_the_threads() {
    let one = kept_by(1, false);
    assert_eq!(kept_by(200, false), one);
    assert!(kept_by(300, true) <= 75 * one);
}

#[test]
fn a_warm_search_still_allocates_nothing_after_many_calls() {
    let text = "so the cat sat on the mat, and then the other one did. ".repeat(9) + "the 7";
    let regex = Regex::new(r"\bthe\s\d+").unwrap();
    let search = || assert!(black_box(&regex).is_match(&text) && regex.find(&text).is_some());
    (0..20).for_each(|_| search());
    assert_eq!(measure(|| (0..20_000).for_each(|_| search())).count_total, 0);
}

#[test]
fn a_dictionary_reads_long_cases_without_allocating() {
    let words = (0..7000).map(|number| format!("ask{number}!")).chain(["k".repeat(256)]);
    let regex = Regex::new(&format!("(?i){}", Vec::from_iter(words).join("|"))).unwrap();
    for word in ["a\u{17F}\u{212A}12!".to_owned(), "\u{212A}".repeat(256)] {
        // The window from 8,192 is of the greatest length.
        for start in [0, 127, 128, 12_286, 12_287, 12_288] {
            let text = format!("{}{word}{}", " ".repeat(start), " ".repeat(6000));
            let found = || regex.find(&text).map(|found| found.range());
            let heap = measure(|| assert_eq!(found(), Some(start..start + word.len())));
            assert_eq!(heap.count_total, 0);
        }
    }
}
