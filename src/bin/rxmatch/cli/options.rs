//! Derives from the settings what is matched, and how the inputs are searched.

use std::ffi::OsString;
use std::path::Path;

use anyhow::{Result, ensure};

use super::flags::Vocabulary;
use super::reading::Reading;
use super::settings::{Mode, Settings};
use crate::os::{self, Kind};
use crate::pattern::{
    Case, Charset, EngineChoice, Matcher, Matching, PatternList, Patterns, Ripgrep, Syntax,
    check_template, ripgreps_template,
};
use crate::print::{Printing, Summary};
use crate::search::{BinaryFiles, NulSearch, Searching, Template, Unpacking};
use crate::walk::Walk;

/// ripgrep maps its operands if they are all files, and no more than this.
const MOST_MAPPED_OPERANDS: usize = 10;

/// All that a run needs. Nothing in it says which flags it came from.
pub struct Options {
    pub patterns: Patterns,
    pub matching: Matching,
    pub matcher: Matcher,
    pub walk: Walk,
    pub searching: Searching,
    pub printing: Printing,
    pub gives_hints: bool,
    pub lists_files: bool,
}

impl Reading {
    /// None, if it is plain that there is nothing to report.
    pub fn options(&self) -> Result<Option<Options>> {
        let settings = &self.settings;
        let (mut patterns, mut matching) = (self.patterns()?, self.matching());
        if self.has_nothing_to_report(&patterns) {
            return Ok(None);
        }
        if self.is_ripgrep() {
            let heeds_nul = !settings.null_data && settings.binary_files != Some(BinaryFiles::Text);
            let ripgrep = Ripgrep { engine: settings.engine, heeds_nul };
            (patterns.any, matching) = ripgrep.settle(&patterns.any, matching)?;
        }
        let matcher = Matcher::new(&patterns, matching)?;
        let (walk, searching) = (self.walk()?, self.searching(matching)?);
        if let Some(template) = searching.template.as_ref().filter(|_| !self.is_ripgrep()) {
            check_template(&template.text, &patterns.any, &matcher, matching)?;
        }
        let is_silent = settings.hides_faults || settings.is_quiet || settings.max_count == Some(0);
        Ok(Some(Options {
            printing: self.printing(matching, &matcher.seeks)?,
            gives_hints: self.vocabulary == Vocabulary::Own && !is_silent,
            lists_files: settings.has(Mode::Files),
            patterns,
            matching,
            matcher,
            walk,
            searching,
        }))
    }

    fn patterns(&self) -> Result<Patterns> {
        let settings = &self.settings;
        let list = |texts: &[OsString]| {
            let parts_patterns =
                |byte: &u8| *byte == b'\n' && !settings.is_multiline && !self.is_ripgrep();
            PatternList::new(
                texts.iter().flat_map(|it| it.as_encoded_bytes().split(parts_patterns)),
            )
        };
        let mut any = list(&settings.patterns);
        for path in &settings.pattern_files {
            any.add_file(path, self.decoding())?;
        }
        if self.vocabulary == Vocabulary::Grep && settings.engine == EngineChoice::Pcre2 {
            let first = any.iter().next().map(|pattern| pattern.text);
            let is_single = any.iter().all(|pattern| Some(pattern.text) == first);
            ensure!(is_single, "the -P option only supports a single pattern");
        }
        Ok(Patterns {
            any,
            all: settings.and.chunks(1).map(list).collect(),
            none: list(&settings.not),
        })
    }

    /// Like grep and ripgrep, the program reads nothing if it is plain that no line can be selected.
    fn has_nothing_to_report(&self, patterns: &Patterns) -> bool {
        let Settings { inverts, whole_words, whole_lines, max_count, ref and, ref not, .. } =
            self.settings;
        let is_hopeless = patterns.any.is_empty() && !inverts || max_count == Some(0);
        if self.settings.has(Mode::Files) {
            return false;
        } else if self.is_ripgrep() {
            return is_hopeless;
        }
        let is_unconditional = !whole_words && !whole_lines && and.is_empty() && not.is_empty();
        let matches_all = is_unconditional
            && !patterns.any.is_empty()
            && patterns.any.iter().all(|pattern| pattern.text.is_empty());
        (is_hopeless || inverts && matches_all)
            && self.summary() != Some(Summary::FilesWithoutMatch)
            && !(self.settings.stats
                || self.settings.passes_through
                || self.settings.shows_zero == Some(true))
    }

