//! Switches each shortcut off in turn, to show what it earns.
//!
//! `cargo bench --bench shortcuts -- [FILTER...]` runs the search rows of the other benchmarks, and
//! the real patterns and rule sets in `WILD`. It prints how much slower they get without each shortcut.
//! The control is the same engine timed twice, which shows the noise.

#![allow(dead_code, reason = "it uses a part of the suite")]

#[path = "suite/mod.rs"]
mod suite;
#[path = "suite/wild.rs"]
mod wild;

use std::time::{Duration, Instant};

use rxmatch::tuning::{self, Shortcut};
use rxmatch::{Regex, RegexSetBuilder};
use suite::engines::{self, Job, SIZE_LIMIT};
use suite::texts::{ENGLISH, PROSE};
use suite::{Repeats, Workload};

const SHORTCUTS: [Shortcut; 14] = [
    Shortcut::Prefilter,
    Shortcut::ExactLiterals,
    Shortcut::HashedLiterals,
    Shortcut::Sampling,
    Shortcut::LiteralScreen,
    Shortcut::HeadScreen,
    Shortcut::ReverseFromEnd,
    Shortcut::Acceleration,
    Shortcut::Lanes,
    Shortcut::Batches,
    Shortcut::OnePass,
    Shortcut::RulesApart,
    Shortcut::Markers,
    Shortcut::Dictionary,
];

/// A row that is this many times slower has been helped by a shortcut.
const NOTABLE: f64 = 1.25;

/// A row is run again and again for about this long, and keeps its best time.
const BUDGET: Duration = Duration::from_millis(6);

/// So many lines of a real program's text are searched, after as many others.
const LINES: usize = 200;

struct Row {
    name: String,
    /// Builds the regexes, and warms them if that is a part of the row.
    prepare: Box<dyn Fn() -> Job>,
    repeats: Repeats,
}

impl Row {
    /// Its count, and its best nanoseconds.
    fn time(&self) -> (usize, f64) {
        let (mut job, mut best, mut spent) = ((self.prepare)(), Duration::MAX, Duration::ZERO);
        for run in 1.. {
            let (start, count) = (Instant::now(), job());
            (best, spent) = (best.min(start.elapsed()), spent + start.elapsed());
            let is_fresh = self.repeats == Repeats::OnNewRegexes;
            if run >= 2 && (is_fresh || spent > BUDGET) || spent > 20 * BUDGET {
                return (count, best.as_nanos() as f64);
            } else if is_fresh {
                job = (self.prepare)();
            }
        }
        unreachable!("the budget runs out")
    }
}

fn main() {
    suite::leave_unless_optimized();
    let mut rows =
        [generated(), vec![huge_list()], real()].into_iter().flatten().collect::<Vec<_>>();
    rows.retain(|row| suite::is_selected("", &row.name));
    let switches = Vec::from_iter([None].into_iter().chain(SHORTCUTS.map(Some)));
    let mut slowdowns = vec![Vec::new(); switches.len()];
    for row in &rows {
        tuning::switch_off(None);
        let (count, usual) = row.time();
        for (&switch, slowdowns) in switches.iter().zip(&mut slowdowns) {
            tuning::switch_off(switch);
            let (found, time) = row.time();
            assert_eq!(found, count, "{} without {switch:?}", row.name);
            slowdowns.push(time / usual);
        }
    }
    println!(
        "| Switched off | Mean of {} rows | Rows over {NOTABLE}x | Largest slowdown |",
        rows.len()
    );
    println!("|---|--:|--:|---|");
    for (switch, slowdowns) in switches.into_iter().zip(slowdowns) {
        let name = switch.map_or("nothing (the control)".to_owned(), |it| format!("{it:?}"));
        let mean = (slowdowns.iter().map(|it| it.ln()).sum::<f64>() / rows.len() as f64).exp();
        let helped = slowdowns.iter().filter(|&&it| it > NOTABLE).count();
        if let Some((most, row)) = slowdowns.iter().zip(&rows).max_by(|a, b| a.0.total_cmp(b.0)) {
            println!("| {name} | {mean:.2}x | {helped} | {most:.1}x, {} |", row.name);
        }
    }
}

fn generated() -> Vec<Row> {
    let groups = [
        ("rebar", suite::rebar::workloads().search),
        ("everyday", suite::everyday::workloads()),
        ("short", suite::short::workloads()),
    ];
    let row = |group: &str, workload: Workload| Row {
        name: format!("{group}/{}", workload.name),
        repeats: workload.repeats,
        prepare: Box::new(move || engines::rxmatch(&workload).expect("it compiles")),
    };
    groups
        .into_iter()
        .flat_map(|(group, all)| all.into_iter().map(move |it| row(group, it)))
        .collect()
}

/// A list like this is compiled for one pass over a text, so its compiling is timed too.
fn huge_list() -> Row {
    let forms = |word: &str| ["ing", "ed", "s", ""].map(|ending| format!("{word}{ending}"));
    let words = Vec::from_iter(ENGLISH.word_list(5000).into_iter().flat_map(forms)).join("|");
    let words: &str = words.leak();
    let count = move || Regex::new(words).expect("it compiles").find_iter(&PROSE).count();
    Row {
        name: "20,000 words, with compiling".to_owned(),
        prepare: Box::new(move || Box::new(count)),
        repeats: Repeats::OnNewRegexes,
    }
}

/// Each real program's patterns one by one, and the rule sets as sets, on lines that they have not met.
fn real() -> Vec<Row> {
    let mut rows = Vec::new();
    for wild::Set { name, mut patterns, text, .. } in wild::sets() {
        let mut lines = Vec::from_iter(text.unwrap_or_default().lines());
        fastrand::Rng::with_seed(1).shuffle(&mut lines);
        lines.truncate(2 * LINES);
        patterns.retain(|pattern| Regex::new(pattern).is_ok());
        if lines.is_empty() || patterns.is_empty() {
            continue;
        }
        let (patterns, lines): (&[String], &[&str]) = (patterns.leak(), lines.leak());
        let mut add = |name: String, build: fn(&'static [String]) -> Counter| {
            let prepare = move || {
                let (count, (seen, unseen)) = (build(patterns), lines.split_at(lines.len() / 2));
                seen.iter().for_each(|line| _ = count(line));
                engines::over(unseen.to_vec(), count)
            };
            rows.push(Row { name, prepare: Box::new(prepare), repeats: Repeats::OnNewRegexes });
        };
        add(format!("wild/{name}"), one_by_one);
        if wild::RULE_SETS.contains(&name.as_str()) {
            add(format!("wild/{name} as a set"), as_a_set);
        }
    }
    rows
}

type Counter = Box<dyn Fn(&str) -> usize + Send + Sync>;

fn one_by_one(patterns: &[String]) -> Counter {
    let regexes = Vec::from_iter(patterns.iter().flat_map(|pattern| Regex::new(pattern)));
    Box::new(move |line| regexes.iter().filter_map(|regex| regex.captures(line)).count())
}

fn as_a_set(rules: &[String]) -> Counter {
    let set = RegexSetBuilder::new(rules).size_limit(SIZE_LIMIT).build().expect("they compile");
    Box::new(move |line| set.matches(line).iter().count())
}
