//! Reads the command line, and derives from it the settings of each stage.

mod encoding;
mod flags;
mod getopt;
mod gnu;
mod inputs;
mod locale;
mod output;

use std::env;
use std::ffi::OsString;
use std::fs::Metadata;
use std::io;
use std::process;
use std::thread::available_parallelism;
use std::time::Instant;

use anyhow::{Result, ensure};
use clap::error::ErrorKind;
use clap::{ArgMatches, Command, CommandFactory, FromArgMatches};

use crate::input::Decoding;
use crate::pattern::{Case, Charset, Matching, PatternList, Patterns, Syntax};
use crate::print::Summary;
use crate::program::{self, Name};
use crate::search::{BinaryFiles, Context, Searching};
use crate::{os, walk};
use flags::Flags;
use getopt::Word;

pub struct Args {
    flags: Flags,
    /// Knows the order in which the flags came.
    matches: ArgMatches,
    charset: Charset,
    /// Where standard output goes.
    output: Option<Metadata>,
    started: Instant,
}

impl Args {
    /// Ends the process after a mistake in the flags, and after `--help` or `--version`.
    pub fn from_command_line() -> Result<Args> {
        let (started, mut command) = (Instant::now(), Flags::command());
        let arguments =
            if program::is_grep() { greps_arguments(&command) } else { own_arguments(&command) };
        if program::is_grep() {
            command = gnu::disguise(command);
        }
        let arguments = [command.get_name().into()].into_iter().chain(arguments);
        let matches = match command.try_get_matches_from_mut(arguments.collect::<Vec<OsString>>()) {
            Ok(matches) => matches,
            Err(mistake) if mistake.use_stderr() => mistake.exit(),
            Err(help) => help.print().map(|()| process::exit(0))?,
        };
        let mut flags = Flags::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
        let is_search =
            !(flags.man || flags.completions.is_some() || flags.type_list || flags.files);
        if is_search && flags.regexp.is_empty() && flags.file.is_empty() {
            match flags.operands.is_empty() {
                true if program::is_grep() => gnu::usage(2),
                true => {
                    command.error(ErrorKind::MissingRequiredArgument, "no pattern was given").exit()
                }
                false => flags.regexp.push(flags.operands.remove(0)),
            }
        }
        let charset = match program::is_grep() {
            true if locale::is_utf8()? => Charset::Utf8,
            false if !flags.bytes => Charset::LenientUtf8,
            _ => Charset::Bytes,
        };
        Ok(Args { flags, matches, charset, output: os::stdout()?.metadata().ok(), started })
    }

    /// The man page, the completions or the file types, if they are what is asked for.
    pub fn text_about_program(&self) -> io::Result<Option<Vec<u8>>> {
        let mut text = Vec::new();
        if let Some(shell) = self.flags.completions {
            clap_complete::generate(shell, &mut Flags::command(), "rxmatch", &mut text);
        } else if self.flags.type_list && !self.flags.files {
            text = walk::type_list().into();
        } else if self.flags.man {
            clap_mangen::Man::new(Flags::command()).render(&mut text)?;
            // Unless told otherwise, roff would run the examples together as a paragraph.
            text = String::from_utf8_lossy(&text)
                .replace(".SH EXTRA\nExamples:", ".SH EXAMPLES\n.nf")
                .into();
        }
        Ok((!text.is_empty()).then_some(text))
    }

    pub fn patterns(&self) -> Result<Patterns> {
        let list = |texts: &[OsString]| {
            let parts_patterns = |byte: &u8| *byte == b'\n' && !self.flags.multiline;
            PatternList::new(
                texts.iter().flat_map(|it| it.as_encoded_bytes().split(parts_patterns)),
            )
        };
        let mut any = list(&self.flags.regexp);
        for path in &self.flags.file {
            any.add_file(path, self.decoding())?;
        }
        if program::is_grep() && self.flags.perl_regexp {
            let first = any.iter().next().map(|pattern| pattern.text);
            let is_single = any.iter().all(|pattern| Some(pattern.text) == first);
            ensure!(is_single, "the -P option only supports a single pattern");
        }
        Ok(Patterns {
            any,
            all: self.flags.and.chunks(1).map(list).collect(),
            none: list(&self.flags.not),
        })
    }

    /// Like grep, the program reads nothing if it is plain that no line can be selected.
    pub fn has_nothing_to_report(&self, patterns: &Patterns) -> bool {
        let Flags { invert_match, word_regexp, line_regexp, max_count, ref and, ref not, .. } =
            self.flags;
        let is_unconditional = !word_regexp && !line_regexp && and.is_empty() && not.is_empty();
        let selects_nothing = match (patterns.any.is_empty(), invert_match) {
            (true, false) => true,
            (false, true) => {
                is_unconditional && patterns.any.iter().all(|pattern| pattern.text.is_empty())
            }
            _ => false,
        };
        (selects_nothing || max_count == Some(0))
            && self.summary() != Some(Summary::FilesWithoutMatch)
            && !(self.flags.files || self.flags.stats)
    }

