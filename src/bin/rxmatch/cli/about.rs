//! What the program says of itself under each name: help, version, man page and completions.

use std::io;

use clap::builder::{PossibleValuesParser, ValueParser};
use clap::{Arg, ArgAction, Command, ValueHint};
use clap_complete::Shell;

use super::flags::{Action, Flag, SECTIONS, Vocabulary};
use super::settings::Question;

const VERSION: &str = env!("CARGO_PKG_VERSION");
/// The releases that the program stands in for.
const GREP_VERSION: &str = "3.8";
const RIPGREP_VERSION: &str = "15.2.0";
const PCRE2_VERSION: &str = "10.42";

pub const GREPS_USAGE: &str = "grep [OPTION]... PATTERNS [FILE]...";
const GREPS_EPILOGUE: &str =
    "The exit status is 0 if a line was selected, 1 if none was, and 2 after an error.
This is rxmatch standing in for GNU grep. Under its own name it has more flags.";

const OWN_USAGE: &str = "rxmatch [OPTIONS] PATTERN [FILE]...
       rxmatch [OPTIONS] (-e PATTERN | -f FILE)... [FILE]...";
const OWN_EPILOGUE: &str = r"Examples:
  rxmatch -n 'Sherlock (Holmes)?' book.txt         lines that match, with their numbers
  rxmatch -p -t rust 'fn main'                     search a project, without its ignored files
  rxmatch -ri --include '*.rs' 'todo|fixme' src    search a tree, ignoring case
  rxmatch -o 'user=\K\w+' app.log                  only the part after user=
  rxmatch ERROR --and disk --not retry app.log     several conditions on a line
  rxmatch -o '(\w+)@(\w+)' --replace '$2 $1' mail  rearrange each match
  rxmatch --encoding latin1 café menu.txt          read a legacy code page
  rxmatch --search-zip ERROR app.log.2.gz          search a compressed file

The exit status is 0 if a line was selected, 1 if none was, and 2 after an error.";

const RIPGREPS_USAGE: &str = "rg [OPTIONS] PATTERN [PATH]...
       rg [OPTIONS] (-e PATTERN | -f FILE)... [PATH]...
       rg [OPTIONS] --files [PATH]...";
const RIPGREPS_EPILOGUE: &str = r"Examples:
  rg -t rust 'fn main'       search below here, without ignored, hidden and binary files
  rg -uu TODO src            search ignored and hidden files too
  git log | rg -i fix        search a pipe
  rg -z ERROR /var/log       search compressed files too

Flags are also read from the file that RIPGREP_CONFIG_PATH names, one argument on each line.
The exit status is 0 if a line was selected, 1 if none was, and 2 after an error.
This is rxmatch standing in for ripgrep.";

/// The flags as clap knows them. It words the help, and the mistakes under the program's own name.
pub fn command(vocabulary: Vocabulary) -> Command {
    let (name, about, usage, epilogue) = match vocabulary {
        Vocabulary::Own => (
            "rxmatch",
            "Print the lines of files that match a pattern, as grep does",
            OWN_USAGE,
            OWN_EPILOGUE,
        ),
        Vocabulary::Grep => {
            ("grep", "Print the lines of files that match a pattern", GREPS_USAGE, GREPS_EPILOGUE)
        }
        Vocabulary::Ripgrep => (
            "rg",
            "Print the lines that match a pattern, in a tree of files",
            RIPGREPS_USAGE,
            RIPGREPS_EPILOGUE,
        ),
    };
    let operands = Arg::new("operands")
        .value_name(if vocabulary == Vocabulary::Ripgrep { "PATH" } else { "FILE" })
        .action(ArgAction::Append)
        .value_hint(ValueHint::AnyPath)
        .help("The pattern, unless -e or -f gives one, and then the files. `-` is standard input");
    let flags = SECTIONS.into_iter().flat_map(|(heading, flags)| {
        flags
            .iter()
            .flat_map(move |flag| arguments(flag, vocabulary))
            .map(move |it| it.help_heading(heading))
    });
    Command::new(name)
        .version(VERSION)
        .about(about)
        .override_usage(usage)
        .after_help(epilogue)
        .disable_help_flag(true)
        .disable_version_flag(true)
        .arg(operands)
        .args(flags)
}

