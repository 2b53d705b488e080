//! Derives from the settings what is printed, and how.

use std::env;
use std::io::IsTerminal;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::Result;

use super::flags::Vocabulary;
use super::reading::Reading;
use super::settings::{Mode, Settings, When};
use crate::os::{self, Kind};
use crate::pattern::{Matching, Seeks};
use crate::print::{Layout, LinkFormat, Links, Palette, Printing, Summary, Unit};
use crate::program;
use crate::search::Context;
use crate::walk::Order;

impl Reading {
    pub(super) fn printing(&self, matching: Matching, seeks: &Seeks) -> Result<Printing> {
        let settings = &self.settings;
        let is_terminal = os::stdout()?.is_terminal();
        let is_coloured = self.is_coloured(is_terminal);
        let mut summary = self.summary();
        // As in ripgrep, where a match may cover several lines, matches are what is counted.
        if let Some(Summary::Count { of, .. }) = &mut summary
            && seeks.line_ends
            && !settings.inverts
        {
            *of = Unit::Matches;
        }
        let is_json = settings.has(Mode::Json);
        Ok(Printing {
            manner: self.manner(),
            summary,
            is_json,
            has_stats: (settings.stats || is_json && self.is_ripgrep())
                && !settings.has(Mode::Files),
            is_line_buffered: settings.is_line_buffered.unwrap_or(is_terminal),
            layout: self.layout(matching, is_terminal, is_coloured),
            palette: if is_coloured { self.palette() } else { Palette::default() },
        })
    }

    /// What is printed in place of lines, if anything.
    pub(super) fn summary(&self) -> Option<Summary> {
        let settings = &self.settings;
        let Settings { is_project, inverts, only_matching, shows_zero, .. } = *settings;
        let is_discarded =
            !self.is_ripgrep() && self.output.as_ref().is_some_and(os::is_null_device);
        let count = |of: Unit, by_default: bool| Summary::Count {
            of: if inverts { Unit::Lines } else { of },
            shows_zero: shows_zero.unwrap_or(by_default),
        };
        Some(match () {
            _ if settings.is_quiet || is_discarded => Summary::Nothing,
            _ if settings.has(Mode::FilesWithMatches) || settings.has(Mode::Files) => {
                Summary::FilesWithMatches
            }
            _ if settings.has(Mode::FilesWithoutMatch) => Summary::FilesWithoutMatch,
            _ if settings.has(Mode::CountMatches) => count(Unit::Matches, false),
            _ if settings.has(Mode::Count) && only_matching && is_project => {
                count(Unit::Matches, false)
            }
            _ if settings.has(Mode::Count) => count(Unit::Lines, !is_project),
            _ => return None,
        })
    }

    /// To grep, even no lines of it bring separators.
    pub(super) fn context(&self) -> Option<Context> {
        let Settings { before, after, around, passes_through, .. } = self.settings;
        if passes_through {
            return Some(Context::ALL);
        }
        let (before, after) = (before.or(around), after.or(around));
        let context = Context { before: before.unwrap_or(0), after: after.unwrap_or(0) };
        let is_given = if self.is_ripgrep() {
            context != Context::default()
        } else {
            before.or(after).is_some()
        };
        is_given.then_some(context)
    }

