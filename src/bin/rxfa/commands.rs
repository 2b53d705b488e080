//! What each command does.

use anyhow::{Context, Result, ensure};
use rxmatch::automata::workbench::{self, Loaded};
use rxmatch::automata::{Format, Nfa, Notation, Reader, Side, Word, steps};
use unicode_width::UnicodeWidthStr;

use crate::args::{Args, Command, Many, One, Two};
use crate::output::{Output, aside, listed, note, quoted};
use crate::{mark, operands};

/// Returns the answer of a command that asks a question, and `true` for any other.
pub fn run(args: &Args, output: &mut Output) -> Result<bool> {
    use Command::*;
    let one = |operand: &One| operands::load(args, [&operand.x]).map(|[x]| x);
    let two = |operands: &Two| operands::load(args, [&operands.x, &operands.y]);
    let many = |operands: &Many| operands::load_all(args, &operands.all()).map(|it| it.machines);
    ensure!(!args.is_csv() || matches!(args.command, Mark(_)), "only mark writes --format csv");
    note_idle_flags(args);
    let format = args.format().unwrap_or_default();
    // Steps would spoil a file that is meant for another program.
    let mut show =
        |line: &str| if format == Format::Table { output.line(line) } else { aside(line) };
    let machine = match &args.command {
        Nfa { operand, no_epsilon, construction } => {
            let Loaded { mut machines, reader, .. } = operands::load_all(args, &[&operand.x])?;
            let machine = match args.steps && construction.is_some() {
                true => steps::construct(&reader, &operand.x, args.notation(), &mut show)?,
                false => machines.remove(0),
            };
            match (no_epsilon, args.steps) {
                (false, _) => machine,
                (true, false) => machine.without_epsilon()?,
                (true, true) => {
                    if construction.is_some() {
                        format!("{machine}\n").lines().for_each(&mut show);
                    }
                    steps::without_epsilon(&machine, &mut show).inspect(|_| show(""))?
                }
            }
        }
        Dfa(x) if args.steps => steps::to_dfa(&one(x)?, &mut show).inspect(|_| show(""))?.into(),
        Min(x) if args.steps => steps::minimize(&one(x)?, &mut show).inspect(|_| show(""))?.into(),
        Dfa(x) => one(x)?.to_dfa()?.into(),
        Min(x) => one(x)?.minimize()?.into(),
        Star(x) => one(x)?.star(),
        Reverse(x) => one(x)?.reverse(),
        Complement(x) => one(x)?.complement()?.into(),
        Union(all) => many(all).and_then(|all| Ok(all[0].union_all(&all[1..])?))?,
        Concat(all) => many(all).and_then(|all| Ok(all[0].concat_all(&all[1..])?))?,
        Intersect(all) if args.steps => {
            let all = many(all)?;
            steps::intersection(&all[0], &all[1..], &mut show).inspect(|_| show(""))?.into()
        }
        Minus(xy) if args.steps => {
            let [x, y] = two(xy)?;
            steps::difference(&x, &y, &mut show).inspect(|_| show(""))?.into()
        }
        Intersect(all) => many(all).and_then(|all| Ok(all[0].intersection_all(&all[1..])?))?.into(),
        Minus(xy) => two(xy).and_then(|[x, y]| Ok(x.difference(&y)?))?.into(),
        Regex { operand, order } => return regex(args, &operand.x, order.as_deref(), output),
        Run { operand, word, more } => {
            let words: Vec<&str> = [word].into_iter().chain(more).map(String::as_str).collect();
            return Ok(run_words(args, &one(operand)?, &words, output));
        }
        Mark(marking) => return mark::run(args, marking, output),
        Equiv(xy) => return equiv(xy, two(xy)?, output),
        Subset(xy) => return subset(xy, two(xy)?, output),
        Overlap(xy) => return overlap(two(xy)?, output),
        Info { operand, length } => return info(&one(operand)?, *length, output),
        Words { operand, count } => return words(&one(operand)?, *count, output),
    };
    let machine = if args.trim { machine.trim() } else { machine };
    output.text(machine.display(format)?);
    machine.warnings(format).into_iter().for_each(note);
    Ok(true)
}

