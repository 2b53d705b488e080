//! `rxfa`: builds, compares and draws finite automata.

mod args;
mod commands;
mod mark;
mod operands;
mod output;

use std::io;
use std::process::ExitCode;

use clap::Parser;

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
    output::aside(format_args!("rxfa: {}", output::explained(error)));
    ExitCode::from(2)
}
