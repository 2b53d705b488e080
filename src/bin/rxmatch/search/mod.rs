//! Searches the inputs on every core, and reports to a sink in the order of the input.
//!
//! The work on a block of lines has two parts. `scan` needs nothing but the block, so any thread
//! may do it at any time. `report` needs all that came before (line numbers, context, `-m`), so it
//! takes the scanned blocks in order. A small file is one block, and threads share out the files
//! (`searcher`). A large one waits for its turn, and then threads share out its blocks (`feed`).
//!
//! Each of these uses only those after it: `searcher`, `feed`, `in_place`, `delivery`, `report`,
//! `ledger`, `scan`, `select`, `scanner`, and then the plain data.

mod binary;
mod delivery;
mod feed;
mod findings;
mod hint;
mod in_place;
mod ledger;
mod matches;
mod open;
mod options;
mod report;
mod scan;
mod scanner;
mod searcher;
mod select;
mod sink;
mod tally;

pub use binary::{BinaryFiles, NulSearch};
pub use hint::Hinter;
pub use matches::{Found, Matches, Template};
pub use options::{Context, Searching, Unpacking};
pub use searcher::Searcher;
pub use sink::{Ending, Input, Joining, Line, Needs, Role, Sink};
pub use tally::Totals;
