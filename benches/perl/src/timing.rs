//! Races two engines, in this thread's CPU time.

use std::hint::black_box;

/// No pattern counts as more than this many times faster, or slower.
pub const CAP: f64 = 10.0;

fn cpu_seconds() -> f64 {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the pointer is to a `timespec`.
    unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time) };
    time.tv_sec as f64 + time.tv_nsec as f64 * 1e-9
}

/// The best time of each, taking turns, after one run in which they must count the same.
pub fn race(runs: [&mut dyn FnMut() -> usize; 2]) -> Option<[f64; 2]> {
    let [ours, theirs] = runs;
    (ours() == theirs()).then_some(())?;
    let time = |run: &mut dyn FnMut() -> usize| {
        let start = cpu_seconds();
        black_box(run());
        cpu_seconds() - start
    };
    let rounds = (0..7).map(|_| [time(ours), time(theirs)]);
    rounds.reduce(|best, round| [best[0].min(round[0]), best[1].min(round[1])])
}

pub fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|it| it.clamp(1.0 / CAP, CAP).ln()).sum::<f64>() / ratios.len() as f64).exp()
}
