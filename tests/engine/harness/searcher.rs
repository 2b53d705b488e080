//! One way to put any question to any engine, so that their answers can be compared.

use std::convert::identity;
use std::ops::Range;

use super::dice::Dice;
use super::reference::Run;

pub type Span = Range<usize>;
pub type Groups = Vec<Option<Span>>;

/// A method of `Regex`, with its arguments but for the text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Call {
    IsMatch,
    Find,
    Captures,
    FindIter,
    CapturesIter,
    Split,
    SplitN(usize),
    /// `replacen` with [`TEMPLATE`].
    ReplaceGroups(usize),
    /// `replace_all` with a fixed text, which needs no groups.
    ReplaceAll,
    IsMatchAt(usize),
    /// Only whether it finds a match: its offset is not specified.
    ShortestMatchAt(usize),
    FindAt(usize),
    CapturesAt(usize),
    CapturesReadAt(usize),
}

pub const TEMPLATE: &str = "<$1|${0}$$>";

impl Call {
    /// Every method, with the `_at` ones at a few offsets into a text of `length` bytes.
    pub fn all(dice: &mut Dice, length: usize) -> Vec<Call> {
        use Call::*;
        let mut calls = vec![IsMatch, Find, Captures, FindIter, CapturesIter, Split, ReplaceAll];
        calls.extend([SplitN(dice.below(4)), ReplaceGroups(dice.below(3))]);
        for at in [dice.within(0..=length), dice.within(0..=length.min(3)), length] {
            calls.extend(
                [IsMatchAt, ShortestMatchAt, FindAt, CapturesAt, CapturesReadAt].map(|it| it(at)),
            );
        }
        // Any method may be the one that meets cold caches.
        let first = dice.below(calls.len());
        calls.rotate_left(first);
        calls
    }

