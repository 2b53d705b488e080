//! Results as Markdown on standard output, and as TSV in the target directory.

use std::fmt::Write;
use std::path::Path;

/// No ratio counts for more than this in a mean, so that a row where a peer thrashes cannot carry it.
const CAP: f64 = 10.0;

/// What a table's columns are.
#[derive(Clone, Copy)]
pub struct Layout {
    pub columns: &'static [&'static str],
    pub ratios: &'static [Ratio],
    pub format: fn(f64) -> String,
}

/// A column worked out from two others: `scale * over / under`.
pub struct Ratio {
    pub title: &'static str,
    pub over: usize,
    pub under: usize,
    pub scale: f64,
    pub higher_is_better: bool,
}

impl Ratio {
    /// How many times better the first column, rxmatch's, is than `column`.
    pub const fn against(title: &'static str, column: usize) -> Ratio {
        Ratio { title, over: column, under: 0, scale: 1.0, higher_is_better: true }
    }

    fn of(&self, values: &[Option<f64>]) -> Option<f64> {
        Some(self.scale * values[self.over]? / values[self.under]?)
    }
}

pub struct Table {
    pub group: &'static str,
    pub layout: Layout,
    /// A name and a value for each column, which is `None` where an engine sat out.
    pub rows: Vec<(String, Vec<Option<f64>>)>,
}

impl Table {
    pub fn markdown(&self) -> String {
        let Layout { columns, ratios, format } = self.layout;
        let cell = |text: Option<String>| text.unwrap_or_else(|| "-".to_owned());
        let titles = columns.iter().copied().chain(ratios.iter().map(|ratio| ratio.title));
        let mut grid = vec![["row"].into_iter().chain(titles).map(str::to_owned).collect()];
        for (name, values) in &self.rows {
            let mut line = vec![name.clone()];
            line.extend(values.iter().map(|value| cell(value.map(format))));
            line.extend(ratios.iter().map(|ratio| cell(ratio.of(values).map(times))));
            grid.push(line);
        }
        let summaries: String = ratios.iter().filter_map(|ratio| self.summary(ratio)).collect();
        format!("### {}\n\n{}\n{summaries}", self.group, aligned(&grid))
    }

    fn summary(&self, ratio: &Ratio) -> Option<String> {
        let rows = self.rows.iter().filter_map(|(name, values)| Some((ratio.of(values)?, name)));
        let mut rows: Vec<(f64, &String)> = rows.collect();
        rows.sort_by(|a, b| a.0.total_cmp(&b.0));
        let &(worst, name) = if ratio.higher_is_better { rows.first() } else { rows.last() }?;
        let mean_up_to = |cap: f64| {
            let logs = rows.iter().map(|row| row.0.min(cap).ln());
            times((logs.sum::<f64>() / rows.len() as f64).exp())
        };
        let (title, count, worst) = (ratio.title, rows.len(), times(worst));
        let (capped, mean) =
            (mean_up_to(if ratio.higher_is_better { CAP } else { f64::MAX }), mean_up_to(f64::MAX));
        let median = times((rows[(count - 1) / 2].0 * rows[count / 2].0).sqrt());
        Some(format!(
            "- {title}: mean {capped} over {count} rows ({mean} uncapped); median {median}; worst {worst}, {name}\n"
        ))
    }

    /// A line for each cell: group, row, column, value.
    fn tsv(&self) -> String {
        let Layout { columns, ratios, .. } = self.layout;
        let mut tsv = String::new();
        for (name, values) in &self.rows {
            let measured = columns.iter().copied().zip(values.iter().copied());
            let derived = ratios.iter().map(|ratio| (ratio.title, ratio.of(values)));
            for (column, value) in measured.chain(derived) {
                if let Some(value) = value {
                    let _ = writeln!(tsv, "{}\t{name}\t{column}\t{value:.3}", self.group);
                }
            }
        }
        tsv
    }
}

#[allow(dead_code, reason = "the heap benchmark times nothing")]
pub fn duration(nanoseconds: f64) -> String {
    match nanoseconds {
        ..1e3 => format!("{nanoseconds:.1} ns"),
        1e3..1e6 => format!("{:.1} µs", nanoseconds / 1e3),
        _ => format!("{:.2} ms", nanoseconds / 1e6),
    }
}

fn times(ratio: f64) -> String {
    format!("{ratio:.2}x")
}

/// A Markdown table that also reads well as plain text.
fn aligned(grid: &[Vec<String>]) -> String {
    let width = |column: usize| grid.iter().map(|line| line[column].chars().count()).max();
    let widths: Vec<usize> = (0..grid[0].len()).filter_map(width).collect();
    let mut text = String::new();
    for (index, line) in grid.iter().enumerate() {
        let _ = write!(text, "| {:1$} |", line[0], widths[0]);
        text.extend(line.iter().zip(&widths).skip(1).map(|(cell, &w)| format!(" {cell:>w$} |")));
        if index == 0 {
            let _ = write!(text, "\n|-{}-|", "-".repeat(widths[0]));
            text.extend(widths[1..].iter().map(|&width| format!("-{}:|", "-".repeat(width))));
        }
        text.push('\n');
    }
    text
}

/// Prints the tables that have rows, and writes them to `file` in the target directory.
pub fn report(tables: &[Table], file: &str) {
    let mut tsv = "group\trow\tcolumn\tvalue\n".to_owned();
    for table in tables.iter().filter(|table| !table.rows.is_empty()) {
        print!("\n{}", table.markdown());
        tsv += &table.tsv();
    }
    let path = Path::new(option_env!("CARGO_TARGET_TMPDIR").unwrap_or("tmp")).with_file_name(file);
    match std::fs::write(&path, tsv) {
        Ok(()) => eprintln!("\nwrote {}", path.display()),
        Err(error) => eprintln!("\ncannot write {}: {error}", path.display()),
    }
}
