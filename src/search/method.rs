//! Chooses how a program is searched, once, when it is compiled.

use std::sync::Arc;

use crate::core::Program;
use crate::literals::Frequencies;
use crate::nfa::Preference;
use crate::prefilter::Prefilter;
use crate::syntax::hir::Side;
use crate::tuning::Shortcut;
use crate::vector::Isa;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Strategy {
    /// The core alone. It is all that a pattern needs whose matches start where the text does.
    Core,
    /// Every match ends where the text does, so a reverse search from there reads only what it must.
    /// The furthest start that it finds is the leftmost.
    FromEnd,
    /// The pattern is nothing but literals, so one that the prefilter finds is the leftmost match.
    Literals,
    /// The DFA runs forward, and whenever it has no thread, a prefilter or lanes move it on.
    Skipping,
}

/// A program, and how it is searched.
#[derive(Clone, Debug)]
pub(super) struct Method {
    pub program: Arc<Program>,
    pub strategy: Strategy,
    pub prefilter: Option<Arc<Prefilter>>,
}

impl Method {
    pub fn choose(program: Program) -> Method {
        let (tuning, prior) = (program.settings.tuning, Frequencies::PRIOR);
        let from_end = tuning.allows(Shortcut::ReverseFromEnd) && !program.settings.is_set;
        let (strategy, prefilter) = if !tuning.shortcuts || program.is_anchored(Side::Behind) {
            (Strategy::Core, None)
        } else if from_end && program.is_anchored(Side::Ahead) {
            (Strategy::FromEnd, None)
        } else if let exact @ Some(_) = prefilter(&program, Strategy::Literals, prior) {
            (Strategy::Literals, exact)
        } else {
            (Strategy::Skipping, prefilter(&program, Strategy::Skipping, prior))
        };
        Method { program: Arc::new(program), strategy, prefilter }
    }
}

/// The prefilter that `strategy` needs, for a text with these frequencies.
pub(super) fn prefilter(
    program: &Program,
    strategy: Strategy,
    frequencies: &Frequencies,
) -> Option<Arc<Prefilter>> {
    let Program { patterns, settings, moves_start, .. } = program;
    let isa = Isa::detect(settings.tuning.vectors);
    let prefilter = match (strategy, &patterns[..]) {
        _ if !Shortcut::Prefilter.is_on() => None,
        (Strategy::Literals, [only])
            if !settings.is_set && !moves_start && Shortcut::ExactLiterals.is_on() =>
        {
            Prefilter::exact(only, settings.preference == Preference::Longest, frequencies, isa)
        }
        (Strategy::Literals, _) => None,
        _ => Prefilter::new(patterns, frequencies, isa),
    };
    prefilter.map(Arc::new)
}
