//! Generated rules, on texts that repeat what they nearly match: the work grows as the text does.

use rxmatch::bytes::LineRegexBuilder;
use rxmatch::{fancy, tuning};

use crate::configured;
use crate::harness::case::{Case, Options, Setup};
use crate::harness::dice::Dice;
use crate::harness::faces::alternation;
use crate::harness::ours::{OurSet, Ours, SetCall};
use crate::harness::patterns::Syntax;
use crate::harness::rule_lists::{self, Shape, Theme, Writer};
use crate::harness::searcher::{Call, as_str};
use crate::harness::texts::Sampler;
use crate::harness::{Verdict, count_comparison, fillers};
use crate::runner::{check_random, setting};

/// The counters miss a loop that nobody thought to count. So a run by hand can go by the thread's
/// processor time instead, with a step taken as two nanoseconds.
fn clock() -> Option<u64> {
    setting("RXMATCH_CLOCK")?;
    #[cfg(unix)]
    {
        let mut now = libc::timespec { tv_sec: 0, tv_nsec: 0 };
        // SAFETY: it writes to a live variable.
        assert_eq!(unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut now) }, 0);
        Some((now.tv_sec as u64 * 1_000_000_000 + now.tv_nsec as u64) / 2)
    }
    #[cfg(not(unix))]
    panic!("RXMATCH_CLOCK needs Unix")
}

/// What `search` costs, given the count of steps that its regex keeps.
fn cost<T>(steps: impl Fn() -> u64, search: impl FnOnce() -> T) -> u64 {
    let now = || clock().unwrap_or_else(|| tuning::work() + steps());
    let before = now();
    std::hint::black_box(search());
    now() - before
}

/// Quadruples the text again and again. Linear work grows four times, and quadratic sixteen. A change
/// of strategy can make one leap, or two, so it takes three in a row to fail.
fn grows_linearly(unit: &[u8], what: impl std::fmt::Debug, cost: impl Fn(&[u8]) -> u64) -> Verdict {
    count_comparison();
    let (mut costs, mut leaps) = (Vec::new(), 0);
    for length in (0..7).map(|step| 512 << (2 * step)) {
        let spent = cost(&unit.repeat(length / unit.len().clamp(1, 512)));
        let is_leap = costs.last().is_some_and(|&last| spent > 8 * last && spent > length as u64);
        leaps = if is_leap { leaps + 1 } else { 0 };
        costs.push(spent);
        if leaps == 3 {
            return Err(format!("{what:?} costs {costs:?}, from 512 bytes up by fours"));
        }
        if leaps == 0 && (length > 30_000 || spent > 2_000_000) {
            break;
        }
    }
    Ok(())
}

/// A short text to repeat: the start of a match, or all of one, and a gap.
fn unit(dice: &mut Dice, rule: &str) -> Vec<u8> {
    let whole = Sampler::new(dice, rule, &Options::STR, 3).text(dice);
    let length = whole.chars().count();
    let anywhere = dice.within(0..=length);
    let kept = dice.pick(&[length, length.saturating_sub(1), anywhere, anywhere]).min(60);
    let gap = dice.large_or_small(100);
    (String::from_iter(whole.chars().take(kept)) + &fillers::any(dice, &[], gap)).into_bytes()
}

fn rules_and_units(dice: &mut Dice) -> Case {
    let options = Options { bytes: dice.one_in(2), longest: dice.one_in(8), ..Options::STR };
    let syntax = dice.pick(&[Syntax::Full, Syntax::Extended, Syntax::Extended]);
    let shape = Shape::new(dice.pick(&[3, 150]), 12, syntax);
    let theme =
        if syntax == Syntax::Extended && dice.one_in(2) { Theme::LookAround } else { Theme::Any };
    let list = rule_lists::list(dice, Shape { theme, ..shape }, &options);
    let texts = list.leading.iter().map(|rule| unit(dice, rule)).collect();
    let setups = vec![if dice.one_in(4) { Setup::random(dice) } else { Setup::default() }];
    Case { patterns: list.rules, texts, options, setups, knobs: None, seed: 0 }
}

