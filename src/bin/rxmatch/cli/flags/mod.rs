//! The flags of all three names. `--help`, the man pages and the completions come from here too.

// A flag is easier to read on two or three lines than on six.
#[rustfmt::skip]
mod files;
mod flag;
#[rustfmt::skip]
mod output;
#[rustfmt::skip]
mod patterns;
#[rustfmt::skip]
mod program;

pub use flag::{Action, Flag, Seniority};
pub use output::is_colour;

pub const SECTIONS: [(&str, &[Flag]); 7] = [
    ("Patterns", patterns::PATTERNS),
    ("Selection", patterns::SELECTION),
    ("Output", output::OUTPUT),
    ("Context", output::CONTEXT),
    ("Files", files::FILES),
    ("Projects", files::PROJECTS),
    ("Program", program::PROGRAM),
];

/// The flags that one name has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Vocabulary {
    Own,
    Grep,
    Ripgrep,
}

/// One long name of a flag.
#[derive(Clone, Copy)]
pub struct Spelling {
    pub flag: &'static Flag,
    pub name: &'static str,
    pub is_negation: bool,
}

impl Spelling {
    pub fn seniority(self) -> Seniority {
        self.flag.own.filter(|_| !self.is_negation).map_or(Seniority::Fourth, |own| own.0)
    }
}

impl Vocabulary {
    /// The letters of a flag, if it is one of these.
    pub fn letters(self, flag: &Flag) -> Option<&'static str> {
        match (self, flag.own) {
            (Vocabulary::Ripgrep, _) => flag.ripgreps,
            (Vocabulary::Own, Some((_, letters))) => Some(letters),
            (Vocabulary::Grep, Some((Seniority::Grep, letters))) => Some(letters),
            _ => None,
        }
    }

    pub fn flags(self) -> impl Iterator<Item = &'static Flag> {
        let obsolete = (self == Vocabulary::Grep).then_some(&program::OBSOLETE);
        let listed = SECTIONS.into_iter().flat_map(|(_, flags)| flags);
        listed.filter(move |flag| self.letters(flag).is_some()).chain(obsolete)
    }

    pub fn negation(self, flag: &Flag) -> Option<&'static str> {
        flag.negation.filter(|_| self != Vocabulary::Grep)
    }

    pub fn spellings(self) -> impl Iterator<Item = Spelling> {
        self.flags().filter(|flag| !flag.long.is_empty()).flat_map(move |flag| {
            let names = [flag.long].into_iter().chain(flag.aliases.iter().copied());
            let negation =
                self.negation(flag).map(|name| Spelling { flag, name, is_negation: true });
            names.map(move |name| Spelling { flag, name, is_negation: false }).chain(negation)
        })
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn no_name_or_letter_has_two_meanings() {
        for vocabulary in [Vocabulary::Own, Vocabulary::Grep, Vocabulary::Ripgrep] {
            let letters = vocabulary.flags().flat_map(|it| vocabulary.letters(it).unwrap().chars());
            let mut seen = HashSet::new();
            for name in
                letters.map(String::from).chain(vocabulary.spellings().map(|it| it.name.into()))
            {
                assert!(seen.insert(name.clone()), "{name}");
            }
        }
    }

    #[test]
    fn no_name_takes_over_an_abbreviation_of_an_older_one() {
        let all: Vec<Spelling> = Vocabulary::Own.spellings().collect();
        for new in all.iter().filter(|it| it.seniority() == Seniority::Fourth) {
            let older = all.iter().filter(|it| it.seniority() < Seniority::Fourth);
            assert_eq!(older.map(|it| it.name).find(|name| name.starts_with(new.name)), None);
        }
    }
}