    fn layout(&self, matching: Matching, is_terminal: bool, is_coloured: bool) -> Layout {
        let (settings, is_ripgrep) = (&self.settings, self.is_ripgrep());
        let Settings { vimgrep, columns, .. } = *settings;
        let is_for_reading = is_terminal && settings.is_project;
        let implies_numbers = vimgrep
            || columns == Some(true)
            || settings.has(Mode::Json)
            || is_for_reading && !(is_ripgrep && settings.operands == ["-"]);
        let has_groups = self.context().is_some_and(|context| context != Context::ALL);
        let group_separator = settings.group_separator.clone().unwrap_or(Some(b"--".into()));
        Layout {
            shows_names: settings.shows_names.or(vimgrep.then_some(true)),
            names_end_in_nul: settings.names_end_in_nul,
            path_separator: settings.path_separator,
            links: settings.link_format.clone().filter(|_| is_coloured).map(|it| self.links(it)),
            headings: settings.headings.unwrap_or(is_for_reading) && !vimgrep,
            numbers: settings.numbers.unwrap_or(implies_numbers),
            columns: columns.unwrap_or(vimgrep && (is_ripgrep || !settings.inverts)),
            offsets: settings.offsets,
            initial_tab: settings.initial_tab,
            selected_separator: settings.selected_separator.clone().unwrap_or(b":".into()),
            context_separator: settings.context_separator.clone().unwrap_or(b"-".into()),
            group_separator: group_separator.filter(|_| has_groups),
            only_matching: settings.only_matching,
            line_for_each_match: vimgrep,
            is_multiline: matching.is_multiline,
            replaces: settings.template.is_some(),
            trims: settings.trims,
            max_columns: Some(settings.max_columns).filter(|&width| width > 0),
            terminator: self.terminator(),
            crlf: self.heeds_crlf(),
            line_end: match () {
                _ if !is_ripgrep || settings.has(Mode::Files) => b"\n",
                _ if settings.null_data => b"\0",
                _ if self.heeds_crlf() => b"\r\n",
                _ => b"\n",
            },
            previews: settings.previews,
            counts_matches: settings.stats,
            is_as_parallel: is_ripgrep && self.would_ripgrep_use_threads(),
        }
    }

    fn would_ripgrep_use_threads(&self) -> bool {
        let is_one_file = match &self.settings.operands[..] {
            [only] => !os::target(Path::new(only)).is_ok_and(|it| it.0 == Kind::Directory),
            _ => false,
        };
        !is_one_file
            && self.settings.order.is_none_or(|it| it == Order::AsListed)
            && self.threads() > 1
    }

    fn links(&self, format: LinkFormat) -> Links {
        let by_command = || {
            let mut command = Command::new(self.settings.host_command.as_ref()?);
            let answer =
                command.stdin(Stdio::null()).output().ok().filter(|it| it.status.success())?;
            Some(String::from_utf8_lossy(answer.stdout.trim_ascii()).into_owned())
        };
        let host = if format.has_host() {
            by_command().unwrap_or_else(os::host_name)
        } else {
            String::new()
        };
        let distribution = env::var("WSL_DISTRO_NAME").ok().filter(|_| cfg!(unix));
        Links {
            format,
            host,
            wsl_prefix: distribution.map_or(String::new(), |it| format!("wsl$/{it}")),
        }
    }

    fn is_coloured(&self, is_terminal: bool) -> bool {
        let (terminal, refusal) = (env::var_os("TERM"), env::var_os("NO_COLOR"));
        let (by_default, is_welcome) = match self.vocabulary {
            Vocabulary::Own => (When::Auto, refusal.is_none_or(|it| it.is_empty())),
            Vocabulary::Grep => (When::Never, terminal.is_some()),
            Vocabulary::Ripgrep => {
                (When::Auto, refusal.is_none() && (terminal.is_some() || cfg!(windows)))
            }
        };
        match self.settings.colour.unwrap_or(by_default) {
            When::Always => true,
            When::Never => false,
            When::Auto => is_terminal && is_welcome && terminal.is_none_or(|it| it != "dumb"),
        }
    }

    /// ripgrep's colours as rg or once `--colors` is given, and otherwise grep's.
    fn palette(&self) -> Palette {
        if self.is_ripgrep() || self.settings.colors.is_some() {
            return self.settings.colors.unwrap_or_default().palette();
        }
        let [code, settings] = ["GREP_COLOR", "GREP_COLORS"]
            .map(|name| env::var_os(name).unwrap_or_default().to_string_lossy().into_owned());
        let palette = |code: &str| Palette::new(code, &settings, self.settings.inverts);
        let is_overridden = || palette("1") == palette("2");
        let is_grep = self.vocabulary == Vocabulary::Grep;
        if is_grep && Palette::is_code(&code) && !code.is_empty() && !is_overridden() {
            program::warn(&format!(
                "GREP_COLOR='{code}' is deprecated; use GREP_COLORS='mt={code}'"
            ));
        }
        palette(&code)
    }
}
