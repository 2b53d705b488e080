//! The few operations that the kernels need of a processor's vectors.

/// A vector of bytes. A *mask* is one whose lanes are each true or false, as `eq` makes them.
///
/// # Safety
///
/// Every function needs the processor to have the instructions of the implementing type.
pub(crate) trait Vector: Copy {
    /// 16 or 32.
    const LANES: usize;

    /// Whether it is only there for old processors, so that its kernels should be small above all.
    const IS_FALLBACK: bool = false;

    unsafe fn splat(byte: u8) -> Self;

    /// Reads `LANES` bytes.
    unsafe fn load(from: *const u8) -> Self;

    /// Reads `LEN` bytes into the start of each half. `LEN` is 4, 8 or 16, and no more than a half.
    unsafe fn load_halves<const LEN: usize>(low: *const u8, high: *const u8) -> Self;

    unsafe fn and(self, other: Self) -> Self;

    unsafe fn or(self, other: Self) -> Self;

    unsafe fn eq(self, other: Self) -> Self;

    /// The mask of the lanes that have a bit in common.
    unsafe fn meets(self, other: Self) -> Self;

    /// The top four bits of each lane, as a number.
    unsafe fn high_nibbles(self) -> Self;

    /// The cell that each lane names. The lanes are below 16.
    unsafe fn look_up(self, table: &[u8; 16]) -> Self;

    /// The cell that each lane's low four bits name, in the half of `tables` that its top bit does.
    unsafe fn look_up_by_top_bit(self, tables: &[[u8; 16]; 2]) -> Self;

    /// A bit for each true lane of a mask.
    unsafe fn bits(self) -> u32;

    /// Whether a mask has a true lane.
    #[inline(always)]
    unsafe fn any(self) -> bool {
        unsafe { self.bits() != 0 }
    }

    /// A bit for each true lane of as many of `masks` as make 64 lanes.
    #[inline(always)]
    unsafe fn bits_of_64(masks: [Self; 4]) -> u64 {
        let mut bits = 0;
        for (index, mask) in masks[..64 / Self::LANES].iter().enumerate() {
            bits |= u64::from(unsafe { mask.bits() }) << (index * Self::LANES);
        }
        bits
    }
}

/// Implements some of [`Vector`]'s functions, each as one expression.
#[allow(unused_macros, reason = "some processors have no vectors")]
macro_rules! operations {
    ($(fn $name:ident$(<const $len:ident>)?($($arguments:tt)*) -> $result:ty = $body:expr;)*) => {$(
        #[inline(always)]
        #[allow(unused_unsafe, reason = "some instructions are safe on some processors")]
        unsafe fn $name$(<const $len: usize>)?($($arguments)*) -> $result {
            unsafe { $body }
        }
    )*};
}

#[allow(unused_imports)]
pub(super) use operations;
