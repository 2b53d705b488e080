//! The command lines that editors and their plug-ins give to `rg`.

use std::process::Stdio;

use crate::against_ripgrep::{Case, once};
use crate::folder::{Folder, Run, links};
use crate::seeds;

fn project() -> Folder {
    Folder::new()
        .with(".git/config", "needle\n")
        .with(".gitignore", "build/\n")
        .with(".github/ci.yml", "run: needle\n")
        .with("build/out.js", format!("{}needle\n", "x".repeat(2000)))
        .with("node_modules/m/index.js", "needle\n")
        .with("logo.png", "\u{89}PNG\0needle")
        .with("docs/a b.md", "# Needle\n\nsome\ttext, a needle\nand a thread\n")
        .with("src/main.rs", "fn needle() {\n    needle(); // é needle\n}")
        .with("src/Win.cs", "\u{FEFF}class Needle {\r\n  int needle;\r\n  int thread;\r\n}\r\n")
}

/// The arguments are parted by spaces, and `␣` is a space within one.
const COMMAND_LINES: &[&str] = &[
    // VS Code: a search for text, for a word, for a regex and for several lines, and Quick Open.
    "--hidden --no-require-git --ignore-case -g !**/.git -g !**/.svn -g !**/.DS_Store -g !**/node_modules --max-filesize 17179869184 --no-ignore-parent --follow --crlf --fixed-strings --no-config --no-ignore-global --json -- needle .",
    r"--hidden --no-require-git --case-sensitive -g !* -g /src -g /src/** --no-ignore --encoding windows-1252 --crlf --regexp \bneedle\b --no-config --no-ignore-global --json --before-context 1 --after-context 1 -- .",
    r"--hidden --no-require-git --ignore-case -g **/*.{rs,cs} --follow --crlf --engine auto --regexp (?<=int␣)\w+;$ --no-config --json --threads 2 -- .",
    r"--hidden --no-require-git --ignore-case --follow --crlf --engine auto --regexp needle;?\r?\n.*thread --no-config --json --multiline -- .",
    "--files --hidden --case-sensitive --no-require-git -g !**/.git -g !**/.DS_Store --no-ignore-parent --follow --no-config --no-ignore-global",
    "--files --hidden --case-sensitive --no-require-git -g **/*.rs --no-ignore --quiet --no-config",
    // Neovim's default, and a common replacement.
    "--vimgrep -uu needle",
    "--vimgrep --smart-case --follow needle src",
    // Telescope: live_grep, grep_string and find_files.
    "--color=never --no-heading --with-filename --line-number --column --smart-case -- needle",
    "--color=never --no-heading --with-filename --line-number --column --smart-case --trim --type=rust --glob=!docs -w -- needle .",
    "--files --color never --hidden --no-ignore --no-ignore-parent -L",
    // fzf and fzf.vim, which start with an empty query, and fzf-lua.
    "--files --hidden --follow --glob !.git/*",
    "--column --line-number --no-heading --color=always --smart-case -- ",
    "--column --line-number --no-heading --color=always --smart-case --max-columns=4096 -e need",
    "--colors match:bg:yellow --ignore-case --pretty --context 10 needle src/main.rs",
    // consult: its test for look-ahead, and a search for one word and for two.
    "--null --line-buffered --color=never --max-columns=1000 --path-separator / --smart-case --no-heading --with-filename --line-number --search-zip -P -e needle .",
    "--null --line-buffered --color=never --max-columns=1000 --path-separator / --smart-case --no-heading --with-filename --line-number --search-zip -uu -P -e ^(?=.*needle)(?=.*[;x]) .",
    // Emacs's xref, and deadgrep.
    "--null -nH --no-heading --no-messages -g !*/ -i -e needle src/main.rs docs/a␣b.md",
    "--no-config --color=ansi --line-number --no-heading --no-column --with-filename --fixed-strings --smart-case --glob=!/.git -- needle .",
];

#[test]
fn their_command_lines_give_what_ripgrep_gives() {
    once(|| {
        let project = project();
        for line in COMMAND_LINES {
            let arguments = line.split(' ').map(|word| word.replace('␣', " ")).collect();
            let mut case = Case { arguments, is_unordered: true, ..Case::default() };
            assert_eq!(case.compare(&project), 0, "{line}");
            case.arguments.insert(0, "--sort=path".into());
            case.is_unordered = false;
            case.compare(&project);
        }
    });
}

#[test]
fn consult_finds_that_there_is_look_ahead() {
    project().shell_with_links("printf 'xaxbx\\n' | rg -P '^(?=.*b)(?=.*a)'").prints("xaxbx\n");
}

#[test]
fn neovim_fills_its_quickfix_list() {
    seeds::once("nvim", "NVIM v0.", || {
        // From 0.10 on, Neovim chooses these two itself if it finds an `rg`.
        let script = r#"
            if !has('nvim-0.10') | set grepprg=rg\ --vimgrep\ -uu grepformat=%f:%l:%c:%m | endif
            silent grep! --sort=path -w needle src docs
            let places = map(getqflist(), 'printf("%s %d %d", bufname(v:val.bufnr), v:val.lnum, v:val.col)')
            call writefile([trim(&grepprg), systemlist('rg -V')[0][15:22]] + places, 'places')
            quit
        "#;
        let project = project().with("script.vim", script);
        let path = format!("{}:{}", links().display(), std::env::var("PATH").unwrap());
        let mut neovim = project.command("nvim", &["--clean", "--headless", "-S", "script.vim"]);
        assert_eq!(Run::of(neovim.env("PATH", path).stdin(Stdio::null()), b"").status, 0);
        project.shell("cat places").prints(
            "rg --vimgrep -uu\n(rxmatch\n\
             src/Win.cs 2 7\nsrc/main.rs 1 4\nsrc/main.rs 2 5\nsrc/main.rs 2 21\ndocs/a b.md 3 14\n",
        );
    });
}
