//! What the benchmarks on real programs' patterns share.
//!
//! Each is run as `WILD=folder cargo run --release --manifest-path benches/wild/Cargo.toml --bin NAME`.
//! docs/performance.md says what the folder holds. `REBAR=folder` names rebar's `benchmarks` folder,
//! whose subtitles and source code serve as further texts.

#[path = "../../suite/table.rs"]
pub mod table;
#[path = "../../suite/wild.rs"]
pub mod wild;

use std::path::PathBuf;
use std::time::Instant;

pub const SIZE_LIMIT: usize = 1 << 30;

pub const PYTHON: &str = "wild/cpython-226484e4.py";
pub const RUST: &str = "rust-src-tools-3b0d4813.txt";

/// A name, and a time for each column.
pub type Row = (String, Vec<Option<f64>>);

/// Up to `len` bytes of one of rebar's texts.
pub fn rebar_text(name: &str, len: usize) -> &'static str {
    let root = PathBuf::from(std::env::var_os("REBAR").expect("REBAR names a folder"));
    let text = wild::read(&root.join("haystacks").join(name));
    split_near(text, len).0
}

/// Splits at the first character boundary from `at`.
pub fn split_near(text: &str, at: usize) -> (&str, &str) {
    (at..).find_map(|at| text.split_at_checked(at.min(text.len()))).unwrap_or((text, ""))
}

/// Whether the command line names no row, or a part of this one's name.
pub fn is_selected(name: &str) -> bool {
    std::env::args().nth(1).is_none_or(|filter| name.contains(&filter))
}

/// The nanoseconds that `work` takes, and its result.
pub fn timed<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let start = Instant::now();
    let result = std::hint::black_box(work());
    (start.elapsed().as_nanos() as f64, result)
}

pub fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}
