//! Rules that are searched apart give what their joint automaton gives.

use rxmatch::bytes::LineRegexBuilder;
use rxmatch::tuning::Engine;

use super::case::{Case, Options, Setup};
use super::dice::Dice;
use super::ours::{OurSet, Ours};
use super::patterns::{self, Syntax};
use super::searcher::Call;
use super::tree::Tree;
use super::{Verdict, same, texts};
use crate::configured;

/// Up to `most` rules like a scanner's: a lead, a keyword, and a value. Each is valid.
pub fn case(dice: &mut Dice, most: usize, longest: usize) -> Case {
    let options = Options { longest: dice.one_in(4), ..Options::random(dice) };
    let syntax = dice.pick(&[Syntax::Full, Syntax::Extended]);
    let keyword = |dice: &mut Dice| {
        let letters = dice.pick(&["a b k s", "a b c d e f g h k 1 _ /", "a é ж b K"]);
        let len = dice.pick(&[2, 3, 5, 9, 40]);
        dice.several(1..=len, |dice| dice.word(letters)).concat()
    };
    let around = r"   ^ $ \b \d+ \w{0,9} .{1,70} [a-k]{0,50}? .* (?s:.*) \s* (?:^|/) \d{3} (?:ab|c)* [^a]+ (?m:^) a?";
    let rule = |dice: &mut Dice| match dice.below(8) {
        0 => patterns::tree(dice, syntax),
        1 => patterns::shaped(dice, syntax),
        2 => format!(
            "{}(?:{}){}",
            dice.word(around),
            dice.several(2..=12, keyword).join("|"),
            dice.word(around)
        ),
        3 => format!("(?i:{}){}{}", keyword(dice), dice.word(around), keyword(dice)),
        4 => format!("{}(?:{})", keyword(dice), patterns::tree(dice, syntax)),
        _ => format!("{}{}{}", dice.word(around), keyword(dice), dice.word(around)),
    };
    let mut rules = dice.several(2..=most, rule);
    rules.retain(|rule| rule.len() < 300 && Tree::parse(rule, &options).is_some());
    let mut case = Case::around(dice, rules, options, longest);
    // Few of many rules are near to matching in any one text, and markers take only ASCII.
    for _ in 0..case.patterns.len().min(3) {
        let some =
            dice.several(1..=3, |dice| case.patterns[dice.below(case.patterns.len())].clone());
        let mut more = texts::around(dice, &some, &options, longest);
        more.iter_mut().step_by(2).for_each(|text| text.retain(u8::is_ascii));
        case.texts.extend(more);
    }
    case.setups.push(Setup::new(Engine::Rules, true, dice.one_in(2)));
    case
}

/// Compares a set, its alternation and its `LineRegex` under each setup with a DFA that takes no shortcut.
pub fn apart_as_jointly(case: &Case) -> Verdict {
    let Case { patterns, options, .. } = case;
    let plain = Setup::PLAIN;
    let Ok(alone) =
        patterns.iter().map(|it| Ours::new(it, options, &plain)).collect::<Result<Vec<_>, _>>()
    else {
        return Ok(());
    };
    // An alternation is taken apart only if it has no empty match.
    let solid = patterns.iter().zip(&alone).filter(|(_, regex)| !regex.is_full_match(b""));
    let solid = Vec::from_iter(solid.map(|(pattern, _)| format!("(?:{pattern})")));
    let joined = format!("{}(?:{})", case.dice().word(r"  \b"), solid.join("|"));
    let build = |setup: &Setup| {
        let lines = configured!(LineRegexBuilder::new(&solid), options, setup).build().ok();
        (OurSet::new(&solid, options, setup).ok(), Ours::new(&joined, options, setup).ok(), lines)
    };
    let expected = build(&plain);
    for setup in &case.setups {
        let (found, dice) = (build(setup), &mut case.dice());
        let set = OurSet::new(patterns, options, setup).map_err(|error| error.to_string())?;
        for text in &case.texts {
            let at = dice.within(0..=text.len());
            for at in [0, at].into_iter().filter(|&at| text.get(at).is_none_or(u8::is_ascii)) {
                let matches = |&index: &usize| {
                    let answer = |call| alone[index].searcher().answer(call, text);
                    answer(Call::FindAt(at)) != answer(Call::FindAt(text.len() + 1))
                };
                let each = Vec::from_iter((0..patterns.len()).filter(matches));
                same(("matches_at", at), (!each.is_empty(), each), set.matches_at(text, at))?;
            }
            let [a, b] = [&expected, &found].map(|it| it.0.as_ref().map(|set| set.find_all(text)));
            same("the set's find_iter", a, b)?;
            for call in [Call::IsMatch, Call::FindAt(at), Call::FindIter, Call::CapturesIter] {
                let [a, b] = [&expected, &found]
                    .map(|it| it.1.as_ref().map(|it| it.searcher().answer(call, text)));
                same((&joined, call), a, b)?;
            }
            let [a, b] = [&expected, &found]
                .map(|it| it.2.as_ref().map(|it| Vec::from_iter(it.matching_lines(text))));
            same("matching_lines", a, b)?;
        }
    }
    Ok(())
}
