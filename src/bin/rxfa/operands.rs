//! From operands to machines.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use rxmatch::automata::workbench::{self, Failure, Loaded, Operand, Sigma};
use rxmatch::automata::{Nfa, Reader};

use crate::args::Args;
use crate::output::note;

/// How many bytes of a file are read for each state of the limit.
const BYTES_PER_STATE: u64 = 256;

/// An operand, with its file read.
pub enum Source<'a> {
    Expression(&'a str),
    File { name: &'a str, contents: Vec<u8> },
}

impl<'a> Source<'a> {
    pub fn open(args: &Args, operand: &'a str) -> Result<Source<'a>> {
        ensure!(
            !looks_like_flag(operand),
            "unknown flag {operand}; write \\{operand} for the pattern"
        );
        let Some(path) = operand.strip_prefix('@') else {
            if looks_like_file(operand) {
                note(format_args!("{operand} is read as a pattern; write @{operand} for the file"));
            }
            return Ok(Source::Expression(operand));
        };
        ensure!(!path.is_empty(), "@ needs a file's name after it; write \\@ for the character");
        ensure!(args.construction().is_none(), "--construction needs a pattern, not a file");
        let (name, contents) = match path {
            "-" => ("standard input", contents(args, io::stdin())),
            _ => (path, File::open(path).map_err(Into::into).and_then(|it| contents(args, it))),
        };
        Ok(Source::File { name, contents: contents.context(name.to_owned())? })
    }

    pub fn operand(&self, args: &Args) -> Operand<'_> {
        match self {
            Source::Expression(text) => Operand::Expression(text, args.notation()),
            Source::File { contents, .. } => Operand::File(contents),
        }
    }

    /// How a message names it.
    fn place(&self) -> String {
        match self {
            Source::Expression(text) => format!("in '{text}'"),
            Source::File { name, .. } => (*name).to_owned(),
        }
    }
}

pub fn load<const N: usize>(args: &Args, operands: [&str; N]) -> Result<[Nfa; N]> {
    let mut machines = load_all(args, &operands)?.machines;
    Ok(std::array::from_fn(|_| machines.remove(0)))
}

/// Loads `operands`, and writes every note on them.
pub fn load_all(args: &Args, operands: &[&str]) -> Result<Loaded> {
    let from_input = operands.iter().filter(|&&operand| operand == "@-").count();
    ensure!(from_input < 2, "only one operand can be standard input");
    let sources: Result<Vec<Source>> = operands.iter().map(|it| Source::open(args, it)).collect();
    let loaded = load_sources(args, &sources?)?;
    if loaded.sigma.is_in_doubt() || args.command.depends_on_sigma() && !loaded.sigma.is_stated {
        note(assumed(&loaded.sigma));
    }
    Ok(loaded)
}

/// Loads `sources`, and writes the notes on each.
pub fn load_sources(args: &Args, sources: &[Source<'_>]) -> Result<Loaded> {
    let operands: Vec<Operand> = sources.iter().map(|it| it.operand(args)).collect();
    let placed = |Failure { operand, error }| match &sources[operand] {
        // A pattern's errors show it already.
        Source::Expression(_) if !args.textbook => anyhow::Error::from(error),
        source => anyhow::Error::from(error).context(source.place()),
    };
    let loaded = workbench::load(&reader(args), &operands).map_err(placed)?;
    for (index, source) in sources.iter().enumerate() {
        notes(&loaded, index).for_each(|it| note(format_args!("{}: {it}", source.place())));
    }
    Ok(loaded)
}

pub fn notes(loaded: &Loaded, operand: usize) -> impl Iterator<Item = String> {
    let sign = loaded.textbook_signs[operand].iter();
    let sign = sign.map(|it| format!("{it}; add --textbook if this is a textbook's notation"));
    loaded.notes[operand].iter().cloned().chain(sign)
}

pub fn assumed(sigma: &Sigma) -> String {
    format!("Σ is taken to be {}; --alphabet sets it", sigma.alphabet)
}

pub fn reader(args: &Args) -> Reader {
    let mut reader = Reader::new().limits(args.limits()).perl(args.perl);
    if let Some(labels) = args.labels() {
        reader = reader.labels(labels);
    }
    if let Some(alphabet) = &args.alphabet {
        reader = reader.alphabet(alphabet.clone());
    }
    if let Some(construction) = args.construction() {
        reader = reader.construction(construction);
    }
    reader
}

pub fn is_file(operand: &str) -> bool {
    operand.starts_with('@')
}

/// A pattern may begin with a hyphen, which lets a mistyped flag through as well.
fn looks_like_flag(operand: &str) -> bool {
    let is_name = |name: &str| {
        name.split('-').all(|it| it.len() > 1 && it.bytes().all(|c| c.is_ascii_lowercase()))
    };
    operand.strip_prefix("--").is_some_and(is_name) && !std::env::args_os().any(|it| it == "--")
}

fn looks_like_file(operand: &str) -> bool {
    Path::new(operand).extension().is_some() && Path::new(operand).is_file()
}

pub fn contents(args: &Args, source: impl Read) -> Result<Vec<u8>> {
    let limit = (args.limits().max_states as u64).saturating_mul(BYTES_PER_STATE).max(1 << 24);
    let mut contents = Vec::new();
    if source.take(limit).read_to_end(&mut contents)? as u64 == limit {
        bail!("the file is over {} MB; raise the limit with --max-states", limit / 1_000_000);
    }
    Ok(contents)
}
