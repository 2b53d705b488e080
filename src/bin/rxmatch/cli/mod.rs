//! Reads the command line, and derives from it the options of each stage.
//!
//! `own`, `gnu` and `ripgrep` are the readings of the three names. Each takes its part of one table
//! of `flags`, and applies them to one set of `settings`. `options` then fills in the defaults.

mod about;
mod encoding;
mod flags;
mod getopt;
mod gnu;
mod inputs;
mod locale;
mod options;
mod output;
mod own;
mod reading;
mod ripgrep;
mod settings;
mod values;

use anyhow::Result;

pub use options::Options;

use crate::program::{self, Name};
use crate::walk::Types;
use flags::Vocabulary;
use reading::Reading;
use settings::Mode;

pub enum Request {
    /// Something about the program itself.
    Print(Vec<u8>),
    Search(Box<Options>),
    /// It is plain that no line can be selected, so nothing is to be read.
    Nothing,
}

/// A mistake in the flags may end the process here.
pub fn read() -> Result<Request> {
    let (vocabulary, settings) = match program::name() {
        Name::Rxmatch => (Vocabulary::Own, own::read()),
        Name::Grep => (Vocabulary::Grep, gnu::read(None)),
        Name::Egrep => (Vocabulary::Grep, gnu::read(Some("-E"))),
        Name::Fgrep => (Vocabulary::Grep, gnu::read(Some("-F"))),
        Name::Rg => (Vocabulary::Ripgrep, ripgrep::read()?),
    };
    if let Some(question) = settings.question {
        return Ok(Request::Print(about::answer(question, vocabulary).into()));
    }
    let reading = Reading::new(vocabulary, settings)?;
    let settings = &reading.settings;
    let shell = settings.modes.iter().rev().find_map(|mode| match mode {
        Mode::Completions(shell) => Some(*shell),
        _ => None,
    });
    Ok(if let Some(shell) = shell {
        Request::Print(about::completions(shell, vocabulary))
    } else if settings.has(Mode::TypeList) && !settings.has(Mode::Files) {
        Request::Print(Types::new(&settings.type_changes, reading.manner())?.list().into())
    } else if settings.has(Mode::Man) {
        Request::Print(about::man_page(vocabulary)?)
    } else {
        reading.options()?.map_or(Request::Nothing, |options| Request::Search(Box::new(options)))
    })
}
