//! Reads the command line, and derives from it the settings of each stage.

mod flags;
mod getopt;

use std::env;
use std::ffi::OsString;
use std::fs::{File, Metadata};
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::process;
use std::thread::available_parallelism;

use anyhow::Result;
use clap::error::ErrorKind;
use clap::{ArgMatches, CommandFactory, FromArgMatches};

use crate::input::{Decoding, Directories, NameFilter, Rule, Walk};
use crate::os;
use crate::pattern::{Case, Matching, PatternList, Patterns, Syntax, read_lines};
use crate::print::{
    JsonPrinter, Layout, Names, Output, Palette, Summary, SummaryPrinter, TextPrinter,
};
use crate::search::{BinaryFiles, Context, Searching, Sink};
use flags::{Colour, Flags};

pub struct Args {
    flags: Flags,
    /// Knows the order in which the flags came.
    matches: ArgMatches,
}

impl Args {
    /// Ends the process after a mistake in the flags, and after `--help` or `--version`.
    pub fn from_command_line() -> io::Result<Args> {
        let mut command = Flags::command();
        let arguments = getopt::normalize(env::args_os(), &command);
        let matches = match command.try_get_matches_from_mut(arguments) {
            Ok(matches) => matches,
            Err(mistake) if mistake.use_stderr() => mistake.exit(),
            Err(help) => help.print().map(|()| process::exit(0))?,
        };
        let mut flags = Flags::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
        if flags.regexp.is_empty()
            && flags.file.is_empty()
            && !flags.man
            && flags.completions.is_none()
        {
            if flags.operands.is_empty() {
                command.error(ErrorKind::MissingRequiredArgument, "no pattern was given").exit();
            }
            flags.regexp.push(flags.operands.remove(0));
        }
        Ok(Args { flags, matches })
    }

