//! Searches the inputs on every core, and reports to a sink in the order of the input.
//!
//! The work on a block of lines has two parts. `scan` needs nothing but the block, so any thread
//! may do it at any time. `report` needs all that came before (line numbers, context, `-m`), so it
//! takes the scanned blocks in order. A small file is one block, and threads share out the files
//! (`searcher`). A large one waits for its turn, and then threads share out its blocks (`feed`).

mod feed;
mod hint;
mod in_place;
mod matches;
mod open;
mod report;
mod scan;
mod searcher;
mod select;
mod sink;
mod tally;

use clap::ValueEnum;

pub use hint::Hinter;
pub use matches::{Found, Matches};
pub use searcher::Searcher;
pub use sink::{Input, Line, Needs, Role, Sink};
pub use tally::{Count, Totals};

use crate::input::Decoding;
use crate::os::FileId;
use crate::walk::{Entry, Origin};

/// What to do with a file that has a NUL byte.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum BinaryFiles {
    Binary,
    Text,
    WithoutMatch,
    /// Leave it out altogether, unless it is an operand.
    #[value(skip)]
    Skip,
}

/// How many lines to report on each side of a selected one.
#[derive(Clone, Copy, Default)]
pub struct Context {
    pub before: u64,
    pub after: u64,
}

pub struct Searching {
    pub threads: usize,
    pub terminator: u8,
    pub decoding: Decoding,
    pub binary_files: BinaryFiles,
    /// Text that is not UTF-8 counts as binary when it is to be printed.
    pub withholds_invalid_text: bool,
    pub inverts: bool,
    /// An input is searched as one text, in which a match may go over several lines.
    pub is_multiline: bool,
    pub max_count: Option<u64>,
    /// Even with no lines of it, context brings separators between groups.
    pub context: Option<Context>,
    /// What stands for each match in the output.
    pub template: Option<Vec<u8>>,
    /// The first selected line ends the run.
    pub is_quiet: bool,
    pub reports_faults: bool,
    /// A pipe on standard input is read to its end, even if the answer is known sooner.
    pub drains_stdin: bool,
    /// The file that selected lines are written to, which must not be searched.
    pub output_file: Option<FileId>,
}

impl Searching {
    fn binary_files_for(&self, entry: &Entry) -> BinaryFiles {
        match self.binary_files {
            BinaryFiles::Skip if entry.origin != Origin::Directory => BinaryFiles::Binary,
            as_given => as_given,
        }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Outcome {
    pub selected: bool,
    /// Some input could not be searched.
    pub failed: bool,
}
