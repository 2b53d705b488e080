//! From machines to patterns: the language is kept, and the pattern is short.

use fastrand::Rng;
use rxmatch::automata::{Nfa, Notation, Reader};

use crate::model::{Model, all_words, assert_equivalent, dfa, pattern, random_pattern, whole};
use crate::width::width;

#[test]
fn a_pattern_survives_the_trip_through_its_dfa() {
    let atoms = ["a", "b", "a", "b", "[ab]", "[^a]", r"\*", "-", r"\b", ""];
    let (mut rng, words) = (Rng::with_seed(1), all_words("ab*-", 5));
    for _ in 0..60 {
        let text = random_pattern(&mut rng, &atoms, 3);
        let result = pattern(&text).minimize().unwrap().to_regex().unwrap();
        let (before, after) = (whole(&text), whole(&result));
        let differs = words.iter().find(|word| before.is_match(word) != after.is_match(word));
        assert_eq!(differs, None, "{text} became {result}");
        assert_equivalent(&pattern(&text), &pattern(&result));
    }
}

/// One order takes no search, so this can put the simplifier and both printers to many more cases.
#[test]
fn every_order_gives_the_language() {
    let mut rng = Rng::with_seed(2);
    let reader = Reader::new().alphabet("a+".parse().unwrap());
    for index in 0..3000 {
        let nfa = match index % 2 {
            0 => Model::random(&mut rng, &["a", "+"]).nfa(),
            _ => reader.pattern(&random_pattern(&mut rng, &["a", r"\+", r"a\+", "."], 3)).unwrap(),
        };
        let mut order: Vec<usize> = (0..nfa.state_count()).collect();
        rng.shuffle(&mut order);
        let ripped = |notation| nfa.rip(&order, notation).unwrap();
        assert_equivalent(&nfa, &pattern(&ripped(Notation::Pattern)));
        assert_equivalent(&nfa, &reader.textbook(&ripped(Notation::Textbook)).unwrap());
    }
}

#[test]
fn the_search_keeps_the_language_and_beats_plain_ripping() {
    let mut rng = Rng::with_seed(3);
    let (mut searched, mut plain) = (0, 0);
    for count in [2, 3, 4, 5, 5, 6, 6, 7, 8, 9, 10, 12] {
        let mut other = rng.fork();
        let machine = dfa(count, "01", |_, _| rng.usize(..count), |it| it == 1 || other.bool());
        let result = machine.to_regex().unwrap();
        assert_equivalent(&machine, &pattern(&result));
        let order: Vec<usize> = (0..count).rev().collect();
        searched += width(&result);
        plain += width(&machine.rip(&order, Notation::Pattern).unwrap());
    }
    assert!(5 * searched < 3 * plain, "{searched} against {plain}");
}

#[test]
fn minimal_dfas_come_back_as_people_write_them() {
    for text in [
        r"\d+",
        r"\w+@\w+\.com",
        r"\p{sc=Greek}+\p{Lu}",
        r"[^\Wa]b",
        r"(\d{1,3}\.){3}\d{1,3}",
        r#""([^"\\]|\\.)*""#,
        "[01]*1[01]{2}",
        "[ab]*a[ab]{9}",
        ".*(error|fatal|warning).*",
        "[ab]*a[ab]{6}c[ab]{6}a[ab]*",
        ".*a.*b.*c.*",
        "(aba?)*",
        "(ab){3,}",
        "[a-z]{2,300}",
        "a{2000}",
        "colou?r",
        "C[DM]|D?C{0,3}",
        r"[@] \n",
        r"-?\d+",
        "[-]v",
        r"\u200B\u{E0001}",
        r"([^\Wa]|[!])b",
        "(?i)from [a-z]+",
        "(?i:select )[A-Z]+",
        r"(.*/)?src/.*\.js",
        "()",
        r"[^\s\S]",
    ] {
        assert_eq!(pattern(text).minimize().unwrap().to_regex().unwrap(), text);
    }
}

#[test]
fn a_search_for_many_words_comes_back_no_longer_than_it_went_in() {
    for words in [
        "breakpoint|conflict|exhausted|malformed|overflowing|segfault|timeout|unreachable",
        "assertion|deadlock|denied|interrupted|refused|reset|starvation|truncated|underrun",
    ] {
        for text in [format!(".*({words}).*"), format!(".*({words})")] {
            let result = pattern(&text).minimize().unwrap().to_regex().unwrap();
            assert!(result.len() <= text.len(), "{result}");
            assert_equivalent(&pattern(&text), &pattern(&result));
        }
    }
}

#[test]
fn structured_languages_get_their_known_widths() {
    let binary = |text: &str| Reader::new().alphabet("01".parse().unwrap()).pattern(text).unwrap();
    let multiples = |of: usize| dfa(of, "01", |rest, bit| (2 * rest + bit) % of, |rest| rest == 0);
    for (machine, most) in [
        (multiples(3), 6),
        (multiples(5), 16),
        (multiples(6), 6),
        (binary(".*(000|111).*").minimize().unwrap(), 10),
        (binary(".*0110.*").complement().unwrap(), 7),
        (binary("(00)*|(000)*").minimize().unwrap(), 5),
    ] {
        let result = machine.to_regex().unwrap();
        assert!(width(&result) <= most, "{result}");
        assert_equivalent(&machine, &pattern(&result));
    }
}

