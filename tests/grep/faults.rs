//! Inputs and outputs that misbehave.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{BufRead, BufReader, Read, Write};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::symlink;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use crate::folder::{Folder, RXMATCH};

/// Far longer than any answer takes: it only keeps a failure from hanging.
const PATIENCE: Duration = Duration::from_secs(60);

#[test]
fn the_rest_is_searched_after_a_fault() {
    let folder = Folder::new().with("folder/file", "hit\n").with("file", "hit\n");
    let messages = "rxmatch: missing: No such file or directory\nrxmatch: folder: Is a directory\n";
    folder.run(&["hit", "missing", "folder", "file"]).gives(2, "file:hit\n", messages);
    folder.run(&["-s", "hit", "missing", "folder", "file"]).gives(2, "file:hit\n", "");
    folder.run(&["-qs", "hit", "missing", "file"]).prints("");
    folder.shell("$RXMATCH hit file missing file 2>&1").gives(
        2,
        "file:hit\nrxmatch: missing: No such file or directory\nfile:hit\n",
        "",
    );
}

/// Permissions do not stop the superuser, but nobody can read the start of this file.
#[test]
#[cfg(target_os = "linux")]
fn a_failed_read_is_reported() {
    let run = Folder::new().with("file", "hit\n").run(&["hit", "/proc/self/mem", "file"]);
    run.gives(2, "file:hit\n", "rxmatch: /proc/self/mem: Input/output error\n");
}

#[test]
#[cfg(target_os = "linux")]
fn a_file_that_claims_to_be_empty_is_read() {
    Folder::new().run(&["^Name:", "/proc/self/status"]).prints("Name:\trxmatch\n");
}

#[test]
fn a_loop_of_links_is_reported() {
    let folder = Folder::new().with("tree/file", "hit\n");
    symlink(".", folder.path("tree/loop")).unwrap();
    folder.run(&["-r", "hit"]).prints("tree/file:hit\n");
    folder.run(&["-R", "hit"]).gives(
        2,
        "tree/file:hit\n",
        "rxmatch: tree/loop: recursive directory loop\n",
    );
    folder.run(&["-R", "--exclude-dir=loop", "hit"]).prints("tree/file:hit\n");
    symlink("self", folder.path("self")).unwrap();
    folder.run(&["hit", "self"]).says(2, "self: Too many levels of symbolic links");
}

#[test]
fn a_fifo_is_read_only_if_named() {
    let folder = Folder::new().with("file", "hit\n");
    folder
        .shell("mkfifo fifo; $RXMATCH -r hit; $RXMATCH -D skip hit fifo file")
        .prints("file:hit\nfile:hit\n");
    folder.shell("echo hit > fifo & $RXMATCH hit file fifo").prints("file:hit\nfifo:hit\n");
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let folder = Folder::new().with("file", "hit\n".repeat(1 << 20));
    folder.shell("($RXMATCH hit file; echo $? > status) | head -n1; cat status").prints("hit\n0\n");
    folder.shell("yes 2> /dev/null | $RXMATCH y | head -n1").prints("y\n");
}

#[test]
#[cfg(target_os = "linux")]
fn a_failed_write_is_an_error() {
    let folder = Folder::new().with("file", "hit\n");
    for arguments in ["hit file", "-c hit file", "--json hit file", "--man", "--help"] {
        let run = folder.shell(&format!("$RXMATCH {arguments} > /dev/full"));
        run.gives(2, "", "rxmatch: write error: No space left on device\n");
    }
}

