//! Our files as JFLAP 7.1 runs and draws them, and JFLAP's other kinds of file.

use std::collections::BTreeSet;

use fastrand::Rng;
use rxmatch::automata::{ErrorKind, Format, Nfa, Reader};

use crate::formats::jflap;
use crate::geometry::{Point, along, between, distance};
use crate::model::{
    all_words, assert_equivalent, assert_refused, dfa, pattern, read, warned, written,
};

fn elements<'a>(file: &'a str, tag: &str) -> Vec<&'a str> {
    file.split(&format!("<{tag}"))
        .skip(1)
        .map(|it| it.split(&format!("</{tag}>")).next().unwrap())
        .collect()
}

fn number(element: &str, tag: &str) -> usize {
    between(element, &format!("<{tag}>"), "<").parse().unwrap()
}

/// Runs a file with no ε-moves by JFLAP's rules, on UTF-16.
fn jflap_accepts(file: &str, word: &str) -> bool {
    let (states, word) = (elements(file, "state"), Vec::from_iter(word.encode_utf16()));
    let start = states.iter().position(|it| it.contains("<initial/>")).unwrap();
    let (mut pending, transitions) = (BTreeSet::from([(0, start)]), elements(file, "transition"));
    while let Some((at, state)) = pending.pop_first() {
        if at == word.len() && states[state].contains("<final/>") {
            return true;
        }
        for transition in transitions.iter().filter(|it| number(it, "from") == state) {
            let text =
                quick_xml::escape::unescape(between(transition, "<read>", "</read>")).unwrap();
            let label = Vec::from_iter(text.encode_utf16());
            let length = match label.iter().position(|&it| it == u16::from(b'[')) {
                Some(open) => word
                    .get(at)
                    .filter(|it| (label[open + 1]..=label[open + 3]).contains(it))
                    .map(|_| 1),
                None => word[at..].starts_with(&label).then_some(label.len()),
            };
            pending.extend(length.map(|it| (at + it, number(transition, "to"))));
        }
    }
    false
}

#[test]
fn jflap_runs_what_we_write() {
    let words = all_words("a[]-m5é\u{B}語", 2);
    for text in [r"\[a", r"[\[-m]+", "[a-z]5?", r"[^a]\]?", r"\s|[一-龥]+", ".-", r"\d"] {
        let nfa = pattern(text).minimize().unwrap();
        let file = written(&nfa, Format::Jflap);
        for word in words.iter().filter(|it| !it.contains('\u{B}') || text.contains(r"\s")) {
            assert_eq!(jflap_accepts(&file, word), nfa.accepts(word), "{text} on {word:?}");
        }
        assert_equivalent(&read(&file), &nfa);
    }
    assert!(jflap_accepts(&written(&pattern(r"\d"), Format::Jflap), "𝟘"));
    assert_eq!(
        elements(&written(&pattern("[a-z0-9]"), Format::Jflap), "read"),
        [">[0-9]", ">[a-z]"]
    );
}

#[test]
fn what_jflap_cannot_run_is_refused_or_warned_of() {
    let bracketed = Nfa::new(["p"], ["a[0]"], [("p", "a[0]", "p")], "p", ["p"]).unwrap();
    assert_refused(bracketed.display(Format::Jflap), ErrorKind::Unsupported, "for a range");
    assert_eq!(
        [".", "[a-z]", r"\s"].map(|it| pattern(it).warnings(Format::Jflap).len()),
        [1, 0, 0]
    );
}

#[test]
fn a_label_with_a_bracket_is_the_range_that_jflap_reads() {
    for (label, expected) in [
        ("[a-z]+", "[a-z]"),
        ("x[0-3]", "[0-3]"),
        ("[a-cX-Z]", "[a-c]"),
        ("[a,d]", "[a-d]"),
        ("[z-a]", r"[^\s\S]"),
    ] {
        let (nfa, warnings) = warned(|it| it.file(jflap(label)));
        assert_equivalent(&nfa, &pattern(expected));
        assert!(warnings.contains(label), "{warnings}");
    }
    assert_eq!(warned(|it| it.file(jflap("[0-9]"))).1, "");
    // We used to write this.
    assert!(read(jflap("[")).accepts("["));
}

