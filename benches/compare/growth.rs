//! What ten times the text costs, on patterns that tempt an engine to read it again and again.
//! 10x is linear and 100x is quadratic, which is why `regex` gets shorter texts.

use fastrand::Rng;

use crate::suite::engines::Prepared;
use crate::suite::table::{self, Layout, Ratio};
use crate::suite::{Model, Workload, engines, texts};
use crate::timer::Timer;
use crate::{Entry, Group, required};

const LONGEST: usize = 300_000;

const LAYOUT: Layout = Layout {
    columns: &["rxmatch, 30 kB", "rxmatch, 300 kB", "regex, 300 B", "regex, 3 kB"],
    ratios: &[growth("rxmatch growth", 0), growth("regex growth", 2)],
    format: table::duration,
};

const fn growth(title: &'static str, short: usize) -> Ratio {
    Ratio { title, over: short + 1, under: short, scale: 1.0, higher_is_better: false }
}

pub fn group() -> Group {
    let letters = texts::letters(&mut Rng::with_seed(1), "ab", LONGEST - 22);
    let rows = [
        ("capitals", r".*[^A-Z]|[A-Z]", "A".repeat(LONGEST)),
        ("digits", r"\d+x|\d", "7".repeat(LONGEST)),
        ("needles", r"[A-Z].*needle", "needle".repeat(LONGEST / 6)),
        ("thrash", r"([ab]*)a[ab]{20}c", letters + "abbabaabbbababbaababbc"),
    ];
    let calls = [
        ("find_iter", Model::Count),
        ("captures_iter", Model::CapturesIter),
        ("split", Model::Split),
        ("replace_all", Model::ReplaceAll("<$0>")),
    ];
    let workloads = rows.into_iter().flat_map(|(name, pattern, text)| {
        let text = &*text.leak();
        calls.map(|(call, model)| Workload::new(&format!("{name}/{call}"), model, pattern, text))
    });
    Group { name: "growth", layout: LAYOUT, workloads: workloads.collect(), entries }
}

fn entries(workload: &Workload, _: &Timer) -> Vec<Option<Entry>> {
    let tail = |length: usize| Workload {
        texts: vec![&workload.texts[0][LONGEST - length..]],
        ..workload.clone()
    };
    // Every count is linear in the length, so two short runs of `regex` give all the others.
    let [at_300, at_600] = [300, 600].map(|length| required(engines::regex, &tail(length))());
    let entry = |engine: fn(&Workload) -> Prepared, length: usize| {
        let count = at_300 + (at_600 - at_300) * (length / 300 - 1);
        let workload = tail(length);
        // A cache that holds every state of the shorter text would make it look cheap.
        let job = match workload.name.starts_with("thrash") {
            true => Box::new(move || required(engine, &workload)()),
            false => required(engine, &workload),
        };
        Some(Entry { job, count })
    };
    let ours = [LONGEST / 10, LONGEST].map(|length| entry(engines::rxmatch, length));
    ours.into_iter().chain([300, 3000].map(|length| entry(engines::regex, length))).collect()
}
