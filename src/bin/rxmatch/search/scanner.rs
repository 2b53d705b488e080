//! What is known about the search of one input before any of it is read.

use memchr::memchr_iter;

use super::binary::{BinaryFiles, NulSearch};
use super::hint::Hinter;
use super::options::Searching;
use super::sink::Needs;
use crate::input::{Buffers, Cuts, Cutter};
use crate::pattern::Matcher;
use crate::program::Manner;
use crate::walk::{Entry, Origin, Source};

/// `select` and `scan` give it its methods for a block.
#[derive(Clone, Copy)]
pub struct Scanner<'s> {
    pub matcher: &'s Matcher,
    pub options: &'s Searching,
    pub needs: Needs,
    /// These two are as they apply to the input in hand.
    pub binary_files: BinaryFiles,
    pub nul_search: NulSearch,
    pub buffers: &'s Buffers,
    /// Absent if no hint is wanted, or no more.
    pub hinter: Option<&'s Hinter<'s>>,
}

impl<'s> Scanner<'s> {
    /// `needs` are the sink's, to which the search adds its own.
    pub fn new(
        matcher: &'s Matcher,
        options: &'s Searching,
        mut needs: Needs,
        entry: &Entry,
        buffers: &'s Buffers,
        hinter: Option<&'s Hinter<'s>>,
    ) -> Scanner<'s> {
        let binary_files = match options.binary_files {
            BinaryFiles::Skip if entry.origin != Origin::Directory => BinaryFiles::Binary,
            as_given => as_given,
        };
        let nul_search = match options.nul_search {
            NulSearch::GrepsReads => NulSearch::GrepsReads,
            _ if matches!(entry.source, Source::Stdin) && !options.is_multiline => {
                NulSearch::RipgrepsReads { is_stdin: true }
            }
            as_given => as_given,
        };
        needs.numbers |= matcher.has_step_limit();
        if options.manner == Manner::Ripgrep {
            // A count goes by the reported lines if context can add to it, or one of them void it.
            let may_be_void =
                nul_search == NulSearch::HeadAndLines && binary_files == BinaryFiles::Skip;
            needs.lines |= options.selects_in_context || needs.count && may_be_void;
            needs.matches |= needs.lines && needs.match_count;
        }
        Scanner { matcher, options, needs, binary_files, nul_search, buffers, hinter }
    }

    /// The same, for an input that is not to be held whole unless a match may span its lines.
    pub fn streamed(self) -> Scanner<'s> {
        match self.nul_search {
            NulSearch::HeadAndLines if !self.options.is_multiline => {
                Scanner { nul_search: NulSearch::RipgrepsReads { is_stdin: false }, ..self }
            }
            _ => self,
        }
    }

    pub fn cutter(self) -> Cutter<'s> {
        let cuts = match () {
            _ if self.options.is_multiline => Cuts::Nowhere,
            _ if self.heeds_nul() && !self.checks_lines_for_nul() => Cuts::AtNulToo,
            _ => Cuts::AtTerminators,
        };
        Cutter { buffers: self.buffers, terminator: self.options.terminator, cuts }
    }

    /// The most selected lines that any input is searched for.
    pub fn limit(self) -> u64 {
        let most = if self.needs.lines || self.needs.count { u64::MAX } else { 1 };
        self.options.max_count.map_or(most, |max_count| max_count.min(most))
    }

    /// Whether a NUL makes an input binary.
    pub fn heeds_nul(self) -> bool {
        self.options.terminator != 0 && self.binary_files != BinaryFiles::Text
    }

    pub fn checks_lines_for_nul(self) -> bool {
        self.heeds_nul() && self.nul_search == NulSearch::HeadAndLines
    }

    /// ripgrep counts the lines that reach its printer. Binary data can make them fewer than were
    /// selected, and context after the last line of `-m` more.
    pub fn counts_as_reported(self) -> bool {
        self.options.manner == Manner::Ripgrep && self.needs.lines
    }

    /// A match must start before this to be shown or counted. ripgrep sees none at the very end of
    /// an input, nor after the CR of a CRLF.
    pub fn horizon(self, line: &[u8], is_terminated: bool) -> usize {
        let Searching { manner, crlf, is_multiline, .. } = *self.options;
        let is_short = manner == Manner::Ripgrep
            && (!is_terminated || crlf && !is_multiline && line.ends_with(b"\r"));
        if is_short { line.len() } else { usize::MAX }
    }

    pub fn count_lines(self, text: &[u8]) -> u64 {
        memchr_iter(self.options.terminator, text).count() as u64
    }
}
