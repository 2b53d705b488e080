//! Chooses files by name: `--include`, `--exclude` and `--exclude-dir`.

use anyhow::Result;
use rxmatch::bytes::Regex;

use crate::pattern::{Charset, compile_globs};

pub struct Rule {
    pub glob: Vec<u8>,
    pub includes: bool,
}

/// The last rule that matches a name decides. If none does, the name is let in unless the first
/// rule is one that includes.
pub struct NameFilter {
    /// Neighbouring rules of one kind, and whether they include.
    groups: Vec<(Regex, bool)>,
}

impl NameFilter {
    pub fn new(rules: &[Rule], charset: Charset) -> Result<NameFilter> {
        let groups = rules.chunk_by(|a, b| a.includes == b.includes).map(|group| {
            let globs = group.iter().map(|rule| rule.glob.as_slice());
            Ok((compile_globs(globs, charset)?, group[0].includes))
        });
        Ok(NameFilter { groups: groups.collect::<Result<_>>()? })
    }

    /// Judges a name found in a directory.
    pub fn admits(&self, name: &[u8]) -> bool {
        self.decide(|globs| globs.is_match(name))
    }

    /// Judges a path from the command line, where a glob may match from any slash on.
    pub fn admits_operand(&self, path: &[u8]) -> bool {
        let starts =
            || [0].into_iter().chain(memchr::memchr_iter(b'/', path).map(|slash| slash + 1));
        self.decide(|globs| starts().any(|start| globs.is_match(&path[start..])))
    }

    fn decide(&self, matches: impl Fn(&Regex) -> bool) -> bool {
        match self.groups.iter().rfind(|(globs, _)| matches(globs)) {
            Some(&(_, includes)) => includes,
            None => self.groups.first().is_none_or(|&(_, includes)| !includes),
        }
    }
}
