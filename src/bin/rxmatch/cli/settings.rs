//! What a command line asks for, whichever name it was given to.
//!
//! Each flag changes these in turn, so that of two rivals the later wins. An `Option` is one whose
//! default depends on the name or on other flags.

use std::ffi::OsString;
use std::path::PathBuf;

use clap_complete::Shell;
use encoding_rs::Encoding;

use crate::pattern::{Case, EngineChoice, Syntax};
use crate::print::{Colors, LinkFormat};
use crate::search::BinaryFiles;
use crate::walk::{Devices, Directories, Order, Outside, TypeChange};

/// What is done in place of printing lines.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Count,
    CountMatches,
    FilesWithMatches,
    FilesWithoutMatch,
    Json,
    Files,
    TypeList,
    Man,
    Completions(Shell),
}

/// A question about the program, which is answered whatever else is asked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Question {
    Help,
    ShortVersion,
    Version,
    Pcre2Version,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum When {
    Auto,
    Always,
    Never,
}

/// A rule for the names of files, in grep's flags.
pub enum NameRule {
    Include(OsString),
    Exclude(OsString),
    ExcludeFrom(PathBuf),
}

/// The kinds of ignore file that are not to be read.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Unread {
    pub dot: bool,
    pub vcs: bool,
    pub exclude: bool,
    pub global: bool,
    pub parents: bool,
}

impl Unread {
    pub fn all(is: bool) -> Unread {
        Unread { dot: is, vcs: is, exclude: is, global: is, parents: is }
    }
}

#[derive(Default)]
pub struct Settings {
    pub operands: Vec<OsString>,
    pub question: Option<Question>,
    /// In the order given.
    pub modes: Vec<Mode>,
    pub threads: usize,
    pub skips_config: bool,
    pub explains: bool,

    // Patterns
    pub patterns: Vec<OsString>,
    pub pattern_files: Vec<PathBuf>,
    pub and: Vec<OsString>,
    pub not: Vec<OsString>,
    /// `-E` or `-G`.
    pub posix: Option<Syntax>,
    pub is_fixed: bool,
    pub engine: EngineChoice,
    pub case: Option<Case>,
    pub whole_words: bool,
    pub whole_lines: bool,
    pub is_multiline: bool,
    pub dot_all: bool,
    pub is_bytes: bool,
    pub size_limit: Option<usize>,
    pub cache_limit: Option<usize>,

    // Selection
    pub inverts: bool,
    pub max_count: Option<u64>,
    pub stops_at_gap: bool,
    pub null_data: bool,
    pub crlf: Option<bool>,

    // Output
    pub only_matching: bool,
    pub is_quiet: bool,
    pub hides_faults: bool,
    pub hides_ignore_faults: bool,
    pub shows_zero: Option<bool>,
    pub numbers: Option<bool>,
    pub columns: Option<bool>,
    pub offsets: bool,
    pub shows_names: Option<bool>,
    pub headings: Option<bool>,
    pub vimgrep: bool,
    pub stats: bool,
    pub label: Option<OsString>,
    pub initial_tab: bool,
    pub names_end_in_nul: bool,
    pub path_separator: Option<u8>,
    pub template: Option<OsString>,
    pub trims: bool,
    pub max_columns: usize,
    pub previews: bool,
    pub colour: Option<When>,
    pub colors: Option<Colors>,
    pub link_format: Option<LinkFormat>,
    pub host_command: Option<PathBuf>,
    pub is_line_buffered: Option<bool>,
    pub selected_separator: Option<Vec<u8>>,
    pub context_separator: Option<Vec<u8>>,

    // Context
    pub after: Option<u64>,
    pub before: Option<u64>,
    pub around: Option<u64>,
    pub passes_through: bool,
    pub group_separator: Option<Option<Vec<u8>>>,

    // Files
    pub directories: Option<Directories>,
    pub devices: Option<Devices>,
    pub follows_links: bool,
    pub name_rules: Vec<NameRule>,
    pub excluded_directories: Vec<OsString>,
    pub binary_files: Option<BinaryFiles>,
    /// CRLF and byte-order marks are ordinary bytes.
    pub is_raw: bool,
    pub ignores_boms: bool,
    pub encoding: Option<&'static Encoding>,
    pub unpacks: bool,
    pub preprocessor: Option<PathBuf>,
    pub preprocessor_globs: Vec<OsString>,
    pub maps_files: Option<bool>,
    pub order: Option<Order>,

    // Projects
    pub is_project: bool,
    pub shows_hidden: bool,
    pub unread: Unread,
    pub unrestrictions: u8,
    pub outside: Option<Outside>,
    pub ignore_files: Vec<PathBuf>,
    pub skips_ignore_files: bool,
    pub ignore_files_fold_case: bool,
    pub globs: Vec<OsString>,
    pub caseless_globs: Vec<OsString>,
    pub globs_fold_case: bool,
    /// Each name, and whether it is wanted.
    pub types: Vec<(String, bool)>,
    pub type_changes: Vec<TypeChange>,
    pub max_depth: Option<usize>,
    pub max_size: Option<u64>,
    pub keeps_to_file_system: bool,
}

impl Settings {
    pub fn has(&self, mode: Mode) -> bool {
        self.modes.contains(&mode)
    }

    /// Asks for `mode`, in place of `rival`.
    pub fn choose(&mut self, mode: Mode, rival: Mode) {
        self.modes.retain(|&it| it != rival);
        self.modes.push(mode);
    }

    pub fn needs_pattern(&self) -> bool {
        let is_search = |mode: &Mode| {
            !matches!(mode, Mode::Files | Mode::TypeList | Mode::Man | Mode::Completions(_))
        };
        self.question.is_none() && self.modes.iter().all(is_search)
    }

    /// Takes the first operand as the pattern if no flag gave one. Tells whether there is one now.
    pub fn find_pattern(&mut self) -> bool {
        if self.patterns.is_empty() && self.pattern_files.is_empty() {
            if self.operands.is_empty() {
                return false;
            }
            self.patterns.push(self.operands.remove(0));
        }
        true
    }
}
