//! Chooses the kernels that suit the processor.

use std::borrow::Borrow;

use super::byte_set::ByteSet;
use super::filter::Passed;
use super::kernel::Vectorized;
use super::portable;

/// The loop for one filter, which is a `D` or a part of one, on this processor.
#[derive(Debug)]
pub(crate) struct Kernel<D>(unsafe fn(&D, &[u8], usize) -> Passed);

impl<D> Clone for Kernel<D> {
    fn clone(&self) -> Kernel<D> {
        *self
    }
}

impl<D> Copy for Kernel<D> {}

impl<D> Kernel<D> {
    /// Tests each position from `from` that has the filter's span after it, until some pass.
    #[inline(always)]
    pub fn find(&self, filter: &D, text: &[u8], from: usize) -> Passed {
        // SAFETY: `Isa::kernel` chose a function whose instructions the processor has.
        unsafe { self.0(filter, text, from) }
    }
}

/// The instructions to search with. Holding one proves that the processor has them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Isa(Name);

/// Defines [`Isa`]'s functions for the vectors that a build can have, the best first.
macro_rules! instruction_sets {
    ($($name:ident in $module:ident if $when:meta: $vector:ty, $features:literal, $is_there:expr;)*) => {
        #[derive(Clone, Copy, Debug)]
        enum Name {
            $(#[cfg($when)] $name,)*
            Portable,
        }

        $(#[cfg($when)]
        mod $module {
            use super::*;
            use crate::vector::kernel;

            // SAFETY, for all three: the features are those of the vector.

            #[target_feature(enable = $features)]
            pub fn find<D: Borrow<F>, F: Vectorized>(filter: &D, text: &[u8], from: usize) -> Passed {
                unsafe { kernel::find::<$vector, F>(filter.borrow(), text, from) }
            }

            #[target_feature(enable = $features)]
            pub fn start_of_run(set: &ByteSet, text: &[u8], floor: usize) -> usize {
                unsafe { kernel::start_of_run::<$vector>(set, text, floor) }
            }

            #[target_feature(enable = $features)]
            pub fn classify(set: &ByteSet, text: &[u8], words: &mut [u64]) {
                unsafe { kernel::classify::<$vector>(set, text, words) }
            }
        })*

        // SAFETY, for each call: `available` found the features.
        #[allow(unused_unsafe, reason = "a feature may be there for the whole build")]
        impl Isa {
            /// Those that this processor has, the best first and the portable loops last.
            pub(super) fn available() -> impl Iterator<Item = Isa> {
                [$(#[cfg($when)] ($is_there).then_some(Name::$name),)* Some(Name::Portable)]
                    .into_iter()
                    .filter_map(|name| name.map(Isa))
            }

            pub fn kernel<D: Borrow<F>, F: Vectorized>(self) -> Kernel<D> {
                Kernel(match self.0 {
                    $(#[cfg($when)] Name::$name => $module::find::<D, F>,)*
                    Name::Portable => |filter, text, from| portable::find::<F>(filter.borrow(), text, from),
                })
            }

            /// Where the run of members of `set` that ends `text` starts, or `floor` if that is later.
            #[inline(always)]
            pub fn start_of_run(self, set: &ByteSet, text: &[u8], floor: usize) -> usize {
                match self.0 {
                    $(#[cfg($when)] Name::$name => unsafe { $module::start_of_run(set, text, floor) },)*
                    Name::Portable => portable::start_of_run(set, text, floor),
                }
            }

            /// Writes a word for each 64 bytes of `text`, with a bit for each member of `set`.
            #[inline(always)]
            pub fn classify(self, set: &ByteSet, text: &[u8], words: &mut [u64]) {
                match self.0 {
                    $(#[cfg($when)] Name::$name => unsafe { $module::classify(set, text, words) },)*
                    Name::Portable => portable::classify(set, text, words),
                }
            }
        }
    };
}

instruction_sets! {
    Avx2 in avx2 if target_arch = "x86_64":
        std::arch::x86_64::__m256i, "avx2,bmi1,bmi2,lzcnt",
        is_x86_feature_detected!("avx2") && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2") && is_x86_feature_detected!("lzcnt");
    Ssse3 in ssse3 if target_arch = "x86_64":
        std::arch::x86_64::__m128i, "ssse3", is_x86_feature_detected!("ssse3");
    Neon in neon if all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"):
        std::arch::aarch64::uint8x16_t, "neon", true;
    Simd128 in simd128 if all(target_arch = "wasm32", target_feature = "simd128"):
        std::arch::wasm32::v128, "simd128", true;
}

impl Isa {
    pub fn detect(use_vectors: bool) -> Isa {
        Isa::available().next().filter(|_| use_vectors).unwrap_or(Isa(Name::Portable))
    }
}
