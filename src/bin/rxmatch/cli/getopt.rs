//! Reads the arguments as GNU's `getopt_long` does, which takes forms that clap would not.
//!
//! `-5` becomes `--context=5`, also in a bundle. Abbreviations are spelled out. Every value is
//! joined to its flag's long name, so that one which starts with `-` or `=` stays whole.

use std::ffi::{OsStr, OsString};

use clap::builder::PossibleValue;
use clap::{Arg, Command};
use clap_lex::{RawArgs, ShortFlags};

use super::flags::seniority;

pub enum Word<'c> {
    Flag {
        flag: &'c Arg,
        /// As it was typed, without its dashes.
        name: String,
        is_short: bool,
        value: Option<OsString>,
    },
    UnknownLetter(char),
    /// The whole argument, and the flags that it could be short for.
    UnknownName(OsString, Vec<&'c Arg>),
    Operand(OsString),
}

/// With `stops_at_operand`, flags must come first, as POSIX has it.
pub fn words(
    arguments: impl IntoIterator<Item = OsString>,
    command: &Command,
    stops_at_operand: bool,
) -> Vec<Word<'_>> {
    let arguments = RawArgs::new(arguments);
    let (mut cursor, mut words) = (arguments.cursor(), Vec::new());
    while let Some(argument) = arguments.next(&mut cursor).filter(|it| !it.is_escape()) {
        let whole = argument.to_value_os();
        if let Some(bundle) = argument.to_short() {
            unbundle(bundle, command, &mut words);
        } else if let Some((name, value)) = argument.to_long() {
            let name = name.unwrap_or("\u{FFFD}");
            words.push(match long_flags(command, name)[..] {
                [flag] => Word::Flag {
                    flag,
                    name: name.into(),
                    is_short: false,
                    value: value.map(Into::into),
                },
                ref candidates => Word::UnknownName(whole.into(), candidates.into()),
            });
        } else {
            words.push(Word::Operand(whole.into()));
            if stops_at_operand {
                break;
            }
        }
        if let Some(Word::Flag { flag, value: value @ None, .. }) = words.last_mut()
            && needs_value(flag)
        {
            *value = arguments.next_os(&mut cursor).map(Into::into);
        }
    }
    let rest = std::iter::from_fn(|| arguments.next_os(&mut cursor));
    words.extend(rest.map(|operand| Word::Operand(operand.into())));
    words
}

fn unbundle<'c>(mut bundle: ShortFlags<'_>, command: &'c Command, words: &mut Vec<Word<'c>>) {
    let mut follows_digit = false;
    while let Some(letter) = bundle.next_flag() {
        let letter = letter.unwrap_or(char::REPLACEMENT_CHARACTER);
        let is_digit = letter.is_ascii_digit();
        let meant = if is_digit { 'C' } else { letter };
        let has_letter = |flag: &&Arg| {
            flag.get_short() == Some(meant)
                || flag.get_all_short_aliases().is_some_and(|it| it.contains(&meant))
        };
        match (command.get_arguments().find(has_letter), words.last_mut()) {
            (_, Some(Word::Flag { value: Some(number), .. })) if is_digit && follows_digit => {
                number.push(letter.to_string());
            }
            (Some(flag), _) => {
                let value = match () {
                    _ if is_digit => Some(letter.to_string().into()),
                    _ if needs_value(flag) => bundle.next_value_os().map(Into::into),
                    _ => None,
                };
                words.push(Word::Flag { flag, name: letter.into(), is_short: true, value });
            }
            (None, _) => words.push(Word::UnknownLetter(letter)),
        }
        follows_digit = is_digit;
    }
}

/// The flag with this name, or those whose names start so. What is short for one flag stays so,
/// even if a newer one starts alike.
fn long_flags<'c>(command: &'c Command, name: &str) -> Vec<&'c Arg> {
    let names = |flag: &'c Arg| {
        flag.get_long().into_iter().chain(flag.get_all_aliases().unwrap_or_default())
    };
    let mut starting: Vec<&Arg> =
        command.get_arguments().filter(|flag| names(flag).any(|it| it.starts_with(name))).collect();
    if let Some(exact) = starting.iter().find(|flag| names(flag).any(|it| it == name)) {
        return vec![exact];
    }
    let oldest = starting.iter().map(|flag| seniority(flag)).min();
    starting.retain(|flag| Some(seniority(flag)) == oldest);
    starting
}

pub fn needs_value(flag: &Arg) -> bool {
    flag.get_action().takes_values() && !flag.is_require_equals_set()
}

/// Arguments that clap reads as `words`, or refuses if they have a mistake.
pub fn for_clap(words: Vec<Word<'_>>) -> Vec<OsString> {
    let (mut flags, mut operands) = (Vec::new(), Vec::new());
    for word in words {
        match word {
            Word::Flag { flag, value, .. } => flags.push(spelled_out(flag, value.as_deref())),
            // A bare `--` would end the flags, where this one is a mistake.
            Word::UnknownLetter('-') => flags.push("---".into()),
            Word::UnknownLetter(letter) => flags.push(format!("-{letter}").into()),
            Word::UnknownName(argument, _) => flags.push(argument),
            Word::Operand(operand) => operands.push(operand),
        }
    }
    flags.extend((!operands.is_empty()).then(|| "--".into()));
    flags.append(&mut operands);
    flags
}

/// The flag by its full name, with its value, which may be short for one of a few choices.
fn spelled_out(flag: &Arg, value: Option<&OsStr>) -> OsString {
    let mut joined = OsString::from(match flag.get_long() {
        Some(long) => format!("--{long}"),
        None => format!("-{}", flag.get_short().unwrap_or_default()),
    });
    if let Some(value) = value {
        joined.push("=");
        match &choices_starting(flag, value)[..] {
            [choice] => joined.push(choice),
            _ => joined.push(value),
        }
    }
    joined
}

pub fn choices_starting(flag: &Arg, start: &OsStr) -> Vec<String> {
    let choices = flag.get_possible_values();
    let names = choices.iter().map(PossibleValue::get_name);
    names
        .filter(|name| name.as_bytes().starts_with(start.as_encoded_bytes()))
        .map(Into::into)
        .collect()
}
