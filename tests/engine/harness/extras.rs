//! What `regex` cannot do is checked against the reference.

use rxmatch::bytes::LineRegexBuilder;

use super::case::{Case, Setup};
use super::ours::{OurSet, Ours};
use super::reference::{Reference, iterate};
use super::searcher::{self, Call, Groups, Span};
use super::{Verdict, same};
use crate::configured;

/// Calls `check` with the reference and each setup's regex, unless the pattern is not valid.
fn with_each(case: &Case, check: impl Fn(&Reference, &Ours) -> Verdict) -> Verdict {
    let Some(reference) = Reference::new(&case.patterns[0], &case.options) else { return Ok(()) };
    case.setups.iter().try_for_each(|setup| {
        let ours = Ours::new(&case.patterns[0], &case.options, setup);
        check(&reference, &ours.map_err(|error| error.to_string())?)
    })
}

fn whole(groups: &Groups) -> Option<Span> {
    groups[0].clone()
}

/// Every method of `regex`'s API, and the anchored searches.
pub fn agrees_with_reference(case: &Case) -> Verdict {
    with_each(case, |reference, ours| {
        let dice = &mut case.dice();
        for text in &case.texts {
            let run = reference.on(text);
            let all = run.find_all();
            for call in Call::all(dice, text.len()) {
                same(
                    call,
                    searcher::expected(&run, &all, call),
                    ours.searcher().answer(call, text),
                )?;
            }
            let starts = all.iter().filter_map(whole).map(|span| span.start).take(3);
            for at in starts.chain([0, dice.within(0..=text.len()), text.len()]) {
                let expected = run.find_anchored(at);
                same(
                    ("find_anchored", at),
                    expected.as_ref().and_then(whole),
                    ours.find_anchored(text, at),
                )?;
                same(("captures_anchored", at), expected, ours.captures_anchored(text, at))?;
            }
        }
        Ok(())
    })
}

/// The quick part of [`agrees_with_reference`].
pub fn finds_as_reference_does(case: &Case) -> Verdict {
    with_each(case, |reference, ours| {
        case.texts.iter().try_for_each(|text| {
            let run = reference.on(text);
            let all = run.find_all();
            [Call::IsMatch, Call::FindIter, Call::CapturesIter].into_iter().try_for_each(|call| {
                same(call, searcher::expected(&run, &all, call), ours.searcher().answer(call, text))
            })
        })
    })
}

/// Each start of a full match is a partial match, and for a plain pattern nothing else is.
pub fn full_and_partial_matches_are_right(case: &Case) -> Verdict {
    with_each(case, |reference, ours| {
        for text in &case.texts {
            let mut goes_on_to_match = false;
            for start in (0..=text.len()).rev().map(|end| &text[..end]) {
                let is_utf8 = str::from_utf8(start).is_ok();
                if !is_utf8 && !case.options.bytes {
                    continue;
                }
                let (run, shown) = (reference.on(start), start.escape_ascii().to_string());
                let is_full = run.is_full_match();
                same(("is_full_match", &shown), is_full, ours.is_full_match(start))?;
                goes_on_to_match |= is_full;
                if goes_on_to_match || is_utf8 && reference.is_plain() {
                    let expected = goes_on_to_match || run.can_be_read();
                    same(("is_partial_match", &shown), expected, ours.is_partial_match(start))?;
                }
            }
        }
        Ok(())
    })
}

/// A set says which patterns match on their own, and iterates as their alternation would.
pub fn set_agrees_with_reference(case: &Case) -> Verdict {
    let Case { patterns, options, .. } = case;
    let references = patterns.iter().map(|pattern| Reference::new(pattern, options));
    let Some(references) = references.collect::<Option<Vec<_>>>() else { return Ok(()) };
    let sets = case.setups.iter().map(|setup| OurSet::new(patterns, options, setup));
    let sets: Vec<OurSet> = sets.collect::<Result<_, _>>().map_err(|error| error.to_string())?;
    for text in &case.texts {
        let runs: Vec<_> = references.iter().map(|reference| reference.on(text)).collect();
        let best_at = |start: usize| {
            let matches = runs.iter().enumerate();
            let matches = matches
                .filter_map(|(index, run)| Some((index, whole(&run.find_anchored(start)?)?)));
            matches
                .reduce(|best, it| if options.longest && it.1.end > best.1.end { it } else { best })
        };
        let all = iterate(|from| (from..=text.len()).find_map(best_at), |it| Some(it.1.clone()));
        let at = case.dice().within(0..=text.len().min(3));
        let matching: Vec<usize> =
            (0..runs.len()).filter(|&it| runs[it].find(at).is_some()).collect();
        for set in &sets {
            same("find_iter", &all, &set.find_all(text))?;
            same(
                ("matches_at", at),
                (!matching.is_empty(), matching.clone()),
                set.matches_at(text, at),
            )?;
        }
    }
    Ok(())
}

/// A `LineRegex` finds the lines in which one of its patterns matches when given the line alone.
pub fn lines_are_searched_alone(case: &Case) -> Verdict {
    // A match starts inside a character only if some pattern has bytes that are not UTF-8.
    let may_have_bytes =
        !case.options.has('u') || case.patterns.iter().any(|it| it.contains("(?-u"));
    check_lines(case, false)
        .or_else(|fault| if may_have_bytes { check_lines(case, true) } else { Err(fault) })
}

fn check_lines(case: &Case, starts_inside_chars: bool) -> Verdict {
    let Case { patterns, options, .. } = case;
    let (is_words, is_lines) =
        case.dice().pick(&[(false, false), (false, false), (true, false), (false, true)]);
    let bounded = |pattern: &String| {
        Reference::new(pattern, options)?;
        let pattern = match (is_words, is_lines) {
            (_, true) => format!(r"\A(?:{pattern})\z"),
            (true, _) => format!(r"(?<!\w)(?:{pattern})(?!\w)"),
            _ => pattern.clone(),
        };
        let mut reference = Reference::new(&pattern, options)?;
        reference.starts_inside_chars = starts_inside_chars;
        Some(reference)
    };
    let Some(references) = patterns.iter().map(bounded).collect::<Option<Vec<_>>>() else {
        return Ok(());
    };
    let build = |setup: &Setup| {
        let mut builder = configured!(LineRegexBuilder::new(patterns), options, setup);
        builder.whole_words(is_words).whole_lines(is_lines).longest(options.longest).build()
    };
    let regexes: Vec<_> =
        case.setups.iter().map(build).collect::<Result<_, _>>().map_err(|it| it.to_string())?;
    for text in &case.texts {
        let mut expected = lines(text, options.line_terminator);
        expected.retain(|line| {
            references.iter().any(|it| it.on(&text[line.clone()]).find(0).is_some())
        });
        for regex in &regexes {
            let found: Vec<Span> = regex.matching_lines(text).take(text.len() + 1).collect();
            same(("matching_lines; words, lines", is_words, is_lines), &expected, &found)?;
            if let ([reference], Some(line)) = (&references[..], expected.first()) {
                let line = &text[line.clone()];
                let found = regex.regex().captures(line).map(|groups| crate::spans!(groups));
                let expected = reference.on(line).find(0);
                same(("regex().captures; words, lines", is_words, is_lines), expected, found)?;
            }
        }
    }
    Ok(())
}

fn lines(text: &[u8], terminator: u8) -> Vec<Span> {
    let mut end = 0;
    let span = |line: &[u8]| {
        end += line.len();
        end - line.len()..end - usize::from(line.ends_with(&[terminator]))
    };
    text.split_inclusive(|&byte| byte == terminator).map(span).collect()
}
