//! Runs the `rxmatch` program as a user would.

#![cfg(all(feature = "cli", unix))]

mod against_git;
mod against_gnu;
mod as_grep;
mod beyond_grep;
mod faults;
mod file_forms;
mod flags;
mod folder;
mod large_inputs;
mod multiline;
mod patterns;
mod projects;
mod seeds;
