//! Inputs that take many blocks and many threads.

use std::fs::File;
use std::os::unix::fs::FileExt;

use crate::folder::{Folder, piped};

#[test]
fn lines_may_end_anywhere_near_the_edge_of_a_block() {
    const EDGE: usize = 256 << 10;
    let lengths = [EDGE - 1, EDGE - 2, 0, 0, EDGE - 3, EDGE, 3 * EDGE + 1, 5, 9 * EDGE, 1];
    let text = lengths.map(|len| "x".repeat(len)).join("\n");
    let numbered: String =
        text.split('\n').zip(1..).map(|(line, number)| format!("{number}:{line}\n")).collect();
    let folder = Folder::new().with("file", &text);
    for run in [folder.run(&["-j3", "-n", "^x*$", "file"]), piped(&["-j3", "-n", "^x*$"], &text)] {
        assert!(run.stdout == numbered.as_bytes());
    }
}

#[test]
fn matches_are_found_in_a_huge_line() {
    let half = "ab ".repeat(1 << 20);
    piped(&["-ob", r"\d+"], format!("{half}12{half}3")).prints("3145728:12\n6291458:3\n");
}

#[test]
fn huge_lines_may_be_anywhere_in_a_mapped_file() {
    let huge = "ab ".repeat(2 << 20);
    for end in ["", "\n"] {
        let folder =
            Folder::new().with("file", format!("{huge}1\n2\n{huge}\n{huge}3\n4\n{huge}5{end}"));
        for threads in ["-j1", "-j3"] {
            folder.run(&[threads, "-no", r"\d$", "file"]).prints("1:1\n2:2\n4:3\n5:4\n6:5\n");
            folder.run(&[threads, "-vc", r"\d", "file"]).prints("1\n");
        }
        folder.run(&["-A1", "^4", "file"]).prints(format!("4\n{huge}5\n"));
    }
    // The terminator that is added falls on a page of its own.
    let folder = Folder::new().with("file", "a".repeat(8 << 20)).with("binary", huge + "1\0");
    folder.run(&["-c", "a$", "file"]).prints("1\n");
    folder.run(&["1$", "binary"]).says(0, "binary file matches");
}

/// Reading a terabyte would take many minutes.
#[test]
#[cfg(target_os = "linux")]
fn holes_are_skipped() {
    const HOLE: u64 = 1 << 40;
    let folder = Folder::new();
    let file = File::create(folder.path("file")).unwrap();
    file.write_all_at(b"key\n", 0).unwrap();
    file.write_all_at(b"key\n", HOLE + 4).unwrap();
    file.set_len(2 * HOLE + 8).unwrap();
    folder.run(&["-c", "key", "file"]).prints("2\n");
    folder.run(&["-vc", "key", "file"]).prints(format!("{}\n", 2 * HOLE));
    folder.run(&["key", "file"]).says(0, "binary file matches");
    folder.run(&["-zno", "key", "file"]).prints(format!("1:key\0{}:key\0", HOLE + 1));
}

#[test]
fn output_does_not_depend_on_the_number_of_threads() {
    let lines =
        |count: usize| (0..count).map(|number| format!("line {number}\n")).collect::<String>();
    let size = |index: usize| if index.is_multiple_of(100) { 150_000 } else { index };
    let folder = (0..300).fold(Folder::new(), |folder, index| {
        folder.with(format!("{}/{index}", index % 7), lines(size(index)))
    });
    let alone = folder.run(&["-j1", "-rn", "-C1", "77$"]);
    assert!(alone.stdout.len() > 100_000);
    for threads in ["-j2", "-j16"] {
        assert!(folder.run(&[threads, "-rn", "-C1", "77$"]).stdout == alone.stdout);
    }
}

#[test]
fn a_list_may_have_a_hundred_thousand_words() {
    let mut rng = fastrand::Rng::with_seed(0);
    let words: Vec<String> =
        (0..100_000).map(|_| (0..9).map(|_| rng.lowercase()).collect()).collect();
    let hit = format!("a {} b\n", words[77_777]);
    let folder =
        Folder::new().with("words", words.join("\n")).with("text", format!("no such word\n{hit}"));
    folder.run(&["-F", "-f", "words", "text"]).prints(hit);
}
