//! The peak heap of building a regex and searching with it, for rxmatch and for `regex`, and that
//! of streaming 2 GB.
//!
//! This is apart from `compare` because counting allocations slows them. It reads `REBAR` and row
//! filters as `compare` does, and writes bytes to `target/heap.tsv`.

mod suite;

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
    std::thread::scope(|scope| scope.spawn(measure).join()).expect("the search does not panic")
}
