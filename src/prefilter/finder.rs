//! Chooses the kind of scan that suits the literals.

use std::ops::Range;

use memchr::memmem;

use super::accounts::Accounts;
use super::candidate::Candidate;
use super::hashed::{self, Hashed, Spacing};
use super::packed::Packed;
use crate::literals::{
    Columns, ExactLiterals, Extractor, Literal, MAX_FILTERED, MAX_LEN, Required,
};
use crate::sort::sort_by;
use crate::span::Span;
use crate::syntax::hir::{Hir, Node};
use crate::tuning::{Knob, Shortcut};
use crate::unicode::utf8;
use crate::vector::{Isa, Kernel, Stretch};

/// From this many literals, hashing beats a vector filter's full buckets.
const MANY: Knob = Knob::new(MAX_FILTERED + 1, 3 * MAX_SHORT + 1);

/// So many short literals may be scanned for separately, to let the rest be hashed better.
const MAX_SHORT: usize = 8;

/// Where more literals than `MAX_COLLISIONS` look alike, those this long are hashed apart from the rest.
const LONG: usize = 8;
const MAX_COLLISIONS: f32 = 4.0;

#[derive(Debug)]
#[allow(clippy::large_enum_variant, reason = "the large one is the common one")]
pub(super) enum Finder {
    Packed(Packed),
    Special(Special),
}

#[derive(Debug)]
pub(super) enum Special {
    /// One literal, too long to be a literal.
    Long(Box<memmem::Finder<'static>>),
    Stretch(Stretch, Kernel<Stretch>),
    /// Too many literals for a vector filter.
    Hashed(Box<Hashed>),
    Mixed(Box<Mixed>),
    CaselessList(Box<CaselessList>),
}

/// Many literals, of which a few could not be hashed.
#[derive(Debug)]
pub(super) struct Mixed {
    hashed: Hashed,
    others: Finder,
}

/// A word list under `(?i)`, which is exact unless a character such as the Kelvin sign is near.
#[derive(Debug)]
pub(super) struct CaselessList {
    words: Finder,
    exceptions: Packed,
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
            return Some((Finder::Special(Special::Long(finder)), pattern.max_len));
        }
        let ExactLiterals { mut literals, exceptions } = Extractor::exact(pattern, columns)?;
        if !columns.frequencies.is_sampled() && has_rarer_end(&literals, columns) {
            return None;
        }
        if longest {
            let rank = |literal: &Literal| (literal.is_open, MAX_LEN - literal.columns().len());
            sort_by(&mut literals, |a, b| rank(a) < rank(b));
        }
        let (words, max_len) = (Finder::of(&literals, true, columns, isa)?, pattern.max_len);
        if exceptions.is_empty() {
            return Some((words, max_len.min(MAX_LEN)));
        }
        let list =
            CaselessList { words, exceptions: Packed::new(&exceptions, columns, isa), max_len };
        (max_len <= 8 * MAX_LEN)
            .then(|| (Finder::Special(Special::CaselessList(Box::new(list))), max_len))
    }

    pub fn new(choice: &mut Required, columns: &Columns, isa: Isa) -> Option<Finder> {
        if let Some((bytes, len)) = choice.stretch {
            let stretch =
                Special::Stretch(Stretch::new(bytes, len), isa.kernel::<Stretch, Stretch>());
            return Some(Finder::Special(stretch));
        }
        if choice.literals.len() <= 4 * MAX_FILTERED {
            choice.deduplicate();
        }
        if choice.literals.len() >= MANY.get() {
            choice.isolate_longer_characters(columns, |_, _| true);
        }
        Finder::of(&choice.literals, false, columns, isa)
    }

    fn of(literals: &[Literal], is_exact: bool, columns: &Columns, isa: Isa) -> Option<Finder> {
        let hashed = (literals.len() >= MANY.get() && Shortcut::HashedLiterals.is_on())
            .then(|| hash_most(literals, is_exact, columns, isa))
            .flatten();
        let fits = literals.len() <= MAX_FILTERED;
        hashed
            .map(Finder::Special)
            .or_else(|| fits.then(|| Finder::Packed(Packed::new(literals, columns, isa))))
    }

    pub fn literal_count(&self) -> usize {
        match self {
            Finder::Packed(packed) => packed.len(),
            Finder::Special(Special::Long(_) | Special::Stretch(..)) => 1,
            Finder::Special(Special::Hashed(hashed)) => hashed.len(),
            Finder::Special(Special::Mixed(it)) => it.hashed.len() + it.others.literal_count(),
            Finder::Special(Special::CaselessList(list)) => list.words.literal_count(),
        }
    }

    #[inline(always)]
    pub fn find(&self, text: &[u8], from: usize, accounts: &mut Accounts) -> Option<Candidate> {
        match self {
            Finder::Packed(packed) => packed.find(text, from, accounts),
            Finder::Special(other) => other.find(text, from, accounts),
        }
    }
}

