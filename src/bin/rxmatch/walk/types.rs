//! The kinds of file that `-t` knows by name.

use std::collections::BTreeMap;

use anyhow::{Result, anyhow, ensure};

use super::rules::{Choice, Glob};
use crate::pattern::Wildcards;
use crate::program::Manner;

/// ripgrep's types. Each line has some names, and the globs that they share.
const TYPES: &str = include_str!("types.txt");
/// The types that mean something else under the program's own name, as they always have.
const OWN_TYPES: &str = include_str!("own_types.txt");
const ALL: &str = "all";

pub enum TypeChange {
    /// `name:glob`, or `name:include:other,types`.
    Add(String),
    Clear(String),
}

pub struct Types {
    globs: BTreeMap<String, Vec<String>>,
    manner: Manner,
}

impl Types {
    pub fn new(changes: &[TypeChange], manner: Manner) -> Result<Types> {
        let mut types = Types { globs: BTreeMap::new(), manner };
        let own = if manner == Manner::Grep { OWN_TYPES } else { "" };
        let lines = TYPES.lines().chain(own.lines());
        for (names, globs) in lines.filter_map(|line| line.split_once(": ")) {
            for name in names.split(' ') {
                types.globs.insert(name.into(), globs.split(' ').map(Into::into).collect());
            }
        }
        for change in changes {
            match change {
                TypeChange::Add(definition) => types.add(definition)?,
                TypeChange::Clear(name) => _ = types.globs.remove(name),
            }
        }
        Ok(types)
    }

    fn add(&mut self, definition: &str) -> Result<()> {
        let (name, globs) = match definition.split(':').collect::<Vec<_>>()[..] {
            [name, glob] if !glob.is_empty() => (name, vec![glob.to_owned()]),
            [name, "include", others] => {
                let each = others.split(',').map(|other| self.globs_of(other));
                (name, each.collect::<Result<Vec<_>>>()?.concat())
            }
            _ => ("", Vec::new()),
        };
        ensure!(
            !name.is_empty() && name != ALL && name.chars().all(char::is_alphanumeric),
            "invalid definition `{definition}`; write NAME:GLOB or NAME:include:TYPE,TYPE, \
             with letters and digits for the name"
        );
        self.globs.entry(name.into()).or_default().extend(globs);
        Ok(())
    }

    fn globs_of(&self, name: &str) -> Result<&[String]> {
        self.globs.get(name).map(Vec::as_slice).ok_or_else(|| match self.manner {
            Manner::Grep => anyhow!("unknown file type `{name}`; --type-list shows them all"),
            Manner::Ripgrep => anyhow!("unrecognized file type: {name}"),
        })
    }

    /// Takes names, and whether each is wanted. The last that a file belongs to decides.
    pub fn choose(&self, choices: &[(String, bool)], syntax: Wildcards) -> Result<Option<Choice>> {
        let mut rules = Vec::new();
        for (name, is_wanted) in choices {
            let globs: Vec<&String> = match name.as_str() {
                ALL => self.globs.values().flatten().collect(),
                name => self.globs_of(name)?.iter().collect(),
            };
            rules.extend(globs.into_iter().map(|glob| {
                let sign = if *is_wanted { "" } else { "!" };
                // Here these are plain characters, where they would start a rule otherwise.
                let escape = if glob.starts_with(['!', '#']) { "\\" } else { "" };
                Glob { text: format!("{sign}{escape}{glob}").into(), ignores_case: false }
            }));
        }
        Choice::new(&rules, syntax)
    }

    /// A line for each name, in the order of the alphabet.
    pub fn list(mut self) -> String {
        if self.manner == Manner::Ripgrep {
            self.globs.values_mut().for_each(|globs| globs.sort_unstable());
        }
        self.globs.iter().map(|(name, globs)| format!("{name}: {}\n", globs.join(", "))).collect()
    }
}
