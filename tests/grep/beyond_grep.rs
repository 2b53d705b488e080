//! The flags that grep does not have.

use serde_json::{Value, json};

use crate::folder::piped;

#[test]
fn conditions_narrow_the_selection() {
    let text = "a\na b\nb a c\nA B d\nb\n";
    piped(&["a", "--and", "b"], text).prints("a b\nb a c\n");
    piped(&["a", "--and", "b", "--and", "c"], text).prints("b a c\n");
    piped(&["-i", "a", "--and", "b", "--not", "c", "--not", "^a b$"], text).prints("A B d\n");
    piped(&["-v", "a", "--and", "b"], text).prints("a\nA B d\nb\n");
    piped(&["-on", "a", "--and", "c"], text).prints("3:a\n");
    piped(&["-F", "a", "--not", "."], "a.\nab\n").prints("ab\n");
    piped(&["a", "--and", "b$"], "ab\r\nba\r\n").prints("ab\r\n");
}

#[test]
fn matches_are_replaced_in_the_output() {
    let text = "x=1, y=2\nnone\n";
    piped(&[r"(\w)=(?<value>\d)", "--replace", "${value}:$1"], text).prints("1:x, 2:y\n");
    piped(&["-ob", r"(\w)=\d", "--replace", "$1$$"], text).prints("0:x$\n5:y$\n");
    piped(&["-G", r"\(.\)=.", "--replace", "<$1>", "-A1"], text).prints("<x>, <y>\nnone\n");
    piped(&["-e", "x=(.)", "-e", "(y)=.", "--replace", "$1"], text).prints("1, y\n");
    piped(&["=.", "--replace", ""], text).prints("x, y\n");
    piped(&["", "--replace", "-"], "aж\n").prints("-a-ж-\n");
}

#[test]
fn a_template_must_name_groups_that_exist() {
    piped(&["(a)", "--replace", "$1st"], "a\n").says(2, "no group `1st`");
    piped(&["(a)", "--replace", "$1${2}"], "a\n").says(2, "no group `2`");
    piped(&["(a)", "--replace", "${1}st $$2 $ $0$"], "a\n").prints("ast $2 $ a$\n");
}

#[test]
fn a_name_must_be_the_same_group_in_every_pattern() {
    let replace = |second: &str, template: &str| {
        piped(&["-e", "(?<x>a)", "-e", second, "--replace", template], "a bc\n")
    };
    replace("(?<x>b)(?<y>c)", "<$y$x>").prints("<a> <cb>\n");
    replace("(b)(?<y>c)", "<$y>").prints("<> <c>\n");
    replace("bc", "<$x>").prints("<a> <>\n");
    for (second, template) in [("(b)c", "$x"), ("(b)(?<x>c)", "$x"), ("(?<y>b)", "$y")] {
        replace(second, template).says(2, "not the same group in every pattern");
    }
}

#[test]
fn json_has_an_object_for_each_line() {
    let run = piped(&["--json", "--label=\"in\"", "-B1", "b+"], b"\"\\\x1B\na\xFFbb b\n");
    let objects: Vec<Value> =
        str::from_utf8(&run.stdout).unwrap().lines().map(|it| it.parse().unwrap()).collect();
    let context = json!({
        "path": "\"in\"", "line": 1, "offset": 0, "context": true, "text": "\"\\\x1B", "matches": [],
    });
    let selected = json!({
        "path": "\"in\"", "line": 2, "offset": 4, "text": "a\u{FFFD}bb b", "text_hex": "61ff62622062",
        "matches": [{"start": 2, "end": 4, "text": "bb"}, {"start": 5, "end": 6, "text": "b"}],
    });
    assert_eq!(objects, [context, selected]);

    let run = piped(&["--json", "(a)", "--replace", "$1$1"], "a\n");
    assert_eq!(
        serde_json::from_slice::<Value>(&run.stdout).unwrap()["matches"][0]["replacement"],
        "aa"
    );
    piped(&["--json", "-c", "a"], "").says(2, "cannot be used with");
}

#[test]
fn columns_count_bytes_from_one() {
    piped(&["--column", "b"], "x\néb b\n").prints("2:3:éb b\n");
    piped(&["--column", "-o", "b"], "éb b\n").prints("1:3:b\n1:5:b\n");
    piped(&["--column", "$"], "ab\n").prints("1:3:ab\n");
}

#[test]
fn long_lines_show_a_window_round_the_match() {
    let text = "абвгдежзиклмн\r\n";
    let window = |pattern: &str| piped(&["--max-columns=5", pattern], text);
    window("ж").prints("…дежзи…\r\n");
    window("б").prints("абвгд…\r\n");
    window("$").prints("…иклмн\r\n");
    window("в.*").prints("…вгдеж…\r\n");
    piped(&["--max-columns=13", "ж"], text).prints(text);
    piped(&["--max-columns=3", "-v", "x"], text).prints("абв…\r\n");
    piped(&["--max-columns=3", "-o", "в.*к"], text).prints("вгд…\n");
    piped(&["--max-columns=3", "--color=always", "[жм]"], text)
        .prints("…е\x1B[01;31m\x1B[Kж\x1B[m\x1B[Kз…\r\n");
}

#[test]
fn smart_case_heeds_only_literal_capitals() {
    for pattern in ["ж ab", r"ж\Wa\S", r"\p{Ll} (?P<Name>ab)", r"(?U)\x{436}\x20\x61\pL"] {
        piped(&["--smart-case", pattern], "Ж AB\n").prints("Ж AB\n");
    }
    for pattern in ["Ж ab", "[A]b", "(?=Ab)"] {
        piped(&["--smart-case", pattern], "Ж AB\n").finds_nothing();
    }
    piped(&["--smart-case", "-F", r"\W"], r"\w").finds_nothing();
}

#[test]
fn smart_case_folds_nothing_without_a_literal() {
    for pattern in ["[[:upper:]]", r"\p{Lu}{1,2}", r"^(?:[[:upper:]]|\d)", r"[^\P{Lu}\s]"] {
        piped(&["--smart-case", pattern], "a\n").finds_nothing();
    }
    piped(&["--smart-case", "-E", "[[:upper:]]+"], "a\n").finds_nothing();
    piped(&["--smart-case", "[a-z]"], "A\n").prints("A\n");
    piped(&["--smart-case", "-P", "#.*(*SKIP)(*FAIL)|a"], "A\n").prints("A\n");
}
