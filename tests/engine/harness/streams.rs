//! A stream has the matches of the whole text, wherever it is cut.

use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read};
use std::ops::Range;

use rxmatch::bytes::{Regex, StreamError};

use super::case::{Case, Options};
use super::dice::Dice;
use super::ours::Ours;
use super::patterns::{self, Syntax};
use super::searcher::TEMPLATE;
use super::{Verdict, same};

/// A reader that gives each of its chunks or errors in turn.
pub struct Script<'t>(pub VecDeque<io::Result<&'t [u8]>>);

impl Read for Script<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut chunk = self.0.pop_front().unwrap_or(Ok(&[]))?;
        let length = chunk.read(buffer)?;
        if !chunk.is_empty() {
            self.0.push_front(Ok(chunk));
        }
        Ok(length)
    }
}

/// With an interruption in the place of each empty chunk.
fn reader<'t>(chunks: &[&'t [u8]]) -> Script<'t> {
    let event = |&chunk: &&'t [u8]| {
        if chunk.is_empty() { Err(ErrorKind::Interrupted.into()) } else { Ok(chunk) }
    };
    Script(chunks.iter().map(event).collect())
}

pub fn cut<'t>(dice: &mut Dice, mut text: &'t [u8], longest: usize) -> Vec<&'t [u8]> {
    let mut chunks = Vec::new();
    while !text.is_empty() {
        chunks.extend(text.split_off(..dice.within(0..=longest).min(text.len())));
    }
    chunks
}

pub fn case(dice: &mut Dice, longest: usize) -> Case {
    let options = Options { bytes: true, longest: dice.one_in(8), ..Options::random(dice) };
    let syntax = dice.pick(&[Syntax::Full, Syntax::Extended]);
    let patterns = vec![patterns::any(dice, syntax)];
    Case::around(dice, patterns, options, longest)
}

pub fn streams_agree_with_whole_texts(case: &Case) -> Verdict {
    let pattern = &case.patterns[0];
    for setup in &case.setups {
        let dice = &mut case.dice();
        let limit = dice.pick(&[0, 5, 50, usize::MAX, usize::MAX, usize::MAX]);
        let Ok(regex) = Ours::bytes(pattern, &case.options, setup).stream_limit(limit).build()
        else {
            return Ok(());
        };
        if let Err(error) = regex.stream() {
            let has_any = |marks: &[&str]| marks.iter().any(|mark| pattern.contains(mark));
            let may_refuse = has_any(&["(?=", "(?!", "(?<=", "(?<!"]) && has_any(&["*", "+", ",}"]);
            return same(
                "stream",
                may_refuse.then_some(StreamError::UnboundedLookAround),
                Some(error),
            );
        }
        for text in &case.texts {
            for longest in [1, dice.pick(&[3, 7, 40, 300, 70_000])] {
                let chunks = cut(dice, text, longest.max(text.len() / 1000));
                let lengths: Vec<usize> = chunks.iter().map(|chunk| chunk.len()).take(40).collect();
                check(&regex, text, &chunks, text.len() > limit).map_err(|fault| {
                    format!("chunks:   {lengths:?}\nlimit:    {limit}\n{fault}")
                })?;
            }
        }
    }
    Ok(())
}

fn check(regex: &Regex, text: &[u8], chunks: &[&[u8]], may_fail: bool) -> Verdict {
    let spans: Vec<Range<u64>> =
        regex.find_iter(text).map(|it| it.start() as u64..it.end() as u64).collect();

    let (mut found, mut stream) = (Vec::new(), regex.stream().map_err(|error| error.to_string())?);
    let pushed = chunks.iter().try_for_each(|chunk| stream.push(chunk).map(|it| found.extend(it)));
    let finished = pushed.and_then(|()| stream.finish().map(|it| found.extend(it)));
    compare("push", &spans, &found, finished.map_err(io::Error::from), may_fail)?;

    found.clear();
    let read = regex.find_reader(reader(chunks)).try_for_each(|it| it.map(|it| found.push(it)));
    compare("find_reader", &spans, &found, read, may_fail)?;

    for template in [TEMPLATE.as_bytes(), b"#"] {
        let mut written = Vec::new();
        let count = regex.replace_all_reader(reader(chunks), &mut written, template);
        if let Ok(count) = count {
            same("replace_all_reader's count", spans.len() as u64, count)?;
        }
        compare(
            "replace_all_reader",
            &regex.replace_all(text, template),
            &written,
            count.map(drop),
            may_fail,
        )?;
    }
    Ok(())
}

/// A stream that passes its limit may stop early, but what it gave until then must be right.
fn compare<T: PartialEq + std::fmt::Debug>(
    call: &str,
    expected: &[T],
    found: &[T],
    end: io::Result<()>,
    may_fail: bool,
) -> Verdict {
    match end {
        Ok(()) => same(call, expected, found),
        Err(error) if may_fail && error.kind() == ErrorKind::InvalidData => {
            same((call, "up to the limit"), expected.get(..found.len()), Some(found))
        }
        Err(error) => Err(format!("{call}: {error}")),
    }
}
