//! Sets and long alternations, whose rules are searched apart.

use allocation_counter::measure;
use rxmatch::bytes::LineRegexBuilder;
use rxmatch::tuning::{self, Engine, Tuning};
use rxmatch::{Regex, RegexBuilder, RegexSet, RegexSetBuilder};

use crate::configured;
use crate::harness::case::{Case, Options, Setup};
use crate::harness::dice::Dice;
use crate::harness::ours::{OurSet, Ours};
use crate::harness::reference::Reference;
use crate::harness::rule_lists::RuleList;
use crate::harness::rules::{apart_as_jointly, case};
use crate::harness::searcher::{Answer, Call};
use crate::harness::slides::{self, Scale};
use crate::harness::{knobs, same};
use crate::runner::{self, check_random};

#[path = "../../benches/suite/wild.rs"]
#[allow(dead_code, reason = "the benchmarks use the rest")]
mod wild;

fn apart() -> Tuning {
    Tuning { engine: Engine::Rules, ..Tuning::default() }
}

#[test]
fn a_few_rules() {
    check_random(150, |dice| case(dice, 8, 300), apart_as_jointly);
}

#[test]
fn dozens_of_rules_on_long_texts() {
    check_random(6, |dice| case(dice, 60, 4000), apart_as_jointly);
}

#[test]
fn hundreds_of_rules() {
    check_random(3, |dice| case(dice, 400, 200), apart_as_jointly);
}

/// Rules whose joint DFA has no end of states.
fn scanner_rules() -> Vec<String> {
    let rule = |it| format!(r"(?i)[\w.-]{{0,50}}?key{it}[\w ]{{0,20}}=(?<v{it}>[a-f0-9]{{8}})\b");
    (0..100).map(rule).collect()
}

fn noise(len: usize) -> String {
    let rng = &mut fastrand::Rng::with_seed(1);
    let piece = |_| match rng.u16(..300) {
        0 => format!("key{}=0123abcd ", rng.u8(..100)),
        1..30 => format!("key{}", rng.u8(..100)),
        _ => rng.choice(["a", "bc", "d.", " ", "efg", "\n"]).unwrap().to_owned(),
    };
    (0..len / 2).map(piece).collect()
}

#[test]
fn a_joint_automaton_that_thrashes_gives_way_and_loses_no_match() {
    let (joined, text) = (scanner_rules().join("|"), noise(200_000));
    let theirs =
        regex::RegexBuilder::new(&joined.replace(r"\w", "a-z0-9_").replace(r"\b", r"(?-u:\b)"))
            .size_limit(1 << 30)
            .build();
    let head = &text[..6000];
    let (ours, before) = (Regex::new(&joined).unwrap(), tuning::work());
    assert!(
        ours.find_iter(head)
            .map(|it| it.range())
            .eq(theirs.unwrap().find_iter(head).map(|it| it.range()))
    );
    assert!(ours.captures_iter(&text).count() > 200);
    assert!(tuning::work() - before < 20 * text.len() as u64, "{}", tuning::work() - before);
}

#[test]
fn iteration_stays_linear_when_every_match_leaves_a_rule_undecided() {
    for (rules, unit) in [
        (["a.*z", "a", "bq"], "a"),
        (["(?s).*zz", "ab", "q"], "ab"),
        ([r"\w+key!", "k", "q"], "key"),
    ] {
        let regex = RegexBuilder::new(&rules.join("|")).tuning(apart()).build().unwrap();
        let [short, long] = [20_000, 200_000].map(|count| {
            let before = tuning::work();
            assert_eq!(regex.find_iter(&unit.repeat(count)).count(), count);
            tuning::work() - before
        });
        assert!(short > 20_000 && long < 15 * short, "{rules:?}: from {short} to {long}");
    }
}

