//! The vectors of 64-bit ARM.

use std::arch::aarch64::*;

use super::lanes::{Vector, operations};

/// `LEN` bytes, and zeros after them.
#[inline(always)]
unsafe fn load_start<const LEN: usize>(from: *const u8) -> uint8x8_t {
    unsafe {
        match LEN {
            4 => vcreate_u8(from.cast::<u32>().read_unaligned().into()),
            _ => vld1_u8(from),
        }
    }
}

/// No instruction gathers a mask's bits. Each lane keeps its own, and neighbours are added up.
#[inline(always)]
unsafe fn own_bit(mask: uint8x16_t) -> uint8x16_t {
    unsafe { mask.and(vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201))) }
}

/// Halves the lanes by adding neighbours, and reads what is left.
#[inline(always)]
unsafe fn add_pairs(lanes: uint8x16_t) -> u64 {
    unsafe { vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(lanes, lanes))) }
}

impl Vector for uint8x16_t {
    const LANES: usize = 16;

    operations! {
        fn splat(byte: u8) -> Self = vdupq_n_u8(byte);
        fn load(from: *const u8) -> Self = vld1q_u8(from);
        fn load_halves<const LEN>(low: *const u8, high: *const u8) -> Self =
            vcombine_u8(load_start::<LEN>(low), load_start::<LEN>(high));
        fn and(self, other: Self) -> Self = vandq_u8(self, other);
        fn or(self, other: Self) -> Self = vorrq_u8(self, other);
        fn eq(self, other: Self) -> Self = vceqq_u8(self, other);
        fn meets(self, other: Self) -> Self = vtstq_u8(self, other);
        fn high_nibbles(self) -> Self = vshrq_n_u8::<4>(self);
        fn look_up(self, table: &[u8; 16]) -> Self = vqtbl1q_u8(Self::load(table.as_ptr()), self);
        fn look_up_by_top_bit(self, tables: &[[u8; 16]; 2]) -> Self =
            vqtbl2q_u8(vld1q_u8_x2(tables.as_ptr().cast()), vsliq_n_u8::<4>(self, vshrq_n_u8::<7>(self)));
        fn bits(self) -> u32 = {
            let pairs = vpaddq_u8(own_bit(self), own_bit(self));
            u32::from(add_pairs(vpaddq_u8(pairs, pairs)) as u16)
        };
        fn any(self) -> bool = vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpmaxq_u8(self, self))) != 0;
        fn bits_of_64(masks: [Self; 4]) -> u64 = {
            let [a, b, c, d] = masks;
            add_pairs(vpaddq_u8(vpaddq_u8(own_bit(a), own_bit(b)), vpaddq_u8(own_bit(c), own_bit(d))))
        };
    }
}
