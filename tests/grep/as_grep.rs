//! The program under the names `grep`, `egrep` and `fgrep`.

use crate::folder::{Folder, Run};

fn sh(script: &str) -> Run {
    Folder::new().shell_with_links(script)
}

#[test]
fn the_name_chooses_the_syntax() {
    let on_text = |command: &str| sh(&format!("printf 'a.b+\\naxb+\\naxbb\\n' | {command} 'a.b+'"));
    on_text("grep").prints("a.b+\naxb+\n");
    on_text("egrep -x").prints("axbb\n");
    on_text("fgrep").prints("a.b+\n");
    on_text("fgrep -E").gives(2, "", "grep: conflicting matchers specified\n");
}

#[test]
fn the_locale_chooses_bytes_or_characters() {
    let with = |variables: &str| {
        sh(&format!("unset LC_ALL LC_CTYPE LANG; echo é | {variables} grep -cx ."))
    };
    for bytes in [
        "",
        "LC_ALL=C LANG=C.UTF-8",
        "LC_CTYPE=POSIX LANG=C.UTF-8",
        "LANG=de_DE.ISO-8859-15@euro",
        "LANG=no_SUCH",
    ] {
        with(bytes).gives(1, "0\n", "");
    }
    for characters in
        ["LANG=en_US.UTF-8", "LC_ALL= LC_CTYPE=sr_RS.utf8@latin LANG=C", "LC_CTYPE=UTF-8"]
    {
        with(characters).prints("1\n");
    }
    for locale in ["ja_JP.eucJP", "ja_JP.SJIS", "zh_CN.GB18030", "zh_TW.Big5"] {
        with(&format!("LANG={locale}"))
            .says(2, &format!("grep: the locale {locale} is not supported"));
    }
}

#[test]
fn idioms_about_bytes_work() {
    sh(r"printf 'a\nж\n' | LC_ALL=C grep -P '[\x80-\xFF]'").prints("ж\n");
    sh(r"printf '\0\211PNG' | LC_ALL=C grep -obaP '\x89PNG'").prints(b"1:\x89PNG\n");
    sh(r"printf 'é\ncaf\351\n' | grep -axv '.*'").prints(b"caf\xE9\n");
}

#[test]
fn nothing_is_seen_through_and_nothing_is_hinted() {
    sh(r"printf '\357\273\277a\n' | grep '^a'").finds_nothing();
    sh(r"printf 'a\r\n' | grep 'a$'").finds_nothing();
    sh(r"printf '\377\376a\0b\0' | grep ab").finds_nothing();
    sh(r"printf 'caf\351\n' | grep -e café -e 'caf.'").finds_nothing();
    sh(r"printf 'a\r\n' > patterns; echo a | grep -f patterns").finds_nothing();
}

#[test]
fn lines_that_are_not_utf8_are_withheld() {
    let on_text = |command: &str| sh(&format!(r"printf 'a1\na\351\na3\n' | {command}"));
    let message = "grep: (standard input): binary file matches\n";
    on_text("grep a").gives(0, "a1\na3\n", message);
    on_text("grep -C1 '[13]'").gives(0, "a1\n--\na3\n", message);
    on_text("grep -I a").prints("a1\na3\n");
    on_text("grep -o a").prints("a\na\na\n");
    on_text("grep -c a").prints("3\n");
    on_text("LC_ALL=C grep a").prints(b"a1\na\xE9\na3\n");
}

