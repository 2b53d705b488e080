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

impl Default for Tuning {
    fn default() -> Tuning {
        Tuning { engine: Engine::Auto, shortcuts: true, vectors: true }
    }
}

#[cfg(feature = "tuning")]
thread_local!(static WORK: std::cell::Cell<u64> = const { std::cell::Cell::new(0) });

/// Counts rounds of a loop whose length depends on the pattern.
#[inline(always)]
pub(crate) fn count_work(_rounds: usize) {
    #[cfg(feature = "tuning")]
    WORK.set(WORK.get() + _rounds as u64);
}

/// What this thread has spent on analysing patterns, stepping their NFAs, and searching rules apart.
#[cfg(feature = "tuning")]
pub fn work() -> u64 {
    WORK.get()
}
