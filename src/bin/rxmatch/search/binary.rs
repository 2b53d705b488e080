//! Tells where an input turns binary.
//!
//! Both GNU grep and ripgrep go by NUL bytes, and both give up on all that they read together with
//! one. To print the same lines, this works out where their reads would have started.

use memchr::{memchr, memrchr};

use crate::input::Block;

const GREPS_READ: u64 = 96 << 10;
const RIPGREPS_READ: usize = 64 << 10;
/// ripgrep first reads just enough to see a byte-order mark, and then what that left in the
/// buffer of standard input.
const RIPGREPS_FIRST_READ: usize = 3;
const STDIN_BUFFER: usize = 8 << 10;

/// What to do with a file that has a NUL byte.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BinaryFiles {
    /// Say that it matches, in place of printing its lines.
    Binary,
    Text,
    WithoutMatch,
    /// Leave it out altogether, unless it is an operand.
    Skip,
}

/// Where NUL is looked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NulSearch {
    /// Everywhere, in reads of a fixed size. NUL then ends a line.
    GrepsReads,
    /// Everywhere, in reads that each start with a line. NUL then ends a line.
    RipgrepsReads { is_stdin: bool },
    /// In the first read and in reported lines, as ripgrep does with a file that it holds whole.
    HeadAndLines,
}

/// Offsets in the input.
#[derive(Clone, Copy)]
pub struct Nul {
    pub at: u64,
    /// The start of the first line that counts as binary data.
    pub taints_from: u64,
}

impl NulSearch {
    pub(super) fn in_block(self, block: &Block<'_>, terminator: u8) -> Option<Nul> {
        let text = block.text();
        let line_start = |at: usize| memrchr(terminator, &text[..at]).map_or(0, |index| index + 1);
        let (at, start) = match self {
            NulSearch::HeadAndLines if block.offset > 0 => return None,
            NulSearch::HeadAndLines => (memchr(0, &text[..text.len().min(RIPGREPS_READ)])?, 0),
            _ if block.is_one_line => (text.strip_suffix(b"\0")?.len(), 0),
            NulSearch::GrepsReads => {
                let at = memchr(0, text)?;
                let into_read = (block.offset + at as u64) % GREPS_READ;
                (at, line_start(at.saturating_sub(into_read as usize)))
            }
            NulSearch::RipgrepsReads { is_stdin } => {
                let at = memchr(0, text)?;
                let mut start = match at {
                    _ if block.offset > 0 => 0,
                    STDIN_BUFFER.. if is_stdin => line_start(STDIN_BUFFER),
                    RIPGREPS_FIRST_READ.. => line_start(RIPGREPS_FIRST_READ),
                    _ => 0,
                };
                let mut room = RIPGREPS_READ;
                while start + room <= at {
                    match memrchr(terminator, &text[start..start + room]) {
                        Some(last) => start += last + 1,
                        None => room *= 3,
                    }
                }
                (at, start)
            }
        };
        Some(Nul { at: block.offset + at as u64, taints_from: block.offset + start as u64 })
    }
}
