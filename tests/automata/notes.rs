//! No verdict rests on a silent misreading: notation is read as it is meant, or gets a note.

use rxmatch::automata::{Alphabet, ErrorKind, Format, Nfa, Notation, Reader};

use crate::formats::jflap;
use crate::model::{Model, assert_equivalent, assert_refused, pattern, warned, written};

#[track_caller]
fn assert_read_as(text: &str, expected: &str) {
    let (nfa, notes) = warned(|it| Ok(it.file(text)));
    let nfa = nfa.unwrap_or_else(|error| panic!("{error}\n{text}"));
    assert_eq!(nfa.equivalence_counterexample(&pattern(expected)), Ok(None), "{text}\n{nfa}");
    assert_eq!(notes, "", "{text}");
}

#[track_caller]
fn assert_noted(text: &str, expected: &str) {
    let (nfa, notes) = warned(|it| Ok(it.file(text)));
    assert!(nfa.is_ok() && notes.contains(expected), "{text}\n{notes}{nfa:?}");
}

#[test]
fn a_move_may_be_written_in_any_usual_way() {
    for form in [
        "δ(P,X) = Q,",
        "δ(P, X) = Q.",
        "δ(P,X) = Q  # a move",
        "δ(P,X) = {Q}; // a move",
        "δ(P,'X') = Q",
        "1. δ(P,X) = Q",
        "- d(P,X) → Q",
        r"\delta(P, X) &= \{Q\} \\",
        r"$\delta(P, X) \to Q$",
        "(P, X, Q)",
        "((P,X),Q),",
        "P --X--> Q",
        "P -X-> Q",
        "P-X->Q",
        "P —X→ Q",
        "P -- X --> Q",
        "P --(X)--> Q",
        "P, X -> Q",
        "P X -> Q",
        "P -> Q : X",
        "P -> Q on X",
        "P -> Q X",
        "P -> Q, X",
        "P → Q [X]",
        "P: X -> Q",
        "P X Q # a move",
    ] {
        let step = |p: &str, x: &str, q: &str| form.replace('P', p).replace('X', x).replace('Q', q);
        let text =
            format!("start: q0\nF = {{q1}}.\n{}\n{}", step("q0", "a", "q1"), step("q1", "b", "q0"));
        assert_read_as(&text, "a(ba)*");
    }
}

#[test]
fn statements_may_share_a_line() {
    for text in [
        "start: q0\naccept: q1\nδ(q0,0) = q0, δ(q0,1) = q1\nδ(q1,0) = q0, δ(q1,1) = q1",
        "start: q0, accept: q1\nδ(q0,0) = q0  δ(q0,1) = q1; δ(q1,0) = q0\tδ(q1,1) = q1",
        "Start state: q0; Final states: {q1}\nq0 -0-> q0, q0 -1-> q1\nq1,0 -> q0; q1,1 -> q1",
        "s = q0\nF = {q1}\nδ = {(q0,0,q0), (q0,1,q1), (q1,0,q0), (q1,1,q1)}",
        "s = q0\nF = {q1}\nδ = {\n(q0,0,q0), (q0,1,q1),\n(q1,0,q0), (q1,1,q1)\n}",
        "start: q0\naccept: q1\nq0: 0 -> q0, 1 -> q1\nq1: 0 -> q0, 1 -> q1",
        "The start state is p\nFinal states are q, r\nδ(p,0) = p, δ(p,1) = {p, q, r}",
        "Σ = {0, 1, ε}\nδ: Q × Σ → Q\nstart: p\naccept: q and r\np -Σ-> p\nδ(p,1) = q or r",
    ] {
        assert_read_as(text, "[01]*1");
    }
}

#[test]
fn signs_that_are_symbols_stay_symbols() {
    assert_read_as(
        "start: p\naccept: q\np # q\nδ(p,%) = q\np,.,q\np -> q : +\nδ(p,)) = q",
        "[#%.+)]",
    );
    let (nfa, notes) = warned(|it| it.file("start: p\naccept: \"a=b\"\nδ(p,\"0+1\") = \"a=b\""));
    assert!(nfa.alphabet().contains("0+1") && nfa.accepts("0+1") && notes.is_empty(), "{notes}");
}

