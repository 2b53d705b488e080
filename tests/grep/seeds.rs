//! Runs the cases of a random test.
//!
//! `GREP_CASES` sets the number of cases for each test, and `GREP_SEED` the first seed.

use std::io::{Write, stderr};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::Command;

use fastrand::Rng;

/// Calls `test`, or says that there is no `peer` with a `version` to run it with. That is a
/// failure if `GREP_PEERS` is set, as it is where they have been installed for the purpose.
pub fn once(peer: &str, version: &str, test: impl FnOnce()) {
    let answer = Command::new(peer).arg("--version").output();
    let answer = answer.map_or(String::new(), |it| String::from_utf8_lossy(&it.stdout).into());
    if answer.starts_with(version) && !answer.contains("rxmatch") {
        return test();
    }
    assert!(std::env::var_os("GREP_PEERS").is_none(), "{version} is not installed");
    // Not `eprintln!`, which the test harness would swallow.
    stderr().write_all(format!("SKIPPED: {version} is not installed\n").as_bytes()).unwrap();
}

/// Calls `case` with each seed, if there is a `peer` to compare with. `GREP_KEEP_GOING` makes it
/// go on after a failure.
pub fn for_each(usual_count: u64, peer: &str, version: &str, case: impl Fn(&mut Rng)) {
    let setting = |name: &str| std::env::var(name).ok().map(|value| value.parse::<u64>().unwrap());
    let first = setting("GREP_SEED").unwrap_or(0);
    once(peer, version, || {
        let mut failures = 0;
        for seed in first..first + setting("GREP_CASES").unwrap_or(usual_count) {
            println!("seed {seed}");
            let run = AssertUnwindSafe(|| case(&mut Rng::with_seed(seed)));
            failures += u64::from(catch_unwind(run).is_err());
            assert!(failures == 0 || setting("GREP_KEEP_GOING").is_some(), "seed {seed} failed");
        }
        assert_eq!(failures, 0);
    });
}

pub fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}
