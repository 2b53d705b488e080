//! The time from `[ab]*a[ab]{N}` to its minimal DFA, against regex-automata and automata-lib.
//!
//! `N` is the first argument, 16 by default. `python3` must have automata-lib. The exit status is 1
//! if a target is missed.

use std::process::{Command, ExitCode};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::{Anchored, Input, MatchKind};
use rxmatch::automata::Reader;

/// How long regex-automata is given. Its time grows some fivefold with each step of `N`.
const PATIENCE: Duration = Duration::from_secs(30);

fn main() -> ExitCode {
    let n: usize = std::env::args().nth(1).map_or(16, |it| it.parse().expect("N is a number"));
    let pattern = format!("[ab]*a[ab]{{{n}}}");
    let mut runs: Vec<f64> = (0..5).map(|_| rxmatch(&pattern, n)).collect();
    runs.sort_by(f64::total_cmp);
    let ours = runs[runs.len() / 2];
    println!("{pattern}, {} states\n{:<16}{ours:>9.3} s", 2 << n, "rxmatch");

    let mut is_met = true;
    let mut report = |name: &str, seconds: f64, target: f64| {
        println!("{name:<16}{seconds:>9.3} s  {:.1}x ours, target {target}x", seconds / ours);
        is_met &= seconds / ours >= target;
    };
    report("automata-lib", automata_lib(n), 20.0);
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || sender.send(regex_automata(&pattern, n)));
    match receiver.recv_timeout(PATIENCE) {
        Ok(seconds) => report("regex-automata", seconds, 1.0),
        Err(mpsc::RecvTimeoutError::Timeout) => {
            report("regex-automata >", PATIENCE.as_secs_f64(), 1.0)
        }
        Err(error) => panic!("regex-automata failed: {error}"),
    }
    if is_met { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn timed<T>(build: impl FnOnce() -> T) -> (f64, T) {
    let start = Instant::now();
    let built = build();
    (start.elapsed().as_secs_f64(), built)
}

fn rxmatch(pattern: &str, n: usize) -> f64 {
    let reader = Reader::new().alphabet("ab".parse().unwrap());
    let (seconds, dfa) = timed(|| reader.pattern(pattern).unwrap().minimize().unwrap());
    assert_eq!(dfa.state_count(), 2 << n);
    seconds
}

fn regex_automata(pattern: &str, n: usize) -> f64 {
    let config = dense::Config::new()
        .minimize(true)
        .accelerate(false)
        .start_kind(StartKind::Anchored)
        .match_kind(MatchKind::All);
    let (seconds, dfa) = timed(|| dense::Builder::new().configure(config).build(pattern).unwrap());
    let word = format!("ba{}", "b".repeat(n));
    let found = dfa.try_search_fwd(&Input::new(&word).anchored(Anchored::Yes)).unwrap();
    assert_eq!(found.map(|end| end.offset()), Some(word.len()));
    seconds
}

fn automata_lib(n: usize) -> f64 {
    let args = ["-c", include_str!("peer.py"), &n.to_string()];
    let output = Command::new("python3").args(args).output().expect("python3 runs");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let printed = String::from_utf8(output.stdout).unwrap();
    let (seconds, states) = printed.trim().split_once(' ').unwrap();
    assert_eq!(states.parse(), Ok(2_usize << n));
    seconds.parse().unwrap()
}
