//! Adds the figures of `--stats` to any other output.

use std::io::{self, Write};
use std::time::Instant;

use serde_json::json;

use super::Printer;
use crate::search::{Count, Input, Line, Needs, Sink, Totals};

pub struct WithStats {
    pub printer: Box<dyn Printer>,
    pub is_json: bool,
    pub started: Instant,
}

impl Sink for WithStats {
    fn needs(&self) -> Needs {
        Needs { count: true, match_count: true, ..self.printer.needs() }
    }

    fn begin(&mut self, input: &Input<'_>) {
        self.printer.begin(input);
    }

    fn line(&mut self, line: Line<'_>) -> io::Result<()> {
        self.printer.line(line)
    }

    fn gap(&mut self) -> io::Result<()> {
        self.printer.gap()
    }

    fn end(&mut self, count: Count) -> io::Result<()> {
        self.printer.end(count)
    }

    fn finish(&mut self, totals: &Totals) -> io::Result<()> {
        let out = self.printer.output();
        out.flush()?;
        let counts = [
            (totals.count.matches, "matches"),
            (totals.count.lines, "matched lines"),
            (totals.inputs_with_selection, "files contained matches"),
            (totals.inputs, "files searched"),
            (out.bytes_written(), "bytes printed"),
            (totals.bytes, "bytes searched"),
        ];
        let times =
            [(totals.time, "seconds spent searching"), (self.started.elapsed(), "seconds total")]
                .map(|(time, name)| (time.as_secs_f64(), name));
        if self.is_json {
            let mut fields = json!({});
            counts.iter().for_each(|(count, name)| fields[name.replace(' ', "_")] = json!(count));
            times.iter().for_each(|(time, name)| fields[name.replace(' ', "_")] = json!(time));
            return writeln!(out, "{}", json!({ "stats": fields }));
        }
        writeln!(out)?;
        counts.iter().try_for_each(|(count, name)| writeln!(out, "{count} {name}"))?;
        times.iter().try_for_each(|(time, name)| writeln!(out, "{time:.6} {name}"))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.printer.flush()
    }
}
