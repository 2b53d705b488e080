//! Matches on the edges that the generated tests reach too seldom, at the shortcuts' real sizes.

use std::ops::Range;

use rxmatch::tuning::{self, Shortcut};
use rxmatch::{Regex, RegexSet};

fn first(regex: &Regex, text: &str) -> Option<Range<usize>> {
    regex.find(text).map(|found| found.range())
}

/// Enough of them to be looked for by their hashes.
fn long_words() -> Vec<String> {
    let rng = &mut fastrand::Rng::with_seed(1);
    (0..400).map(|_| (0..12).map(|_| rng.lowercase()).collect()).collect()
}

#[test]
fn a_search_that_pauses_while_it_crosses_text_stays_between_characters() {
    tuning::switch_off(Some(Shortcut::Prefilter));
    let tag = Regex::new("<[^>]*>").unwrap();
    for lead in 0..8 {
        let text = " ".repeat(lead) + "<" + &"😀".repeat(10_000) + ">";
        assert_eq!(first(&tag, &text), Some(lead..text.len()));
    }
}

#[test]
fn the_end_of_a_batch_does_not_cut_a_literal_down_to_a_shorter_one() {
    let regex = Regex::new("wxyz|wx").unwrap();
    for gap in 0..200 {
        let text = ("wxyz wxyz".to_owned() + &" ".repeat(gap)).repeat(200);
        assert_eq!(regex.find_iter(&text).filter(|it| it.len() == 4).count(), 400, "gap {gap}");
    }
}

#[test]
fn a_text_may_be_as_long_as_the_longest_match() {
    for (pattern, text) in [("^[a-z]{2,4}$", "abcd"), ("^a.$", "a😀"), ("^(?i:ak)$", "a\u{212A}")]
    {
        let regex = Regex::new(pattern).unwrap();
        assert!((0..100).all(|_| regex.is_match(text)), "{pattern}");
    }
}

#[test]
fn a_hashed_word_may_end_the_text() {
    let words = long_words();
    let regex = Regex::new(&words.join("|")).unwrap();
    for lead in (0..40).chain(2000..2040) {
        assert_eq!(first(&regex, &(" ".repeat(lead) + &words[7])), Some(lead..lead + 12));
    }
}

#[test]
fn a_long_word_outranks_a_later_short_one_that_starts_with_it() {
    let words = long_words();
    let regex = Regex::new(&format!("{}|QZXabcdefghi|QZX", words.join("|"))).unwrap();
    for lead in 0..300 {
        let text = " ".repeat(lead) + "QZXabcdefghi" + &" ".repeat(2000);
        assert_eq!(first(&regex, &text), Some(lead..lead + 12));
    }
}

#[test]
fn a_long_form_of_a_letter_may_lie_anywhere_in_a_rules_keyword() {
    for place in 0..12 {
        let (before, after) = "abcdefghijlm".split_at(place);
        let others = (0..47).map(|number| format!("word{number}"));
        let set = RegexSet::new(others.chain([format!("(?i){before}k{after}=[0-9]+")])).unwrap();
        let text = format!("{0}{before}\u{212A}{after}=1{0}", " ".repeat(1500));
        assert!(set.matches(&text).matched(47), "after {before}");
    }
}