#[test]
fn a_choice_may_have_any_usual_sign() {
    for label in ["0+1", "0 + 1", "0 or 1", "{0, 1}", "0∪1", "0;1", "'0','1'", "(0|1)"] {
        let ends = "s [shape=point]; s -> p; q [shape=doublecircle]";
        assert_read_as(&format!("digraph {{ {ends}; p -> q [label=\"{label}\"] }}"), "0|1");
        assert_read_as(&format!("start: p\naccept: q\nδ(p, {label}) = q"), "0|1");
    }
}

#[test]
fn a_table_may_have_declarations_round_it() {
    for text in [
        "Accepting states: q1\n     0  1\n->q0 q0 q1\n  q1 q0 q1",
        "0 1\nq0 q0 q1\nq1 q0 q1\nstart: q0\nF = {q1}",
        "Start state: q0,,\n\"Final: q1, q1\",,\nstate,0,1\nq0,q0,q1\nq1,q0,q1",
        "state,x=0,x=1\n->q0,q0,q1\n*q1,q0,q1",
        "state δ(q,0) δ(q,1)\n->q0 q0 q1\n*q1 q0 q1",
        "state '0' '1'\n->q0 q0 q1\n*q1 q0 q1",
    ] {
        assert_read_as(text, "[01]*1");
    }
    assert_read_as("state 0-9\n->p q\n*q q", "[0-9]+");
    let unknown = Reader::new().file("accept: r\n0\n->p p");
    assert_refused(unknown, ErrorKind::Invalid, "line 1: unknown state \"r\"");
}

#[test]
fn a_fence_may_hold_any_format() {
    let machine = pattern("ab*").with_alphabet(&"ab".parse().unwrap()).unwrap();
    for format in [Format::Table, Format::Json, Format::Jflap, Format::Dot] {
        let text = written(&machine, format);
        assert_read_as(&format!("```text\n{text}```\n"), "ab*");
        assert_read_as(&format!("Here is my answer\n\n~~~\n{text}~~~\n"), "ab*");
    }
    assert_refused(Reader::new().file("```json\n{\n,}\n```"), ErrorKind::Invalid, "line 3");
}

#[test]
fn what_is_not_understood_gets_a_note_with_its_place() {
    let list = |moves: &str| format!("start: q0\naccept: q1\n{moves}");
    for (text, expected) in [
        (list("δ(q0,0/1) = q1"), "line 3: \"0/1\" is read as one symbol"),
        (list("δ(q0,a*) = q1"), "line 3: \"a*\" is read as one symbol"),
        (list("δ(q0,else) = q1"), "list the symbols that it stands for"),
        (list("δ(q0,Σ) = q1"), "list the symbols that it stands for"),
        (list("δ(q0,a) = q1\nδ(q1,e) = q0"), "line 4: \"e\" is read as one symbol; write ε"),
        (list("q0 a q1\nq1 b q1\nq1 ab q0"), "line 5: \"ab\" is read as one symbol"),
        (list("δ(q0,a) = q1 (accepting)"), "\"(accepting)\" is read as a state's name"),
        (list("q0 -a-> q1 -b-> q0"), "line 3: \"-b->\" is read as a state's name"),
        (list("q0,a,q1\nq1,a,q0."), "line 4: \"q0.\" is read as a state's name"),
        (list("δ(q0,a) = q1\nδ(q₁,a) = q0"), "line 4: \"q₁\" and \"q1\" are two states"),
        (list("δ(p,a) = q1"), "line 1: the start state \"q0\" is in no move"),
        (list("δ(q0,a) = q2"), "line 2: the accept state \"q1\" is in no move"),
        (
            format!("q1 goes back to q0\n{}", list("δ(q0,a) = q1")),
            "line 1: this is taken for a title",
        ),
        ("start: p\nδ(p,a) = p".into(), "no state accepts, so every word is rejected; add a line"),
        ("a\n->p p".into(), "no state accepts, so every word is rejected; put *"),
        ("q is final too\na b\n->*p q q\nq p p".into(), "line 1: this is taken for a title"),
        ("a|b c\n->*p p p".into(), "line 1: \"a|b\" is read as one symbol"),
        ("a\n->p p\n*q -".into(), "line 3: the accept state \"q\" is in no move"),
        ("digraph { start -> p; p -> p [label=a] }".into(), "give shape=doublecircle"),
        (
            "digraph { start -> p\nP [shape=doublecircle]\np -> p [label=a] }".into(),
            "line 2: the accept",
        ),
        (jflap("0+1"), "the label \"0+1\" is read as JFLAP reads it"),
        (jflap("eps"), "leave the label of an ε-move empty"),
        (jflap("a").replace("<final/>", ""), "make a state final"),
        (
            r#"{"states":["p"],"alphabet":["ε"],"start":"p","accept":["p"],"transitions":{}}"#
                .into(),
            "alphabet: \"ε\" is read as one symbol",
        ),
    ] {
        assert_noted(&text, expected);
    }
}

