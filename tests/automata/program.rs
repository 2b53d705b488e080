//! `rxfa`: what it prints where, and its exit status.

use std::io::Write;
use std::process::{Command, Stdio};

/// Standard output, standard error and the exit status.
fn rxfa(args: &[&str], input: &str) -> (String, String, i32) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rxfa"));
    command.args(args).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    // A command that fails early does not read its input.
    _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = |bytes: Vec<u8>| String::from_utf8(bytes).unwrap();
    (text(output.stdout), text(output.stderr), output.status.code().unwrap())
}

const ENDS_IN_ONE: &str = "0 1\n->p p q\n*q p q";

#[test]
fn questions_answer_with_the_exit_status() {
    let cases: &[(&[&str], &str, i32)] = &[
        (&["run", "a+", "aa"], "accepted", 0),
        (&["run", "a+", ""], "rejected", 1),
        (&["run", r"-?\d+", "-12"], "accepted", 0),
        (&["run", "-t", "a*", "ε"], "accepted", 0),
        (&["run", "a*", "aa", "", "b"], "aa  accepted\nε   accepted\nb   rejected", 1),
        (&["run", "-t", "a*", "a", "λ"], "a  accepted\nε  accepted", 0),
        (&["equiv", "(a|b)*", "(a*b*)*"], "yes", 0),
        (&["equiv", "a+", "a*"], "no: \"\" (ε) is accepted only by the second, a*", 1),
        (&["equiv", "@-", "[01]*1"], "yes", 0),
        (&["equiv", "@-", ".*1"], "no: \"a1\" is accepted only by the second, .*1", 1),
        (&["--textbook", "equiv", "Σ*1", "@-"], "yes", 0),
        (
            &["equiv", r"(?=.*\d)(?=.*[a-z]).{8,}", r"(?=.*\d).{8,}"],
            "no: \"00000000\" is accepted only by the second, (?=.*\\d).{8,}",
            1,
        ),
        (&["regex", "(?i)select|insert"], "(?i)select|insert", 0),
        (&["--perl", "equiv", "a*+b|a++a", "a*b"], "yes", 0),
        (&["subset", "ab", "a."], "yes", 0),
        (&["subset", "a.", "ab"], "no: \"aa\" is accepted only by the first, a.", 1),
        (&["overlap", "a.", ".b"], "yes: \"ab\" is accepted by both", 0),
        (&["overlap", "a", "b"], "no", 1),
        (&["words", r"|ε|a\n|a b|\\"], "ε\n\\\n\"ε\"\n\"a\\n\"\na b", 0),
        (&["run", "--", "--help", "--help"], "accepted", 0),
        (&["words", "@-", "-n", "3"], "1\n01\n11", 0),
        (&["regex", "@-", "--order", "q,p"], "(1*0)*1+", 0),
    ];
    for &(args, expected, status) in cases {
        assert_eq!(
            rxfa(args, ENDS_IN_ONE),
            (format!("{expected}\n"), String::new(), status),
            "{args:?}"
        );
    }
}

#[test]
fn machines_pipe_in_every_readable_format() {
    let cases: &[(&[&str], &str)] = &[
        (&["nfa", "--no-epsilon", "a*b"], "a*b"),
        (&["dfa", "a*b"], "a*b"),
        (&["min", "a*b"], "a*b"),
        (&["union", "a", "bb"], "a|bb"),
        (&["concat", "a", "b*"], "ab*"),
        (&["intersect", "a.*", ".*b"], "a[ab]*b"),
        (&["union", "a", "bb", "ab", "ba"], "a|bb|ab|ba"),
        (&["union", "a"], "a"),
        (&["concat", "a", "b*", "a"], "ab*a"),
        (&["intersect", "a.*", ".*b", "..."], "a[ab]b"),
        (&["min", "ab", "--trim"], "ab"),
        (&["minus", "a*", "aa"], "|a|aaa+"),
        (&["star", "ab"], "(ab)*"),
        (&["reverse", "ab+"], "b+a"),
        (&["complement", "a*"], "a*b[ab]*"),
    ];
    for &(args, expected) in cases {
        for format in ["table", "json", "jff", "dot"] {
            let machine = rxfa(&[args, &["--alphabet", "ab", "--format", format]].concat(), "").0;
            assert_eq!(rxfa(&["equiv", "@-", expected], &machine).0, "yes\n", "{args:?} {format}");
        }
    }
}