#[test]
fn rules_that_need_their_own_automata_share_one_budget() {
    let rules = Vec::from_iter((0..2000).map(|it| format!(r"<{it}>\w{{1,30}}é")));
    let set = RegexSetBuilder::new(&rules).dfa_size_limit(1 << 20).build().unwrap();
    assert!(!set.is_match("warm"));
    let heap = measure(|| {
        (0..2000).for_each(|it| assert!(set.matches(&format!("<{it}>жилиé")).iter().eq([it])));
    });
    assert!(heap.bytes_max < 3 << 20, "{} bytes", heap.bytes_max);
}

#[test]
fn a_set_gives_its_rules_own_matches_and_groups() {
    let set = RegexSetBuilder::new([r"(?<word>[a-z]+)=", r"=(?<n>\d)", "x*", "q"])
        .case_insensitive(true)
        .build()
        .unwrap();
    let (rule, groups) = set.first_captures("=1 Ab=2").unwrap();
    assert_eq!((rule, &groups["word"], groups.name("n")), (0, "Ab", None));
    let found = set.find_each("a=1").map(|(rule, it)| (rule, it.range()));
    assert!(found.eq([(0, 0..2), (2, 0..0), (1, 1..3), (2, 1..1), (2, 2..2), (2, 3..3)]));
    let groups =
        set.captures_each("a=1").filter_map(|(rule, it)| Some((rule, it.get(1)?.as_str())));
    assert!(groups.eq([(0, "a"), (1, "1")]));
    assert!(set.regex(3).unwrap().is_match("Q") && RegexSet::empty().first_captures("").is_none());
}

#[test]
#[ignore = "needs ../shared"]
fn real_sets_agree_with_regex() {
    let root = std::path::Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../shared/wild"));
    let mut others: String =
        wild::texts_in(root).iter().flat_map(|it| it.1.split_inclusive('\n').take(25)).collect();
    others += include_str!("../../src/rules/table.rs");
    others += "aws_key = AKIAIOSFODNN7EXAMPLE\ndatadog_token: '0123456789abcdef0123456789abcdef01234567'\n";
    let sets = wild::sets_in(root);
    assert!(sets.len() >= 16);
    for set in sets {
        let compiled = set.patterns.iter().filter_map(|it| Some((it, regex::Regex::new(it).ok()?)));
        let (patterns, theirs): (Vec<_>, Vec<_>) = compiled.unzip();
        let all: Vec<&str> = set.text.unwrap_or(&others).lines().collect();
        let lines = Vec::from_iter(all.iter().copied().step_by(all.len() / 500 + 1));
        let whole = lines[..lines.len().min(60)].join("\n");
        for tuning in [Tuning::default(), apart()] {
            let ours =
                RegexSetBuilder::new(&patterns).size_limit(1 << 30).tuning(tuning).build().unwrap();
            for text in lines.iter().copied().chain([&*whole]) {
                let firsts = theirs
                    .iter()
                    .enumerate()
                    .filter_map(|(rule, it)| Some((rule, it.find(text)?.range())));
                let firsts: Vec<_> = firsts.collect();
                assert!(
                    ours.matches(text).iter().eq(firsts.iter().map(|it| it.0)),
                    "{}: {text}",
                    set.name
                );
                assert_eq!(ours.is_match(text), !firsts.is_empty(), "{}: {text}", set.name);
                let leftmost = firsts.into_iter().min_by_key(|it| it.1.start);
                assert_eq!(
                    ours.find_iter(text).next().map(|it| (it.0, it.1.range())),
                    leftmost,
                    "{}: {text}",
                    set.name
                );
            }
        }
    }
}

