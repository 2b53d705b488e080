//! The flags. `--help`, the man page and the shell completions all come from here.

use std::ffi::OsString;
use std::num::{IntErrorKind, ParseIntError};
use std::path::PathBuf;

use clap::{Arg, ArgAction, Parser, ValueEnum, ValueHint};
use encoding_rs::Encoding;

use super::encoding::encoding;
use crate::search::BinaryFiles;
use crate::walk::{Devices, Directories};

const PATTERNS: &str = "Patterns";
const SELECTION: &str = "Selection";
const OUTPUT: &str = "Output";
const CONTEXT: &str = "Context";
const FILES: &str = "Files";
const PROJECTS: &str = "Projects";
const PROGRAM: &str = "Program";

/// Of the flags that an abbreviation could stand for, the most senior has it. A new flag goes into
/// a new last rank, and so cannot change what a command meant before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Seniority {
    Grep,
    Second,
    Third,
}

pub fn seniority(flag: &Arg) -> Seniority {
    match flag.get_long().unwrap_or_default() {
        "and" | "column" | "completions" | "encoding" | "json" | "man" | "max-columns" | "not"
        | "replace" | "smart-case" | "threads" => Seniority::Second,
        "bytes" | "count-matches" | "files" | "glob" | "heading" | "hidden" | "ignored"
        | "max-depth" | "multiline" | "no-heading" | "project" | "stats" | "type" | "type-list"
        | "type-not" | "vimgrep" => Seniority::Third,
        _ => Seniority::Grep,
    }
}

const USAGE: &str = "rxmatch [OPTIONS] PATTERN [FILE]...
       rxmatch [OPTIONS] (-e PATTERN | -f FILE)... [FILE]...";

const EXAMPLES: &str = r"Examples:
  rxmatch -n 'Sherlock (Holmes)?' book.txt         lines that match, with their numbers
  rxmatch -p -t rust 'fn main'                     search a project, without its ignored files
  rxmatch -ri --include '*.rs' 'todo|fixme' src    search a tree, ignoring case
  rxmatch -o 'user=\K\w+' app.log                  only the part after user=
  rxmatch ERROR --and disk --not retry app.log     several conditions on a line
  rxmatch -o '(\w+)@(\w+)' --replace '$2 $1' mail  rearrange each match
  rxmatch --encoding latin1 café menu.txt          read a legacy code page

The exit status is 0 if a line was selected, 1 if none was, and 2 after an error.";

/// Print the lines of files that match a pattern, as grep does.
#[derive(Parser)]
#[command(name = "rxmatch", version, override_usage = USAGE, after_help = EXAMPLES)]
#[command(args_override_self = true)]
#[command(disable_help_flag = true, disable_version_flag = true)]
pub struct Flags {
    /// The pattern, unless -e or -f gives one, and then the files. `-` is standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::AnyPath)]
    pub operands: Vec<OsString>,

    /// Search for PATTERN; may be repeated
    #[arg(short = 'e', long, value_name = "PATTERN", help_heading = PATTERNS)]
    pub regexp: Vec<OsString>,
    /// Search for the patterns in FILE, one a line
    #[arg(short, long, value_name = "FILE", help_heading = PATTERNS)]
    pub file: Vec<PathBuf>,
    /// Patterns are POSIX extended regular expressions
    #[arg(short = 'E', long, group = "syntax", help_heading = PATTERNS)]
    pub extended_regexp: bool,
    /// Patterns are POSIX basic regular expressions
    #[arg(short = 'G', long, group = "syntax", help_heading = PATTERNS)]
    pub basic_regexp: bool,
    /// Patterns are plain strings
    #[arg(short = 'F', long, alias = "fixed-regexp", group = "syntax", help_heading = PATTERNS)]
    pub fixed_strings: bool,
    /// Patterns are read as Perl reads them
    #[arg(short = 'P', long, group = "syntax", help_heading = PATTERNS)]
    pub perl_regexp: bool,
    /// Ignore case
    #[arg(short, long, short_alias = 'y', overrides_with_all = ["no_ignore_case", "smart_case"], help_heading = PATTERNS)]
    pub ignore_case: bool,
    /// Heed case (the default)
    #[arg(long, overrides_with = "smart_case", help_heading = PATTERNS)]
    pub no_ignore_case: bool,
    /// Ignore case unless a pattern has a capital letter
    #[arg(long, help_heading = PATTERNS)]
    pub smart_case: bool,
    /// Match only whole words
    #[arg(short, long, help_heading = PATTERNS)]
    pub word_regexp: bool,
    /// Match only whole lines
    #[arg(short = 'x', long, help_heading = PATTERNS)]
    pub line_regexp: bool,
    /// Let a match go over several lines
    #[arg(long, conflicts_with = "null_data", help_heading = PATTERNS)]
    pub multiline: bool,
    /// Patterns and text are bytes, as in grep's C locale; implies -U
    #[arg(long, help_heading = PATTERNS)]
    pub bytes: bool,

