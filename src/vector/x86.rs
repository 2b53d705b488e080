//! The vectors of x86-64: 32 lanes with AVX2, and 16 with SSSE3.

use std::arch::x86_64::*;

use super::lanes::{Vector, operations};

/// `LEN` bytes, and zeros after them.
#[inline(always)]
unsafe fn load_start<const LEN: usize>(from: *const u8) -> __m128i {
    unsafe {
        match LEN {
            16 => _mm_loadu_si128(from.cast()),
            8 => _mm_loadl_epi64(from.cast()),
            _ => _mm_cvtsi32_si128(from.cast::<i32>().read_unaligned()),
        }
    }
}

// Here a lane of a mask is true if its top bit is set, and a shuffle gives zero for such an index.

impl Vector for __m256i {
    const LANES: usize = 32;

    operations! {
        fn splat(byte: u8) -> Self = _mm256_set1_epi8(byte as i8);
        fn load(from: *const u8) -> Self = _mm256_loadu_si256(from.cast());
        fn load_halves<const LEN>(low: *const u8, high: *const u8) -> Self =
            _mm256_set_m128i(load_start::<LEN>(high), load_start::<LEN>(low));
        fn and(self, other: Self) -> Self = _mm256_and_si256(self, other);
        fn or(self, other: Self) -> Self = _mm256_or_si256(self, other);
        fn eq(self, other: Self) -> Self = _mm256_cmpeq_epi8(self, other);
        fn meets(self, other: Self) -> Self = _mm256_adds_epu8(self.and(other), Self::splat(0x7F));
        fn high_nibbles(self) -> Self = _mm256_srli_epi16::<4>(self).and(Self::splat(0x0F));
        fn look_up(self, table: &[u8; 16]) -> Self =
            _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(__m128i::load(table.as_ptr())), self);
        fn look_up_by_top_bit(self, tables: &[[u8; 16]; 2]) -> Self =
            self.look_up(&tables[0]).or(_mm256_xor_si256(self, Self::splat(0x80)).look_up(&tables[1]));
        fn bits(self) -> u32 = _mm256_movemask_epi8(self) as u32;
    }
}

impl Vector for __m128i {
    const LANES: usize = 16;
    const IS_FALLBACK: bool = true;

    operations! {
        fn splat(byte: u8) -> Self = _mm_set1_epi8(byte as i8);
        fn load(from: *const u8) -> Self = _mm_loadu_si128(from.cast());
        fn load_halves<const LEN>(low: *const u8, high: *const u8) -> Self =
            _mm_unpacklo_epi64(load_start::<LEN>(low), load_start::<LEN>(high));
        fn and(self, other: Self) -> Self = _mm_and_si128(self, other);
        fn or(self, other: Self) -> Self = _mm_or_si128(self, other);
        fn eq(self, other: Self) -> Self = _mm_cmpeq_epi8(self, other);
        fn meets(self, other: Self) -> Self = _mm_adds_epu8(self.and(other), Self::splat(0x7F));
        fn high_nibbles(self) -> Self = _mm_srli_epi16::<4>(self).and(Self::splat(0x0F));
        fn look_up(self, table: &[u8; 16]) -> Self = _mm_shuffle_epi8(Self::load(table.as_ptr()), self);
        fn look_up_by_top_bit(self, tables: &[[u8; 16]; 2]) -> Self =
            self.look_up(&tables[0]).or(_mm_xor_si128(self, Self::splat(0x80)).look_up(&tables[1]));
        fn bits(self) -> u32 = _mm_movemask_epi8(self) as u32;
    }
}
