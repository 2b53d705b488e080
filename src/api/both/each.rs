//! Iterators over every rule's own matches.

use std::fmt;
use std::iter::FusedIterator;

use super::{CaptureMatches, Captures, Match, Matches};
use crate::api::merge::Merge;

macro_rules! rule_iterator {
    ($(#[$doc:meta])* $name:ident: $rule:ident of $item:ident, $start:expr) => {
        $(#[$doc])*
        pub struct $name<'r, 'h>(Merge<$rule<'r, 'h>>);

        impl<'r, 'h> $name<'r, 'h> {
            pub(super) fn new(rules: impl Iterator<Item = (usize, $rule<'r, 'h>)>) -> Self {
                $name(Merge::new(rules, $start))
            }
        }

        impl<'h> Iterator for $name<'_, 'h> {
            type Item = (usize, $item<'h>);

            fn next(&mut self) -> Option<Self::Item> {
                self.0.next()
            }
        }

        impl FusedIterator for $name<'_, '_> {}

        impl fmt::Debug for $name<'_, '_> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($name)).finish_non_exhaustive()
            }
        }
    };
}

rule_iterator! {
    /// Each rule's matches, with its index. See [`RegexSet::find_each`](super::RegexSet::find_each).
    RuleMatches: Matches of Match, Match::start
}

rule_iterator! {
    /// The groups of each rule's matches, with its index.
    /// See [`RegexSet::captures_each`](super::RegexSet::captures_each).
    RuleCaptures: CaptureMatches of Captures, |groups| groups.get_match().start()
}