/// A flag and its negation, as far as `vocabulary` has them.
fn arguments(flag: &Flag, vocabulary: Vocabulary) -> Vec<Arg> {
    let Some(letters) = vocabulary.letters(flag) else { return Vec::new() };
    let help = match (flag.long, vocabulary) {
        ("basic-regexp", Vocabulary::Grep) => format!("{} (the default)", flag.help),
        ("binary", Vocabulary::Grep) => "Has no effect".to_owned(),
        ("context", Vocabulary::Own | Vocabulary::Grep) => {
            format!("{}; -NUM is the same", flag.help)
        }
        _ => flag.help.to_owned(),
    };
    let negation = vocabulary.negation(flag);
    let long = Some(flag.long).filter(|long| !long.is_empty());
    let mut argument = Arg::new(long.unwrap_or(letters))
        .short(letters.chars().next())
        .aliases(flag.aliases)
        .help(negation.map_or(help.clone(), |negation| format!("{help} [undone by --{negation}]")));
    if let Some(long) = long {
        argument = argument.long(long);
    }
    argument = match flag.action {
        Action::Switch(_) => argument.action(ArgAction::SetTrue),
        Action::Value(name, _) => argument
            .action(ArgAction::Append)
            .value_name(name)
            .value_hint(if name == "FILE" { ValueHint::FilePath } else { ValueHint::Other })
            .value_parser(match flag.choices {
                [] => ValueParser::os_string(),
                choices => PossibleValuesParser::new(choices).into(),
            }),
    };
    if flag.default_value.is_some() {
        argument = argument.num_args(0..=1).require_equals(true);
    }
    let negation =
        negation.map(|name| Arg::new(name).long(name).action(ArgAction::SetTrue).hide(true));
    [argument].into_iter().chain(negation).collect()
}

pub fn answer(question: Question, vocabulary: Vocabulary) -> String {
    let pcre2 =
        format!("PCRE2 {PCRE2_VERSION} is available (its syntax, on rxmatch's own engine)\n");
    // Tools take the first version on the line as ripgrep's.
    let ripgrep =
        format!("ripgrep {RIPGREP_VERSION} (rxmatch {VERSION}, compatible with ripgrep)\n");
    match (question, vocabulary) {
        (Question::Help, _) => command(vocabulary).render_help().to_string(),
        (Question::Pcre2Version, _) => pcre2,
        (_, Vocabulary::Own) => format!("rxmatch {VERSION}\n"),
        // Scripts look for `GNU`, and take the last word as the version whose behaviour they get.
        (_, Vocabulary::Grep) => {
            format!("grep (rxmatch {VERSION}, compatible with GNU grep) {GREP_VERSION}\n")
        }
        (Question::ShortVersion, Vocabulary::Ripgrep) => ripgrep,
        (Question::Version, Vocabulary::Ripgrep) => {
            format!("{ripgrep}\nfeatures:+pcre2\n\n{pcre2}")
        }
    }
}

pub fn man_page(vocabulary: Vocabulary) -> io::Result<Vec<u8>> {
    let mut page = Vec::new();
    clap_mangen::Man::new(command(vocabulary)).render(&mut page)?;
    // Unless told otherwise, roff would run the examples together as a paragraph.
    Ok(String::from_utf8_lossy(&page).replace(".SH EXTRA\nExamples:", ".SH EXAMPLES\n.nf").into())
}

pub fn completions(shell: Shell, vocabulary: Vocabulary) -> Vec<u8> {
    let (mut command, mut script) = (command(vocabulary), Vec::new());
    let name = command.get_name().to_owned();
    clap_complete::generate(shell, &mut command, name, &mut script);
    script
}