#[test]
fn sets() {
    check_random(60, rules_and_units, |case| {
        let Ok(set) = OurSet::new(&case.patterns, &case.options, &case.setups[0]) else {
            return Ok(());
        };
        for unit in &case.texts {
            for call in
                [SetCall::IsMatch, SetCall::Matches, SetCall::FindIter, SetCall::FirstCaptures]
            {
                grows_linearly(unit, call, |text| cost(|| set.steps(), || set.answer(call, text)))?;
            }
        }
        Ok(())
    });
}

#[test]
fn alternations() {
    check_random(60, rules_and_units, |case| {
        let Ok(regex) = Ours::new(&alternation(&case.patterns), &case.options, &case.setups[0])
        else {
            return Ok(());
        };
        for unit in &case.texts {
            for call in [Call::IsMatch, Call::FindIter, Call::CapturesIter] {
                let search = |text: &[u8]| regex.searcher().answer(call, text);
                grows_linearly(unit, call, |text| cost(|| regex.steps(), || search(text)))?;
            }
        }
        Ok(())
    });
}

#[test]
fn lines() {
    check_random(60, rules_and_units, |case| {
        let builder =
            configured!(LineRegexBuilder::new(&case.patterns), case.options, case.setups[0]);
        let Ok(lines) = builder.build() else { return Ok(()) };
        case.texts.iter().try_for_each(|unit| {
            grows_linearly(unit, "matching_lines", |text| {
                cost(|| lines.regex().steps(), || lines.matching_lines(text).count())
            })
        })
    });
}

/// A group, something that needs the backtracker, and other parts round them.
fn backtracking_rule(dice: &mut Dice) -> Case {
    let writer = Writer::new(dice, Shape::new(1, 4, Syntax::Extended));
    let group = writer.valid(dice, &Options::STR, Writer::run);
    let [before, between, after] = [4, 4, 1].map(|odds| match dice.below(2 * odds) {
        0 => writer.valid(dice, &Options::STR, Writer::value),
        1 => writer.valid(dice, &Options::STR, |it, dice| it.look_around(dice, 2)),
        _ => String::new(),
    });
    let again = dice.word(r"\k<g> \k<g> \k<g>+ (?!\k<g>) (?(<g>)a|b) \g<g>");
    let patterns = vec![format!("{before}(?<g>{group}){between}{again}{after}")];
    // What the automata take for a match is what keeps the backtracker busy.
    let likeness = format!("{before}{group}{between}{group}{after}");
    let texts = dice.several(3..=3, |dice| unit(dice, &likeness));
    Case {
        patterns,
        texts,
        options: Options::STR,
        setups: vec![Setup::default()],
        knobs: None,
        seed: 0,
    }
}

/// One search is linear, or else it ends at the step limit.
#[test]
fn the_backtracker() {
    check_random(100, backtracking_rule, |case| {
        let regex = fancy::RegexBuilder::new(&case.patterns[0]).backtrack_limit(1000).build();
        let Ok(regex) = regex else { return Ok(()) };
        case.texts.iter().try_for_each(|unit| {
            grows_linearly(unit, "find", |text| {
                cost(|| regex.steps(), || regex.find(as_str(text)).is_ok())
            })
        })
    });
}

#[test]
fn a_loop_that_starts_afresh_each_time_is_caught() {
    let regex = rxmatch::bytes::Regex::new(r"\d+x|\d").unwrap();
    let restart =
        |text: &[u8]| (0..text.len()).step_by(64).filter_map(|at| regex.find_at(text, at)).count();
    assert!(grows_linearly(b"7", "", |text| cost(|| regex.steps(), || restart(text))).is_err());
}
