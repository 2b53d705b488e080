//! Searching input that is never all in memory.

use std::fmt;
use std::io::{self, Read, Write};
use std::iter::FusedIterator;
use std::ops::Range;

use super::bytes::{Captures, Regex, RegexBuilder, Replacer};
use crate::core::Matcher;
use crate::search::{Listener, StreamError, StreamSearch};
use crate::span::Span;

/// How much is read, or taken from a chunk, at a time.
const STEP: usize = 64 << 10;

impl RegexBuilder {
    /// How many bytes a stream may keep for a match that is not yet decided. It is 8 MiB by default.
    ///
    /// The limit is checked between reads, so a match that passes it by less than a quarter and
    /// 64 KiB may still be found.
    pub fn stream_limit(&mut self, bytes: usize) -> &mut Self {
        self.settings.stream_limit = bytes;
        self
    }
}

/// Streams. These give the matches that [`Regex::find_iter`] would give on the whole input, wherever
/// it is cut. They fail with a [`StreamError`] if the pattern has unbounded look-around, or if an
/// undecided match outgrows [`RegexBuilder::stream_limit`].
impl Regex {
    /// Iterates over the matches in all that `reader` gives, as offsets. It ends after an error.
    ///
    /// ```
    /// let number = rxmatch::bytes::Regex::new(r"\d+")?;
    /// let found: Result<Vec<_>, _> = number.find_reader(&b"7 of 120"[..]).collect();
    /// assert_eq!(found?, [0..1, 5..8]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn find_reader<R: Read>(&self, reader: R) -> ReaderMatches<R> {
        let (search, error) = match StreamSearch::new(&self.plan) {
            Ok(search) => (Some(search), None),
            Err(error) => (None, Some(error.into())),
        };
        ReaderMatches { reader, search, found: Spans::default(), taken: 0, error }
    }

    /// Starts a search that is given its input a chunk at a time.
    ///
    /// ```
    /// let mut stream = rxmatch::bytes::Regex::new(r"\d+")?.stream()?;
    /// assert_eq!(stream.push(b"7 of 1")?, [0..1]);
    /// assert_eq!(stream.push(b"20")?, []);
    /// assert_eq!(stream.finish()?, [5..8]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn stream(&self) -> Result<Stream, StreamError> {
        Ok(Stream { search: StreamSearch::new(&self.plan)?, error: None })
    }

    /// Copies `reader` to `writer` with every match replaced, and returns how many there were.
    ///
    /// Text is written as soon as it is known to be outside a match, and the writer is flushed at
    /// the end. The offsets in the [`Captures`] that a closure gets are not those of the stream.
    ///
    /// ```
    /// let card = rxmatch::bytes::Regex::new(r"\d{12}(\d{4})")?;
    /// let mut redacted = Vec::new();
    /// card.replace_all_reader(&b"paid by 4000123412341234."[..], &mut redacted, b"****$1")?;
    /// assert_eq!(redacted, b"paid by ****1234.");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn replace_all_reader(
        &self,
        mut reader: impl Read,
        mut writer: impl Write,
        mut replacer: impl Replacer,
    ) -> io::Result<u64> {
        let mut search = StreamSearch::new(&self.plan)?;
        let fixed = replacer.no_expansion().map(|text| text.into_owned());
        let mut rewriter = Rewriter {
            replacer: &mut |captures, output| replacer.replace_append(captures, output),
            fixed,
            writer: &mut writer,
            output: Vec::new(),
            error: None,
            done: 0,
            count: 0,
        };
        loop {
            let has_more = read_into(&mut search, &mut reader, &mut rewriter);
            rewriter.write_out();
            if let Some(error) = rewriter.error {
                return Err(error);
            }
            if !has_more? {
                return rewriter.writer.flush().map(|()| rewriter.count);
            }
        }
    }
}

/// Searches one read's worth of input, and returns whether there may be more.
fn read_into(
    search: &mut StreamSearch,
    reader: &mut dyn Read,
    listener: &mut impl Listener,
) -> io::Result<bool> {
    match reader.read(search.space(STEP)) {
        Ok(0) => {
            search.finish(listener);
            return Ok(false);
        }
        Ok(len) => search.advance(len, listener)?,
        Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
        Err(error) => return Err(error),
    }
    Ok(true)
}

#[derive(Default)]
struct Spans(Vec<Range<u64>>);

impl Listener for Spans {
    #[inline(always)]
    fn matched(&mut self, matcher: &mut Matcher, text: &[u8], base: u64, span: Span) {
        let Span { start, end } = matcher.reported(text, span);
        self.0.push(base + start as u64..base + end as u64);
    }
}

