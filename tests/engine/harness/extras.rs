//! What `regex` cannot do is checked against the reference.

use super::case::Case;
use super::ours::{OurSet, Ours};
use super::reference::{Reference, iterate};
use super::searcher::{self, Call, Groups, Span};
use super::{Verdict, same};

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
