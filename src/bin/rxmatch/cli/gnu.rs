//! The command line as GNU grep has it: its flags and no others, and its words for mistakes.

use std::ffi::{OsStr, OsString};
use std::io::{self, Write};
use std::process;

use clap::{Arg, ArgAction, Command};

use super::flags::{Seniority, integer, line_count, seniority};
use super::getopt::{Word, choices_starting, needs_value};
use crate::program;

const USAGE: &str = "grep [OPTION]... PATTERNS [FILE]...";
/// Scripts look for `GNU` here, and take the last word as the version whose behaviour they get.
const VERSION: &str =
    concat!("(rxmatch ", env!("CARGO_PKG_VERSION"), ", compatible with GNU grep) 3.8");
const EPILOGUE: &str =
    "The exit status is 0 if a line was selected, 1 if none was, and 2 after an error.
This is rxmatch standing in for GNU grep. Under its own name it has more flags.";
const SYNTAXES: [&str; 4] = ["basic-regexp", "extended-regexp", "fixed-strings", "perl-regexp"];
const OBSOLETE: &str = "unix-byte-offsets";

/// The flags that grep has, out of all of `ours`.
pub fn vocabulary(ours: &Command) -> Command {
    let greps = ours.get_arguments().filter(|flag| seniority(flag) == Seniority::Grep);
    let obsolete = Arg::new(OBSOLETE).short('u').long(OBSOLETE).action(ArgAction::SetTrue);
    Command::new("grep").args(greps.cloned()).arg(obsolete)
}

/// Makes `--help` and `--version` describe grep.
pub fn disguise(ours: Command) -> Command {
    ours.name("grep")
        .version(VERSION)
        .about("Print the lines of files that match a pattern")
        .override_usage(USAGE)
        .after_help(EPILOGUE)
        .mut_args(|flag| match flag.get_long() {
            _ if seniority(&flag) != Seniority::Grep => flag.hide(true),
            Some("basic-regexp") => {
                flag.help("Patterns are POSIX basic regular expressions (the default)")
            }
            Some("color") => flag.help("When to use colour, which GREP_COLORS sets"),
            Some("no-messages") => flag.help("Say nothing of files that cannot be read"),
            Some("binary") => flag.help("Has no effect"),
            _ => flag,
        })
}

/// Ends the process at the first mistake. Otherwise gives the words that are to take effect.
pub fn check(words: Vec<Word<'_>>) -> Vec<Word<'_>> {
    let (mut checked, mut syntax) = (Vec::new(), None);
    for word in words {
        match &word {
            Word::Flag { flag, name, is_short, value } => {
                let long = flag.get_long().unwrap_or_default();
                match value {
                    Some(value) => check_value(flag, value),
                    None if !needs_value(flag) => {}
                    None if *is_short => {
                        misuse(&format!("option requires an argument -- '{name}'"))
                    }
                    None => misuse(&format!("option '--{long}' requires an argument")),
                }
                if SYNTAXES.contains(&long) && syntax.replace(long).is_some_and(|it| it != long) {
                    refuse("conflicting matchers specified");
                }
                if long == OBSOLETE {
                    program::warn("--unix-byte-offsets (-u) is obsolete");
                    continue;
                }
            }
            Word::UnknownLetter(letter) => misuse(&format!("invalid option -- '{letter}'")),
            Word::UnknownName(argument, candidates) => unknown_name(argument, candidates),
            Word::Operand(_) => {}
        }
        checked.push(word);
    }
    checked
}

/// The argument that asks for the version or for help, which outranks all others, if there is one.
pub fn request_about_program(words: &[Word<'_>]) -> Option<OsString> {
    let is_colour = |flag: &Arg, when: &OsStr| {
        flag.get_possible_values().iter().any(|it| it.matches(&when.to_string_lossy(), true))
    };
    let requests = words.iter().filter_map(|word| match word {
        Word::Flag { flag, value, .. } => match (flag.get_long()?, value) {
            (request @ ("help" | "version"), _) => Some(request),
            ("color", Some(when)) if !is_colour(flag, when) => Some("help"),
            _ => None,
        },
        _ => None,
    });
    requests
        .max_by_key(|&request| request == "version")
        .map(|request| format!("--{request}").into())
}

fn check_value(flag: &Arg, value: &OsStr) {
    let (long, text) = (flag.get_long().unwrap_or_default(), value.to_string_lossy());
    let choices = choices_starting(flag, value);
    let is_choice = choices.iter().any(|choice| *choice == text);
    match long {
        _ if !flag.get_action().takes_values() => {
            misuse(&format!("option '--{long}' doesn't allow an argument"))
        }
        "after-context" | "before-context" | "context" if line_count(&text).is_err() => {
            refuse(&format!("{text}: invalid context length argument"))
        }
        "max-count" if integer(&text).is_err() => refuse("invalid max count"),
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

fn unknown_name(argument: &OsStr, candidates: &[&Arg]) -> ! {
    let argument = argument.to_string_lossy();
    let mut names: Vec<&str> = candidates.iter().filter_map(|flag| flag.get_long()).collect();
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

pub fn usage(status: i32) -> ! {
    _ = writeln!(io::stderr(), "Usage: {USAGE}\nTry 'grep --help' for more information.");
    process::exit(status)
}
