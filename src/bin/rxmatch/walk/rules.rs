//! Lists of rules in the syntax of `.gitignore`, compiled into regex sets.

use std::borrow::Cow;
use std::io::{self, Read};
use std::path::{MAIN_SEPARATOR, Path};

use anyhow::{Result, anyhow};
use rxmatch::bytes::{Regex, RegexBuilder, RegexSet, RegexSetBuilder};

use crate::input::UTF8_BOM;
use crate::os::{self, Kind};
use crate::pattern::{Wildcards, size_limit, translate_wildcards};

/// A larger set may search for its rules one by one, which pays on a long text and not on a name.
const MOST_UNSCREENED: usize = 16;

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

/// The contents of a regular file. Anything else could block or never end, and counts as empty.
pub fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let mut text = Vec::new();
    if os::target(path)?.0 == Kind::File {
        os::open(path)?.read_to_end(&mut text)?;
    }
    Ok(text)
}

struct Rule {
    /// A group, with no anchors.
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
    fn parse(
        text: &[u8],
        rank: usize,
        syntax: Wildcards,
        ignores_case: bool,
    ) -> Result<Rule, String> {
        let whole = text;
        let (is_negated, text) = text.strip_prefix(b"!").map_or((false, text), |it| (true, it));
        let text = if text.is_empty() && syntax.are_ripgreps() { b"*" } else { text };
        let (is_for_directories, text) =
            text.strip_suffix(b"/").map_or((false, text), |it| (true, it));
        let text = text.strip_prefix(b"**/").filter(|it| !it.contains(&b'/')).unwrap_or(text);
        let regex = translate_wildcards(text.strip_prefix(b"/").unwrap_or(text), syntax);
        let regex = regex.map_err(|cause| match (String::from_utf8_lossy(whole), syntax) {
            (glob, Wildcards::Ripgrep) => format!("error parsing glob '{glob}': {cause}"),
            (glob, _) => format!("glob `{glob}`: {cause}"),
        })?;
        let has_slash = text.contains(&b'/');
        // One of ripgrep's classes may match a slash, so that the rule reaches beyond the name.
        let may_cross =
            syntax.are_ripgreps() && text.windows(2).any(|it| matches!(it, b"[!" | b"[^"));
        let start = if may_cross && !has_slash { "(?:.*/)?" } else { "" };
        Ok(Rule {
            regex: format!("(?s{}-u:{start}{regex})", if ignores_case { "i" } else { "" }),
            is_anchored: has_slash || may_cross,
            effect: Effect { rank, is_negated, is_for_directories },
        })
    }
}

/// Rules that look at the same text.
struct Group {
    set: RegexSet,
    /// Whether any rule matches, in one pass.
    screen: Option<Regex>,
    effects: Vec<Effect>,
}

impl Group {
    fn new(rules: &[Rule]) -> Result<Option<Group>, rxmatch::Error> {
        if rules.is_empty() {
            return Ok(None);
        }
        let regexes: Vec<&str> = rules.iter().map(|rule| &*rule.regex).collect();
        let limit = size_limit(regexes.iter().map(|regex| regex.len()).sum());
        let each = regexes.iter().map(|regex| format!("^{regex}$"));
        let set = RegexSetBuilder::new(each).size_limit(limit).build()?;
        let any =
            || RegexBuilder::new(&format!("^(?:{})$", regexes.join("|"))).size_limit(limit).build();
        let screen = (rules.len() > MOST_UNSCREENED).then(any).transpose()?;
        Ok(Some(Group { set, screen, effects: rules.iter().map(|rule| rule.effect).collect() }))
    }

    fn last_match(&self, text: &[u8], is_directory: bool) -> Option<Effect> {
        // Most names match nothing, which is quicker to learn.
        let has_match =
            self.screen.as_ref().map_or_else(|| self.set.is_match(text), |it| it.is_match(text));
        has_match.then_some(())?;
        let effects = self.set.matches(text).into_iter().map(|index| self.effects[index]);
        effects.rev().find(|effect| is_directory || !effect.is_for_directories)
    }
}

pub struct RuleList {
    for_names: Option<Group>,
    for_paths: Option<Group>,
}

impl RuleList {
    fn new(rules: Vec<Rule>) -> Result<RuleList, rxmatch::Error> {
        let (anchored, free): (Vec<Rule>, _) = rules.into_iter().partition(|it| it.is_anchored);
        Ok(RuleList { for_names: Group::new(&free)?, for_paths: Group::new(&anchored)? })
    }

