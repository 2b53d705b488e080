//! `-p`, and the flags that come from ripgrep.

use std::os::unix::fs::symlink;

use serde_json::Value;

use crate::folder::{Folder, piped};

fn project() -> Folder {
    (Folder::new().with(".git/info/exclude", "excluded\n"))
        .with(".gitignore", "/target\n*.log\n!kept.log\n")
        .with(".ignore", "vendor/\n")
        .with(".home/.config/git/ignore", "*.swp\n")
        .with("binary", "hit\0")
        .with("miss.txt", "miss\n")
        .with_hits(&[
            ".env",
            "a.log",
            "a.swp",
            "excluded",
            "kept.log",
            "src/a.log",
            "src/deep/b.py",
            "src/main.rs",
            "target/out.rs",
            "vendor/lib.rs",
        ])
}

impl Folder {
    fn with_hits(self, names: &[&str]) -> Folder {
        names.iter().fold(self, |folder, name| folder.with(name, "hit\n"))
    }

    /// Expects `names` to be the files with a hit.
    #[track_caller]
    fn finds(&self, flags: &str, names: &str) {
        let lines: String = names.split(' ').map(|name| format!("{name}\n")).collect();
        self.shell(&format!("set -f; {flags} -l hit").replace("rx ", "$RXMATCH ")).prints(lines);
    }
}

#[test]
fn ignored_hidden_and_binary_files_are_skipped() {
    let project = project();
    project.run(&["-p", "hit"]).prints("kept.log:hit\nsrc/deep/b.py:hit\nsrc/main.rs:hit\n");
    project.finds("rx -p --hidden", ".env kept.log src/deep/b.py src/main.rs");
    project.finds("rx -p --ignored", "a.log a.swp excluded kept.log src/a.log src/deep/b.py src/main.rs target/out.rs vendor/lib.rs");
    project.finds("rx -pa", "binary kept.log src/deep/b.py src/main.rs");
    project.run(&["-pL", "hit"]).prints("miss.txt\n");
    project.run(&["-pc", "hit"]).prints("kept.log:1\nsrc/deep/b.py:1\nsrc/main.rs:1\n");
}

#[test]
fn operands_are_searched_whatever_the_rules() {
    let project = project();
    project
        .run(&["-pl", "hit", "a.log", "target", ".env", "./src/"])
        .prints("a.log\ntarget/out.rs\n.env\n./src/deep/b.py\n./src/main.rs\n");
    project.run(&["-p", "hit", "binary"]).says(0, "binary file matches");
    project.finds("cd src; rx -p", "deep/b.py main.rs");
}

#[test]
fn lists_rank_as_in_ripgrep() {
    let folder = (Folder::new().with(".git/HEAD", ""))
        .with(".gitignore", "*.a\n!.shown\n")
        .with(".ignore", "!x.a\n*.b\n")
        .with("sub/.gitignore", "!*.b\n!y.a\n")
        .with("inner/.git/HEAD", "")
        .with_hits(&[".shown", "x.a", "y.a", "sub/y.a", "sub/y.b", "inner/y.a", "inner/y.b"]);
    folder.finds("rx -p", ".shown inner/y.a sub/y.a x.a");
}

#[test]
fn outside_a_repository_a_gitignore_above_has_no_say() {
    let folder = (Folder::new().with(".gitignore", "*\n").with("unpacked/.gitignore", "built\n"))
        .with_hits(&["unpacked/src/built", "unpacked/src/source"]);
    folder.finds("cd unpacked; rx -p", "src/source");
    folder.shell("cd unpacked; $RXMATCH -pl hit src").prints("src/source\n");
}

#[test]
fn gits_configuration_is_followed() {
    let folder = (Folder::new().with("main/.git/info/exclude", "a\n"))
        .with("main/.git/worktrees/linked/commondir", "../..\n")
        .with("linked/.git", "gitdir: ../main/.git/worktrees/linked\n")
        .with(".home/.gitconfig", "[includeIf \"gitdir:main/\"]\n\tpath = more\n[includeIf \"gitdir:other/\"]\npath = wrong\n")
        .with(".home/more", "[Core]\n\texcludesFile = \"~/my list\" ; comment\n\tignorecase\n")
        .with(".home/wrong", "[core]\nexcludesfile = /dev/null\n")
        .with(".home/my list", "B\n")
        .with_hits(&["linked/a", "linked/b", "linked/c"]);
    folder.finds("cd linked; rx -p", "c");
}

