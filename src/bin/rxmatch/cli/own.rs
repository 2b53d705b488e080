//! Reads the command line under the program's own name.

use std::env;
use std::ffi::OsString;

use clap::error::ErrorKind;

use super::about;
use super::flags::{Action, Vocabulary};
use super::getopt::{self, Given, Word};
use super::gnu::SYNTAXES;
use super::settings::{Mode, Settings};
use crate::program;

/// Ends the process at the first mistake.
pub fn read() -> Settings {
    let (mut settings, mut syntax, mut has_no_ignore) = (Settings::default(), None, false);
    for word in getopt::words(env::args_os().skip(1), Vocabulary::Own, false) {
        match word {
            Word::Flag(mut given) => {
                let long = given.flag.long;
                if SYNTAXES.contains(&long) && given.is_negation {
                    syntax.take_if(|earlier| *earlier == long);
                } else if SYNTAXES.contains(&long)
                    && let Some(earlier) = syntax.replace(long).filter(|&earlier| earlier != long)
                {
                    conflict(earlier, long);
                }
                has_no_ignore |= given.typed == "--no-ignore";
                given.complete_value();
                apply(&given, &mut settings);
            }
            // A bare `--` would end the flags, where this one is a mistake.
            Word::UnknownLetter('-') => misspelled("---".into()),
            Word::UnknownLetter(letter) => misspelled(format!("-{letter}").into()),
            Word::UnknownName(argument, _) => misspelled(argument),
            Word::Operand(operand) => settings.operands.push(operand),
        }
        if settings.question.is_some() {
            return settings;
        }
    }
    check_conflicts(&settings);
    if settings.needs_pattern() && !settings.find_pattern() {
        refuse(ErrorKind::MissingRequiredArgument, "no pattern was given".into());
    }
    settings.is_project |= implies_project(&settings);
    if has_no_ignore && settings.is_project {
        program::warn(
            "--no-ignore is short for --no-ignore-case; --ignored searches ignored files",
        );
    }
    // Whatever the order, a type that is not wanted outranks one that is.
    settings.types.sort_by_key(|&(_, is_wanted)| !is_wanted);
    settings
}

/// The flags that only mean something in a tree imply `-p`, unless grep's ask for one.
fn implies_project(settings: &Settings) -> bool {
    let Settings { globs, caseless_globs, types, ignore_files, .. } = settings;
    let is_about_tree = settings.has(Mode::Files)
        || settings.shows_hidden
        || settings.unread != Default::default()
        || settings.follows_links
        || settings.keeps_to_file_system
        || settings.outside.is_some()
        || settings.max_depth.is_some()
        || settings.max_size.is_some()
        || globs.len() + caseless_globs.len() + types.len() + ignore_files.len() > 0;
    is_about_tree && settings.directories.is_none()
}

fn apply(given: &Given, settings: &mut Settings) {
    let Given { flag, is_negation, value, .. } = given;
    let long = flag.negation.filter(|_| *is_negation).unwrap_or(flag.long);
    if given.lacks_value() {
        misspelled(format!("--{long}").into());
    } else if given.has_stray_value() {
        misspelled(format!("--{long}={}", value.clone().unwrap_or_default().display()).into());
    }
    if let (Err(cause), Action::Value(name, _)) = (given.apply(settings), flag.action) {
        let value = value.clone().unwrap_or_default();
        let message =
            format!("invalid value '{}' for '--{long} <{name}>': {cause}", value.display());
        refuse(ErrorKind::InvalidValue, message);
    }
}

fn check_conflicts(settings: &Settings) {
    let without_lines = [
        (Mode::Count, "count"),
        (Mode::CountMatches, "count-matches"),
        (Mode::Files, "files"),
        (Mode::FilesWithMatches, "files-with-matches"),
        (Mode::FilesWithoutMatch, "files-without-match"),
    ];
    let rival = without_lines.into_iter().find(|&(mode, _)| settings.has(mode));
    if let Some((_, rival)) = rival.filter(|_| settings.has(Mode::Json)) {
        conflict("json", rival);
    }
    if settings.is_multiline && settings.null_data {
        conflict("multiline", "null-data");
    }
}

fn conflict(one: &str, other: &str) -> ! {
    refuse(
        ErrorKind::ArgumentConflict,
        format!("the argument '--{one}' cannot be used with '--{other}'"),
    )
}

/// clap says what is wrong with the argument, and what may have been meant.
fn misspelled(argument: OsString) -> ! {
    match about::command(Vocabulary::Own).try_get_matches_from(["rxmatch".into(), argument.clone()])
    {
        Err(mistake) => mistake.exit(),
        Ok(_) => refuse(
            ErrorKind::UnknownArgument,
            format!("unexpected argument '{}' found", argument.display()),
        ),
    }
}

fn refuse(kind: ErrorKind, message: String) -> ! {
    about::command(Vocabulary::Own).error(kind, message).exit()
}
