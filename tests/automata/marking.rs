//! `rxfa mark`.

use std::fs;
use std::process::Command;

const RIGHT: &str = "0 1\n->p p q\n*q p q";
const ONLY_ONES: &str = "start: p\naccept: q\nδ(p,1) = q\nδ(q,1) = q";

/// Standard output, standard error and the exit status, in a folder that has `files`.
fn mark(files: &[(&str, &str)], args: &[&str]) -> (String, String, i32) {
    let folder = tempfile::tempdir().unwrap();
    for (name, contents) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_rxfa"));
    let output = command.arg("mark").args(args).current_dir(folder.path()).output().unwrap();
    let text = |bytes: Vec<u8>| String::from_utf8(bytes).unwrap();
    (text(output.stdout).replace("in\\", "in/"), text(output.stderr), output.status.code().unwrap())
}

#[test]
fn each_answer_is_a_row_whatever_is_wrong_with_it() {
    let files = [
        ("in/a.txt", RIGHT),
        ("in/b.txt", ONLY_ONES),
        ("in/c.txt", "S -> 0S | 1S | ε"),
        ("in/d.jff", "<structure>\n<type>pda</type></structure>"),
        ("in/e.txt", "0 1\n->p p q\nq p q"),
        ("in/f.txt", ""),
        ("in/g.txt", RIGHT),
        ("in/.DS_Store", "x"),
    ];
    let (output, errors, status) = mark(&files, &["[01]*1", "in", "-f", "csv"]);
    let expected = r#"file,verdict,counterexample,fault,notes
in/a.txt,correct,,,
in/b.txt,wrong,"""01""",should be accepted,
in/c.txt,wrong,""""" (ε)",should be rejected,
in/d.jff,error,,,"line 2: this is a pushdown automaton (pda), not a finite automaton"
in/e.txt,wrong,"""1""",should be accepted,"no state accepts, so every word is rejected; put * before the name of each that should"
in/f.txt,error,,,the file is empty
in/g.txt,correct,,,
"#;
    assert_eq!((&*output, status), (expected, 1));
    assert_eq!(errors, "rxfa: note: check the notes of 1 of 5 verdicts\n");
}

#[test]
fn the_status_says_whether_all_are_correct() {
    let files = [("key", RIGHT), ("in/ann/1.txt", RIGHT), ("in/bob/1.txt", "(0|1)*1\n")];
    assert_eq!(mark(&files, &["@key", "in", "--expressions"]).2, 0);
    let (output, _, status) = mark(&files, &["@key", "in"]);
    assert!(status == 1 && output.contains("--expressions reads it"), "{output}");
    for args in [["@lost", "in"], ["(", "in"], ["@key", "lost"]] {
        let (output, _, status) = mark(&files, &args);
        assert_eq!((&*output, status), ("", 2), "{args:?}");
    }
}

#[test]
fn an_answer_cannot_choose_sigma() {
    let files = [("in/a", ONLY_ONES), ("in/b", "1 2\n->p q p\n*q q p")];
    let (output, errors, _) = mark(&files, &["-t", "Σ*1", "in"]);
    assert!(
        output.contains("Σ is taken to be {1};") && output.contains("Σ is taken to be {1, 2};")
    );
    assert!(errors.contains("--alphabet"), "{errors}");
    let (output, errors, _) = mark(&files, &["-t", "Σ*1", "in", "--alphabet", "01"]);
    assert!(output.contains("\"01\"") && output.contains("outside the alphabet"), "{output}");
    assert_eq!(errors, "");
}

#[test]
fn a_blow_up_is_one_row() {
    let files = [("in/a", "[01]*1[01]{300}"), ("in/b", "0")];
    let (output, ..) = mark(&files, &["0", "in", "--expressions", "--max-states", "50"]);
    let rows: Vec<&str> = output.lines().collect();
    assert!(rows[1].contains("--max-states") && rows[2].ends_with("correct"), "{output}");
}

#[test]
#[cfg(unix)]
fn no_cell_is_a_formula_or_a_second_row() {
    let names = ["=1+1", "@a", " +1", "x;=1", "a\n=1", "\t=1", "\"=1"];
    let mut files = names.map(|name| (name, "start: p\naccept: q\np,=,q")).to_vec();
    files.push(("-1", "start: p\naccept: q\np,=,q"));
    let all: Vec<&str> = files.iter().map(|it| it.0).collect();
    let (output, ..) = mark(&files, &[&["-f", "csv", "--", "aa"], &all[..]].concat());
    let rest = r#",wrong,"""=""",should be rejected,"#;
    let firsts: Vec<&str> =
        output.lines().skip(1).map(|it| it.strip_suffix(rest).unwrap()).collect();
    assert_eq!(
        firsts,
        ["'=1+1", "'@a", "' +1", "\"x;'=1\"", r"a\n=1", r"\t=1", r#""""=1""#, "'-1"]
    );
}
