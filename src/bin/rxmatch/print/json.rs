//! Output of one JSON object for each line.

use std::io::{self, Write};

use super::output::Output;
use super::printer::Printer;
use crate::search::{Input, Line, Needs, Role, Sink};

pub struct JsonPrinter {
    out: Output,
    replaces: bool,
    name: Vec<u8>,
}

impl JsonPrinter {
    pub fn new(out: Output, replaces: bool) -> JsonPrinter {
        JsonPrinter { out, replaces, name: Vec::new() }
    }
}

impl Printer for JsonPrinter {
    fn output(&mut self) -> &mut Output {
        &mut self.out
    }
}

impl Sink for JsonPrinter {
    fn needs(&self) -> Needs {
        Needs { lines: true, numbers: true, matches: true, ..Needs::default() }
    }

    fn begin(&mut self, input: &Input<'_>) {
        input.name.clone_into(&mut self.name);
    }

    fn line(&mut self, line: Line<'_>) -> io::Result<()> {
        let out = &mut self.out;
        out.write_all(b"{")?;
        text_field(out, "path", &self.name)?;
        write!(out, r#","line":{},"offset":{},"#, line.number, line.offset)?;
        if line.role == Role::Context {
            out.write_all(br#""context":true,"#)?;
        }
        text_field(out, "text", line.text)?;
        out.write_all(br#","matches":["#)?;
        for (index, found) in line.matches.enumerate() {
            let comma = if index == 0 { "" } else { "," };
            let span = found.within(line.text);
            write!(out, r#"{comma}{{"start":{},"end":{},"#, span.start, span.end)?;
            text_field(out, "text", &line.text[span])?;
            if self.replaces {
                out.write_all(b",")?;
                text_field(out, "replacement", found.text(line.text))?;
            }
            out.write_all(b"}")?;
        }
        out.end_line(b"]}\n")
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// JSON has no room for bytes that are not UTF-8, so they come again in a second field.
fn text_field(out: &mut Output, key: &str, bytes: &[u8]) -> io::Result<()> {
    let text = String::from_utf8_lossy(bytes);
    write!(out, r#""{key}":"#)?;
    serde_json::to_writer(&mut *out, &text)?;
    if text.as_bytes() != bytes {
        write!(out, r#","{key}_hex":""#)?;
        bytes.iter().try_for_each(|byte| write!(out, "{byte:02x}"))?;
        out.write_all(b"\"")?;
    }
    Ok(())
}
