//! A `LineRegex` sees each line as a text of its own.

use rxmatch::bytes::LineRegexBuilder;

use super::case::{Case, Options, Setup};
use super::dice::Dice;
use super::patterns::{self, Syntax};
use super::reference::Reference;
use super::searcher::Span;
use super::{Verdict, same};
use crate::configured;

/// A few patterns, and texts of many lines.
pub fn case(dice: &mut Dice, longest: usize) -> Case {
    let syntax = dice.pick(&[Syntax::Full, Syntax::Full, Syntax::Extended]);
    let flags = dice.word("u u u iu su  mu msu Uu xu m i");
    let line_terminator =
        if dice.one_in(2) { b'\n' } else { dice.pick(b"\0\0\r _a1\x80\xA9\xD1\xFF") };
    let options = Options { flags, line_terminator, longest: dice.one_in(4), ..Options::BYTES };
    let most = dice.pick(&[1, 1, 3]);
    // The builder's `crlf` also takes a last `\r` out of the line, so flag `R` is given inline.
    let inline = dice.pick(&["", "", "", "(?R)", "(?mR)"]);
    let patterns = dice.several(1..=most, |dice| inline.to_owned() + &patterns::any(dice, syntax));
    let mut case = Case::around(dice, patterns, options, longest);
    let widest = dice.pick(&[3, 20, 100, 400]);
    for text in &mut case.texts {
        let mut at = dice.below(widest);
        while at <= text.len() {
            text.insert(at, line_terminator);
            at += dice.within(1..=widest);
        }
    }
    case
}

/// A `LineRegex` finds the lines in which one of its patterns matches when given the line alone.
pub fn lines_are_searched_alone(case: &Case) -> Verdict {
    // A match starts inside a character only if some pattern has bytes that are not UTF-8.
    let may_have_bytes = !case.options.has('u')
        || !case.options.line_terminator.is_ascii()
        || case.patterns.iter().any(|it| it.contains("(?-u"));
    check_lines(case, false)
        .or_else(|fault| if may_have_bytes { check_lines(case, true) } else { Err(fault) })
}

fn check_lines(case: &Case, starts_inside_chars: bool) -> Verdict {
    let Case { patterns, options, .. } = case;
    let (is_words, is_lines) =
        case.dice().pick(&[(false, false), (false, false), (true, false), (false, true)]);
    let within_line = &Options { line_terminator: b'\n', ..*options };
    let bounded = |pattern: &String| {
        Reference::new(pattern, within_line)?;
        let pattern = match (is_words, is_lines) {
            (_, true) => format!(r"\A(?:{pattern})\z"),
            (true, _) => format!(r"(?<!\w)(?:{pattern})(?!\w)"),
            _ => pattern.clone(),
        };
        let mut reference = Reference::new(&pattern, within_line)?;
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
