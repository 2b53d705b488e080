//! The command line as GNU grep has it: its flags and no others, and its words for mistakes.

use std::env;
use std::ffi::{OsStr, OsString};
use std::io::{self, Write};
use std::process;

use super::about::GREPS_USAGE;
use super::flags::{Flag, Spelling, Vocabulary, is_colour};
use super::getopt::{self, Given, Word};
use super::settings::{Question, Settings};
use super::values::{integer, line_count};
use crate::program;

/// The flags of which only one may be given.
pub const SYNTAXES: [&str; 4] = ["basic-regexp", "extended-regexp", "fixed-strings", "perl-regexp"];

/// `implied` is a flag that comes with the name. Ends the process at the first mistake.
pub fn read(implied: Option<&str>) -> Settings {
    let arguments = implied.map(OsString::from).into_iter().chain(env::args_os().skip(1));
    let is_strict = env::var_os("POSIXLY_CORRECT").is_some();
    let (mut settings, mut syntax, mut asks_version) = (Settings::default(), None, false);
    for word in getopt::words(arguments, Vocabulary::Grep, is_strict) {
        match word {
            Word::Flag(given) => {
                let long = given.flag.long;
                apply(given, &mut settings);
                if SYNTAXES.contains(&long) && syntax.replace(long).is_some_and(|it| it != long) {
                    refuse("conflicting matchers specified");
                }
                asks_version |= settings.question == Some(Question::Version);
            }
            Word::UnknownLetter(letter) => misuse(&format!("invalid option -- '{letter}'")),
            Word::UnknownName(argument, candidates) => unknown_name(&argument, &candidates),
            Word::Operand(operand) => settings.operands.push(operand),
        }
    }
    if asks_version {
        settings.question = Some(Question::Version);
    } else if settings.needs_pattern() && !settings.find_pattern() {
        usage(2);
    }
    settings
}

fn apply(mut given: Given, settings: &mut Settings) {
    let long = given.flag.long;
    match (&given.value, given.typed.strip_prefix('-').filter(|it| !it.starts_with('-'))) {
        (Some(when), _) if long == "color" && !is_colour(when) => {
            settings.question = Some(Question::Help);
            return;
        }
        (Some(value), _) => check_value(given.flag, value),
        (None, _) if !given.lacks_value() => {}
        (None, Some(letter)) => misuse(&format!("option requires an argument -- '{letter}'")),
        (None, None) => misuse(&format!("option '--{long}' requires an argument")),
    }
    given.complete_value();
    if let Err(cause) = given.apply(settings) {
        refuse(&format!("--{long}: {cause}"));
    }
}

fn check_value(flag: &Flag, value: &OsStr) {
    let (long, text) = (flag.long, value.to_string_lossy());
    let choices = flag.choices_starting(value);
    let is_choice = choices.iter().any(|choice| *choice == text);
    match long {
        _ if !flag.takes_value() => misuse(&format!("option '--{long}' doesn't allow an argument")),
        "after-context" | "before-context" | "context" if line_count(value).is_err() => {
            refuse(&format!("{text}: invalid context length argument"))
        }
        "max-count" if integer(value).is_err() => refuse("invalid max count"),
        "devices" if !is_choice => refuse("unknown devices method"),
        "binary-files" if !is_choice => refuse("unknown binary-files type"),
        "directories" if choices.len() != 1 => {
            let is_utf8 = super::locale::is_utf8().unwrap_or(false);
            let quote = |it: &str| if is_utf8 { format!("‘{it}’") } else { format!("'{it}'") };
            let fault = if choices.is_empty() { "invalid" } else { "ambiguous" };
            let valid =
                ["read", "recurse", "skip"].map(|it| format!("\n  - {}", quote(it))).concat();
            let (text, flag) = (quote(&text), quote("--directories"));
            program::say(format!(
                "{fault} argument {text} for {flag}\nValid arguments are:{valid}"
            ));
            // Alone among grep's errors, this one has status 1.
            usage(1)
        }
        _ => {}
    }
}

fn unknown_name(argument: &OsStr, candidates: &[Spelling]) -> ! {
    let argument = argument.to_string_lossy();
    let mut names: Vec<&str> = candidates.iter().map(|it| it.flag.long).collect();
    names.sort_unstable_by_key(|&name| (!SYNTAXES.contains(&name), name));
    let list: String = names.iter().map(|name| format!(" '--{name}'")).collect();
    if names.is_empty() {
        misuse(&format!("unrecognized option '{argument}'"))
    }
    misuse(&format!("option '{argument}' is ambiguous; possibilities:{list}"))
}

fn refuse(message: &str) -> ! {
    program::say(message);
    process::exit(2)
}

fn misuse(message: &str) -> ! {
    program::say(message);
    usage(2)
}

fn usage(status: i32) -> ! {
    _ = writeln!(io::stderr(), "Usage: {GREPS_USAGE}\nTry 'grep --help' for more information.");
    process::exit(status)
}
