//! Speed beside PCRE2's JIT and `fancy-regex`, in this thread's CPU time. Prints Markdown tables.
//!
//! The arguments are `wild` or `backreferences`, and for `wild` optionally a set, to list its patterns.

use std::hint::black_box;

use rxmatch_perl_bench::pcre2::Pcre2;
use rxmatch_perl_bench::timing::{CAP, geometric_mean, race};
use rxmatch_perl_bench::wild::{self, Set, Use};

fn main() {
    let arguments = Vec::from_iter(std::env::args().skip(1));
    match Vec::from_iter(arguments.iter().map(String::as_str))[..] {
        ["wild"] => real_patterns(),
        ["wild", name] => wild::sets().iter().filter(|set| set.name == name).for_each(list),
        ["backreferences"] => backreferences(),
        _ => {
            eprintln!("usage: rxmatch-perl-bench (wild [SET] | backreferences)");
            std::process::exit(2);
        }
    }
}

/// Our time and PCRE2's, for a pattern that `regex` refuses and that both compile. Both find groups.
fn times(set: &Set, pattern: &str) -> Option<[f64; 2]> {
    matches!(regex::Regex::new(pattern), Err(regex::Error::Syntax(_))).then_some(())?;
    let ours = rxmatch::RegexBuilder::new(pattern).perl(true).build().ok()?;
    let mut theirs = Pcre2::jit(pattern, set.usage == Use::Tokens)?;
    let (text, mut locations) = (&set.text[..], ours.capture_locations());
    let mut has_match = |text, at| theirs.offsets(text, at).is_ok_and(|it| it.is_some());
    match set.usage {
        Use::Lines => {
            let lines = Vec::from_iter(text.lines());
            race([
                &mut || {
                    lines.iter().filter_map(|line| ours.captures_read(&mut locations, line)).count()
                },
                &mut || lines.iter().filter(|line| has_match(line, 0)).count(),
            ])
        }
        Use::Tokens => {
            let starts = wild::token_starts(text);
            race([
                &mut || starts.iter().filter_map(|&at| ours.captures_anchored(text, at)).count(),
                &mut || starts.iter().filter(|&&at| has_match(text, at)).count(),
            ])
        }
        Use::Scan => race([&mut || ours.captures_iter(text).map(black_box).count(), &mut || {
            let mut count = 0;
            theirs.each(text, |_| count += 1).map_or(usize::MAX, |()| count)
        }]),
    }
}

fn real_patterns() {
    println!(
        "| Set | Patterns | Times as fast as PCRE2's JIT | Slower than it |\n|---|--:|--:|--:|"
    );
    let row = |name: &str, ratios: &[f64]| {
        let slower = ratios.iter().filter(|&&ratio| ratio < 1.0).count();
        println!("| {name} | {} | {:.2} | {slower} |", ratios.len(), geometric_mean(ratios));
    };
    let (mut all, mut with_groups) = (Vec::new(), Vec::new());
    for set in wild::sets() {
        let times = set.patterns.iter().filter_map(|pattern| times(&set, pattern));
        let ratios = Vec::from_iter(times.map(|[ours, theirs]| theirs / ours));
        if !ratios.is_empty() {
            row(&set.name, &ratios);
            with_groups.extend(ratios.iter().filter(|_| set.reads_groups));
            all.extend(ratios);
        }
    }
    row("all patterns", &all);
    row("those whose program reads groups", &with_groups);
}

fn list(set: &Set) {
    for (index, pattern) in set.patterns.iter().enumerate() {
        if let Some([ours, theirs]) = times(set, pattern) {
            let shown = pattern.replace('\n', " ");
            println!("{:6.2} {:8.0} µs  {index:4} {shown:.150}", theirs / ours, ours * 1e6);
        }
    }
}

const BACKREFERENCES: [&str; 10] = [
    r"\b(\w+) \1\b",
    r"<(\w+)>.*?</\1>",
    r"(?i)\b(\w+)\s+\1\b",
    r#"(["'`]).*?\1"#,
    r"(\w)\1",
    r"\b(\w)\w*\1\b",
    r"(\d+)-\1",
    r"(?m)^(.+)\n\1$",
    r"(\()?\d+(?(1)\))",
    r"(\((?:[^()\n]|\g<1>)*\))",
];

fn backreferences() {
    let text = wild::source_code() + &wild::prose(30_000);
    println!(
        "| Pattern | Matches | MB/s | Times as fast as `fancy-regex` | With its `seek` |\n|---|--:|--:|--:|--:|"
    );
    let mut ratios = [Vec::new(), Vec::new()];
    for pattern in BACKREFERENCES {
        let ours = rxmatch::fancy::Regex::new(pattern).expect("a valid pattern");
        let mut ours = || ours.captures_iter(&text).map_while(Result::ok).count();
        let [[time, plain], [time_again, seeking]] = [false, true].map(|seeks| {
            let builder = &mut fancy_regex::RegexBuilder::new(pattern);
            let theirs =
                builder.backtrack_limit(usize::MAX).seek(seeks).build().expect("a valid pattern");
            let mut theirs = || theirs.captures_iter(&text).map_while(Result::ok).count();
            race([&mut ours, &mut theirs])
                .unwrap_or_else(|| panic!("the counts for {pattern} differ"))
        });
        let (speed, shown) = (text.len() as f64 / time / 1e6, pattern.replace('|', r"\|"));
        let (plain, seeking) = (plain / time, seeking / time_again);
        println!("| `` {shown} `` | {} | {speed:.0} | {plain:.1} | {seeking:.1} |", ours());
        ratios[0].push(plain);
        ratios[1].push(seeking);
    }
    let [plain, seeking] = ratios.map(|ratios| geometric_mean(&ratios));
    println!("| geometric mean, capped at {CAP} | | | {plain:.1} | {seeking:.1} |");
}
