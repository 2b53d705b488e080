//! How common each byte is: in a sample of the text, or before there is one, by its kind. It only
//! steers choices.

use crate::vector::{ByteSet, Cube};

/// A sample is complete at this many bytes. They are taken in stripes, to see more of the text.
const SAMPLE: usize = 4096;
const STRIPE: usize = 128;
const SPREAD: usize = 32 << 10;

/// The prior counts for as much as this many bytes of a sample.
const PRIOR_WEIGHT: f32 = 48.0;

pub(crate) struct Frequencies {
    chances: [f32; 256],
    /// ASCII and the other bytes are each rated as if the text were all theirs.
    is_either_or: bool,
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
        Frequencies { chances, is_either_or: true }
    };

    #[inline]
    pub fn of_byte(&self, byte: u8) -> f32 {
        self.chances[usize::from(byte)]
    }

    #[inline]
    pub fn of_cube(&self, cube: Cube) -> f32 {
        cube.bytes().map(|byte| self.of_byte(byte)).sum::<f32>().min(1.0)
    }

    pub fn of_set(&self, set: &ByteSet) -> f32 {
        let mut shares = [0.0_f32; 2];
        set.bytes().for_each(|byte| shares[usize::from(byte >> 7)] += self.of_byte(byte));
        let [ascii, others] = shares;
        (if self.is_either_or { ascii.max(others.min(0.8)) } else { ascii + others }).min(1.0)
    }
}

/// Counts of bytes, from one long text or many short ones.
#[derive(Debug)]
pub(super) struct Sample {
    counts: [u16; 256],
    len: usize,
}

impl Default for Sample {
    fn default() -> Sample {
        Sample { counts: [0; 256], len: 0 }
    }
}

impl Sample {
    /// Takes in some of `text`, and returns the frequencies once there is enough.
    pub fn add(&mut self, text: &[u8]) -> Option<Frequencies> {
        let stride = STRIPE.max(text.len().min(SPREAD) / (SAMPLE / STRIPE));
        for stripe in
            text.chunks(stride).take(SAMPLE / STRIPE).map(|it| &it[..it.len().min(STRIPE)])
        {
            stripe.iter().for_each(|&byte| self.counts[usize::from(byte)] += 1);
            self.len += stripe.len();
        }
        let scale = 1.0 / (self.len as f32 + PRIOR_WEIGHT);
        let chance = |byte: usize| {
            (f32::from(self.counts[byte])
                + PRIOR_WEIGHT * Frequencies::PRIOR.chances[byte].min(0.01))
                * scale
        };
        (self.len >= SAMPLE)
            .then(|| Frequencies { chances: std::array::from_fn(chance), is_either_or: false })
    }
}
