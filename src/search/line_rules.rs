//! Rewrites patterns so that they see each line of a buffer as a text of its own.
//!
//! Here they are kept from reading the terminator. The alphabet does the rest, by showing it to
//! assertions as an edge.

use std::sync::Arc;

use crate::hash::FastMap;
use crate::nfa::spell;
use crate::syntax::hir::{Hir, Look, Node, Side};
use crate::syntax::{Flags, Options};
use crate::unicode::property::Perl;
use crate::unicode::{CharSet, byte_unit};

/// What it takes for a pattern to match in a line.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LineRules {
    pub whole_words: bool,
    pub whole_lines: bool,
}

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
        let (terminator, mut trimmed) = (byte_unit(terminator), FastMap::default());
        let line_start = || Hir::look(Look::TextStart);
        Some(pattern.map(&mut |leaf| match &leaf.node {
            Node::Literal(units) if units.contains(&terminator) => Hir::nothing(),
            Node::Set(set) if set.contains(terminator) => {
                let trim = || Hir::set(Arc::new(set.difference(&CharSet::single(terminator))));
                trimmed.entry(Arc::as_ptr(set)).or_insert_with(trim).clone()
            }
            Node::Look(look) if options.flags.has(Flags::CRLF) => ending_before_cr(*look),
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

/// `look`, where a last carriage return belongs to the line's terminator.
fn ending_before_cr(look: Look) -> Hir {
    let last_cr = || Hir::concat(vec![Hir::literal(vec![b'\r'.into()]), Hir::look(Look::TextEnd)]);
    match look {
        Look::TextEnd | Look::LineEnd => {
            Hir::alternation(vec![Hir::look(look), Hir::around(Side::Ahead, false, last_cr())])
        }
        Look::CrlfStart => {
            Hir::concat(vec![Hir::look(look), Hir::around(Side::Behind, true, last_cr())])
        }
        _ => Hir::look(look),
    }
}
