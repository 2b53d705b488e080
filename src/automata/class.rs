//! Sets of characters as pattern text, both ways. A set gets the shortest spelling found, so that
//! the digits of Unicode come back as `\d`.

use std::sync::OnceLock;

use crate::hash::FastSet;
use crate::syntax::hir::Node;
use crate::syntax::{self, Options};
use crate::unicode::property::{self, Perl};
use crate::unicode::{CharSet, Unit};

/// A set with no more ranges than this is spelled out without looking for names.
const FEW_RANGES: usize = 6;

/// The characters that `text` matches, if it is a pattern of just one class or character.
pub(super) fn parse(text: &str) -> Option<CharSet> {
    let parsed = syntax::parse(&[text.to_owned()], &Options::default()).ok()?.pop()?;
    match &parsed.hir.node {
        Node::Set(set) => Some(set.intersection(&CharSet::all_chars())),
        Node::Literal(units) if units.len() == 1 => Some(CharSet::single(units[0])),
        _ => None,
    }
}

/// A pattern for one character of `set`.
pub(super) fn spell(set: &CharSet) -> String {
    let others = complement(set);
    match set.as_single() {
        Some(unit) => escaped(unit, r"\.+*?()|[]{}^$"),
        None if others == CharSet::single('\n'.into()) => ".".to_owned(),
        None if set.ranges().len().min(others.ranges().len()) <= FEW_RANGES => spell_ranges(set),
        None if !is_like_a_named_set(set) => spell_ranges(set),
        None => match named().iter().find(|named| named.set == *set) {
            Some(named) => named.name.clone(),
            None => shortest([false, true].into_iter().flat_map(|subtracts| {
                let [ours, theirs] = [set, &others].map(|it| with_names(it, subtracts));
                [format!("[{ours}]"), format!("[^{theirs}]")]
            })),
        },
    }
}

/// A class for `set` that means the same in every version of Unicode.
pub(super) fn spell_ranges(set: &CharSet) -> String {
    let others = complement(set);
    if set.is_empty() {
        r"[^\s\S]".to_owned()
    } else if others.is_empty() {
        r"[\s\S]".to_owned()
    } else {
        shortest([format!("[{}]", ranges(set)), format!("[^{}]", ranges(&others))])
    }
}

pub(super) fn is_printable(c: char) -> bool {
    c.is_ascii_graphic() || c.escape_debug().len() == 1
}

fn complement(set: &CharSet) -> CharSet {
    CharSet::all_chars().difference(set)
}

fn shortest(texts: impl IntoIterator<Item = String>) -> String {
    texts.into_iter().min_by_key(|text| text.chars().count()).unwrap_or_default()
}

fn escaped(unit: Unit, special: &str) -> String {
    match char::from_u32(unit) {
        Some(c @ ('\t' | '\n' | '\r')) => c.escape_debug().to_string(),
        Some(c) if special.contains(c) => format!("\\{c}"),
        Some(c) if is_printable(c) => c.to_string(),
        _ if unit < 0x100 => format!("\\x{unit:02X}"),
        _ => format!("\\x{{{unit:X}}}"),
    }
}

/// The inside of a class, as ranges alone.
fn ranges(set: &CharSet) -> String {
    let member = |unit: Unit| escaped(unit, r"\[]^-");
    let range = |&(low, high): &(Unit, Unit)| match high - low {
        0 => member(low),
        1 => member(low) + &member(high),
        _ => member(low) + "-" + &member(high),
    };
    set.ranges().iter().map(range).collect()
}

/// The inside of a class, with names for as long as they shorten it. With `subtracts`, a named set
/// may be used less some of its members, as in `[^\Wa]`.
fn with_names(set: &CharSet, subtracts: bool) -> String {
    let mut text = String::new();
    let mut rest = set.clone();
    while rest.ranges().len() > FEW_RANGES {
        // A range takes some four characters to write.
        let options = named().iter().enumerate().filter_map(|(index, named)| {
            let may_exceed = subtracts && (index < COMMON_NAMES || named.set.ranges().len() > 50);
            if !may_exceed && !named.set.ranges().iter().all(|&range| covers(set, range)) {
                return None;
            }
            let (excess, left) = (named.set.difference(set), rest.difference(&named.set));
            let excess_cost = match excess.ranges().len() {
                0 => 0,
                _ if index >= COMMON_NAMES => 4 * excess.ranges().len() + 3,
                _ => with_names(&excess, false).chars().count() + 3,
            };
            let cost = named.name.len() + excess_cost + 4 * left.ranges().len();
            Some((cost, named, excess, left))
        });
        let best = options.min_by_key(|option| option.0);
        let Some((_, named, excess, left)) = best.filter(|it| it.0 < 4 * rest.ranges().len())
        else {
            break;
        };
        text += &match excess.is_empty() {
            true => named.name.clone(),
            false => format!("[^{}{}]", named.opposite, with_names(&excess, false)),
        };
        rest = left;
    }
    text + &ranges(&rest)
}

/// A name saves writing only the ends of ranges that it shares with `set`. Trying every name is
/// slow, so this looks for those ends in all of them at once.
fn is_like_a_named_set(set: &CharSet) -> bool {
    fn ends(set: &CharSet) -> impl Iterator<Item = Unit> {
        set.ranges().iter().flat_map(|range| [range.0, range.1 + 1])
    }
    static ENDS: OnceLock<FastSet<Unit>> = OnceLock::new();
    let known = ENDS.get_or_init(|| named().iter().flat_map(|it| ends(&it.set)).collect());
    ends(set).filter(|end| known.contains(end)).count() > FEW_RANGES
}

fn covers(set: &CharSet, (low, high): (Unit, Unit)) -> bool {
    let index = set.ranges().partition_point(|range| range.1 < low);
    set.ranges().get(index).is_some_and(|range| range.0 <= low && high <= range.1)
}

struct Named {
    name: String,
    opposite: String,
    set: CharSet,
}

/// `\d`, `\s`, `\w` and their opposites, which come first in [`named`].
const COMMON_NAMES: usize = 6;

/// The sets that have names, shortest name first.
fn named() -> &'static [Named] {
    static NAMED: OnceLock<Vec<Named>> = OnceLock::new();
    NAMED.get_or_init(|| {
        let perl = [("d", Perl::Digit), ("s", Perl::Space), ("w", Perl::Word)];
        let perl = perl.map(|(name, perl)| {
            (format!("\\{name}"), format!("\\{}", name.to_uppercase()), perl.unicode().clone())
        });
        let properties = property::named_sets().map(|(name, set)| {
            let name = name[..1].to_uppercase() + &name[1..];
            (format!("\\p{{{name}}}"), format!("\\P{{{name}}}"), set)
        });
        let mut all = Vec::new();
        for (name, opposite, set) in perl.into_iter().chain(properties) {
            let others = complement(&set);
            let set = complement(&others);
            if set.ranges().len() > FEW_RANGES {
                all.push(Named { name: name.clone(), opposite: opposite.clone(), set });
                all.push(Named { name: opposite, opposite: name, set: others });
            }
        }
        all.sort_by_key(|named| named.name.len());
        all
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_name_means_its_set_and_is_known_to_regex() {
        for Named { name, set, .. } in named() {
            assert_eq!(parse(name).as_ref(), Some(set), "{name}");
            let member = char::from_u32(set.ranges()[1].0).unwrap().to_string();
            assert!(regex::Regex::new(name).unwrap().is_match(&member), "{name}");
        }
    }
}