/// The matches in a reader. See [`Regex::find_reader`].
pub struct ReaderMatches<R> {
    reader: R,
    /// `None` once there is nothing more to read.
    search: Option<StreamSearch>,
    /// The matches of the latest read, and how many of them have been yielded.
    found: Spans,
    taken: usize,
    /// Comes after the matches that were found before it.
    error: Option<io::Error>,
}

impl<R: Read> ReaderMatches<R> {
    /// Reads until there is a match to yield, or the input ends.
    #[inline(never)]
    fn refill(&mut self) {
        self.found.0.clear();
        self.taken = 0;
        while self.found.0.is_empty()
            && let Some(search) = &mut self.search
        {
            match read_into(search, &mut self.reader, &mut self.found) {
                Ok(true) => {}
                ended => (self.search, self.error) = (None, ended.err()),
            }
        }
    }
}

impl<R: Read> Iterator for ReaderMatches<R> {
    type Item = io::Result<Range<u64>>;

    #[inline]
    fn next(&mut self) -> Option<io::Result<Range<u64>>> {
        if self.taken == self.found.0.len() {
            self.refill();
        }
        let Some(span) = self.found.0.get(self.taken) else { return self.error.take().map(Err) };
        self.taken += 1;
        Some(Ok(span.clone()))
    }
}

impl<R: Read> FusedIterator for ReaderMatches<R> {}

impl<R> fmt::Debug for ReaderMatches<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ReaderMatches").finish_non_exhaustive()
    }
}

/// A search that is given its input a chunk at a time. See [`Regex::stream`].
///
/// It borrows nothing, so it can be kept beside a socket or held across an `await`.
pub struct Stream {
    search: StreamSearch,
    error: Option<StreamError>,
}

impl Stream {
    /// Adds `chunk` to the input, and returns the matches that are now decided.
    ///
    /// If the limit is passed after some matches, this returns those, and the next call returns
    /// the error. So does every call after an error.
    pub fn push(&mut self, chunk: &[u8]) -> Result<Vec<Range<u64>>, StreamError> {
        let mut found = Spans::default();
        for part in chunk.chunks(STEP) {
            if self.error.is_none() {
                self.search.space(part.len()).copy_from_slice(part);
                self.error = self.search.advance(part.len(), &mut found).err();
            }
        }
        match &self.error {
            Some(error) if found.0.is_empty() => Err(error.clone()),
            _ => Ok(found.0),
        }
    }

    /// The steps that its automata have taken. Not a stable API.
    #[cfg(feature = "tuning")]
    #[doc(hidden)]
    pub fn steps(&mut self) -> u64 {
        self.search.steps()
    }

    /// Ends the input, and returns the remaining matches.
    pub fn finish(mut self) -> Result<Vec<Range<u64>>, StreamError> {
        self.error.map_or(Ok(()), Err)?;
        let mut found = Spans::default();
        self.search.finish(&mut found);
        Ok(found.0)
    }
}

impl fmt::Debug for Stream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream").finish_non_exhaustive()
    }
}

struct Rewriter<'a> {
    replacer: &'a mut dyn FnMut(&Captures<'_>, &mut Vec<u8>),
    /// The replacement, if it is the same for every match.
    fixed: Option<Vec<u8>>,
    writer: &'a mut dyn Write,
    output: Vec<u8>,
    error: Option<io::Error>,
    /// The offset up to which the input has been copied or replaced.
    done: u64,
    count: u64,
}

impl Rewriter<'_> {
    fn write_out(&mut self) {
        if self.error.is_none() {
            self.error = self.writer.write_all(&self.output).err();
        }
        self.output.clear();
    }
}

impl Listener for Rewriter<'_> {
    fn matched(&mut self, matcher: &mut Matcher, text: &[u8], base: u64, span: Span) {
        let groups = self.fixed.is_none().then(|| Captures::of(matcher, text, span));
        let whole = groups.as_ref().map(Captures::get_match);
        let Span { start, end } = match whole {
            Some(whole) => Span { start: whole.start(), end: whole.end() },
            None => matcher.reported(text, span),
        };
        self.passed(text, base, start);
        match groups {
            Some(groups) => (self.replacer)(&groups, &mut self.output),
            None => self.output.extend_from_slice(self.fixed.as_deref().unwrap_or_default()),
        }
        (self.done, self.count) = (base + end as u64, self.count + 1);
        if self.output.len() >= STEP {
            self.write_out();
        }
    }

    fn passed(&mut self, text: &[u8], base: u64, end: usize) {
        if let Some(unchanged) = text.get((self.done - base) as usize..end) {
            for part in unchanged.chunks(STEP) {
                self.output.extend_from_slice(part);
                if self.output.len() >= STEP {
                    self.write_out();
                }
            }
            self.done = base + end as u64;
        }
    }
}
