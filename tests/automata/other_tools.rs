//! What we write, given to the programs that it is for.

use std::fs;
use std::process::Command;

use rxmatch::automata::{Format, Nfa, Notation};

use crate::model::{assert_equivalent, dfa, pattern, read, written};

fn awkward() -> Nfa {
    let names = [r"\input{x}", "$#%&_^~", "{q0,q1}", "語 é ∅", "[q]", "*", "a\nb", "'", "", "!`"];
    let symbols = ["\\", "}", "%", " ", "α", "語", r"\end{document}", "[", "\"", ""];
    let moves = (0..names.len()).map(|it| (names[it], symbols[it], names[(it + 1) % names.len()]));
    Nfa::new(names, symbols[..9].iter().copied(), moves, names[0], [names[1]]).unwrap()
}

/// What `program` prints, when it is run in a folder where `input` has `contents`.
fn run(program: &str, args: &[&str], contents: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("input.txt"), contents).unwrap();
    let output =
        Command::new(program).args(args).arg("input.txt").current_dir(&folder).output().unwrap();
    let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(output.status.success(), "{text}\n{contents}");
    text
}

#[test]
fn users_text_stays_text_in_tex() {
    for format in [Format::Tikz, Format::Latex] {
        let text = written(&awkward(), format);
        assert!(
            text.contains(r"\symbol{92}input\symbol{123}x") && text.contains("<U+8A9E>"),
            "{text}"
        );
        assert!(
            !text.contains(['%', '語']) && text.matches(r"\end{document}").count() == 1,
            "{text}"
        );
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn pdflatex_sets_each_on_one_page() {
    let dense =
        dfa(12, "0123456789", |state, digit| (state * state + digit * 5) % 12, |it| it == 0);
    let machines = [
        awkward(),
        pattern(r"(\w|é)*\.").to_dfa().unwrap().into(),
        dense.into(),
        pattern(""),
        pattern("a{150}"),
        subscripted(),
    ];
    for (nfa, format) in machines.iter().flat_map(|it| [(it, Format::Tikz), (it, Format::Latex)]) {
        let log =
            run("pdflatex", &["-halt-on-error", "-interaction=nonstopmode"], &written(nfa, format));
        let is_long = format == Format::Latex && nfa.state_count() > 45;
        assert!((is_long || log.contains("(1 page")) && !log.contains("Overfull"), "{log}");
    }
}

#[test]
#[ignore = "needs Graphviz"]
fn dot_that_graphviz_has_rewritten_reads_back() {
    for nfa in [awkward(), pattern(r"[^\Wa-f]+\.\d").minimize().unwrap().into()] {
        assert_equivalent(&read(run("dot", &["-Tdot"], &written(&nfa, Format::Dot))), &nfa);
    }
}

#[test]
#[ignore = "needs node"]
fn javascript_s_unicode_mode_accepts_our_patterns() {
    let mut texts = Vec::from(
        [
            r"\-?\d",
            r"\@a",
            "--a",
            r"[[\w\-]&&[^a]]",
            r"[\p{Greek}\p{Old_Italic}\p{White_Space}]",
            r"\x{200B}\x{E0001}\x00",
            r"[\p{Alphabetic}--a]",
        ]
        .map(String::from),
    );
    texts
        .extend((' '..='~').flat_map(|c| {
            [format!(r"\x{:x}+", u32::from(c)), format!(r"[\x{:x}é]", u32::from(c))]
        }));
    let patterns: Vec<String> =
        texts.iter().map(|it| pattern(it).rip(&[], Notation::Pattern).unwrap()).collect();
    let script = "for (const line of fs.readFileSync(process.argv[1], 'utf8').split('\\n')) new RegExp(line, 'u')";
    run("node", &["-e", script], &patterns.join("\n"));
}

#[test]
fn tex_sets_subscripts_and_primes() {
    for format in [Format::Tikz, Format::Latex] {
        let tex = written(&subscripted(), format);
        assert!(tex.contains("$q_{10}'$") && !tex.contains("U+"), "{tex}");
    }
}

fn subscripted() -> Nfa {
    crate::model::read("a₁ ∘ b²\n->q₀ q₁₀′ - -\n*q₁₀′ odd₂ - -\nodd₂ - q₀ q₀")
}
