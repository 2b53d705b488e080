//! Checks the template of `--replace`.

use anyhow::{Result, ensure};

use super::translate::translate;
use super::{Engine, Matcher, Matching, PatternList};

/// Refuses a group that would vanish from the output in silence, or be taken for another.
/// `matcher` is all of `patterns` together.
pub fn check_template(
    template: &[u8],
    patterns: &PatternList,
    matcher: &Matcher,
    matching: Matching,
) -> Result<()> {
    let names = matcher.main.group_names();
    for group in groups(&String::from_utf8_lossy(template)) {
        let exists = match group.parse::<usize>() {
            Ok(number) => number < names.len(),
            Err(_) => {
                ensure!(
                    !is_ambiguous(group, patterns, matching),
                    "--replace: `{group}` is not the same group in every pattern\n\
                     help: give it the same number in each, or join the patterns with `|`"
                );
                names.contains(&Some(group))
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
fn is_ambiguous(name: &str, patterns: &PatternList, matching: Matching) -> bool {
    if patterns.iter().nth(1).is_none() {
        return false;
    }
    let with_groups = patterns.iter().filter(|pattern| pattern.text.contains(&b'('));
    let alone: Vec<Engine> = with_groups
        .filter_map(|pattern| {
            let translated = translate(pattern, matching, &mut Vec::new()).ok()?;
            Engine::new(&PatternList::new([pattern.text]), &[translated], matching).ok()
        })
        .collect();
    let number_in = |engine: &Engine| engine.group_names().iter().position(|&it| it == Some(name));
    let Some(number) = alone.iter().find_map(number_in) else { return false };
    alone.iter().any(|it| number_in(it) != (number < it.group_names().len()).then_some(number))
}
