//! Machines whose answers can be worked out on paper.

use rxmatch::automata::{Dfa, Nfa, Notation, Reader, Side, steps};

use crate::model::{assert_equivalent, pattern};

fn table(text: &str) -> Nfa {
    Reader::new().file(text).unwrap()
}

/// A 1, and then an even number of 0s after the last 1.
fn even_zeros_after_one() -> Dfa {
    let moves =
        ["a0a", "a1b", "b0c", "b1b", "c0b", "c1b"].map(|it| (&it[..1], &it[1..2], &it[2..]));
    Dfa::new(["a", "b", "c"], ["0", "1"], moves, "a", ["b"]).unwrap()
}

fn three_states_with_epsilon() -> Nfa {
    table("a b ε\n->*1 - 2 3\n2 {2,3} 3 -\n3 1 - -")
}

fn trace(machine: &Nfa, word: &str) -> String {
    let names = |set: Vec<usize>| set.into_iter().map(|it| machine.name(it)).collect::<String>();
    machine.trace(word).map(names).collect::<Vec<String>>().join(" ")
}

#[test]
fn a_dfa_runs_a_word() {
    let dfa = even_zeros_after_one();
    assert_eq!(trace(&dfa, "1101"), "a b b c b");
    assert_eq!((dfa.next(1, "0"), dfa.next(1, "2")), (Some(2), None));
    assert_equivalent(&dfa, &pattern("0*1(1|0[01])*"));
}

#[test]
fn an_nfa_runs_a_word() {
    let nfa = table("0 1 ε\n->a a {a,b} -\nb c - c\nc - d -\n*d d d -");
    assert_eq!(trace(&nfa, "010110"), "a a abc ac abcd abcd acd");
    assert_eq!(nfa.epsilon_closure([1]), [1, 2]);
    assert_equivalent(&nfa, &pattern("[01]*(101|11)[01]*"));
}

#[test]
fn symbols_may_be_whole_words() {
    let counter = table("0 1 2 RESET\n->*z z o t z\no o t z z\nt t z o z");
    assert!(counter.accepts("1 0 RESET 2 2 RESET 0 1 2") && counter.accepts("1RESET12"));
    assert!(!counter.accepts("1,RESET,2") && !counter.accepts("RES"));
    let reader = Reader::new().alphabet(counter.alphabet().clone());
    assert_equivalent(&counter, &reader.pattern(&counter.to_regex().unwrap()).unwrap());
    let witness = reader.pattern("1RESET1").unwrap().inclusion_counterexample(&counter).unwrap();
    assert_eq!(witness.unwrap().to_string(), "1 RESET 1");
}

#[test]
fn the_subset_construction_names_its_states_as_sets() {
    let expected = "            a        b
→* {1,3}    {1,3}    {2}
   {2}      {2,3}    {3}
   {2,3}    {1,2,3}  {3}
   {3}      {1,3}    ∅
 * {1,2,3}  {1,2,3}  {2,3}
   ∅        ∅        ∅
";
    assert_eq!(three_states_with_epsilon().to_dfa().unwrap().to_string(), expected);
}

#[test]
fn minimal_dfas_have_their_known_sizes() {
    for (symbols, text, size) in
        [("01", ".*1..", 8), ("0", "(00)*|(000)*", 6), ("ab", ".*a.{9}", 1024), ("ab", "[^ab]", 1)]
    {
        let machine = Reader::new().alphabet(symbols.parse().unwrap()).pattern(text).unwrap();
        assert_eq!(machine.minimize().unwrap().state_count(), size, "{text}");
    }
    assert_eq!(pattern(r"\w+").minimize().unwrap().alphabet().labels(), [r"\w", r"\W"]);
}

#[test]
fn a_partial_dfa_gets_a_dead_state() {
    let dfa = Dfa::new(["p"], ["a", "b"], [("p", "a", "p")], "p", ["p"]).unwrap();
    assert_eq!(dfa.to_string(), "      a  b\n→* p  p  ∅\n   ∅  ∅  ∅\n");
}

#[test]
fn the_complement_depends_on_the_alphabet() {
    let over =
        |symbols: &str| Reader::new().alphabet(symbols.parse().unwrap()).pattern("a*").unwrap();
    assert!(over("a").complement().unwrap().is_empty());
    assert_equivalent(&over("ab").complement().unwrap(), &pattern("a*b[ab]*"));
    assert_equivalent(&pattern("a*").complement().unwrap(), &pattern("(?s)a*[^a].*"));
}

