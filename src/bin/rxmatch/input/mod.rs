//! From operands to blocks of whole lines.

mod block;
mod decode;
mod file;
mod filter;
mod stream;
mod walk;

pub use block::{Block, Buffers, Cutter};
pub use decode::{Decoding, UTF8_BOM, UTF32_BOMS};
pub use file::RandomAccess;
pub use filter::{NameFilter, Rule};
pub use stream::Stream;
pub use walk::{Devices, Directories, Entry, Source, Walk};
