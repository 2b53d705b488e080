//! A whole iteration takes steps in proportion to the text.

use rxmatch::bytes::Regex;
use rxmatch::tuning::Engine;

use crate::harness::Verdict;
use crate::harness::case::{Case, Options, Setup};
use crate::harness::dice::Dice;
use crate::harness::ours::Ours;
use crate::harness::patterns::{self, Syntax};
use crate::runner::check_random;

type Iteration = fn(&Regex, &[u8]) -> usize;

const ITERATIONS: [(&str, Iteration); 4] = [
    ("find_iter", |regex, text| regex.find_iter(text).count()),
    ("captures_iter", |regex, text| regex.captures_iter(text).map(|groups| groups.len()).sum()),
    ("split", |regex, text| regex.split(text).count()),
    ("replace_all", |regex, text| regex.replace_all(text, b"<$1>").len()),
];

fn steps(regex: &Regex, iterate: Iteration, text: &[u8]) -> u64 {
    let before = regex.steps();
    iterate(regex, text);
    regex.steps() - before
}

/// Ten times the text takes at most twenty times the steps, where quadratic would be a hundred.
fn is_linear(regex: &Regex, text: &[u8]) -> Verdict {
    for (name, iterate) in ITERATIONS {
        let [short, long] =
            [&text[..text.len() / 10], text].map(|text| steps(regex, iterate, text));
        // A scan may skip the short text and give up on the long one.
        if long > 20 * short.max(text.len() as u64) {
            return Err(format!("{name} goes from {short} to {long} steps"));
        }
    }
    Ok(())
}

#[test]
fn rereading_shows_in_the_count() {
    let regex = Regex::new(r"\d+x|\d").unwrap();
    let restart: Iteration =
        |regex, text| (0..text.len()).filter_map(|at| regex.find_at(text, at)).count();
    assert!(steps(&regex, restart, &[b'7'; 1000]) > 400_000);
}

#[test]
fn a_needle_after_an_endless_class_does_not_make_the_automaton_read_everything() {
    let regex = Regex::new(r"(?m)^(\w+);([^;]*);").unwrap();
    let text = "some words\n".repeat(10_000) + "and so; on";
    assert!(steps(&regex, ITERATIONS[0].1, text.as_bytes()) < 100);
}

#[test]
fn nested_look_arounds_add_up_and_do_not_multiply() {
    for (open, close) in [("(?=a{0,9}", ")"), ("(?<=", "a{0,9})")] {
        let pattern = format!("{}(?:c|\\B$^){}", open.repeat(8), close.repeat(8));
        let steps = steps(
            &Regex::new(&pattern).unwrap(),
            ITERATIONS[0].1,
            &b"aaaaaaaaaaaaaaaaaaaab".repeat(50),
        );
        assert!((1000..200_000).contains(&steps), "{pattern} takes {steps} steps");
    }
}

#[test]
fn patterns_that_tempt_an_engine_to_reread() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let letters: String = (0..20_000).map(|_| if rng.bool() { 'a' } else { 'b' }).collect();
    let rows = [
        (r".*[^A-Z]|[A-Z]", "A"),
        (r"\d+x|\d", "7"),
        (r"(\d+)x|(\d)", "7"),
        (r"\d+x|", "7"),
        (r"(?:aa)+b|(?:aaa)+c|a", "a"),
        (r"\w+\b-|\w", "я"),
        (r"[A-Z].*needle", "needle"),
        (r"\w+needle\w+!", "needle"),
        (r".*needle.*!|d", "needle"),
        (r"(?s).*z$|a", "a"),
        (r"([ab]*)a[ab]{20}c", &letters),
        (r"([ab]*)a[ab]{20}c|b", &letters),
        (r"a(?=.*$)", "a"),
        (r"(?<!b.*)a(?!.*b)", "a"),
        (r"(?<=^a*)(a)(?=a*(?<!b.*)$)", "a"),
        (r"a\K(?:a*b)?", "a"),
    ];
    let setups = [
        Setup::default(),
        Setup::default().with_cache(2000),
        Setup::new(Engine::Dfa, false, true),
        Setup::new(Engine::Nfa, true, true),
    ];
    for (pattern, unit) in rows {
        for (setup, longest) in setups.into_iter().zip([false; 4]).chain([(setups[0], true)]) {
            let regex = Ours::bytes(pattern, &Options { longest, ..Options::BYTES }, &setup)
                .build()
                .unwrap();
            let verdict = is_linear(&regex, unit.repeat(20_000 / unit.len()).as_bytes());
            assert_eq!(verdict, Ok(()), "{pattern}, {setup:?}, longest: {longest}");
        }
    }
}

#[test]
fn random_patterns_on_repeated_texts() {
    let case = |dice: &mut Dice| {
        let syntax = dice.pick(&[Syntax::Full, Syntax::Extended]);
        let patterns = vec![patterns::any(dice, syntax)];
        let mut case = Case::around(dice, patterns, Options::BYTES, 4);
        case.texts.drain(2..);
        Case { knobs: None, ..case }
    };
    check_random(150, case, |case| {
        for setup in &case.setups {
            let Ok(regex) = Ours::bytes(&case.patterns[0], &case.options, setup).build() else {
                continue;
            };
            for unit in case.texts.iter().filter(|unit| !unit.is_empty()) {
                is_linear(&regex, &unit.repeat(10_000 / unit.len()))?;
            }
        }
        Ok(())
    });
}

#[test]
fn a_stream_of_single_bytes_does_not_pay_for_all_that_it_holds() {
    let pattern = "<(?:a(?=(?:a(?=(?:a(?=(?:a(?=a{20})){20})){20})){20}))*a*>";
    let regex = Regex::new(pattern).unwrap();
    let [short, long] = [300, 3000].map(|len| {
        let mut stream = regex.stream().unwrap();
        assert_eq!(stream.push(b"<"), Ok(vec![]));
        (0..len).for_each(|_| assert_eq!(stream.push(b"a"), Ok(vec![])));
        stream.steps()
    });
    assert!(short > 300 && long < 15 * short, "from {short} to {long} steps");
}

#[test]
fn a_prefilter_that_one_use_has_rested_soon_serves_another() {
    let set = rxmatch::RegexSet::new([r"needle\d", r"thread\d"]).unwrap();
    assert!(!set.is_match(&"needle thread ".repeat(200_000)));
    let before = set.steps();
    assert_eq!(set.find_iter(&"some clean text ".repeat(200_000)).count(), 0);
    assert!(set.steps() - before < 200_000, "{} steps", set.steps() - before);
}
