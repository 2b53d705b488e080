//! Times rxmatch beside `regex`, `regex-lite` and `fancy-regex`, and checks every count.
//!
//! `cargo bench --bench compare -- [FILTER...]` runs the rows whose `group/row` contains a filter,
//! prints Markdown tables, and writes nanoseconds and ratios to `target/compare.tsv`. A filter that
//! ends in `$` must end the name.
//!
//! | Variable       | Effect                                                                |
//! |----------------|-----------------------------------------------------------------------|
//! | `REBAR=folder` | adds the curated rows of rebar's `benchmarks` folder                  |
//! | `QUICK=1`      | the best of a few interleaved runs, without criterion or `regex-lite` |
//! | `ROUNDS=n`     | the engines take `n` turns at each row, and each keeps its best       |
//! | `LOOP=seconds` | runs only rxmatch on each row for that long, for a profiler           |
//! | `ENGINE=regex` | makes `LOOP` run the column with that title instead                   |

mod growth;
mod lookaround;
mod multi;
mod peers;
mod streams;
#[path = "../suite/mod.rs"]
mod suite;
mod threads;
mod timer;

use std::process::ExitCode;

use suite::engines::{Job, Prepared};
use suite::rebar::Rows;
use suite::table::{self, Layout, Table};
use suite::{Repeats, Workload};
use timer::Timer;

/// A row on unseen text takes the best of so many new regexes.
const FIRST_RUNS: usize = 3;

/// Rows that make one table.
struct Group {
    name: &'static str,
    layout: Layout,
    workloads: Vec<Workload>,
    /// A row's entry for each column, rxmatch's first, or `None` where an engine sits out.
    entries: fn(&Workload, &Timer) -> Vec<Option<Entry>>,
}

/// A job to time, and the count that it must give.
struct Entry {
    job: Job,
    count: usize,
}

fn main() -> ExitCode {
    suite::leave_unless_optimized();
    let Rows { search, compile, multi } = suite::rebar::workloads();
    let groups = [
        peers::group("rebar-search", search),
        peers::group("rebar-compile", compile),
        multi::group(multi),
        peers::group("everyday", suite::everyday::workloads()),
        peers::group("short", suite::short::workloads()),
        peers::group("set", suite::sets::workloads()),
        threads::group(),
        growth::group(),
        lookaround::group(),
        streams::group(),
    ];
    let mut timer = Timer::from_env();
    let mut faults = Vec::new();
    let tables = groups.map(|group| run(group, &mut timer, &mut faults));
    table::report(&tables, "compare.tsv");
    for fault in &faults {
        eprintln!("WRONG COUNT {fault}");
    }
    if faults.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// Times the selected rows. An entry with a wrong count goes to `faults` and gets no time.
fn run(group: Group, timer: &mut Timer, faults: &mut Vec<String>) -> Table {
    let mut rows = Vec::new();
    for workload in group.workloads.iter().filter(|w| suite::is_selected(group.name, &w.name)) {
        let id = format!("{}/{}", group.name, workload.name);
        let mut check = |column: &str, found: usize, count: usize| {
            if found != count {
                faults.push(format!("{id}: {column} counts {found}, not {count}"));
            }
            found == count
        };
        let (entries, columns) = ((group.entries)(workload, timer), group.layout.columns);
        let times = if workload.repeats == Repeats::OnNewRegexes {
            let known =
                Workload { count: entries[0].as_ref().map(|it| it.count), ..workload.clone() };
            let mut best = vec![None::<f64>; columns.len()];
            for _ in 0..FIRST_RUNS {
                let entries = (group.entries)(&known, &Timer::Quick);
                for ((entry, best), column) in entries.into_iter().zip(&mut best).zip(columns) {
                    let Some(Entry { job, count }) = entry else { continue };
                    let (found, time) = timer::once(&job);
                    *best =
                        check(column, found, count).then(|| best.map_or(time, |it| it.min(time)));
                }
            }
            best
        } else {
            let checked = |(entry, &column): (Option<Entry>, &&'static str)| {
                let Entry { job, count } = entry?;
                // The second run is on warm caches, as the timed ones are.
                (0..2).all(|_| check(column, job(), count)).then_some((column, job))
            };
            timer
                .best_of_rounds(&id, &Vec::from_iter(entries.into_iter().zip(columns).map(checked)))
        };
        rows.push((workload.name.clone(), times));
    }
    Table { group: group.name, layout: group.layout, rows }
}

/// The job of an engine that has to be able to do the workload.
fn required(prepare: fn(&Workload) -> Prepared, workload: &Workload) -> Job {
    prepare(workload).unwrap_or_else(|error| panic!("{}: {error}", workload.name))
}
