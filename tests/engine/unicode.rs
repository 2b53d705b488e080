//! Unicode classes and case folding, for every name and every character, against `regex`'s parser.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};
use rxmatch::Regex;

static EVERY_CHAR: LazyLock<String> = LazyLock::new(|| ('\0'..=char::MAX).collect());

/// Each table of names in the library's source, with the ways to name its property.
const TABLES: [(&str, &[&str]); 8] = [
    ("GENERAL_CATEGORY", &["", "gc=", "General_Category:"]),
    ("BINARY", &[""]),
    ("SCRIPT", &["", "sc=", "Script="]),
    ("SCRIPT_EXTENSIONS", &["scx=", "Script_Extensions="]),
    ("AGE", &["age="]),
    ("GRAPHEME_BREAK", &["gcb=", "Grapheme_Cluster_Break="]),
    ("WORD_BREAK", &["wb=", "Word_Break="]),
    ("SENTENCE_BREAK", &["sb=", "Sentence_Break="]),
];

fn their_class(pattern: &str) -> Option<ClassUnicode> {
    Some(match regex_syntax::parse(pattern).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => class,
        HirKind::Literal(literal) => single(str::from_utf8(&literal.0).ok()?.chars().next()?),
        _ => ClassUnicode::empty(),
    })
}

fn single(c: char) -> ClassUnicode {
    ClassUnicode::new([ClassUnicodeRange::new(c, c)])
}

fn members(class: &ClassUnicode) -> String {
    class.iter().flat_map(|range| range.start()..=range.end()).collect()
}

fn assert_same_class(pattern: &str) {
    let Some(expected) = their_class(pattern) else {
        return assert!(Regex::new(pattern).is_err(), "only rxmatch accepts {pattern}");
    };
    let ends = expected.iter().flat_map(|range| [range.start(), range.end()]);
    let ends: String = ends.collect();
    let ours = Regex::new(pattern).unwrap_or_else(|error| panic!("{error}"));
    assert_eq!(ours.find_iter(&ends).count(), ends.chars().count(), "{pattern}");

    let spell = |it: &ClassUnicodeRange| {
        format!(r"\x{{{:X}}}-\x{{{:X}}}", it.start() as u32, it.end() as u32)
    };
    let ranges: String = expected.iter().map(spell).collect();
    let difference = Regex::new(&format!("[{pattern}~~[[a&&b]{ranges}]]")).unwrap();
    assert_eq!(difference.find(&EVERY_CHAR), None, "{pattern}");
}

#[test]
fn every_property_by_every_name() {
    let mut patterns = BTreeSet::new();
    for (table, properties) in TABLES {
        let source = include_str!("../../src/generated/unicode_tables.rs");
        let (_, rest) = source.split_once(&format!("static {table}: ")).unwrap();
        let values = rest.lines().skip(1).map_while(|line| line.split_once('\t'));
        for name in values.flat_map(|(names, _)| names.split_whitespace()) {
            patterns.extend(properties.iter().map(|property| format!(r"\p{{{property}{name}}}")));
        }
    }
    assert!(patterns.len() > 2000, "only {} names were found", patterns.len());
    patterns.iter().for_each(|pattern| assert_same_class(pattern));
}

#[test]
fn other_spellings() {
    let patterns = concat!(
        r"\pL,\PL,\pl,\p{Is_Greek},\p{ gREEk },\p{Upper-case letter},\p{isc},\p{sc},\p{cf},\p{lc},",
        r"\p{Any},\P{Any},\p{ASCII},\p{Assigned},\p{gc=Any},\p{sc!=Greek},\P{sc!=Greek},\p{Age:V6_0},",
        r"\p{Script},\p{Alpha=Yes},\p{sc=Lu},\p{InGreek},\p{Block=Greek},\p{},\p{=},\p{L&},\p{^L},",
        r"\p{Cs},\p{sc=Unknown},\p{age=NA},\p{wb=Other},\d,\D,\s,\S,\w,\W,[[:punct:]],[[:^space:]]",
    );
    patterns.split(',').for_each(assert_same_class);
}

/// Beyond the checks above, this takes every character through the engine's decoder.
#[test]
fn classes_match_every_member_and_nothing_else() {
    for pattern in [r"\w", r"\p{Lu}", r"\P{Han}", r"(?i)[^\p{Ll}]", ".", r"\p{Emoji}"] {
        let expected = members(&their_class(pattern).unwrap());
        let runs = Regex::new(&format!("{pattern}+")).unwrap();
        let found: String = runs.find_iter(&EVERY_CHAR).map(|it| it.as_str()).collect();
        assert!(found == expected, "{pattern}");
    }
}

#[test]
fn every_character_folds_as_in_regex() {
    let cased = members(&their_class(r"[\p{Cased}\p{Changes_When_Casemapped}]").unwrap());
    for c in cased.chars() {
        let mut expected = single(c);
        expected.case_fold_simple();
        let folded = Regex::new(&format!("(?i){c}")).unwrap();
        let found: String = folded.find_iter(&cased).map(|it| it.as_str()).collect();
        assert_eq!(found, members(&expected), "{c:?}");
    }
}
