//! Finds any of thousands of literals by hashing a few bytes of the text at a time.
//!
//! If every literal is long, it is hashed at several shifts, and the text only at every few bytes.

use super::accounts::Accounts;
use super::candidate::Candidate;
use super::hashing::{Bloom, Chains, Posting};
use super::verify::{Rest, Verifier};
use crate::hash::SPREAD;
use crate::literals::{Column, Columns, Literal};
use crate::tuning::Knob;
use crate::vector::Cube;

pub(super) const MIN_LEN: usize = 3;

/// A literal is not hashed if one window of it has more spellings than this.
const MAX_SPELLINGS: usize = 256;
const MAX_POSTINGS: usize = 1 << 21;

/// With more literals than this alike, the automaton tells them apart faster.
const MAX_CHAIN: Knob = Knob::new(128, 0);

/// The bytes that the automaton could read in the time of one false positive, if it is small.
const FALSE_POSITIVE_PRICE: usize = 10;
/// With this many literals it misses the processor's cache, and reads half as fast.
const LARGE: usize = 500;

/// Each has a loop of its own.
const STRIDES: [usize; 5] = [1, 2, 3, 5, 7];

/// Roughly how many of `literals` agree with a text in their own script, over `width` bytes.
pub(super) fn collisions(literals: &[Literal], width: usize, columns: &Columns) -> f32 {
    // How many bytes can follow another in a word.
    let choices: f32 = match columns.cube(literals[literals.len() / 2].column(0)).value {
        ..0x80 => 7.0,
        0x80..0xE0 => 2.7,
        0xE0.. => 4.5,
    };
    literals.len() as f32 / choices.powi(width as i32)
}

/// How the text is sampled.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spacing {
    width: usize,
    stride: usize,
}

impl Spacing {
    /// For literals with at least `len` columns. A longer stride takes fewer samples, but leaves
    /// them narrower, and so more of them pass.
    pub fn new(literals: &[Literal], len: usize, columns: &Columns) -> Spacing {
        /// What a sample that passes costs, against one that does not.
        const PASS_COST: f32 = 40.0;
        let cost = |it: &Spacing| {
            let passing = it.stride as f32 * collisions(literals, it.width, columns);
            let hashing = if it.width > 8 { 1.4 } else { 1.0 };
            (hashing + PASS_COST * passing.min(1.0)) / it.stride as f32 + passing.max(1.0)
        };
        let mut best = Spacing { width: len.min(8), stride: 1 };
        for stride in STRIDES.into_iter().filter(|stride| stride + MIN_LEN <= len + 1) {
            for widest in [8, 16] {
                let other = Spacing { width: (len + 1 - stride).min(widest), stride };
                best = if cost(&other) < cost(&best) { other } else { best };
            }
        }
        best
    }

    #[inline(always)]
    fn hash(self, bytes: u128, ignored: [u64; 2]) -> u32 {
        match self.width {
            ..=8 => hash::<false>(halves(bytes), ignored),
            _ => hash::<true>(halves(bytes), ignored),
        }
    }

    fn windows(self, literal: &Literal) -> impl Iterator<Item = &[Column]> {
        literal.columns().windows(self.width).take(self.stride)
    }

    /// How many postings `literal` takes, if it can be hashed.
    pub fn postings(self, literal: &Literal, columns: &Columns) -> Option<usize> {
        let spellings = |window: &[Column]| {
            let ways = window.iter().map(|&column| columns.folded(column).len());
            Some(ways.fold(1, usize::saturating_mul)).filter(|&ways| ways <= MAX_SPELLINGS)
        };
        let is_long = literal.columns().len() + 1 >= self.width + self.stride;
        match is_long {
            true if literal.is_plain() => Some(self.stride),
            true => self.windows(literal).map(spellings).sum(),
            false => None,
        }
    }
}

#[derive(Debug)]
pub(super) struct Hashed {
    spacing: Spacing,
    /// The bits that are set before hashing: the case bits, and the bytes past the width.
    ignored: [u64; 2],
    filter: Bloom,
    /// Each item is the number of a literal, times eight, plus the shift.
    chains: Chains,
    verifier: Verifier,
    price: usize,
}

impl Hashed {
    /// Every literal must have `postings` under `spacing`, `total` in all.
    pub fn new(
        literals: &[Literal],
        spacing: Spacing,
        total: usize,
        is_exact: bool,
        columns: &Columns,
    ) -> Option<Hashed> {
        (total <= MAX_POSTINGS).then_some(())?;
        let past_width = u128::MAX.unbounded_shl(8 * spacing.width as u32);
        let ignored = halves(u128::from_le_bytes([Cube::CASE_BIT; 16]) | past_width);
        let (mut filter, mut postings) = (Bloom::new(2 * total), Vec::with_capacity(total));
        for (literal, number) in literals.iter().zip(0..) {
            for (window, shift) in spacing.windows(literal).zip(0..) {
                each_spelling(window, 0, columns, &mut |bytes| {
                    let hash = spacing.hash(bytes, ignored);
                    filter.insert(hash);
                    postings.push(Posting { hash, item: number * 8 + shift });
                });
            }
        }
        Some(Hashed {
            spacing,
            ignored,
            chains: Chains::new(&postings, filter.len()),
            filter,
            verifier: Verifier::new(literals, is_exact || literals.len() < 1000, columns),
            price: FALSE_POSITIVE_PRICE * LARGE / (LARGE + literals.len()),
        })
    }

