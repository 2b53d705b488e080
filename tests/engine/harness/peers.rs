//! rxmatch gives the answers of `regex`, and with `ascii_classes` those of `regex-lite`.

use std::cell::LazyCell;

use super::case::{Case, Options};
use super::dice::Dice;
use super::ours::{OurSet, Ours};
use super::reference::Reference;
use super::searcher::{self, Call, Searcher, as_str};
use super::tree::Tree;
use super::{Verdict, count_comparison, same};
use crate::{configured, with_flags};

fn regex(pattern: &str, options: &Options) -> Result<Box<dyn Searcher>, regex::Error> {
    Ok(match options.bytes {
        true => Box::new(configured!(regex::bytes::RegexBuilder::new(pattern), options).build()?),
        false => Box::new(configured!(regex::RegexBuilder::new(pattern), options).build()?),
    })
}

/// The two accept the same patterns, look-around and size limits aside, and every method agrees.
pub fn agrees_with_regex(case: &Case) -> Verdict {
    let (pattern, options) = (&case.patterns[0], &case.options);
    match regex(pattern, options) {
        Ok(theirs) => agrees_with(&*theirs, case, Call::all),
        Err(regex::Error::Syntax(_)) => {
            let ours = Ours::new(pattern, options, &case.setups[0]);
            match ours.err() {
                Some(rxmatch::Error::CompiledTooBig(_)) => Ok(()),
                error if Tree::parse(pattern, options).is_some() => same("build", None, error),
                error => {
                    let span = error.ok_or("rxmatch accepts a bad pattern")?.span();
                    let place = span.clone().and_then(|span| pattern.get(span));
                    same(("the error's span is in the pattern", span), true, place.is_some())
                }
            }
        }
        Err(_) => Ok(()),
    }
}

/// The quick part of [`agrees_with_regex`], for a valid pattern.
pub fn finds_as_regex_does(case: &Case) -> Verdict {
    let Ok(theirs) = regex(&case.patterns[0], &case.options) else { return Ok(()) };
    agrees_with(&*theirs, case, |_, _| vec![Call::IsMatch, Call::FindIter, Call::CapturesIter])
}

pub fn agrees_with_regex_lite(case: &Case) -> Verdict {
    let mut builder = regex_lite::RegexBuilder::new(&case.patterns[0]);
    with_flags!(builder, case.options)
        .build()
        .map_or(Ok(()), |theirs| agrees_with(&theirs, case, Call::all))
}

fn agrees_with(
    theirs: &dyn Searcher,
    case: &Case,
    calls: fn(&mut Dice, usize) -> Vec<Call>,
) -> Verdict {
    let (pattern, options) = (&case.patterns[0], &case.options);
    let regexes = case.setups.iter().map(|setup| Ours::new(pattern, options, setup));
    let regexes: Vec<Ours> =
        regexes.collect::<Result<_, _>>().map_err(|error| error.to_string())?;
    same("capture_names, static_captures_len", theirs.groups(), regexes[0].searcher().groups())?;
    let dice = &mut case.dice();
    let reference = LazyCell::new(|| Reference::new(pattern, options));
    for text in &case.texts {
        // On a long text the reference is slow, so it runs at most once.
        let judged = LazyCell::new(|| {
            let run = reference.as_ref()?.on(text);
            Some((run.find_all(), run))
        });
        for call in calls(dice, text.len()) {
            // `regex-lite` matches inside a character when it is started there.
            if options.ascii_classes && text.get(call.offset()).is_some_and(is_continuation) {
                continue;
            }
            let expected = theirs.answer(call, text);
            for ours in &regexes {
                let found = ours.searcher().answer(call, text);
                let is_excused = || {
                    regex_may_err(case, text)
                        && judged
                            .as_ref()
                            .is_some_and(|(all, run)| searcher::expected(run, all, call) == found)
                };
                if found != expected && !is_excused() {
                    return same(call, expected, found);
                }
                count_comparison();
            }
        }
    }
    Ok(())
}

fn is_continuation(byte: &u8) -> bool {
    byte & 0xC0 == 0x80
}

/// Whether a known fault of `regex` can show. If so, rxmatch may give the reference's answer instead.
fn regex_may_err(case: &Case, text: &[u8]) -> bool {
    let has =
        |marks: &[&str]| case.patterns.iter().any(|it| marks.iter().any(|mark| it.contains(mark)));
    if case.options.line_terminator != b'\n' && has(&["$"]) && text.contains(&b'\n') {
        // One of its searches ends a line at `\n`, whatever the terminator.
        true
    } else if case.options.bytes {
        // It sees a word character behind a stray continuation byte.
        let is_stray = |bytes: &[u8]| bytes.first().is_some_and(is_continuation);
        has(&[r"\b", r"\B", r"\<", r"\>"]) && text.utf8_chunks().any(|it| is_stray(it.invalid()))
    } else {
        // When it drops an empty match inside a character, it can lose a match around that place.
        has(&[r"\B", "-half"]) && has(&["-u"]) && !text.is_ascii()
    }
}

pub fn set_agrees_with_regex(case: &Case) -> Verdict {
    let Case { patterns, options, .. } = case;
    type Matches = Box<dyn Fn(&[u8], usize) -> Vec<usize>>;
    let theirs: Result<Matches, _> = if options.bytes {
        let set = configured!(regex::bytes::RegexSetBuilder::new(patterns), options).build();
        set.map(|set| Box::new(move |text: &_, at| set.matches_at(text, at).iter().collect()) as _)
    } else {
        let set = configured!(regex::RegexSetBuilder::new(patterns), options).build();
        set.map(|set| {
            Box::new(move |text: &_, at| set.matches_at(as_str(text), at).iter().collect()) as _
        })
    };
    let Ok(theirs) = theirs else { return Ok(()) };
    for setup in &case.setups {
        let ours = OurSet::new(patterns, options, setup).map_err(|error| error.to_string())?;
        let dice = &mut case.dice();
        for text in &case.texts {
            for at in [0, dice.within(0..=text.len())] {
                let (mut expected, found) = (theirs(text, at), ours.matches_at(text, at));
                if expected != found.1 && regex_may_err(case, text) {
                    let matches = |pattern| Reference::new(pattern, options)?.on(text).find(at);
                    expected = (0..patterns.len())
                        .filter(|&it| matches(&patterns[it]).is_some())
                        .collect();
                }
                same(("matches_at", at), (!expected.is_empty(), expected), found)?;
            }
        }
    }
    Ok(())
}
