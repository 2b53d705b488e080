//! The matches within a reported line.

use std::borrow::Cow;
use std::ops::Range;
use std::slice;

use rxmatch::bytes::{self, Regex};

pub struct Found<'a> {
    /// Within the line.
    pub span: Range<usize>,
    /// The match, or what replaces it.
    pub text: Cow<'a, [u8]>,
}

/// A match that the scan found in a block. A block may have one at every byte, so it is small.
pub type Mark = Range<u32>;

pub struct Matches<'a> {
    line: &'a [u8],
    /// Where the line starts in the text that the spans refer to, and the reverse for a line that
    /// is searched after its byte-order mark.
    origin: usize,
    skipped: usize,
    spans: Spans<'a>,
}

enum Spans<'a> {
    Marked(slice::Iter<'a, Mark>),
    Sought(Box<bytes::Matches<'a, 'a>>),
    Replaced(Box<bytes::CaptureMatches<'a, 'a>>, &'a [u8]),
}

impl<'a> Matches<'a> {
    pub(super) fn none() -> Matches<'a> {
        Matches::marked(&[], 0, &[])
    }

    /// Matches that the scan found, in a block where `line` starts at `origin`.
    pub(super) fn marked(line: &'a [u8], origin: usize, marks: &'a [Mark]) -> Matches<'a> {
        Matches { line, origin, skipped: 0, spans: Spans::Marked(marks.iter()) }
    }

    /// Matches to be found on demand, after the first `skipped` bytes of `line`.
    pub(super) fn sought(
        regex: &'a Regex,
        line: &'a [u8],
        skipped: usize,
        template: Option<&'a [u8]>,
    ) -> Matches<'a> {
        let text = &line[skipped..];
        let spans = match template {
            None => Spans::Sought(Box::new(regex.find_iter(text))),
            Some(template) => {
                // A group must not carry the CR of a CRLF into the middle of a replacement.
                let text =
                    text.strip_suffix(b"\r").filter(|text| regex.is_match(text)).unwrap_or(text);
                Spans::Replaced(Box::new(regex.captures_iter(text)), template)
            }
        };
        Matches { line, origin: 0, skipped, spans }
    }
}

impl<'a> Iterator for Matches<'a> {
    type Item = Found<'a>;

    #[inline]
    fn next(&mut self) -> Option<Found<'a>> {
        loop {
            let (span, replacement) = match &mut self.spans {
                Spans::Marked(marks) => {
                    marks.next().map(|mark| (mark.start as usize..mark.end as usize, None))?
                }
                Spans::Sought(matches) => (matches.next()?.range(), None),
                Spans::Replaced(matches, template) => {
                    let (groups, mut replacement) = (matches.next()?, Vec::new());
                    groups.expand(template, &mut replacement);
                    (groups.get_match().range(), Some(replacement))
                }
            };
            let in_line = |at: usize| at + self.skipped - self.origin;
            let span = in_line(span.start)..in_line(span.end);
            let is_inside_character = matches!(self.line.get(span.start), Some(0x80..0xC0));
            if !(span.is_empty() && span.start > 0 && is_inside_character) {
                let text = replacement.map_or(Cow::Borrowed(&self.line[span.clone()]), Cow::Owned);
                return Some(Found { span, text });
            }
        }
    }
}