impl Special {
    #[inline(never)]
    pub fn find(&self, text: &[u8], from: usize, accounts: &mut Accounts) -> Option<Candidate> {
        match self {
            Special::Long(finder) => {
                let start = from + finder.find(&text[from..])?;
                Some(Candidate::Literal(Span { start, end: start + finder.needle().len() }))
            }
            Special::Stretch(stretch, kernel) => {
                kernel.find(stretch, text, from).first().map(Candidate::Unverified)
            }
            Special::Hashed(hashed) => hashed.find(text, from, accounts),
            Special::Mixed(mixed) => {
                chunks(from, text.len()).find_map(|starts| mixed.find(text, starts, accounts))
            }
            Special::CaselessList(list) => list.find(text, from, accounts),
        }
    }
}

impl CaselessList {
    fn find(&self, text: &[u8], from: usize, accounts: &mut Accounts) -> Option<Candidate> {
        let until = |end: usize| &text[..text.len().min(end + self.max_len)];
        chunks(from, text.len()).find_map(|Range { start, end }| {
            let word = self
                .words
                .find(until(end), start, accounts)
                .filter(|candidate| candidate.start() < end);
            let end = word.map_or(end, |candidate| candidate.start());
            let exception = self.exceptions.find_in_short(until(end), start);
            exception
                .map(|it| Candidate::Unverified(it.start().saturating_sub(self.max_len).max(start)))
                .or(word)
        })
    }
}

/// In `(b|u8)?"` and `(r|br)"`, the end that the literals share is quicker to find than they are.
fn has_rarer_end(literals: &[Literal], columns: &Columns) -> bool {
    let Some(shortest) = literals.iter().map(Literal::columns).min_by_key(|it| it.len()) else {
        return false;
    };
    let Some(&end) = shortest.last().filter(|_| shortest.len() <= 2) else { return false };
    let is_hindrance = |literal: &Literal| {
        literal.columns().len() > shortest.len()
            && columns.chance(literal.column(0)) > columns.chance(end)
    };
    literals.iter().all(|it| it.columns().last() == Some(&end)) && literals.iter().any(is_hindrance)
}

/// Hashes as many columns as all but a few literals allow.
fn hash_most(literals: &[Literal], is_exact: bool, columns: &Columns, isa: Isa) -> Option<Special> {
    let mut lens = Vec::from_iter(literals.iter().map(|it| it.columns().len().min(22) as u32));
    lens.sort();
    // A second scan is not worth a slightly better first.
    let (shortest, usual) = (lens[0] as usize, lens[MAX_SHORT] as usize);
    let longest_tried =
        if 4 * shortest >= 3 * usual.max(8) { shortest } else { usual.max(hashed::MIN_LEN + 1) };
    let hash = |len: usize, most_left: usize| {
        let spacing = Spacing::new(literals, len, columns);
        let (mut taken, mut left, mut total) = (Vec::with_capacity(literals.len()), Vec::new(), 0);
        for literal in literals {
            match spacing.postings(literal, columns) {
                Some(postings) => {
                    total += postings;
                    taken.push(*literal);
                }
                None if left.len() < most_left => left.push(*literal),
                None => return None,
            }
        }
        let others = match left.len() {
            0 => None,
            _ => Some(Finder::of(&left, is_exact, columns, isa)?),
        };
        let hashed = Hashed::new(&taken, spacing, total, is_exact, columns)?;
        Some(match others {
            None => Special::Hashed(Box::new(hashed)),
            Some(others) => Special::Mixed(Box::new(Mixed { hashed, others })),
        })
    };
    let collides = usual < LONG && hashed::collisions(literals, usual, columns) > MAX_COLLISIONS;
    collides.then(|| hash(LONG, literals.len() / 2)).flatten().or_else(|| {
        let most_left = |len| if len <= hashed::MIN_LEN + 1 { 3 * MAX_SHORT } else { MAX_SHORT };
        (hashed::MIN_LEN..=longest_tried).rev().find_map(|len| hash(len, most_left(len)))
    })
}

/// Chunks that double, so that of two finders neither reads far past the other's candidate.
fn chunks(from: usize, len: usize) -> impl Iterator<Item = Range<usize>> {
    let next = |it: &Range<usize>| Some(it.end..it.end + (2 * it.len()).min(1 << 14));
    std::iter::successors(Some(from..from + Knob::new(128, 1).get()), next)
        .take_while(move |it| it.start < len)
}

impl Mixed {
    fn find(
        &self,
        text: &[u8],
        Range { start, end }: Range<usize>,
        accounts: &mut Accounts,
    ) -> Option<Candidate> {
        let until = |end: usize| &text[..text.len().min(end + MAX_LEN)];
        let short = self.others.find(until(end), start, accounts).filter(|it| it.start() < end);
        let end = short.map_or(end, |it| it.start() + 1);
        // The filter's account is the other finder's.
        let kept = (accounts.depth, std::mem::take(&mut accounts.filter));
        let long = self.hashed.find(until(end), start, accounts).filter(|it| it.start() < end);
        (accounts.depth, accounts.filter) = kept;
        match (long, short) {
            // Only the automaton knows which of the two comes first in the pattern.
            (Some(long), Some(short)) if long.start() == short.start() => {
                Some(Candidate::Unverified(long.start()))
            }
            _ => long.or(short),
        }
    }
}
