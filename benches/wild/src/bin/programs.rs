//! Runs each set as its program does: one regex at a time, with groups where it reads them.
//!
//! New regexes are compiled and run on half of the text, and then timed on the other half.
//! With `LITE` set, `rxmatch::lite` is compared with `regex-lite`, in one round, as that is slow.

use rxmatch::lite;
use rxmatch_bench_wild::table::{self, Layout, Ratio, Table};
use rxmatch_bench_wild::wild::{self, Set, Use};
use rxmatch_bench_wild::{PYTHON, RUST, SIZE_LIMIT, is_selected, median, rebar_text, timed};

const ROUNDS: u64 = 5;

/// Lines are left out once each of a set's patterns would be run on more than this many.
const MAX_LINES: usize = 2000;

const LAYOUT: Layout = Layout {
    columns: &["rxmatch", "regex", "rxmatch, cold", "regex, cold"],
    ratios: &[
        Ratio::against("warm", 1),
        Ratio { title: "with compiling", over: 3, under: 2, scale: 1.0, higher_is_better: true },
    ],
    format: table::duration,
};

/// The time to compile and run on `seen`, the time to run on `unseen`, and a count to check.
macro_rules! run {
    ($engine:ident, $set:expr, $patterns:expr, $seen:expr, $unseen:expr) => {{
        let pass = |regexes: &[$engine::Regex], texts: &[&str]| -> usize {
            let on = |text: &str| -> usize {
                let each = |regex: &$engine::Regex| match ($set.usage, $set.reads_groups) {
                    (Use::Scan, true) => {
                        regex.captures_iter(text).map(|it| it.iter().flatten().count()).sum()
                    }
                    (Use::Scan, false) => regex.find_iter(text).count(),
                    (_, true) => regex.captures(text).map_or(0, |it| it.iter().flatten().count()),
                    (_, false) => regex.is_match(text).into(),
                };
                regexes.iter().map(each).sum()
            };
            texts.iter().map(|text| on(text)).sum()
        };
        let (cold, regexes) = timed(|| {
            let build = |pattern: &String| {
                $engine::RegexBuilder::new(pattern).size_limit(SIZE_LIMIT).build()
            };
            let regexes: Vec<_> =
                $patterns.iter().map(|it| build(it).expect("it compiles")).collect();
            pass(&regexes, $seen);
            regexes
        });
        let (warm, count) = timed(|| pass(&regexes, $unseen));
        (cold, warm, count)
    }};
}

fn main() {
    let sets = wild::sets().into_iter().filter(|set| is_selected(&set.name));
    let is_lite = std::env::var_os("LITE").is_some();
    let rows = sets.filter_map(|set| Some((set.name.clone(), measure(&set, is_lite)?))).collect();
    let lite_columns = &["lite", "regex-lite", "lite, cold", "regex-lite, cold"];
    let layout = if is_lite { Layout { columns: lite_columns, ..LAYOUT } } else { LAYOUT };
    println!("{}", Table { group: "real programs", layout, rows }.markdown());
}

fn measure(set: &Set, is_lite: bool) -> Option<Vec<Option<f64>>> {
    let text = set.text.unwrap_or_else(|| {
        rebar_text(if set.name.contains("rust") { RUST } else { PYTHON }, 400_000)
    });
    // Pygments tries each pattern where a token starts, and TextMate searches each line.
    let is_anchored = set.name.starts_with("pygments");
    let anchor =
        |pattern: &String| if is_anchored { format!(r"\A(?:{pattern})") } else { pattern.clone() };
    let mut patterns = Vec::from_iter(set.patterns.iter().map(anchor));
    patterns.retain(|it| {
        if is_lite { regex_lite::Regex::new(it).is_ok() } else { regex::Regex::new(it).is_ok() }
    });
    let mut texts: Vec<&str> = match set.usage {
        Use::Scan => pieces(text, 8),
        _ if is_anchored => token_starts(text),
        _ => text.lines().collect(),
    };
    let mut times = vec![Vec::new(); 4];
    for round in 0..if is_lite { 1 } else { ROUNDS } {
        fastrand::Rng::with_seed(round).shuffle(&mut texts);
        let texts = &texts[..texts.len().min(MAX_LINES)];
        let (seen, unseen) = texts.split_at(texts.len() / 2);
        let (ours, theirs) = if is_lite {
            (run!(lite, set, patterns, seen, unseen), run!(regex_lite, set, patterns, seen, unseen))
        } else {
            (run!(rxmatch, set, patterns, seen, unseen), run!(regex, set, patterns, seen, unseen))
        };
        assert_eq!(ours.2, theirs.2, "{}", set.name);
        times
            .iter_mut()
            .zip([ours.1, theirs.1, ours.0, theirs.0])
            .for_each(|(all, time)| all.push(time));
    }
    (!patterns.is_empty()).then(|| times.into_iter().map(median).collect())
}

fn pieces(mut text: &str, count: usize) -> Vec<&str> {
    let len = text.len() / count;
    let mut next = |_| {
        let piece;
        (piece, text) = rxmatch_bench_wild::split_near(text, len);
        piece
    };
    (0..count).map(&mut next).collect()
}

/// The text from each place where a word, a run of spaces or a sign begins.
fn token_starts(text: &str) -> Vec<&str> {
    let token = regex::Regex::new(r"\w+|\s+|.").expect("it compiles");
    token.find_iter(text).map(|it| &text[it.start()..]).collect()
}
