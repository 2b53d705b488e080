//! Runs the cases of a random test.
//!
//! `GREP_CASES` sets the number of cases for each test, and `GREP_SEED` the first seed.

use std::io::{Write, stderr};
use std::process::Command;

use fastrand::Rng;

/// Calls `case` with each seed, or says that there is no `peer` with a `version` to compare with.
pub fn for_each(usual_count: u64, peer: &str, version: &str, case: impl Fn(&mut Rng)) {
    let answer = Command::new(peer).arg("--version").output();
    if !answer.is_ok_and(|answer| answer.stdout.starts_with(version.as_bytes())) {
        // Not `eprintln!`, which the test harness would swallow.
        let notice = format!("SKIPPED: {version} is not installed\n");
        return stderr().write_all(notice.as_bytes()).unwrap();
    }
    let setting = |name: &str| std::env::var(name).ok().map(|value| value.parse::<u64>().unwrap());
    let first = setting("GREP_SEED").unwrap_or(0);
    for seed in first..first + setting("GREP_CASES").unwrap_or(usual_count) {
        println!("seed {seed}");
        case(&mut Rng::with_seed(seed));
    }
}

pub fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}