#[test]
fn messages_are_greps() {
    let usage =
        "Usage: grep [OPTION]... PATTERNS [FILE]...\nTry 'grep --help' for more information.\n";
    sh("grep").gives(2, "", usage);
    sh("egrep --json a").gives(2, "", &format!("grep: unrecognized option '--json'\n{usage}"));
    sh("fgrep a missing").gives(2, "", "grep: missing: No such file or directory\n");
    sh(r"printf 'a\n\\(\n[b-a]\n' > list; grep -f list").gives(
        2,
        "",
        "grep: list:2: Unmatched ( or \\(\ngrep: list:3: Invalid range end\n",
    );
    sh("grep -P '[:digit:]'").gives(
        2,
        "",
        "grep: POSIX named classes are supported only within a class\n",
    );
    sh(r#"grep -P "$(printf '\351')""#).says(2, "grep: UTF-8 error");
    sh(r"grep -P '(a)\2'").gives(2, "", "grep: reference to non-existent subpattern\n");
    sh(r"printf 'a\n\0' | grep -zP 'a$'").finds_nothing();
    sh(r"echo '<a' | grep -oP '\<a'").prints("<a\n");
    sh("grep -P '('").gives(2, "", "grep: missing closing parenthesis\n");
    sh("grep -P -e a -e b").gives(2, "", "grep: the -P option only supports a single pattern\n");
    sh("echo a | egrep '*a'").gives(0, "a\n", "grep: warning: * at start of expression\n");
    sh("ln -s . loop; grep -R a").gives(1, "", "grep: loop: warning: recursive directory loop\n");
    sh("GREP_COLOR=4 grep --color=always a").gives(
        1,
        "",
        "grep: warning: GREP_COLOR='4' is deprecated; use GREP_COLORS='mt=4'\n",
    );
}

#[test]
fn it_describes_itself_as_grep() {
    let version =
        concat!("grep (rxmatch ", env!("CARGO_PKG_VERSION"), ", compatible with GNU grep) 3.8\n");
    sh("egrep --help -V").prints(version);
    sh("grep --help | grep -c -e --color -e --json -e --project").prints("1\n");
}

#[test]
fn posixly_correct_ends_the_flags_at_an_operand() {
    sh("echo a > -c; POSIXLY_CORRECT=1 grep a -c").prints("a\n");
}

#[test]
fn a_closed_pipe_kills_it() {
    let folder = Folder::new().with("file", "hit\n".repeat(1 << 20));
    folder
        .shell_with_links("(grep hit file; kill -l $? > status) | head -n1; cat status")
        .prints("hit\nPIPE\n");
}

#[test]
#[cfg(target_os = "linux")]
fn colour_must_be_asked_for() {
    let on_terminal = |flag: &str| {
        sh(&format!("echo a > file; TERM=xterm script -qec 'grep {flag} a file' /dev/null"))
    };
    on_terminal("").prints("a\r\n");
    on_terminal("--color").prints("\x1B[01;31m\x1B[Ka\x1B[m\x1B[K\r\n");
}

#[test]
#[ignore = "needs autoconf and a C compiler"]
fn a_configure_script_finds_what_it_finds_with_gnu_grep() {
    let source = "AC_INIT([probe], [1.0])
        AC_PROG_CC
        AC_PROG_GREP
        AC_PROG_EGREP
        AC_PROG_FGREP
        AC_PROG_SED
        AC_C_BIGENDIAN
        AC_TYPE_UID_T
        AC_TYPE_GETGROUPS
        AC_CHECK_HEADERS([unistd.h no/such.h])
        AC_EGREP_HEADER([f(open|close)], [stdio.h], [AC_DEFINE([FOUND], [1], [Found])])
        AC_EGREP_HEADER([no(such|thing)+], [stdio.h], [AC_DEFINE([WRONG], [1], [Wrong])])
        AC_CONFIG_HEADERS([config.h])
        AC_OUTPUT\n";
    let folder = Folder::new().with("configure.ac", source);
    assert_eq!(folder.shell("autoconf && autoheader").status, 0);
    let script = "./configure > log && cat config.h";
    let (theirs, ours) = (folder.shell(script), folder.shell_with_links(script));
    ours.prints(&theirs.stdout);
    folder.shell("$RXMATCH -c 'define (FOUND|WRONG)' config.h").prints("1\n");
    folder.shell("$RXMATCH -c 'for [ef]grep.*/grep-links/grep -[EF]$' log").prints("2\n");
}
