//! One thing to be searched.

use std::io;
use std::path::PathBuf;

pub enum Source {
    Stdin,
    Regular,
    /// A pipe, a device or a directory: opening it may block or have an effect.
    Special,
    Unreachable(io::Error),
    /// A link to a directory that it is in.
    Loop,
}

/// How an input came to be searched.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    OnlyOperand,
    OneOfOperands,
    Directory,
}

pub struct Entry {
    /// The path, or the label of standard input.
    pub path: PathBuf,
    pub source: Source,
    pub origin: Origin,
}
