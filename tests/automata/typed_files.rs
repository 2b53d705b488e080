//! Files as people and other programs write them: each is read, or refused for its real cause.

use rxmatch::automata::{ErrorKind, Nfa, Reader};

use crate::model::{assert_equivalent, assert_refused, pattern, read, warned};

/// Each of `texts` must be this machine, with no warning.
#[track_caller]
fn assert_all_read(texts: &[&str]) {
    let expected = "      a  b  ε\n→  p  q  p  -\n * q  -  q  p\n";
    for text in texts {
        let read = warned(|reader| Ok(reader.file(text).map(|it| it.to_string())));
        assert_eq!(read, (Ok(expected.to_owned()), String::new()), "{text}");
    }
}

#[test]
fn every_way_to_write_epsilon_is_a_heading_for_it() {
    for epsilon in
        ["ɛ", "𝜀", "𝜖", "Λ", "∈", r"\epsilon", r"\lambda", r"$\varepsilon$", "**ε**", "`eps`"]
    {
        assert_all_read(&[
            &format!("a b {epsilon}\n->p q p -\n*q - q p"),
            &format!(",a,b,{epsilon}\n->p,q,p,\n*q,,q,p"),
        ]);
    }
}

#[test]
fn a_saved_table_keeps_its_symbols() {
    let (nfa, warnings) = warned(|it| it.file("      Λ  final\n→  0  1  1\n   1  0  0\n"));
    assert_eq!(nfa.alphabet().labels(), ["Λ", "final"]);
    assert!(warnings.contains("Λ is read as a symbol"), "{warnings}");
    assert_eq!(read("       a\n→* '-  '-\n").name(0), "'-");
    assert!(read("Λ ε\n->*p p -").accepts("Λ"));
    assert!(read("start stop\n->*off on off\non on off").accepts("start stop"));
}

#[test]
fn markup_is_no_part_of_a_name() {
    assert_all_read(&[
        "| State | **a** | **b** | **ε** |\n|-|-|-|-|\n| → **p** | q | p | |\n| \\***q** | | q | p |",
        "| | `a` | `b` | `ε` |\n|:-:|:-:|:-:|:-:|\n| ->`p` | `q` | `p` | - |\n| `*q` | - | `{q}` | `p` |",
        "| | *a* | _b_ | ε |\n|---|---|---|---|\n| **→p** | q | p | |\n| \\*q | | q | p |",
        r"| $\delta$ | $a$ | $b$ | $\epsilon$ |
| $\to p$ | $\{q\}$ | $p$ | $\emptyset$ |
| $*q$ | $\emptyset$ | $q$ | $p$ |",
    ]);
}

#[test]
fn marks_may_have_columns_with_headings() {
    assert_all_read(&[
        "state,a,b,ε,accepting\n->p,q,p,,no\nq,,q,p,yes",
        "state,Accepting?,a,b,ε\n->p,FALSE,q,p,\nq,TRUE,,q,p",
        "start,final,state,a,b,ε\nx,,p,q,p,\n,x,q,,q,p",
        "state a b ε initial is_final\np q p - 1 0\nq - q p 0 1",
        ",state,a,b,ε,Notes\n0,->p,q,p,,where it begins\n1,*q,,q,p,",
        "State,Input a,Input b,ε\n'->p,q,p,\n*q,,q,p",
        "a,b,ε,state\nq,p,,->p\n,q,p,*q",
        "State,Next state,,\n,a,b,ε\n->p,q,p,\n*q,,q,p",
    ]);
    let (nfa, warnings) = warned(|it| it.file("state,0,1,accepting\n0,0,1,0\n1,0,1,1"));
    assert_equivalent(&nfa, &pattern("[01]*1"));
    assert!(warnings.contains("it is the first"), "{warnings}");
}

#[test]
fn what_a_spreadsheet_drops_or_adds_is_read_with_a_warning() {
    for (text, expected) in [
        ("state\ta\tb\n->p\tq\n*q\t\tq", "line 2 has too few cells"),
        ("state,a,b\n->p,q,\n*q,,q\n* marks an accept state,,", "line 4 is taken for a remark"),
    ] {
        let (nfa, warnings) = warned(|it| it.file(text));
        assert_eq!(nfa.to_string(), "      a  b\n→  p  q  -\n * q  -  q\n");
        assert!(warnings.contains(expected), "{warnings}");
    }
}

