//! The flags that are about the program itself.

use std::ffi::OsStr;

use anyhow::{Result, ensure};
use clap_complete::Shell::{Bash, Elvish, Fish, PowerShell, Zsh};

use super::flag::Seniority::Second;
use super::flag::{Flag, switch, value};
use crate::cli::settings::{Mode, Question, Settings};
use crate::cli::values::{choice, count};

const MAX_THREADS: usize = 1024;
const SHELLS: [&str; 5] = ["bash", "elvish", "fish", "powershell", "zsh"];
const KINDS: [&str; 5] = ["man", "complete-bash", "complete-zsh", "complete-fish", "complete-powershell"];

fn threads(it: &mut Settings, value: &OsStr) -> Result<()> {
    it.threads = count(value)?;
    ensure!(it.threads <= MAX_THREADS, "expected at most {MAX_THREADS}");
    Ok(())
}

fn generate(it: &mut Settings, value: &OsStr) -> Result<()> {
    let [bash, zsh, fish, powershell] = [Bash, Zsh, Fish, PowerShell].map(Mode::Completions);
    choice(value, &KINDS, [Mode::Man, bash, zsh, fish, powershell]).map(|mode| it.modes.push(mode))
}

pub const PROGRAM: &[Flag] = &[
    value("threads", "NUM", threads).own(Second, "j").rg("j")
        .help("Use NUM threads; 0, the default, is one for each core"),
    switch("debug", |it, _| it.explains = true).lent("")
        .help("Say why each file is skipped"),
    switch("trace", |it, _| it.explains = true).lent("")
        .help("The same as --debug"),
    switch("no-config", |it, _| it.skips_config = true).lent("")
        .help("Take no flags from the file that RIPGREP_CONFIG_PATH names, which only rg reads"),
    value("completions", "SHELL", |it, v| choice(v, &SHELLS, [Bash, Elvish, Fish, PowerShell, Zsh]).map(|shell| it.modes.push(Mode::Completions(shell)))).own(Second, "").of(&SHELLS)
        .help("Print a completion script for SHELL"),
    switch("man", |it, _| it.modes.push(Mode::Man)).own(Second, "")
        .help("Print the man page"),
    value("generate", "KIND", generate).lent("").of(&KINDS)
        .help("Print the man page or a completion script"),
    switch("pcre2-version", |it, _| it.question = Some(Question::Pcre2Version)).lent("")
        .help("Print which version of PCRE2's syntax is read"),
    switch("help", |it, _| it.question = Some(Question::Help)).grep("").rg("h")
        .help("Print this help"),
    switch("version", |it, _| it.question = Some(Question::Version)).grep("V").rg("")
        .help("Print the version"),
    switch("", |it, _| it.question = Some(Question::ShortVersion)).rg("V")
        .help("Print the version in one line"),
];

/// grep still takes it, with a warning.
pub static OBSOLETE: Flag = switch("unix-byte-offsets", |_, _| {
    crate::program::warn("--unix-byte-offsets (-u) is obsolete");
}).grep("u");
