//! Huge patterns are refused before their memory is spent, and large ones work.

use std::thread;

use rxmatch::bytes::LineRegex;
use rxmatch::{Error, Regex, RegexBuilder, RegexSet, RegexSetBuilder};

/// A few times the default `size_limit`.
const HEAP_LIMIT: u64 = 48 << 20;

/// Runs `work` on a stack of the size that a spawned thread has by default. An overflow
/// ends the process, and shows only `name`.
fn on_small_stack(name: &str, work: impl FnOnce() + Send) {
    let builder = thread::Builder::new().name(name.to_owned()).stack_size(2 << 20);
    thread::scope(|scope| builder.spawn_scoped(scope, work).unwrap().join().unwrap());
}

fn refusal(pattern: &str) -> Error {
    let (mut error, start) = (None, pattern.get(..40).unwrap_or(pattern));
    on_small_stack(start, || {
        let heap = allocation_counter::measure(|| error = Regex::new(pattern).err());
        let copies = 2 * pattern.len() as u64;
        assert!(heap.bytes_max < HEAP_LIMIT + copies, "{start} took {} bytes", heap.bytes_max);
    });
    error.unwrap_or_else(|| panic!("{start} is accepted"))
}

fn nested(open: &str, close: &str, depth: usize) -> String {
    format!("{}a{}", open.repeat(depth), close.repeat(depth))
}

/// The ways to nest. Each matches `a` at any depth.
const NESTS: [(&str, &str); 18] = [
    ("(", ")"),
    ("(?:", ")"),
    ("(", ")*"),
    ("(?i:b|", ")+?"),
    ("(b?", "c?)"),
    ("[", "]"),
    ("[a&&", "]"),
    ("", "{1}"),
    ("", "?"),
    ("", "+"),
    ("", "*"),
    ("", "{1,}"),
    ("(?:b|", ")+"),
    ("(?:", "b*)+"),
    (r"(?:\b", "|ж)"),
    ("(?=", ")"),
    ("(?<=", ")a?"),
    ("(?=a*(?<=", ".*))"),
];

#[test]
fn deep_nesting_is_refused() {
    for (open, close) in NESTS {
        for pattern in [nested(open, close, 200_000), nested(open, "", 200_000)] {
            if pattern != "a" {
                let message = refusal(&pattern).to_string();
                assert!(message.contains("nested more than 250"), "{message}");
            }
        }
    }
}

#[test]
fn the_deepest_nesting_allowed_fits_a_small_stack() {
    for (open, close) in NESTS {
        let build =
            |depth| RegexBuilder::new(&nested(open, close, depth)).nest_limit(u32::MAX).build();
        on_small_stack(&nested(open, close, 1), || {
            let depths: Vec<usize> = (1..=2100).collect();
            let deepest = depths.partition_point(|&depth| build(depth).is_ok());
            assert!((60..2100).contains(&deepest), "{open}a{close} nests {deepest} deep");
            let regex = build(deepest).unwrap();
            assert!(regex.captures("-a-").is_some(), "{open}a{close}");
            assert_eq!(regex.find_iter("-a-").count(), regex.captures_iter("-a-").count());
            assert!(regex.is_partial_match(""), "{open}a{close}");
            let mut lines = rxmatch::bytes::LineRegexBuilder::new([regex.as_str()]);
            assert_eq!(lines.nest_limit(u32::MAX).build().unwrap().matching_lines(b"a").count(), 1);
        });
    }
}

#[test]
fn a_long_literal_fits_a_small_stack() {
    for literal in ["a", "ж", "中", "\u{2003}", "\u{2010}", "😀"].map(|it| it.repeat(50_000)) {
        on_small_stack("long literal", || {
            assert!(Regex::new(&literal).unwrap().is_match(&literal))
        });
    }
}

#[test]
fn whatever_nests_within_the_limit_in_regex_does_here() {
    for (open, close) in NESTS {
        for (limit, depth) in
            [0, 1, 2, 3, 10].into_iter().flat_map(|it| (0..12).map(move |depth| (it, depth)))
        {
            let pattern = nested(open, close, depth);
            if regex::RegexBuilder::new(&pattern).nest_limit(limit).build().is_ok() {
                RegexBuilder::new(&pattern).nest_limit(limit).build().unwrap();
            }
        }
    }
}

#[test]
fn huge_programs_are_refused() {
    let patterns = [
        "((a{1000}){1000}){1000}",
        "a{4294967295}",
        "a{0,4294967295}",
        r"(?:\w{4294967295}){4294967295}",
        "(?:(){9999}){99999,}x{9999999}",
        "(?=(?:a{5000}){5000})",
        "(?<!(?:a{5000}){5000})b",
        &nested("(?:", "){2}", 64),
        &"a".repeat(30_000_000),
        &"(a)|".repeat(3_000_000),
        &r"\pL".repeat(3_000_000),
    ];
    for pattern in patterns {
        assert_eq!(refusal(pattern), Error::CompiledTooBig(10 << 20));
    }
}