    fn matching(&self) -> Matching {
        let settings = &self.settings;
        let syntax = match settings.posix {
            Some(syntax) => syntax,
            None if settings.is_fixed => Syntax::Fixed,
            None if settings.engine != EngineChoice::Default => Syntax::Perl,
            None if self.vocabulary == Vocabulary::Grep => Syntax::Basic,
            None => Syntax::Native,
        };
        Matching {
            manner: self.manner(),
            syntax,
            charset: self.charset,
            case: settings.case.unwrap_or(Case::Sensitive),
            whole_words: settings.whole_words,
            whole_lines: settings.whole_lines,
            terminator: self.terminator(),
            crlf: self.heeds_crlf(),
            is_multiline: settings.is_multiline,
            dot_all: settings.dot_all && settings.is_multiline,
            needs_groups: settings.template.is_some(),
            size_limit: settings.size_limit,
            cache_limit: settings.cache_limit,
        }
    }

    fn searching(&self, matching: Matching) -> Result<Searching> {
        let settings = &self.settings;
        let by_default = if settings.is_project { BinaryFiles::Skip } else { BinaryFiles::Binary };
        let binary_files = settings.binary_files.unwrap_or(by_default);
        let is_grep = self.vocabulary == Vocabulary::Grep;
        let lists_names =
            matches!(self.summary(), Some(Summary::FilesWithMatches | Summary::FilesWithoutMatch));
        // One line cannot feed on itself.
        let may_feed_itself =
            self.summary().is_none() && settings.max_count.is_none_or(|count| count > 1);
        let selects_in_context = self.selects_in_context(matching);
        Ok(Searching {
            manner: self.manner(),
            threads: self.threads(),
            terminator: self.terminator(),
            crlf: self.heeds_crlf(),
            decoding: self.decoding(),
            unpacking: self.unpacking()?,
            maps_files: settings.maps_files.unwrap_or(true),
            binary_files,
            nul_search: match self.is_ripgrep() {
                false => NulSearch::GrepsReads,
                true if matching.is_multiline || self.would_ripgrep_map() => {
                    NulSearch::HeadAndLines
                }
                true => NulSearch::RipgrepsReads { is_stdin: false },
            },
            withholds_invalid_text: is_grep
                && self.charset == Charset::Utf8
                && binary_files != BinaryFiles::Text,
            inverts: settings.inverts,
            is_multiline: matching.is_multiline,
            max_count: settings.max_count,
            stops_at_gap: settings.stops_at_gap,
            selects_in_context,
            context: self.context().filter(|_| self.summary().is_none() || selects_in_context),
            template: settings.template.as_ref().map(|text| match text.as_encoded_bytes() {
                text if self.is_ripgrep() => Template {
                    text: ripgreps_template(text),
                    sheds_cr: matching.crlf && !matching.is_multiline,
                },
                text => Template { text: text.into(), sheds_cr: true },
            }),
            seeks_absence: self.is_ripgrep() && settings.has(Mode::FilesWithoutMatch),
            is_quiet: settings.is_quiet,
            reports_faults: !settings.hides_faults,
            needs_input: self.is_ripgrep() && settings.operands.is_empty(),
            drains_stdin: !settings.is_quiet
                && !lists_names
                && !self.is_ripgrep()
                && !settings.stops_at_gap,
            output_file: (self.output.as_ref())
                .filter(|output| may_feed_itself && output.is_file())
                .and_then(os::file_id),
        })
    }

    /// ripgrep does so on its quickest way of searching, and then counts such lines too.
    fn selects_in_context(&self, matching: Matching) -> bool {
        let Settings { max_count, null_data, stops_at_gap, passes_through, .. } = self.settings;
        let is_quickest = matching.syntax != Syntax::Perl
            && !(matching.is_multiline || null_data || stops_at_gap || passes_through);
        let is_all_wanted = self.settings.stats
            || self.settings.has(Mode::Json)
            || matches!(self.summary(), None | Some(Summary::Count { .. }));
        let has_after = self.context().is_some_and(|context| context.after > 0);
        self.is_ripgrep() && max_count.is_some() && has_after && is_quickest && is_all_wanted
    }

    fn unpacking(&self) -> Result<Option<Unpacking>> {
        let Settings { preprocessor, preprocessor_globs, unpacks, .. } = &self.settings;
        Ok(match preprocessor.clone() {
            Some(program) => {
                Some(Unpacking::Command { program, globs: self.choice(preprocessor_globs, &[])? })
            }
            None if self.is_ripgrep() => unpacks.then_some(Unpacking::ArchivesByName),
            None => unpacks.then_some(Unpacking::ArchivesBySignature),
        })
    }

    /// That shows in which files it takes for binary.
    fn would_ripgrep_map(&self) -> bool {
        let operands = &self.settings.operands;
        let is_file =
            |path: &OsString| os::target(Path::new(path)).is_ok_and(|it| it.0 == Kind::File);
        let is_suitable =
            || (1..=MOST_MAPPED_OPERANDS).contains(&operands.len()) && operands.iter().all(is_file);
        !cfg!(target_os = "macos") && self.settings.maps_files.unwrap_or_else(is_suitable)
    }
}
