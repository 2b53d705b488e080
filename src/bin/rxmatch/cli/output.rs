//! Derives from the flags what is printed, and how.

use std::env;
use std::fs::File;
use std::io::IsTerminal;

use super::Args;
use super::flags::{Colour, Flags};
use crate::pattern::Seeks;
use crate::print::{
    JsonPrinter, Layout, Names, Output, Palette, Printer, Summary, SummaryPrinter, TextPrinter,
    Unit, WithStats,
};
use crate::search::Sink;
use crate::{os, program};

impl Args {
    pub fn sink(&self, stdout: File, seeks: &Seeks) -> Box<dyn Sink> {
        let printer = self.printer(stdout, seeks);
        if self.flags.stats && !self.flags.files {
            return Box::new(WithStats {
                printer,
                is_json: self.flags.json,
                started: self.started,
            });
        }
        printer
    }

    fn printer(&self, stdout: File, seeks: &Seeks) -> Box<dyn Printer> {
        let flags = &self.flags;
        let is_terminal = stdout.is_terminal();
        let out = Output::new(stdout, flags.line_buffered || is_terminal);
        let are_shown = (flags.with_filename || flags.no_filename || flags.vimgrep)
            .then_some(!flags.no_filename);
        let names = Names { are_shown, end_in_nul: flags.null };
        let palette = self.palette(is_terminal);
        if let Some(mut summary) = self.summary() {
            // As in ripgrep, where a match may cover several lines, matches are what is counted.
            if let Summary::Count { of, .. } = &mut summary
                && seeks.line_ends
                && !flags.invert_match
            {
                *of = Unit::Matches;
            }
            return Box::new(SummaryPrinter::new(out, summary, names, palette));
        }
        if flags.json {
            return Box::new(JsonPrinter::new(out, flags.replace.is_some()));
        }
        let is_for_reading = is_terminal && self.is_project();
        let layout = Layout {
            names,
            headings: (flags.heading || is_for_reading) && !flags.no_heading && !flags.vimgrep,
            numbers: flags.line_number || flags.column || flags.vimgrep || is_for_reading,
            columns: flags.column || flags.vimgrep && !flags.invert_match,
            offsets: flags.byte_offset,
            initial_tab: flags.initial_tab,
            only_matching: flags.only_matching,
            line_for_each_match: flags.vimgrep,
            is_multiline: flags.multiline,
            replaces: flags.replace.is_some(),
            max_columns: flags.max_columns.filter(|&width| width > 0),
            group_separator: (!flags.no_group_separator)
                .then(|| flags.group_separator.as_encoded_bytes().to_vec()),
            terminator: self.terminator(),
            crlf: self.heeds_crlf(),
        };
        Box::new(TextPrinter::new(out, layout, palette))
    }

    /// What is printed in place of lines, if anything.
    pub(super) fn summary(&self) -> Option<Summary> {
        let is_discarded = self.output.as_ref().is_some_and(os::is_null_device);
        let of = if self.flags.invert_match { Unit::Lines } else { Unit::Matches };
        match self.flags {
            _ if self.flags.quiet || is_discarded => Some(Summary::Nothing),
            Flags { files_with_matches: true, .. } | Flags { files: true, .. } => {
                Some(Summary::FilesWithMatches)
            }
            Flags { files_without_match: true, .. } => Some(Summary::FilesWithoutMatch),
            Flags { count_matches: true, .. } => Some(Summary::Count { of, shows_zero: false }),
            Flags { count: true, only_matching: true, .. } if self.is_project() => {
                Some(Summary::Count { of, shows_zero: false })
            }
            Flags { count: true, .. } => {
                Some(Summary::Count { of: Unit::Lines, shows_zero: !self.is_project() })
            }
            _ => None,
        }
    }

    fn palette(&self, is_terminal: bool) -> Palette {
        let variable = |name: &str| env::var_os(name).unwrap_or_default();
        let is_welcome = if program::is_grep() {
            env::var_os("TERM").is_some()
        } else {
            variable("NO_COLOR").is_empty()
        };
        let by_default = if program::is_grep() { Colour::Never } else { Colour::Auto };
        let is_coloured = match self.flags.color.unwrap_or(by_default) {
            Colour::Always => true,
            Colour::Never => false,
            Colour::Auto => is_terminal && is_welcome && variable("TERM") != "dumb",
        };
        if !is_coloured {
            return Palette::default();
        }
        let [code, settings] =
            ["GREP_COLOR", "GREP_COLORS"].map(|name| variable(name).to_string_lossy().into_owned());
        let palette = |code: &str| Palette::new(code, &settings, self.flags.invert_match);
        let is_overridden = || palette("1") == palette("2");
        if program::is_grep() && Palette::is_code(&code) && !code.is_empty() && !is_overridden() {
            program::warn(&format!(
                "GREP_COLOR='{code}' is deprecated; use GREP_COLORS='mt={code}'"
            ));
        }
        palette(&code)
    }
}
