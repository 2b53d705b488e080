//! Turns a failing case into a small one that still fails.

use std::cell::Cell;
use std::panic;
use std::sync::Once;
use std::time::{Duration, Instant};

use super::case::{Case, Options, Setup};
use super::{Verdict, knobs};

pub type Property = fn(&Case) -> Verdict;

const PATIENCE: Duration = Duration::from_secs(5);

/// Checks `property`, and reports a failure by the smallest case found for it.
pub fn verify(case: &Case, property: Property) -> Verdict {
    let Err(fault) = outcome(case, property) else { return Ok(()) };
    let mut search = Search { case: case.clone(), fault, property, start: Instant::now() };
    loop {
        let before = search.case.clone();
        search.pass();
        if search.case == before {
            // Shrinking can slip from one fault to another, so the first is shown too.
            let (count, first) =
                (case.patterns.len(), &case.patterns[..case.patterns.len().min(8)]);
            let origin = format!("shrunk from {count} patterns, first {first:?}");
            return Err(format!("{}{}\n{origin}", search.case, search.fault));
        }
    }
}

/// The property's verdict, with a panic as one more way to fail, and a silent one.
fn outcome(case: &Case, property: Property) -> Verdict {
    thread_local!(static CAUGHT: Cell<Option<String>> = const { Cell::new(None) });
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |info| match CAUGHT.take() {
            Some(_) => CAUGHT.set(Some(info.to_string())),
            None => report(info),
        }));
    });
    CAUGHT.set(Some(String::new()));
    let result = panic::catch_unwind(|| knobs::with(case.knobs, || property(case)));
    let message = CAUGHT.take();
    result.unwrap_or_else(|_| Err(message.unwrap_or_default()))
}

struct Search {
    case: Case,
    fault: String,
    property: Property,
    start: Instant,
}

impl Search {
    fn pass(&mut self) {
        self.thin(1, |case| case.setups.clone(), |case, setups| case.setups = setups);
        self.attempt(|case| case.knobs = None);
        self.thin(0, |case| case.texts.clone(), |case, texts| case.texts = texts);
        self.thin(1, |case| case.patterns.clone(), |case, patterns| case.patterns = patterns);
        self.attempt(|case| case.setups = vec![Setup::default()]);
        self.attempt(|case| case.setups[0].dfa_size_limit = None);
        self.attempt(|case| case.options.flags = Options::STR.flags);
        self.attempt(|case| case.options.line_terminator = b'\n');
        for index in 0..self.case.texts.len() {
            self.thin(0, |case| case.texts[index].clone(), |case, text| case.texts[index] = text);
        }
        for index in 0..self.case.patterns.len() {
            let chars = |case: &Case| case.patterns[index].chars().collect();
            self.thin(0, chars, |case, chars| case.patterns[index] = String::from_iter(chars));
            self.unwrap_groups(index);
        }
    }

    /// Removes runs of items from a list in the case, long runs first.
    fn thin<T>(
        &mut self,
        fewest: usize,
        get: impl Fn(&Case) -> Vec<T>,
        set: impl Fn(&mut Case, Vec<T>),
    ) {
        let mut run = get(&self.case).len();
        while run > 0 {
            let mut at = 0;
            loop {
                if self.is_out_of_time() {
                    return;
                }
                let mut items = get(&self.case);
                if at + run > items.len() || items.len() - run < fewest {
                    break;
                }
                items.drain(at..at + run);
                if !self.attempt(|case| set(case, items)) {
                    at += if run > 12 { run } else { 1 };
                }
            }
            run = if run > 12 { run / 2 } else { run - 1 };
        }
    }

    fn unwrap_groups(&mut self, index: usize) {
        let pattern = self.case.patterns[index].clone();
        for (open, _) in pattern.match_indices('(') {
            let inside = &pattern[open + 1..];
            let inside = inside.strip_prefix("?:").unwrap_or(inside);
            for (close, _) in inside.match_indices(')') {
                let bare = [&pattern[..open], &inside[..close], &inside[close + 1..]].concat();
                if self.attempt(|case| case.patterns[index] = bare) {
                    return;
                }
            }
        }
    }

    fn is_out_of_time(&self) -> bool {
        self.start.elapsed() > PATIENCE
    }

    /// Keeps a change if the case still fails.
    fn attempt(&mut self, change: impl FnOnce(&mut Case)) -> bool {
        if self.is_out_of_time() {
            return false;
        }
        let mut case = self.case.clone();
        change(&mut case);
        let is_searchable = |text: &Vec<u8>| case.options.bytes || str::from_utf8(text).is_ok();
        if !case.texts.iter().all(is_searchable) {
            return false;
        }
        let Err(fault) = outcome(&case, self.property) else { return false };
        (self.case, self.fault) = (case, fault);
        true
    }
}
