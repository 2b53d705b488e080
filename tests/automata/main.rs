//! `rxmatch::automata` and `rxfa`. The random tests are seeded.

mod bad_input;
mod expressions;
mod formats;
mod known_answers;
mod model;
mod operations;
mod program;
mod shared;
mod width;
