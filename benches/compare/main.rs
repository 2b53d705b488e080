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
mod peers;
mod streams;
#[path = "../suite/mod.rs"]
mod suite;
mod threads;
mod timer;

use std::process::ExitCode;

use suite::Workload;
use suite::engines::{Job, Prepared};
use suite::table::{self, Layout, Table};
use timer::Timer;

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
    let (search, compile) = suite::rebar::workloads();
    let groups = [
        peers::group("rebar-search", search),
        peers::group("rebar-compile", compile),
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
        let checked = |(entry, &column): (Option<Entry>, &&'static str)| {
            let Entry { job, count } = entry?;
            // The second run is on warm caches, as the timed ones are.
            if let Some(wrong) = (0..2).map(|_| job()).find(|&found| found != count) {
                faults.push(format!("{id}: {column} counts {wrong}, not {count}"));
                return None;
            }
            Some((column, job))
        };
        let entries = (group.entries)(workload, timer);
        let jobs: Vec<_> = entries.into_iter().zip(group.layout.columns).map(checked).collect();
        rows.push((workload.name.clone(), timer.best_of_rounds(&id, &jobs)));
    }
    Table { group: group.name, layout: group.layout, rows }
}

/// The job of an engine that has to be able to do the workload.
fn required(prepare: fn(&Workload) -> Prepared, workload: &Workload) -> Job {
    prepare(workload).unwrap_or_else(|error| panic!("{}: {error}", workload.name))
}