#[test]
fn no_arrow_runs_through_a_state_in_jflap() {
    let mut rng = Rng::with_seed(1);
    let mut machines = Vec::from(
        [4, 6, 9, 14]
            .map(|count| dfa(count, "abc", |_, _| rng.usize(..count), |it| it == 0).into()),
    );
    machines.extend([
        pattern("(a|b)*abb(c*d)?"),
        pattern("[a-z]*(error|warn)").minimize().unwrap().into(),
    ]);
    for nfa in machines {
        let file = written(&nfa, Format::Jflap);
        let point = |element: &str, tags: [&str; 2]| {
            tags.map(|tag| between(element, &format!("<{tag}>"), "<").parse().unwrap())
        };
        let states: Vec<Point> =
            elements(&file, "state").iter().map(|it| point(it, ["x", "y"])).collect();
        let (mut drawn, mut labels) = (BTreeSet::new(), Vec::<Point>::new());
        for transition in
            elements(&file, "transition").iter().filter(|it| number(it, "from") != number(it, "to"))
        {
            let (from, to) = (number(transition, "from"), number(transition, "to"));
            let rim = |at: Point, towards: Point| {
                [0, 1].map(|axis| {
                    at[axis] + 20.0 * (towards[axis] - at[axis]) / distance(at, towards)
                })
            };
            let control = point(transition, ["controlx", "controly"]);
            let line =
                along(&[rim(states[from], states[to]), control, rim(states[to], states[from])]);
            let middle = line[line.len() / 2];
            assert!(
                labels.iter().all(|&it| distance(it, middle) > 8.0),
                "two labels are in one place\n{file}"
            );
            labels.push(middle);
            // Of several transitions between two states, the others have only their labels drawn.
            if drawn.insert((from, to)) {
                let mut others = (0..states.len()).filter(|&it| it != from && it != to);
                assert!(
                    others.all(|state| line.iter().all(|&it| distance(it, states[state]) > 20.0)),
                    "{file}"
                );
            }
        }
    }
}

#[test]
fn version_8_automata_are_read() {
    let state = |tag: &str, id: u8| format!("<{tag}><name>s{id}</name><id>{id}</id></{tag}>");
    let step = |from, input: &str, to| {
        format!(
            "<fsa_trans><input>{input}</input>{}{}</fsa_trans>",
            state("from", from),
            state("to", to)
        )
    };
    let part = |kind: &str, contents: String| {
        format!("<structure type='{kind}'>{contents}</structure>&#13;\n")
    };
    let parts = [
        part("transition_set", [step(4, "ab", 7), step(7, "", 4), step(7, "goa", 7)].concat()),
        part("final_states", state("state", 7)),
        part(
            "input_alph",
            ["a", "b", "c", "go"].map(|it| format!("<symbol>{it}</symbol>")).concat(),
        ),
        part("state_set", state("state", 7) + &state("state", 4)),
        part("start_state", state("state", 4)),
    ];
    let bare = part("fsa", parts.concat());
    let wrapped =
        part("editor_panel", part("transition_graph", bare.clone() + "<state_point_map/>"));
    for file in [bare, wrapped] {
        let nfa = read(file);
        assert_eq!((nfa.name(nfa.start()), nfa.alphabet().symbol_count()), ("s4".into(), 4));
        assert!(nfa.accepts("a b go a a b") && !nfa.accepts("a b go") && !nfa.accepts(""));
    }
}

#[test]
fn regular_expressions_are_read() {
    let version_7 = |text: &str| {
        format!("<structure><type>re</type>\n<expression>{text}</expression></structure>")
    };
    for (text, expected) in
        [("(a+b)*abb", "[ab]*abb"), ("a(b+!)+λ", "(ab?)?"), ("1.^?", r"1\.\^\?"), ("", "")]
    {
        assert_equivalent(&read(version_7(text)), &pattern(expected));
    }
    let version_8 =
        "<structure type='regex'><structure type='exp'><exp>0+1*</exp></structure></structure>";
    assert_equivalent(&read(version_8), &pattern("0|1*"));
    assert_refused(Reader::new().file(version_7("(a")), ErrorKind::Invalid, "line 2: character 1");
}

fn grammar(productions: &str) -> String {
    let production = |text: &str| {
        let (left, right) = text.split_once('>').unwrap();
        format!("\n<production><left>{left}</left><right>{right}</right></production>")
    };
    format!(
        "<structure><type>grammar</type>{}</structure>",
        String::from_iter(productions.split(' ').map(production))
    )
}

#[test]
fn regular_grammars_are_read() {
    for (productions, expected) in [
        ("S>aS S>bcA A> A>S", "(a*bc)+"),
        ("T>ab T>cT S>d", "c*ab"),
        ("S>Sab S>Ac A>d A>", "d?c(ab)*"),
        ("S>aB", r"[^\s\S]"),
    ] {
        assert_equivalent(&read(grammar(productions)), &pattern(expected));
    }
    let version_8 = "<structure type='grammar'><structure type='start_var'><value>top</value></structure>
        <structure type='variable_alph'><symbol>top</symbol><symbol>x</symbol></structure>
        <structure type='terminal_alph'><symbol>A</symbol></structure><structure type='production_set'>
        <production><lhs>x</lhs><rhs/></production><production><lhs>x</lhs><rhs>Atop</rhs></production>
        <production><rhs>Ax</rhs><lhs>top</lhs></production></structure></structure>";
    assert_equivalent(&read(version_8), &pattern("A(AA)*"));
    for (productions, expected) in [
        ("S>a S>aSb", "line 3: the grammar is not regular: \"S → aSb\" has a variable between"),
        ("S>SS", "more than one variable"),
        ("aS>b", "on its left"),
        ("S>aA A>Sb", "line 3: the grammar is not regular: it mixes"),
    ] {
        assert_refused(Reader::new().file(grammar(productions)), ErrorKind::Unsupported, expected);
    }
}
