//! Checks the template of `--replace`.

use anyhow::{Result, ensure};
use rxmatch::bytes::Regex;

use super::PatternList;
use super::spell;

/// Refuses a group that would vanish from the output in silence, or be taken for another.
/// `regex` is all of `patterns` together.
pub fn check_template(template: &[u8], patterns: &PatternList, regex: &Regex) -> Result<()> {
    for group in groups(&String::from_utf8_lossy(template)) {
        let exists = match group.parse::<usize>() {
            Ok(number) => number < regex.captures_len(),
            Err(_) => {
                ensure!(
                    !is_ambiguous(group, patterns),
                    "--replace: `{group}` is not the same group in every pattern\n\
                     help: give it the same number in each, or join the patterns with `|`"
                );
                number_of(group, regex).is_some()
            }
        };
        ensure!(
            exists,
            "--replace: the pattern has no group `{group}`\n\
             help: write `${{1}}st` to part a group from the text after it, \
             or `$$` for a dollar sign"
        );
    }
    Ok(())
}

/// The names and numbers that a template refers to.
fn groups(mut template: &str) -> Vec<&str> {
    let mut groups = Vec::new();
    while let Some((_, after)) = template.split_once('$') {
        let braced = after.strip_prefix('{').and_then(|after| after.split_once('}'));
        let bare_len = after.find(|c: char| !c.is_ascii_alphanumeric() && c != '_');
        let (group, rest) =
            braced.unwrap_or_else(|| after.split_at(bare_len.unwrap_or(after.len())));
        groups.extend((!group.is_empty()).then_some(group));
        template = after.strip_prefix('$').unwrap_or(rest);
    }
    groups
}

/// Together the patterns have one set of numbers, and a name stands for just one of them.
fn is_ambiguous(name: &str, patterns: &PatternList) -> bool {
    if patterns.iter().nth(1).is_none() {
        return false;
    }
    let with_groups = patterns.iter().filter(|pattern| pattern.text.contains(&b'('));
    let alone: Vec<Regex> =
        with_groups.filter_map(|pattern| Regex::new(&spell::native(pattern.text)).ok()).collect();
    let Some(number) = alone.iter().find_map(|regex| number_of(name, regex)) else { return false };
    alone
        .iter()
        .any(|regex| number_of(name, regex) != (number < regex.captures_len()).then_some(number))
}

fn number_of(name: &str, regex: &Regex) -> Option<usize> {
    regex.capture_names().position(|known| known == Some(name))
}
