//! Patterns with backreferences, conditionals or recursion, which cannot be matched in linear time.
//!
//! The DFA chooses the lines that could match, and a backtracker with a step limit tries those.

use std::ops::Range;

use memchr::memchr;
use rxmatch::SyntaxError;
use rxmatch::bytes::LineRegex;
use rxmatch::fancy::{self, BytesMode, RegexOptionsBuilder};

use super::{Case, Charset, Matching, size_limit};

/// The step limit was reached before it was known whether there is a match.
#[derive(Clone, Copy)]
pub struct Undecided;

/// The span of each group, from group 0.
pub type Groups = Vec<Option<Range<usize>>>;

pub struct Backtracking {
    /// The patterns of the list that need no backtracking.
    pub linear: LineRegex,
    pub others: Vec<fancy::Regex>,
    /// Matches every line that any of them does, and maybe more.
    pub candidates: LineRegex,
    pub matching: Matching,
}

fn options(matching: Matching, pattern_bytes: usize) -> RegexOptionsBuilder {
    let is_bytes = matching.charset == Charset::Bytes;
    let mut options = RegexOptionsBuilder::new();
    options
        .perl(matching.syntax.is_perl_like())
        .bytes_mode(if is_bytes { BytesMode::Ascii } else { BytesMode::UnicodeBytes })
        .match_invalid_utf8(matching.charset == Charset::LenientUtf8)
        .case_insensitive(matching.case == Case::Insensitive)
        .leftmost_longest(!matching.syntax.is_perl_like())
        .multi_line(matching.has_inner_lines())
        .dot_matches_new_line(matching.dot_matches_line_feed())
        .delegate_size_limit(matching.size_limit.unwrap_or(size_limit(pattern_bytes)));
    options
}

pub fn check(pattern: &str, matching: Matching) -> Result<(), SyntaxError> {
    options(matching, pattern.len()).check(pattern)
}

/// `pattern` must have passed [`check`], or its parentheses might pair with those added here.
pub fn compile(pattern: &str, matching: Matching) -> Result<fancy::Regex, fancy::Error> {
    let build = |pattern: &str| options(matching, pattern.len()).build(pattern.to_owned());
    match matching {
        Matching { whole_lines: true, .. } => build(&format!("\\A(?:{pattern}(?x)\n)\\z")),
        Matching { whole_words: true, .. } => build(&format!("(?<!\\w)(?:{pattern}(?x)\n)(?!\\w)")),
        _ => build(pattern),
    }
}

/// Finds every line that one of `patterns` matches, and maybe more.
pub fn candidates(patterns: &[String], matching: Matching) -> Result<LineRegex, rxmatch::Error> {
    let mut options = options(matching, patterns.iter().map(String::len).sum());
    options.line_terminator(matching.terminator).crlf(matching.crlf).candidate_lines(patterns)
}

impl Backtracking {
    /// One pattern that matches settles it, whatever becomes of the others.
    pub fn is_match(&self, line: &[u8]) -> Result<bool, Undecided> {
        let mut verdict = Ok(self.linear.regex().is_match(line));
        for regex in &self.others {
            if let Ok(true) = verdict {
                break;
            }
            match regex.is_match(self.subject(regex, line)) {
                Ok(false) => {}
                other => verdict = other.map_err(|_| Undecided),
            }
        }
        verdict
    }

    /// The line without the CR of a CRLF, if that lets `$` match.
    fn subject<'t>(&self, regex: &fancy::Regex, line: &'t [u8]) -> &'t [u8] {
        let bare = line.strip_suffix(b"\r").filter(|_| self.matching.crlf);
        bare.filter(|bare| regex.is_match(*bare).unwrap_or(false)).unwrap_or(line)
    }

    /// The matches in each line of `text`.
    pub fn matches<'a>(&'a self, text: &'a [u8]) -> Matches<'a> {
        let mut matches = Matches { engine: self, text, line: 0..0, at: 0, last_end: None };
        matches.start_line(0);
        matches
    }

    /// The first match of any of the patterns in `line`, from `at` on.
    fn find_at(&self, line: &[u8], at: usize) -> Result<Option<Groups>, Undecided> {
        let linear = self.linear.regex().captures_at(line, at);
        let mut all: Vec<Groups> =
            linear.iter().map(|it| it.iter().map(|group| Some(group?.range())).collect()).collect();
        for regex in &self.others {
            let subject = Some(self.subject(regex, line)).filter(|it| at <= it.len());
            let groups = subject
                .map(|it| regex.captures_from_pos(it, at))
                .transpose()
                .map_err(|_| Undecided)?;
            all.extend(
                groups.flatten().map(|it| {
                    it.iter().map(|group| group.map(|it| it.start()..it.end())).collect()
                }),
            );
        }
        let prefers_longest = !self.matching.syntax.is_perl_like();
        let rank = |span: Range<usize>| {
            (span.start, if prefers_longest { usize::MAX - span.end } else { 0 })
        };
        Ok(all.into_iter().min_by_key(|groups| groups[0].clone().map(rank)))
    }
}

/// Ends after the first error.
pub struct Matches<'a> {
    engine: &'a Backtracking,
    pub text: &'a [u8],
    line: Range<usize>,
    pub at: usize,
    last_end: Option<usize>,
}

impl Matches<'_> {
    fn start_line(&mut self, start: usize) {
        let rest = self.text.get(start..).unwrap_or_default();
        let len = memchr(self.engine.matching.terminator, rest).unwrap_or(rest.len());
        (self.line, self.at) = (start..start + len, start);
    }
}

impl Iterator for Matches<'_> {
    type Item = Result<Groups, Undecided>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let (origin, line) = (self.line.start, self.text.get(self.line.clone())?);
            let found =
                (self.at <= self.line.end).then(|| self.engine.find_at(line, self.at - origin));
            let mut groups = match found.transpose() {
                Ok(Some(Some(groups))) => groups,
                Ok(_) => {
                    self.start_line(self.line.end + 1);
                    continue;
                }
                Err(undecided) => {
                    self.line = usize::MAX..usize::MAX;
                    return Some(Err(undecided));
                }
            };
            groups
                .iter_mut()
                .flatten()
                .for_each(|span| *span = origin + span.start..origin + span.end);
            let span = groups[0].clone()?;
            self.at = span.end;
            if span.is_empty() {
                let has_characters = self.engine.matching.charset != Charset::Bytes;
                let rest = self.text.iter().skip(span.end + 1).take(3);
                self.at += 1 + rest
                    .take_while(|byte| has_characters && matches!(byte, 0x80..0xC0))
                    .count();
            }
            // An empty match does not follow straight on from another match.
            if self.last_end.replace(span.end) != Some(span.end) {
                return Some(Ok(groups));
            }
        }
    }
}
