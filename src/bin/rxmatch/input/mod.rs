//! From an open file to blocks of whole lines.

mod block;
mod decode;
mod file;
mod mapped;
mod stream;

pub use block::{Block, Buffers, Cuts, Cutter};
pub use decode::{Decoding, UTF8_BOM, UTF32_BOMS};
pub use file::{Part, RandomAccess};
pub use mapped::Mapped;
pub use stream::Stream;
