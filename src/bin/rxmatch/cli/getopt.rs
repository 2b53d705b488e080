//! Rewrites the forms that grep takes and clap would not, or would read otherwise.
//!
//! `-5` becomes `--context=5`, also in a bundle. Every value is joined to its flag's long name, so
//! that one which starts with `-` or `=` stays whole.

use std::ffi::{OsStr, OsString};

use clap::{Arg, Command};
use clap_lex::{RawArgs, ShortFlags};

pub fn normalize(
    arguments: impl IntoIterator<Item = OsString>,
    command: &Command,
) -> Vec<OsString> {
    let arguments = RawArgs::new(arguments);
    let mut cursor = arguments.cursor();
    let mut out: Vec<OsString> =
        arguments.next_os(&mut cursor).into_iter().map(Into::into).collect();
    while let Some(argument) = arguments.next(&mut cursor) {
        let awaits_value = if let Some(bundle) = argument.to_short() {
            unbundle(bundle, command, &mut out)
        } else if let Some((Ok(name), None)) = argument.to_long()
            && let Some(flag) = long_flag(command, name).and_then(name_if_valued)
        {
            Some(flag)
        } else {
            out.push(argument.to_value_os().into());
            None
        };
        if let Some(flag) = awaits_value {
            out.push(with_value(flag, arguments.next_os(&mut cursor)));
        } else if argument.is_escape() {
            out.extend(arguments.remaining(&mut cursor).map(Into::into));
        }
    }
    out
}

/// Returns the last flag if its value is the next argument.
fn unbundle<'c>(
    mut bundle: ShortFlags<'_>,
    command: &'c Command,
    out: &mut Vec<OsString>,
) -> Option<&'c str> {
    let mut follows_digit = false;
    while let Some(letter) = bundle.next_flag() {
        let letter = letter.unwrap_or(char::REPLACEMENT_CHARACTER);
        let flag = command.get_arguments().find(|flag| flag.get_short() == Some(letter));
        if let Some(flag) = flag.and_then(name_if_valued) {
            let Some(value) = bundle.next_value_os() else { return Some(flag) };
            out.push(with_value(flag, Some(value)));
        } else if !letter.is_ascii_digit() {
            // A bare `--` would end the flags, where this one is a mistake.
            out.push(if letter == '-' { "---".into() } else { format!("-{letter}").into() });
        } else if let Some(context) = out.last_mut().filter(|_| follows_digit) {
            context.push(letter.to_string());
        } else {
            out.push(format!("--context={letter}").into());
        }
        follows_digit = letter.is_ascii_digit();
    }
    None
}

/// The flag with this name, or the only one whose name starts so.
fn long_flag<'c>(command: &'c Command, name: &str) -> Option<&'c Arg> {
    let candidates = || {
        command
            .get_arguments()
            .filter(|flag| flag.get_long().is_some_and(|it| it.starts_with(name)))
    };
    let exact = candidates().find(|flag| flag.get_long() == Some(name));
    exact.or_else(|| candidates().next().filter(|_| candidates().count() == 1))
}

/// The long name of a flag that must have a value.
fn name_if_valued(flag: &Arg) -> Option<&str> {
    flag.get_long().filter(|_| flag.get_action().takes_values() && !flag.is_require_equals_set())
}

fn with_value(flag: &str, value: Option<&OsStr>) -> OsString {
    let mut joined = OsString::from(format!("--{flag}"));
    if let Some(value) = value {
        joined.push("=");
        joined.push(value);
    }
    joined
}
