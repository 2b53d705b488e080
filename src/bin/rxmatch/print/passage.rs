//! Takes apart lines that matches have joined, so that each can be printed on its own.

use std::borrow::Cow;
use std::ops::Range;

use crate::search::{Found, Matches};

pub struct Passage<'t> {
    /// With any replacements made.
    text: Cow<'t, [u8]>,
    spans: Vec<Range<usize>>,
}

pub struct Part<'p> {
    pub text: &'p [u8],
    /// Where in the passage it starts.
    pub start: usize,
    /// As much of each match as is in this line.
    pub matches: Vec<Found<'static>>,
    /// The first of those began in an earlier line.
    pub continues_match: bool,
}

impl<'t> Passage<'t> {
    pub fn new(original: &'t [u8], matches: Matches<'_>) -> Passage<'t> {
        let matches: Vec<Found<'_>> = matches.collect();
        if matches.iter().all(|found| found.replacement.is_none()) {
            let spans = matches.into_iter().map(|found| found.span).collect();
            return Passage { text: original.into(), spans };
        }
        let (mut text, mut spans, mut at) = (Vec::new(), Vec::new(), 0);
        for found in matches {
            text.extend_from_slice(&original[at..found.span.start]);
            let start = text.len();
            text.extend_from_slice(found.text(original));
            spans.push(start..text.len());
            at = found.span.end;
        }
        text.extend_from_slice(&original[at..]);
        Passage { text: text.into(), spans }
    }

    pub fn parts(&self) -> impl Iterator<Item = Part<'_>> {
        let (mut next, mut spans) = (0, self.spans.as_slice());
        self.text.split(|&byte| byte == b'\n').map(move |text| {
            let (start, end) = (next, next + text.len());
            next = end + 1;
            let here = &spans[..spans.partition_point(|span| span.start <= end)];
            spans = &spans[here.partition_point(|span| span.end <= next)..];
            let clip = |span: &Range<usize>| Found {
                span: span.start.max(start) - start..span.end.min(end) - start,
                replacement: None,
            };
            let continues_match = here.first().is_some_and(|span| span.start < start);
            Part { text, start, matches: here.iter().map(clip).collect(), continues_match }
        })
    }
}
