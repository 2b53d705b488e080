//! What `rxfa` and the playground need beyond the stable API. **This module is unstable:** any
//! release may change or remove any of it. It needs the cargo feature `workbench`.

mod operands;
mod pictures;
mod stages;
mod tree;

pub use operands::{Failure, Loaded, Operand, Sigma, load, lone_line, read_word};
pub use pictures::{Arrow, Pace, Picture, State};
pub use stages::*;
pub use tree::{Node, syntax_tree};
