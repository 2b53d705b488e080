//! `rxfa`: builds, compares and draws finite automata.

mod args;
mod commands;
mod operands;
mod output;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;
use rxmatch::automata::{Error, ErrorKind};

fn main() -> ExitCode {
    let args = args::Args::parse();
    let mut output = output::Output::new();
    let answer = commands::run(&args, &mut output);
    match (answer, output.finish()) {
        (Err(error), _) => fail(&error),
        (_, Err(error)) if error.kind() != io::ErrorKind::BrokenPipe => fail(&error.into()),
        (Ok(is_yes), _) => ExitCode::from(u8::from(!is_yes)),
    }
}

fn fail(error: &anyhow::Error) -> ExitCode {
    let remedy = match error.downcast_ref().map(Error::kind) {
        Some(ErrorKind::StateLimit) => "; raise the limit with --max-states",
        Some(ErrorKind::PatternLengthLimit) => "; raise the limit with --max-pattern-length",
        Some(ErrorKind::NeedsAlphabet) => "; narrow it with --alphabet",
        Some(ErrorKind::AmbiguousLabel) => {
            "; pick a reading with --labels choice, --labels sequence or --labels symbol"
        }
        _ => "",
    };
    let message = format!("{error:#}").replace("the option `perl(true)`", "--perl");
    _ = writeln!(io::stderr(), "rxfa: {message}{remedy}");
    ExitCode::from(2)
}