    /// Where the search starts.
    pub fn offset(self) -> usize {
        use Call::*;
        match self {
            IsMatchAt(at) | ShortestMatchAt(at) | FindAt(at) | CapturesAt(at)
            | CapturesReadAt(at) => at,
            _ => 0,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Answer {
    Flag(bool),
    Spans(Vec<Span>),
    Groups(Vec<Groups>),
    /// Escaped, since it need not be UTF-8.
    Text(String),
}

impl Answer {
    fn text(bytes: impl AsRef<[u8]>) -> Answer {
        Answer::Text(bytes.as_ref().escape_ascii().to_string())
    }
}

pub trait Searcher {
    fn answer(&self, call: Call, text: &[u8]) -> Answer;

    /// The names of the groups, and how many take part in every match.
    fn groups(&self) -> (Vec<Option<&str>>, Option<usize>);
}

pub fn as_str(text: &[u8]) -> &str {
    str::from_utf8(text).expect("texts for the `str` API are UTF-8")
}

/// The spans of a `Captures` of any crate.
#[macro_export]
macro_rules! spans {
    ($captures:expr) => {
        $captures.iter().map(|group| group.map(|found| found.range())).collect::<Vec<_>>()
    };
}

macro_rules! searcher {
    ($Regex:ty, $Text:ty, $convert:expr) => {
        impl Searcher for $Regex {
            fn answer(&self, call: Call, bytes: &[u8]) -> Answer {
                let text: &$Text = $convert(bytes);
                let span_of = |piece: &$Text| {
                    let start = piece.as_ptr().addr() - bytes.as_ptr().addr();
                    if piece.is_empty() { 0..0 } else { start..start + piece.len() }
                };
                // An iterator that never ends must fail the test, not hang it.
                let most = bytes.len() + 3;
                match call {
                    Call::IsMatch => Answer::Flag(self.is_match(text)),
                    Call::IsMatchAt(at) => Answer::Flag(self.is_match_at(text, at)),
                    Call::ShortestMatchAt(at) => {
                        Answer::Flag(self.shortest_match_at(text, at).is_some())
                    }
                    Call::Find => {
                        Answer::Spans(self.find(text).iter().map(|it| it.range()).collect())
                    }
                    Call::FindAt(at) => {
                        Answer::Spans(self.find_at(text, at).iter().map(|it| it.range()).collect())
                    }
                    Call::FindIter => Answer::Spans(
                        self.find_iter(text).take(most).map(|it| it.range()).collect(),
                    ),
                    Call::Captures => {
                        Answer::Groups(self.captures(text).iter().map(|it| spans!(it)).collect())
                    }
                    Call::CapturesAt(at) => Answer::Groups(
                        self.captures_at(text, at).iter().map(|it| spans!(it)).collect(),
                    ),
                    Call::CapturesIter => Answer::Groups(
                        self.captures_iter(text).take(most).map(|it| spans!(it)).collect(),
                    ),
                    Call::CapturesReadAt(at) => {
                        // What an earlier search left in the slots must not show.
                        let mut slots = self.capture_locations();
                        self.captures_read(&mut slots, text);
                        let found = self.captures_read_at(&mut slots, text, at);
                        let group = |index| slots.get(index).map(|(start, end)| start..end);
                        Answer::Groups(
                            found.iter().map(|_| (0..slots.len()).map(group).collect()).collect(),
                        )
                    }
                    Call::Split => {
                        Answer::Spans(self.split(text).take(most).map(span_of).collect())
                    }
                    Call::SplitN(limit) => {
                        Answer::Spans(self.splitn(text, limit).map(span_of).collect())
                    }
                    Call::ReplaceAll => Answer::text(&*self.replace_all(text, $convert(b"#"))),
                    Call::ReplaceGroups(limit) => {
                        Answer::text(&*self.replacen(text, limit, $convert(TEMPLATE.as_bytes())))
                    }
                }
            }

            fn groups(&self) -> (Vec<Option<&str>>, Option<usize>) {
                (self.capture_names().collect(), self.static_captures_len())
            }
        }
    };
}

searcher!(rxmatch::Regex, str, as_str);
searcher!(regex::Regex, str, as_str);
searcher!(regex_lite::Regex, str, as_str);
searcher!(rxmatch::bytes::Regex, [u8], identity::<&[u8]>);
searcher!(regex::bytes::Regex, [u8], identity::<&[u8]>);

/// What each method must return, by its documentation, given the reference's matches.
pub fn expected(run: &Run, all: &[Groups], call: Call) -> Answer {
    let text = run.text;
    let whole = |groups: &Groups| groups[0].clone().expect("a match has a span");
    let between = |count: usize| -> Vec<Span> {
        let matches = all.iter().take(count).map(whole);
        let starts = [0].into_iter().chain(matches.clone().map(|it| it.end));
        starts.zip(matches.map(|it| it.start).chain([text.len()])).map(|(a, b)| a..b).collect()
    };
    let split = |count: usize| {
        let pieces = between(count).into_iter();
        Answer::Spans(pieces.map(|piece| if piece.is_empty() { 0..0 } else { piece }).collect())
    };
    let replace = |count: usize, with: &dyn Fn(&Groups) -> Vec<u8>| {
        let inserts = all.iter().take(count).map(with).chain([Vec::new()]);
        let pieces = between(count).into_iter().zip(inserts);
        Answer::text(
            pieces.flat_map(|(kept, new)| [&text[kept], &new].concat()).collect::<Vec<_>>(),
        )
    };
    let fill_template = |groups: &Groups| {
        let group = |index: usize| &text[groups.get(index).cloned().flatten().unwrap_or(0..0)];
        [b"<", group(1), b"|", group(0), b"$>"].concat()
    };
    match call {
        Call::IsMatch => Answer::Flag(!all.is_empty()),
        Call::IsMatchAt(at) | Call::ShortestMatchAt(at) => Answer::Flag(run.find(at).is_some()),
        Call::Find => Answer::Spans(all.iter().take(1).map(whole).collect()),
        Call::FindAt(at) => Answer::Spans(run.find(at).iter().map(whole).collect()),
        Call::FindIter => Answer::Spans(all.iter().map(whole).collect()),
        Call::Captures => Answer::Groups(all.iter().take(1).cloned().collect()),
        Call::CapturesAt(at) | Call::CapturesReadAt(at) => {
            Answer::Groups(Vec::from_iter(run.find(at)))
        }
        Call::CapturesIter => Answer::Groups(all.to_vec()),
        Call::Split => split(usize::MAX),
        Call::SplitN(0) => Answer::Spans(Vec::new()),
        Call::SplitN(limit) => split(limit - 1),
        Call::ReplaceAll => replace(usize::MAX, &|_| b"#".to_vec()),
        Call::ReplaceGroups(0) => replace(usize::MAX, &fill_template),
        Call::ReplaceGroups(limit) => replace(limit, &fill_template),
    }
}
