//! Kernels that test many positions of a text at once, and the portable loops behind them.

mod byte_set;
mod filter;
mod isa;
#[allow(dead_code, reason = "some processors have no vectors")]
mod kernel;
#[allow(dead_code, reason = "as above")]
mod lanes;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
mod neon;
mod portable;
#[cfg(all(test, unix))]
mod tests;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
mod wasm;
#[cfg(target_arch = "x86_64")]
mod x86;

pub(crate) use byte_set::ByteSet;
pub(crate) use filter::{
    Bytes, Cube, Cubes, Distinct, Halves, Members, NibbleColumn, Nibbles, Passed, Stretch, ones,
};
pub(crate) use isa::{Isa, Kernel};
pub(crate) use kernel::Vectorized;
