//! Look-around and `\K`.

use rxmatch::Regex;

use crate::exhaustive::{cases, patterns, strings};
use crate::harness::case::{Case, Options};
use crate::harness::dice::Dice;
use crate::harness::extras::{
    agrees_with_reference, finds_as_reference_does, set_agrees_with_reference,
};
use crate::harness::patterns::{self, Syntax};
use crate::harness::searcher::as_str;
use crate::harness::{Verdict, same};
use crate::runner::{check_all, check_random};
use crate::spans;

#[test]
fn everyday_uses() {
    let rows: &[(&str, &str, &[&str])] = &[
        (r"(?<=\$)\d+", "$12 and 34 and $5", &["12", "5"]),
        (r"foo(?!bar)\w*", "foobar foobaz foo", &["foobaz", "foo"]),
        (r"\s+(?!\S)|\s+", "a   b ", &["  ", " ", " "]),
        (r"^(?=.*\d)(?=.*[A-Z]).{6,}$", "abc1Def", &["abc1Def"]),
        (r"^(?=.*\d)(?=.*[A-Z]).{6,}$", "abc1def", &[]),
        (r"(?<!b.*)a(?!.*b)", "a\nab\nba\naa", &["a", "a", "a"]),
        (r"(?<=(?<!x)a+)b.", "ab1 xab2 xaab3", &["b1", "b3"]),
        (r"(?<=é|中文)\w", "éa 文b 中文c", &["a", "c"]),
        (r"(?i)(?<=K)\d", "k1 \u{212A}2 x3", &["1", "2"]),
        (r"id=\K\w+", "id=7 id=ab", &["7", "ab"]),
        (r"(?:\w\K)+\d", "abc1", &["1"]),
        (r"a\Kb|c", "ab c", &["b", "c"]),
        (r"a\K", "aa", &["", ""]),
        (r"(?=\s*\{)|\]", "a] \t{", &["]", "", ""]),
    ];
    for &(pattern, text, expected) in rows {
        let regex = Regex::new(pattern).unwrap();
        let found: Vec<&str> = regex.find_iter(text).map(|it| it.as_str()).collect();
        assert_eq!(found, expected, "{pattern}");
    }
}

#[test]
fn operator_trees() {
    check_random(
        2000,
        |dice| Case::random(dice, patterns::tree, Syntax::Extended, 60),
        agrees_with_reference,
    );
}

#[test]
fn patterns_with_shortcuts() {
    check_random(
        300,
        |dice| Case::random(dice, patterns::shaped, Syntax::Extended, 500),
        agrees_with_reference,
    );
}

#[test]
fn in_sets() {
    check_random(
        300,
        |dice| Case::random_set(dice, Syntax::Extended, 40),
        set_agrees_with_reference,
    );
}

#[test]
fn every_small_pattern() {
    let patterns = patterns(r"a . \K", "(?=_) (?!_) (?<=_) (?<!_) (?:_)*", 4);
    check_all(cases(patterns, strings(&[b"a", b"b"], 4), Options::STR), finds_as_reference_does);
}

#[test]
fn fancy_regex_agrees() {
    let case = |dice: &mut Dice| {
        let patterns = vec![dice.several(1..=2, |dice| perl_sequence(dice, 2, true)).join("|")];
        Case::around(dice, patterns, Options::STR, 40)
    };
    check_random(1000, case, agrees_with_fancy_regex);
}

/// Nothing that can be empty is repeated, where a backtracker has rules of its own.
fn perl_sequence(dice: &mut Dice, depth: usize, is_outermost: bool) -> String {
    let piece = |dice: &mut Dice| {
        let atom = dice.word(r"a a b c é . [ab] [^a] \s (?:ab|a)");
        let repeated = format!("{atom}{}", dice.word("    * + ? *? {2}"));
        match dice.below(10) {
            0..2 if depth > 0 => {
                format!("{}{})", dice.word("(?= (?!"), perl_sequence(dice, depth - 1, false))
            }
            2..4 => format!("{}{repeated}{})", dice.word("(?<= (?<!"), dice.word("  a |b")),
            4 => dice.word(r"^ $ \b").to_owned(),
            5 if is_outermost => format!("({repeated})"),
            6 if is_outermost => format!(r"{atom}\K"),
            _ => repeated,
        }
    };
    dice.several(1..=4, piece).concat()
}

fn agrees_with_fancy_regex(case: &Case) -> Verdict {
    let pattern = &case.patterns[0];
    // Its optimiser changes the match of `[ab]+a*?[ab]{2}` on `aabaa`.
    let Ok(theirs) = fancy_regex::RegexBuilder::new(pattern).optimize(false).build() else {
        return Ok(());
    };
    let ours = match Regex::new(pattern) {
        // Shrinking can leave a brace astray, which only `fancy-regex` takes for a literal.
        Err(error) if error.span().is_some_and(|at| pattern[at].starts_with('{')) => return Ok(()),
        ours => ours.map_err(|error| error.to_string())?,
    };
    for text in case.texts.iter().map(|text| as_str(text)) {
        for (at, _) in text.char_indices().take(20).chain([(text.len(), ' ')]) {
            // It fails if it has to backtrack too much.
            if let Ok(expected) = theirs.captures_from_pos(text, at) {
                let found = ours.captures_at(text, at).map(|groups| spans!(groups));
                same(("captures_at", at), expected.map(|groups| spans!(groups)), found)?;
            }
        }
    }
    Ok(())
}
