//! Chooses the kind of scan that suits the needles.

use std::ops::Range;

use memchr::memmem;

use super::Hit;
use super::aim::Aim;
use super::choose::Choice;
use super::column::Columns;
use super::few::{self, Few};
use super::many::{self, Many, Sampling};
use super::needle::{Grower, Listing, MAX_LEN, Needle};
use crate::syntax::hir::{Hir, Node};
use crate::unicode::utf8;
use crate::vector::{ByteSet, Filter, Isa, Kernel, Stretch};

/// From this many needles, hashing beats a vector filter's crowded buckets.
const MANY: usize = 40;

/// So many short needles may be scanned for separately, to let the rest be hashed better.
const MAX_SHORT: usize = 8;

/// Where more needles than `MAX_CROWDING` look alike, those this long are hashed apart from the rest.
const LONG: usize = 8;
const MAX_CROWDING: f32 = 4.0;

#[derive(Debug)]
#[allow(clippy::large_enum_variant, reason = "the large one is the common one")]
pub(super) enum Finder {
    Few(Few),
    Other(Other),
}

#[derive(Debug)]
pub(super) enum Other {
    /// One literal, too long to be a needle.
    Long(Box<memmem::Finder<'static>>),
    Stretch(Stretch, Kernel<Stretch>),
    /// The needles that could be hashed, and any others.
    Many(Box<(Many, Option<Finder>)>),
    Guarded(Box<Guarded>),
}

/// A word list under `(?i)`, which is exact unless a character such as the Kelvin sign is near.
#[derive(Debug)]
pub(super) struct Guarded {
    words: Finder,
    exceptions: Few,
    /// No match is longer.
    max_len: usize,
}

impl Finder {
    /// A finder of the matches of `pattern` themselves, and the most that it reads for one.
    pub fn exact(
        pattern: &Hir,
        longest: bool,
        columns: &mut Columns,
        isa: Isa,
    ) -> Option<(Finder, usize)> {
        if let Node::Literal(units) = &pattern.node
            && pattern.max_len > MAX_LEN
        {
            let mut bytes = Vec::with_capacity(pattern.max_len);
            units.iter().for_each(|&unit| bytes.extend(utf8::encode(unit, &mut [0; 4])));
            let finder = Box::new(memmem::Finder::new(&bytes).into_owned());
            return Some((Finder::Other(Other::Long(finder)), pattern.max_len));
        }
        let Listing { mut needles, exceptions } = Grower::exact(pattern, columns)?;
        if longest {
            needles.sort_by_key(|needle| (needle.is_open, MAX_LEN - needle.columns().len()));
        }
        let (words, max_len) = (Finder::of(&needles, true, columns, isa)?, pattern.max_len);
        if exceptions.is_empty() {
            return Some((words, max_len.min(MAX_LEN)));
        }
        let guarded = Guarded { words, exceptions: Few::new(&exceptions, columns, isa), max_len };
        (max_len <= 8 * MAX_LEN)
            .then(|| (Finder::Other(Other::Guarded(Box::new(guarded))), max_len))
    }

    pub fn new(choice: &mut Choice, columns: &Columns, isa: Isa) -> Option<Finder> {
        if let Some((bytes, len)) = choice.stretch {
            let kernel = match len {
                1 => isa.kernel::<Stretch, ByteSet>(),
                _ => isa.kernel::<Stretch, Stretch>(),
            };
            return Some(Finder::Other(Other::Stretch(Stretch::new(bytes, len), kernel)));
        }
        let needles = &mut choice.needles;
        if needles.len() <= 4 * few::MAX_NEEDLES {
            deduplicate(needles);
        }
        if needles.len() >= MANY && needles.iter().any(|needle| needle.is_longer_form) {
            keep_only_longer_characters(needles, columns);
            choice.reach.allow_inside(MAX_LEN);
        }
        Finder::of(needles, false, columns, isa)
    }

    fn of(needles: &[Needle], is_exact: bool, columns: &Columns, isa: Isa) -> Option<Finder> {
        let many =
            (needles.len() >= MANY).then(|| hashed(needles, is_exact, columns, isa)).flatten();
        let fits = needles.len() <= few::MAX_NEEDLES;
        many.map(Finder::Other)
            .or_else(|| fits.then(|| Finder::Few(Few::new(needles, columns, isa))))
    }

    pub fn needle_count(&self) -> usize {
        match self {
            Finder::Few(few) => few.len(),
            Finder::Other(Other::Long(_) | Other::Stretch(..)) => 1,
            Finder::Other(Other::Many(finders)) => {
                finders.0.len() + finders.1.as_ref().map_or(0, Finder::needle_count)
            }
            Finder::Other(Other::Guarded(guarded)) => guarded.words.needle_count(),
        }
    }

