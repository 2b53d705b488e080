//! Runs the `rxmatch` program as a user would.

#![cfg(all(feature = "cli", unix))]

mod against_git;
mod against_gnu;
mod against_ripgrep;
mod archives;
mod as_grep;
mod as_rg;
mod beyond_grep;
mod editors;
mod faults;
mod file_forms;
mod flags;
mod folder;
mod large_inputs;
mod lent_flags;
mod multiline;
mod patterns;
mod projects;
mod seeds;
