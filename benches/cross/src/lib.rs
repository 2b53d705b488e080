//! A short differential test that reaches every vector kernel, for aarch64 and for wasm.

use fastrand::Rng;

/// The library's kernels, with their own tests.
#[cfg(test)]
#[path = "../../../src/vector/mod.rs"]
#[allow(dead_code, unused_imports, reason = "the rest of the library is not here")]
mod vector;

const PIECES: [&str; 16] =
    ["a", "b", "e", "K", "ab", "the", "0", "7", "-", " ", "\n", "\"", "<", "é", "ж", "中"];

const CLASSES: [&str; 8] =
    ["[0-9]{3}", "[<>&]", "[a-z]{5}", r#""[^"]*""#, r"\s", "[а-я]", "[A-Z0-9]", "[a-z]+"];

fn word(rng: &mut Rng, pieces: usize) -> String {
    (0..pieces).map(|_| PIECES[rng.usize(..PIECES.len())]).collect()
}

fn pattern(rng: &mut Rng) -> String {
    let (branches, flags) = ([1, 1, 2, 5, 20, 90][rng.usize(..6)], ["", "(?i)"][rng.usize(..2)]);
    let has_classes = branches < 20 && rng.bool();
    let branch = |_| {
        let class = if has_classes { CLASSES[rng.usize(..CLASSES.len())] } else { "" };
        let pieces = rng.usize(usize::from(!has_classes)..5);
        let word = word(rng, pieces);
        if rng.bool() { word + class } else { class.to_owned() + &word }
    };
    flags.to_owned() + &Vec::from_iter((0..branches).map(branch)).join("|")
}

/// Returns how many matches `regex` and rxmatch agreed on, and panics if they differ.
#[unsafe(no_mangle)]
pub extern "C" fn agree(patterns: u32) -> usize {
    let (rng, mut matches) = (&mut Rng::with_seed(1), 0);
    for _ in 0..patterns {
        let pattern = pattern(rng);
        let ours = rxmatch::Regex::new(&pattern).expect("it compiles");
        let theirs = regex::Regex::new(&pattern).expect("it compiles");
        for longest in [8, 40, 150, 30_000] {
            let pieces = rng.usize(..longest);
            let text = word(rng, pieces);
            let expected = Vec::from_iter(theirs.find_iter(&text).map(|it| it.range()));
            matches += expected.len();
            assert!(ours.find_iter(&text).map(|it| it.range()).eq(expected), "{pattern:?}");
        }
    }
    matches
}

#[test]
fn matches_are_those_of_regex() {
    assert!(agree(200) > 10_000);
}
