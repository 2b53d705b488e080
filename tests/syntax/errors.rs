//! `check` gives the kind and the place of the fault that `build` describes.

use rxmatch::{Error, ErrorKind, RegexBuilder, RegexSetBuilder, bytes, fancy};

use crate::words;

/// The pattern, and the place in it that is between `«` and `»`.
fn unmarked(marked: &str) -> (String, std::ops::Range<usize>) {
    let place = marked.find('«').unwrap()..marked.find('»').unwrap() - '«'.len_utf8();
    (marked.replace(['«', '»'], ""), place)
}

#[test]
fn each_fault_has_its_kind_and_place() {
    use ErrorKind::*;
    let rows = [
        ("«(»a", UnclosedGroup),
        ("a«)»", UnopenedGroup),
        ("é«[»a", UnclosedClass),
        ("«*»a", NothingToRepeat),
        ("a«{1»", BadCount),
        ("a«{99999999999»}", CountTooLarge),
        ("a«{3,1}»", CountBackwards),
        ("[«z-a»]", RangeBackwards),
        (r"[«\d»-z]", RangeOfClass),
        (r"[«\A»]", AssertionInClass),
        (r"a«\»", UnfinishedEscape),
        (r"«\y»", UnknownEscape('y')),
        (r"«\0»", Octal),
        (r"«\x{D800}»", NotAChar),
        (r"«\b{middle}»", UnknownBoundary),
        (r"«\p{Klingon}»", UnknownProperty),
        (r"«\p{sc=Klingon}»", UnknownPropertyValue),
        ("(?«z»)", UnknownFlag),
        ("(?i«i»)", RepeatedFlag),
        ("(?i-«)»", MissingFlag),
        ("(?<«1>»a)", BadGroupName),
        ("(?<x>a)(?<«x»>b)", RepeatedGroupName),
        (r"(a)«\1»", Backreference),
        (r"(?=a«\K»)", KeepInLookAround),
        (r"(?-u)«\pL»", NeedsUnicode),
        (r"(?-u)«\xFF»", MatchesInvalidUtf8),
    ];
    for (marked, kind) in rows {
        let (pattern, place) = unmarked(marked);
        let error = RegexBuilder::new(&pattern).check().unwrap_err();
        assert_eq!((error.kind(), error.span()), (kind, place), "{marked}");
        assert!(error.to_string().contains(&kind.to_string()), "{marked}");
    }
}

#[test]
fn what_needs_backtracking_is_what_fancy_takes() {
    use ErrorKind::*;
    let rows = [
        (r"(a)«\1»", Backreference),
        ("(a)?«(?(1)b)»", Conditional),
        ("(a«(?1)»?)", Recursion),
        ("a«(*SKIP)»", Skip),
        (r"(?<=«\G»..)", SearchStartInLookAround),
        ("(?|(?<x>a)|(?<«y»>b))", TwoNamesForGroup),
        (r"«\cé»", BadControl),
        ("[«[:letter:]»]", UnknownPosixClass),
    ];
    for (marked, kind) in rows {
        let (pattern, place) = unmarked(marked);
        let error = bytes::LineRegexBuilder::new(["a", &pattern]).perl(true).check().unwrap_err();
        assert_eq!((error.kind(), error.span(), error.pattern_index()), (kind, place, 1));
        let mut builder = fancy::RegexBuilder::new(&pattern);
        assert_eq!(builder.perl(true).build().is_ok(), kind.needs_backtracking(), "{marked}");
        assert_eq!(builder.check().is_ok(), kind.needs_backtracking(), "{marked}");
    }
    let error = fancy::RegexBuilder::new(r"(a)\2").check().unwrap_err();
    assert_eq!((error.kind(), error.span()), (NoSuchGroup, 3..5));
}

#[test]
fn a_pattern_that_is_too_big_to_read_converts_to_the_size_error() {
    let error = RegexBuilder::new(r"a\pL").size_limit(100).check().unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::TooBig, 0..4));
    assert_eq!(Error::from(error), Error::CompiledTooBig(100));
}

#[test]
fn check_fails_as_build_does() {
    for mut rng in words::cases(3000) {
        let patterns = [words::pattern(&mut rng), words::pattern(&mut rng)];
        let mut builder = RegexSetBuilder::new(&patterns[..rng.usize(1..=2)]);
        let (checked, built) = (builder.perl(rng.bool()).check().err(), builder.build().err());
        assert_eq!(checked.as_ref().map(|it| it.span()), built.as_ref().and_then(Error::span));
        assert_eq!(checked.map(Error::from), built, "{patterns:?}");
    }
}
