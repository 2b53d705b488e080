//! The workloads that the time and heap benchmarks share, and the tables that both print.

pub mod engines;
pub mod everyday;
pub mod rebar;
pub mod sets;
pub mod short;
pub mod streams;
pub mod table;
pub mod texts;

/// What a workload does with each text, and the number that it yields as a check.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Model {
    /// `is_match`: one if it does.
    IsMatch,
    /// `find`: where the match ends.
    Find,
    /// `captures`: the groups that took part.
    Captures,
    /// `find_iter`: the matches.
    Count,
    /// `find_iter`: the sum of the match lengths.
    CountSpans,
    /// `captures_iter`: the groups that took part.
    CapturesIter,
    /// `captures_read_at` in a loop, as rebar does it: the groups that took part.
    CountCaptures,
    /// `is_match` on each line: the lines that match.
    Grep,
    /// `CountCaptures` on each line.
    GrepCaptures,
    /// `split`: the pieces.
    Split,
    /// `replace_all` with this template: the length of the result.
    ReplaceAll(&'static str),
    /// Build the regex, `Count`, and drop the regex.
    Compile,
    /// `RegexSet::is_match`, with a pattern on each line of the workload's: one if it does.
    SetIsMatch,
    /// `RegexSet::matches`, likewise: the patterns that match.
    SetMatches,
}

/// How the runs that are timed are made.
#[derive(Clone, Copy, PartialEq)]
pub enum Repeats {
    OnOneRegex,
    /// Each is the first search of a new regex, since a large lazy DFA would learn the text by heart.
    OnNewRegexes,
}

/// One row of a benchmark.
#[derive(Clone)]
pub struct Workload {
    pub name: String,
    pub model: Model,
    pub pattern: String,
    pub texts: Vec<&'static [u8]>,
    /// Whether to search with `bytes::Regex`.
    pub bytes: bool,
    pub unicode: bool,
    pub case_insensitive: bool,
    /// The right count, where it is known without asking `regex`.
    pub count: Option<usize>,
    #[allow(dead_code, reason = "the heap benchmark times nothing")]
    pub repeats: Repeats,
}

impl Workload {
    /// A search of one text through the `str` API, with default options.
    pub fn new(name: &str, model: Model, pattern: &str, text: &'static str) -> Workload {
        Workload::each(name, model, pattern, [text])
    }

    /// The same, over each of several texts.
    pub fn each(
        name: &str,
        model: Model,
        pattern: &str,
        texts: impl IntoIterator<Item = &'static str>,
    ) -> Workload {
        Workload {
            name: name.to_owned(),
            model,
            pattern: pattern.to_owned(),
            texts: texts.into_iter().map(str::as_bytes).collect(),
            bytes: false,
            unicode: true,
            case_insensitive: false,
            count: None,
            repeats: Repeats::OnOneRegex,
        }
    }

    /// The same, timed on text that the regex has not met.
    pub fn unseen(self) -> Workload {
        Workload { repeats: Repeats::OnNewRegexes, ..self }
    }
}

/// Whether the command line asks for this row: it names no row, or a part of `group/row`.
pub fn is_selected(group: &str, row: &str) -> bool {
    let id = format!("{group}/{row}$");
    let mut filters = std::env::args().skip(1).filter(|arg| !arg.starts_with('-')).peekable();
    filters.peek().is_none() || filters.any(|filter| id.contains(&filter))
}

/// Ends the program in a test build, where `cargo test --all-targets` runs it and its figures mean nothing.
pub fn leave_unless_optimized() {
    if cfg!(debug_assertions) {
        eprintln!("nothing was measured: run this with `cargo bench`");
        std::process::exit(0);
    }
}
