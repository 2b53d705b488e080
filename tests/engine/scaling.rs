//! Each dimension of a pattern is scaled up, under a counting allocator and a step counter.

use std::hint::black_box;

use allocation_counter::measure;
use rxmatch::bytes::{self, LineRegexBuilder};
use rxmatch::{Error, Regex, RegexBuilder, RegexSetBuilder, tuning};

type Dimension = (&'static str, fn(usize) -> String);

/// Characters of which no two are neighbours, so that each is a range of its own.
fn nth(index: usize) -> char {
    char::from_u32(0x2_0000 + 2 * index as u32).unwrap()
}

fn each(count: usize, between: &str, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(between)
}

/// Eight letters that are different for each index.
fn word(index: usize) -> String {
    let rng = &mut fastrand::Rng::with_seed(index as u64);
    (0..8).map(|_| rng.lowercase()).collect()
}

/// Those that `regex` has too.
const PLAIN: &[Dimension] = &[
    ("letters", |n| "ab".repeat(n)),
    ("caseless letters", |n| format!("(?i){}", "ak s".repeat(n))),
    ("different characters", |n| each(n, "", |it| nth(it).into()) + "."),
    ("different optional characters", |n| each(n, "", |it| format!("{}?", nth(it))) + r"\b"),
    ("words", |n| each(n, "|", word)),
    ("caseless words", |n| format!("(?i){}", each(n, "|", word))),
    ("whole words", |n| format!(r"\b(?:{})\b", each(n, "|", word))),
    ("repeating branches", |n| format!("(?:{}z){}", "x+|".repeat(n), r"\b".repeat(4 * n))),
    ("branches with a lead", |n| each(n, "|", |it| format!("[{}a]+{}", nth(it), word(it)))),
    ("empty branches", |n| "|".repeat(n)),
    ("alternations", |n| "(?:ab|c)".repeat(n)),
    ("plain groups", |n| "(?:a)".repeat(n)),
    ("equal classes", |n| "[a-z0-9_]".repeat(n)),
    ("different classes", |n| each(n, "", |it| format!("[{}a]", nth(it)))),
    ("negated classes", |n| each(n, "", |it| format!("[^{}]", nth(it)))),
    ("overlapping classes", |n| each(n, "", |it| format!("[{}-{}]", nth(it), nth(it + n)))),
    ("members", |n| format!("[{}]", each(n, "", |it| nth(it).into()))),
    ("assertions", |n| r"\b(?m:^)?".repeat(n)),
    ("groups", |n| "(a)".repeat(n)),
    ("named groups", |n| each(n, "|", |it| format!("(?<g{it}>{})", word(it)))),
    ("counted class", |n| format!(r"\w{{0,{n}}}")),
    ("counted dot", |n| format!(".{{0,{n}}}")),
    ("counted group", |n| format!("(a|bc?){{{n}}}")),
];

const LOOKING: &[Dimension] = &[
    ("equal look-aheads", |n| "(?=aa)".repeat(n) + "a[ab]*c"),
    ("different look-aheads", |n| each(n, "", |it| format!("(?!a{})", nth(it))) + "a"),
    ("different look-behinds", |n| each(n, "", |it| format!("(?<!{}a)", nth(it))) + "."),
    ("one-character look-aheads", |n| each(n, "", |it| format!("(?!{})", nth(it))) + "."),
    ("long look-aheads", |n| each(n, "", |it| format!(r"(?!\w*{it}\b)")) + "a"),
    ("nested look-aheads", |n| each(n, "", |it| format!("(?!a(?=a{it}))")) + "a"),
    ("branches in a look-ahead", |n| format!("(?=a|{}).", each(n, "|", word))),
];

const TEXT: &str = "aaaaaaaaaaaaaaaaaaaac é";

/// Compiles `pattern` in each form, and asks it each kind of question.
fn exercise(pattern: &str, limit: usize) -> Result<(), Error> {
    let regex = RegexBuilder::new(pattern).size_limit(limit).dfa_size_limit(1 << 20).build()?;
    black_box((regex.is_match(TEXT), regex.find_iter(TEXT).count(), regex.is_full_match(TEXT)));
    black_box((regex.captures(TEXT), regex.is_partial_match(""), regex.is_partial_match("a")));
    drop(regex);
    let set =
        RegexSetBuilder::new([pattern, "b"]).size_limit(limit).dfa_size_limit(1 << 20).build()?;
    black_box(set.matches(TEXT));
    drop(set);
    let lines =
        LineRegexBuilder::new([pattern]).size_limit(limit).dfa_size_limit(1 << 20).build()?;
    black_box(lines.matching_lines(TEXT.as_bytes()).count());
    Ok(())
}

#[test]
fn ten_times_the_pattern_takes_about_ten_times_the_work_and_memory() {
    for (name, pattern) in PLAIN.iter().chain(LOOKING) {
        let [small, large] = [200, 2000].map(pattern).map(|pattern| {
            let before = tuning::work();
            let heap = measure(|| exercise(&pattern, 10 << 20).unwrap());
            (tuning::work() - before, heap.count_total, heap.bytes_max)
        });
        // Telling characters apart may take so many steps before the pattern is read as bytes.
        let partition = if *name == "overlapping classes" { 30 << 20 } else { 0 };
        // The floor is a few steps for each byte and state, which a cache can save the small one.
        // Finding groups may take their number times as long.
        let passes = if name.contains("groups") { 10 } else { 1 };
        assert!(
            large.0 < 25 * passes * small.0.max(20_000) + partition,
            "{name}: {small:?} {large:?}"
        );
        assert!(large.1 < 25 * small.1 + 200_000, "{name}: {small:?} {large:?}");
        assert!(large.2 < 25 * small.2 + (10 << 20), "{name}: {small:?} {large:?}");
    }
}

#[test]
fn memory_stays_within_a_multiple_of_the_limits() {
    const LIMIT: usize = 1 << 20;
    for (name, pattern) in PLAIN.iter().chain(LOOKING) {
        for pattern in [5000, 30_000].map(pattern) {
            let heap = measure(|| match exercise(&pattern, LIMIT) {
                Ok(()) => {}
                Err(error) => assert_eq!(error, Error::CompiledTooBig(LIMIT), "{name}"),
            });
            let allowed = 16 * LIMIT + 2 * pattern.len();
            assert!(heap.bytes_max < allowed as u64, "{name}, {}: {heap:?}", pattern.len());
        }
    }
}

#[test]
fn long_caseless_text_is_refused_before_its_memory_is_spent() {
    let pattern = format!("(?i){}", "a".repeat(1_300_000));
    let heap = measure(|| assert!(matches!(Regex::new(&pattern), Err(Error::CompiledTooBig(_)))));
    assert!(heap.bytes_max < 2 << 20, "{} bytes", heap.bytes_max);
}

#[test]
fn finding_groups_keeps_to_a_small_cache_limit() {
    let regex = RegexBuilder::new(&"(a?)".repeat(600)).dfa_size_limit(64 << 10).build().unwrap();
    let heap = measure(|| assert_eq!(regex.captures("aaa").unwrap().get(4).unwrap().range(), 3..3));
    assert!(heap.bytes_max < 400 << 10, "{} bytes", heap.bytes_max);
}

#[test]
fn large_patterns_that_regex_compiles() {
    let rows = [
        (r"\w{0,200}".to_owned(), "é".repeat(200)),
        (each(100_000, "|", word), word(99_999)),
        (each(4000, "", |it| format!("[^{}]", nth(it))), each(4000, "", |it| nth(it + 1).into())),
        (each(66_000, "", |it| nth(it).into()) + ".", each(66_001, "", |it| nth(it).into())),
    ];
    for (pattern, text) in rows {
        assert_eq!(Regex::new(&pattern).unwrap().find(&text).unwrap().len(), text.len());
        let found = bytes::Regex::new(&pattern).unwrap().find(text.as_bytes()).unwrap().len();
        assert_eq!(found, text.len());
    }
}

/// Finds the largest of each dimension that `regex` compiles, to within a fifth.
#[test]
#[ignore = "takes a minute"]
fn whatever_regex_compiles_by_default_compiles() {
    // `regex` has no limit on these, or takes minutes over them.
    let most =
        |name: &str| if name.contains("words") || name == "members" { 120_000 } else { 400_000 };
    for (name, pattern) in PLAIN {
        let (mut fits, mut too_big) = (50_usize, most(name));
        while too_big > fits + fits / 5 {
            let count = (fits * too_big).isqrt();
            match regex::bytes::Regex::new(&pattern(count)) {
                Ok(_) => fits = count,
                Err(_) => too_big = count,
            }
        }
        assert!(Regex::new(&pattern(fits)).is_ok(), "{name}, {fits} times");
        assert!(bytes::Regex::new(&pattern(fits)).is_ok(), "{name}, {fits} times, in bytes");
    }
}

#[test]
fn a_look_ahead_at_a_huge_class_is_exact() {
    let class = each(65_537, "", |it| nth(it).into());
    for (open, holds_inside) in [("(?=", true), ("(?!", false)] {
        let regex = Regex::new(&format!("{open}[{class}]).")).unwrap();
        assert_eq!(regex.is_match(&nth(65_536).to_string()), holds_inside);
        assert_eq!(regex.is_match("a"), !holds_inside);
    }
}
