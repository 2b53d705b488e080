//! Faults are refused with their place and cause, and blow-ups stop at a limit.

use rxmatch::automata::{Alphabet, Dfa, ErrorKind, Format, Limits, Nfa, Reader};

use crate::formats::jflap;
use crate::model::{assert_refused, dfa, pattern};

#[test]
fn bad_json_names_the_key() {
    let good = r#"{"states": ["p"], "alphabet": ["0"], "start": "p", "accept": ["p"],
        "transitions": {"p": {"0": "p"}}}"#;
    for (from, to, expected) in [
        (r#""0": "p""#, r#""0": ["x"]"#, r#"transitions["p"]["0"]: unknown state "x""#),
        (
            r#""0": "p""#,
            r#""1": "p""#,
            r#"transitions["p"]: the symbol "1" is outside the alphabet Σ = {0}"#,
        ),
        (
            r#""0": "p""#,
            r#""0": "p", "0": []"#,
            r#"line 2, column 43: bad JSON: the key "0" is repeated"#,
        ),
        (r#"{"p": {"#, r#"{"x": {"#, r#"transitions: unknown state "x""#),
        (r#""start": "p", "#, "", "no start state"),
        (r#""accept": ["p"]"#, r#""accept": ["x"]"#, r#"accept: unknown state "x""#),
        (r#"["p"], "al"#, r#"["p", "p"], "al"#, r#"states: the state "p" is listed twice"#),
        (r#"["0"]"#, r#"["0", "0"]"#, r#"alphabet: the symbol "0" is listed twice"#),
        (r#"["0"]"#, "true", "alphabet: expected a list, found true"),
        (r#"["0"]"#, "[0.5]", "alphabet: expected a string or a whole number, found a decimal"),
        ("}}}", "}}", "line 2"),
        (r#"{"states""#, "// Mine\n{\"states\"", "line 1, column 1: bad JSON"),
    ] {
        assert_refused(Reader::new().file(good.replace(from, to)), ErrorKind::Invalid, expected);
    }
    let later = good.replacen('{', r#"{"version": 2, "#, 1);
    assert_refused(Reader::new().file(later), ErrorKind::Unsupported, "version 2");
}

#[test]
fn bad_tables_name_the_line() {
    for (text, expected) in [
        ("a b\n->p p x", r#"line 2, under b: unknown state "x""#),
        ("a b\n->p p {p,x}", r#"unknown state "x""#),
        ("a b\n*p p p", "no start state"),
        ("a\n->p p\n->q p", "line 3: a second start state"),
        ("a\n->p p\n\np p", r#"line 4: the state "p" is listed twice"#),
        ("a b\n->p p p\nq p", "line 3: expected a move for each of 2 columns, found 1"),
        (",a\n->p,p,p\nq,p", "line 2: expected a move for each of 1 columns, found 2"),
        ("a [a-z]\n->p p p", r#"line 1: the symbols "a" and "[a-z]" overlap"#),
        (&format!("a\n->p {}", "x".repeat(999)), "xxx\"…"),
        ("hello", "not JSON, a JFLAP file, or a table"),
        (" \n", "empty"),
    ] {
        assert_refused(Reader::new().file(text), ErrorKind::Invalid, expected);
    }
    assert_refused(
        Reader::new().file(b"a\n->\xE9 -"),
        ErrorKind::Invalid,
        "line 2: this is not UTF-8",
    );
    assert_refused(Reader::new().file(" a,b\n->p p"), ErrorKind::AmbiguousLabel, "line 1");
}

#[test]
fn bad_jflap_files_name_the_line() {
    use ErrorKind::{AmbiguousLabel, Invalid, Unsupported};
    for (from, to, kind, expected) in [
        (">fa<", ">pda<", Unsupported, "line 2: this is a pushdown automaton"),
        (">fa<", ">turing<", Unsupported, "Turing machine"),
        ("<initial/>", "", Invalid, "no start state"),
        ("<final/>", "<initial/>", Invalid, "line 4: a second initial state"),
        ("<to>3", "<to>4", Invalid, r#"line 5: unknown state "4" in <to>"#),
        ("id='3'", "id='7'", Invalid, "line 4: a second state has the id"),
        ("</structure>", "", Invalid, "ends inside <structure>"),
        ("</read>", "</red>", Invalid, "line 5: bad XML"),
        (">x<", ">a,b<", AmbiguousLabel, r#"line 5: the label "a,b" is ambiguous"#),
        (">x<", ">[a<", AmbiguousLabel, "JFLAP cannot run it"),
        ("</structure>", "</structure>\n<structure/>", Invalid, "line 6: a second document"),
        ("</structure>", "</structure><?xml version='1.0'?>", Invalid, "a second document"),
        (">x<", ">λ<", AmbiguousLabel, "empty word"),
    ] {
        assert_refused(Reader::new().file(jflap("x").replace(from, to)), kind, expected);
    }
    assert_refused(Reader::new().file("<structure type='pda'/>"), Unsupported, "pushdown");
}

#[test]
fn deep_files_do_not_overflow_the_stack() {
    for opening in ["<a>", "{\"a\":", "a\n->p {", "digraph {", "δ(("] {
        assert!(Reader::new().file(opening.repeat(30_000)).is_err());
    }
}

#[test]
fn a_file_that_would_take_too_much_memory_is_refused() {
    let attributes = format!("<a {}/>", "=".repeat(6_000_000));
    for text in [attributes, jflap(&"x".repeat(5_000_000))] {
        assert_refused(Reader::new().file(text), ErrorKind::StateLimit, "the file is larger");
    }
    let choices = jflap(&"a-z,".repeat(50)).replace(",<", "<");
    assert_refused(Reader::new().file(choices), ErrorKind::Unsupported, "more than 1024 symbols");
}

#[test]
fn an_alphabet_is_read_as_it_was_meant_or_refused() {
    for (text, count) in
        [("+-1", 3), ("ab ", 3), ("[,]", 2), ("[a-c,]", 4), ("{a}", 1), (r"\s", 25), ("a,-,z", 3)]
    {
        assert_eq!(text.parse::<Alphabet>().unwrap().symbol_count(), count, "{text}");
    }
    for text in ["0-9", "a-z_", "a-z,0-9", "0 1"] {
        assert_refused(text.parse::<Alphabet>(), ErrorKind::Invalid, "ambiguous");
    }
}

#[test]
fn bad_tuples_name_the_part() {
    let nfa = |symbol, to, start| Nfa::new(["p"], ["0"], [("p", symbol, to)], start, []);
    assert_refused(nfa("0", "x", "p"), ErrorKind::Invalid, r#"("p", "0", "x"): unknown state "x""#);
    assert_refused(nfa("1", "p", "p"), ErrorKind::Invalid, "outside the alphabet");
    assert_refused(nfa("0", "p", "x"), ErrorKind::Invalid, "start: unknown state");
    assert_refused(Dfa::try_from(nfa("", "p", "p").unwrap()), ErrorKind::Invalid, "ε-move");
    let choice = Dfa::new(["p", "q"], ["0"], [("p", "0", "p"), ("p", "0", "q")], "p", []);
    assert_refused(choice, ErrorKind::Invalid, "several moves on 0");
}

#[test]
fn what_cannot_be_converted_is_named() {
    assert_refused(Nfa::from_pattern(r"a\Kb"), ErrorKind::Unsupported, r"\K");
    assert_refused(Nfa::from_pattern(r"(a)\1"), ErrorKind::Invalid, "reference");
    assert_refused(pattern(r"\w").display(Format::Jflap), ErrorKind::NeedsAlphabet, r"\w");
    assert_refused(pattern("a{600}").display(Format::Svg), ErrorKind::Unsupported, "500");
    for (text, expected) in
        [("a+", "character 3"), ("(a", "never closed"), ("a∪*", "character 3: `*`")]
    {
        assert_refused(Reader::new().textbook(text), ErrorKind::Invalid, expected);
    }
}

#[test]
fn a_symbol_outside_a_fixed_alphabet_is_refused_but_a_class_shrinks() {
    let binary = Reader::new().alphabet("01".parse().unwrap());
    for result in [binary.pattern("0|2"), binary.textbook("02"), binary.file("2\n->p p")] {
        assert_refused(result, ErrorKind::Invalid, r#"the symbol "2" is outside the alphabet"#);
    }
    assert_eq!(binary.pattern(r"\d[0-9]").unwrap().to_regex().unwrap(), "[01]{2}");
}

#[test]
fn blow_ups_stop_at_the_limits() {
    let mut limits = Limits::default();
    (limits.max_states, limits.max_pattern_length) = (1024, 500);
    let reader = Reader::new().alphabet("ab".parse().unwrap()).limits(limits);
    assert_eq!(reader.pattern(".*a.{9}").unwrap().minimize().unwrap().state_count(), 1024);
    let huge = reader.pattern(".*a.{40}").unwrap();
    for result in
        [huge.to_dfa(), huge.minimize(), huge.complement(), huge.star().intersection(&huge)]
    {
        assert_refused(result, ErrorKind::StateLimit, "more than 1024 states");
    }
    assert_refused(Nfa::from_pattern("((a{999}){999}){999}"), ErrorKind::StateLimit, "1000000");
    let multiples =
        |of: usize| Nfa::from(dfa(of, "01", |rest, bit| (2 * rest + bit) % of, |it| it == 0));
    assert_refused(
        multiples(23).with_limits(limits).to_regex(),
        ErrorKind::PatternLengthLimit,
        "500",
    );
    assert_refused(multiples(501).to_regex(), ErrorKind::PatternLengthLimit, "200000");
}