    /// A line must also match PATTERN; may be repeated
    #[arg(long, value_name = "PATTERN", help_heading = SELECTION)]
    pub and: Vec<OsString>,
    /// A line must not match PATTERN; may be repeated
    #[arg(long, value_name = "PATTERN", help_heading = SELECTION)]
    pub not: Vec<OsString>,
    /// Select the lines that do not match
    #[arg(short = 'v', long, help_heading = SELECTION)]
    pub invert_match: bool,
    /// Leave each file after NUM selected lines
    #[arg(short, long, value_name = "NUM", value_parser = integer, help_heading = SELECTION)]
    pub max_count: Option<i64>,
    /// Lines end in NUL, in the input and the output
    #[arg(short = 'z', long, help_heading = SELECTION)]
    pub null_data: bool,

    /// Print only the number of selected lines in each file
    #[arg(short, long, help_heading = OUTPUT)]
    pub count: bool,
    /// Print only the number of matches in each file that has any
    #[arg(long, overrides_with = "count", help_heading = OUTPUT)]
    pub count_matches: bool,
    /// Print only the names of files with a selected line
    #[arg(short = 'l', long, overrides_with = "files_without_match", help_heading = OUTPUT)]
    pub files_with_matches: bool,
    /// Print only the names of files with no selected line
    #[arg(short = 'L', long, help_heading = OUTPUT)]
    pub files_without_match: bool,
    /// Print only the matches, one a line
    #[arg(short, long, help_heading = OUTPUT)]
    pub only_matching: bool,
    /// Print nothing, and stop at the first selected line
    #[arg(short, long, visible_alias = "silent", help_heading = OUTPUT)]
    pub quiet: bool,
    /// Say nothing of files that cannot be read, and give no hints
    #[arg(short = 's', long, help_heading = OUTPUT)]
    pub no_messages: bool,
    /// Print line numbers
    #[arg(short = 'n', long, help_heading = OUTPUT)]
    pub line_number: bool,
    /// Print line numbers and the column of the first match, in bytes from 1
    #[arg(long, help_heading = OUTPUT)]
    pub column: bool,
    /// Print byte offsets
    #[arg(short, long, help_heading = OUTPUT)]
    pub byte_offset: bool,
    /// Print file names (the default for several files)
    #[arg(short = 'H', long, overrides_with = "no_filename", help_heading = OUTPUT)]
    pub with_filename: bool,
    /// Print no file names
    #[arg(short = 'h', long, help_heading = OUTPUT)]
    pub no_filename: bool,
    /// Print a file's name above its lines (the default for -p on a terminal)
    #[arg(long, overrides_with = "no_heading", help_heading = OUTPUT)]
    pub heading: bool,
    /// Print a file's name on each line
    #[arg(long, help_heading = OUTPUT)]
    pub no_heading: bool,
    /// Print file, line, column and text for each match, as editors read them
    #[arg(long, help_heading = OUTPUT)]
    pub vimgrep: bool,
    /// Print the numbers of matches, files and bytes at the end
    #[arg(long, help_heading = OUTPUT)]
    pub stats: bool,
    /// Call standard input LABEL
    #[arg(long, default_value = "(standard input)", hide_default_value = true, help_heading = OUTPUT)]
    pub label: OsString,
    /// Start the text of each line at a tab stop
    #[arg(short = 'T', long, help_heading = OUTPUT)]
    pub initial_tab: bool,
    /// Print NUL after each file name
    #[arg(short = 'Z', long, help_heading = OUTPUT)]
    pub null: bool,
    /// Print TEMPLATE for each match, with groups as $1 or ${name}; files are not changed
    #[arg(long, value_name = "TEMPLATE", help_heading = OUTPUT)]
    pub replace: Option<OsString>,
    /// Cut long lines to NUM characters round the first match; 0 is no limit
    #[arg(long, value_name = "NUM", help_heading = OUTPUT)]
    pub max_columns: Option<usize>,
    /// Print one JSON object for each line
    #[arg(long, conflicts_with_all = ["count", "count_matches", "files", "files_with_matches", "files_without_match"], help_heading = OUTPUT)]
    pub json: bool,
    /// When to use colour, which GREP_COLORS sets and NO_COLOR turns off
    #[arg(long, visible_alias = "colour", value_name = "WHEN", ignore_case = true, help_heading = OUTPUT)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "auto")]
    pub color: Option<Colour>,
    /// Write each line as soon as it is found
    #[arg(long, help_heading = OUTPUT)]
    pub line_buffered: bool,

    /// Print NUM lines after each selected line
    #[arg(short = 'A', long, value_name = "NUM", value_parser = line_count, help_heading = CONTEXT)]
    pub after_context: Option<u64>,
    /// Print NUM lines before each selected line
    #[arg(short = 'B', long, value_name = "NUM", value_parser = line_count, help_heading = CONTEXT)]
    pub before_context: Option<u64>,
    /// Print NUM lines on both sides; -NUM is the same
    #[arg(short = 'C', long, value_name = "NUM", value_parser = line_count, help_heading = CONTEXT)]
    pub context: Option<u64>,
    /// Print SEP between groups of lines
    #[arg(long, value_name = "SEP", default_value = "--", help_heading = CONTEXT)]
    pub group_separator: OsString,
    /// Print nothing between groups of lines
    #[arg(long, overrides_with = "group_separator", help_heading = CONTEXT)]
    pub no_group_separator: bool,

