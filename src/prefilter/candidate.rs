//! What a search for literals finds.

use crate::span::Span;

/// The first place where a literal may be.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Candidate {
    /// A whole literal. If the prefilter is exact, that is a match.
    Literal(Span),
    /// Only the automaton can tell what is here.
    Unverified(usize),
}

impl Candidate {
    #[inline(always)]
    pub fn start(self) -> usize {
        match self {
            Candidate::Literal(span) => span.start,
            Candidate::Unverified(start) => start,
        }
    }
}
