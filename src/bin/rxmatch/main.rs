//! `rxmatch`: a grep.
//!
//! `cli` reads the flags, `pattern` compiles the patterns, `input` finds files and cuts them into
//! blocks of lines, `search` selects lines and reports them to a sink, and `print` has the sinks.

mod cli;
mod input;
mod os;
mod pattern;
mod print;
mod search;
mod threads;

use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::Result;

use cli::Args;
use search::Searcher;

const SELECTED: u8 = 0;
const NONE_SELECTED: u8 = 1;
const TROUBLE: u8 = 2;

fn main() -> ExitCode {
    ExitCode::from(run().unwrap_or_else(|error| match error.downcast_ref::<io::Error>() {
        // Whoever was reading has seen enough.
        Some(error) if error.kind() == io::ErrorKind::BrokenPipe => SELECTED,
        Some(error) => trouble(&format!("write error: {}", os::describe(error))),
        None => trouble(&error.to_string()),
    }))
}

fn trouble(message: &str) -> u8 {
    _ = writeln!(io::stderr(), "rxmatch: {message}");
    TROUBLE
}

/// Gives the exit status. An [`io::Error`] from here is always a failure to write.
fn run() -> Result<u8> {
    let args = Args::from_command_line()?;
    let mut stdout = os::stdout()?;
    if let Some(text) = args.text_about_program()? {
        stdout.write_all(&text)?;
        return Ok(SELECTED);
    }
    let patterns = args.patterns()?;
    if args.has_nothing_to_report(&patterns) {
        return Ok(NONE_SELECTED);
    }
    let matcher = pattern::Matcher::new(&patterns, args.matching())?;
    let walk = args.walk()?;
    let searching = args.searching(stdout.metadata().ok().as_ref());
    if let Some(template) = &searching.template {
        pattern::check_template(template, &patterns.any, matcher.regex())?;
    }
    let mut sink = args.sink(stdout);
    let outcome = Searcher::new(&matcher, &searching, sink.as_mut()).search(&walk)?;

    // The system frees a large automaton faster than its destructor would.
    std::mem::forget(matcher);
    Ok(match (outcome.selected, outcome.failed) {
        (true, false) => SELECTED,
        (true, true) if searching.is_quiet => SELECTED,
        (false, false) => NONE_SELECTED,
        (_, true) => TROUBLE,
    })
}