#[test]
fn a_faulty_table_is_refused_for_its_real_cause() {
    for separator in [",", ";", "\t", " ", " | "] {
        for (text, expected) in [
            ("state,a,b\n->p,q,dead\n*q,dead,p\n", r#"line 2, under b: unknown state "dead""#),
            (
                "Title\nstate,0,1,2\n->p,q,x,p\n*q,x,p,p\nr,x,x,x",
                r#"line 3, under 1: unknown state "x""#,
            ),
            ("a,b\n->p,x,q\n*q,x,p", r#"line 2, under a: unknown state "x""#),
            ("state,a,b\np,q,q\n*q,q,p", "no start state"),
            ("state,a,b\n?p,p,p\n*q,q,p", "line 2: no start state: this ?"),
            ("state,a,b\n#NAME?,q,q\n*q,q,q", "line 2: #NAME? is a spreadsheet's error"),
            ("state,a,accepting\n->p,p,maybe", "line 2: under accepting: expected yes or no"),
        ] {
            assert_refused(
                Reader::new().file(text.replace(',', separator)),
                ErrorKind::Invalid,
                expected,
            );
        }
    }
}

#[test]
fn lists_of_moves_are_read() {
    assert_all_read(&[
        "start: p\naccept: q\nδ(p,a)=q\nδ(p,b)=p\nδ(q,b)=q\nδ(q,ε)=p",
        "My machine\nQ = {p, q}\nΣ = {a, b}\nq0 = p\nF = {q}\nδ:\n  delta(p, a) = {q}\n  δ(p, b) → p,\n  δ(q, a) = ∅\n  (q, b) -> q\n  d(q, λ) = {p}",
        "p,a,q\np,b,p\nq,b,q\nq,,p\nstart,p\nfinal,q",
        "->p,a,*q\np,b,p\nq,b,q\nq,ε,p",
        "initial state: p\naccepting states: q\n\np a q\np b p\nq b q\nq eps p",
        "from,symbol,to\n->p,a,q\np,b,p\n*q,b,q\nq,ε,p",
        "Homework 2,,\n,,\nfrom,symbol,to\n->p,a,q\np,b,p\n*q,b,q\nq,,p",
        "Source;Target;Input\n->p;q;a\np;p;b\n*q;q;b\nq;p;ε",
    ]);
    assert_equivalent(&read("->0,0,0\n0,1,*1\n1,0,0\n1,1,1"), &pattern("[01]*1"));
    assert_equivalent(
        &read("start: p\nF = {q, r}\nδ(p,a) = {q, r}\nδ(r,0,1) = r"),
        &pattern("a[01]*"),
    );
    let (nfa, warnings) = warned(|it| it.file("from,symbol,to,remark\n->p,a,*q,checked"));
    assert!(nfa.accepts("a") && warnings.contains("only the columns"), "{warnings}");
    assert_equivalent(
        &read("start,a,accept\naccept,a,accept\nstart: start\nF = accept"),
        &pattern("a+"),
    );
    assert_equivalent(&read("start p\naccept q r\np a q\np b r"), &pattern("a|b"));
    for (text, expected) in [
        ("δ(p,a)=q\nδ(q,a)=p", "no start state: add a line such as start: p"),
        ("p,a,q\nq,a,p", "no start state: add a line"),
        ("Q = {p}\nstart: p\nδ(p,a)=x", r#"line 3: unknown state "x""#),
        ("Σ = {a}\nstart: p\nδ(p,b)=p", r#"line 3: the symbol "b" is outside"#),
        ("start: p\nδ(p,a)=p\nδ(p,b)=p\nδ(p,c=p", "line 4: expected a move"),
    ] {
        assert_refused(Reader::new().file(text), ErrorKind::Invalid, expected);
    }
}

#[test]
fn dot_is_read_in_its_usual_styles() {
    assert_all_read(&[
        r#"digraph G { rankdir=LR; node [shape=point]; i; node [shape=circle]; p; node [shape = doublecircle]; q;
            i -> p; p -> q [label="a"]; p -> p [label=b]; q -> q [label = "b"]; q -> p [label="ε"] }"#,
        r#"/* Mine */ strict digraph "my nfa" {
            __start0 [label="" shape=none]  0 [label=<<i>p</i>>]  1 [label="q", peripheries=2]
            __start0 -> 0:w  // the start
            0 -> 1 [label=" a "]  1 -> 0 [label="&epsilon;"]
            subgraph cluster { edge [label="b"]  0 -> 0  1 -> 1 }
            { rank=same; 0, 1 }  0 -> 1 [style=invis] }"#,
        "digraph{start->p;q[shape=doublecircle];p->q[label=a];p->p[label=b];q->q[label=b];q->p[label=\"\"]}",
    ]);
    let labelled = |label: &str| {
        format!(
            r#"digraph {{ "" [shape=none]; "" -> p -> q [label=""]; r [shape=doublecircle]; q -> r [label="{label}"] }}"#
        )
    };
    for (label, expected) in [
        ("0, 1", "[01]"),
        (r"a\nb", "a|b"),
        ("a|b", "a|b"),
        ("a-c,ε", "[a-c]?"),
        ("[^x]", "[^x]"),
        (",", ","),
        ("(,)", "[()]"),
    ] {
        assert_equivalent(&read(labelled(label)), &pattern(expected));
    }
    for (text, expected) in [
        ("digraph { p -> p [label=a] }", "no start state"),
        ("digraph { start -> p\n p -> q }", r#"line 2: the edge from "p" to "q" has no label"#),
        ("digraph { start -> {p q} }", "a second start state"),
        ("digraph {\n p -> [label=a] }", "line 2: bad DOT: expected a name"),
        ("digraph { start -> p }\ndigraph { }", "line 2: bad DOT: a second graph"),
        ("graph { p -- q }", "not --"),
    ] {
        assert_refused(Reader::new().file(text), ErrorKind::Invalid, expected);
    }
}

#[test]
fn automata_lib_s_field_names_are_read() {
    let json = r#"{"states": ["p", "q"], "input_symbols": ["a", "b"], "initial_state": "p", "final_states": ["q"],
        "allow_partial": true, "transitions": {"p": {"a": ["q"], "b": "p"}, "q": {"b": ["q"], "": ["p"]}}}"#;
    assert_all_read(&[json]);
    let file =
        |from: &str, to: &str| -> Result<Nfa, _> { Reader::new().file(json.replace(from, to)) };
    assert_refused(
        file(r#"state": "p""#, r#"state": "x""#),
        ErrorKind::Invalid,
        "initial_state: unknown",
    );
    assert_refused(file("allow_partial", "start"), ErrorKind::Invalid, "both given");
    assert_refused(file("allow_partial", "stack_symbols"), ErrorKind::Unsupported, "pushdown");
}
