//! How common each byte is: in a sample of the text, or before there is one, by its kind. It only
//! steers choices.

use crate::vector::{ByteSet, Cube, Halves, ones};

/// A sample has this many bytes. They are taken in stripes, to see more of the text.
const SAMPLE: usize = 4096;
const STRIPE: usize = 64;
const SPREAD: usize = 128 << 10;

/// The prior counts for as much as this many bytes of a sample.
const PRIOR_WEIGHT: f32 = 48.0;

/// Neighbouring bytes go together, so each is about this many times likelier than it would be alone.
const AFFINITY: f32 = 2.0;

const DIGITS: Cube = Cube { mask: 0xF0, value: b'0' };

pub(crate) struct Frequencies {
    chances: [f32; 256],
    /// ASCII and the other bytes are each rated as if the text were all theirs.
    is_either_or: bool,
    /// How many times likelier a digit is after another. They come in runs, however rare they are.
    digit_affinity: f32,
}

impl Frequencies {
    /// A byte beyond ASCII is rated for text in its own script, where a pattern that names it is used.
    pub const PRIOR: &Frequencies = &{
        let (mut chances, mut byte) = ([0.0; 256], 0);
        while byte < 256 {
            chances[byte] = match byte as u8 {
                b' ' => 0.15,
                b'a'..=b'z' | b'\n' => 0.027,
                b'0'..=b'9' | b'.' | b',' => 0.01,
                b'_' | b'-' | b'(' | b')' | b'\'' | b'"' | b':' | b'/' | b'=' | b'\t' => 0.007,
                b'A'..=b'Z' | b';' | b'\r' => 0.0025,
                b'!'..=b'~' => 0.001,
                0x80..=0xBF => 0.01,
                0xC2..=0xEF => 0.05,
                _ => 0.0002,
            };
            byte += 1;
        }
        Frequencies { chances, is_either_or: true, digit_affinity: AFFINITY }
    };

    /// Those of a sample of `text`.
    pub fn of_text(text: &[u8]) -> Frequencies {
        let (mut counts, mut later_digits, mut len) = ([0_u16; 256], 0, 0);
        let stride = STRIPE.max(text.len().min(SPREAD) / (SAMPLE / STRIPE));
        for stripe in
            text.chunks(stride).take(SAMPLE / STRIPE).map(|it| &it[..it.len().min(STRIPE)])
        {
            stripe.iter().for_each(|&byte| counts[usize::from(byte)] += 1);
            let pairs = stripe.iter().zip(&stripe[1..]);
            later_digits +=
                pairs.filter(|it| it.0.is_ascii_digit() & it.1.is_ascii_digit()).count();
            len += stripe.len();
        }
        let scale = 1.0 / (len as f32 + PRIOR_WEIGHT);
        let chances: [f32; 256] = std::array::from_fn(|byte| {
            (f32::from(counts[byte]) + PRIOR_WEIGHT * Frequencies::PRIOR.chances[byte].min(0.01))
                * scale
        });
        let digit: f32 = chances[b'0'.into()..=b'9'.into()].iter().sum();
        let pair = (later_digits as f32 + 2.0) * scale;
        Frequencies {
            chances,
            is_either_or: false,
            digit_affinity: (pair / digit / digit).max(1.0),
        }
    }

    pub fn is_sampled(&self) -> bool {
        !self.is_either_or
    }

    /// How likely an unusually long character is, beside what its bytes suggest. Without a sample,
    /// the text is taken to be in the script of the usual ones.
    pub fn of_longer_form(&self) -> f32 {
        if self.is_sampled() { 1.0 } else { 0.02 }
    }

    /// What the `chance` of a byte of `next` becomes after one of `previous`.
    #[inline]
    pub fn after(&self, previous: Cube, next: Cube, chance: f32) -> f32 {
        let are_digits = previous.hull(next).hull(DIGITS) == DIGITS;
        (chance * if are_digits { self.digit_affinity } else { AFFINITY }).min(0.5 + 0.5 * chance)
    }

    #[inline]
    pub fn of_byte(&self, byte: u8) -> f32 {
        self.chances[usize::from(byte)]
    }

    #[inline]
    pub fn of_cube(&self, cube: Cube) -> f32 {
        cube.bytes().map(|byte| self.of_byte(byte)).sum::<f32>().min(1.0)
    }

    /// The chance that a place has a byte of each of `cubes` in a row.
    pub fn of_cubes(&self, cubes: impl Iterator<Item = Cube>) -> f32 {
        cubes.map(|cube| (AFFINITY * self.of_cube(cube)).min(0.9)).product::<f32>() / AFFINITY
    }

    pub fn of_halves(&self, halves: Halves) -> f32 {
        let of_row = |high: usize| {
            ones(halves.low.into()).map(|low| self.chances[(16 * high + low) % 256]).sum::<f32>()
        };
        if halves == Halves::ANY {
            1.0
        } else {
            ones(halves.high.into()).map(of_row).sum::<f32>().min(1.0)
        }
    }

    pub fn of_set(&self, set: &ByteSet) -> f32 {
        let mut shares = [0.0_f32; 2];
        set.bytes().for_each(|byte| shares[usize::from(byte >> 7)] += self.of_byte(byte));
        let [ascii, others] = shares;
        (if self.is_either_or { ascii.max(others.min(0.8)) } else { ascii + others }).min(1.0)
    }
}
