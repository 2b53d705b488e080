//! Random patterns and texts, against `regex` and `regex-lite`.

use std::collections::BTreeSet;

use crate::harness::case::{Case, Options};
use crate::harness::dice::Dice;
use crate::harness::patterns::{self, Syntax};
use crate::harness::peers::{agrees_with_regex, agrees_with_regex_lite, set_agrees_with_regex};
use crate::runner::check_random;

#[test]
fn operator_trees() {
    check_random(
        2500,
        |dice| Case::random(dice, patterns::tree, Syntax::Full, 150),
        agrees_with_regex,
    );
}

#[test]
fn patterns_with_shortcuts() {
    check_random(
        1000,
        |dice| Case::random(dice, patterns::shaped, Syntax::Full, 1000),
        agrees_with_regex,
    );
}

/// Long enough for a scan to be dropped and taken up again, and for a cache to fill.
#[test]
fn long_texts() {
    check_random(
        40,
        |dice| Case::random(dice, patterns::any, Syntax::Full, 40_000),
        agrees_with_regex,
    );
}

/// With no literal to look for, lanes step the text. Matches are rare, so that they keep at it.
#[test]
fn lanes_in_every_script() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let faults: [&[u8]; 9] = [
        b"\x80",
        b"\xD0",
        b"\xE4\xB8",
        b"\xE0\x80\x80",
        b"\xED\xA0\x80",
        b"\xC0\x80",
        b"\xF0\x9F\x98",
        b"\xF4\x90\x80\x80",
        b"\xFF",
    ];
    let scripts = ["abc", "abcdeä×", "абвя", "αβ·", "कि१", "中文字，", "aб中😀𝒜"];
    for (letters, fault_gap) in
        scripts.into_iter().flat_map(|it| [0, 40, 3000].map(|gap| (it, gap)))
    {
        let (letters, mut text) = (Vec::from_iter(letters.chars().chain([' '])), Vec::new());
        while text.len() < 30_000 {
            text.extend(letters[rng.usize(..letters.len())].to_string().bytes());
            if fault_gap > 0 && rng.usize(..fault_gap) == 0 {
                text.extend(faults[rng.usize(..faults.len())]);
            }
        }
        for pattern in [r"\w{19}", r"\W\w{7}\W\w{5}\W", r"[^ ]{23}", r"\s.{11}\s.{2}\s\S\s"] {
            let theirs = regex::bytes::Regex::new(pattern).unwrap();
            let expected = Vec::from_iter(theirs.find_iter(&text).map(|it| it.range()));
            let ours = rxmatch::bytes::Regex::new(pattern).unwrap();
            let found = Vec::from_iter(ours.find_iter(&text).map(|it| it.range()));
            assert_eq!(found, expected, "{pattern} in {letters:?}, faults {fault_gap} apart");
            if let Ok(text) = str::from_utf8(&text) {
                let ours = rxmatch::Regex::new(pattern).unwrap();
                assert!(ours.find_iter(text).map(|it| it.range()).eq(expected), "{pattern}");
            }
        }
    }
}

/// The text is long enough to be sampled, so that its literals are chosen by what is rare in it.
#[test]
fn sampled_texts() {
    let case = |dice: &mut Dice| {
        let mut case = Case::random(dice, patterns::any, Syntax::Full, 200);
        let filler = dice.word("- a é 中 ab\n 0").repeat(30_000);
        case.texts.insert(0, [filler.as_bytes(), &case.texts.concat()].concat());
        case
    };
    check_random(150, case, agrees_with_regex);
}

#[test]
fn malformed_patterns() {
    let case =
        |dice: &mut Dice| Case::random(dice, |dice, _| patterns::soup(dice), Syntax::Extended, 12);
    check_random(15_000, case, agrees_with_regex);
}

#[test]
fn sets() {
    check_random(500, |dice| Case::random_set(dice, Syntax::Full, 600), set_agrees_with_regex);
}

#[test]
fn ascii_classes_are_those_of_regex_lite() {
    let case = |dice: &mut Dice| {
        let flags = dice.word("u u u iu iu mu su mRu Uu");
        let patterns = vec![patterns::any(dice, Syntax::Lite)];
        Case::around(dice, patterns, Options { flags, ascii_classes: true, ..Options::STR }, 100)
    };
    check_random(1000, case, agrees_with_regex_lite);
}

/// Thousands of words of mixed lengths and scripts, which are hashed in several tiers.
#[test]
fn long_word_lists() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for (letters, shortest) in [("абвгдеab", 2), ("абвгде", 1), ("中文字典書a", 1), ("abcdks", 4)]
    {
        let letters: Vec<char> = letters.chars().collect();
        let mut word = || -> String {
            (0..rng.usize(shortest..14)).map(|_| letters[rng.usize(..letters.len())]).collect()
        };
        let words = BTreeSet::from_iter((0..2500).map(|_| word()));
        let mut words: Vec<String> = words.into_iter().collect();
        let text: String = (0..2000).map(|index| word() + &words[index % 1500] + " ").collect();
        rng.shuffle(&mut words);
        for pattern in [words.join("|"), format!("(?:{}) ", words.join("|"))] {
            let (ours, theirs) = (rxmatch::Regex::new(&pattern), regex::Regex::new(&pattern));
            let (ours, theirs) = (ours.unwrap(), theirs.unwrap());
            let spans = theirs.find_iter(&text).map(|it| it.range());
            assert!(ours.find_iter(&text).map(|it| it.range()).eq(spans), "{letters:?}");
        }
    }
}

/// `k` and `s` each have a longer form, which the list's needles leave out.
#[test]
fn caseless_word_lists() {
    let case = |dice: &mut Dice| {
        let shortest = dice.within(1..=6);
        let word = |dice: &mut Dice| {
            dice.several(shortest..=9, |dice| dice.word("a b c d k s é")).concat()
        };
        let words = dice.several(17..=120, word);
        let piece = |dice: &mut Dice| match words[dice.below(words.len())].clone() {
            word if dice.one_in(12) => word.replacen('k', "\u{212A}", 1).replace('s', "ſ"),
            word if dice.one_in(2) => word.to_uppercase(),
            _ => "-".repeat(dice.pick(&[0, 1, 5, 120])),
        };
        let texts = vec![dice.several(1..=60, piece).concat().into_bytes()];
        let patterns = vec![format!("(?i){}", words.join("|"))];
        Case { texts, ..Case::around(dice, patterns, Options::STR, 10) }
    };
    check_random(60, case, agrees_with_regex);
}

/// Where words crowd together the automaton takes over from the scan, and it gives way after them.
#[test]
fn word_lists_on_crowded_and_sparse_stretches() {
    let case = |dice: &mut Dice| {
        let word = |dice: &mut Dice| dice.several(1..=5, |dice| dice.word("a b k é я")).concat();
        let words = dice.several(9..=90, word);
        let stretch = |dice: &mut Dice| {
            dice.several(1..=80, word).concat() + &"-".repeat(dice.pick(&[0, 30, 300, 700]))
        };
        let texts = vec![dice.several(1..=6, stretch).concat().into_bytes()];
        let patterns = vec![format!("{}{}", dice.pick(&["", "(?i)"]), words.join("|"))];
        Case { texts, ..Case::around(dice, patterns, Options::STR, 10) }
    };
    check_random(60, case, agrees_with_regex);
}
