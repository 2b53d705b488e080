//! Has the automata answer the look-arounds that can read far, such as `(?!.*z)`.
//!
//! The backtracker would read to the end of the text for each candidate. The core remembers what it
//! has read, so all its answers about one text take linear time together.

use std::sync::{Arc, OnceLock};

use crate::core::{Loan, Matcher, Pool, Program, Settings};
use crate::span::Span;
use crate::syntax::hir::{Around, Hir};
use crate::tuning::Knob;
use crate::unicode::utf8;

/// In a text shorter than this, and for so many first questions, the backtracker is left to read.
const SHORT_TEXT: Knob = Knob::new(512, 0);
const FREE_QUESTIONS: Knob = Knob::new(8, 0);

/// A look-around as a program of its own, compiled when it is first asked about.
#[derive(Default)]
pub(super) struct Delegate {
    program: OnceLock<Arc<Program>>,
    matchers: Pool<Matcher>,
}

/// The look-arounds of one pattern.
#[derive(Clone, Copy)]
pub(super) struct Delegates<'r> {
    /// The pattern's superset, whose settings they share.
    pub whole: &'r Program,
    pub arounds: &'r [Arc<Around>],
    pub each: &'r [Delegate],
}

impl<'r> Delegates<'r> {
    #[cold]
    fn lend(self, index: usize) -> Loan<'r, Matcher> {
        let (Delegate { program, matchers }, around) = (&self.each[index], &self.arounds[index]);
        let program = program.get_or_init(|| {
            // Together they get what one other DFA does.
            let dfa_size_limit = Some(self.whole.dfa_config().size_limit / self.each.len());
            let settings = Settings { dfa_size_limit, ..self.whole.settings.clone() };
            let pattern = Hir::around(around.side, around.negated, around.body.clone());
            Arc::new(self.whole.part(pattern, settings))
        });
        let mut matcher = matchers.get(|| Matcher::new(program));
        matcher.forget_text();
        matcher
    }
}

#[cfg(feature = "tuning")]
impl Delegate {
    pub fn steps(&self) -> u64 {
        self.program.get().map_or(0, |it| self.matchers.get(|| Matcher::new(it)).usage().0)
    }
}

/// What the automata have learnt of the look-arounds in one text.
#[derive(Default)]
pub(super) struct Knowledge<'r> {
    matchers: Vec<Option<Loan<'r, Matcher>>>,
    questions: usize,
}

impl<'r> Knowledge<'r> {
    /// Whether the look-around at `index` holds at `at`, unless that is left to the backtracker.
    pub fn ask(
        &mut self,
        delegates: Delegates<'r>,
        index: usize,
        text: &[u8],
        at: usize,
    ) -> Option<bool> {
        self.questions += 1;
        let is_cheap = text.len() < SHORT_TEXT.get() || self.questions <= FREE_QUESTIONS.get();
        // The automata start no match inside a character.
        if is_cheap || utf8::floor_boundary(text, at) != at {
            return None;
        }
        self.matchers.resize_with(delegates.each.len(), || None);
        let matcher = self.matchers[index].get_or_insert_with(|| delegates.lend(index));
        Some(matcher.anchored(text, Span { start: at, end: at }).is_some())
    }
}
