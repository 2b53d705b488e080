//! Lowers what `regex` does not have: look-around, atomic groups, and Perl's escapes and anchors.

use super::{Lowered, Lowerer, refuse};
use crate::syntax::ast::{Assertion, Atom, FlagChange, Flags, Group, Kind, Pattern};
use crate::syntax::error::{ErrorKind, MAX_ATOMIC_HEIGHT, MAX_LOOK_AROUND_DEPTH, SourceSpan};
use crate::syntax::hir::{Hir, Side};
use crate::syntax::idioms;
use crate::syntax::options::{Dialect, Options};
use crate::syntax::unicode_classes::Unicode;

impl<'p> Lowerer<'p> {
    pub fn new(options: &'p Options) -> Lowerer<'p> {
        let plain = Lowerer::plain(options, &Unicode);
        if options.dialect == Dialect::Strict { plain } else { Lowerer { extension, ..plain } }
    }

    fn around(
        &mut self,
        side: Side,
        negated: bool,
        body: &Pattern<'p>,
        span: &SourceSpan,
    ) -> Lowered {
        if self.look_around_depth >= MAX_LOOK_AROUND_DEPTH {
            return Err(ErrorKind::LookAroundTooDeep.at(span.clone()));
        }
        self.look_around_depth += 1;
        let body = self.scoped(FlagChange::default(), body)?;
        self.look_around_depth -= 1;
        Ok(Hir::around(side, negated, body))
    }

    #[inline(never)] // Keeps the frames of the recursion small.
    fn absent(&mut self, body: &Pattern<'p>, span: &SourceSpan) -> Lowered {
        let guard = self.around(Side::Ahead, true, body, span)?;
        let any = self.dot(Flags::DOT_MATCHES_NEW_LINE, span)?;
        Ok(Hir::times(0, None, Hir::sequence([guard, any])))
    }

    #[inline(never)]
    fn atomic(&mut self, body: Hir, whole: &Pattern<'p>) -> Lowered {
        self.uses.atomic_groups = true;
        match whole.height() > MAX_ATOMIC_HEIGHT {
            true => Err(ErrorKind::AtomicTooDeep.at(whole.span.clone())),
            false => Ok(Hir::atomic(body)),
        }
    }

    #[inline(never)]
    fn extended_atom(&mut self, atom: Atom<'p>, whole: &Pattern<'p>) -> Lowered {
        let (rules, span) = (self.rules(), &whole.span);
        match atom {
            Atom::Any { line_feeds: true } => self.dot(Flags::DOT_MATCHES_NEW_LINE, span),
            Atom::Any { line_feeds: false } => self.dot(Flags::default(), span),
            Atom::LineBreak => Ok(idioms::line_break(rules.unicode_classes())),
            Atom::Grapheme if !rules.unicode => Err(ErrorKind::NeedsUnicode.at(span.clone())),
            Atom::Grapheme => {
                self.uses.atomic_groups = true;
                self.spend(idioms::grapheme().states * size_of::<Hir>())?;
                Ok(idioms::grapheme().clone())
            }
            Atom::Fail => Ok(Hir::nothing()),
            Atom::Skip => self.skip(span),
            Atom::Backreference(target) => self.backreference(target, span),
            Atom::Call(target) => self.call(target, span),
            Atom::Assertion(assertion) => Ok(self.perl_anchor(assertion, span)),
            Atom::Keep if self.look_around_depth > 0 => {
                Err(ErrorKind::KeepInLookAround.at(span.clone()))
            }
            Atom::Keep => Ok(Hir::keep()),
            Atom::Text(_) | Atom::Char(_) | Atom::Dot | Atom::Named(_) => refuse(self, whole),
        }
    }

    fn perl_anchor(&mut self, assertion: Assertion, span: &SourceSpan) -> Hir {
        let Options { dialect, line_terminator, .. } = *self.options;
        match assertion {
            Assertion::Caret => idioms::inner_line_start(),
            Assertion::SearchStart => {
                self.uses.search_start.get_or_insert(span.clone());
                Hir::search_start(false)
            }
            _ => {
                let most = (dialect == Dialect::Perl).then_some(1);
                idioms::end_before_terminators(most, line_terminator, self.flags.has(Flags::CRLF))
            }
        }
    }
}

fn extension<'p>(lowerer: &mut Lowerer<'p>, ast: &Pattern<'p>) -> Lowered {
    match &ast.kind {
        Kind::Atom(atom) => lowerer.extended_atom(*atom, ast),
        Kind::Group(Group::Around { side, negated }, body) => {
            lowerer.around(*side, *negated, body, &ast.span)
        }
        Kind::Group(Group::Absent, body) => lowerer.absent(body, &ast.span),
        Kind::Group(Group::Conditional(condition), body) => {
            lowerer.conditional(*condition, body, &ast.span)
        }
        Kind::Group(Group::Atomic, body) => {
            let body = lowerer.scoped(FlagChange::default(), body)?;
            lowerer.atomic(body, ast)
        }
        Kind::Repeat(possessive, body) => {
            let body = lowerer.node(body)?;
            let repeat = lowerer.repeat(*possessive, body);
            if possessive.max == Some(0) { Ok(repeat) } else { lowerer.atomic(repeat, ast) }
        }
        _ => refuse(lowerer, ast),
    }
}
