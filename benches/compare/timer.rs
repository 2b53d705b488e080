//! The three ways to time a row.

use std::hint::black_box;
use std::time::{Duration, Instant};

use criterion::{Criterion, SamplingMode};

use crate::suite::engines::Job;

const SAMPLES: usize = 10;

pub enum Timer {
    /// The median of criterion's samples.
    Criterion(Box<Criterion>),
    /// The best of a few short runs, with the engines taking turns.
    Quick,
    /// The mean of one long run of one column: the named one, or else the first.
    Loop(Duration, Option<String>),
}

impl Timer {
    pub fn from_env() -> Timer {
        if let Ok(seconds) = std::env::var("LOOP") {
            let length = Duration::from_secs_f64(seconds.parse().expect("LOOP is in seconds"));
            Timer::Loop(length, std::env::var("ENGINE").ok())
        } else if std::env::var("QUICK").is_ok_and(|quick| quick != "0") {
            Timer::Quick
        } else {
            let criterion = Criterion::default().sample_size(SAMPLES).nresamples(2000);
            Timer::Criterion(Box::new(criterion.warm_up_time(Duration::from_millis(20))))
        }
    }

    /// Nanoseconds for one run of each named job. A shared machine slows down for seconds at a
    /// time, so one round may be unfair to one engine.
    pub fn best_of_rounds(&mut self, id: &str, jobs: &[Option<(&str, Job)>]) -> Vec<Option<f64>> {
        let rounds = std::env::var("ROUNDS").map_or(1, |n| n.parse().expect("ROUNDS is a count"));
        let mut best = self.time(id, jobs);
        for _ in 1..rounds {
            for (best, time) in best.iter_mut().zip(self.time(id, jobs)) {
                *best = best.zip(time).map(|(best, time)| best.min(time));
            }
        }
        best
    }

    fn time(&mut self, id: &str, jobs: &[Option<(&str, Job)>]) -> Vec<Option<f64>> {
        match self {
            Timer::Criterion(criterion) => {
                let mut time = |(column, job): &(&str, Job)| median(criterion, id, column, job);
                jobs.iter().map(|job| job.as_ref().map(&mut time)).collect()
            }
            Timer::Quick => best(jobs),
            Timer::Loop(length, engine) => {
                let time = |(index, job): (usize, &Option<(&str, Job)>)| {
                    let (column, job) = job.as_ref()?;
                    let is_chosen = engine.as_ref().map_or(index == 0, |name| name == column);
                    is_chosen.then(|| mean(job, *length))
                };
                jobs.iter().enumerate().map(time).collect()
            }
        }
    }
}

/// The count of one run, and its nanoseconds.
pub fn once(job: &Job) -> (usize, f64) {
    let start = Instant::now();
    (job(), start.elapsed().as_nanos() as f64)
}

/// How long `runs` runs take.
pub fn elapsed(job: &Job, runs: u64) -> Duration {
    let start = Instant::now();
    for _ in 0..runs {
        black_box(job());
    }
    start.elapsed()
}

fn median(criterion: &mut Criterion, id: &str, column: &str, job: &Job) -> f64 {
    let length = Duration::from_millis(150).max(elapsed(job, 1) * (SAMPLES as u32 + 1));
    let mut samples = Vec::new();
    let mut group = criterion.benchmark_group(id);
    group.sampling_mode(SamplingMode::Flat).measurement_time(length);
    group.bench_function(column, |bencher| {
        bencher.iter_custom(|runs| {
            let time = elapsed(job, runs);
            samples.push(time.as_nanos() as f64 / runs as f64);
            time
        });
    });
    group.finish();
    // The calls before the last ones were the warm-up.
    let mut samples = samples.split_off(samples.len() - SAMPLES);
    samples.sort_by(f64::total_cmp);
    samples[SAMPLES / 2]
}

fn best(jobs: &[Option<(&str, Job)>]) -> Vec<Option<f64>> {
    const BUDGET: Duration = Duration::from_millis(40);
    const TURN: Duration = Duration::from_millis(2);
    let mut best = vec![None::<f64>; jobs.len()];
    let mut spent = vec![Duration::ZERO; jobs.len()];
    for _ in 0..BUDGET.div_duration_f64(TURN) as u32 {
        for ((job, best), spent) in jobs.iter().zip(&mut best).zip(&mut spent) {
            if let Some((_, job)) = job
                && *spent < BUDGET
            {
                let start = Instant::now();
                let time = mean(job, TURN);
                *best = Some(best.map_or(time, |best| best.min(time)));
                *spent += start.elapsed();
            }
        }
    }
    best
}

/// Runs for at least `length`, in growing batches so that reading the clock costs nothing.
fn mean(job: &Job, length: Duration) -> f64 {
    let (mut runs, mut time) = (0, Duration::ZERO);
    while time < length {
        let batch = runs / 4 + 1;
        time += elapsed(job, batch);
        runs += batch;
    }
    time.as_nanos() as f64 / runs as f64
}
