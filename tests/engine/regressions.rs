//! Rare cases that the random tests found, in rxmatch or in a peer, with their right answers.

use crate::harness::case::{Options, Setup};
use crate::harness::ours::Ours;
use crate::harness::searcher::{Answer, Call};

#[track_caller]
fn assert_finds(options: Options, pattern: &str, text: impl AsRef<[u8]>, spans: &[(usize, usize)]) {
    let regex = Ours::new(pattern, &options, &Setup::default()).unwrap();
    let answer = |call| regex.searcher().answer(call, text.as_ref());
    let expected = Answer::Spans(spans.iter().map(|&(start, end)| start..end).collect());
    assert_eq!(answer(Call::FindIter), expected);
    assert_eq!(answer(Call::IsMatch), Answer::Flag(!spans.is_empty()));
}

#[test]
fn a_match_does_not_start_where_an_empty_one_outranked_it() {
    assert_finds(Options::STR, r".*^|\w*-", "5-", &[(0, 0), (1, 2)]);
    assert_finds(Options::STR, r"\w*(?=b)|[^é]*", "ba", &[(0, 0), (1, 2)]);
}

#[test]
fn a_terminator_that_is_not_ascii_does_not_split_characters() {
    let options = Options { line_terminator: 0xFF, ..Options::STR };
    assert_finds(options, "(?m:^)|", "ь", &[(0, 0), (2, 2)]);
    assert_finds(options, "(?!(?m:^))", "中", &[(3, 3)]);
}

/// `regex` also finds a boundary at the end.
#[test]
fn a_stray_continuation_byte_is_no_word_character() {
    assert_finds(Options::BYTES, r"\b", b"a\x80", &[(0, 0), (1, 1)]);
}

/// `regex`'s `is_match` says that there is no match.
#[test]
fn a_place_inside_a_character_does_not_hide_the_match_around_it() {
    assert_finds(Options::STR, r"(?-u:\B)|😀", "a😀a", &[(1, 5)]);
}

#[test]
fn set_iterators_hint_as_those_of_regex_do() {
    let patterns = ["a", "b", "c", "d"];
    let (ours, theirs) =
        (rxmatch::RegexSet::new(patterns).unwrap(), regex::RegexSet::new(patterns).unwrap());
    fn hints(mut indexes: impl DoubleEndedIterator<Item = usize>) -> String {
        let step = |from_back| {
            (indexes.size_hint(), if from_back { indexes.next_back() } else { indexes.next() })
        };
        format!("{:?}", [false, true, false, false].map(step))
    }
    for text in ["", "bc", "abcd", "d"] {
        let (ours, theirs) = (ours.matches(text), theirs.matches(text));
        assert_eq!(hints(ours.iter()), hints(theirs.iter()));
        assert_eq!(hints(ours.into_iter()), hints(theirs.into_iter()));
    }
}

#[test]
fn the_longest_match_keeps_one_thread_of_a_countdown() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let words = String::from_iter((0..20_000).map(|_| ["the ", "a ", "of "][rng.usize(..3)]));
    let text = format!("{words}the{}", "-".repeat(400));
    let work = |longest| {
        let regex = rxmatch::RegexBuilder::new(".*the.{0,300}").longest(longest).build().unwrap();
        let before = rxmatch::tuning::work();
        assert_eq!(regex.find(&text).unwrap().range(), 0..text.len() - 100);
        rxmatch::tuning::work() - before
    };
    assert!(work(true) < 3 * work(false));
}

#[test]
fn keep_counts_after_a_literal_too_long_to_be_found_whole() {
    let long = "x".repeat(40);
    let regex = rxmatch::Regex::new(&format!(r"{long}\K|ab|cd")).unwrap();
    for text in [long.clone(), long + &"-".repeat(1000)] {
        assert_eq!(regex.find(&text).unwrap().range(), 40..40);
    }
}

#[test]
fn a_line_feed_ends_no_line_if_it_is_not_the_terminator() {
    let options = Options { line_terminator: b'\r', ..Options::STR };
    assert_finds(options, r"\n|a\n(?m:$)", "a\n\n", &[(1, 2), (2, 3)]);
}
