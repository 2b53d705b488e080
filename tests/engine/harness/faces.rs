//! Each face of the library answers, under any setup and knobs, as a DFA with no shortcut does.
//!
//! That DFA is fast enough to judge thousands of rules on long texts, which no peer is. Other
//! tests hold it to `regex` and to the reference, on small cases from the same generators.

use std::fmt::Debug;

use rxmatch::bytes::LineRegexBuilder;
use rxmatch::{Error, tuning};

use super::case::{Case, Options, Setup};
use super::dice::Dice;
use super::ours::{OurSet, Ours, SetCall};
use super::searcher::Call;
use super::shrink::Property;
use super::{Verdict, knobs, same, streams};
use crate::configured;

pub const ALL: [Property; 4] = [as_a_set, as_an_alternation, by_lines, as_a_stream];

/// A regex gets no more texts once it has cost this much of [`tuning::work`]. One with no room
/// for a cache can be a thousand times slower than the rest, and would take most of a run's time.
const EFFORT: u64 = 3_000_000;

/// So many texts are searched whatever they cost, which is enough to reach those with a match.
const SURE_TEXTS: usize = 5;

/// Adds the work that `search` does to `spent`.
fn charged<T>(spent: &mut u64, search: impl FnOnce() -> T) -> T {
    let (before, answer) = (tuning::work(), search());
    *spent += tuning::work() - before;
    answer
}

/// Builds with each setup, and puts each of `calls` to each text in turn.
fn compare<R, C: Copy + Debug, A: PartialEq + Debug>(
    case: &Case,
    build: impl Fn(&Setup) -> Result<R, Error>,
    calls: &[C],
    expect: impl Fn(&R, C, &[u8]) -> A,
    ask: impl Fn(&R, C, &[u8]) -> A,
) -> Verdict {
    let Ok(plain) = knobs::with(None, || build(&Setup::PLAIN)) else { return Ok(()) };
    let built = case.setups.iter().map(|setup| Ok((build(setup)?, 0)));
    let mut built: Vec<(R, u64)> =
        built.collect::<Result<_, Error>>().map_err(|it| it.to_string())?;
    let mut judging = 0;
    for (index, text) in case.texts.iter().enumerate() {
        for &call in calls {
            let expected =
                knobs::with(None, || charged(&mut judging, || expect(&plain, call, text)));
            for (ours, spent) in &mut built {
                same((call, "text", index), &expected, &charged(spent, || ask(ours, call, text)))?;
            }
        }
        if index >= SURE_TEXTS {
            built.retain(|&(_, spent)| spent < EFFORT);
            if built.is_empty() || judging > 3 * EFFORT {
                break;
            }
        }
    }
    Ok(())
}

/// `offset`, or the nearest place before it where a search of `text` may start.
fn start_in(text: &[u8], offset: usize) -> usize {
    let is_start = |&at: &usize| text.get(at).is_none_or(|byte| byte & 0xC0 != 0x80);
    (0..=offset.min(text.len())).rfind(is_start).unwrap_or(0)
}

fn some_offset(dice: &mut Dice) -> usize {
    dice.size(2000)
}

/// Every method of a `RegexSet`.
pub fn as_a_set(case: &Case) -> Verdict {
    use SetCall::*;
    let dice = &mut case.dice();
    // A method leaves traces for the next, so they come in any order, and never all together.
    let mut calls = dice.several(0..=2, |dice| {
        let at = some_offset(dice);
        let others = [IsMatchAt(at), MatchesAt(at), FirstCaptures, FindEach, CapturesEach];
        let other = dice.pick(&others);
        dice.pick(&[IsMatch, FindIter, other])
    });
    // It alone shows a miss of one rule while others match.
    calls.insert(dice.within(0..=calls.len()), Matches);
    let ask = |set: &OurSet, call: SetCall, text: &[u8]| match call {
        IsMatchAt(at) => set.answer(IsMatchAt(start_in(text, at)), text),
        MatchesAt(at) => set.answer(MatchesAt(start_in(text, at)), text),
        _ => set.answer(call, text),
    };
    // What the methods for single rules give follows from each rule as a regex of its own.
    let alone = Vec::from_iter(case.patterns.iter().map(|_| std::cell::OnceCell::new()));
    let expect = |set: &OurSet, call: SetCall, text: &[u8]| {
        if !matches!(call, FirstCaptures | FindEach | CapturesEach) {
            return ask(set, call, text);
        }
        let mut all = Vec::new();
        for (rule, _) in set.answer(Matches, text) {
            let build = || Ours::new(&case.patterns[rule], &case.options, &Setup::PLAIN).unwrap();
            all.extend(
                alone[rule].get_or_init(build).captures_all(text).into_iter().map(|it| (rule, it)),
            );
            if call == FirstCaptures {
                all.truncate(1);
                break;
            }
        }
        all.sort_by_key(|(_, groups)| groups[0].as_ref().map(|whole| whole.start));
        if call == FindEach {
            all.iter_mut().for_each(|(_, groups)| groups.truncate(1));
        }
        all
    };
    compare(case, |setup| OurSet::new(&case.patterns, &case.options, setup), &calls, expect, ask)
}