fn note_idle_flags(args: &Args) {
    use Command::*;
    let has_steps = args.construction().is_some()
        || matches!(
            args.command,
            Dfa(_)
                | Min(_)
                | Intersect(_)
                | Minus(_)
                | Regex { .. }
                | Run { .. }
                | Nfa { no_epsilon: true, .. }
        );
    if args.steps && !has_steps {
        note(
            "--steps applies only to run, dfa, min, intersect, minus, regex, nfa --construction and \
            nfa --no-epsilon",
        );
    }
    let is_answer = matches!(
        args.command,
        Regex { .. } | Run { .. } | Equiv(_) | Subset(_) | Overlap(_) | Info { .. } | Words { .. }
    );
    if matches!(args.command, Mark(_))
        && (args.trim || args.format().is_some_and(|it| it != Format::Table))
    {
        note("mark writes a table, or with --format csv a file for a spreadsheet");
    }
    for (flag, is_given) in [("--format", args.format().is_some()), ("--trim", args.trim)] {
        if is_answer && is_given {
            note(format_args!("{flag} applies only to the commands that write a machine"));
        }
    }
}

fn regex(args: &Args, operand: &str, order: Option<&str>, output: &mut Output) -> Result<bool> {
    let Loaded { machines, reader, sigma, .. } = operands::load_all(args, &[operand])?;
    let machine = &machines[0];
    let notation = args.notation();
    let states = order.map(|order| parse_order(machine, order).context("--order")).transpose()?;
    let order = states.as_deref().unwrap_or_default();
    let shown = args.steps.then(|| steps::rip(machine, order, notation, |line| output.line(line)));
    let shown = shown.transpose()?;
    let result = match states {
        Some(order) => machine.rip(&order, notation)?,
        None if operands::is_file(operand) => machine.to_expression(notation)?,
        None => reader.shorten(operand, notation)?,
    };
    if let Some(shown) = shown {
        output.line(if shown == result { "" } else { "\nthe full search finds:" });
    }
    output.line(&result);
    if notation == Notation::Textbook
        && result.contains('Σ')
        && !sigma.is_stated
        && !sigma.is_in_doubt()
    {
        note(operands::assumed(&sigma));
    }
    if notation == Notation::Pattern {
        warn_of_backtracking(&reader, &result);
    }
    Ok(true)
}

fn warn_of_backtracking(reader: &Reader, pattern: &str) {
    match reader.can_backtrack_exponentially(pattern) {
        Ok(false) => {}
        Ok(true) => aside(
            "rxfa: warning: this pattern can backtrack exponentially in engines such as Python's, \
            JavaScript's and PCRE",
        ),
        Err(_) => note("this pattern is too large to check for exponential backtracking"),
    }
}

/// Names are separated by commas or spaces. A name may hold those too, so the longest is taken.
fn parse_order(machine: &Nfa, order: &str) -> Result<Vec<usize>> {
    let is_separator = |c: char| c == ',' || c.is_whitespace();
    let mut states = Vec::new();
    let mut rest = order.trim_matches(is_separator);
    while !rest.is_empty() {
        let begins = |&state: &usize| {
            let after = rest.strip_prefix(&*machine.name(state));
            after.is_some_and(|it| {
                it.len() < rest.len() && it.chars().next().is_none_or(is_separator)
            })
        };
        let state =
            (0..machine.state_count()).filter(begins).max_by_key(|&it| machine.name(it).len());
        let unknown =
            || format!("unknown state {:?}", rest.split(is_separator).next().unwrap_or(rest));
        let state = state.with_context(unknown)?;
        rest = rest[machine.name(state).len()..].trim_start_matches(is_separator);
        states.push(state);
    }
    Ok(states)
}