/// One set meets the texts of all its rules in turn, as it would in a scanner.
#[test]
#[ignore = "needs ../shared"]
fn real_rules_are_found_wherever_they_lie() {
    let root = std::path::Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../shared/wild"));
    let mut sets = wild::sets_in(root);
    sets.retain(|set| ["gitleaks", "uap-browser"].contains(&&*set.name));
    assert_eq!(sets.len(), 2);
    let (scale, rounds) = (Scale { bytes: 150_000, ..Scale::PAGES }, 3 * runner::scale());
    for wild in sets {
        let mut rules = wild.patterns.clone();
        rules.retain(|rule| Reference::new(rule, &Options::BYTES).is_some());
        let set = OurSet::new(&rules, &Options::BYTES, &Setup::default()).unwrap();
        let (mut searched, mut matched) = (0, 0);
        for (index, rule) in rules.iter().enumerate() {
            let alone = Ours::new(rule, &Options::BYTES, &Setup::PLAIN).unwrap();
            let list = RuleList { rules: rules.clone(), leading: vec![rule.clone()] };
            let dice = &mut runner::dice(index as u64);
            for text in (0..rounds).flat_map(|_| slides::texts(dice, &list, &Options::BYTES, scale))
            {
                let found = set.matches_at(&text, 0).1.contains(&index);
                let expected = alone.searcher().answer(Call::IsMatch, &text);
                assert_eq!(
                    Answer::Flag(found),
                    expected,
                    "{index}: {rule} in {}",
                    text.escape_ascii()
                );
                (searched, matched) = (searched + 1, matched + usize::from(found));
            }
        }
        println!("ran {} cases with {searched} comparisons in {}", rules.len(), wild.name);
        assert!(matched > searched / 3, "{}: {matched} of {searched} texts match", wild.name);
    }
}

/// With `Engine::Rules`, a list of any length goes to the dictionary.
#[test]
fn word_lists() {
    let list = |dice: &mut Dice| {
        let letters = dice.pick(&["a b", r"a b k s S \. _ @ `", "a k 中 文 -", "a é я"]);
        let (shortest, longest) = dice.pick(&[(1, 3), (2, 14), (9, 12)]);
        let word =
            |dice: &mut Dice| dice.several(shortest..=longest, |dice| dice.word(letters)).concat();
        let words = dice.several(1..=30, word);
        let piece = |dice: &mut Dice| match words[dice.below(words.len())].replace('\\', "") {
            word if dice.one_in(6) => word.replacen('k', "\u{212A}", 1).replace('s', "ſ"),
            word if dice.one_in(4) => word.to_uppercase(),
            word if dice.one_in(2) => word,
            _ => dice.word("\n \n \r\n - a é").repeat(dice.pick(&[1, 1, 1, 130])),
        };
        let texts = dice.several(2..=2, |dice| dice.several(1..=40, piece).concat().into_bytes());
        let options = Options {
            flags: dice.word("u iu iu i  Ru"),
            longest: dice.one_in(3),
            ..Options::BYTES
        };
        let (knobs, seed) = (knobs::random(dice), dice.below(99) as u64);
        Case { patterns: words, texts, options, setups: vec![], knobs, seed }
    };
    check_random(400, list, |case| {
        let setups = [Setup::PLAIN, Setup::new(Engine::Rules, true, true)];
        let regexes = setups
            .map(|setup| Ours::bytes(&case.patterns.join("|"), &case.options, &setup).build().ok());
        let lines = setups.map(|setup| {
            let mut builder =
                configured!(LineRegexBuilder::new(&case.patterns), case.options, setup);
            builder.whole_words(case.seed % 3 == 1).whole_lines(case.seed % 3 == 2).build().ok()
        });
        for text in &case.texts {
            let answers = |regex: &rxmatch::bytes::Regex| {
                let spans =
                    Vec::from_iter(regex.captures_iter(text).map(|it| it.get_match().range()));
                let streamed = regex.find_reader(&text[..]).count();
                (
                    spans,
                    regex.is_match(text),
                    streamed,
                    regex.find_anchored(text, 0).map(|it| it.end()),
                )
            };
            same(
                "the alternation",
                regexes[0].as_ref().map(answers),
                regexes[1].as_ref().map(answers),
            )?;
            let [a, b] = [0, 1].map(|it| {
                lines[it]
                    .as_ref()
                    .map(|it| (Vec::from_iter(it.matching_lines(text)), answers(it.regex())))
            });
            same("the lines", a, b)?;
        }
        Ok(())
    });
}