#[test]
fn an_unreadable_list_is_a_fault_only_in_the_tree() {
    let folder = Folder::new().with(".git/info/none", "").with_hits(&["file"]);
    symlink("exclude", folder.path(".git/info/exclude")).unwrap();
    folder.run(&["-pq", "hit"]).says(0, "warning: .git/info/exclude: Too many levels");
    symlink(".ignore", folder.path(".ignore")).unwrap();
    folder.run(&["-p", "miss"]).says(2, "rxmatch: .ignore: Too many levels");
}

#[test]
fn globs_and_types_choose_files() {
    let project = project();
    project.finds("rx -p -g *.rs", "src/main.rs");
    project.finds("rx -g '*.{py,log}' -g !kept.*", "a.log src/a.log src/deep/b.py");
    project.finds("rx -g !deep/", "kept.log src/main.rs");
    project.finds("rx -g src/*.rs -g src/**/b.*", "src/deep/b.py src/main.rs");
    project.finds("rx -t rust -tpy", "src/deep/b.py src/main.rs");
    project.finds("rx --type-not rust", "kept.log src/deep/b.py");
    project.finds("rx --max-depth 2", "kept.log src/main.rs");
    project.finds("rx -r -t rust --exclude-dir=[st]*", "vendor/lib.rs");
    project.run(&["-g", "[a", "hit"]).says(2, "glob `[a`");
    project.run(&["-t", "klingon", "hit"]).says(2, "unknown file type `klingon`");
    project.run(&["-g", "*.none", "hit"]).says(1, "no file was searched");
    project.shell("$RXMATCH --type-list | $RXMATCH ^py:").prints("py: *.py, *.pyi\n");
    project.finds("rx -t all --type-not sh", "kept.log src/deep/b.py src/main.rs");
}

#[test]
fn files_are_listed_without_a_pattern() {
    let project = project();
    symlink("src/deep", project.path("link")).unwrap();
    project.run(&["--files"]).prints("binary\nkept.log\nmiss.txt\nsrc/deep/b.py\nsrc/main.rs\n");
    project.run(&["--files", "-pRZ", "-tpy"]).prints("link/b.py\0src/deep/b.py\0");
    project.run(&["--files", "--max-depth=0", "src"]).finds_nothing();
    project.run(&["--files", "missing"]).says(2, "No such file");
}

#[test]
fn a_ripgrep_habit_gets_a_warning() {
    project().run(&["-pq", "--no-ignore", "hit"]).says(0, "--ignored");
}

#[test]
fn a_file_that_turns_binary_is_left_with_a_message() {
    let folder =
        Folder::new().with("late", ["hit\n", &"text\n".repeat(300_000), "\0hit\n"].concat());
    let message = "rxmatch: late: the rest is binary, and was skipped; search it with -a\n";
    folder.run(&["-p", "hit"]).gives(0, "late:hit\n", message);
    folder.run(&["-pc", "hit"]).finds_nothing();
    let wide: Vec<u8> =
        "\u{FEFF}hit\n".repeat(20_000).encode_utf16().flat_map(u16::to_le_bytes).collect();
    Folder::new().with("wide", wide).finds("rx -p", "wide");
}

#[test]
#[cfg(target_os = "linux")]
fn a_terminal_gets_headings_and_numbers() {
    let folder =
        Folder::new().with("a", "hit\nx\ny\nhit\n").with("b", "miss\n").with("c", "x\nhit\n");
    let on_terminal = |flags: &str| {
        folder.shell(&format!(
            "NO_COLOR=1 script -qec '$RXMATCH hit {flags}' /dev/null | tr -d '\\r'"
        ))
    };
    on_terminal("-p -A1").prints("a\n1:hit\n2-x\n--\n4:hit\n\nc\n2:hit\n");
    on_terminal("-p c").prints("2:hit\n");
    on_terminal("-p --no-heading b c").prints("c:2:hit\n");
    on_terminal("b c").prints("c:hit\n");
    folder.run(&["-p", "--heading", "hit"]).prints("a\nhit\nhit\n\nc\nhit\n");
}

