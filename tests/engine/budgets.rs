//! Generated rules, on texts that fill their caches: memory keeps to what docs/limits.md says.

use std::hint::black_box;
use std::sync::{Barrier, Mutex};
use std::thread;

use allocation_counter::measure;
use rxmatch::bytes::{Regex, RegexSet, RegexSetBuilder};

use crate::configured;
use crate::harness::case::{Case, Options, Setup};
use crate::harness::dice::Dice;
use crate::harness::faces::alternation;
use crate::harness::ours::Ours;
use crate::harness::patterns::{self, Syntax};
use crate::harness::rule_lists::{self, Shape, Theme, Writer};
use crate::harness::texts::Sampler;
use crate::harness::{Verdict, count_comparison, fillers};
use crate::runner::check_random;

fn at_most(what: &str, allowed: usize, bytes: usize) -> Verdict {
    count_comparison();
    if bytes > allowed {
        Err(format!("{what}: {bytes} bytes, and {allowed} allowed"))
    } else {
        Ok(())
    }
}

/// The heap that `value` owns, whichever threads allocated it.
fn held<T>(value: T) -> usize {
    measure(|| drop(value)).bytes_current.unsigned_abs() as usize
}

/// Rules that are alike, each with a text that keeps it busy for long.
fn busy_rules(dice: &mut Dice) -> Case {
    let theme = dice.pick(&[Theme::Any, Theme::Tangled, Theme::Tangled, Theme::LookAround]);
    let mut writer = Writer::new(dice, Shape { theme, ..Shape::new(1, 24, Syntax::Extended) });
    let count = 1 + dice.large_or_small(120);
    let patterns = writer.family(dice, count, &Options::BYTES);
    let limit = dice.pick(&[32 << 10, 128 << 10, 512 << 10, 2 << 20]);
    // A state takes dozens of bytes, so each text can fill much of a cache.
    let length = limit / 64;
    let busy = |rule: &String| {
        let sampler = Sampler::new(dice, rule, &Options::BYTES, length);
        fillers::near_matches(dice, &[sampler], "", length).into_bytes()
    };
    let texts = patterns.iter().map(busy).collect();
    let setups = vec![Setup::default().with_cache(limit)];
    Case { patterns, texts, options: Options::BYTES, setups, knobs: None, seed: 0 }
}

/// Five DFAs, the look-arounds, the groups and the rules apart have a budget each. The rest goes
/// by the size of the pattern: what is compiled only when it is needed, and lists of states.
fn allowance(case: &Case, compiled: usize) -> usize {
    let limit = case.setups[0].dfa_size_limit.unwrap_or(8 << 20);
    7 * limit + limit.max(64 << 10) + 4 * compiled + (128 << 10)
}

/// Checks what `search` leaves behind, and its peak, at which a growing table has two copies.
fn keeps_to_its_limits<R>(
    case: &Case,
    build: impl Fn() -> Option<R>,
    search: fn(&R, &[u8]),
) -> Verdict {
    let (Some(unused), Some(regex)) = (build(), build()) else { return Ok(()) };
    let allowed = allowance(case, held(unused));
    let heap = measure(|| case.texts.iter().for_each(|text| search(&regex, text)));
    at_most("held", allowed, heap.bytes_current as usize)?;
    at_most("peak", 2 * allowed, heap.bytes_max as usize)
}

fn set(case: &Case) -> Option<RegexSet> {
    configured!(RegexSetBuilder::new(&case.patterns), case.options, case.setups[0]).build().ok()
}

fn regex(case: &Case) -> Option<Regex> {
    Ours::bytes(&alternation(&case.patterns), &case.options, &case.setups[0]).build().ok()
}

#[test]
fn a_set_keeps_to_its_limits() {
    check_random(12, busy_rules, |case| {
        keeps_to_its_limits(
            case,
            || set(case),
            |set, text| {
                black_box((set.is_match(text), set.matches(text), set.find_iter(text).count()));
            },
        )
    });
}

#[test]
fn an_alternation_keeps_to_its_limits() {
    check_random(8, busy_rules, |case| {
        keeps_to_its_limits(
            case,
            || regex(case),
            |regex, text| {
                black_box((regex.is_match(text), regex.captures_iter(text).count()));
                black_box((regex.is_full_match(text), regex.is_partial_match(text)));
            },
        )
    });
}

/// What a regex holds once `count` threads, all alive together, have searched with it and ended.
/// They take turns, or else each is in the middle of an iteration while the others are.
fn held_after_threads(case: &Case, count: usize, take_turns: bool) -> Option<usize> {
    let (regex, turn, all_there) = (regex(case)?, Mutex::new(()), Barrier::new(count));
    let search = || {
        let turn = turn.lock();
        let mut iterators = Vec::from_iter(case.texts.iter().take(1).map(|it| regex.find_iter(it)));
        iterators.iter_mut().for_each(|matches| _ = black_box(matches.next()));
        iterators.retain(|_| !take_turns);
        drop(turn);
        all_there.wait();
    };
    thread::scope(|scope| {
        let threads = Vec::from_iter((0..count).map(|_| scope.spawn(search)));
        threads.into_iter().for_each(|thread| thread.join().unwrap());
    });
    Some(held(regex))
}

#[test]
fn idle_caches_do_not_grow_with_the_threads() {
    let case = |dice: &mut Dice| {
        let shape = Shape::new(4, 8, Syntax::Extended);
        let rules = rule_lists::list(dice, shape, &Options::BYTES).rules;
        let mut case = Case::around(dice, rules, Options::BYTES, 200);
        case.texts.reverse();
        Case { setups: vec![Setup::default()], knobs: None, ..case }
    };
    check_random(4, case, |case| {
        for (take_turns, few) in [(true, 8), (false, 100)] {
            let [Some(few), Some(many)] =
                [few, 300].map(|it| held_after_threads(case, it, take_turns))
            else {
                return Ok(());
            };
            at_most(if take_turns { "in turn" } else { "at once" }, few + few / 2, many)?;
        }
        Ok(())
    });
}

/// Some shortcuts start or stop only after many calls, so the calls are many.
#[test]
fn a_warm_search_never_allocates_again() {
    let case = |dice: &mut Dice| {
        let shape = Shape::new(1, 8, Syntax::Full);
        let rule = match dice.one_in(2) {
            true => patterns::shaped(dice, Syntax::Full),
            false => rule_lists::list(dice, shape, &Options::BYTES).rules.remove(0),
        };
        let (sampler, length) =
            (Sampler::new(dice, &rule, &Options::BYTES, 3), dice.large_or_small(800));
        let texts = vec![fillers::any(dice, &[sampler], length).into_bytes()];
        Case {
            patterns: vec![rule],
            texts,
            options: Options::BYTES,
            setups: vec![Setup::default()],
            knobs: None,
            seed: 0,
        }
    };
    check_random(60, case, |case| {
        let (Some(regex), Some(text)) = (regex(case), case.texts.first()) else { return Ok(()) };
        let mut groups = regex.capture_locations();
        let mut search = |calls: usize| {
            for _ in 0..calls {
                black_box((
                    regex.is_match(text),
                    regex.find(text),
                    regex.captures_read(&mut groups, text),
                ));
            }
        };
        search(100);
        at_most("allocated", 0, measure(|| search(3000)).bytes_total as usize)
    });
}
