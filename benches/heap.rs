//! The peak heap of building a regex and searching with it, for rxmatch and for `regex`, that of
//! streaming 2 GB, and what real patterns still hold after many threads have used them.
//!
//! This is apart from `compare` because counting allocations slows them. It reads `REBAR`, `WILD` and
//! row filters as `compare` does, and writes bytes to `target/heap.tsv`.

mod suite;
#[allow(dead_code, reason = "it uses one set")]
#[path = "suite/wild.rs"]
mod wild;

use std::sync::{Barrier, Mutex};
use std::thread;

use suite::engines::{self, Prepared};
use suite::table::{self, Layout, Ratio, Table};
use suite::{Model, Workload, streams};

const LAYOUT: Layout = Layout {
    columns: &["rxmatch", "regex"],
    ratios: &[Ratio::against("smaller than regex", 1)],
    format: |bytes| format!("{:.1} KiB", bytes / 1024.0),
};

const STREAM_LAYOUT: Layout = Layout { columns: &["rxmatch"], ratios: &[], ..LAYOUT };
const STREAM_BYTES: usize = 2 << 30;
const STREAM_HEAP_LIMIT: u64 = 16_000_000;

const IDLE: &str = "heap-after-threads";
const LINES_PER_THREAD: usize = 8;

type Row = (String, Vec<Option<f64>>);

fn main() {
    suite::leave_unless_optimized();
    let table = |group, layout, row: fn(Workload) -> Row, mut workloads: Vec<Workload>| {
        workloads.retain(|workload| suite::is_selected(group, &workload.name));
        Table { group, layout, rows: workloads.into_iter().map(row).collect() }
    };
    let tables = [
        table("heap-rebar", LAYOUT, row, suite::rebar::workloads().search),
        table("heap-everyday", LAYOUT, row, suite::everyday::workloads()),
        table("heap-short", LAYOUT, row, suite::short::workloads()),
        table("heap-set", LAYOUT, row, suite::sets::workloads()),
        table("heap-stream-2GB", STREAM_LAYOUT, stream_row, streams::workloads()),
        Table { group: IDLE, layout: LAYOUT, rows: idle_rows() },
    ];
    table::report(&tables, "heap.tsv");
}

fn stream_row(Workload { name, model, pattern, texts, .. }: Workload) -> Row {
    let compile = || rxmatch::bytes::Regex::new(&pattern).expect("the pattern compiles");
    let copies = STREAM_BYTES.div_ceil(texts[0].len());
    let mut count = 0;
    let heap = allocation_counter::measure(|| {
        count = streams::streamed(&compile(), model, texts[0], copies);
    });
    let expected = copies * streams::in_memory(&compile(), model, texts[0]);
    assert_eq!(count, expected, "wrong count for {name}");
    assert!(heap.bytes_max < STREAM_HEAP_LIMIT, "{name} took {} bytes", heap.bytes_max);
    (name, vec![Some(heap.bytes_max as f64)])
}

fn row(mut workload: Workload) -> Row {
    // The replaced text is the caller's memory, not the regex's.
    if let Model::ReplaceAll(template) = workload.model {
        workload.model = if template.contains('$') { Model::CapturesIter } else { Model::Count };
    }
    let (ours, count) = peak(engines::rxmatch, &workload);
    let (theirs, expected) = peak(engines::regex, &workload);
    assert_eq!(count, workload.count.unwrap_or(expected), "wrong count for {}", workload.name);
    (workload.name, vec![Some(ours), Some(theirs)])
}

/// The most bytes in use at once, and the workload's count.
fn peak(prepare: fn(&Workload) -> Prepared, workload: &Workload) -> (f64, usize) {
    let measure = || {
        let (mut job, mut count) = (None, 0);
        let heap = allocation_counter::measure(|| {
            count = job.insert(prepare(workload).expect("the pattern compiles"))();
        });
        // A job's list of texts is not the regex's memory either.
        (heap.bytes_max as f64 - size_of_val(&workload.texts[..]) as f64, count)
    };
    // A new thread has no cache left over from an earlier row.
    thread::scope(|scope| scope.spawn(measure).join()).expect("the search does not panic")
}

fn idle_rows() -> Vec<Row> {
    let Some(set) = wild::sets().into_iter().find(|set| set.name == "uap-browser") else {
        return Vec::new();
    };
    let lines = Vec::from_iter(set.text.unwrap_or_default().lines());
    let row = |(name, threads)| {
        let (patterns, lines) = (&set.patterns, &lines);
        let ours = held(patterns, lines, threads, rxmatch::Regex::new, rxmatch::Regex::is_match);
        let theirs = held(patterns, lines, threads, regex::Regex::new, regex::Regex::is_match);
        (name, vec![Some(ours), Some(theirs)])
    };
    let rows = [1, 32, 256].map(|threads| (format!("{}/{threads}", set.name), threads));
    rows.into_iter().filter(|(name, _)| suite::is_selected(IDLE, name)).map(row).collect()
}

/// The bytes that the regexes hold after threads that were all alive at once have used them in turn.
fn held<R: Sync, E>(
    patterns: &[String],
    lines: &[&str],
    threads: usize,
    compile: fn(&str) -> Result<R, E>,
    is_match: fn(&R, &str) -> bool,
) -> f64 {
    let mut regexes = Vec::new();
    let compiled = allocation_counter::measure(|| {
        regexes.extend(patterns.iter().flat_map(|pattern| compile(pattern)));
    });
    let (unread, all_done) = (Mutex::new(lines.iter().cycle()), Barrier::new(threads));
    let take_a_turn = || {
        let heap = allocation_counter::measure(|| {
            let mut unread = unread.lock().expect("no search panics");
            for line in unread.by_ref().take(LINES_PER_THREAD) {
                regexes.iter().for_each(|regex| _ = is_match(regex, line));
            }
        });
        all_done.wait();
        heap.bytes_current
    };
    let searched: i64 = thread::scope(|scope| {
        let workers = Vec::from_iter((0..threads).map(|_| scope.spawn(take_a_turn)));
        workers.into_iter().map(|worker| worker.join().expect("no search panics")).sum()
    });
    (compiled.bytes_current + searched) as f64
}
