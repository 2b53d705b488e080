//! Takes apart lines that matches have joined, so that each can be printed on its own.

use std::ops::Range;

use crate::search::{Found, Matches};

pub struct Passage {
    /// With any replacements made, and its last line feed unless that was replaced.
    text: Vec<u8>,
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

/// Makes `text` the line and its `terminator` with any replacements made, and `spans` the places
/// of the matches in that.
#[inline]
pub fn replace_all(
    line: &[u8],
    mut terminator: Option<u8>,
    matches: Matches<'_>,
    text: &mut Vec<u8>,
    spans: &mut Vec<Range<usize>>,
) {
    text.clear();
    spans.clear();
    let mut at = 0;
    for found in matches {
        let span = found.within(line);
        text.extend_from_slice(&line[at..span.start]);
        let start = text.len();
        text.extend_from_slice(found.text(line));
        if found.span.end > line.len() {
            text.extend(terminator.take().filter(|_| found.replacement.is_none()));
        }
        spans.push(start..text.len());
        at = span.end;
    }
    text.extend_from_slice(&line[at..]);
    text.extend(terminator);
}

impl Passage {
    pub fn new(original: &[u8], matches: Matches<'_>) -> Passage {
        let (mut text, mut spans) = (Vec::new(), Vec::new());
        replace_all(original, Some(b'\n'), matches, &mut text, &mut spans);
        Passage { text, spans }
    }

    pub fn parts(&self) -> impl Iterator<Item = Part<'_>> {
        let (mut next, mut spans) = (0, self.spans.as_slice());
        self.text.split_inclusive(|&byte| byte == b'\n').map(move |text| {
            let text = text.strip_suffix(b"\n").unwrap_or(text);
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
