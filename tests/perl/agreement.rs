//! What must hold for any pattern of the model. The fuzz target checks the same.

use fastrand::Rng;
use rxmatch::tuning::{Engine, Tuning};
use rxmatch::{RegexBuilder, RegexSetBuilder, bytes, fancy};

use super::model::{Groups, Pattern, random_text};

macro_rules! spans {
    ($groups:expr) => {
        Groups::from_iter($groups.iter().map(|group| group.map(|it| it.range())))
    };
}

fn boundaries(text: &str) -> impl Iterator<Item = usize> {
    (0..=text.len()).filter(|&at| text.is_char_boundary(at))
}

/// Returns how many searches the model could decide.
pub fn linear_patterns_agree(rng: &mut Rng) -> usize {
    let model = Pattern::random(rng, false);
    let (pattern, mut decided) = (model.to_string(), 0);
    let engine = [Engine::Auto, Engine::Auto, Engine::Nfa][rng.usize(..3)];
    let tuning = Tuning { engine, shortcuts: rng.usize(..4) > 0, vectors: true };
    let regex = RegexBuilder::new(&pattern).perl(true).tuning(tuning).build().expect(&pattern);
    let set = RegexSetBuilder::new(["zz", &pattern]).perl(true).build().expect(&pattern);
    for longest in [3, 6, 6, 12, 30] {
        let text = &random_text(rng, longest);
        for at in boundaries(text).take(4) {
            let Some(expected) = model.captures_at(text, at) else { continue };
            let case = format!("{pattern} on {text:?} from {at}, {tuning:?}");
            assert_eq!(regex.captures_at(text, at).map(|it| spans!(it)), expected, "{case}");
            let whole = expected.and_then(|groups| groups[0].clone());
            assert_eq!(regex.find_at(text, at).map(|it| it.range()), whole, "{case}");
            assert_eq!(set.matches_at(text, at).matched(1), whole.is_some(), "{case}");
            decided += 1;
        }
        let Some(expected) = model.captures_iter(text) else { continue };
        let case = format!("{pattern} on {text:?}, {tuning:?}");
        assert_eq!(
            Vec::from_iter(regex.captures_iter(text).map(|it| spans!(it))),
            expected,
            "{case}"
        );
        let wholes = Vec::from_iter(expected.iter().filter_map(|groups| groups[0].clone()));
        assert_eq!(Vec::from_iter(regex.find_iter(text).map(|it| it.range())), wholes, "{case}");
        if regex.is_full_match(text) {
            assert!(boundaries(text).all(|at| regex.is_partial_match(&text[..at])), "{case}");
        }
    }
    lines_agree(&model, &random_text(rng, 30));
    streams_agree(&pattern, &random_text(rng, 30), rng.usize(1..4));
    decided
}

fn lines_agree(model: &Pattern, text: &str) {
    let builder = &mut bytes::LineRegexBuilder::new([model.to_string()]);
    let regex = builder.perl(true).build().expect("a valid pattern");
    let found = Vec::from_iter(regex.matching_lines(text.as_bytes()).map(|line| &text[line]));
    let verdicts = text.lines().map(|line| Some(model.captures_at(line, 0)?.map(|_| line)));
    if let Some(lines) = verdicts.collect::<Option<Vec<_>>>() {
        assert_eq!(
            found,
            Vec::from_iter(lines.into_iter().flatten()),
            "{model} in the lines {text:?}"
        );
    }
}

fn streams_agree(pattern: &str, text: &str, piece_len: usize) {
    let regex = bytes::RegexBuilder::new(pattern).perl(true).build().expect(pattern);
    let Ok(mut stream) = regex.stream() else { return };
    let mut found = Vec::new();
    for piece in text.as_bytes().chunks(piece_len) {
        found.extend(stream.push(piece).expect("a short text"));
    }
    found.extend(stream.finish().expect("a short text"));
    let expected = regex.find_iter(text.as_bytes()).map(|it| it.start() as u64..it.end() as u64);
    assert_eq!(found, Vec::from_iter(expected), "{pattern} on the stream {text:?}");
}

/// Returns how many searches the model could decide, or the pattern if it reaches the step limit.
pub fn backtracking_patterns_agree(rng: &mut Rng) -> Result<usize, String> {
    let model = Pattern::random(rng, true);
    // This has the backtracker take the pattern, whatever else is in it.
    let (pattern, mut decided) = (format!("{model}(?(1)|)"), 0);
    let options = &mut fancy::RegexOptionsBuilder::new();
    let regex = options.perl(true).backtrack_limit(50_000).build(pattern.clone()).expect(&pattern);
    let candidates = options.candidate_lines([&pattern]).expect(&pattern);
    for longest in [3, 6, 6, 12, 80] {
        let text = &random_text(rng, longest)[..];
        for at in boundaries(text).take(4) {
            let Some(expected) = model.captures_at(text, at) else { break };
            let case = format!("{pattern} on {text:?} from {at}");
            let found = regex.captures_from_pos(text, at).map_err(|_| case.clone())?;
            assert_eq!(found.map(|it| spans!(it)), expected, "{case}");
            decided += 1;
        }
        if let Some(expected) = model.captures_iter(text) {
            let found = regex.captures_iter(text).map(|it| it.map(|groups| spans!(groups)));
            let found = found.collect::<Result<Vec<_>, _>>().map_err(|_| pattern.clone())?;
            assert_eq!(found, expected, "{pattern} on {text:?}");
        }
        let offered =
            Vec::from_iter(candidates.matching_lines(text.as_bytes()).map(|it| &text[it]));
        for line in text.lines().filter(|line| model.captures_at(line, 0).flatten().is_some()) {
            assert!(offered.contains(&line), "{pattern} on the line {line:?}");
        }
    }
    Ok(decided)
}
