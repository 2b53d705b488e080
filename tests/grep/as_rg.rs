//! The program called as `rg`. These need no ripgrep to compare with.

use serde_json::{Value, json};

use crate::folder::Folder;

fn project() -> Folder {
    Folder::new()
        .with(".git/HEAD", "")
        .with(".gitignore", "target\n*.log\n")
        .with(".rgignore", "!kept.log\n")
        .with(".env", "hit\n")
        .with("kept.log", "hit\n")
        .with("lost.log", "hit\n")
        .with("src/main.rs", "one\n  hit Hit\ntwo\n")
        .with("target/out", "hit\n")
        .with("image", "hit\0\n")
}

#[test]
fn it_searches_a_project_or_a_pipe() {
    let project = project();
    project.rg(&["--sort=path", "hit"]).prints("kept.log:hit\nsrc/main.rs:  hit Hit\n");
    project
        .rg(&["-uul", "--sortr=path", "hit"])
        .prints("target/out\nsrc/main.rs\nlost.log\nkept.log\n.env\n");
    project
        .rg(&["hit", "image"])
        .prints("binary file matches (found \"\\0\" byte around offset 3)\n");
    project.shell_with_links("echo a hit | rg -H hit").prints("<stdin>:a hit\n");
    project.shell_with_links("rg -c hit < lost.log").prints("1\n");
    project.shell_with_links("echo one | rg -f -").prints("src/main.rs:one\n");
    project
        .shell_with_links("rg -c --include-zero x src > src/out; cat src/out")
        .prints("src/main.rs:0\n");
}

#[test]
fn letters_have_ripgreps_meanings() {
    let project = project();
    project
        .shell_with_links("ln -s src link; rg -LIs -0 -c -g '*.rs' Hit < /dev/null")
        .prints("1\n1\n");
    project.rg(&["-l0", "-trust", "hit"]).prints("src/main.rs\0");
    project.rg(&["-Sor", "<$0>", "-Tlog", "hit"]).prints("src/main.rs:<hit>\nsrc/main.rs:<Hit>\n");
    project.rg(&["-UN", "-A=1", r"one\s+hit", "src/main.rs"]).prints("one\n  hit Hit\ntwo\n");
    project.rg(&["-.d1", "--files", "-g", ".e*"]).prints(".env\n");
}

