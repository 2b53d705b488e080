//! Finds the groups of a match: by the DFA, and by simulation when that has no room.

use super::around_groups::AroundGroups;
use super::matcher::{Matcher, Role, new_dfa};
use crate::dfa::{Dfa, Input, Outcome};
use crate::nfa::{Shape, Simulation, Slot};
use crate::span::Span;
use crate::syntax::hir::Side;

impl Matcher {
    /// Finds the leftmost match, and sets its groups in `slots`, which must be unset.
    #[inline]
    pub fn captures(&mut self, text: &[u8], start: usize, slots: &mut [Slot]) -> bool {
        if self.program.is_anchored(Side::Behind) {
            let start = self.align(text, start);
            match self.one_pass(text, start, slots) {
                Outcome::Match { .. } => return true,
                Outcome::NoMatch => return false,
                Outcome::GaveUp => {}
            }
        }
        self.two_passes(text, start, slots)
    }

    #[inline(never)]
    fn two_passes(&mut self, text: &[u8], start: usize, slots: &mut [Slot]) -> bool {
        self.leftmost(text, start).map(|span| self.groups(text, span, slots)).is_some()
    }

    /// Looks for the match that starts at `start` and for its groups, in one pass. `slots` must be
    /// unset, and are left so unless there is a match.
    #[inline(always)]
    pub fn one_pass(&mut self, text: &[u8], start: usize, slots: &mut [Slot]) -> Outcome {
        let input = &Input::whole(text);
        match self.facts.captures_around {
            true => {
                self.with_look_around(text, slots, &mut |this, all| this.pass(input, start, all))
            }
            false => self.pass(input, start, slots),
        }
    }

    /// How far the latest pass for groups read.
    #[inline(always)]
    pub fn end_of_pass(&self) -> usize {
        self.dfas[Role::Groups as usize].as_deref().map_or(0, Dfa::at)
    }

    /// As `one_pass`, but for a look-around's groups it only notes where that was passed.
    #[inline(always)]
    fn pass(&mut self, input: &Input<'_>, start: usize, slots: &mut [Slot]) -> Outcome {
        let new = || new_dfa(&self.program, Role::Groups);
        let dfa = self.dfas[Role::Groups as usize].get_or_insert_with(new);
        let outcome = dfa.groups(0, input, start, &mut self.trail, &mut self.probes, slots);
        match outcome {
            Outcome::Match { end } => set_whole(slots, Span { start, end }),
            _ => slots.fill(0),
        }
        outcome
    }

    /// Lets `find` note where look-arounds were passed too, and then runs their groups from there.
    #[inline(never)]
    fn with_look_around(
        &mut self,
        text: &[u8],
        slots: &mut [Slot],
        find: &mut dyn FnMut(&mut Self, &mut [Slot]) -> Outcome,
    ) -> Outcome {
        let new = || Box::new(AroundGroups::new(&self.program));
        let mut groups = self.around_groups.take().unwrap_or_else(new);
        let outcome = find(self, groups.unset_slots());
        groups.finish(text, &mut self.probes, slots);
        self.around_groups = Some(groups);
        outcome
    }

    /// Sets the groups of the match that read `span` in `slots`, which must be unset. Like
    /// `reported`, this is the last that is asked of a match, so `\G` moves to its end.
    pub fn groups(&mut self, text: &[u8], span: Span, slots: &mut [Slot]) {
        if slots.len() > 2 || self.facts.moves_start {
            let mut find = |this: &mut Self, slots: &mut [Slot]| this.pass_over(text, span, slots);
            match self.facts.captures_around {
                true => self.with_look_around(text, slots, &mut find),
                false => find(self, slots),
            };
        }
        set_whole(slots, span);
        self.probes.search_start = span.end;
    }

    fn pass_over(&mut self, text: &[u8], span: Span, slots: &mut [Slot]) -> Outcome {
        if let Outcome::GaveUp = self.pass(&Input { text, limit: span.end + 1 }, span.start, slots)
        {
            let (nfa, config) = (self.program.nfa(Shape::Capturing), self.program.dfa_config());
            let new = || Box::new(Simulation::new(nfa, config.scratch_limit()));
            self.simulation.get_or_insert_with(new).groups(text, span, &mut self.probes, slots);
        }
        Outcome::Match { end: span.end }
    }

    /// Applies `\K` to a match.
    #[inline(always)]
    pub fn reported(&mut self, text: &[u8], span: Span) -> Span {
        let start = if self.facts.moves_start { self.kept_start(text, span) } else { span.start };
        self.probes.search_start = span.end;
        Span { start, ..span }
    }

    #[inline(never)]
    fn kept_start(&mut self, text: &[u8], span: Span) -> usize {
        let mut slots = std::mem::take(&mut self.spare_slots);
        slots.clear();
        slots.resize(2 * self.program.names.len(), 0);
        self.groups(text, span, &mut slots);
        let start = slots[0] - 1;
        self.spare_slots = slots;
        start
    }
}

/// Sets group 0, whose start `\K` may have set already.
#[inline]
fn set_whole(slots: &mut [Slot], span: Span) {
    (slots[0], slots[1]) = (slots[0].max(span.start + 1), span.end + 1);
}
