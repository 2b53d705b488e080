//! Two threads that share one `Regex`, each doing the work of one thread alone. 2x is perfect.

use std::thread;

use crate::suite::engines::{self, Job};
use crate::suite::table::{Layout, Ratio};
use crate::suite::{Workload, everyday, short};
use crate::timer::{self, Timer};
use crate::{Entry, Group, required};

const LAYOUT: Layout = Layout {
    columns: &["rxmatch, 1 thread", "rxmatch, 2 threads", "regex, 1 thread", "regex, 2 threads"],
    ratios: &[throughput("rxmatch gain", 0), throughput("regex gain", 2)],
    format: timer::format,
};

const ROWS: [&str; 6] =
    ["date/is_match", "literal/find", "email/captures", "words", "log-lines", "ip-strict"];

const fn throughput(title: &'static str, alone: usize) -> Ratio {
    Ratio { title, over: alone, under: alone + 1, scale: 2.0, higher_is_better: true }
}

pub fn group() -> Group {
    let mut workloads = [short::workloads(), everyday::workloads()].concat();
    workloads.retain(|workload| ROWS.contains(&workload.name.as_str()));
    Group { name: "threads", layout: LAYOUT, workloads, entries }
}

fn entries(workload: &Workload, _: &Timer) -> Vec<Option<Entry>> {
    // Enough work that starting a thread is a small part of it.
    let passes = if workload.texts.len() > 1 { 300 } else { 10 };
    let count = required(engines::regex, workload)();
    let entry = |engine, threads| {
        let job = in_threads(required(engine, workload), threads, passes);
        Some(Entry { job, count: count * passes * threads })
    };
    let engines = [engines::rxmatch, engines::regex];
    engines.into_iter().flat_map(|engine| [entry(engine, 1), entry(engine, 2)]).collect()
}

fn in_threads(job: Job, threads: usize, passes: usize) -> Job {
    Box::new(move || {
        let work = || (0..passes).map(|_| job()).sum::<usize>();
        thread::scope(|scope| {
            let workers: Vec<_> = (0..threads).map(|_| scope.spawn(work)).collect();
            workers.into_iter().map(|worker| worker.join().expect("no search panics")).sum()
        })
    })
}