#[test]
fn what_we_saved_is_read_as_it_is_with_no_note() {
    for symbols in [&["0+1", "'a'", "Σ"], &["{a}", "a or b", "e"], &["0-9", "x=0", "else"]] {
        let moves = symbols.iter().map(|&symbol| ("F", symbol, "="));
        let machine = Nfa::new(["F", "=", "lost"], *symbols, moves, "F", ["=", "lost"]).unwrap();
        for format in [Format::Table, Format::Json, Format::Jflap, Format::Dot] {
            let text = written(&machine, format);
            let (back, notes) = warned(|it| it.file(&text));
            assert_eq!(back.to_string(), machine.to_string());
            assert!(notes.is_empty() || format == Format::Table, "{notes}");
        }
    }
}

#[test]
fn grammars_are_read() {
    for (text, expected) in [
        ("S -> aS | b", "a*b"),
        ("S → 0S | 1A\nA → 0S | 1A | ε", "[01]*1"),
        ("S->abS|λ", "(ab)*"),
        ("S -> aA, A -> bS; A -> c.", "a(ba)*c"),
        ("My grammar\nS ::= a S  # loop\n  | b T\nT -> eps", "a*b"),
        ("<start> ::= \"+\" <more>\n<more> ::= 'x' <more> | 'y'", r"\+x*y"),
        ("q0 -> a q1\nq1 -> b q10\nq10 -> epsilon", "ab"),
        ("S -> S1\nS1 -> 1S1 | 0", "1*0"),
        ("G = (V, T, P, S)\nV = {S, A}\nT = {a, b}\nP:\nS -> aA\nA -> b", "ab"),
        ("S -> Sa | b", "ba*"),
        ("start: S\nA -> a\nS -> bA", "ba"),
        (r"S \to aS \mid \varepsilon", "a*"),
    ] {
        assert_read_as(text, expected);
    }
    for (text, expected) in [
        ("S -> aS | bA | c", "line 1: the variable \"A\" has no production"),
        ("S -> aS", "no production ends a word"),
        ("S -> aS / b", ""),
        ("S -> a + b", "line 1: \"+\" is read as a terminal"),
        ("S -> aS | e", "write ε"),
        ("A -> a\nS -> bA", "A is the start variable"),
    ] {
        let (nfa, notes) = warned(|it| Ok(it.file(text)));
        assert!(nfa.is_err() == expected.is_empty() && notes.contains(expected), "{text}: {notes}");
    }
    for (text, kind, expected) in [
        ("S -> a\nS -> aSb", ErrorKind::Unsupported, "line 2: the grammar is not regular"),
        ("S -> aS | Sb | c", ErrorKind::Unsupported, "mixes left-linear and right-linear"),
        ("S = aA | b\nA -> a", ErrorKind::Invalid, "line 1: expected a rule"),
        ("S -> aS |", ErrorKind::Invalid, "line 1: an alternative is empty"),
        ("S -> aS\nS -> b\nS b", ErrorKind::Invalid, "line 3: expected a rule"),
    ] {
        assert_refused(Reader::new().file(text), kind, expected);
    }
}

