//! Writing machines, and reading them as they were written, typed or saved.

use fastrand::Rng;
use rxmatch::automata::{Format, Labels, Nfa, Reader};

use crate::model::{Model, assert_equivalent, pattern, random_pattern, read, written};

const AWKWARD: &[&str] = &[
    "a",
    "b",
    "0",
    "-",
    "--",
    "---",
    "*",
    "→",
    ">",
    "<",
    "&",
    "\"",
    "'",
    "\\",
    ",",
    ";",
    "|",
    " ",
    "\n",
    "\t",
    "#",
    "//",
    "{",
    "}",
    "(",
    "[",
    "]",
    "{a,b}",
    "{}",
    "∅",
    "ε",
    "λ",
    "eps",
    "a,b",
    "[0-9]",
    r"\d",
    "a b",
    "state",
    "start",
    "final",
    "<b>x</b>",
    "&amp;",
    "-->",
    "é",
    "語",
    "sep=",
    "RESET",
    "digraph",
    "│",
    "=",
    "Λ",
    "ɛ",
    "**a**",
    "`a`",
    "$a$",
    "accepting",
    "notes",
    "to",
    "δ(a,b)=a",
    "a-z",
];

/// DOT shows a name's invisible characters as escapes, so names are not compared.
#[track_caller]
fn assert_same_moves(back: &Nfa, nfa: &Nfa) {
    let parts = |it: &Nfa| {
        let accepting = Vec::from_iter((0..it.state_count()).map(|state| it.is_accepting(state)));
        (it.alphabet().labels().to_vec(), Vec::from_iter(it.transitions()), it.start(), accepting)
    };
    assert_eq!(parts(back), parts(nfa), "{}", written(nfa, Format::Dot));
}

#[test]
fn every_format_reads_back_the_same_tuple() {
    let mut rng = Rng::with_seed(1);
    for round in 0..1000 {
        let count = rng.usize(..4);
        let symbols = rng.choose_multiple(AWKWARD.iter().copied(), count);
        let mut model = Model::random(&mut rng, &symbols);
        model.names =
            rng.choose_multiple(AWKWARD.iter().map(|it| it.to_string()), model.names.len());
        let nfa = model.nfa();
        for machine in [nfa.to_dfa().unwrap().into(), nfa] {
            assert_same_moves(&read(written(&machine, Format::Dot)), &machine);
            for format in [Format::Table, Format::Json, Format::Jflap] {
                // JFLAP's files are slow to lay out, and have no form for a word with a bracket.
                if format == Format::Jflap && (round % 8 > 0 || symbols.contains(&"[0-9]")) {
                    continue;
                }
                let text = written(&machine, format);
                let back = Reader::new().file(&text).map(|it| written(&it, Format::Json));
                assert_eq!(back, Ok(written(&machine, Format::Json)), "\n{text}");
            }
        }
    }
}