#[test]
fn vimgrep_has_a_line_for_each_match() {
    let folder = Folder::new().with("file", "a éa\nb\n");
    folder.run(&["--vimgrep", "a", "file"]).prints("file:1:1:a éa\nfile:1:5:a éa\n");
    folder.run(&["--vimgrep", "-o", "a", "file"]).prints("file:1:1:a\nfile:1:5:a\n");
    folder
        .run(&["--vimgrep", "--max-columns=1", "--replace=X", "a", "file"])
        .prints("file:1:1:X…\nfile:1:5:…X\n");
    folder.run(&["--vimgrep", "-v", "a", "file"]).prints("file:2:b\n");
}

#[test]
fn matches_are_counted() {
    let text = "a a\nb\na a a\n";
    piped(&["--count-matches", "a"], text).prints("5\n");
    piped(&["--count-matches", "-m1", "a"], text).prints("2\n");
    piped(&["--count-matches", "-v", "a"], text).prints("1\n");
    piped(&["--count-matches", "x"], text).finds_nothing();
    piped(&["--count-matches", "a"], "a\0a a\n").prints("3\n");
    piped(&["--count-matches", "-m300000", "a"], text.repeat(200_000)).prints("750000\n");
}

#[test]
fn stats_follow_the_output() {
    let folder = Folder::new().with("a", "hit hit\nhit\n").with("b", "miss\n");
    let figures = |printed: usize| {
        format!(
            "\n3 matches\n2 matched lines\n1 files contained matches\n2 files searched\n{printed} bytes printed\n17 bytes searched\nT seconds spent searching\nT seconds total\n"
        )
    };
    for (flags, output) in [("-p", "a:hit hit\na:hit\n"), ("-pq", ""), ("-pl", "a\n")] {
        let script = format!(r"$RXMATCH --stats {flags} hit | sed 's/^[0-9]*\.[0-9]\{{6\}} /T /'");
        folder.shell(&script).prints(output.to_owned() + &figures(output.len()));
    }
    let run = folder.shell("$RXMATCH -p --json --stats hit | tail -n1");
    assert_eq!(serde_json::from_slice::<Value>(&run.stdout).unwrap()["stats"]["matched_lines"], 2);
}

#[test]
fn a_glob_goes_by_characters() {
    let folder = Folder::new().with("é.md", "").with("e.md", "").with("жё.md", "");
    let files = |flag: &str, glob: &str| folder.run(&["--files", flag, glob]);
    files("-g", "[éü].md").prints("é.md\n");
    files("-g", "?.md").prints("e.md\né.md\n");
    files("-g", "??.md").prints("жё.md\n");
    files("-g", "*[!é].md").prints("e.md\nжё.md\n");
    files("-g", "[а-я]*").prints("жё.md\n");
    files("--iglob", "É.MD").prints("é.md\n");
    let with_latin1 = r#"touch "$(printf '\351.c')"; $RXMATCH --files -g"#;
    if cfg!(target_os = "linux") {
        folder.shell(&format!("{with_latin1} '?.c'")).prints(b"\xE9.c\n");
        folder.shell(&format!(r#"{with_latin1} "$(printf '\351*')""#)).prints(b"\xE9.c\n");
    }
}

#[test]
fn jujutsu_marks_the_top_of_a_repository() {
    let folder = Folder::new()
        .with(".gitignore", "*.c\n")
        .with("top/.jj/repo", "")
        .with("top/.gitignore", "*.o\n")
        .with("top/sub/a.o", "")
        .with("top/sub/b.c", "");
    folder.shell("cd top/sub; $RXMATCH --files").prints("b.c\n");
    folder.run(&["--files"]).prints("top/sub/b.c\n");
}

#[test]
fn no_ignore_gets_a_warning_wherever_a_project_is_searched() {
    for flag in ["--hidden", "-g*.rs", "-trust", "--max-depth=2", "--follow"] {
        project().run(&["-q", flag, "--no-ignore", "hit"]).says(0, "--ignored");
    }
    project().run(&["-rq", "--no-ignore", "hit"]).prints("");
}

#[test]
fn a_long_list_of_rules_decides_as_a_short_one_does() {
    let rules: String = (0..60).map(|number| format!("*.x{number}\n/d/n{number}\n")).collect();
    let names = ["a.x7", "a.x70", "b.x7", "d/n59", "d/n60", "n5"];
    let folder = names.iter().fold(Folder::new(), |it, name| it.with(name, ""));
    folder.with(".ignore", rules + "!b.*\n").run(&["--files"]).prints("a.x70\nb.x7\nd/n60\nn5\n");
}
