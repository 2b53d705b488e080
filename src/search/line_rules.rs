//! Rewrites patterns so that they see each line of a buffer as a text of its own.
//!
//! Here they are kept from reading the terminator. The alphabet does the rest, by showing it to
//! assertions as an edge.

use std::sync::Arc;

use crate::core::LineRules;
use crate::memo::Memo;
use crate::nfa::spell;
use crate::syntax::hir::{Hir, Look, Node, Side};
use crate::syntax::{Flags, Options};
use crate::unicode::property::Perl;
use crate::unicode::{CharSet, byte_unit};

impl LineRules {
    /// One pattern for all of `patterns`, or `None` if that passes the size limit.
    pub(super) fn confine(
        self,
        patterns: Vec<Hir>,
        terminator: u8,
        options: &Options,
    ) -> Option<Hir> {
        let any = if patterns.is_empty() { Hir::nothing() } else { Hir::alternation(patterns) };
        let mut pattern = self.bounded(any, options);
        if !terminator.is_ascii() {
            // It may be a part of a character.
            pattern = spell::in_bytes(&[pattern], options)?.pop()?;
        }
        let (terminator, mut trimmed) = (byte_unit(terminator), Memo::default());
        let line_start = || Hir::look(Look::TextStart);
        // Thousands of patterns may end in `$`, and must share one look-around.
        let last_cr = Hir::concat(vec![Hir::literal(vec![b'\r'.into()]), Hir::look(Look::TextEnd)]);
        let before_last_cr = Hir::around(Side::Ahead, false, last_cr.clone());
        let not_after_last_cr = Hir::around(Side::Behind, true, last_cr);
        let has_crlf = options.flags.has(Flags::CRLF);
        Some(pattern.map(&mut |leaf| match &leaf.node {
            Node::Literal(units) if units.contains(&terminator) => Hir::nothing(),
            Node::Set(set) if set.contains(terminator) => {
                let trim = || Hir::set(Arc::new(set.difference(&CharSet::single(terminator))));
                trimmed.get_or_insert_with(Arc::as_ptr(set), trim).clone()
            }
            // A last carriage return belongs to the line's terminator.
            Node::Look(Look::TextEnd | Look::LineEnd) if has_crlf => {
                Hir::alternation(vec![leaf, before_last_cr.clone()])
            }
            Node::Look(Look::CrlfStart) if has_crlf => {
                Hir::concat(vec![leaf, not_after_last_cr.clone()])
            }
            // Each line is a search of its own.
            Node::Around(around) if around.is_search_start() => match around.negated {
                true => Hir::concat(vec![Hir::around(Side::Behind, true, line_start()), leaf]),
                false => Hir::alternation(vec![line_start(), leaf]),
            },
            _ => leaf,
        }))
    }

    fn bounded(self, pattern: Hir, options: &Options) -> Hir {
        if self.whole_lines {
            return Hir::concat(vec![
                Hir::look(Look::TextStart),
                pattern,
                Hir::look(Look::TextEnd),
            ]);
        } else if !self.whole_words {
            return pattern;
        }
        let is_unicode = options.flags.has(Flags::UNICODE) && !options.ascii_classes;
        let word = if is_unicode { Perl::Word.unicode().clone() } else { Perl::Word.ascii() };
        let word = Hir::set(Arc::new(word));
        let gap = |side: Side| Hir::around(side, true, word.clone());
        Hir::concat(vec![gap(Side::Behind), pattern, gap(Side::Ahead)])
    }
}
