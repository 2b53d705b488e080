//! Two threads that share one `Regex`, each doing the work of one thread alone. 2x is perfect.
//! Two threads with a `Regex` each show how much of that the machine gives. Thirty-two
//! threads split the work of two between them, and so should gain as much.

use std::thread;

use crate::suite::engines::{self, Job, Prepared};
use crate::suite::table::{self, Layout, Ratio};
use crate::suite::{Workload, everyday, short};
use crate::timer::Timer;
use crate::{Entry, Group, required};

const LAYOUT: Layout = Layout {
    columns: &[
        "1 thread",
        "2 sharing",
        "2 apart",
        "32 sharing",
        "regex, 1 thread",
        "regex, 2 sharing",
    ],
    ratios: &[
        gain("gain", 0, 1),
        gain("gain apart", 0, 2),
        gain("gain of 32", 0, 3),
        gain("regex gain", 4, 5),
    ],
    format: table::duration,
};

const ROWS: [&str; 6] =
    ["date/is_match", "literal/find", "email/captures", "words", "log-lines", "ip-strict"];

const fn gain(title: &'static str, alone: usize, together: usize) -> Ratio {
    Ratio { title, over: alone, under: together, scale: 2.0, higher_is_better: true }
}

pub fn group() -> Group {
    let mut workloads = [short::workloads(), everyday::workloads()].concat();
    workloads.retain(|workload| ROWS.contains(&workload.name.as_str()));
    Group { name: "threads", layout: LAYOUT, workloads, entries }
}

fn entries(workload: &Workload, _: &Timer) -> Vec<Option<Entry>> {
    // Enough work that starting a thread is a small part of it.
    let passes = if workload.texts.len() > 1 { 1600 } else { 48 };
    let count = required(engines::regex, workload)();
    let entry = |engine: fn(&Workload) -> Prepared, regexes, threads: usize| {
        let passes = passes * threads.min(2) / threads;
        let jobs = (0..regexes).map(|_| required(engine, workload)).collect();
        Some(Entry { job: in_threads(jobs, threads, passes), count: count * passes * threads })
    };
    let ours = [(1, 1), (1, 2), (2, 2), (1, 32)]
        .map(|(regexes, threads)| entry(engines::rxmatch, regexes, threads));
    ours.into_iter().chain([1, 2].map(|threads| entry(engines::regex, 1, threads))).collect()
}

/// Deals the jobs out to the threads in turn.
fn in_threads(jobs: Vec<Job>, threads: usize, passes: usize) -> Job {
    Box::new(move || {
        let work = |job: &Job| (0..passes).map(|_| job()).sum::<usize>();
        thread::scope(|scope| {
            let dealt = jobs.iter().cycle().take(threads);
            let workers: Vec<_> = dealt.map(|job| scope.spawn(move || work(job))).collect();
            workers.into_iter().map(|worker| worker.join().expect("no search panics")).sum()
        })
    })
}
