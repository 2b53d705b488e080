//! From operands to machines.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use rxmatch::automata::{Alphabet, Nfa, Reader};

use crate::args::Args;
use crate::output::note;

/// How many bytes of a file are read for each state of the limit.
const BYTES_PER_STATE: u64 = 256;

/// Machines, and the reader that gives any expression among them its meaning.
pub struct Loaded {
    pub machines: Vec<Nfa>,
    pub reader: Reader,
}

pub fn load<const N: usize>(args: &Args, operands: [&str; N]) -> Result<[Nfa; N]> {
    let mut machines = load_all(args, &operands)?.machines;
    Ok(std::array::from_fn(|_| machines.remove(0)))
}

pub fn load_all(args: &Args, operands: &[&str]) -> Result<Loaded> {
    let from_input = operands.iter().filter(|&&operand| operand == "@-").count();
    ensure!(from_input < 2, "only one operand can be standard input");
    for &operand in operands {
        ensure!(
            !looks_like_flag(operand),
            "unknown flag {operand}; write \\{operand} for the pattern"
        );
        if looks_like_file(operand) {
            note(format_args!("{operand} is read as a pattern; write @{operand} for the file"));
        }
    }
    let mut reader = Reader::new().limits(args.limits()).perl(args.perl);
    if let Some(labels) = args.labels() {
        reader = reader.labels(labels);
    }
    if let Some(alphabet) = &args.alphabet {
        reader = reader.alphabet(alphabet.clone());
    }
    if let Some(construction) = args.construction() {
        ensure!(!is_file(operands[0]), "--construction needs a pattern, not a file");
        reader = reader.construction(construction);
    }
    // Expressions may be read again, and one warning is enough.
    let wary = reader.clone().on_warning(|warning| note(warning));
    let mut machines = Vec::new();
    for operand in operands {
        machines.push(match operand.strip_prefix('@') {
            Some(path) => read_file(args, &wary, path)?,
            None => read_expression(args, &wary, operand)?,
        });
    }
    if let Some(alphabet) = shared_alphabet(args, operands, &machines)? {
        reader = reader.alphabet(alphabet);
        for (machine, operand) in machines.iter_mut().zip(operands).filter(|it| !is_file(it.1)) {
            *machine = read_expression(args, &reader, operand)?;
        }
    }
    Ok(Loaded { machines, reader })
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
    !is_file(operand) && Path::new(operand).extension().is_some() && Path::new(operand).is_file()
}

/// The alphabet that expressions must be read over again, now that all operands are known.
fn shared_alphabet(args: &Args, operands: &[&str], machines: &[Nfa]) -> Result<Option<Alphabet>> {
    let mut alphabets = machines.iter().map(|machine| machine.alphabet().clone());
    if args.alphabet.is_some() {
        return Ok(None);
    }
    // Only over a machine's own alphabet can a pattern spell its whole-word symbols.
    if let Some(with_words) = alphabets.clone().find(Alphabet::has_words) {
        return Ok(Some(with_words));
    }
    let first = alphabets.next().filter(|_| args.textbook);
    let Some(union) = first.map(|first| alphabets.fold(first, |all, next| all.union(&next))) else {
        return Ok(None);
    };
    if operands.iter().all(|it| !is_file(it))
        && operands.iter().any(|it| it.contains('Σ') || it.contains(r"\Sigma"))
    {
        ensure!(union.symbol_count() > 0, "Σ has no symbols; give them with --alphabet");
        note(format_args!("Σ is taken to be {union}; --alphabet sets it"));
    }
    Ok(Some(union))
}

fn read_expression(args: &Args, reader: &Reader, text: &str) -> Result<Nfa> {
    match args.textbook {
        true => reader.textbook(text).with_context(|| format!("in '{text}'")),
        false => Ok(reader.pattern(text)?),
    }
}

fn read_file(args: &Args, reader: &Reader, path: &str) -> Result<Nfa> {
    let read = || -> Result<Nfa> {
        let source: Box<dyn Read> = match path {
            "-" => Box::new(io::stdin()),
            _ => Box::new(File::open(path)?),
        };
        let limit = (args.limits().max_states as u64).saturating_mul(BYTES_PER_STATE).max(1 << 24);
        let mut contents = Vec::new();
        if source.take(limit).read_to_end(&mut contents)? as u64 == limit {
            bail!("the file is over {} MB; raise the limit with --max-states", limit / 1_000_000);
        }
        Ok(reader.file(contents)?)
    };
    ensure!(!path.is_empty(), "@ needs a file's name after it; write \\@ for the character");
    read().with_context(|| if path == "-" { "standard input" } else { path }.to_owned())
}
