//! A 32 MB text through a reader, beside the same text in memory. The reader's copying is timed too,
//! and the last column has it alone.

use std::hint::black_box;
use std::io::Read;
use std::sync::Arc;

use rxmatch::bytes::Regex;

use crate::suite::Workload;
use crate::suite::engines::Job;
use crate::suite::streams::{self, READ_SIZE, in_memory, streamed};
use crate::suite::table::{self, Layout, Ratio};
use crate::timer::Timer;
use crate::{Entry, Group};

const COPIES: usize = 64;

const LAYOUT: Layout = Layout {
    columns: &["streamed", "in memory", "reading alone"],
    ratios: &[Ratio::against("vs in memory", 1)],
    format: table::duration,
};

pub fn group() -> Group {
    Group { name: "streams", layout: LAYOUT, workloads: streams::workloads(), entries }
}

fn entries(workload: &Workload, _: &Timer) -> Vec<Option<Entry>> {
    let regex = Regex::new(&workload.pattern).expect("the pattern compiles");
    let model = workload.model;
    let count = COPIES * in_memory(&regex, model, workload.texts[0]);
    let input = Arc::new((regex, workload.texts[0].repeat(COPIES)));
    let (same_input, text) = (Arc::clone(&input), Arc::clone(&input));
    let jobs: [Job; 2] = [
        Box::new(move || streamed(&input.0, model, &input.1, 1)),
        Box::new(move || in_memory(&same_input.0, model, &same_input.1)),
    ];
    let reading = Entry { count: text.1.len(), job: Box::new(move || read_only(&text.1)) };
    jobs.map(|job| Entry { job, count }).into_iter().chain([reading]).map(Some).collect()
}

/// Reads `text` as a stream does, without searching it, and returns its length.
fn read_only(mut text: &[u8]) -> usize {
    let mut buffer = vec![0; READ_SIZE];
    std::iter::from_fn(|| text.read(black_box(&mut buffer)).ok().filter(|&length| length > 0)).sum()
}
