//! Sets of characters as pattern text, both ways. A set gets the shortest spelling found, so that
//! the digits of Unicode come back as `\d`.

mod named;

use std::sync::OnceLock;

use crate::hash::FastSet;
use crate::syntax::hir::Node;
use crate::syntax::{self, Options};
use crate::unicode::{CharSet, Unit};

/// A set with no more ranges than this is spelled out without looking for names.
const FEW_RANGES: usize = 6;

/// The most members that are looked at one by one for their case.
const MAX_CASED: usize = 600;

/// Who is to read a class.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    /// People, and our own parser. It is always one class.
    Heading,
    /// Other engines too. It has no class inside a class, and only escapes that JavaScript accepts.
    Pattern,
}

/// The characters that `text` matches, if it is a pattern of just one class or character.
pub(super) fn parse(text: &str) -> Option<CharSet> {
    let parsed = syntax::parse(&[text.to_owned()], &Options::default()).ok()?.pop()?;
    match &parsed.hir.node {
        Node::Set(set) => Some(set.intersection(&CharSet::all_chars())),
        Node::Literal(units) if units.len() == 1 => Some(CharSet::single(units[0])),
        _ => None,
    }
}

/// `set` as one class or character.
pub(super) fn spell(set: &CharSet) -> String {
    Style::Heading.spell(set)
}

/// An atom that matches one character of `set`, for pasting into other engines.
pub(super) fn spell_portably(set: &CharSet) -> String {
    Style::Pattern.spell(set)
}

/// [`spell_portably`] for use after `(?i)`, if `set` has every case of its letters.
pub(super) fn spell_caseless(set: &CharSet) -> Option<String> {
    let one_case = |set: &CharSet| {
        let is_plain = |c: &char| c.to_uppercase().flat_map(char::to_lowercase).eq([*c]);
        let plain = set.units().filter_map(char::from_u32).filter(is_plain);
        let plain = CharSet::from_ranges(plain.map(|c| (c.into(), c.into())));
        plain.union(&set.difference(&plain.case_folded()))
    };
    (set.case_folded() == *set).then_some(())?;
    let (others, mut forms) = (complement(set), vec![set.clone()]);
    forms.extend((set.len() <= MAX_CASED).then(|| one_case(set)));
    forms.extend((others.len() <= MAX_CASED).then(|| complement(&one_case(&others))));
    forms.dedup();
    let texts = forms.iter().map(spell_portably);
    let sound = texts.filter(|text| parse(&format!("(?i){text}")).as_ref() == Some(set));
    sound.min_by_key(|text| text.chars().count())
}

