//! `rxmatch::automata` and `rxfa`. The random tests are seeded.

mod assertions;
mod bad_input;
mod constructions;
mod expressions;
mod formats;
mod geometry;
mod jflap;
mod known_answers;
mod marking;
mod model;
mod notes;
mod operations;
mod other_tools;
mod pictures;
mod program;
mod shared;
mod typed_files;
mod width;