#[test]
fn the_source_is_used_when_no_dfa_is_affordable() {
    let text = "[ab]*a[ab]{30}c[ab]{30}a[ab]*";
    assert_eq!(pattern(text).to_regex().unwrap(), text);
}

#[test]
fn a_machine_always_gives_the_same_pattern() {
    let machine = dfa(7, "01", |rest, bit| (2 * rest + bit) % 7, |rest| rest % 3 == 0);
    assert_eq!(machine.to_regex(), machine.to_regex());
}

/// The prefixes of a long word nest an optional group for each letter, unless something is done.
#[test]
fn long_chains_stay_within_the_nesting_that_regex_accepts() {
    let mut rng = Rng::with_seed(4);
    let word: Vec<usize> = (0..400).map(|_| rng.usize(..3)).collect();
    let next =
        |state: usize, column| if word.get(state) == Some(&column) { state + 1 } else { 401 };
    let machine: Nfa = dfa(402, "abc", next, |state| state < 401).into();
    let result = machine.to_regex().unwrap();
    assert!(regex::Regex::new(&result).is_ok());
    assert_equivalent(&machine, &pattern(&result));
}

#[test]
fn long_counts_come_back_as_counts() {
    for count in [64, 256, 700] {
        let machine = pattern(&format!(r"[a-z.]{{1,{count}}}\.[a-z]{{1,6}}\b[a-z./]*"));
        let expected = format!(r"[.a-z]{{1,{count}}}\.[a-z]{{1,6}}([./][./a-z]*)?");
        assert_eq!(machine.minimize().unwrap().to_regex().unwrap(), expected);
    }
    let address = pattern(r"https?://(www\.)?[a-z0-9:./-]{1,200}\.[a-z]{1,6}\b[a-z0-9:./-]*");
    let result = address.minimize().unwrap().to_regex().unwrap();
    assert!(result.len() < 120, "{result}");
    assert_equivalent(&address.minimize().unwrap(), &pattern(&result).minimize().unwrap());
}

#[test]
fn ignoring_case_keeps_the_language() {
    let atoms = [
        "(?i:select)",
        "(?i:k)",
        "(?i:[^s])",
        "(?i:[a-zσ])",
        "(?i-u:s)",
        "A",
        "1",
        r"\w",
        "(?i:ǆß)",
    ];
    let mut rng = Rng::with_seed(5);
    for _ in 0..150 {
        let nfa = pattern(&random_pattern(&mut rng, &atoms, 2));
        assert_equivalent(&nfa, &pattern(&nfa.rip(&[], Notation::Pattern).unwrap()));
    }
    assert_eq!(
        pattern("(?i)select|insert").minimize().unwrap().to_regex().unwrap(),
        "(?i)(inser|selec)t"
    );
}

#[test]
fn a_pattern_never_comes_back_longer() {
    let shorten = |text: &str| Reader::new().shorten(text, Notation::Pattern).unwrap();
    for text in ["(?i)select|insert", r"(?=.*\d)(?=.*[a-z]).{8,}", r"\bab\b.*", "(?s).*"] {
        assert!(shorten(text).len() <= text.len(), "{text} became {}", shorten(text));
        assert_equivalent(&pattern(&shorten(text)), &pattern(text));
    }
    assert_eq!(shorten(r"(?!.*\-\-)[a\-]{1,30}"), r"(?!.*--)[a\-]{1,30}");
    // Over all of Unicode, the pattern itself has other words.
    let binary = Reader::new().alphabet("01".parse().unwrap());
    assert_eq!(binary.shorten(".*1..", Notation::Pattern).unwrap(), "[01]*1[01]{2}");
    assert_eq!(binary.shorten("(01)^9", Notation::Textbook).unwrap(), "(01)^9");
}

#[test]
fn exponential_backtracking_is_told_from_the_rest() {
    let is_exponential = |text: &str| Reader::new().can_backtrack_exponentially(text).unwrap();
    for text in [
        "(a*)*b",
        "(a+)+",
        "(a|aa)+",
        "(.*/)*x",
        r"(\w+\s?)+",
        "(ab|a|b)*",
        "(a?b?)*",
        r"(\w|\d\d?)*",
        "([ab]{1,3}){1,40}",
        "(?=(?:a+)+b)a",
    ] {
        assert!(is_exponential(text), "{text}");
    }
    for text in [
        "a*a*a*",
        "(a?)*",
        "(ab|a)*",
        "(.*/)?x",
        r"(\w+\s)+",
        "(0|1(01*0)*1)*",
        "(a{1,40}b)*",
        "(a|aa){3}",
        "",
    ] {
        assert!(!is_exponential(text), "{text}");
    }
}
