//! Keeps ripgrep's account of an input, which goes by the lines that reach its printer.
//!
//! grep parts binary data from text before any line is reported. ripgrep reports lines until it
//! comes to a NUL, and what it counts and says depends on how far it got.

use memchr::memchr;

use super::binary::{BinaryFiles, Nul};
use super::findings::Findings;
use super::scanner::Scanner;
use super::sink::{Joining, Line, Role};
use super::tally::Count;

#[derive(Default)]
pub struct Ledger {
    /// The selected lines that have been reported, and the offset after the last.
    count: Count,
    selected_to: u64,
    /// The first NUL in the blocks so far, and whether the reported lines have come to it.
    nul: Option<Nul>,
    has_come_to_nul: bool,
    /// Binary data has ended the reporting of lines.
    pub is_halted: bool,
    /// The end of the line that `--stop-on-nonmatch` stopped at.
    pub gap_end: Option<u64>,
}

impl Ledger {
    /// A block starts at `offset`, and may have a `nul`.
    pub fn start_block(&mut self, offset: u64, nul: Option<Nul>) {
        self.nul = self.nul.or(nul);
        self.come_to(offset);
    }

    /// The search has got as far as the line at `offset`.
    #[inline]
    pub fn come_to(&mut self, offset: u64) {
        self.has_come_to_nul |= self.nul.is_some_and(|nul| nul.taints_from <= offset);
    }

    /// Enters whole lines, unless they must be looked at one by one. Tells which.
    pub fn admits_bare(&mut self, scanner: Scanner<'_>, lines: &[u8], count: Count) -> bool {
        let is_text =
            self.nul.is_none() && !(scanner.checks_lines_for_nul() && memchr(0, lines).is_some());
        self.count += if is_text { count } else { Count::default() };
        is_text
    }

    /// Enters a line, and tells whether the sink is to have it.
    pub fn admits(&mut self, scanner: Scanner<'_>, line: &mut Line<'_>) -> bool {
        let Line { text, offset, role, is_terminated, .. } = *line;
        let Scanner { options, needs, binary_files, .. } = scanner;
        if self.nul.is_none() && scanner.checks_lines_for_nul() {
            self.nul =
                memchr(0, text).map(|at| Nul { at: offset + at as u64, taints_from: offset });
        }
        self.come_to(offset);
        self.is_halted |= self.has_come_to_nul && binary_files != BinaryFiles::Binary;
        if self.is_halted {
            return false;
        }
        line.matches.end_before(if needs.matches {
            scanner.horizon(text, is_terminated)
        } else {
            0
        });
        if role == Role::Selected {
            let lines = 1 + if options.is_multiline { scanner.count_lines(text) } else { 0 };
            let matches = if needs.match_count { line.matches.tally() } else { 0 };
            // A sink that only counts takes lines to have a match, even one beyond the horizon.
            let is_joined = options.is_multiline
                && !options.inverts
                && self.count.selected > 0
                && offset == self.selected_to;
            let least = u64::from(needs.joining == Joining::Never && !is_joined);
            self.count += Count { selected: 1, lines, matches: matches.max(least) };
            self.selected_to = offset + text.len() as u64 + u64::from(is_terminated);
        }
        // It is then enough to know that there is a match.
        let is_withheld = self.has_come_to_nul && needs.text_only;
        self.is_halted = is_withheld && self.count.selected > 0;
        !is_withheld
    }

    /// Corrects the findings of an input that has been left.
    pub fn settle(self, scanner: Scanner<'_>, findings: &mut Findings) {
        if scanner.counts_as_reported() {
            (findings.count, findings.selected_to) = (self.count, self.selected_to);
        }
        let nul = self.nul.filter(|_| self.has_come_to_nul);
        findings.nul = nul.map(|nul| nul.at);
        findings.is_binary |= self.is_halted && scanner.binary_files != BinaryFiles::Binary;

        let is_whole = scanner.checks_lines_for_nul();
        let end = match nul.filter(|_| findings.is_binary) {
            Some(nul) if !is_whole || nul.taints_from == 0 => nul.taints_from,
            None if self.is_halted => findings.selected_to,
            None if findings.has_unread_rest && !scanner.options.is_multiline => {
                self.gap_end.unwrap_or(findings.selected_to)
            }
            _ => u64::MAX,
        };
        let nul = findings.nul.filter(|_| is_whole).unwrap_or(u64::MAX);
        findings.searched_to = findings.searched_to.min(end).min(nul);
    }
}
