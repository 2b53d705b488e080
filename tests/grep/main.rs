//! Runs the `rxmatch` program as a user would.

#![cfg(all(feature = "cli", unix))]

mod against_gnu;
mod beyond_grep;
mod faults;
mod file_forms;
mod flags;
mod folder;
mod large_inputs;
mod patterns;