/// Returns whether all are accepted. Where there are several, each verdict has its word before it.
fn run_words(args: &Args, machine: &Nfa, words: &[&str], output: &mut Output) -> bool {
    let alphabet = machine.alphabet();
    let (words, notes): (Vec<&str>, Vec<Option<String>>) =
        words.iter().map(|typed| workbench::read_word(alphabet, typed)).unzip();
    notes.into_iter().flatten().for_each(note);
    let shown: Vec<String> = words.iter().map(|word| listed(&alphabet.word(word))).collect();
    let width = shown.iter().map(|it| it.width()).max().unwrap_or(0);
    let mut are_all_accepted = true;
    for (index, (word, shown)) in words.iter().zip(shown).enumerate() {
        if args.steps && index > 0 {
            output.line("");
        }
        let is_accepted = match args.steps {
            true => steps::run(machine, word, |line| output.line(line)),
            false => machine.accepts(word),
        };
        if words.len() > 1 {
            output.text(format_args!("{shown}{}", " ".repeat(2 + width - shown.width())));
        }
        output.line(if is_accepted { "accepted" } else { "rejected" });
        are_all_accepted &= is_accepted;
    }
    are_all_accepted
}

fn equiv(operands: &Two, [x, y]: [Nfa; 2], output: &mut Output) -> Result<bool> {
    let witness = x.equivalence_counterexample(&y)?;
    Ok(yes_unless(operands, witness.map(|it| (it.word, it.accepted_by)), output))
}

fn subset(operands: &Two, [x, y]: [Nfa; 2], output: &mut Output) -> Result<bool> {
    let witness = x.inclusion_counterexample(&y)?;
    Ok(yes_unless(operands, witness.map(|word| (word, Side::First)), output))
}

fn yes_unless(operands: &Two, witness: Option<(Word, Side)>, output: &mut Output) -> bool {
    let Some((word, side)) = witness else {
        output.line("yes");
        return true;
    };
    let (side, operand) = match side {
        Side::First => ("first", &operands.x),
        Side::Second => ("second", &operands.y),
    };
    output.line(format_args!("no: {} is accepted only by the {side}, {operand}", quoted(&word)));
    false
}

fn overlap([x, y]: [Nfa; 2], output: &mut Output) -> Result<bool> {
    let common = x.common_word(&y)?;
    match &common {
        Some(word) => output.line(format_args!("yes: {} is accepted by both", quoted(word))),
        None => output.line("no"),
    }
    Ok(common.is_some())
}

fn info(machine: &Nfa, length: Option<usize>, output: &mut Output) -> Result<bool> {
    let mut row =
        |name: &str, value: &dyn std::fmt::Display| output.line(format_args!("{name}: {value}"));
    row("kind", &if machine.is_deterministic() { "DFA" } else { "NFA" });
    row("states", &machine.state_count());
    row("transitions", &machine.transitions().count());
    row("alphabet", machine.alphabet());
    let size = if machine.is_finite() { "finite" } else { "infinite" };
    row("language", &if machine.is_empty() { "empty" } else { size });
    // The other rows may well be known where the DFA is out of reach.
    let minimal = machine.minimize();
    match &minimal {
        Ok(minimal) => row("minimal DFA states", &minimal.state_count()),
        Err(_) => row("minimal DFA states", &"not found within --max-states"),
    }
    let counted = minimal.as_deref().unwrap_or(machine);
    row("words", &counted.count_words()?.map_or("infinitely many".to_owned(), |it| it.to_string()));
    if let Some(length) = length {
        row(&format!("words of length {length}"), &counted.count_words_of_length(length)?);
    }
    Ok(true)
}

fn words(machine: &Nfa, count: usize, output: &mut Output) -> Result<bool> {
    for word in machine.words().take(count) {
        output.line(listed(&word?));
        if !output.is_open() {
            break;
        }
    }
    Ok(true)
}
