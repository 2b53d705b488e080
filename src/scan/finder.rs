//! Chooses the kind of scan that suits the needles.

use memchr::memmem;

use super::Hit;
use super::choose::Choice;
use super::column::Columns;
use super::few::{self, Aim, Few};
use super::many::{self, Many, Sampling};
use super::needle::{Grower, MAX_LEN, Needle};
use crate::syntax::hir::{Hir, Node};
use crate::unicode::utf8;
use crate::vector::{Filter, Isa, Kernel, Stretch};

/// From this many needles, hashing beats a vector filter's crowded buckets.
const MANY: usize = 40;

/// So many short needles may be scanned for separately, to let the rest be hashed better.
const MAX_SHORT: usize = 8;

#[derive(Debug)]
#[allow(clippy::large_enum_variant, reason = "the large one is the common one")]
pub(super) enum Finder {
    /// One literal, too long to be a needle.
    Long(Box<memmem::Finder<'static>>),
    Stretch(Stretch, Kernel<Stretch>),
    Few(Few),
    /// The needles that could be hashed, and any others.
    Many(Box<(Many, Option<Few>)>),
}

impl Finder {
    /// A finder of the matches of `pattern` themselves, and the length of the longest.
    pub fn exact(pattern: &Hir, columns: &mut Columns, isa: Isa) -> Option<(Finder, usize)> {
        let finder = match &pattern.node {
            Node::Literal(units) if pattern.max_len > MAX_LEN => {
                let mut bytes = Vec::with_capacity(pattern.max_len);
                units.iter().for_each(|&unit| bytes.extend(utf8::encode(unit, &mut [0; 4])));
                Finder::Long(Box::new(memmem::Finder::new(&bytes).into_owned()))
            }
            _ => {
                let needles = Grower::exact(pattern, columns).filter(|it| it.len() < MANY)?;
                Finder::Few(Few::new(&needles, columns, isa))
            }
        };
        Some((finder, pattern.max_len))
    }

    pub fn new(choice: &mut Choice, columns: &Columns, isa: Isa) -> Option<Finder> {
        if let Some((bytes, len)) = choice.stretch {
            return Some(Finder::Stretch(
                Stretch::new(bytes, len),
                isa.kernel::<Stretch, Stretch>(),
            ));
        }
        let needles = &mut choice.needles;
        if needles.len() <= 4 * few::MAX_NEEDLES {
            deduplicate(needles);
        }
        if needles.len() >= MANY && needles.iter().any(|needle| needle.is_longer_form) {
            keep_only_longer_characters(needles, columns);
            choice.reach.allow_inside(MAX_LEN);
        }
        let few = || {
            (needles.len() <= few::MAX_NEEDLES)
                .then(|| Finder::Few(Few::new(needles, columns, isa)))
        };
        if needles.len() < MANY { few() } else { hashed(needles, columns, isa).or_else(few) }
    }

    #[inline(always)]
    pub fn find(&self, text: &[u8], from: usize, aim: &mut Aim) -> Option<Hit> {
        match self {
            Finder::Few(few) => few.find(text, from, aim),
            _ => self.find_plainly(text, from, aim),
        }
    }

    #[inline(never)]
    fn find_plainly(&self, text: &[u8], from: usize, aim: &mut Aim) -> Option<Hit> {
        match self {
            Finder::Few(few) => few.glance(text, from),
            Finder::Long(finder) => {
                Some(Hit { at: from + finder.find(&text[from..])?, len: finder.needle().len() })
            }
            Finder::Stretch(stretch, kernel) => {
                Some(Hit { at: kernel.find(stretch, text, from).first()?, len: stretch.span() })
            }
            Finder::Many(finders) => match &**finders {
                (many, None) => many.find(text, from, aim),
                (many, Some(few)) => find_either((many, few), text, from, aim),
            },
        }
    }
}

fn deduplicate(needles: &mut Vec<Needle>) {
    needles.sort_unstable_by(|a, b| a.columns().cmp(b.columns()));
    needles.dedup_by(|longer, kept| longer.columns().starts_with(kept.columns()));
}

/// A word list under `(?i)` has a needle for each `k` and `s` that could be unusually long.
/// Those characters are rare enough to be needles alone.
fn keep_only_longer_characters(needles: &mut Vec<Needle>, columns: &Columns) {
    let mut characters: Vec<Needle> = Vec::new();
    for form in needles.extract_if(.., |needle| needle.is_longer_form) {
        let mut character = Needle::EMPTY;
        let last_two = &form.columns()[form.columns().len() - 2..];
        last_two.iter().for_each(|&column| character.push(column, columns));
        characters.push(character);
    }
    deduplicate(&mut characters);
    needles.append(&mut characters);
}

/// Hashes as many columns as all but a few needles allow.
fn hashed(needles: &[Needle], columns: &Columns, isa: Isa) -> Option<Finder> {
    let mut lens: Vec<usize> =
        needles.iter().map(|needle| needle.columns().len().min(16)).collect();
    let (shorter, &mut usual, _) = lens.select_nth_unstable(MAX_SHORT);
    // A second scan is not worth a slightly better first.
    let shortest = shorter.iter().copied().fold(usual, usize::min);
    let longest_tried = if shortest >= 7 { shortest } else { usual.max(many::MIN_LEN + 1) };
    (many::MIN_LEN..=longest_tried).rev().find_map(|len| {
        let sampling = Sampling::for_len(len);
        let most_left = if len <= many::MIN_LEN + 1 { 3 * MAX_SHORT } else { MAX_SHORT };
        let (mut taken, mut left, mut total) = (Vec::new(), Vec::new(), 0);
        for needle in needles {
            match sampling.entries(needle, columns) {
                Some(entries) => {
                    total += entries;
                    taken.push(*needle);
                }
                None if left.len() < most_left => left.push(*needle),
                None => return None,
            }
        }
        let many = Many::new(&taken, sampling, total, columns)?;
        Some(Finder::Many(Box::new((
            many,
            (!left.is_empty()).then(|| Few::new(&left, columns, isa)),
        ))))
    })
}

/// Runs both finders over windows that double, so that neither reads far past the other's hit.
#[inline(never)]
fn find_either(
    (many, few): (&Many, &Few),
    text: &[u8],
    mut from: usize,
    aim: &mut Aim,
) -> Option<Hit> {
    let mut width = 128;
    while from < text.len() {
        let until = |end: usize| &text[..text.len().min(end + MAX_LEN)];
        let short = few.find(until(from + width), from, aim).filter(|hit| hit.at < from + width);
        let end = short.map_or(from + width, |hit| hit.at);
        let hit =
            many.find(until(end), from, &mut Aim::default()).filter(|hit| hit.at < end).or(short);
        if hit.is_some() {
            return hit;
        }
        (from, width) = (end, (2 * width).min(1 << 14));
    }
    None
}
