//! Random trees and ignore files, with `git check-ignore` as the reference.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::folder::{Folder, RXMATCH, Run};
use crate::seeds::{self, pick};

const DIRECTORIES: &[&str] = &["a", "b", "src", ".d", "é"];
const FILES: &[&str] = &[
    "ab", "x.o", "X.O", "y.c", ".h", "a b", "c ", "#c", "!c", "[c]", "*", "ж", "{a,b}", "-", "\\",
];
const COMPONENTS: &[&str] = &[
    "a",
    "b",
    "src",
    ".d",
    "é",
    "ab",
    "x.o",
    "*",
    "*",
    "**",
    "**",
    "***",
    "?",
    "??",
    "*.o",
    "*.[co]",
    "a*",
    "*b",
    "**b",
    ".*",
    "[a-c]",
    "[!a]*",
    "[^.]*",
    "[]a]",
    "[c-a]*",
    "[a-]",
    "[--0]",
    "[[:upper:]]*",
    "[[:no:]]",
    "[[:a]*",
    "[a",
    "a b",
    "c ",
    r"c\ ",
    "#c",
    r"\#c",
    r"\!c",
    r"\[c]",
    r"\*",
    r"\\",
    r"[\\]",
    "\\",
    "{a,b}",
    "src[/]a",
    "src?a",
];

fn rules(rng: &mut Rng) -> String {
    let rule = |rng: &mut Rng| {
        let count = [1, 1, 1, 2, 2, 3][rng.usize(..6)];
        let path: Vec<&str> = (0..count).map(|_| pick(rng, COMPONENTS)).collect();
        let start = pick(rng, &["", "", "", "/", "!", "!", "!/"]);
        [
            start,
            &path.join("/"),
            pick(rng, &["", "", "", "/", "  "]),
            pick(rng, &["\n", "\n", "\r\n", "\n\n"]),
        ]
        .concat()
    };
    pick(rng, &["", "", "\u{FEFF}"]).to_owned()
        + &(0..rng.usize(..6)).map(|_| rule(rng)).collect::<String>()
}

fn directory(rng: &mut Rng) -> String {
    (0..rng.usize(..4)).map(|_| format!("{}/", pick(rng, DIRECTORIES))).collect()
}

fn names(run: &Run) -> BTreeSet<String> {
    assert!(run.status < 2 && run.stderr.is_empty(), "{}", run.stderr);
    str::from_utf8(&run.stdout).unwrap().split_terminator('\0').map(String::from).collect()
}

#[test]
fn ignore_files() {
    seeds::for_each(150, "git", "git version", |rng| {
        let mut files: BTreeSet<String> =
            (0..60).map(|_| directory(rng) + pick(rng, FILES)).collect();
        let mut folder =
            files.iter().fold(Folder::new(), |it, name| it.with(format!("top/{name}"), ""));
        let mut lists =
            vec![".home/.config/git/ignore".to_owned(), "top/.git/info/exclude".to_owned()];
        for place in [String::new(), directory(rng), directory(rng), directory(rng)] {
            lists.push(format!("top/{place}.gitignore"));
            files.insert(place + ".gitignore");
        }
        for list in lists {
            let rules = rules(rng);
            println!("{list}: {rules:?}");
            folder = folder.with(list, rules);
        }
        let folder = (folder.with("top/.git/HEAD", "ref: refs/heads/main\n"))
            .with("top/.git/objects/none", "")
            .with("top/.git/refs/none", "");
        let run_in = |place: &str, program: &str, arguments: &[&str], input: &str| {
            let mut command = folder.command(program, arguments);
            names(&Run::of(command.current_dir(folder.path("top").join(place)), input.as_bytes()))
        };
        let all: String = files.iter().map(|name| format!("./{name}\0")).collect();
        let ignored = run_in("", "git", &["check-ignore", "-z", "--stdin"], &all);
        files.retain(|name| !ignored.contains(&format!("./{name}")));

        // The search starts at the top, or in a directory that is not itself ignored.
        let below = files.iter().filter_map(|name| Some(&name[..=name.rfind('/')?])).next_back();
        for place in [""].into_iter().chain(below) {
            let expected =
                files.iter().filter_map(|name| name.strip_prefix(place)).map(String::from);
            let found = run_in(place, RXMATCH, &["--files", "--hidden", "-Z", "-g!.git"], "");
            assert_eq!(found, expected.collect(), "in {place:?}");
        }
    });
}

/// Each script, run in a repository, sets `core.excludesFile` to `$EX` or only seems to.
#[test]
fn configuration() {
    let include =
        |condition: &str| format!(r#"git config --global "includeIf.{condition}.path" ~/included"#);
    let remote = "git remote add origin https://example.org/team/x.git";
    let count = "export GIT_CONFIG_COUNT=1 GIT_CONFIG_KEY_0";
    let worktree = "git config --file .git/config.worktree core.excludesFile $EX";
    let linked = "git -c user.name=a -c user.email=a@b commit -q --allow-empty -mx; git worktree add -qb side ../w; cd ../w";
    let scripts = [
        (include("onbranch:topic/one"), true),
        (include("onbranch:topic/"), true),
        (include("onbranch:t*"), false),
        (format!("{}; {linked}", include("onbranch:side")), true),
        (format!("{}; {linked}", include("gitdir:real/top/")), true),
        (format!("{}; {remote}", include("hasconfig:remote.*.url:https://example.org/**")), true),
        (format!("{}; {remote}", include("hasconfig:remote.*.url:https://example.org/*")), false),
        (format!("ln -s ../real ~/work; cd ~/work/top; {}", include("gitdir:~/work/")), true),
        (format!("ln -s real ../../link; cd ../../link/top; {}", include("gitdir:link/")), true),
        (format!("ln -s real ../../link; {}", include("gitdir:link/")), false),
        (include("gitdir/i:REAL/TOP/"), true),
        (format!("git config extensions.worktreeConfig true; {worktree}"), true),
        (worktree.into(), false),
        (format!("{count}=core.excludesFile GIT_CONFIG_VALUE_0=$EX"), true),
        (format!("{count}=include.path GIT_CONFIG_VALUE_0=$HOME/included"), true),
        (
            format!(
                "git config core.excludesFile $EX; {count}=core.excludesfile GIT_CONFIG_VALUE_0="
            ),
            false,
        ),
        (r#"export GIT_CONFIG_PARAMETERS="'a.b'='c d' 'core.excludesFile'='$EX'""#.into(), true),
    ];
    seeds::once("git", "git version", || {
        for (script, is_set) in &scripts {
            let folder = Folder::new()
                .with(".home/ex", "a\n")
                .with(".home/included", "[core]\nexcludesFile=~/ex\n");
            let whole = format!(
                "EX=~/ex; git init -qb topic/one real/top; cd real/top; {script}; touch a b
                 git ls-files -o --exclude-standard; $RXMATCH --files"
            );
            println!("{script}");
            folder.shell(&whole).prints(if *is_set { "b\nb\n" } else { "a\nb\na\nb\n" });
        }
    });
}
