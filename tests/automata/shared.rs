//! The machines in `../shared/automata`.

use std::process::Command;
use std::{env, fs};

use rxmatch::automata::{Labels, Nfa, Reader};

use crate::model::{assert_equivalent, pattern};
use crate::width::width;

fn contents(path: &str) -> String {
    let path = format!("{}/../shared/automata/{path}", env!("CARGO_MANIFEST_DIR"));
    fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path}: {error}"))
}

fn machine(path: &str) -> Nfa {
    Reader::new().labels(Labels::Choice).file(contents(path)).unwrap()
}

#[test]
#[ignore = "needs ../shared"]
fn files_have_their_known_languages() {
    for (path, expected) in [
        ("textbook/m1.json", "0*1(1|0[01])*"),
        ("textbook/n1.json", "[01]*(101|11)[01]*"),
        ("textbook/n2.json", "[01]*1[01][01]"),
        ("textbook/n3.json", "(00)*|(000)*"),
        ("jflap/NFA2DFA2a.jff", "(ab)+|a+b"),
        ("jflap/NFAtoRE.jff", "(a|ab|aab)*a"),
        ("jflap/phiRE.jff", r"[^\s\S]"),
        ("jflap/DFA_withTrapState.jff", "b+a"),
    ] {
        assert_equivalent(&machine(path), &pattern(expected));
    }
    assert!(machine("textbook/m5.json").accepts("1 0 RESET 2 2 RESET 0 1 2"));
    assert_eq!(machine("textbook/n4.json").to_dfa().unwrap().state_count(), 6);
}

#[test]
#[ignore = "needs ../shared"]
fn patterns_are_narrower_than_the_best_peer_s() {
    let mut logs = Vec::new();
    for line in contents("to-regex/best-peer-width.tsv").lines() {
        let (name, peer) = line.split_once('\t').unwrap();
        let dfa = machine(&format!("to-regex/{name}.json"));
        let result = dfa.to_regex().unwrap();
        assert_equivalent(&dfa, &pattern(&result));
        let ratio = f64::from(width(&result)) / peer.parse::<f64>().unwrap();
        assert!(ratio <= 1.0, "{name}: {result}");
        logs.push(ratio.ln());
    }
    let mean = (logs.iter().sum::<f64>() / logs.len() as f64).exp();
    assert!(mean <= 0.75, "{mean}");
}

#[test]
#[cfg(unix)]
#[ignore = "needs ../shared"]
fn commands_print_what_is_expected() {
    let programs = std::path::Path::new(env!("CARGO_BIN_EXE_rxfa")).parent().unwrap();
    for line in contents("../commands/rxfa.jsonl").lines() {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        let folder = tempfile::tempdir().unwrap();
        let output = Command::new("bash")
            .args(["-c", case["sh"].as_str().unwrap()])
            .env("PATH", format!("{}:{}", programs.display(), env::var("PATH").unwrap()))
            .env("LC_ALL", "C.UTF-8")
            .current_dir(folder.path())
            .output()
            .unwrap();
        assert_eq!(case["stdout"], *String::from_utf8_lossy(&output.stdout), "{}", case["name"]);
        assert_eq!(case["status"], output.status.code().unwrap(), "{}", case["name"]);
    }
}
