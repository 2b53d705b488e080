//! Inputs that take many blocks and many threads.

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
