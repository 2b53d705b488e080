//! From an open file to blocks of whole lines.

mod archive;
mod block;
mod command;
mod decode;
mod file;
mod mapped;
mod prefetch;
mod stream;

pub use archive::Format;
pub use block::{Block, Buffers, Cuts, Cutter};
pub use command::preprocessed;
pub use decode::{Boms, Decoding, UTF8_BOM, UTF32_BOMS};
pub use file::{Part, RandomAccess};
pub use mapped::Mapped;
pub use prefetch::Prefetched;
pub use stream::Stream;

pub type Reader = Box<dyn std::io::Read + Send>;