    pub fn matching(&self) -> Matching {
        let flags = &self.flags;
        let syntax = match flags {
            Flags { extended_regexp: true, .. } => Syntax::Extended,
            Flags { basic_regexp: true, .. } => Syntax::Basic,
            Flags { fixed_strings: true, .. } => Syntax::Fixed,
            Flags { perl_regexp: true, .. } => Syntax::Perl,
            _ if program::is_grep() => Syntax::Basic,
            _ => Syntax::Native,
        };
        let case = match flags {
            Flags { ignore_case: true, .. } => Case::Insensitive,
            Flags { smart_case: true, .. } => Case::Smart,
            _ => Case::Sensitive,
        };
        Matching {
            syntax,
            charset: self.charset,
            case,
            whole_words: flags.word_regexp,
            whole_lines: flags.line_regexp,
            terminator: self.terminator(),
            crlf: self.heeds_crlf(),
            is_multiline: flags.multiline,
            needs_groups: flags.replace.is_some(),
        }
    }

    pub fn searching(&self) -> Searching {
        let flags = &self.flags;
        let prints_lines = self.summary().is_none();
        let (before, after) =
            (flags.before_context.or(flags.context), flags.after_context.or(flags.context));
        let context = Context { before: before.unwrap_or(0), after: after.unwrap_or(0) };
        let binary_files = match flags {
            Flags { text: true, .. } => BinaryFiles::Text,
            Flags { skip_binary: true, .. } => BinaryFiles::WithoutMatch,
            Flags { binary_files: Some(as_given), .. } => *as_given,
            _ if self.is_project() => BinaryFiles::Skip,
            _ => BinaryFiles::Binary,
        };
        let max_count: Option<u64> = flags.max_count.and_then(|count| count.try_into().ok());
        let lists_names =
            matches!(self.summary(), Some(Summary::FilesWithMatches | Summary::FilesWithoutMatch));
        // One line cannot feed on itself.
        let may_feed_itself = prints_lines && max_count.is_none_or(|count| count > 1);
        Searching {
            threads: match flags.threads {
                None | Some(0) => available_parallelism().map_or(1, usize::from),
                Some(threads) => threads.into(),
            },
            terminator: self.terminator(),
            decoding: self.decoding(),
            binary_files,
            withholds_invalid_text: self.charset == Charset::Utf8
                && binary_files != BinaryFiles::Text,
            inverts: flags.invert_match,
            is_multiline: flags.multiline,
            max_count,
            context: (prints_lines && before.or(after).is_some()).then_some(context),
            template: flags.replace.clone().map(OsString::into_encoded_bytes),
            is_quiet: flags.quiet,
            reports_faults: !flags.no_messages,
            drains_stdin: !flags.quiet && !lists_names,
            output_file: (self.output.as_ref())
                .filter(|output| may_feed_itself && output.is_file())
                .and_then(os::file_id),
        }
    }

    pub fn gives_hints(&self) -> bool {
        let Flags { no_messages, quiet, max_count, .. } = self.flags;
        !(program::is_grep() || no_messages || quiet || max_count == Some(0))
    }

    /// Whether byte-order marks and CRLF are seen through.
    fn is_lenient(&self) -> bool {
        self.charset == Charset::LenientUtf8 && !self.flags.binary
    }

    fn decoding(&self) -> Decoding {
        Decoding { heeds_bom: self.is_lenient(), named: self.flags.encoding }
    }

    fn terminator(&self) -> u8 {
        if self.flags.null_data { 0 } else { b'\n' }
    }

    fn heeds_crlf(&self) -> bool {
        self.is_lenient() && !self.flags.null_data
    }
}

fn own_arguments(command: &Command) -> Vec<OsString> {
    let words = getopt::words(env::args_os().skip(1), command, false);
    let has = |typed: &[&str]| {
        words.iter().any(|word| matches!(word, Word::Flag { name, .. } if typed.contains(&&**name)))
    };
    if has(&["no-ignore"]) && has(&["p", "project", "files"]) {
        program::warn(
            "--no-ignore is short for --no-ignore-case; --ignored searches ignored files",
        );
    }
    getopt::for_clap(words)
}

fn greps_arguments(command: &Command) -> Vec<OsString> {
    let implied = match program::name() {
        Name::Egrep => Some("-E".into()),
        Name::Fgrep => Some("-F".into()),
        Name::Grep | Name::Rxmatch => None,
    };
    let (arguments, vocabulary) =
        (implied.into_iter().chain(env::args_os().skip(1)), gnu::vocabulary(command));
    let words =
        gnu::check(getopt::words(arguments, &vocabulary, env::var_os("POSIXLY_CORRECT").is_some()));
    gnu::request_about_program(&words)
        .map_or_else(|| getopt::for_clap(words), |request| vec![request])
}