    pub fn len(&self) -> usize {
        self.verifier.len()
    }

    #[inline(never)]
    pub fn find(&self, text: &[u8], from: usize, accounts: &mut Accounts) -> Option<Candidate> {
        let Spacing { width, stride } = self.spacing;
        let (mut sample, mut counted) = (from + stride - 1, from);
        let found = loop {
            sample = match width {
                ..=8 => self.skip_by::<false>(text, sample),
                _ => self.skip_by::<true>(text, sample),
            };
            if sample + width > text.len() {
                break None;
            }
            let (at, hash) = (
                sample + 1 - stride,
                self.spacing.hash(Rest::new(text, sample).head, self.ignored),
            );
            if self.filter.test()(hash) {
                if let found @ Some(_) = self.verify(text, sample, hash) {
                    break found;
                }
                accounts.advance(at - std::mem::replace(&mut counted, at));
                if accounts.should_give_up(self.price) {
                    break Some(Candidate::Unverified(at));
                }
            }
            sample += stride;
        };
        accounts.advance(found.map_or(text.len(), Candidate::start).saturating_sub(counted));
        found
    }

    #[inline(always)]
    fn skip_by<const IS_WIDE: bool>(&self, text: &[u8], sample: usize) -> usize {
        match self.spacing.stride {
            1 => self.skip::<1, IS_WIDE>(text, sample),
            2 => self.skip::<2, IS_WIDE>(text, sample),
            3 => self.skip::<3, IS_WIDE>(text, sample),
            5 => self.skip::<5, IS_WIDE>(text, sample),
            _ => self.skip::<7, IS_WIDE>(text, sample),
        }
    }

    /// The first sample from `sample` that passes the filter, or that is near the end.
    #[inline(never)]
    fn skip<const STRIDE: usize, const IS_WIDE: bool>(
        &self,
        text: &[u8],
        mut sample: usize,
    ) -> usize {
        let passes = self.filter.test();
        while let Some(bytes) = text.get(sample..sample + 3 * STRIDE + if IS_WIDE { 16 } else { 8 })
        {
            for offset in [0, STRIDE, 2 * STRIDE, 3 * STRIDE] {
                let word =
                    |at: usize| bytes[at..].first_chunk().map_or(0, |&it| u64::from_le_bytes(it));
                let words = [word(offset), if IS_WIDE { word(offset + 8) } else { 0 }];
                if passes(hash::<IS_WIDE>(words, self.ignored)) {
                    return sample + offset;
                }
            }
            sample += 4 * STRIDE;
        }
        sample
    }

    /// Of the literals that have a window with this hash at `sample`, the earliest in the text, and
    /// then the first in order.
    #[inline(always)]
    fn verify(&self, text: &[u8], sample: usize, hash: u32) -> Option<Candidate> {
        if self.chains.chain(hash).len() > MAX_CHAIN.get() {
            return Some(Candidate::Unverified(sample + 1 - self.spacing.stride));
        }
        let mut best: Option<Candidate> = None;
        for item in self.chains.items(hash) {
            let (number, at) = (item / 8, sample - item % 8);
            if best.is_none_or(|best| at < best.start()) {
                best = self.verifier.check(number, &Rest::new(text, at)).or(best);
            }
        }
        best
    }
}

#[inline(always)]
fn halves(bytes: u128) -> [u64; 2] {
    [bytes as u64, (bytes >> 64) as u64]
}

#[inline(always)]
fn hash<const IS_WIDE: bool>(words: [u64; 2], ignored: [u64; 2]) -> u32 {
    let mut mixed = words[0] | ignored[0];
    if IS_WIDE {
        mixed ^= (words[1] | ignored[1]).wrapping_mul(SPREAD).rotate_left(32);
    }
    // The middle of a product depends on every bit.
    ((u128::from(mixed) * u128::from(SPREAD)) >> 64) as u32
}

/// Calls `visit` with each way to fill `window`, below the bytes `later`.
fn each_spelling(
    mut window: &[Column],
    mut later: u128,
    columns: &Columns,
    visit: &mut impl FnMut(u128),
) {
    while let [earlier @ .., last] = window {
        window = earlier;
        match columns.folded(*last) {
            [only] => later = later << 8 | u128::from(*only),
            bytes => {
                let mut fill = |&byte: &u8| {
                    each_spelling(window, later << 8 | u128::from(byte), columns, visit)
                };
                return bytes.iter().for_each(&mut fill);
            }
        }
    }
    visit(later);
}
