//! Output of ripgrep's JSON messages: `begin`, `match`, `context`, `end` and `summary`.

use std::io::{self, Write};
use std::time::Duration;

use base64::prelude::{BASE64_STANDARD, Engine};

use crate::print::layout::Layout;
use crate::print::output::Output;
use crate::print::printer::Printer;
use crate::search::{Ending, Input, Joining, Line, Needs, Role, Sink, Totals};

pub struct JsonPrinter {
    out: Output,
    layout: Layout,
    name: Vec<u8>,
    /// Once the input has had a line: its name as JSON, and how much had been printed before.
    begun: Option<(Vec<u8>, u64)>,
    /// The line in hand, with its terminator.
    text: Vec<u8>,
}

impl JsonPrinter {
    pub fn new(out: Output, layout: Layout) -> JsonPrinter {
        JsonPrinter { out, layout, name: Vec::new(), begun: None, text: Vec::new() }
    }

    /// Starts a message about the input, after its `begin` if that is still owed.
    fn start_message(&mut self, kind: &[u8]) -> io::Result<()> {
        let out = &mut self.out;
        let (path, _) = match &mut self.begun {
            Some(begun) => begun,
            None => {
                let (mut path, printed) = (Vec::new(), out.bytes_of_results());
                write_data(&mut path, &self.name)?;
                out.write_each(&[br#"{"type":"begin","data":{"path":"#, &path, b"}}\n"])?;
                self.begun.insert((path, printed))
            }
        };
        out.write_each(&[br#"{"type":""#, kind, br#"","data":{"path":"#, path])
    }
}

impl Printer for JsonPrinter {
    fn output(&mut self) -> &mut Output {
        &mut self.out
    }
}

impl Sink for JsonPrinter {
    fn needs(&self) -> Needs {
        let (numbers, joining) = (self.layout.numbers, Joining::Always);
        Needs { lines: true, numbers, matches: true, joining, ..Needs::default() }
    }

    fn begin(&mut self, input: &Input<'_>) {
        input.name.clone_into(&mut self.name);
    }

    fn line(&mut self, line: Line<'_>) -> io::Result<()> {
        self.start_message(if line.role == Role::Selected { b"match" } else { b"context" })?;
        let JsonPrinter { out, layout, text, .. } = self;
        line.text.clone_into(text);
        text.extend(line.is_terminated.then_some(layout.terminator));
        out.write_all(br#","lines":"#)?;
        write_data(out, text)?;
        match layout.numbers {
            true => write_number(out, br#","line_number":"#, line.number)?,
            false => out.write_all(br#","line_number":null"#)?,
        }
        write_number(out, br#","absolute_offset":"#, line.offset)?;
        out.write_all(br#","submatches":["#)?;
        for (index, found) in line.matches.enumerate() {
            out.write_all(if index == 0 { br#"{"match":"# } else { br#",{"match":"# })?;
            let span = found.within(text);
            write_data(out, &text[span.clone()])?;
            if let Some(replacement) = &found.replacement {
                out.write_all(br#","replacement":"#)?;
                write_data(out, replacement)?;
            }
            write_number(out, br#","start":"#, span.start as u64)?;
            write_number(out, br#","end":"#, span.end as u64)?;
            out.write_all(b"}")?;
        }
        out.end_line(b"]}}\n")
    }

    fn end(&mut self, ending: Ending) -> io::Result<()> {
        let Some((path, printed_before)) = self.begun.take() else { return Ok(()) };
        let Ending { count, bytes_searched, nul, time, .. } = ending;
        let (secs, nanos, human) = (time.as_secs(), time.subsec_nanos(), time.as_secs_f64());
        let nul = nul.map_or("null".into(), |offset| offset.to_string());
        let (has_match, printed) =
            (count.selected.min(1), self.out.bytes_of_results() - printed_before);
        let mut message = [br#"{"type":"end","data":{"path":"#, &*path].concat();
        write!(message, r#","binary_offset":{nul},"stats":{{"#)?;
        write!(message, r#""elapsed":{{"secs":{secs},"nanos":{nanos},"human":"{human:.6}s"}},"#)?;
        write!(message, r#""searches":1,"searches_with_match":{has_match},"#)?;
        write!(message, r#""bytes_searched":{bytes_searched},"bytes_printed":{printed},"#)?;
        writeln!(message, r#""matched_lines":{},"matches":{}}}}}}}"#, count.lines, count.matches)?;
        self.out.aside(&message)?;
        self.out.end_line(b"")
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// The last message. Unlike the others, it has its keys in the order of the alphabet.
pub fn write_summary(
    out: &mut Output,
    totals: &Totals,
    printed: u64,
    whole_time: Duration,
) -> io::Result<()> {
    let Totals { count, inputs, inputs_with_selection, bytes, time } = *totals;
    let [time, whole_time] = [time, whole_time].map(|time| {
        let (secs, nanos, human) = (time.as_secs(), time.subsec_nanos(), time.as_secs_f64());
        format!(r#"{{"human":"{human:.6}s","nanos":{nanos},"secs":{secs}}}"#)
    });
    write!(out, r#"{{"data":{{"elapsed_total":{whole_time},"stats":{{"#)?;
    write!(out, r#""bytes_printed":{printed},"bytes_searched":{bytes},"elapsed":{time},"#)?;
    write!(out, r#""matched_lines":{},"matches":{},"#, count.lines, count.matches)?;
    write!(out, r#""searches":{inputs},"searches_with_match":{inputs_with_selection}}}}},"#)?;
    writeln!(out, r#""type":"summary"}}"#)
}

#[inline]
fn write_number(out: &mut Output, key: &[u8], value: u64) -> io::Result<()> {
    out.write_each(&[key, itoa::Buffer::new().format(value).as_bytes()])
}

/// Bytes as `text` if they are UTF-8, and otherwise as `bytes` in base 64.
fn write_data(out: &mut impl Write, bytes: &[u8]) -> io::Result<()> {
    match str::from_utf8(bytes) {
        Ok(text) => {
            out.write_all(br#"{"text":"#)?;
            serde_json::to_writer(&mut *out, text)?;
            out.write_all(b"}")
        }
        Err(_) => write!(out, r#"{{"bytes":"{}"}}"#, BASE64_STANDARD.encode(bytes)),
    }
}