#[test]
fn a_set_has_one_limit_for_all_its_patterns() {
    let patterns = vec!["a{50000}"; 1000];
    let heap = allocation_counter::measure(|| {
        assert!(matches!(RegexSet::new(&patterns), Err(Error::CompiledTooBig(_))));
        assert!(matches!(LineRegex::new(&patterns), Err(Error::CompiledTooBig(_))));
    });
    assert!(heap.bytes_max < HEAP_LIMIT, "{} bytes", heap.bytes_max);
}

#[test]
fn repeating_nothing_costs_nothing() {
    for pattern in ["(?:){4294967295}", r"(?:\b{99999}){99999}", "(?:(?:a{0}){99999}){99999}"] {
        assert_eq!(Regex::new(pattern).unwrap().find("a").unwrap().range(), 0..0);
    }
}

#[test]
fn ordinary_large_patterns_work() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let literal: String = (0..50_000).map(|_| rng.alphanumeric()).collect();
    let han: String = ('\u{4E00}'..).take(10_000).collect();
    let words: Vec<String> = (0..20_000).map(|number| format!("w{number}x")).collect();
    let rows = [
        (r"\w{1000}".to_owned(), "é".repeat(1000)),
        ("[^,]{1,20000}".to_owned(), "ж".repeat(20_000)),
        (literal.clone(), literal.clone()),
        (format!("(?i){literal}"), literal.to_uppercase()),
        (format!("{han}+"), han),
        (words.join("|"), "w19999x".to_owned()),
        ("(a)".repeat(2000), "a".repeat(2000)),
        ("(?=a)[ab]".repeat(100), "a".repeat(100)),
        ((0..100).map(|it| format!("(?!b{it})")).collect::<String>() + "a", "a".to_owned()),
    ];
    on_small_stack("large patterns", || {
        for (pattern, text) in rows {
            let (regex, padded) = (Regex::new(&pattern).unwrap(), format!(",{text},"));
            assert!(regex.find(&padded).unwrap().as_str() == text);
            assert!(regex.captures(&padded).unwrap()[0] == text);
        }
    });
}

/// Each row has more of something than 16 bits can number. It may be refused, but must not wrap.
#[test]
fn counts_past_sixteen_bits_do_not_wrap() {
    const COUNT: u32 = 66_000;
    let nth = |index: u32| char::from_u32(0x2_0000 + 2 * index).unwrap();
    let each = |part: &dyn Fn(u32) -> String| (0..COUNT).map(part).collect::<Vec<_>>();
    let (last, beyond) = (nth(COUNT - 1).to_string(), nth(COUNT).to_string());
    let branches = [
        each(&|it| format!("{}+", nth(it))),
        each(&|it| format!("[{}a]", nth(it))),
        each(&|it| format!("({})", nth(it))),
        each(&|it| format!("(?={}).", nth(it))),
    ];
    for branches in branches {
        match RegexBuilder::new(&branches.join("|")).size_limit(200 << 20).build() {
            Ok(regex) => {
                assert_eq!(regex.captures(&last).unwrap()[regex.captures_len() - 1], last);
                assert!(!regex.is_match(&beyond), "{}", branches[0]);
            }
            Err(error) => assert_eq!(error, Error::CompiledTooBig(200 << 20)),
        }
    }
    let set =
        RegexSetBuilder::new(each(&|it| format!("<{it}>"))).size_limit(200 << 20).build().unwrap();
    assert!(set.matches("<65999> <3>").iter().eq([3, 65_999]));
    assert_eq!(set.find_iter("<65999>").next().unwrap().0, 65_999);
}

#[test]
fn many_large_classes_take_bounded_memory() {
    let overlapping = |it: u32| format!(r"[\x{{{:X}}}-\x{{{:X}}}]", 0x1_0000 + it, 0x2_0000 + it);
    let patterns = [
        (0..30_000).map(overlapping).collect::<String>(),
        (0..30_000).map(|it| format!(r"[\w{}]", overlapping(it))).collect(),
        (0..5000).map(|it| format!(r"[\w\W{it}]")).collect::<String>() + "|b",
        format!("[{}]", r"\pL\d".repeat(5000)),
        format!(
            "(?=(?:{}))a",
            (0..200).map(|it| format!(r"[\w{}]b", overlapping(it))).collect::<Vec<_>>().join("|")
        ),
    ];
    for (pattern, is_found) in patterns.iter().zip([false, false, true, true, true]) {
        let heap = allocation_counter::measure(|| match Regex::new(pattern) {
            Ok(regex) => assert_eq!(regex.is_match("-ab"), is_found),
            Err(error) => assert!(!is_found && matches!(error, Error::CompiledTooBig(_))),
        });
        assert!(heap.bytes_max < HEAP_LIMIT, "{} took {} bytes", &pattern[..30], heap.bytes_max);
    }
}

/// One step has a thread for each group, and each thread has passed all the groups before it.
#[test]
fn many_optional_groups_take_bounded_memory() {
    for (pattern, last) in [("(a?)".repeat(5000), 5000), ("(a?){20000}".to_owned(), 1)] {
        let heap = allocation_counter::measure(|| {
            let groups = Regex::new(&pattern).unwrap().captures("aa").unwrap();
            assert_eq!((&groups[0], groups.get(last).unwrap().range()), ("aa", 2..2));
        });
        assert!(heap.bytes_max < HEAP_LIMIT, "{} bytes", heap.bytes_max);
    }
}