    /// Search directories, following only the links that are operands
    #[arg(short, long, overrides_with = "directories", help_heading = FILES)]
    pub recursive: bool,
    /// Search directories, following all links
    #[arg(short = 'R', long, help_heading = FILES)]
    pub dereference_recursive: bool,
    /// What to do with a directory
    #[arg(short, long, value_name = "ACTION", help_heading = FILES)]
    pub directories: Option<Directories>,
    /// What to do with a device, FIFO or socket
    #[arg(short = 'D', long, value_name = "ACTION", help_heading = FILES)]
    pub devices: Option<Devices>,
    /// Search only files whose names match GLOB
    #[arg(long, value_name = "GLOB", help_heading = FILES)]
    pub include: Vec<OsString>,
    /// Skip files whose names match GLOB
    #[arg(long, value_name = "GLOB", help_heading = FILES)]
    pub exclude: Vec<OsString>,
    /// Skip files whose names match a glob in FILE
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = FILES)]
    pub exclude_from: Vec<OsString>,
    /// Skip directories whose names match GLOB
    #[arg(long, value_name = "GLOB", help_heading = FILES)]
    pub exclude_dir: Vec<OsString>,
    /// What to do with a file that has a NUL byte
    #[arg(long, value_name = "TYPE", overrides_with_all = ["text", "skip_binary"], help_heading = FILES)]
    pub binary_files: Option<BinaryFiles>,
    /// Search binary files as text
    #[arg(short = 'a', long, overrides_with = "skip_binary", help_heading = FILES)]
    pub text: bool,
    /// Take binary files to have no match
    #[arg(short = 'I', help_heading = FILES)]
    pub skip_binary: bool,
    /// Treat CRLF and byte-order marks as ordinary bytes
    #[arg(short = 'U', long, help_heading = FILES)]
    pub binary: bool,
    /// Decode files with no byte-order mark from NAME, such as latin1, cp1251 or shift_jis
    #[arg(long, value_name = "NAME", value_parser = encoding, help_heading = FILES)]
    pub encoding: Option<&'static Encoding>,

    /// Search the working directory or the operands, but not ignored, hidden or binary files
    #[arg(short, long, help_heading = PROJECTS)]
    pub project: bool,
    /// Search hidden files and directories too
    #[arg(long, help_heading = PROJECTS)]
    pub hidden: bool,
    /// Search what .gitignore and the other ignore files leave out too
    #[arg(long, help_heading = PROJECTS)]
    pub ignored: bool,
    /// Search only paths that match GLOB, or with a leading ! only those that do not
    #[arg(short, long, value_name = "GLOB", help_heading = PROJECTS)]
    pub glob: Vec<OsString>,
    /// Search only files of TYPE, such as rust or py; may be repeated
    #[arg(short = 't', long = "type", value_name = "TYPE", help_heading = PROJECTS)]
    pub types: Vec<String>,
    /// Skip files of TYPE; may be repeated
    #[arg(long, value_name = "TYPE", help_heading = PROJECTS)]
    pub type_not: Vec<String>,
    /// Print the types and their globs
    #[arg(long, help_heading = PROJECTS)]
    pub type_list: bool,
    /// Go at most NUM levels below each operand
    #[arg(long, value_name = "NUM", help_heading = PROJECTS)]
    pub max_depth: Option<usize>,
    /// Print the files that would be searched; takes no pattern
    #[arg(long, help_heading = PROJECTS)]
    pub files: bool,

    /// Use NUM threads; 0, the default, is one for each core
    #[arg(short = 'j', long, value_name = "NUM", value_parser = clap::value_parser!(u16).range(..=1024), help_heading = PROGRAM)]
    pub threads: Option<u16>,
    /// Print a completion script for SHELL
    #[arg(long, value_name = "SHELL", help_heading = PROGRAM)]
    pub completions: Option<clap_complete::Shell>,
    /// Print the man page
    #[arg(long, help_heading = PROGRAM)]
    pub man: bool,
    /// Print this help
    #[arg(long, action = ArgAction::HelpShort, help_heading = PROGRAM)]
    help: Option<bool>,
    /// Print the version
    #[arg(short = 'V', long, action = ArgAction::Version, help_heading = PROGRAM)]
    version: Option<bool>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Colour {
    #[value(aliases = ["tty", "if-tty"])]
    Auto,
    #[value(aliases = ["yes", "force"])]
    Always,
    #[value(aliases = ["no", "none"])]
    Never,
}

/// A number too large to hold is as good as the largest.
pub fn integer(text: &str) -> Result<i64, &'static str> {
    text.trim_start().parse().or_else(|error: ParseIntError| match error.kind() {
        IntErrorKind::PosOverflow => Ok(i64::MAX),
        IntErrorKind::NegOverflow => Ok(i64::MIN),
        _ => Err("expected a whole number"),
    })
}

pub fn line_count(text: &str) -> Result<u64, &'static str> {
    integer(text)?.try_into().map_err(|_| "a number of lines cannot be negative")
}
