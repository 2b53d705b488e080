//! The settings of a search.

use std::path::PathBuf;

use super::binary::{BinaryFiles, NulSearch};
use super::matches::Template;
use crate::input::Decoding;
use crate::os::FileId;
use crate::program::Manner;
use crate::walk::Choice;

/// How many lines to report on each side of a selected one.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Context {
    pub before: u64,
    pub after: u64,
}

impl Context {
    /// Every line that is not selected, whether or not any is.
    pub const ALL: Context = Context { before: 0, after: u64::MAX };
}

/// What is searched in place of a file's own bytes.
pub enum Unpacking {
    /// What it holds, if its name says that it is compressed.
    ArchivesByName,
    /// What it holds, if it is compressed.
    ArchivesBySignature,
    /// What a program prints for it, if the globs let it in.
    Command { program: PathBuf, globs: Option<Choice> },
}

pub struct Searching {
    /// Decides what becomes of binary data, and what is counted.
    pub manner: Manner,
    pub threads: usize,
    pub terminator: u8,
    /// A CR before the terminator belongs to it.
    pub crlf: bool,
    pub decoding: Decoding,
    pub unpacking: Option<Unpacking>,
    pub maps_files: bool,
    pub binary_files: BinaryFiles,
    pub nul_search: NulSearch,
    /// Text that is not UTF-8 counts as binary when it is to be printed.
    pub withholds_invalid_text: bool,
    pub inverts: bool,
    /// An input is searched as one text, in which a match may go over several lines.
    pub is_multiline: bool,
    pub max_count: Option<u64>,
    /// A line that `-m` had no room for is selected all the same if context brings it.
    pub selects_in_context: bool,
    /// An input is left at the first line that is not selected after one that is.
    pub stops_at_gap: bool,
    /// Even with no lines of it, context brings separators between groups.
    pub context: Option<Context>,
    /// What stands for each match in the output.
    pub template: Option<Template>,
    /// Success is an input with no selected line, where otherwise it is one with some.
    pub seeks_absence: bool,
    /// The first success ends the run.
    pub is_quiet: bool,
    pub reports_faults: bool,
    /// It is a fault if the filters leave nothing to search.
    pub needs_input: bool,
    /// A pipe on standard input is read to its end, even if the answer is known sooner.
    pub drains_stdin: bool,
    /// The file that selected lines are written to, which must not be searched.
    pub output_file: Option<FileId>,
}

impl Searching {
    /// Whether an input may be left at any one of its selected lines.
    pub(super) fn may_stop_midway(&self) -> bool {
        self.max_count.is_some() || self.stops_at_gap
    }
}