#[test]
fn alphabets_parse_from_characters_lists_and_classes() {
    for (text, shown) in [
        ("01", "{0, 1}"),
        ("{go, stop}", "{go, stop}"),
        ("[x-z]", "{x, y, z}"),
        ("a,", r#"{a, ","}"#),
    ] {
        assert_eq!(text.parse::<rxmatch::automata::Alphabet>().unwrap().to_string(), shown);
    }
}

#[test]
fn witnesses_are_readable() {
    let witness = pattern("[^a]x").equivalence_counterexample(&pattern("(?s).x")).unwrap().unwrap();
    assert_eq!((witness.word.to_string(), witness.accepted_by), ("ax".into(), Side::Second));
    let word = pattern(r"\d").inclusion_counterexample(&pattern("[0-9]")).unwrap().unwrap();
    assert_eq!(word.symbols(), ["٠"]);
}

#[test]
fn comparisons_do_not_build_the_dfa() {
    let huge = pattern("[ab]*a[ab]{40}");
    assert_equivalent(&huge, &pattern("(a*b*)*a(b|a){20}[ab]{20}"));
    assert_eq!(huge.inclusion_counterexample(&pattern("[ab]+")), Ok(None));
    assert_eq!(huge.common_word(&pattern("[ab]*b[ab]{40}")), Ok(None));
    let common = huge.common_word(&pattern("[ab]*b[ab]{39}")).unwrap().unwrap();
    assert_eq!(common.symbols().len(), 41);
    assert_eq!(huge.words().next().unwrap().unwrap().to_string(), "a".repeat(41));
}

#[test]
fn counts_are_exact_however_large() {
    let count = |text: &str| pattern(text).count_words().unwrap().map(|it| it.to_string());
    assert_eq!(count("[0-9]{50}"), Some(format!("1{}", "0".repeat(50))));
    assert_eq!(count("(?s)."), Some("1112064".into()));
    assert_eq!(count("(|a)(|a)"), Some("3".into()));
    assert_eq!(count("a*"), None);
}

#[test]
fn textbook_notation_reads_both_ways_of_writing() {
    let reader = Reader::new().alphabet("01".parse().unwrap());
    for (text, expected) in [
        ("(0∪1)*∘1", "[01]*1"),
        ("(0 + λ)(1 + ε)", "0?1?"),
        ("Σ^2 0⁺", "[01]{2}0+"),
        ("1∅ ∪ ∅*", ""),
        ("0*+1", "0*|1"),
    ] {
        assert_equivalent(&reader.textbook(text).unwrap(), &pattern(expected));
    }
    for (text, expected) in [(".*1", "Σ*1"), ("0?1+", "(0∪ε)11*"), ("[^01]", "∅"), ("", "ε")]
    {
        let written = reader.pattern(text).unwrap().to_expression(Notation::Textbook).unwrap();
        assert_eq!(written.replace("1*1", "11*"), expected);
    }
}

#[test]
fn ripping_follows_the_order_given() {
    let machine = table("a b\n->1 1 2\n*2 2 2");
    let mut lines = Vec::new();
    let show = |line: &str| lines.push(line.split_whitespace().collect::<Vec<_>>().join(" "));
    let result = steps::rip(&machine, &[1, 0], Notation::Textbook, show);
    assert_eq!(result.unwrap(), "a*bΣ*");
    let after_first = ["rip 2", "start → 1 ε", "1 → 1 a", "1 → accept bΣ*"];
    assert_eq!(lines[6..10], after_first);
    let by_order = |order| even_zeros_after_one().rip(order, Notation::Pattern).unwrap();
    assert_eq!(by_order(&[0, 2, 1]), "0*1(0[01]|1)*");
    assert_eq!(by_order(&[1, 2, 0]), "0*1+(0[01]1*)*");
}

#[test]
fn minimisation_shows_each_round() {
    let machine = table("a\n->p q\nq r\n*r s\n*s r\nlost p");
    let mut lines = Vec::new();
    steps::minimize(&machine, |line| lines.push(line.to_owned())).unwrap();
    let rounds = ["round 0: {p,q} {r,s}", "round 1: {p} {q} {r,s}", "round 2: no block splits"];
    assert_eq!(
        lines,
        [&["unreachable: {lost}"], &rounds[..], &["q0 = {p}", "q1 = {q}", "q2 = {r,s}"]].concat()
    );
}