#[test]
fn live_input_is_answered_at_once() {
    let utf16: fn(&str) -> Vec<u8> =
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (bom, encode) in
        [(&b""[..], (|text| text.into()) as fn(&str) -> Vec<u8>), (b"\xFF\xFE", utf16)]
    {
        let folder = Folder::new();
        let mut child = folder.command(RXMATCH, &["a"]).spawn().unwrap();
        let (mut stdin, stdout) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        let (sender, answers) = mpsc::channel();
        thread::spawn(move || {
            BufReader::new(stdout).lines().try_for_each(|line| sender.send(line.unwrap()))
        });
        stdin.write_all(bom).unwrap();
        // The flood makes more threads join in.
        for text in ["a\n", "a\n", &("x\n".repeat(2 << 20) + "a\n"), "a\n", "a\n"] {
            stdin.write_all(&encode(text)).unwrap();
            assert_eq!(answers.recv_timeout(PATIENCE).unwrap(), "a");
        }
        drop(stdin);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn an_early_end_does_not_wait_for_more_input() {
    for flag in ["-q", "-l", "-m1"] {
        let folder = Folder::new();
        let mut child = folder.command(RXMATCH, &[flag, "hit"]).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        stdin.write_all(("miss\n".repeat(1 << 20) + "hit\n").as_bytes()).unwrap();
        let (sender, status) = mpsc::channel();
        thread::spawn(move || sender.send(child.wait().unwrap()));
        assert!(status.recv_timeout(PATIENCE).unwrap().success());
    }
}

#[test]
#[cfg(target_os = "linux")]
fn names_need_not_be_utf8() {
    let name = OsStr::from_bytes(b"caf\xE9.txt");
    let folder = Folder::new().with(name, "hit\n");
    folder.run(&[OsStr::new("-H"), OsStr::new("hit"), name]).prints(b"caf\xE9.txt:hit\n");
    folder.run(&["-rl", "--include=caf?.*", "hit"]).prints(b"caf\xE9.txt\n");
}

#[test]
fn a_file_may_shrink_during_the_search() {
    let text = "hit\n".repeat(4 << 20);
    let folder = Folder::new().with("file", &text);
    let mut child = folder.command(RXMATCH, &["-j2", "hit", "file"]).spawn().unwrap();
    // The search has begun, and cannot get far until more of its output is read.
    child.stdout.as_mut().unwrap().read_exact(&mut [0; 4]).unwrap();
    File::create(folder.path("file")).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]));
    assert!(output.stdout.len() < text.len() / 2 && output.stdout.starts_with(b"hit\n"));
}

#[test]
fn a_file_may_grow_during_the_search() {
    // One that is scanned ahead of its turn, one that is read in parts, and one that is mapped.
    for lines in [100_000, 500_000, 1_500_000] {
        let folder = Folder::new().with("file", "hit\n".repeat(lines));
        let arguments = ["-hn", "hit", "file", "/dev/null"];
        let mut child = folder.command(RXMATCH, &arguments).spawn().unwrap();
        child.stdout.as_mut().unwrap().read_exact(&mut [0; 4]).unwrap();
        let mut file = File::options().append(true).open(folder.path("file")).unwrap();
        file.write_all(b"miss\nnew hit\n").unwrap();
        let ending = format!("\n{lines}:hit\n{}:new hit\n", lines + 2);
        assert!(child.wait_with_output().unwrap().stdout.ends_with(ending.as_bytes()), "{lines}");
    }
}

#[test]
fn a_file_after_a_pipe_is_not_read_before_it() {
    let script = "(sleep 0.1; echo hit >> file) | $RXMATCH -j2 hit - file";
    Folder::new().with("file", "miss\n").shell(script).prints("file:hit\n");
}

#[test]
fn a_pipe_is_drained_when_the_answer_is_known_early() {
    let folder = Folder::new().with("file", ["hit\0\n", &"more\n".repeat(1 << 20)].concat());
    for rest in ["hit > /dev/null", "hit 2> /dev/null", "-I hit"] {
        let script = format!("(cat file; echo $? > status) | $RXMATCH {rest}; cat status");
        folder.shell(&script).prints("0\n");
    }
}

/// The second line would never come.
#[test]
fn discarded_output_ends_a_file_at_its_first_match() {
    let script = "mkfifo fifo; exec 3<> fifo; echo hit >&3; $RXMATCH -c hit fifo > /dev/null";
    Folder::new().shell(script).prints("");
}

#[test]
fn a_tree_may_be_deeper_than_a_path_is_long() {
    let (folder, name) = (Folder::new(), "d".repeat(200));
    // Each step moves the whole tree down a level, so that no command needs a long path.
    let deepen = format!("mkdir new; mv {name} new; mv new {name}; ").repeat(44);
    let files = format!("cd {name}; echo hit | tee file > log; echo log > .ignore; cd ..");
    folder.shell(&format!("mkdir {name}; {files}; {deepen}")).prints("");
    let found = format!("{}file:hit\n", format!("{name}/").repeat(45));
    for flags in ["-r --exclude=log", "-R --exclude=log", "-p"] {
        folder.shell(&format!("ulimit -n 16; $RXMATCH -j2 {flags} hit")).prints(&found);
    }
}

#[test]
fn the_output_file_is_not_searched() {
    let folder = Folder::new().with("file", "hit\n").with("out", "hit\n");
    folder.shell("$RXMATCH -r hit >> out").says(2, "rxmatch: out: input file is also the output\n");
    folder
        .shell("$RXMATCH hit < out >> out")
        .says(2, "(standard input): input file is also the output\n");
    assert_eq!(fs::read_to_string(folder.path("out")).unwrap(), "hit\nfile:hit\n");
}