#[test]
fn classes_read_back_as_classes() {
    let atoms =
        ["a", r"\d", r"\w", r"[^\w,]", r#"[ "|;]"#, r"[\[\]{(]", r"\p{Greek}", ".", r"\\", "[ε-λ]"];
    let mut rng = Rng::with_seed(2);
    for _ in 0..25 {
        let nfa = pattern(&random_pattern(&mut rng, &atoms, 2));
        for format in [Format::Table, Format::Json, Format::Dot] {
            let back = read(written(&nfa, format));
            assert_eq!(back.to_string(), nfa.to_string());
            assert_equivalent(&back, &nfa);
        }
    }
    let digits = pattern("x[0-9]+").minimize().unwrap();
    assert_equivalent(&read(written(&digits, Format::Jflap)), &digits);
}

#[test]
fn blank_columns_and_fences_change_nothing() {
    let plain = read("0 1\n->p p q\n*q q -").to_string();
    for text in [
        "state,0,1,\n->p,p,q,\n*q,q,,",
        "Title\nstate;;0;1\n->p;;p;q\n*q;;q;",
        ",,0,,1\n,->p,p,,q\n,*q,q,,",
        "```csv\n,0,1\n->p,p,q\n*q,q,\n```",
    ] {
        assert_eq!(read(text).to_string(), plain, "{text}");
    }
}

#[test]
fn a_set_of_states_is_not_taken_for_the_state_of_that_name() {
    let moves = [("a", "x", "a"), ("a", "x", "b"), ("b", "x", "{a,b}")];
    let nfa = Nfa::new(["a", "b", "{a,b}"], ["x"], moves, "a", ["b"]).unwrap();
    assert!(read(nfa.to_string()).transitions().eq(nfa.transitions()));
}

/// This file stands for those that users have kept. It must never be changed.
#[test]
fn json_of_version_1_still_opens() {
    let nfa = read(include_str!("fixtures/version-1.json"));
    assert_eq!([0, 1, 2].map(|state| nfa.name(state)), ["start", "say \"hi\"", "{é}"]);
    let expected = r"-?[0-9٠-٩]+[a-z]*";
    let reader = Reader::new().alphabet(nfa.alphabet().clone());
    assert_equivalent(&nfa, &reader.pattern(&format!("{expected}(RESET{expected})*")).unwrap());
    assert!(nfa.accepts("-1x RESET ٩") && !nfa.accepts("१"));
}

#[test]
fn tables_are_read_as_typed_or_saved() {
    let expected = "      0  1      ε\n→  p  p  {p,q}  -\n * q  -  -      p\n";
    for text in [
        "0 1 eps\n->p p {p, q} {}\n*q ∅ - p",
        "state 0 1 λ\n> p {p} p,q -\n* q - - {p}\n\n",
        "# comment\nMy own little machine of 2024\n\nδ 0 1 ε\nstart p p {p,q} -\naccept q - - p",
        "\t0\t1\tε\n→p\tp\tp,q\t\n*q\t\t\tp",
        "\t\t0\t1\tε\n→p\tp\t\t{p,q}\t-\n*q\t-\t-\t\t\tp",
        ",0,1,ε\n→p,p,\"{p,q}\",\n*q,,,p",
        "0,1,ε\n->p,p,{p,q},-\n*q,-,-,p",
        "sep=;\r\nTitle;;;;\r\n;State;0;1;ε\r\n→;p;p;p,q;\r\n*;q;;;p\r\n;;;;\r\n",
        "\"\",\"0\",\"1\",\"ε\"\n\"→ p\",\"p\",\"p, q\",\"-\"\n\"* q\",\"-\",\"-\",\"p\"",
        "state, 0, 1, ε\n-> p, p, {p, q}, -\n* q, -, -, p",
        "| | 0 | 1 | ε |\n|---|---|---|---|\n| start p | p | {p,q} | |\n| accept q | | | p |",
        "     | 0 | 1 | ε\n-----+---+---+---\n-> p | p | p q | -\n * q | - | - | p",
        "     | 0  1  ε\n-----+-------\n-> p | p  {p,q}  -\n * q | -  -  p",
        "0 1 ε\n->p p {p,q} -\nq* - - p",
    ] {
        assert_eq!(
            Reader::new().file(text).map(|it| it.to_string()).as_deref(),
            Ok(expected),
            "{text}"
        );
    }
}

#[test]
fn encodings_and_line_endings_make_no_difference() {
    let nfa = read("é ε\n->*π π -");
    for format in [Format::Table, Format::Json, Format::Jflap] {
        let text = written(&nfa, format).replace('\n', "\r\n");
        for text in [format!("\u{FEFF}{text}"), text.replace('\n', ""), text] {
            let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [little, big, text.into_bytes()] {
                assert_eq!(read(bytes).to_string(), nfa.to_string());
            }
        }
    }
    let declared = "<?xml version='1.0' encoding='ISO-8859-1'?>".to_owned() + &jflap("é");
    assert!(read(declared.chars().map(|c| c as u8).collect::<Vec<u8>>()).accepts("é"));
}

/// A file with no `<automaton>`, a repeated name, and one transition.
pub fn jflap(label: &str) -> String {
    format!(
        "<structure>&#13;\n<type>fa</type>&#13;\n<state id='7' name='q'><initial/></state>
<state id='3' name='q'><final/></state>
<transition><from>7</from><to>3</to><read>{label}</read></transition></structure>"
    )
}

#[test]
fn jflap_labels_have_their_readings() {
    for (label, reading, expected) in [
        ("", None, ""),
        (" ", None, " "),
        (",", None, ","),
        ("&lt;", None, "<"),
        ("abc", None, "abc"),
        ("a, bc,λ", Some(Labels::Choice), "a|bc|"),
        ("[0-9]", None, "[0-9]"),
        ("[a-cX-Z]", Some(Labels::Choice), "[a-cX-Z]"),
        ("[0-9]", Some(Labels::Choice), "[0-9]"),
        ("a-c,x", Some(Labels::Choice), "[a-cx]"),
        ("a,b", Some(Labels::Sequence), "a,b"),
        ("[0-9]", Some(Labels::Sequence), r"\[0-9\]"),
    ] {
        let reader = reading.map_or(Reader::new(), |it| Reader::new().labels(it));
        assert_equivalent(&reader.file(jflap(label)).unwrap(), &pattern(expected));
    }
    let whole = Reader::new().labels(Labels::Symbol).file(jflap("a,b")).unwrap();
    assert_eq!(whole.to_string(), "       \"a,b\"\n→  q   q'\n * q'  -\n");
    let shared_column = Reader::new().labels(Labels::Choice).file("  a,b c\n->*p p -").unwrap();
    assert_equivalent(&shared_column, &pattern("[ab]*"));
}

#[test]
fn names_and_labels_stay_text_in_diagrams() {
    let name = r#"<i>"&\"#;
    let nfa = Nfa::new(
        [name],
        ["<", "\"", "\n"],
        ["<", "\"", "\n"].map(|it| (name, it, name)),
        name,
        [name],
    )
    .unwrap();
    for (format, parts) in [
        (Format::Svg, [r">&lt;i&gt;&quot;&amp;\</text>", r">&lt;,&quot;,\n</text>"]),
        (Format::Dot, [r#"[label="<i>\"&amp;\\", shape=doublecircle]"#, r#"[label="<,\",\\n""#]),
        (Format::Mermaid, [r##"((("#60;i#62;#34;#38;#92;")))"##, r##"|"#60;,#34;,#92;n"|"##]),
    ] {
        let text = written(&nfa, format);
        assert!(parts.iter().all(|part| text.contains(part)), "{text}");
    }
}

#[test]
fn the_manual_s_pictures_are_what_is_drawn_today() {
    let contains = read(include_str!("../../docs/examples/contains.txt"));
    let thirds = read(include_str!("../../docs/examples/thirds.json"));
    for (machine, picture) in [
        (&contains, include_str!("../../docs/images/contains-nfa.svg")),
        (&contains.to_dfa().unwrap(), include_str!("../../docs/images/contains-dfa.svg")),
        (&contains.minimize().unwrap(), include_str!("../../docs/images/contains-min.svg")),
        (&thirds, include_str!("../../docs/images/thirds.svg")),
    ] {
        assert_eq!(written(machine, Format::Svg), picture);
    }
}