    #[inline(always)]
    pub fn find(&self, text: &[u8], from: usize, aim: &mut Aim) -> Option<Hit> {
        match self {
            Finder::Few(few) => few.find(text, from, aim),
            Finder::Other(other) => other.find(text, from, aim),
        }
    }
}

impl Other {
    #[inline(never)]
    pub fn find(&self, text: &[u8], from: usize, aim: &mut Aim) -> Option<Hit> {
        match self {
            Other::Long(finder) => {
                Some(Hit { at: from + finder.find(&text[from..])?, len: finder.needle().len() })
            }
            Other::Stretch(stretch, kernel) => {
                Some(Hit { at: kernel.find(stretch, text, from).first()?, len: stretch.span() })
            }
            Other::Many(finders) => match &**finders {
                (many, None) => many.find(text, from, aim),
                (many, Some(others)) => find_either((many, others), text, from, aim),
            },
            Other::Guarded(guarded) => guarded.find(text, from, aim),
        }
    }
}

impl Guarded {
    fn find(&self, text: &[u8], from: usize, aim: &mut Aim) -> Option<Hit> {
        let until = |end: usize| &text[..text.len().min(end + self.max_len)];
        windows(from, text.len()).find_map(|Range { start, end }| {
            let word = self.words.find(until(end), start, aim).filter(|hit| hit.at < end);
            let end = word.map_or(end, |hit| hit.at);
            let exception = self.exceptions.glance(until(end), start);
            exception.map(|it| Hit::unsure(it.at.saturating_sub(self.max_len).max(start))).or(word)
        })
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
        characters.push(Needle::of(&form.columns()[form.columns().len() - 2..], columns));
    }
    deduplicate(&mut characters);
    needles.append(&mut characters);
}

/// Hashes as many columns as all but a few needles allow.
fn hashed(needles: &[Needle], is_exact: bool, columns: &Columns, isa: Isa) -> Option<Other> {
    let mut lens: Vec<usize> =
        needles.iter().map(|needle| needle.columns().len().min(22)).collect();
    let (shorter, &mut usual, _) = lens.select_nth_unstable(MAX_SHORT);
    // A second scan is not worth a slightly better first.
    let shortest = shorter.iter().copied().fold(usual, usize::min);
    let longest_tried =
        if 4 * shortest >= 3 * usual.max(8) { shortest } else { usual.max(many::MIN_LEN + 1) };
    let hash = |len: usize, most_left: usize| {
        let sampling = Sampling::new(needles, len, columns);
        let (mut taken, mut left, mut total) = (Vec::with_capacity(needles.len()), Vec::new(), 0);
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
        let others = match left.len() {
            0 => None,
            _ => Some(Finder::of(&left, is_exact, columns, isa)?),
        };
        let many = Many::new(&taken, (sampling, total), is_exact, columns)?;
        Some(Other::Many(Box::new((many, others))))
    };
    let is_crowded = usual < LONG && many::crowding(needles, usual, columns) > MAX_CROWDING;
    is_crowded.then(|| hash(LONG, needles.len() / 2)).flatten().or_else(|| {
        let most_left = |len| if len <= many::MIN_LEN + 1 { 3 * MAX_SHORT } else { MAX_SHORT };
        (many::MIN_LEN..=longest_tried).rev().find_map(|len| hash(len, most_left(len)))
    })
}

/// Windows that double, so that of two finders neither reads far past the other's hit.
fn windows(from: usize, len: usize) -> impl Iterator<Item = Range<usize>> {
    let next = |it: &Range<usize>| Some(it.end..it.end + (2 * it.len()).min(1 << 14));
    std::iter::successors(Some(from..from + 128), next).take_while(move |it| it.start < len)
}

fn find_either(
    (many, others): (&Many, &Finder),
    text: &[u8],
    from: usize,
    aim: &mut Aim,
) -> Option<Hit> {
    let until = |end: usize| &text[..text.len().min(end + MAX_LEN)];
    windows(from, text.len()).find_map(|Range { start, end }| {
        let short = others.find(until(end), start, aim).filter(|hit| hit.at < end);
        let end = short.map_or(end, |hit| hit.at + 1);
        let mut own_aim = Aim::default();
        let long = many.find(until(end), start, &mut own_aim).filter(|hit| hit.at < end);
        aim.has_given_up |= own_aim.has_given_up;
        match (long, short) {
            // Only the automaton knows which of the two comes first in the pattern.
            (Some(long), Some(short)) if long.at == short.at => Some(Hit::unsure(long.at)),
            _ => long.or(short),
        }
    })
}
