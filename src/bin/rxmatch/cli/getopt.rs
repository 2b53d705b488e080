//! Rewrites the forms that grep takes and clap would not, or would read otherwise.
//!
//! `-5` becomes `--context=5`, also in a bundle. Abbreviations are spelled out. Every value is
//! joined to its flag's long name, so that one which starts with `-` or `=` stays whole.

use std::ffi::{OsStr, OsString};

use clap::builder::PossibleValue;
use clap::{Arg, Command};
use clap_lex::{RawArgs, ShortFlags};

use super::flags::BEYOND_GREP;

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
        } else if let Some((Ok(name), value)) = argument.to_long()
            && let Some(flag) = long_flag(command, name)
        {
            let awaits_value = value.is_none() && needs_value(flag);
            out.extend((!awaits_value).then(|| spelled_out(flag, value)));
            awaits_value.then_some(flag)
        } else {
            out.push(argument.to_value_os().into());
            None
        };
        if let Some(flag) = awaits_value {
            out.push(spelled_out(flag, arguments.next_os(&mut cursor)));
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
) -> Option<&'c Arg> {
    let mut follows_digit = false;
    while let Some(letter) = bundle.next_flag() {
        let letter = letter.unwrap_or(char::REPLACEMENT_CHARACTER);
        let flag = command.get_arguments().find(|flag| flag.get_short() == Some(letter));
        if let Some(flag) = flag.filter(|flag| needs_value(flag)) {
            let Some(value) = bundle.next_value_os() else { return Some(flag) };
            out.push(spelled_out(flag, Some(value)));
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

/// The flag with this name, or the only one whose name starts so. What is short for one of
/// grep's flags stays so, even if one of ours starts alike.
fn long_flag<'c>(command: &'c Command, name: &str) -> Option<&'c Arg> {
    let names = |flag: &'c Arg| {
        flag.get_long().into_iter().chain(flag.get_all_aliases().unwrap_or_default())
    };
    let starting =
        || command.get_arguments().filter(|flag| names(flag).any(|it| it.starts_with(name)));
    let is_greps = |flag: &&'c Arg| !names(flag).any(|it| BEYOND_GREP.contains(&it));
    starting()
        .find(|flag| names(flag).any(|it| it == name))
        .or_else(|| only(starting().filter(is_greps)))
        .or_else(|| only(starting()))
}

fn only<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|_| items.next().is_none())
}

fn needs_value(flag: &Arg) -> bool {
    flag.get_action().takes_values() && !flag.is_require_equals_set()
}

/// The flag by its full name, with its value, which may be short for one of a few choices.
fn spelled_out(flag: &Arg, value: Option<&OsStr>) -> OsString {
    let mut joined = OsString::from(format!("--{}", flag.get_long().unwrap_or_default()));
    if let Some(value) = value {
        let choices = flag.get_possible_values();
        let names = choices.iter().map(PossibleValue::get_name);
        let choice =
            only(names.filter(|name| name.as_bytes().starts_with(value.as_encoded_bytes())));
        joined.push("=");
        joined.push(choice.map_or(value, OsStr::new));
    }
    joined
}