#[test]
fn errors_exit_with_2_and_name_the_flag() {
    let cases: &[(&[&str], &str)] = &[
        (
            &["min", "[ab]*a[ab]{40}", "--max-states", "5000"],
            "5000 states; raise the limit with --max-states",
        ),
        (&["regex", "abcdef", "--max-pattern-length", "5"], "--max-pattern-length"),
        (&["min", r"\w", "--format", "jff"], "--alphabet"),
        (&["nfa", "@-"], "standard input: line 5: the label \"a,b\" is ambiguous"),
        (&["nfa", "@-"], "--labels choice"),
        (&["nfa", "@no/such.json"], "no/such.json: "),
        (&["equiv", "@-", "@-"], "only one operand"),
        (&["regex", "ab", "--order", "q1,q9"], "--order: unknown state \"q9\""),
        (&["regex", "ab", "--order", "q1 q1"], "\"q1\" twice"),
        (&["min", "--textbook", "Σ*"], "--alphabet"),
        (&["nfa", "@-", "--construction", "sipser"], "needs a pattern"),
        (&["min", r"\Qa\E"], "--perl reads this pattern"),
        (&["min", "a("], "a("),
        (&["equiv", "a", "--textbok"], "unknown flag --textbok"),
        (&["min", "a", "--alphabet", "a-z"], "[a-z]"),
        (&["min", "a", "--alphabet", "aa"], "listed twice"),
    ];
    for &(args, expected) in cases {
        let (output, errors, status) = rxfa(args, &crate::formats::jflap("a,b"));
        assert!(
            output.is_empty() && status == 2 && errors.contains(expected),
            "{args:?}: {errors}"
        );
    }
}

#[test]
fn steps_stay_out_of_a_file_for_another_program() {
    let (output, errors, _) = rxfa(&["dfa", "@-", "--steps", "--format", "json"], ENDS_IN_ONE);
    assert!(output.starts_with('{') && errors.starts_with("start: {p}\nrow {p}\n"), "{errors}");
}

#[test]
fn info_tells_what_it_can_when_the_dfa_is_out_of_reach() {
    let (output, _, status) = rxfa(&["info", "[ab]*a[ab]{40}", "--max-states", "99"], "");
    assert!(output.ends_with("within --max-states\nwords: infinitely many\n") && status == 0);
}

#[test]
fn a_closed_pipe_ends_an_endless_list() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rxfa"));
    command.args(["words", ".*", "-n", "99999999999"]).stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    drop(child.stdout.take());
    assert!(child.wait().unwrap().success());
}

#[test]
fn warnings_go_to_standard_error_and_change_nothing_else() {
    let cases: &[(&[&str], &str)] = &[
        (&["words", "-t", "0 U 1"], "character 3: U is read as a symbol"),
        (&["regex", "(ab|a|ba)*c"], "can backtrack exponentially"),
        (&["nfa", "a{500}", "-f", "mermaid"], "501 edges"),
        (&["nfa", "[^a]", "-f", "jff"], "JFLAP will reject some members"),
        (&["words", "(a|ε)b"], "character 4: ε is read as itself; add --textbook"),
        (&["words", "(0+1)*"], "character 3: + is read as one or more"),
        (&["complement", "-t", "a*"], "Σ is taken to be {a}"),
        (&["regex", "-t", "(0+1)*1"], "Σ is taken to be {0, 1}"),
        (&["info", "a", "--trim"], "--trim applies only"),
    ];
    for &(args, expected) in cases {
        let (output, errors, status) = rxfa(args, "");
        assert!(
            !output.is_empty() && status == 0 && errors.lines().count() == 1,
            "{args:?}: {errors}"
        );
        assert!(errors.contains(expected), "{args:?}: {errors}");
    }
    assert_eq!(rxfa(&["nfa", "a{499}", "-f", "mermaid"], "").1, "");
}

#[test]
fn trim_applies_to_every_format() {
    for format in ["table", "json", "jff", "dot", "mermaid", "svg", "tikz", "latex"] {
        let has_trap = |flags: &[&str]| {
            let args = [&["nfa", "@-", "-f", format], flags].concat();
            let output = rxfa(&args, "a b\n->*ok ok trap\ntrap trap trap\nlost ok ok").0;
            ["trap", "lost"].map(|name| output.contains(name))
        };
        assert_eq!([has_trap(&[]), has_trap(&["--trim"])], [[true; 2], [false; 2]], "{format}");
    }
}

#[test]
fn a_verdict_that_depends_on_an_unstated_sigma_says_so() {
    let only_ones = "start: p\naccept: q\nδ(p,1) = q\nδ(q,1) = q";
    for (args, file, is_noted) in [
        (&["-t", "equiv", "Σ*1", "@-"][..], only_ones, true),
        (&["-t", "equiv", "∑*1", "@-"], "1\n->p q\n*q q", true),
        (&["-t", "subset", "Σ*12", "@-"], ENDS_IN_ONE, true),
        (&["complement", "@-"], only_ones, true),
        (&["equiv", ".*", "@-"], "start: p\naccept: p\np coin p", true),
        (&["-t", "equiv", "Σ*1", "@-", "--alphabet", "01"], only_ones, false),
        (&["-t", "equiv", "(0+1)*1", "@-"], only_ones, false),
        (&["complement", "@-"], ENDS_IN_ONE, false),
        (&["complement", "a*"], "", false),
    ] {
        let errors = rxfa(args, file).1;
        assert_eq!(errors.contains("Σ is taken to be"), is_noted, "{args:?}: {errors}");
        assert_eq!(errors.lines().count(), usize::from(is_noted), "{args:?}: {errors}");
    }
}

#[test]
fn a_note_names_its_file() {
    let errors = rxfa(&["equiv", "a", "@-"], "start: Q0\naccept: q1\nδ(q0,a) = q1").1;
    assert!(errors.contains("note: standard input: line 1: the start state \"Q0\""), "{errors}");
}
