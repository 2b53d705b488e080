//! `rxmatch::lite` accepts what `regex-lite` accepts, and finds what it finds.
//! `tests/engine/parity` compares the rest of their APIs.

use fastrand::Rng;
use rxmatch::lite;

use crate::words;

/// All that a regex says of itself and of `texts`, or `None` if it was refused.
macro_rules! behaviour {
    ($regex:expr, $texts:expr) => {
        $regex.ok().map(|regex| {
            let names = Vec::from_iter(regex.capture_names());
            let mut all = vec![format!("{names:?} {:?}", regex.static_captures_len())];
            for text in $texts {
                let at = text.chars().next().map_or(0, char::len_utf8);
                all.push(format!(
                    "{text:?}: {:?} {:?} {:?} {:?} {:?}",
                    Vec::from_iter(regex.find_iter(text).map(|it| it.range())),
                    Vec::from_iter(regex.captures_iter(text)),
                    regex.shortest_match(text),
                    regex.find_at(text, at),
                    regex.captures_at(text, at),
                ));
            }
            all
        })
    };
}

/// Returns whether `regex-lite` accepted the pattern.
fn compare(pattern: &str, rng: &mut Rng, faults: &mut Vec<String>) -> bool {
    let letters = Vec::from_iter(pattern.chars().chain("aaabbABzZéÉ中1٤_ \n\n\r\u{212A}".chars()));
    let longest = if rng.u8(..16) == 0 { 300 } else { 9 };
    let mut text = |_| {
        String::from_iter((0..rng.usize(..longest)).map(|_| letters[rng.usize(..letters.len())]))
    };
    let texts = Vec::from_iter((0..5).map(&mut text));
    let (options, nest_limit) =
        (rng.u8(..) & rng.u8(..) & rng.u8(..), [50, 50, 0, 1, 2, 3][rng.usize(..6)]);
    macro_rules! built {
        ($api:ident) => {
            $api::RegexBuilder::new(pattern)
                .case_insensitive(options & 1 != 0)
                .multi_line(options & 2 != 0)
                .dot_matches_new_line(options & 4 != 0)
                .crlf(options & 8 != 0)
                .swap_greed(options & 16 != 0)
                .ignore_whitespace(options & 32 != 0)
                .nest_limit(nest_limit)
                .build()
        };
    }
    let (ours, theirs) = (behaviour!(built!(lite), &texts), behaviour!(built!(regex_lite), &texts));
    let case = format!("{pattern:?} with options {options:b} and {nest_limit} levels");
    match (&ours, &theirs) {
        (Some(ours), Some(theirs)) => {
            let difference = ours.iter().zip(theirs).find(|(ours, theirs)| ours != theirs);
            faults.extend(difference.map(|(ours, theirs)| format!("{case}\n  {ours}\n  {theirs}")));
        }
        (None, None) => {}
        _ => faults.push(format!("{case}: regex-lite accepts it: {}", theirs.is_some())),
    }
    theirs.is_some()
}

#[test]
fn any_string_of_syntax() {
    let (mut faults, mut accepted) = (Vec::new(), 0);
    for mut rng in words::cases(20_000) {
        accepted += usize::from(compare(&words::pattern(&mut rng), &mut rng, &mut faults));
    }
    words::assert_none(faults);
    assert!(accepted > 2000);
}

fn tree(rng: &mut Rng, depth: u32) -> String {
    const LEAVES: [&str; 18] = [
        "",
        "a",
        "a",
        "b",
        "ab",
        "é",
        ".",
        "[^a]",
        r"\w",
        r"\W",
        "^",
        "$",
        r"\b",
        r"\B",
        r"\<",
        r"\b{end-half}",
        "(?i)",
        "(?U)",
    ];
    const QUANTIFIERS: [&str; 10] =
        ["*", "+", "?", "*?", "+?", "??", "{2}", "{0,2}", "{2,}", "{0}"];
    let Some(depth) = depth.checked_sub(1) else {
        return LEAVES[rng.usize(..LEAVES.len())].to_owned();
    };
    let (first, second) = (tree(rng, depth), tree(rng, depth / 2));
    let quantifier = QUANTIFIERS[rng.usize(..QUANTIFIERS.len())];
    match rng.u8(..6) {
        0 => format!("{first}|{second}"),
        1 => format!("({second}|{first})"),
        2 => format!("({first}){quantifier}"),
        3 => format!("(?:{first}){quantifier}{second}"),
        _ => second + &first,
    }
}

#[test]
fn nested_repeats_and_groups() {
    let mut faults = Vec::new();
    for mut rng in words::cases(5000) {
        let depth = rng.u32(1..6);
        compare(&tree(&mut rng, depth), &mut rng, &mut faults);
    }
    words::assert_none(faults);
}

#[test]
fn its_quirks() {
    let first =
        |pattern, text| Some(lite::Regex::new(pattern).ok()?.find(text).map(|it| it.as_str()));
    assert_eq!(first("ab(?i)*", "abbB"), Some(Some("abb")));
    assert_eq!(first("a(?U)+", "aa"), Some(Some("a")));
    assert_eq!(first("(?i)[Z-a]+", "zAa"), Some(Some("Aa")));
    assert_eq!(first(r"(?-u).\d", "é٤é1"), Some(Some("é1")));
    for refused in
        [r"(?i)[\x41-\x5A]", r"\pL", "[a[b]]", "[a&&b]", "(?=a)", "(?>a)", r"a\Kb", r"\0"]
    {
        assert_eq!(first(refused, ""), None, "{refused}");
    }
}

#[test]
fn the_size_limit_refuses_nothing_that_regex_lite_accepts() {
    for mut rng in words::cases(2000) {
        let (pattern, limit) = (tree(&mut rng, 3), rng.usize(..800));
        let theirs = regex_lite::RegexBuilder::new(&pattern).size_limit(limit).build();
        let ours = lite::RegexBuilder::new(&pattern).size_limit(limit).build();
        assert!(ours.is_ok() || theirs.is_err(), "{pattern} within {limit}");
    }
    for (pattern, fits) in [
        ("a{300000}", true),
        ("a{400000}", false),
        (r"\w{150000}", true),
        ("(?:){4000000000}", false),
    ] {
        assert_eq!(regex_lite::Regex::new(pattern).is_ok(), fits, "{pattern}");
        assert_eq!(lite::Regex::new(pattern).is_ok(), fits, "{pattern}");
    }
    assert!(lite::RegexBuilder::new(r"\w").size_limit(100).build().is_err());
}

#[test]
fn a_whole_iteration_is_linear() {
    for (pattern, unit) in [("a.*z|a", "a"), (r"(\w+)!|(\w)", "ab"), ("(a*)*b|", "a")] {
        let [short, long] = [2000, 16_000].map(|count| {
            let (regex, before) = (lite::Regex::new(pattern).unwrap(), rxmatch::tuning::work());
            assert!(regex.captures_iter(&unit.repeat(count)).map(drop).count() >= count);
            regex.steps() + rxmatch::tuning::work() - before
        });
        assert!(long < 10 * short, "{pattern}: {short} steps, and then {long}");
    }
}
