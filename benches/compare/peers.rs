//! The same workload on rxmatch, `regex` and `regex-lite`.

use std::time::Duration;

use crate::suite::engines::{self, Job, Prepared, str_texts};
use crate::suite::table::{self, Layout, Ratio};
use crate::suite::{Model, Workload};
use crate::timer::{self, Timer};
use crate::{Entry, Group, regex_job, required};

const LAYOUT: Layout = Layout {
    columns: &["rxmatch", "regex", "regex-lite"],
    ratios: &[Ratio::against("vs regex", 1), Ratio::against("vs regex-lite", 2)],
    format: table::duration,
};

/// `regex-lite` sits out a row that would take it longer than this.
const PATIENCE: Duration = Duration::from_millis(60);

pub fn group(name: &'static str, workloads: Vec<Workload>) -> Group {
    Group { name, layout: LAYOUT, workloads, entries }
}

fn entries(workload: &Workload, timer: &Timer) -> Vec<Option<Entry>> {
    let regex = required(engines::regex, workload);
    let count = workload.count.unwrap_or_else(&regex);
    let lite = matches!(timer, Timer::Criterion(_)).then(|| lite_if_able(workload, count));
    let jobs = [Some(required(engines::rxmatch, workload)), Some(regex), lite.flatten()];
    jobs.map(|job| Some(Entry { job: job?, count })).into()
}

/// `regex-lite` has no sets, no bytes and no Unicode classes, and is slow on long texts.
fn lite_if_able(workload: &Workload, count: usize) -> Option<Job> {
    const SHARE: usize = 256;
    if workload.model != Model::Compile {
        let mut sample = workload.clone();
        for text in &mut sample.texts {
            let start = text[..text.len() / SHARE].utf8_chunks().next();
            *text = start.map_or("", |chunk| chunk.valid()).as_bytes();
        }
        let is_long = workload.texts.iter().any(|text| text.len() > 10_000);
        if is_long && timer::elapsed(&lite(&sample).ok()?, 1) * SHARE as u32 > PATIENCE {
            return None;
        }
    }
    // Where its ASCII classes give another count, it is not doing the same work.
    lite(workload).ok().filter(|job| job() == count)
}

fn lite(workload: &Workload) -> Prepared {
    Ok(regex_job!(regex_lite, str, workload, str_texts(workload)?))
}
