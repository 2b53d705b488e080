//! Cuts the arguments into flags and operands, as GNU's `getopt_long` does or as ripgrep does.
//!
//! Only the first takes abbreviations, and `-5` for `--context=5`. Only the second drops the `=`
//! of `-A=5`.

use std::ffi::{OsStr, OsString};

use anyhow::Result;
use clap_lex::{OsStrExt, RawArgs, ShortFlags};

use super::flags::{Action, Flag, Spelling, Vocabulary};
use super::settings::Settings;

pub enum Word {
    Flag(Given),
    UnknownLetter(char),
    /// The whole argument, and the flags that it could be short for.
    UnknownName(OsString, Vec<Spelling>),
    Operand(OsString),
}

pub struct Given {
    pub flag: &'static Flag,
    pub is_negation: bool,
    /// As it was typed, with its dashes.
    pub typed: String,
    pub value: Option<OsString>,
}

impl Given {
    pub fn lacks_value(&self) -> bool {
        self.value.is_none() && self.flag.needs_value()
    }

    pub fn has_stray_value(&self) -> bool {
        self.value.is_some() && !self.flag.takes_value()
    }

    /// Spells out a value that is short for one of the flag's choices.
    pub fn complete_value(&mut self) {
        if let Some(value) = &mut self.value
            && let [choice] = self.flag.choices_starting(value)[..]
        {
            *value = choice.into();
        }
    }

    /// An error is what is wrong with the value.
    pub fn apply(&self, settings: &mut Settings) -> Result<()> {
        match self.flag.action {
            Action::Switch(set) => set(settings, !self.is_negation),
            Action::Value(_, set) => {
                let by_default = OsStr::new(self.flag.default_value.unwrap_or_default());
                set(settings, self.value.as_deref().unwrap_or(by_default))?;
            }
        }
        Ok(())
    }
}

/// With `stops_at_operand`, flags must come first, as POSIX has it.
pub fn words(
    arguments: impl IntoIterator<Item = OsString>,
    vocabulary: Vocabulary,
    stops_at_operand: bool,
) -> Vec<Word> {
    let arguments = RawArgs::new(arguments);
    let (mut cursor, mut words) = (arguments.cursor(), Vec::new());
    while let Some(argument) = arguments.next(&mut cursor).filter(|it| !it.is_escape()) {
        let whole = argument.to_value_os();
        if let Some(bundle) = argument.to_short() {
            unbundle(bundle, vocabulary, &mut words);
        } else if let Some((name, value)) = argument.to_long() {
            let name = name.unwrap_or("\u{FFFD}");
            words.push(match long_flags(vocabulary, name)[..] {
                [Spelling { flag, is_negation, .. }] => {
                    let (typed, value) = (format!("--{name}"), value.map(Into::into));
                    Word::Flag(Given { flag, is_negation, typed, value })
                }
                ref candidates => Word::UnknownName(whole.into(), candidates.into()),
            });
        } else {
            words.push(Word::Operand(whole.into()));
            if stops_at_operand {
                break;
            }
        }
        if let Some(Word::Flag(given)) = words.last_mut()
            && given.lacks_value()
        {
            given.value = arguments.next_os(&mut cursor).map(Into::into);
        }
    }
    let rest = std::iter::from_fn(|| arguments.next_os(&mut cursor));
    words.extend(rest.map(|operand| Word::Operand(operand.into())));
    words
}

fn unbundle(mut bundle: ShortFlags<'_>, vocabulary: Vocabulary, words: &mut Vec<Word>) {
    let (is_ripgreps, mut follows_digit) = (vocabulary == Vocabulary::Ripgrep, false);
    while let Some(letter) = bundle.next_flag() {
        let letter = letter.unwrap_or(char::REPLACEMENT_CHARACTER);
        let is_digit = letter.is_ascii_digit() && !is_ripgreps;
        let meant = if is_digit { 'C' } else { letter };
        let has_letter =
            |flag: &&Flag| vocabulary.letters(flag).is_some_and(|it| it.contains(meant));
        match (vocabulary.flags().find(has_letter), words.last_mut()) {
            (_, Some(Word::Flag(Given { value: Some(number), .. })))
                if is_digit && follows_digit =>
            {
                number.push(letter.to_string());
            }
            (Some(flag), _) => {
                let value = match () {
                    _ if is_digit => Some(letter.to_string().into()),
                    _ if flag.needs_value() => bundle.next_value_os().map(|value| {
                        value.strip_prefix("=").filter(|_| is_ripgreps).unwrap_or(value).into()
                    }),
                    _ => None,
                };
                words.push(Word::Flag(Given {
                    flag,
                    is_negation: false,
                    typed: format!("-{letter}"),
                    value,
                }));
            }
            (None, _) => words.push(Word::UnknownLetter(letter)),
        }
        follows_digit = is_digit;
    }
}

/// The flag with this name, or those whose names start so. What is short for one flag stays so,
/// even if a newer one starts alike.
fn long_flags(vocabulary: Vocabulary, name: &str) -> Vec<Spelling> {
    let exact = vocabulary.spellings().find(|it| it.name == name);
    if exact.is_some() || vocabulary == Vocabulary::Ripgrep {
        return Vec::from_iter(exact);
    }
    let mut starting =
        Vec::from_iter(vocabulary.spellings().filter(|it| it.name.starts_with(name)));
    let oldest = starting.iter().map(|it| it.seniority()).min();
    starting.retain(|it| Some(it.seniority()) == oldest);
    starting.dedup_by_key(|it| (it.flag.long, it.is_negation));
    starting
}
