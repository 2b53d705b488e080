//! Looks for cliffs: a seeded sample of real patterns, each through `find_iter` on every text.
//!
//! A new regex is warmed on half of a text and timed on the other half, at first sight and again.
//! `SEED` and `PATTERNS` choose the sample. An argument is a pattern to try instead.

use regex_syntax::hir::{Hir, Look};
use rxmatch_bench_wild::{PYTHON, RUST, median, rebar_text, split_near, timed, wild};

const ROUNDS: usize = 4;
const TEXT_LEN: usize = 200_000;
const SHOWN: usize = 25;

struct Pair {
    pattern: String,
    text: String,
    /// Of `regex`'s time to rxmatch's: at first sight, and again.
    ratios: [f64; 2],
    bytes_per_nanosecond: f64,
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().expect("it is a number"))
}

fn main() {
    let mut texts = wild::texts();
    let subtitles =
        ["en", "ru", "zh"].map(|name| (name, format!("opensubtitles/{name}-sampled.txt")));
    for (name, path) in
        subtitles.into_iter().chain([("python", PYTHON.into()), ("rust", RUST.into())])
    {
        texts.push((name.to_owned(), rebar_text(&path, TEXT_LEN)));
    }
    let mut patterns = Vec::from_iter(std::env::args().skip(1));
    if patterns.is_empty() {
        patterns = sample(setting("SEED", 1), setting("PATTERNS", 200) as usize);
    }
    let pairs = patterns
        .iter()
        .flat_map(|pattern| texts.iter().map(move |(name, text)| measure(pattern, name, text)));
    let mut pairs = Vec::from_iter(pairs);
    println!(
        "| {} pairs | median | under 0.8x | under 0.5x | worst |\n|---|--:|--:|--:|--:|",
        pairs.len()
    );
    for (column, title) in ["at first sight", "again"].into_iter().enumerate() {
        let ratios = Vec::from_iter(pairs.iter().map(|pair| pair.ratios[column]));
        let share = |bound: f64| {
            100.0 * ratios.iter().filter(|&&it| it < bound).count() as f64 / ratios.len() as f64
        };
        let (median, worst) = (
            median(ratios.clone()).unwrap_or(0.0),
            ratios.iter().copied().fold(f64::MAX, f64::min),
        );
        println!(
            "| {title} | {median:.2}x | {:.1}% | {:.1}% | {worst:.2}x |",
            share(0.8),
            share(0.5)
        );
    }
    println!();
    pairs.sort_by(|a, b| (a.ratios[0] * a.ratios[1]).total_cmp(&(b.ratios[0] * b.ratios[1])));
    for Pair { pattern, text, ratios: [first, again], bytes_per_nanosecond } in
        pairs.iter().take(setting("SHOWN", SHOWN as u64) as usize)
    {
        println!(
            "{first:.2}x {again:.2}x {bytes_per_nanosecond:5.2} GB/s {text:8} {}",
            split_near(pattern, 110).0.escape_debug().to_string().replace(r"\\", r"\")
        );
    }
}

/// Each set is as likely as any other, since their sizes differ a thousandfold. A pattern that is
/// anchored at the start of the text reads too little of it to tell anything.
fn sample(seed: u64, count: usize) -> Vec<String> {
    let (rng, sets) = (&mut fastrand::Rng::with_seed(seed), wild::sets());
    let mut patterns: Vec<String> = Vec::new();
    while patterns.len() < count {
        let set = &sets[rng.usize(..sets.len())].patterns;
        let pattern = &set[rng.usize(..set.len())];
        let is_anchored = |it: Hir| it.properties().look_set_prefix().contains(Look::Start);
        if regex_syntax::parse(pattern).is_ok_and(|it| !is_anchored(it))
            && !patterns.contains(pattern)
            && regex::Regex::new(pattern).is_ok()
        {
            patterns.push(pattern.clone());
        }
    }
    patterns
}

fn measure(pattern: &str, name: &str, text: &str) -> Pair {
    let (seen, unseen) = split_near(text, text.len() / 2);
    let compiled = regex::Regex::new(pattern).expect("it compiles");
    let mut best = [[f64::MAX; 2]; 2];
    for _ in 0..ROUNDS {
        // A clone of a `regex` has new caches.
        let (ours, theirs) = (rxmatch::Regex::new(pattern).expect("it compiles"), compiled.clone());
        let engines: [&dyn Fn(&str) -> usize; 2] =
            [&|text| ours.find_iter(text).map(|it| it.len() + 1).sum(), &|text| {
                theirs.find_iter(text).map(|it| it.len() + 1).sum()
            }];
        let counts = [0, 1].map(|engine| {
            engines[engine](seen);
            // Or else the first engine would fetch the text from memory for the second.
            std::hint::black_box(unseen.bytes().max());
            [0, 1].map(|sight| {
                let (time, count) = timed(|| engines[engine](unseen));
                best[engine][sight] = best[engine][sight].min(time);
                count
            })
        });
        assert_eq!(counts[0], counts[1], "{pattern} on {name}");
    }
    let ratios = [0, 1].map(|sight| best[1][sight] / best[0][sight]);
    Pair {
        pattern: pattern.to_owned(),
        text: name.to_owned(),
        ratios,
        bytes_per_nanosecond: unseen.len() as f64 / best[0][1],
    }
}