#[test]
fn a_grammar_has_the_words_of_the_machine_that_it_is_written_from() {
    let mut rng = fastrand::Rng::with_seed(23);
    for _ in 0..300 {
        let model = Model::random(&mut rng, &["a", "b"]);
        let steps = model.moves.iter().map(|(from, on, to)| format!("S{from} -> {on}S{to}\n"));
        let ends = model.accept.iter().map(|state| format!("S{state} → ε\n"));
        let text: String = ["S0 -> S0\n".to_owned()].into_iter().chain(steps).chain(ends).collect();
        assert_equivalent(&Reader::new().file(&text).unwrap(), &model.nfa());
    }
}

#[test]
fn textbook_notation_with_one_meaning_is_read_so() {
    for (text, expected) in [
        ("(0+1)³", "[01]{3}"),
        ("0¹²", "0{12}"),
        ("{0,1}*1", "[01]*1"),
        (r"\{0, 1\}^*1", "[01]*1"),
        ("1{0,1}{}*", "1[01]"),
        ("{ab, {c}}⁺ ∪ {}", "(ab|c)+"),
        ("[(0+1)0]*", "([01]0)*"),
        ("a⋅b⋆", "ab*"),
        ("（𝑎 ∨ 𝑏）∗ + φ", "[ab]*"),
        ("(0+1)^{*}1^{ 2 }0^{+}1^(2)", "[01]*110+11"),
        (r"\left(a \cup b\right)c", "[ab]c"),
        (r"$(a \mid \texttt{b})^\ast\, c^{\star}$", "[ab]*c*"),
        ("a^2?b⁺?", "(aa)?b*"),
        (r"\?\[\,\.#", r"\?\[,\.#"),
    ] {
        let (nfa, notes) = warned(|it| it.textbook(text));
        assert_eq!(
            (nfa.equivalence_counterexample(&pattern(expected)), &*notes),
            (Ok(None), ""),
            "{text}"
        );
    }
    let (nfa, notes) = warned(|it| it.alphabet("{}?a".parse().unwrap()).textbook("{a?}"));
    assert!(nfa.accepts("{a?}") && notes.is_empty());
}

#[test]
fn other_textbook_notation_gets_a_note() {
    for (text, expected) in [
        ("a* ∩ b*", "character 4: \"∩\" is read as a symbol"),
        ("Σ* - a", "character 4: \"-\" is read as a symbol"),
        ("a.b", "write ∘ to concatenate"),
        ("[ab]*", "character 1: \"[\" is read as a symbol; write a choice"),
        ("(0,1)*", "character 3: \",\""),
        ("aⁿ", "character 2: ⁿ is read as a symbol"),
        ("a{3}", "character 2: the braces are read as a set"),
        (r"\overline{a}", "character 1: the TeX command \"overline\""),
        (r"a \cdots b", "character 3: the TeX command \"cdots\""),
        ("0+e", "the empty word is ε"),
        ("0 + epsilon", "character 5: \"eps\" is read as letters"),
        ("0 or 1", "character 3: \"or\" is read as letters"),
        ("a\u{200B}b", "character 2: \"\\u200b\""),
    ] {
        let notes = warned(|it| it.textbook(text)).1;
        assert!(notes.contains(expected), "{text}: {notes}");
    }
}

#[test]
fn every_sign_survives_being_written_as_a_symbol() {
    let signs = "{}[],?$~³⋅⋆φ∑𝑎∨（ˆ .";
    for (first, last) in signs.chars().flat_map(|a| signs.chars().map(move |b| (a, b))) {
        let word = format!("{first}a,{last}");
        let mut symbols: Vec<String> = word.chars().map(String::from).collect();
        symbols.sort();
        symbols.dedup();
        let reader = Reader::new().alphabet(Alphabet::new(symbols).unwrap());
        let machine = reader.pattern(&format!("({})*", rxmatch::escape(&word))).unwrap();
        let text = machine.rip(&[], Notation::Textbook).unwrap();
        assert_equivalent(&Reader::new().textbook(&text).unwrap(), &machine);
    }
}
