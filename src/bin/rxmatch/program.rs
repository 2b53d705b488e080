//! The name that the program was called by, and what it says under that name.

use std::env;
use std::io::{self, Write};
use std::path::Path;
use std::process;
use std::sync::LazyLock;

use crate::os;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Name {
    Rxmatch,
    Grep,
    Egrep,
    Fgrep,
    Rg,
}

/// Whose results a stage gives, where GNU grep's and ripgrep's differ in more than a setting.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Manner {
    /// Also that of the program under its own name.
    Grep,
    Ripgrep,
}

pub fn name() -> Name {
    static NAME: LazyLock<Name> = LazyLock::new(|| {
        let path = env::args_os().next().unwrap_or_default();
        let file = Path::new(&path).file_name().unwrap_or_default().to_string_lossy();
        match file.strip_suffix(".exe").unwrap_or(&file) {
            "grep" => Name::Grep,
            "egrep" => Name::Egrep,
            "fgrep" => Name::Fgrep,
            "rg" => Name::Rg,
            _ => Name::Rxmatch,
        }
    });
    *NAME
}

/// Whether the program stands in for GNU grep, and so has none of its own leniencies.
pub fn is_grep() -> bool {
    matches!(name(), Name::Grep | Name::Egrep | Name::Fgrep)
}

/// Writes a message to standard error. If that fails, there is nowhere left to say so.
pub fn say(message: impl AsRef<[u8]>) {
    let speaker: &[u8] = match name() {
        Name::Rxmatch => b"rxmatch: ",
        Name::Grep | Name::Egrep | Name::Fgrep => b"grep: ",
        Name::Rg => b"rg: ",
    };
    _ = io::stderr().write_all(&[speaker, message.as_ref(), b"\n"].concat());
}

/// The system's words for an error, without Rust's "(os error 2)" unless ripgrep would have that.
pub fn describe(error: &io::Error) -> String {
    let mut text = error.to_string();
    if name() != Name::Rg {
        text.truncate(text.find(" (os error").unwrap_or(text.len()));
    }
    text
}

pub fn warn(message: &str) {
    say(format!("warning: {message}"));
}

/// Ends the program, because whoever was reading its output has seen enough.
pub fn leave_closed_pipe() -> ! {
    if is_grep() {
        os::die_of_sigpipe();
    }
    process::exit(0)
}