    /// The rules of an ignore file. A malformed one matches nothing, and is told to `complain`.
    pub fn from_file(
        text: &[u8],
        syntax: Wildcards,
        ignores_case: bool,
        mut complain: impl FnMut(String),
    ) -> Result<RuleList, rxmatch::Error> {
        let lines = text.strip_prefix(UTF8_BOM).unwrap_or(text).split(|&byte| byte == b'\n');
        let rules = lines.zip(1..).filter_map(|(line, number)| {
            let rule = rule_in(line.strip_suffix(b"\r").unwrap_or(line), syntax)?;
            let parsed = Rule::parse(rule, number, syntax, ignores_case);
            parsed.map_err(|cause| complain(format!("line {number}: {cause}"))).ok()
        });
        RuleList::new(rules.collect())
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

/// A line without its trailing space, unless it is empty or a comment.
fn rule_in(line: &[u8], syntax: Wildcards) -> Option<&[u8]> {
    let rule = match syntax.are_ripgreps() {
        true if line.ends_with(br"\ ") => line,
        true => line.trim_ascii_end(),
        false => without_trailing_spaces(line),
    };
    Some(rule).filter(|rule| !rule.is_empty() && !rule.starts_with(b"#"))
}

fn without_trailing_spaces(line: &[u8]) -> &[u8] {
    let (mut at, mut end) = (0, 0);
    while let Some(&byte) = line.get(at) {
        at = line.len().min(at + if byte == b'\\' { 2 } else { 1 });
        end = if byte == b' ' { end } else { at };
    }
    &line[..end]
}

pub struct Glob {
    pub text: Vec<u8>,
    pub ignores_case: bool,
}

/// Globs from the command line. They name what is wanted, and with `!` what is not.
pub struct Choice {
    rules: RuleList,
    /// Some glob names what is wanted, so other files are not.
    is_exclusive: bool,
    has_characters: bool,
}

impl Choice {
    pub fn new(globs: &[Glob], syntax: Wildcards) -> Result<Option<Choice>> {
        let has_stray_byte = globs.iter().any(|glob| str::from_utf8(&glob.text).is_err());
        let syntax = if syntax == Wildcards::Characters && has_stray_byte {
            Wildcards::Bytes
        } else {
            syntax
        };
        let rules = globs.iter().enumerate().filter_map(|(rank, glob)| {
            let text = match syntax.are_ripgreps() {
                true => rule_in(&glob.text, syntax)?,
                false => Some(&*glob.text).filter(|text| !text.is_empty())?,
            };
            Some(Rule::parse(text, rank, syntax, glob.ignores_case).map_err(|it| anyhow!(it)))
        });
        let rules: Vec<Rule> = rules.collect::<Result<_>>()?;
        if rules.is_empty() {
            return Ok(None);
        }
        let is_exclusive = rules.iter().any(|rule| !rule.effect.is_negated);
        let has_characters = syntax == Wildcards::Characters;
        Ok(Some(Choice { rules: RuleList::new(rules)?, is_exclusive, has_characters }))
    }

    /// Whether the globs leave in a file, whose path is as it is printed.
    pub fn admits_file(&self, path: &Path) -> bool {
        let name = path.file_name().unwrap_or_default().as_encoded_bytes();
        let path = &with_slashes(path.strip_prefix(".").unwrap_or(path));
        self.judge(Candidate { path, name, is_directory: false }) != Some(Verdict::Exclude)
    }

    pub(super) fn judge(&self, candidate: Candidate<'_>) -> Option<Verdict> {
        // A stray byte stands for one character.
        if self.has_characters && str::from_utf8(candidate.path).is_err() {
            let [path, name] = [candidate.path, candidate.name].map(String::from_utf8_lossy);
            return self.judge(Candidate {
                path: path.as_bytes(),
                name: name.as_bytes(),
                ..candidate
            });
        }
        match self.rules.last_match(candidate) {
            Some(Effect { is_negated: false, .. }) => Some(Verdict::Include),
            Some(Effect { is_negated: true, .. }) => Some(Verdict::Exclude),
            None => (self.is_exclusive && !candidate.is_directory).then_some(Verdict::Exclude),
        }
    }
}
