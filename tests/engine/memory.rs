//! What searches allocate.

use std::hint::black_box;

use allocation_counter::measure;
use rxmatch::{Regex, RegexBuilder};

#[test]
fn a_warm_search_allocates_nothing() {
    let patterns = [
        "Holmes",
        "(?i)holmes|watson",
        r"^(\d{4})-(\d\d)",
        r"(\w+)@(\w+)\.com$",
        r"\b(\p{Ll}+)\b",
        r"(a|ab)(c|bcd)?(.*)",
        r"(?<=@)(\w+)(?!.*x)",
        &"(.)".repeat(20),
    ];
    let long = "word ".repeat(500) + "abcd Holmes";
    let texts = ["", "2026-07 Holmes", "жили были bo@home.com", &long];
    for pattern in patterns {
        let regex = Regex::new(pattern).unwrap();
        let mut groups = regex.capture_locations();
        let mut search = || {
            for text in texts {
                black_box((regex.is_match(text), regex.find(text), regex.find_iter(text).count()));
                black_box((regex.captures_read(&mut groups, text), regex.is_full_match(text)));
            }
        };
        (0..3).for_each(|_| search());
        assert_eq!(measure(search).count_total, 0, "{pattern}");
    }
}

#[test]
fn a_clone_allocates_nothing() {
    let regex = Regex::new(r"\w{100}").unwrap();
    assert_eq!(measure(|| drop(black_box(regex.clone()))).count_total, 0);
}

#[test]
fn a_thrashing_cache_stays_near_its_limit() {
    const LIMIT: usize = 256 << 10;
    let rng = &mut fastrand::Rng::with_seed(1);
    let letters: String = (0..300_000).map(|_| if rng.bool() { 'a' } else { 'b' }).collect();
    let text = letters + &"a".repeat(21) + "c";
    let regex = RegexBuilder::new("([ab]*)a[ab]{20}c").dfa_size_limit(LIMIT).build().unwrap();
    let heap = measure(|| assert_eq!(regex.find(&text).unwrap().len(), text.len()));
    // One cache for each direction, and a growing table has two copies for a moment.
    assert!(heap.bytes_max < 4 * LIMIT as u64, "{} bytes", heap.bytes_max);
}

#[test]
fn groups_of_a_very_long_match_take_bounded_memory() {
    let text = "ab".repeat(5_000_000) + "c";
    let regex = Regex::new("((?:a|ab|b)*)(b?)(a?)c").unwrap();
    let heap = measure(|| assert_eq!(regex.captures(&text).unwrap()[1].len(), text.len() - 1));
    assert!(heap.bytes_max < 4 << 20, "{} bytes", heap.bytes_max);
}

#[test]
fn dropping_a_regex_frees_its_caches() {
    let search = || assert!(Regex::new(r"(\w+) (?=\d)").unwrap().captures("né 1").is_some());
    // The Unicode tables that the first search unpacks are kept.
    search();
    assert_eq!(measure(|| (0..10).for_each(|_| search())).bytes_current, 0);
}

#[test]
fn a_stream_holds_a_bounded_multiple_of_the_undecided_text() {
    let regex = rxmatch::bytes::Regex::new("<[^>]*>|<a").unwrap();
    for undecided in [1 << 20, 1_100_000, 1_500_000, 2 << 20, 3_000_000] {
        for end in [">", ""] {
            let text =
                format!("<{}{end}", "b".repeat(undecided)).repeat(if end == ">" { 3 } else { 1 });
            let heap = measure(|| {
                regex.replace_all_reader(text.as_bytes(), std::io::sink(), b"").unwrap();
            });
            let times = (heap.bytes_max - (256 << 10)) as f64 / undecided as f64;
            assert!(times < 2.5, "{times} times {undecided}");
        }
    }
}
