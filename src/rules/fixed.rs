//! A few bytes in a row. They are compared at each marker, as few markers get far into them.

use crate::vector::{ByteSet, Cube};

const BLOCK: usize = 16;

/// The bytes whose bits in `mask` come to at most `width` more than `low`: one byte, the digits, or
/// some letters in both cases.
#[derive(Clone, Copy)]
pub(super) struct MaskedRange {
    mask: u8,
    low: u8,
    width: u8,
}

impl MaskedRange {
    pub fn of_byte(byte: u8) -> MaskedRange {
        MaskedRange { mask: 0xFF, low: byte, width: 0 }
    }

    /// A narrow one that holds `set`.
    pub fn around(set: &ByteSet) -> MaskedRange {
        let within = |mask: u8| {
            let masked = set.bytes().map(|byte| byte & mask);
            let (low, high) = masked.fold((0xFF, 0), |(low, high), it| (it.min(low), it.max(high)));
            MaskedRange { mask, low, width: high.saturating_sub(low) }
        };
        let masks = [0xFF, !Cube::CASE_BIT, Cube::around(set).mask];
        let count = |it: &MaskedRange| (usize::from(it.width) + 1) << it.mask.count_zeros();
        masks.map(within).into_iter().min_by_key(count).unwrap_or(MaskedRange::of_byte(0))
    }

    #[inline(always)]
    pub fn contains(self, byte: u8) -> bool {
        (byte & self.mask).wrapping_sub(self.low) <= self.width
    }
}

/// So many ranges, laid out for the compiler to test them at once. A spare one takes any byte.
#[derive(Debug, Default)]
struct Block {
    masks: [u8; BLOCK],
    lows: [u8; BLOCK],
    widths: [u8; BLOCK],
}

impl Block {
    #[inline(always)]
    fn suits(&self, at: usize, byte: u8) -> bool {
        MaskedRange { mask: self.masks[at], low: self.lows[at], width: self.widths[at] }
            .contains(byte)
    }
}

#[derive(Debug, Default)]
pub(super) struct Fixed {
    pub len: usize,
    blocks: Vec<Block>,
    /// The class of the first byte.
    pub first: u32,
    /// The offset and the class of each byte that its range does not settle.
    pub others: Vec<(u32, u32)>,
}

impl Fixed {
    pub fn push(&mut self, MaskedRange { mask, low, width }: MaskedRange) {
        if self.len.is_multiple_of(BLOCK) {
            // Most have one, and a set may have thousands.
            self.blocks.reserve_exact(1);
            self.blocks.push(Block::default());
        }
        let (block, at) = (&mut self.blocks[self.len / BLOCK], self.len % BLOCK);
        (block.masks[at], block.lows[at], block.widths[at]) = (mask, low, width);
        self.len += 1;
    }

    /// Whether `text` starts with a byte of each range.
    #[inline(always)]
    pub fn starts(&self, text: &[u8]) -> bool {
        let (whole, _) = text.as_chunks::<BLOCK>();
        if whole.len() < self.blocks.len() {
            return self.starts_short(text);
        }
        self.blocks
            .iter()
            .zip(whole)
            .all(|(block, bytes)| (0..BLOCK).fold(true, |all, at| all & block.suits(at, bytes[at])))
    }

    #[inline(never)]
    fn starts_short(&self, text: &[u8]) -> bool {
        self.len <= text.len()
            && (0..self.len).all(|at| self.blocks[at / BLOCK].suits(at % BLOCK, text[at]))
    }
}