/// A class for `set` that means the same in every version of Unicode.
pub(super) fn spell_ranges(set: &CharSet) -> String {
    Style::Heading.spell_ranges(set)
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

impl Style {
    fn spell(self, set: &CharSet) -> String {
        let others = complement(set);
        let ranges = set.ranges().len().min(others.ranges().len());
        match set.as_single() {
            Some(unit) => self.escaped(unit, r"\.+*?()|[]{}^$"),
            None if others == CharSet::single('\n'.into()) => ".".to_owned(),
            None if ranges <= FEW_RANGES || !is_like_a_named_set(set) => self.spell_ranges(set),
            None => match named::all(self).iter().find(|named| named.set == *set) {
                Some(named) => named.name.clone(),
                None => shortest([false, true].into_iter().flat_map(|subtracts| {
                    let [ours, theirs] = [set, &others].map(|it| self.with_names(it, subtracts));
                    self.classes(ours, theirs)
                })),
            },
        }
    }

    /// The ways to write a set from its own members, and from those of its complement.
    fn classes(self, ours: Vec<String>, theirs: Vec<String>) -> Vec<String> {
        let is_nested = |member: &String| self == Style::Pattern && member.starts_with('[');
        let (mut branches, plain): (Vec<String>, Vec<String>) =
            ours.into_iter().partition(is_nested);
        branches.extend(Some(format!("[{}]", plain.concat())).filter(|class| class != "[]"));
        let union = if branches.len() == 1 {
            branches.concat()
        } else {
            format!("({})", branches.join("|"))
        };
        let negated = (!theirs.iter().any(is_nested)).then(|| format!("[^{}]", theirs.concat()));
        [union].into_iter().chain(negated).collect()
    }

    fn spell_ranges(self, set: &CharSet) -> String {
        let others = complement(set);
        if set.is_empty() {
            r"[^\s\S]".to_owned()
        } else if others.is_empty() {
            r"[\s\S]".to_owned()
        } else {
            shortest([format!("[{}]", self.ranges(set)), format!("[^{}]", self.ranges(&others))])
        }
    }

    fn escaped(self, unit: Unit, special: &str) -> String {
        match char::from_u32(unit) {
            Some(c @ ('\t' | '\n' | '\r')) => c.escape_debug().to_string(),
            Some(c) if special.contains(c) => format!("\\{c}"),
            Some(c) if is_printable(c) => c.to_string(),
            _ if unit < 0x100 => format!("\\x{unit:02X}"),
            _ if self == Style::Heading => format!("\\x{{{unit:X}}}"),
            _ if unit <= 0xFFFF => format!("\\u{unit:04X}"),
            _ => format!("\\u{{{unit:X}}}"),
        }
    }

    /// The inside of a class, as ranges alone.
    fn ranges(self, set: &CharSet) -> String {
        let member = |unit: Unit| self.escaped(unit, r"\[]^-");
        let range = |&(low, high): &(Unit, Unit)| match high - low {
            0 => member(low),
            1 => member(low) + &member(high),
            _ => member(low) + "-" + &member(high),
        };
        set.ranges().iter().map(range).collect()
    }

    /// The members of a class, with names for as long as they shorten it. With `subtracts`, a named
    /// set may be used less some of its members, as in `[^\Wa]`.
    fn with_names(self, set: &CharSet, subtracts: bool) -> Vec<String> {
        let mut members = Vec::new();
        let mut rest = set.clone();
        while rest.ranges().len() > FEW_RANGES {
            // A range takes some four characters to write.
            let (mut least, mut best) = (4 * rest.ranges().len(), None);
            for (index, named) in named::all(self).iter().enumerate() {
                let is_common = index < named::COMMON;
                // Most names fail by their first few ranges, long before a difference is worked out.
                let beyond = |part: &CharSet, whole: &CharSet, most: usize| {
                    part.ranges().iter().filter(|&&it| !covers(whole, it)).nth(most).is_some()
                };
                let may_exceed = subtracts && (is_common || named.set.ranges().len() > 50);
                let most_excess = if !may_exceed {
                    0
                } else if is_common {
                    usize::MAX
                } else {
                    least / 4
                };
                if beyond(&named.set, set, most_excess) || beyond(&rest, &named.set, least / 4) {
                    continue;
                }
                let (excess, left) = (named.set.difference(set), rest.difference(&named.set));
                let excess_cost = match excess.ranges().len() {
                    0 => 0,
                    _ if !is_common => 4 * excess.ranges().len() + 3,
                    _ => self.with_names(&excess, false).concat().chars().count() + 3,
                };
                let cost = named.name.len() + excess_cost + 4 * left.ranges().len();
                if cost < least {
                    (least, best) = (cost, Some((named, excess, left)));
                }
            }
            let Some((named, excess, left)) = best else { break };
            members.push(match excess.is_empty() {
                true => named.name.clone(),
                false => {
                    format!("[^{}{}]", named.opposite, self.with_names(&excess, false).concat())
                }
            });
            rest = left;
        }
        members.push(self.ranges(&rest));
        members
    }
}

/// A name saves writing only the ends of ranges that it shares with `set`. Trying every name is
/// slow, so this looks for those ends in all of them at once.
fn is_like_a_named_set(set: &CharSet) -> bool {
    fn ends(set: &CharSet) -> impl Iterator<Item = Unit> {
        set.ranges().iter().flat_map(|range| [range.0, range.1 + 1])
    }
    static ENDS: OnceLock<FastSet<Unit>> = OnceLock::new();
    let all = || named::all(Style::Heading).iter().flat_map(|it| ends(&it.set)).collect();
    let known = ENDS.get_or_init(all);
    ends(set).filter(|end| known.contains(end)).count() > FEW_RANGES
}

fn covers(set: &CharSet, (low, high): (Unit, Unit)) -> bool {
    let index = set.ranges().partition_point(|range| range.1 < low);
    set.ranges().get(index).is_some_and(|range| range.0 <= low && high <= range.1)
}
