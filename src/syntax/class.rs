//! Works out which characters a class stands for.

use super::ast::{Ast, Char, ClassItem, Name, Named, Operator};
use super::error::{ErrorKind, Fault, SourceSpan};
use super::options::Dialect;
use crate::unicode::{CharSet, INVALID, Unit, byte_unit, property};

/// What is known of characters. Only its implementation over Unicode links any table.
pub(super) trait Repertoire {
    /// `set`, with the other cases of its members.
    fn fold(&self, rules: ClassRules, set: &CharSet) -> CharSet;

    /// The set for `name`, and whether that is written as a negation.
    fn named(&self, rules: ClassRules, name: Name<'_>) -> Result<(CharSet, bool), ErrorKind>;
}

/// The set for `name` where classes know only ASCII, unless it is a Unicode property.
pub(super) fn ascii_class(name: Name<'_>) -> Option<CharSet> {
    match name {
        Name::Perl(perl) => Some(perl.ascii()),
        Name::Posix(name) => property::posix(name),
        Name::VerticalSpace => Some(CharSet::from_ranges(vec![(0x0A, 0x0D)])),
        Name::BothCases(letter) => Some(CharSet::single(letter.into()).ascii_case_folded()),
        Name::Property(_) => None,
    }
}

/// The flags and options that bear on a class.
#[derive(Clone, Copy)]
pub(super) struct ClassRules {
    pub repertoire: &'static dyn Repertoire,
    pub dialect: Dialect,
    pub unicode: bool,
    pub ascii_classes: bool,
    pub case_insensitive: bool,
    pub verbose: bool,
    pub utf8: bool,
    pub match_invalid: bool,
}

type Evaluated = Result<CharSet, Fault>;

impl ClassRules {
    /// Everything that a negated class can match.
    #[inline(never)]
    pub fn universe(self) -> CharSet {
        match (self.unicode, self.match_invalid) {
            (true, true) => CharSet::all_chars().union(&CharSet::single(INVALID)),
            (true, false) => CharSet::all_chars(),
            (false, _) => CharSet::all_bytes(),
        }
    }

    pub fn unit(self, literal: Char) -> Unit {
        match literal.is_byte && !self.unicode {
            true => byte_unit(literal.value as u8),
            false => literal.value.into(),
        }
    }

    /// Whether `\w`, `\b` and case folding reach beyond ASCII.
    pub fn unicode_classes(self) -> bool {
        self.unicode && !self.ascii_classes
    }

    pub fn fold(self, set: CharSet) -> CharSet {
        if self.case_insensitive { self.repertoire.fold(self, &set) } else { set }
    }

    /// Refuses raw bytes where matches must be `str`.
    #[inline(never)]
    pub fn check_utf8(self, set: CharSet, span: &SourceSpan) -> Evaluated {
        match self.utf8 && set.has_raw_bytes() {
            true => Err(ErrorKind::MatchesInvalidUtf8.at(span.clone())),
            false => Ok(set),
        }
    }

    fn negate_if(self, negated: bool, set: CharSet, span: &SourceSpan) -> Evaluated {
        self.check_utf8(if negated { self.universe().difference(&set) } else { set }, span)
    }

    pub fn class(self, class: &Ast<ClassItem<'_>>) -> Evaluated {
        match &class.kind {
            ClassItem::Range(..) | ClassItem::Named(_) => self.union(std::slice::from_ref(class)),
            ClassItem::Union(members) => self.union(members),
            ClassItem::Bracket { negated, body } => {
                self.negate_if(*negated, self.class(body)?, &class.span)
            }
            ClassItem::Operation(operator, sides) => {
                let (left, right) = (self.class(&sides[0])?, self.class(&sides[1])?);
                Ok(match operator {
                    Operator::Intersection => left.intersection(&right),
                    Operator::Difference => left.difference(&right),
                    Operator::SymmetricDifference => left.symmetric_difference(&right),
                })
            }
        }
    }

    /// Only ranges need folding: every other member is closed under it already.
    fn union(self, members: &[Ast<ClassItem<'_>>]) -> Evaluated {
        let mut ranges = Vec::with_capacity(members.len());
        let mut others = Vec::new();
        let mut tidy_len = 0;
        for member in members {
            match member.kind {
                ClassItem::Range(low, high) => ranges.push(self.range(low, high, &member.span)?),
                ClassItem::Named(named) => others.extend(self.named(named, &member.span)?.ranges()),
                _ => others.extend(self.class(member)?.ranges()),
            }
            // Merging now and then bounds the memory, at a cost that stays linear.
            if others.len() > 2 * tidy_len + 4096 {
                others = CharSet::from_ranges(others).ranges().to_vec();
                tidy_len = others.len();
            }
        }
        // `regex-lite` folds them all the same, after it has negated them.
        if self.dialect == Dialect::Lite {
            ranges.append(&mut others);
        }
        let set = self.fold(CharSet::from_ranges(ranges).intersection(&self.universe()));
        others.extend(set.ranges());
        Ok(CharSet::from_ranges(others))
    }

    fn range(self, low: Char, high: Char, span: &SourceSpan) -> Result<(Unit, Unit), Fault> {
        if low.value > high.value {
            return Err(ErrorKind::RangeBackwards.at(span.clone()));
        }
        if !self.unicode && [low, high].iter().any(|end| !end.value.is_ascii() && !end.is_byte) {
            return Err(ErrorKind::NeedsUnicode.at(span.clone()));
        }
        Ok((self.unit(low), self.unit(high)))
    }

    pub fn named(self, named: Named<'_>, span: &SourceSpan) -> Evaluated {
        let (set, inverted) =
            self.repertoire.named(self, named.name).map_err(|kind| kind.at(span.clone()))?;
        self.negate_if(named.negated != inverted, set, span)
    }
}
