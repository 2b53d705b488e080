//! The Rust code and the shell command that the page gives really run, and do what it shows.

use std::process::Command;
use std::{env, fs};

use serde_json::{Value, json};

fn answer(pattern: &str, syntax: &str, flags: &str, text: &str, with: Option<&str>) -> Value {
    let request = json!({
        "kind": "match", "pattern": pattern, "syntax": syntax, "flags": flags, "text": text,
        "replacement": with,
    });
    let outcome = rxmatch_playground::answer(request.to_string().as_bytes());
    serde_json::from_str::<Value>(&outcome).unwrap()["answer"].take()
}

/// Each snippet is compiled here, and is what the page gives. `UPDATE=1` writes them again.
macro_rules! snippets {
    ($($name:ident: $answer:expr,)*) => {$(
        mod $name {
            include!(concat!("snippets/", stringify!($name), ".rs"));

            #[test]
            fn is_current_and_runs() {
                super::assert_current(stringify!($name), $answer);
                main().unwrap();
            }
        }
    )*};
}

snippets! {
    plain: super::answer("(0+1)*1", "textbook", "i", "0 \"01\"\n", None),
    groups: super::answer("\"(\\w+)\"", "default", "imsxU", "\"a\"", None),
    replacing: super::answer("\\\"#\n(a++)", "perl", "", "\"#\naa", Some("\\$1")),
    backtracking: super::answer(r"(\w)\1", "perl", "i", "aA", None),
    backtracking_replacing: super::answer(r"(\w)\1", "perl", "", "aa", Some("$1")),
}

fn assert_current(name: &str, answer: Value) {
    let path = format!("{}/tests/snippets/{name}.rs", env!("CARGO_MANIFEST_DIR"));
    if env::var_os("UPDATE").is_some() {
        fs::write(&path, answer["rust"].as_str().unwrap()).unwrap();
    }
    assert_eq!(answer["rust"], fs::read_to_string(path).unwrap());
}

#[test]
#[ignore = "needs the program rxmatch to have been built"]
fn the_command_prints_the_matches() {
    let programs = env::current_exe().unwrap().ancestors().nth(2).unwrap().to_owned();
    let text = "It's 1\n-$x `y`\nit's 2";
    for (pattern, syntax, flags, with, expected) in [
        ("^it's", "default", "i", None, "It's\n"),
        ("^it's", "default", "im", None, "It's\nit's\n"),
        (r"\d$", "perl", "", None, "2\n"),
        (r"-\$x `", "default", "", None, "-$x `\n"),
        ("1.-", "default", "s", None, "1\n-\n"),
        (r"(?<n> \d) # a digit", "default", "x", Some("-'$n"), "-'1\n-'2\n"),
        (r"(`)y\1", "perl", "", None, "`y`\n"),
        ("1+2", "textbook", "", None, "1\n2\n"),
    ] {
        let answer = answer(pattern, syntax, flags, text, with);
        let output = Command::new("sh")
            .args(["-c", answer["command"].as_str().unwrap()])
            .env("PATH", format!("{}:{}", programs.display(), env::var("PATH").unwrap()))
            .output()
            .unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stdout), expected, "{answer}\n{output:?}");
    }
}
