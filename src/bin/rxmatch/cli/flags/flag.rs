//! What is known of one flag: its names, who has it, its help and its effect.

use std::ffi::OsStr;

use anyhow::Result;

use crate::cli::settings::Settings;

/// Of the flags that an abbreviation could stand for, the most senior has it. A new flag goes into
/// a new last rank, and so cannot change what a command meant before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Seniority {
    Grep,
    Second,
    Third,
    Fourth,
}

#[derive(Clone, Copy)]
pub enum Action {
    /// It is told whether the flag is on, or is its negation.
    Switch(fn(&mut Settings, bool)),
    /// With the value's name.
    Value(&'static str, fn(&mut Settings, &OsStr) -> Result<()>),
}

#[derive(Clone, Copy)]
pub struct Flag {
    /// Empty if it has only a letter.
    pub long: &'static str,
    pub aliases: &'static [&'static str],
    pub negation: Option<&'static str>,
    /// Its rank and letters under the program's own name, if it is there. grep has the first rank.
    pub own: Option<(Seniority, &'static str)>,
    /// Its letters in ripgrep, if it is there.
    pub ripgreps: Option<&'static str>,
    pub action: Action,
    pub choices: &'static [&'static str],
    /// If there is one, a value must be joined to the flag by `=`.
    pub default_value: Option<&'static str>,
    pub help: &'static str,
}

pub const fn switch(long: &'static str, set: fn(&mut Settings, bool)) -> Flag {
    Flag::new(long, Action::Switch(set))
}

pub const fn value(
    long: &'static str,
    name: &'static str,
    set: fn(&mut Settings, &OsStr) -> Result<()>,
) -> Flag {
    Flag::new(long, Action::Value(name, set))
}

impl Flag {
    const fn new(long: &'static str, action: Action) -> Flag {
        Flag {
            long,
            aliases: &[],
            negation: None,
            own: None,
            ripgreps: None,
            action,
            choices: &[],
            default_value: None,
            help: "",
        }
    }

    /// GNU grep has it, and so has the program under its own name.
    pub const fn grep(self, letters: &'static str) -> Flag {
        self.own(Seniority::Grep, letters)
    }

    pub const fn own(self, seniority: Seniority, letters: &'static str) -> Flag {
        Flag { own: Some((seniority, letters)), ..self }
    }

    pub const fn rg(self, letters: &'static str) -> Flag {
        Flag { ripgreps: Some(letters), ..self }
    }

    /// ripgrep has it, and under the program's own name it has no letter.
    pub const fn lent(self, letters: &'static str) -> Flag {
        self.rg(letters).own(Seniority::Fourth, "")
    }

    pub const fn alias(self, aliases: &'static [&'static str]) -> Flag {
        Flag { aliases, ..self }
    }

    pub const fn undo(self, negation: &'static str) -> Flag {
        Flag { negation: Some(negation), ..self }
    }

    pub const fn of(self, choices: &'static [&'static str]) -> Flag {
        Flag { choices, ..self }
    }

    pub const fn or(self, default_value: &'static str) -> Flag {
        Flag { default_value: Some(default_value), ..self }
    }

    pub const fn help(self, help: &'static str) -> Flag {
        Flag { help, ..self }
    }

    pub fn takes_value(&self) -> bool {
        matches!(self.action, Action::Value(..))
    }

    pub fn needs_value(&self) -> bool {
        self.takes_value() && self.default_value.is_none()
    }

    pub fn choices_starting(&self, start: &OsStr) -> Vec<&'static str> {
        let starts = |name: &&str| name.as_bytes().starts_with(start.as_encoded_bytes());
        self.choices.iter().copied().filter(starts).collect()
    }
}
