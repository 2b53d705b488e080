//! Reads the command line as ripgrep does, after the file that `RIPGREP_CONFIG_PATH` names.

use std::ffi::OsString;
use std::{env, fs};

use anyhow::{Result, anyhow, bail, ensure};

use super::flags::Vocabulary;
use super::getopt::{self, Word};
use super::settings::{Mode, Settings};
use crate::{os, program};

const MAX_UNRESTRICTIONS: u8 = 3;

pub fn read() -> Result<Settings> {
    let mut settings = settings_of(env::args_os().skip(1))?;
    if settings.question.is_none() && !settings.skips_config {
        let configured = configured_arguments();
        if !configured.is_empty() {
            settings = settings_of(configured.into_iter().chain(env::args_os().skip(1)))?;
        }
    }
    // Only the last mode counts.
    settings.modes.drain(..settings.modes.len().saturating_sub(1));
    ensure!(
        !settings.needs_pattern() || settings.find_pattern(),
        "ripgrep requires at least one pattern to execute a search"
    );

    let has_read_stdin = settings.pattern_files.iter().any(|file| file == "-");
    ensure!(
        !(has_read_stdin && settings.operands.iter().any(|operand| operand == "-")),
        "standard input cannot be both the patterns and what is searched"
    );
    let may_search_stdin = !has_read_stdin && !settings.has(Mode::Files);
    if settings.operands.is_empty()
        && may_search_stdin
        && os::stdin().is_ok_and(|it| os::has_input(&it))
    {
        settings.operands.push("-".into());
    }
    settings.is_project = true;
    settings.label = Some("<stdin>".into());
    Ok(settings)
}

fn settings_of(arguments: impl Iterator<Item = OsString>) -> Result<Settings> {
    let mut settings = Settings::default();
    for word in getopt::words(arguments, Vocabulary::Ripgrep, false) {
        match word {
            Word::Flag(given) => {
                let typed = &given.typed;
                ensure!(!given.lacks_value(), "missing value for flag {typed}");
                ensure!(!given.has_stray_value(), "the flag {typed} takes no value");
                given.apply(&mut settings).map_err(|cause| {
                    let value = given.value.clone().unwrap_or_default();
                    anyhow!("error parsing flag {typed}: '{}': {cause}", value.display())
                })?;
            }
            Word::UnknownLetter(letter) => bail!("unrecognized flag -{letter}"),
            Word::UnknownName(argument, _) => return Err(unknown(&argument.to_string_lossy())),
            Word::Operand(operand) => settings.operands.push(operand),
        }
    }
    ensure!(settings.unrestrictions <= MAX_UNRESTRICTIONS, "-u may be given three times at most");
    Ok(settings)
}

fn unknown(argument: &str) -> anyhow::Error {
    let typed = argument.split('=').next().unwrap_or(argument);
    let start = typed.trim_start_matches('-');
    let names = Vocabulary::Ripgrep.spellings().map(|it| it.name);
    let alike = names
        .filter(|name| !start.is_empty() && (name.starts_with(start) || start.starts_with(name)));
    match &*alike.map(|name| format!("--{name}")).collect::<Vec<_>>().join(", ") {
        "" => anyhow!("unrecognized flag {typed}"),
        alike => anyhow!("unrecognized flag {typed}\nhelp: these start alike: {alike}"),
    }
}

/// Each line is one argument, unless it is empty or starts with `#`.
fn configured_arguments() -> Vec<OsString> {
    let Some(path) = env::var_os("RIPGREP_CONFIG_PATH").filter(|path| !path.is_empty()) else {
        return Vec::new();
    };
    let text = fs::read(&path).unwrap_or_else(|error| {
        program::say(format!(
            "RIPGREP_CONFIG_PATH: {}: {}",
            path.display(),
            program::describe(&error)
        ));
        Vec::new()
    });
    let text = text.strip_prefix(crate::input::UTF8_BOM).unwrap_or(&text);
    let lines = text.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
    let arguments = lines.filter(|line| !line.is_empty() && !line.starts_with(b"#"));
    arguments.map(|argument| os::os_string(argument.to_vec())).collect()
}
