//! Adds the figures of `--stats` to any other output.

use std::io::{self, Write};
use std::time::Instant;

use serde_json::json;

use super::printer::Printer;
use super::ripgrep::write_summary;
use crate::program::Manner;
use crate::search::{Ending, Input, Line, Needs, Sink, Totals};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Figures {
    Text,
    Json,
    RipgrepsJson,
}

pub struct WithStats {
    pub printer: Box<dyn Printer>,
    pub figures: Figures,
    pub manner: Manner,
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

    fn end(&mut self, ending: Ending) -> io::Result<()> {
        self.printer.end(ending)
    }

    fn finish(&mut self, totals: &Totals) -> io::Result<()> {
        self.printer.make_way()?;
        let prints_lines = self.printer.needs().lines;
        let out = self.printer.output();
        let printed = match self.manner {
            Manner::Grep => out.bytes_written(),
            Manner::Ripgrep if prints_lines => out.bytes_of_results(),
            Manner::Ripgrep => 0,
        };
        if self.figures == Figures::RipgrepsJson {
            return write_summary(out, totals, printed, self.started.elapsed());
        }
        let counts = [
            (totals.count.matches, "matches"),
            (totals.count.lines, "matched lines"),
            (totals.inputs_with_selection, "files contained matches"),
            (totals.inputs, "files searched"),
            (printed, "bytes printed"),
            (totals.bytes, "bytes searched"),
        ];
        let times =
            [(totals.time, "seconds spent searching"), (self.started.elapsed(), "seconds total")]
                .map(|(time, name)| (time.as_secs_f64(), name));
        if self.figures == Figures::Json {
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
