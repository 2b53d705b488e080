//! `rxmatch`: a grep, which stands in for GNU grep or ripgrep if it is called by their names.
//!
//! `cli` reads the flags, `pattern` compiles the patterns, `walk` finds the files, `input` cuts them
//! into blocks of lines, `search` selects lines and reports them to a sink, and `print` has the sinks.

mod cli;
mod input;
mod os;
mod pattern;
mod print;
mod program;
mod search;
mod threads;
mod walk;

use std::io::{self, Write};
use std::process::ExitCode;
use std::time::Instant;

use anyhow::Result;

use cli::{Options, Request};
use pattern::Complaints;
use search::{Hinter, Searcher};

const SELECTED: u8 = 0;
const NONE_SELECTED: u8 = 1;
const TROUBLE: u8 = 2;

fn main() -> ExitCode {
    ExitCode::from(run().unwrap_or_else(|error| {
        match (error.downcast_ref::<io::Error>(), error.downcast_ref::<Complaints>()) {
            (Some(error), _) if error.kind() == io::ErrorKind::BrokenPipe => {
                program::leave_closed_pipe()
            }
            (Some(error), _) => program::say(format!("write error: {}", program::describe(error))),
            (_, Some(Complaints(each))) => each.iter().for_each(program::say),
            _ => program::say(error.to_string()),
        }
        TROUBLE
    }))
}

/// Gives the exit status. An [`io::Error`] from here is always a failure to write.
fn run() -> Result<u8> {
    let started = Instant::now();
    let options = match cli::read()? {
        Request::Print(text) => return Ok(os::stdout()?.write_all(&text).map(|()| SELECTED)?),
        Request::Nothing => return Ok(NONE_SELECTED),
        Request::Search(options) => *options,
    };
    let Options { patterns, matching, matcher, walk, searching, printing, .. } = options;
    let mut sink = printing.sink(os::stdout()?, started);
    let hinter = options.gives_hints.then(|| Hinter::new(&matcher, &patterns, matching));
    let searcher = Searcher::new(&matcher, &searching, hinter.as_ref(), sink.as_mut());
    let outcome = if options.lists_files { searcher.list(&walk) } else { searcher.search(&walk) }?;

    // The system frees a large automaton faster than its destructor would.
    std::mem::forget(matcher);
    Ok(match (outcome.succeeded, outcome.failed) {
        (true, false) => SELECTED,
        (true, true) if searching.is_quiet => SELECTED,
        (false, false) => NONE_SELECTED,
        (_, true) => TROUBLE,
    })
}
