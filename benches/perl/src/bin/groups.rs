//! Times `captures_read` beside PCRE2's JIT: real patterns with groups, on the lines that they match.
//!
//! Every third pattern is held out, and is not to be tuned on. An argument names a set, whose other
//! patterns are then listed.

use std::hint::black_box;

use rxmatch_perl_bench::pcre2::Pcre2;
use rxmatch_perl_bench::timing::{geometric_mean, race};
use rxmatch_perl_bench::wild;

const SETS: [&str; 4] = ["uap", "lnav", "grok", "textmate"];

/// A pattern that matches fewer lines is left out.
const MIN_LINES: usize = 3;

/// The lines are gone through again until so many calls have been made.
const CALLS: usize = 500;

/// Our nanoseconds for a call and PCRE2's, and the mean length of a line.
fn times(pattern: &str, text: &str) -> Option<[f64; 3]> {
    let ours = rxmatch::RegexBuilder::new(pattern).perl(true).build().ok()?;
    (ours.captures_len() > 1).then_some(())?;
    let lines = Vec::from_iter(text.lines().filter(|line| ours.is_match(line)).take(CALLS));
    (lines.len() >= MIN_LINES).then_some(())?;
    let (mut theirs, mut locations) = (Pcre2::jit(pattern, false)?, ours.capture_locations());
    let calls = || lines.iter().cycle().take(CALLS).map(|&line| black_box(line));
    let [ours, theirs] = race([
        &mut || {
            calls().filter_map(|line| Some(ours.captures_read(&mut locations, line)?.end())).sum()
        },
        &mut || calls().filter_map(|line| Some(theirs.offsets(line, 0).ok()??[0][1])).sum(),
    ])?;
    let bytes = calls().map(str::len).sum::<usize>() as f64;
    Some([ours * 1e9, theirs * 1e9, bytes].map(|total| total / CALLS as f64))
}

fn main() {
    let listed = std::env::args().nth(1);
    println!("| Set | Patterns | Times as fast as PCRE2's JIT | Slower than it | Those held out |");
    println!("|---|--:|--:|--:|--:|");
    let row = |name: &str, ratios: &[(f64, bool)]| {
        let all = Vec::from_iter(ratios.iter().map(|it| it.0));
        let held_out = Vec::from_iter(ratios.iter().filter(|it| it.1).map(|it| it.0));
        let slower = all.iter().filter(|&&ratio| ratio < 1.0).count();
        let [mean, held_out] = [&all, &held_out].map(|it| geometric_mean(it));
        println!("| {name} | {} | {mean:.2} | {slower} | {held_out:.2} |", all.len());
    };
    let (sets, mut all) = (wild::sets(), Vec::new());
    for name in SETS.into_iter().filter(|name| listed.as_ref().is_none_or(|it| it == name)) {
        let mut ratios = Vec::new();
        for set in sets.iter().filter(|set| set.name.starts_with(name)) {
            for (index, pattern) in set.patterns.iter().enumerate() {
                let Some([ours, theirs, len]) = times(pattern, &set.text) else { continue };
                let (ratio, is_held_out) = (theirs / ours, index % 3 == 2);
                if listed.is_some() && !is_held_out {
                    let shown = pattern.replace('\n', " ");
                    println!("{ratio:5.2} {ours:5.0} ns {len:4.0} B {index:4} {shown:.130}");
                }
                ratios.push((ratio, is_held_out));
            }
        }
        row(name, &ratios);
        all.extend(ratios);
    }
    row("all", &all);
}