#[test]
fn exit_statuses() {
    let project = project();
    project.rg(&["miss"]).finds_nothing();
    project.rg(&["hit", "none"]).says(2, "rg: none: No such file or directory (os error 2)\n");
    project.rg(&["-q", "hit", "none", "src"]).says(0, "none");
    project.rg(&["-g", "*.none", "hit"]).says(2, "No files were searched");
    project.rg(&["--files-without-match", "hit", "src"]).finds_nothing();
    project.rg(&["--hidd", "hit"]).says(2, "--hidden");
    project.rg(&[""; 0]).says(2, "at least one pattern");
    // VS Code looks for these words.
    project.rg(&["a("]).says(2, "regex parse error");
    project.rg(&[r"a\nb"]).says(2, r#"the literal "\n" is not allowed"#);
    project.rg(&["-g", "[", "a"]).says(2, "error parsing glob '['");
    project.rg(&["-Eklingon", "a"]).says(2, "unknown encoding");
}

#[test]
fn look_around_needs_the_other_engine() {
    let project = project();
    for pattern in [r"(?<=hit )\w+", r"H(i)t(?!\1)", r"hit\h\KHit"] {
        project.rg(&[pattern, "src"]).says(2, "-P");
        project.rg(&["-PIo", pattern, "src"]).prints("Hit\n");
        project.rg(&["--engine=auto", "-Io", pattern, "src"]).prints("Hit\n");
    }
}

#[test]
fn json_has_ripgreps_messages() {
    let run = Folder::new().with("a", b"x\n\xFFhit").rg(&["--json", "-B1", "hit"]);
    let messages = serde_json::Deserializer::from_slice(&run.stdout).into_iter::<Value>();
    let messages: Vec<Value> = messages.map(Result::unwrap).collect();
    let kinds: Vec<&Value> = messages.iter().map(|message| &message["type"]).collect();
    assert_eq!(kinds, ["begin", "context", "match", "end", "summary"]);
    let submatch = json!({"match": {"text": "hit"}, "start": 1, "end": 4});
    assert_eq!(
        messages[2]["data"],
        json!({"path": {"text": "a"}, "lines": {"bytes": "/2hpdA=="}, "line_number": 2, "absolute_offset": 2, "submatches": [submatch]})
    );
    assert_eq!(messages[4]["data"]["stats"]["bytes_searched"], 6);
}

#[test]
fn a_file_can_hold_flags() {
    let project =
        project().with(".config", "# Mine\n--smart-case\n\n  --type-add\r\nmine:*.rs\n-tmine\n");
    let configured = |flags: &str| {
        project.shell_with_links(&format!("RIPGREP_CONFIG_PATH=.config rg {flags} < /dev/null"))
    };
    configured("-Io hit").prints("hit\nHit\n");
    configured("-Ios hit").prints("hit\n");
    configured("--no-config -Io hit src").prints("hit\n");
    project
        .shell_with_links("RIPGREP_CONFIG_PATH=none rg -q hit src")
        .says(0, "none: No such file");
    project
        .shell_with_links("RIPGREP_CONFIG_PATH=.config $RXMATCH -o hit src/main.rs")
        .prints("hit\n");
}

#[test]
#[cfg(target_os = "linux")]
fn a_terminal_gets_headings_numbers_and_colour() {
    let project = project();
    let on_terminal = |command: &str| {
        project.shell_with_links(&format!("TERM=xterm script -qec '{command}' /dev/null"))
    };
    on_terminal("rg one").prints(
        "\x1B[0m\x1B[35msrc/main.rs\x1B[0m\r\n\x1B[0m\x1B[32m1\x1B[0m:\x1B[0m\x1B[1m\x1B[31mone\x1B[0m\r\n",
    );
    on_terminal("NO_COLOR= rg one").prints("src/main.rs\r\n1:one\r\n");
    on_terminal("echo one | TERM=dumb rg one").prints("one\r\n");
}

#[test]
fn a_name_cannot_break_out_of_its_link() {
    let folder = Folder::new().with("a \x1B\\%#", "x\n");
    let run = folder.rg(&["-lp", "--hyperlink-format=x:{path}#{line}", "x"]);
    let link = String::from_utf8(run.stdout).unwrap();
    assert!(
        link.starts_with("\x1B]8;;x:/") && link.contains("/a%20%1B%5C%25%23#1\x1B\\"),
        "{link:?}"
    );
    folder.rg(&["--hyperlink-format=x:{file}", "x"]).says(2, "`file` is none of the variables");
}

#[test]
fn a_match_in_a_binary_file_is_not_lost_to_its_context() {
    let folder = Folder::new().with("a", "before\nhit\0\n");
    folder
        .rg(&["-B1", "hit", "a"])
        .prints("binary file matches (found \"\\0\" byte around offset 10)\n");
}

#[test]
fn it_says_what_it_is() {
    let text = |flag: &str| String::from_utf8(Folder::new().rg(&[flag]).stdout).unwrap();
    assert!(text("-V").starts_with("ripgrep 15.2.0 (rxmatch ") && text("-V").lines().count() == 1);
    assert!(text("--version").starts_with(&text("-V")) && text("--version").contains("+pcre2"));
    assert!(text("--pcre2-version").starts_with("PCRE2 10."));
    assert!(text("-h").contains("-L, --follow") && !text("--help").contains("--include "));
    assert!(
        text("--generate=man").contains(".TH rg 1")
            && text("--generate=complete-zsh").contains("#compdef rg")
    );
    assert_eq!(text("--type-list").lines().count(), 224);
    project().rg(&["--debug", "miss"]).says(1, "ignoring lost.log: an ignore file has a rule");
}
