//! Work stays linear, and no pattern overflows the stack or takes much memory.

use rxmatch::{Error, RegexBuilder, fancy, tuning};

use crate::perl;

#[test]
fn a_whole_iteration_is_linear() {
    let rows = [
        ("(?>(?:ab|a|b)+)c|a", "ab"),
        (r"(?=(\w+))\w", "aé"),
        (r"(?<=(\w+))\w", "a"),
        (r"(?=(\w+)!|(\w))\w", "a"),
        (r"(?=\w(?=(\w*?)$))\w", "a"),
        (r"(?:(?=(a+)|(b))\w){2}", "a"),
        ("(?>a+b|a)", "a"),
        ("(?>(?>a*b|a)*c|a)", "a"),
        (r"(?:a|\Gz)+x|\Ga", "a"),
    ];
    for (pattern, unit) in rows {
        let [short, long] = [2000, 16_000].map(|count| {
            let (regex, before) = (perl(pattern), tuning::work());
            assert!(
                regex.captures_iter(&unit.repeat(count)).map(drop).count() >= count / 2 - 1,
                "{pattern}"
            );
            regex.steps() + tuning::work() - before
        });
        assert!(long < 10 * short, "{pattern}: {short} steps, and then {long}");
    }
}

#[test]
fn what_the_backtracker_asks_of_the_automata_is_linear() {
    let gap = " ".repeat(30);
    let rows = [
        // A look-around, a better branch and a look-behind each read on far from a candidate.
        (r"(\w)\1(?!.*z)", format!("ab{gap}")),
        (r"(\w)\1(?!.*z)", "ab ".to_owned()),
        (r"(\w)\1(?<!z.*)", format!("ab{gap}")),
        (r"(\w)\1.*z|(\w)\2", format!("ab{gap}")),
        (r"(\w)\1(?!.*z)", format!("{}{}", "ab ".repeat(150), gap.repeat(15))),
        // Every candidate matches, so each has a search of its own, and a step limit of its own.
        (r"(\w)\1(?!.*z)", format!("aa{gap}")),
        (r"(?<!z.*)(\w)\1(?=.*$)", "aa ".to_owned()),
        // The superset reads on after each match too.
        (r"(\w)(?:\1.*z|b(?(1)|))", format!("ab{gap}")),
        // After a start that takes all the steps, each is vetted.
        (r"(?:x|xx)*(a|b)\1(?!.*z)", format!("ab{gap}")),
        (r"<\w*>(*SKIP)(*F)|x(?=.*z)|a", format!("<a>{gap}")),
    ];
    for (pattern, unit) in rows {
        let [short, long] = [1 << 16, 1 << 19].map(|len| {
            let regex = fancy::RegexBuilder::new(pattern).perl(true).build().unwrap();
            let text = format!("ab {} {}", "x".repeat(40), unit.repeat(len / unit.len()));
            let before = tuning::work();
            assert!(regex.captures_iter(&text).all(|it| it.is_ok()), "{pattern}");
            regex.steps() + tuning::work() - before
        });
        assert!(long < 12 * short, "{pattern}: {short} steps, and then {long}");
        assert!(long < 150 << 19, "{pattern}: {long} steps");
    }
}

#[test]
fn an_iteration_from_an_offset_is_linear() {
    let [short, long] = [1000, 8000].map(|count| {
        let (regex, text) = (fancy::Regex::new("a(?!.*z)").unwrap(), "ab ".repeat(count));
        let before = tuning::work();
        let input = fancy::RegexInput::new(&text).from_pos(1);
        assert_eq!(regex.find_iter_input(input).count(), count - 1);
        regex.steps() + tuning::work() - before
    });
    assert!(long < 10 * short, "{short} steps, and then {long}");
}

#[test]
fn a_search_for_what_must_continue_stops_at_once() {
    let regex = perl(r"\Gb");
    assert!(!regex.is_match(&"ab".repeat(10_000)) && regex.steps() < 10);
}

const NESTS: [(&str, &str); 9] = [
    ("(?>", ")"),
    ("(?>b|", "c?)"),
    ("(?>ab|", ")"),
    ("(?:", ")++"),
    ("(?:", "b?)*+"),
    ("(?=(", "))"),
    ("(?:(?=(", ")?).)+"),
    ("(?:", "|)*"),
    ("(?>(", ")+?$)"),
];

#[test]
fn nesting_is_refused_before_it_overflows_a_small_stack() {
    for (open, close) in NESTS {
        let search = move || {
            let mut deepest = 0;
            for depth in [1, 4, 30, 60, 83, 124, 165, 249, 499, 5000] {
                let pattern = format!("{}a{}", open.repeat(depth), close.repeat(depth));
                let builder = &mut RegexBuilder::new(&pattern);
                let Ok(regex) = builder.perl(true).nest_limit(500).size_limit(1 << 20).build()
                else {
                    continue;
                };
                assert!(regex.captures("a").is_some(), "{pattern}");
                let backtracking = fancy::Regex::new(&format!(r"(){pattern}\1"));
                assert!(backtracking.is_err() || backtracking.unwrap().is_match("a").unwrap());
                deepest = depth;
            }
            assert!((4..5000).contains(&deepest), "{open}a{close} nests {deepest} deep");
        };
        std::thread::Builder::new().stack_size(2 << 20).spawn(search).unwrap().join().unwrap();
    }
}

#[test]
fn large_atomic_groups_compile_or_are_refused_within_bounds() {
    let words = Vec::from_iter((0..3000).map(|it| format!("w{}x", it * 7))).join("|");
    let rows = [
        (format!("(?>{words})"), true),
        (format!("(?i)(?>{words})"), true),
        ("(?>[^,]{0,5000},)".to_owned(), true),
        ("(?:a|ab){1,1000}+".to_owned(), true),
        ("(?>.{0,200}x)".to_owned(), true),
        ("(?>.{0,100000}x)".to_owned(), false),
        (format!("(?>{}b)", "a?".repeat(20_000)), false),
        ("(?>(?:(?:a|){4000000000})*b)".to_owned(), false),
        ("(?:(?=(?:(a)|b){4000000000}).)+".to_owned(), false),
    ];
    for (pattern, compiles) in rows {
        let heap =
            allocation_counter::measure(|| match RegexBuilder::new(&pattern).perl(true).build() {
                Ok(regex) => assert!(compiles && regex.is_match("w14x, a"), "{pattern:.30}"),
                Err(error) => {
                    assert!(!compiles && matches!(error, Error::CompiledTooBig(_)), "{pattern:.30}")
                }
            });
        assert!(heap.bytes_max < 128 << 20, "{pattern:.30} took {} bytes", heap.bytes_max);
    }
}
