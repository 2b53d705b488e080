//! The heap that real programs' patterns hold once they are compiled, each as a regex of its own.

use rxmatch_bench_wild::wild;

/// The mebibytes that `patterns` hold after compiling, and after a search of `text` too.
macro_rules! held {
    ($engine:ident, $patterns:expr, $text:expr) => {{
        let mut regexes = Vec::with_capacity($patterns.len());
        let compiled = allocation_counter::measure(|| {
            regexes
                .extend($patterns.iter().map(|it| $engine::Regex::new(it).expect("it compiles")));
        });
        let searched = allocation_counter::measure(|| {
            regexes.iter().for_each(|regex| _ = std::hint::black_box(regex.find($text)));
        });
        [compiled.bytes_current, compiled.bytes_current + searched.bytes_current]
            .map(|bytes| bytes as f64 / f64::from(1 << 20))
    }};
}

fn main() {
    let mut patterns = Vec::from_iter(wild::sets().into_iter().flat_map(|set| set.patterns));
    patterns.retain(|pattern| regex::Regex::new(pattern).is_ok());
    let text = "On 2026-03-14, user ann fetched https://example.com/a?b=7 with Mozilla/5.0.";
    println!("| {} patterns | Compiled | After one search each |\n|---|--:|--:|", patterns.len());
    for (name, [compiled, searched]) in
        [("rxmatch", held!(rxmatch, patterns, text)), ("regex", held!(regex, patterns, text))]
    {
        println!("| `{name}` | {compiled:.0} MiB | {searched:.0} MiB |");
    }
}