    /// The man page or the completions, if they are what is asked for.
    pub fn text_about_program(&self) -> io::Result<Option<Vec<u8>>> {
        let mut text = Vec::new();
        if let Some(shell) = self.flags.completions {
            clap_complete::generate(shell, &mut Flags::command(), "rxmatch", &mut text);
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
            PatternList::from_arguments(texts.iter().map(|it| it.as_encoded_bytes()))
        };
        let mut any = list(&self.flags.regexp);
        for path in &self.flags.file {
            any.add_file(path, self.decoding())?;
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
    }

    pub fn matching(&self) -> Matching {
        let flags = &self.flags;
        let syntax = match flags {
            Flags { extended_regexp: true, .. } => Syntax::Extended,
            Flags { basic_regexp: true, .. } => Syntax::Basic,
            Flags { fixed_strings: true, .. } => Syntax::Fixed,
            _ => Syntax::Native,
        };
        let case = match flags {
            Flags { ignore_case: true, .. } => Case::Insensitive,
            Flags { smart_case: true, .. } => Case::Smart,
            _ => Case::Sensitive,
        };
        Matching {
            syntax,
            case,
            whole_words: flags.word_regexp,
            whole_lines: flags.line_regexp,
            terminator: self.terminator(),
            crlf: self.heeds_crlf(),
            needs_groups: flags.replace.is_some(),
        }
    }

    pub fn walk(&self) -> Result<Walk> {
        let flags = &self.flags;
        let last_place = |id: &str| self.matches.indices_of(id).and_then(Iterator::last);
        let recurses = flags.recursive
            || (flags.dereference_recursive
                && last_place("dereference_recursive") > last_place("directories"));
        let directory_rules = flags.exclude_dir.iter().map(|glob| {
            let glob = glob.as_encoded_bytes();
            let len =
                glob.iter().rposition(|&byte| byte != b'/').map_or(glob.len(), |last| last + 1);
            Rule { glob: glob[..len].to_vec(), includes: false }
        });
        Ok(Walk {
            operands: flags.operands.iter().map(PathBuf::from).collect(),
            stdin_label: PathBuf::from(&flags.label),
            directories: if recurses {
                Directories::Recurse
            } else {
                flags.directories.unwrap_or(Directories::Read)
            },
            devices: flags.devices,
            follows_links: flags.dereference_recursive,
            file_filter: NameFilter::new(&self.file_rules()?)?,
            directory_filter: NameFilter::new(&directory_rules.collect::<Vec<_>>())?,
        })
    }

    /// The rules for the names of files, in the order in which they were given.
    fn file_rules(&self) -> Result<Vec<Rule>> {
        let places = |id: &str| self.matches.indices_of(id).into_iter().flatten();
        let mut rules = Vec::new();
        for (id, globs, includes) in
            [("include", &self.flags.include, true), ("exclude", &self.flags.exclude, false)]
        {
            let rule = |glob: &OsString| Rule { glob: glob.as_encoded_bytes().to_vec(), includes };
            rules.extend(places(id).zip(globs.iter().map(rule)));
        }
        for (place, path) in places("exclude_from").zip(&self.flags.exclude_from) {
            let lines = read_lines(Path::new(path), self.decoding())?;
            let globs =
                lines.iter().map(|line| line.trim_ascii_end()).filter(|glob| !glob.is_empty());
            rules.extend(globs.map(|glob| (place, Rule { glob: glob.to_vec(), includes: false })));
        }
        rules.sort_by_key(|&(place, _)| place);
        Ok(rules.into_iter().map(|(_, rule)| rule).collect())
    }

    /// `output` describes where standard output goes.
    pub fn searching(&self, output: Option<&Metadata>) -> Searching {
        let flags = &self.flags;
        let prints_lines = self.summary().is_none();
        let (before, after) =
            (flags.before_context.or(flags.context), flags.after_context.or(flags.context));
        let context = Context { before: before.unwrap_or(0), after: after.unwrap_or(0) };
        let binary_files = match flags {
            Flags { text: true, .. } => BinaryFiles::Text,
            Flags { skip_binary: true, .. } => BinaryFiles::WithoutMatch,
            _ => flags.binary_files.unwrap_or(BinaryFiles::Binary),
        };
        Searching {
            threads: match flags.threads {
                None | Some(0) => available_parallelism().map_or(1, usize::from),
                Some(threads) => threads.into(),
            },
            terminator: self.terminator(),
            decoding: self.decoding(),
            binary_files,
            inverts: flags.invert_match,
            max_count: flags.max_count.and_then(|count| count.try_into().ok()),
            context: (prints_lines && before.or(after).is_some()).then_some(context),
            template: flags.replace.clone().map(OsString::into_encoded_bytes),
            is_quiet: flags.quiet,
            reports_faults: !flags.no_messages,
            gives_hints: !flags.no_messages && !flags.quiet && flags.max_count != Some(0),
            reports_binary_matches: !output.is_some_and(os::is_null_device),
            output_file: output
                .filter(|output| prints_lines && output.is_file())
                .and_then(os::file_id),
        }
    }

    pub fn sink(&self, stdout: File) -> Box<dyn Sink> {
        let flags = &self.flags;
        let is_terminal = stdout.is_terminal();
        let out = Output::new(stdout, flags.line_buffered || is_terminal);
        let are_shown = (flags.with_filename || flags.no_filename).then_some(flags.with_filename);
        let names = Names { are_shown, end_in_nul: flags.null };
        if let Some(summary) = self.summary() {
            return Box::new(SummaryPrinter::new(out, summary, names, self.palette(is_terminal)));
        }
        if flags.json {
            return Box::new(JsonPrinter::new(out, flags.replace.is_some()));
        }
        let layout = Layout {
            names,
            numbers: flags.line_number || flags.column,
            columns: flags.column,
            offsets: flags.byte_offset,
            initial_tab: flags.initial_tab,
            only_matching: flags.only_matching,
            replaces: flags.replace.is_some(),
            max_columns: flags.max_columns.filter(|&width| width > 0),
            group_separator: (!flags.no_group_separator)
                .then(|| flags.group_separator.as_encoded_bytes().to_vec()),
            terminator: self.terminator(),
            crlf: self.heeds_crlf(),
        };
        Box::new(TextPrinter::new(out, layout, self.palette(is_terminal)))
    }

    /// What is printed in place of lines, if anything.
    fn summary(&self) -> Option<Summary> {
        match self.flags {
            Flags { quiet: true, .. } => Some(Summary::Nothing),
            Flags { files_with_matches: true, .. } => Some(Summary::FilesWithMatches),
            Flags { files_without_match: true, .. } => Some(Summary::FilesWithoutMatch),
            Flags { count: true, .. } => Some(Summary::Count),
            _ => None,
        }
    }

    fn palette(&self, is_terminal: bool) -> Palette {
        let variable = |name: &str| env::var_os(name).unwrap_or_default();
        let is_coloured = match self.flags.color.unwrap_or(Colour::Auto) {
            Colour::Always => true,
            Colour::Never => false,
            Colour::Auto => {
                is_terminal && variable("NO_COLOR").is_empty() && variable("TERM") != "dumb"
            }
        };
        if !is_coloured {
            return Palette::default();
        }
        let [matches, settings] = ["GREP_COLOR", "GREP_COLORS"].map(variable);
        Palette::new(
            &matches.to_string_lossy(),
            &settings.to_string_lossy(),
            self.flags.invert_match,
        )
    }

    fn decoding(&self) -> Decoding {
        Decoding { heeds_bom: !self.flags.binary, named: self.flags.encoding }
    }

    fn terminator(&self) -> u8 {
        if self.flags.null_data { 0 } else { b'\n' }
    }

    fn heeds_crlf(&self) -> bool {
        !self.flags.binary && !self.flags.null_data
    }
}
