//! Switches that force one way of searching, so that tests can compare each with the others.
//! They never change a result, and they are not a stable API.

/// How a regex may search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tuning {
    /// Which automaton runs.
    pub engine: Engine,
    /// Whether anything may spare the automaton from reading each symbol in turn.
    pub shortcuts: bool,
    /// Whether to use the processor's vector instructions, or the portable kernels.
    pub vectors: bool,
}

/// An automaton to search with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "tuning"), allow(dead_code))]
pub enum Engine {
    /// The DFA, and the NFA while the DFA's cache thrashes.
    Auto,
    /// The DFA, however often its cache is cleared.
    Dfa,
    /// The NFA, with nothing cached.
    Nfa,
    /// The rules of a set, or the branches of an alternation, each by itself.
    Rules,
}

/// A way to spare the automaton work, which a benchmark can switch off to see what it earns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "docs/architecture.md describes each")]
pub enum Shortcut {
    Prefilter,
    ExactLiterals,
    HashedLiterals,
    Sampling,
    LiteralScreen,
    HeadScreen,
    ReverseFromEnd,
    Acceleration,
    Lanes,
    Batches,
    OnePass,
    RulesApart,
    Markers,
    Dictionary,
}

impl Shortcut {
    pub(crate) fn is_on(self) -> bool {
        #[cfg(feature = "tuning")]
        return SWITCHED_OFF.get() != Some(self);
        #[cfg(not(feature = "tuning"))]
        true
    }
}

impl Tuning {
    pub(crate) fn allows(&self, shortcut: Shortcut) -> bool {
        self.shortcuts && shortcut.is_on()
    }
}

impl Default for Tuning {
    fn default() -> Tuning {
        Tuning { engine: Engine::Auto, shortcuts: true, vectors: true }
    }
}

#[cfg(feature = "tuning")]
thread_local! {
    static WORK: std::cell::Cell<u64> = const { std::cell::Cell::new(0) };
    static SEED: std::cell::Cell<Option<u64>> = const { std::cell::Cell::new(None) };
    static SWITCHED_OFF: std::cell::Cell<Option<Shortcut>> = const { std::cell::Cell::new(None) };
}

/// Switches one shortcut off, for the regexes that this thread builds and searches with from now on.
#[cfg(feature = "tuning")]
pub fn switch_off(shortcut: Option<Shortcut>) {
    SWITCHED_OFF.set(shortcut);
}

/// Shrinks every window, threshold and cache on this thread, each by its own draw from `seed`, so
/// that a short text crosses them all. `None` restores their real values.
#[cfg(feature = "tuning")]
pub fn shrink(seed: Option<u64>) {
    SEED.set(seed);
}

/// A window, a threshold or the size of a cache. No result depends on its value.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "tuning"), allow(dead_code))]
pub(crate) struct Knob {
    real: usize,
    least: usize,
    /// Where it is defined, which tells its draw from those of others.
    line: u32,
}

impl Knob {
    /// One that tests may turn down from `real` as far as `least`.
    #[track_caller]
    pub const fn new(real: usize, least: usize) -> Knob {
        Knob { real, least, line: std::panic::Location::caller().line() }
    }

    #[inline(always)]
    pub fn get(self) -> usize {
        #[cfg(feature = "tuning")]
        if let Some(seed) = SEED.get() {
            return self.drawn(seed);
        }
        self.real
    }

    pub const fn real(self) -> usize {
        self.real
    }

    /// As `get`, for a size that is turned down to a small multiple of `unit`.
    #[inline(always)]
    pub fn times(self, unit: usize) -> usize {
        self.get().saturating_mul(unit).min(self.real)
    }

    /// One draw in four keeps the real value, and the others favour the smallest.
    #[cfg(feature = "tuning")]
    #[cold]
    fn drawn(self, seed: u64) -> usize {
        let mix = |hash: u64, word: u64| {
            let product = u128::from(hash ^ word) * u128::from(crate::hash::SPREAD);
            (product >> 64) as u64 ^ product as u64
        };
        let draw = [seed, self.real as u64, self.line.into(), 1].into_iter().fold(1 << 40, mix);
        let spread = [4, 24, 24 + self.real / 256][(draw >> 8) as usize % 3];
        match draw % 4 {
            0 => self.real,
            _ => self.real.min(self.least + (draw >> 32) as usize % spread),
        }
    }
}

/// Counts rounds of a loop whose length depends on the pattern.
#[inline(always)]
pub(crate) fn count_work(_rounds: usize) {
    #[cfg(feature = "tuning")]
    WORK.set(WORK.get() + _rounds as u64);
}

/// What this thread has spent on analysing patterns, stepping their NFAs, backing up from literals,
/// and searching rules apart.
#[cfg(feature = "tuning")]
pub fn work() -> u64 {
    WORK.get()
}