/// The rules as the branches of one pattern. Plain words stay plain.
pub fn alternation(rules: &[String]) -> String {
    let branch =
        |rule: &String| if rule.contains("(?") { format!("(?:{rule})") } else { rule.clone() };
    Vec::from_iter(rules.iter().map(branch)).join("|")
}

/// The methods of a `Regex`.
pub fn as_an_alternation(case: &Case) -> Verdict {
    use Call::*;
    let dice = &mut case.dice();
    let mut pattern = alternation(&case.patterns);
    if dice.one_in(5) {
        let (open, close) = dice.pick(&[(r"\b(?:", r")\b"), ("(", ")"), ("(?m:^)(?:", ")")]);
        pattern = format!("{open}{pattern}{close}");
    }
    let calls = dice.several(1..=3, |dice| {
        let at = some_offset(dice);
        let other = dice.pick(&[FindAt(at), CapturesReadAt(at), ShortestMatchAt(at), Split]);
        dice.pick(&[IsMatch, IsMatch, Find, Captures, FindIter, FindIter, CapturesIter, other])
    });
    let ask = |regex: &Ours, call: Call, text: &[u8]| {
        let at = start_in(text, call.offset());
        let call = match call {
            FindAt(_) => FindAt(at),
            CapturesReadAt(_) => CapturesReadAt(at),
            ShortestMatchAt(_) => ShortestMatchAt(at),
            _ => call,
        };
        regex.searcher().answer(call, text)
    };
    compare(case, |setup| Ours::new(&pattern, &case.options, setup), &calls, ask, ask)
}

/// `LineRegex`, also for whole words and whole lines.
pub fn by_lines(case: &Case) -> Verdict {
    let whole = case.dice().word("   words lines");
    let build = |setup: &Setup| {
        let mut builder = configured!(LineRegexBuilder::new(&case.patterns), case.options, setup);
        builder.whole_words(whole == "words").whole_lines(whole == "lines");
        builder.longest(case.options.longest).build()
    };
    let ask = |regex: &rxmatch::bytes::LineRegex, _, text: &[u8]| {
        Vec::from_iter(regex.matching_lines(text).take(text.len() + 1))
    };
    compare(case, build, &[("matching_lines", whole)], ask, ask)
}

/// The alternation as a stream, which gets each text in chunks.
pub fn as_a_stream(case: &Case) -> Verdict {
    let (pattern, options) = (alternation(&case.patterns), Options { bytes: true, ..case.options });
    let build = |setup: &Setup| Ours::bytes(&pattern, &options, setup).build();
    let widest = 1 + case.dice().size(70_000);
    // Unbounded look-around is refused.
    let expect = |regex: &rxmatch::bytes::Regex, _, text: &[u8]| {
        regex.stream()?;
        Ok(Vec::from_iter(regex.find_iter(text).map(|it| it.start() as u64..it.end() as u64)))
    };
    let ask = |regex: &rxmatch::bytes::Regex, _, text: &[u8]| {
        let (mut stream, mut spans) = (regex.stream()?, Vec::new());
        for chunk in streams::cut(&mut case.dice(), text, widest.max(text.len() / 200)) {
            spans.extend(stream.push(chunk)?);
        }
        spans.extend(stream.finish()?);
        Ok::<_, rxmatch::bytes::StreamError>(spans)
    };
    compare(case, build, &[("chunks of up to", widest)], expect, ask)
}
