//! The library, tested through its public API.
//!
//! The random tests are seeded. `RXMATCH_SEED=n` changes the seed, and `RXMATCH_SCALE=n` makes each
//! try n times as many cases. A failure is shrunk before it is shown.

mod budgets;
mod conformance;
mod differential;
mod edges;
mod errors;
mod exhaustive;
mod faults;
mod growth;
mod harness;
mod limits;
mod linearity;
mod lines;
mod longest;
mod look_around;
mod memory;
mod parity;
mod partial;
mod promises;
mod regressions;
mod rules;
mod runner;
mod scaling;
mod seams;
mod streams;
mod threads;
mod unicode;
