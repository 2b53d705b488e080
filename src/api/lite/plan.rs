//! The core with nothing on top, answering what the shared API asks of `search::Plan`.

use std::sync::Arc;

use crate::Error;
use crate::core::{Extras, Labels, Loan, Matcher, Names, Pool, Program, Settings};
use crate::dfa::Input;
use crate::nfa::Slot;
use crate::span::Span;
use crate::syntax::{self, Parsed};

pub(super) struct BarePlan {
    program: Arc<Program>,
    matchers: Pool<Matcher>,
    pub names: Arc<Names>,
    pub sources: [String; 1],
}

impl BarePlan {
    pub fn new(pattern: &str, settings: &Settings) -> Result<BarePlan, Error> {
        let Parsed { hir, names, static_groups, .. } =
            syntax::parse_lite(pattern, &settings.syntax)?;
        let (names, room) =
            (Arc::new(Names::new(names, static_groups)), settings.syntax.lite_room());
        let program =
            Program::new(vec![hir], Arc::clone(&names), settings.clone(), room, Extras::default())?;
        let sources = [pattern.to_owned()];
        Ok(BarePlan { program: Arc::new(program), matchers: Pool::default(), names, sources })
    }

    /// Returns `start`, unless the text from there is too short for a match.
    #[inline]
    pub fn screen(&self, text: &[u8], start: usize) -> Option<usize> {
        (text.len().checked_sub(start)? >= self.program.min_len).then_some(start)
    }

    /// With no look-around, a matcher has nothing to forget of the text before.
    fn matcher(&self) -> Loan<'_, Matcher> {
        self.matchers.get(|| Matcher::new(&self.program))
    }

    /// The end of some match, found as early as possible.
    pub fn earliest(&self, text: &[u8], start: usize) -> Option<usize> {
        self.screen(text, start).and_then(|start| self.matcher().earliest(text, start))
    }

    /// The leftmost match.
    pub fn find(&self, text: &[u8], start: usize) -> Option<Span> {
        self.screen(text, start).and_then(|start| self.matcher().leftmost(text, start))
    }

    /// Sets the groups of the leftmost match in `slots`, which must be unset. Returns what `label`
    /// makes of the groups' labels.
    pub fn captures<T>(
        &self,
        text: &[u8],
        start: usize,
        slots: &mut [Slot],
        label: fn(&Labels) -> T,
    ) -> Option<T> {
        let mut matcher = self.matcher();
        matcher.captures(text, start, slots).then(|| label(&matcher.labels))
    }

    #[cfg(feature = "tuning")]
    pub fn steps(&self) -> u64 {
        self.matcher().usage().0
    }
}

/// The matches of a text.
pub(super) struct BareMatches<'r, 't> {
    matcher: Loan<'r, Matcher>,
    text: &'t [u8],
    pub groups: usize,
}

impl<'r, 't> BareMatches<'r, 't> {
    pub fn new(plan: &'r BarePlan, text: &'t [u8], start: usize) -> BareMatches<'r, 't> {
        let mut matcher = plan.matcher();
        matcher.begin_iteration(text, start);
        BareMatches { matcher, text, groups: plan.names.len() }
    }

    pub fn next(&mut self) -> Option<Span> {
        self.matcher.next(&Input::whole(self.text))
    }

    /// Sets the groups of the next match in `slots`, which must be unset.
    pub fn next_captures(&mut self, slots: &mut [Slot]) -> bool {
        self.next().map(|span| self.matcher.groups(self.text, span, slots)).is_some()
    }

    pub fn labels(&self) -> Labels {
        self.matcher.labels.clone()
    }
}
