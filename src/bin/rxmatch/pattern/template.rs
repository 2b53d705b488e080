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
    for group in parts(template).filter_map(|(_, group)| group) {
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

/// Cuts a template into plain texts, each with the name or number of the group that follows it.
fn parts(mut rest: &[u8]) -> impl Iterator<Item = (&[u8], Option<&str>)> {
    std::iter::from_fn(move || {
        let dollar = memchr::memchr(b'$', Some(rest).filter(|it| !it.is_empty())?);
        let Some(dollar) = dollar else { return Some((std::mem::take(&mut rest), None)) };
        let (whole, after) = (rest, &rest[dollar + 1..]);
        let (name, len) = match (after, memchr::memchr(b'}', after)) {
            ([b'{', ..], Some(close)) => (&after[1..close], close + 1),
            _ => {
                let len = after
                    .iter()
                    .take_while(|&&it| it.is_ascii_alphanumeric() || it == b'_')
                    .count();
                (&after[..len], len)
            }
        };
        if len == 0 {
            rest = after.strip_prefix(b"$").unwrap_or(after);
            return Some((&whole[..=dollar], None));
        }
        rest = &after[len..];
        Some((&whole[..dollar], str::from_utf8(name).ok().filter(|name| !name.is_empty())))
    })
}

pub fn expand<'t>(template: &[u8], text_of: impl Fn(&str) -> Option<&'t [u8]>) -> Vec<u8> {
    let mut expanded = Vec::new();
    for (plain, group) in parts(template) {
        expanded.extend_from_slice(plain);
        expanded.extend_from_slice(group.and_then(&text_of).unwrap_or_default());
    }
    expanded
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
