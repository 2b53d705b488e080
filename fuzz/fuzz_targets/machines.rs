//! Any bytes as a machine's file, a textbook expression or a pattern: they are refused, or they give a
//! machine that every format writes and that reads back the same. The first byte chooses how.

#![no_main]

use rxmatch::automata::{Construction, Format, Labels, Limits, Notation, Reader};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&choice, contents)) = input.split_first() else { return };
    let mut limits = Limits::default();
    limits.max_states = 2000;
    let reader = Reader::new().limits(limits);
    let machine = match choice % 10 {
        0 => reader.textbook(&String::from_utf8_lossy(contents)),
        1 => reader.labels(Labels::Choice).file(contents),
        2 => reader.labels(Labels::Sequence).file(contents),
        3 => reader.labels(Labels::Symbol).file(contents),
        4 => reader.pattern(&String::from_utf8_lossy(contents)),
        5 => {
            reader.construction(Construction::Thompson).pattern(&String::from_utf8_lossy(contents))
        }
        _ => reader.file(contents),
    };
    let Some(machine) = machine.ok().filter(|it| it.transitions().count() < 100) else { return };

    let written = |format| machine.display(format).ok().map(|text| text.to_string());
    for format in [Format::Table, Format::Json, Format::Jflap, Format::Dot] {
        let Some(text) = written(format) else { continue };
        let back = Reader::new().file(&text).unwrap_or_else(|error| panic!("{error}\n{text}"));
        assert_eq!(back.state_count(), machine.state_count(), "{text}");
        assert!(!matches!(machine.equivalence_counterexample(&back), Ok(Some(_))), "{text}");
    }
    for format in [Format::Mermaid, Format::Svg, Format::Tikz, Format::Latex] {
        assert!(written(format).is_none_or(|text| !text.contains('\0')));
    }
    if machine.state_count() < 8
        && !machine.alphabet().has_words()
        && let Ok(pattern) = machine.rip(&[], Notation::Pattern)
    {
        let back = Reader::new().pattern(&pattern).unwrap_or_else(|error| panic!("{error}"));
        assert!(!matches!(machine.equivalence_counterexample(&back), Ok(Some(_))), "{pattern}");
    }
});
