//! Lists of rules in the syntax of `.gitignore`, compiled into regex sets.

use std::borrow::Cow;
use std::path::{MAIN_SEPARATOR, Path};

use anyhow::{Result, anyhow};
use rxmatch::bytes::{RegexSet, RegexSetBuilder};

use crate::input::UTF8_BOM;
use crate::pattern::{Braces, size_limit, translate_wildcards};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Include,
    Exclude,
}

#[derive(Clone, Copy)]
pub struct Candidate<'c> {
    /// From the directory that the rules are about.
    pub path: &'c [u8],
    pub name: &'c [u8],
    pub is_directory: bool,
}

/// A path as rules see it, whatever the system's separator.
pub fn with_slashes(path: &Path) -> Cow<'_, [u8]> {
    let bytes = path.as_os_str().as_encoded_bytes();
    match MAIN_SEPARATOR as u8 {
        b'/' => bytes.into(),
        separator => {
            bytes.iter().map(|&byte| if byte == separator { b'/' } else { byte }).collect()
        }
    }
}

struct Rule {
    regex: String,
    /// It has a slash before its end, and so is about the whole path and not just the name.
    is_anchored: bool,
    effect: Effect,
}

#[derive(Clone, Copy)]
struct Effect {
    /// The rule's place in its list. The last that matches decides.
    rank: usize,
    is_negated: bool,
    is_for_directories: bool,
}

impl Rule {
    fn parse(text: &[u8], rank: usize, braces: Braces) -> Result<Rule, &'static str> {
        let (is_negated, text) = text.strip_prefix(b"!").map_or((false, text), |it| (true, it));
        let (is_for_directories, text) =
            text.strip_suffix(b"/").map_or((false, text), |it| (true, it));
        let text = text.strip_prefix(b"**/").filter(|it| !it.contains(&b'/')).unwrap_or(text);
        Ok(Rule {
            regex: translate_wildcards(text.strip_prefix(b"/").unwrap_or(text), braces)?,
            is_anchored: text.contains(&b'/'),
            effect: Effect { rank, is_negated, is_for_directories },
        })
    }
}

/// Rules that look at the same text.
struct Group {
    set: RegexSet,
    effects: Vec<Effect>,
}

impl Group {
    fn new(rules: &[Rule], ignores_case: bool) -> Result<Option<Group>, rxmatch::Error> {
        if rules.is_empty() {
            return Ok(None);
        }
        let set = RegexSetBuilder::new(rules.iter().map(|rule| &rule.regex))
            .unicode(false)
            .dot_matches_new_line(true)
            .case_insensitive(ignores_case)
            .size_limit(size_limit(rules.iter().map(|rule| rule.regex.len()).sum()))
            .build()?;
        Ok(Some(Group { set, effects: rules.iter().map(|rule| rule.effect).collect() }))
    }

    fn last_match(&self, text: &[u8], is_directory: bool) -> Option<Effect> {
        // Most names match nothing, which is quicker to learn.
        self.set.is_match(text).then_some(())?;
        let effects = self.set.matches(text).into_iter().map(|index| self.effects[index]);
        effects.rev().find(|effect| is_directory || !effect.is_for_directories)
    }
}

pub struct RuleList {
    for_names: Option<Group>,
    for_paths: Option<Group>,
}

impl RuleList {
    fn new(rules: Vec<Rule>, ignores_case: bool) -> Result<RuleList, rxmatch::Error> {
        let (anchored, free): (Vec<Rule>, _) = rules.into_iter().partition(|it| it.is_anchored);
        Ok(RuleList {
            for_names: Group::new(&free, ignores_case)?,
            for_paths: Group::new(&anchored, ignores_case)?,
        })
    }

    /// The rules of an ignore file. As in git, a malformed one matches nothing.
    pub fn from_file(text: &[u8], ignores_case: bool) -> Result<RuleList, rxmatch::Error> {
        let lines = text.strip_prefix(UTF8_BOM).unwrap_or(text).split(|&byte| byte == b'\n');
        let rules = lines
            .map(|line| without_trailing_spaces(line.strip_suffix(b"\r").unwrap_or(line)))
            .filter(|line| !line.is_empty() && !line.starts_with(b"#"))
            .enumerate()
            .filter_map(|(rank, line)| Rule::parse(line, rank, Braces::Literal).ok());
        RuleList::new(rules.collect(), ignores_case)
    }

    /// What an ignore file with these rules says.
    pub fn judge(&self, candidate: Candidate<'_>) -> Option<Verdict> {
        let is_negated = self.last_match(candidate)?.is_negated;
        Some(if is_negated { Verdict::Include } else { Verdict::Exclude })
    }

    fn last_match(&self, candidate: Candidate<'_>) -> Option<Effect> {
        let in_group = |group: &Option<Group>, text: &[u8]| {
            group.as_ref()?.last_match(text, candidate.is_directory)
        };
        let by_name = in_group(&self.for_names, candidate.name);
        let by_path = in_group(&self.for_paths, candidate.path);
        by_name.into_iter().chain(by_path).max_by_key(|effect| effect.rank)
    }
}

fn without_trailing_spaces(line: &[u8]) -> &[u8] {
    let (mut at, mut end) = (0, 0);
    while let Some(&byte) = line.get(at) {
        at = line.len().min(at + if byte == b'\\' { 2 } else { 1 });
        end = if byte == b' ' { end } else { at };
    }
    &line[..end]
}

/// Globs from the command line. They name what is wanted, and with `!` what is not.
pub struct Choice {
    rules: RuleList,
    /// Some glob names what is wanted, so other files are not.
    is_exclusive: bool,
}

impl Choice {
    pub fn new(globs: &[impl AsRef<[u8]>]) -> Result<Option<Choice>> {
        let parse = |(rank, glob): (usize, &[u8])| {
            Rule::parse(glob, rank, Braces::Alternatives)
                .map_err(|cause| anyhow!("glob `{}`: {cause}", String::from_utf8_lossy(glob)))
        };
        let globs = globs.iter().map(AsRef::as_ref).filter(|glob| !glob.is_empty());
        let rules: Vec<Rule> = globs.enumerate().map(parse).collect::<Result<_>>()?;
        if rules.is_empty() {
            return Ok(None);
        }
        let is_exclusive = rules.iter().any(|rule| !rule.effect.is_negated);
        Ok(Some(Choice { rules: RuleList::new(rules, false)?, is_exclusive }))
    }

    pub(super) fn judge(&self, candidate: Candidate<'_>) -> Option<Verdict> {
        match self.rules.last_match(candidate) {
            Some(Effect { is_negated: false, .. }) => Some(Verdict::Include),
            Some(Effect { is_negated: true, .. }) => Some(Verdict::Exclude),
            None => (self.is_exclusive && !candidate.is_directory).then_some(Verdict::Exclude),
        }
    }
}
