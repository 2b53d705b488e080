//! The matches within a reported line.

use std::borrow::Cow;
use std::ops::Range;
use std::{slice, vec};

use crate::pattern::{Engine, Replacements, Spans};

/// What stands for each match.
pub struct Template {
    pub text: Vec<u8>,
    /// A group does not carry the CR of a CRLF into the middle of a replacement.
    pub sheds_cr: bool,
}

#[derive(Clone)]
pub struct Found<'a> {
    /// Within the line.
    pub span: Range<usize>,
    pub replacement: Option<Cow<'a, [u8]>>,
}

impl Found<'_> {
    /// The match in `line`, or what replaces it.
    #[inline]
    pub fn text<'t>(&'t self, line: &'t [u8]) -> &'t [u8] {
        self.replacement.as_deref().unwrap_or_else(|| &line[self.within(line)])
    }

    /// The span, without any terminator that it takes in.
    #[inline]
    pub fn within(&self, line: &[u8]) -> Range<usize> {
        self.span.start.min(line.len())..self.span.end.min(line.len())
    }

    pub(super) fn into_owned(self) -> Found<'static> {
        Found { span: self.span, replacement: self.replacement.map(|it| it.into_owned().into()) }
    }
}

/// A match that the scan found in a block. A block may have one at every byte, so it is small.
pub type Mark = Range<u32>;

/// What the scan knows of the matches in a block's selected lines.
#[derive(Default)]
pub enum Marks {
    /// They are found when they are reported.
    #[default]
    Deferred,
    Placed(Vec<Mark>),
    Listed(Vec<Found<'static>>),
}

impl Marks {
    /// Whether a match ends at `end`, and is replaced by a text that does not end in `terminator`.
    pub(super) fn replaces_terminator(&self, end: usize, terminator: u8) -> bool {
        let Marks::Listed(all) = self else { return false };
        all[..all.partition_point(|it| it.span.start < end)].last().is_some_and(|last| {
            let replacement = last.replacement.as_deref();
            last.span.end == end && replacement.is_some_and(|it| !it.ends_with(&[terminator]))
        })
    }

    /// The matches in `line`, which starts at `origin` in the block. `used` counts those of
    /// earlier lines.
    #[inline]
    pub(super) fn in_line<'a>(
        &'a self,
        line: &'a [u8],
        origin: usize,
        used: &mut usize,
    ) -> Option<Matches<'a>> {
        fn next<'m, T>(
            all: &'m [T],
            used: &mut usize,
            is_in: impl Fn(&&T) -> bool,
        ) -> slice::Iter<'m, T> {
            let first = *used;
            *used += all[first..].iter().take_while(is_in).count();
            all[first..*used].iter()
        }
        let end = origin + line.len();
        let source = match self {
            Marks::Deferred => return None,
            Marks::Placed(all) => Source::Placed(next(all, used, |it| it.start as usize <= end)),
            Marks::Listed(all) => Source::Listed(next(all, used, |it| it.span.start <= end)),
        };
        Some(Matches { origin, ..Matches::new(line, source) })
    }
}

pub struct Matches<'a> {
    line: &'a [u8],
    /// Where the line starts in the text that the spans refer to, and the reverse for a line that
    /// is searched after its byte-order mark.
    origin: usize,
    skipped: usize,
    /// Matches that start from here on are left out.
    horizon: usize,
    source: Source<'a>,
}

enum Source<'a> {
    Placed(slice::Iter<'a, Mark>),
    Listed(slice::Iter<'a, Found<'static>>),
    Sought(Box<Spans<'a>>),
    Replaced(Box<Replacements<'a>>),
    Held(vec::IntoIter<Found<'a>>),
}

impl<'a> Matches<'a> {
    #[inline]
    fn new(line: &'a [u8], source: Source<'a>) -> Matches<'a> {
        Matches { line, origin: 0, skipped: 0, horizon: usize::MAX, source }
    }

    pub(super) fn none() -> Matches<'a> {
        Matches::new(&[], Source::Placed([].iter()))
    }

    #[inline]
    pub(super) fn end_before(&mut self, horizon: usize) {
        self.horizon = horizon;
    }

    /// Counts the matches, and leaves them to be read.
    pub(super) fn tally(&mut self) -> u64 {
        if let (Source::Placed(marks), usize::MAX) = (&self.source, self.horizon) {
            return marks.len() as u64;
        }
        let all: Vec<Found<'a>> = self.by_ref().collect();
        let count = all.len() as u64;
        *self = Matches::new(self.line, Source::Held(all.into_iter()));
        count
    }

    /// Matches to be found on demand, after the first `skipped` bytes of `line`.
    pub(super) fn sought(
        engine: &'a Engine,
        line: &'a [u8],
        skipped: usize,
        template: Option<&'a Template>,
    ) -> Matches<'a> {
        let text = &line[skipped..];
        let source = match template {
            None => Source::Sought(Box::new(engine.spans(text))),
            Some(template) => {
                let text = text
                    .strip_suffix(b"\r")
                    .filter(|it| template.sheds_cr && engine.is_match(it).unwrap_or(false))
                    .unwrap_or(text);
                Source::Replaced(Box::new(engine.replacements(text, &template.text)))
            }
        };
        Matches { skipped, ..Matches::new(line, source) }
    }

    /// Drops the matches from the first that is not UTF-8 on, and tells whether there is one.
    pub(super) fn stop_at_invalid(&mut self) -> bool {
        let (line, mut valid) = (self.line, Vec::new());
        let has_invalid = self.any(|found| {
            let is_invalid = str::from_utf8(found.text(line)).is_err();
            valid.extend((!is_invalid).then_some(found));
            is_invalid
        });
        *self = Matches::new(line, Source::Held(valid.into_iter()));
        has_invalid
    }
}

impl<'a> Iterator for Matches<'a> {
    type Item = Found<'a>;

    #[inline]
    fn next(&mut self) -> Option<Found<'a>> {
        let (span, replacement) = match &mut self.source {
            Source::Placed(marks) => {
                marks.next().map(|it| (it.start as usize..it.end as usize, None))?
            }
            Source::Listed(all) => {
                all.next().map(|it| (it.span.clone(), it.replacement.as_deref().map(Cow::from)))?
            }
            Source::Sought(spans) => (spans.next()?, None),
            Source::Replaced(all) => all.next().map(|(span, it)| (span, Some(it.into())))?,
            Source::Held(all) => all.next().map(|it| (it.span, it.replacement))?,
        };
        let in_line = |at: usize| at + self.skipped - self.origin;
        let span = in_line(span.start)..in_line(span.end);
        (span.start < self.horizon).then_some(Found { span, replacement })
    }
}
