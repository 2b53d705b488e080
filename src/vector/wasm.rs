//! The vectors of WebAssembly, in a build with `-C target-feature=+simd128`.

use std::arch::wasm32::*;

use super::lanes::{Vector, operations};

/// `LEN` bytes, and zeros after them.
#[inline(always)]
unsafe fn load_start<const LEN: usize>(from: *const u8) -> u64 {
    unsafe {
        match LEN {
            4 => from.cast::<u32>().read_unaligned().into(),
            _ => from.cast::<u64>().read_unaligned(),
        }
    }
}

// A lane of a mask is true if its top bit is set. A swizzle gives zero for an index from 16 up.

impl Vector for v128 {
    const LANES: usize = 16;

    operations! {
        fn splat(byte: u8) -> Self = u8x16_splat(byte);
        fn load(from: *const u8) -> Self = v128_load(from.cast());
        fn load_halves<const LEN>(low: *const u8, high: *const u8) -> Self =
            u64x2(load_start::<LEN>(low), load_start::<LEN>(high));
        fn and(self, other: Self) -> Self = v128_and(self, other);
        fn or(self, other: Self) -> Self = v128_or(self, other);
        fn eq(self, other: Self) -> Self = u8x16_eq(self, other);
        fn meets(self, other: Self) -> Self = u8x16_add_sat(self.and(other), Self::splat(0x7F));
        fn high_nibbles(self) -> Self = u8x16_shr(self, 4);
        fn look_up(self, table: &[u8; 16]) -> Self = u8x16_swizzle(Self::load(table.as_ptr()), self);
        fn look_up_by_top_bit(self, tables: &[[u8; 16]; 2]) -> Self = {
            let index = self.and(Self::splat(0x8F));
            index.look_up(&tables[0]).or(v128_xor(index, Self::splat(0x80)).look_up(&tables[1]))
        };
        fn bits(self) -> u32 = u8x16_bitmask(self).into();
    }
}
