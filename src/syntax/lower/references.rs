//! Lowers what only the backtracker takes: backreferences, calls, conditionals and `(*SKIP)`.

use super::{Lowered, Lowerer};
use crate::syntax::ast::{Condition, Kind, Pattern, Target};
use crate::syntax::class::ClassRules;
use crate::syntax::error::{ErrorKind, Fault, SourceSpan};
use crate::syntax::hir::{Case, Hir, Irregular};
use crate::syntax::options::Dialect;

impl<'p> Lowerer<'p> {
    fn allow_backtracking(&mut self, kind: ErrorKind, span: &SourceSpan) -> Result<(), Fault> {
        self.uses.backtracking = true;
        if self.options.approximates { Ok(()) } else { Err(kind.at(span.clone())) }
    }

    pub(super) fn backreference(&mut self, target: Target<'p>, span: &SourceSpan) -> Lowered {
        self.allow_backtracking(ErrorKind::Backreference, span)?;
        let case = match self.rules() {
            ClassRules { case_insensitive: false, .. } => Case::Exact,
            _ if self.options.has_custom_fold => Case::Custom,
            rules if rules.unicode_classes() => Case::Folded,
            _ => Case::AsciiFolded,
        };
        Ok(Hir::irregular(Irregular::Backreference(self.numbers(target, span)?, case), Vec::new()))
    }

    pub(super) fn call(&mut self, target: Target<'p>, span: &SourceSpan) -> Lowered {
        self.allow_backtracking(ErrorKind::Recursion, span)?;
        Ok(Hir::irregular(Irregular::Call(self.groups.callee(target, span)?), Vec::new()))
    }

    pub(super) fn skip(&mut self, span: &SourceSpan) -> Lowered {
        if self.look_around_depth > 0 {
            return Err(ErrorKind::Unsupported("verbs inside a look-around").at(span.clone()));
        }
        self.allow_backtracking(ErrorKind::Skip, span)?;
        Ok(Hir::irregular(Irregular::Skip, Vec::new()))
    }

    fn numbers(&mut self, target: Target<'p>, span: &SourceSpan) -> Result<Box<[u32]>, Fault> {
        let numbers = self.groups.numbers(target, span)?;
        self.spend(size_of_val(&*numbers)).map(|()| numbers)
    }

    #[inline(never)]
    pub(super) fn conditional(
        &mut self,
        condition: Condition<'p>,
        body: &Pattern<'p>,
        span: &SourceSpan,
    ) -> Lowered {
        self.allow_backtracking(ErrorKind::Conditional, span)?;
        let branches = match &body.kind {
            Kind::Alternation(branches) => &branches[..],
            _ => std::slice::from_ref(body),
        };
        if branches.len() > 2 && self.options.dialect == Dialect::Perl {
            return Err(ErrorKind::TooManyBranches.at(span.clone()));
        }
        let items = match &branches[0].kind {
            Kind::Concat(items) => &items[..],
            _ => &branches[..1],
        };
        let (test, then) =
            items.split_at(usize::from(matches!(condition, Condition::Matches)).min(items.len()));
        let outer = self.flags;
        let mut children = self.nodes(test)?;
        children.push(Hir::concat(self.nodes(then)?));
        let otherwise = self.nodes(&branches[1..])?;
        self.flags = outer;
        children.push(match otherwise.is_empty() {
            // `fancy-regex` reads `(?(1))` as an assertion.
            true if items.is_empty() && self.options.dialect != Dialect::Perl => Hir::nothing(),
            true => Hir::empty(),
            false => Hir::alternation(otherwise),
        });
        let kind = match condition {
            Condition::IsSet(target) => Irregular::IfSet(self.numbers(target, span)?),
            Condition::IsCalled(target) => {
                Irregular::IfCalled(target.map(|it| self.groups.callee(it, span)).transpose()?)
            }
            Condition::Matches if test.is_empty() => {
                return Err(ErrorKind::BadReference.at(span.clone()));
            }
            Condition::Matches => Irregular::IfMatches,
            Condition::Never => {
                self.dormant.extend(children);
                return Ok(Hir::empty());
            }
        };
        Ok(Hir::irregular(kind, children))
    }
}
