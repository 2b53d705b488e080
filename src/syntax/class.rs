//! Works out which characters a class stands for.

use super::ast::{Ast, Char, ClassItem, Name, Named, Operator};
use super::cursor::Cursor;
use super::error::{Cause, SourceSpan, SyntaxError};
use super::options::Dialect;
use crate::unicode::property::{self, Perl, Unknown};
use crate::unicode::{CharSet, INVALID, Unit, byte_unit, pcre};

/// The flags and options that bear on a class.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct ClassRules {
    pub dialect: Dialect,
    pub unicode: bool,
    pub ascii_classes: bool,
    pub case_insensitive: bool,
    pub verbose: bool,
    pub utf8: bool,
    pub match_invalid: bool,
}

type Evaluated = Result<CharSet, SyntaxError>;

impl ClassRules {
    /// Everything that a negated class can match.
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
        match (self.case_insensitive, self.unicode_classes()) {
            (true, true) => set.case_folded(),
            (true, false) => set.ascii_case_folded(),
            (false, _) => set,
        }
    }

    /// Refuses raw bytes where matches must be `str`.
    pub fn check_utf8(self, set: CharSet, span: &SourceSpan) -> Evaluated {
        match self.utf8 && set.has_raw_bytes() {
            true => Err(Cause::MatchesInvalidUtf8.at(span.clone())),
            false => Ok(set),
        }
    }

    fn negate_if(self, negated: bool, set: CharSet, span: &SourceSpan) -> Evaluated {
        self.check_utf8(if negated { self.universe().difference(&set) } else { set }, span)
    }

    pub fn class(self, class: &Ast<ClassItem<'_>>) -> Evaluated {
        match &class.kind {
            ClassItem::Named(named) => self.named(*named, &class.span),
            ClassItem::Range(..) => self.union(std::slice::from_ref(class)),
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
                _ => others.extend(self.class(member)?.ranges()),
            }
            // Merging now and then bounds the memory, at a cost that stays linear.
            if others.len() > 2 * tidy_len + 4096 {
                others = CharSet::from_ranges(others).ranges().to_vec();
                tidy_len = others.len();
            }
        }
        let set = self.fold(CharSet::from_ranges(ranges).intersection(&self.universe()));
        others.extend(set.ranges());
        Ok(CharSet::from_ranges(others))
    }

    fn range(self, low: Char, high: Char, span: &SourceSpan) -> Result<(Unit, Unit), SyntaxError> {
        if low.value > high.value {
            return Err(Cause::RangeBackwards.at(span.clone()));
        }
        if !self.unicode && [low, high].iter().any(|end| !end.value.is_ascii() && !end.is_byte) {
            return Err(Cause::NeedsUnicode.at(span.clone()));
        }
        Ok((self.unit(low), self.unit(high)))
    }

    pub fn named(self, named: Named<'_>, span: &SourceSpan) -> Evaluated {
        let is_pcre = self.dialect == Dialect::Perl && self.unicode_classes();
        let (set, inverted) = match named.name {
            Name::Perl(Perl::Space) if is_pcre => (pcre::space(), false),
            Name::Posix(name) if is_pcre => (pcre::posix(name).unwrap_or_default(), false),
            Name::VerticalSpace if self.unicode_classes() => (pcre::vertical_space(), false),
            Name::VerticalSpace => (CharSet::from_ranges([(0x0A, 0x0D)]), false),
            Name::Perl(perl) if self.unicode_classes() => (perl.unicode().clone(), false),
            Name::Perl(perl) => (perl.ascii(), false),
            Name::Posix(name) => (self.fold(property::posix(name).unwrap_or_default()), false),
            Name::Property(text) => self.property(text).map_err(|cause| cause.at(span.clone()))?,
        };
        self.negate_if(named.negated != inverted, set, span)
    }

    /// The set for `L` or `{name}` or `{name=value}`, and whether it was written with `!=`.
    fn property(self, text: &str) -> Result<(CharSet, bool), Cause> {
        if !self.unicode {
            return Err(Cause::NeedsUnicode);
        }
        let mut cursor = Cursor { pattern: text, at: 0, verbose: self.verbose };
        let query = if cursor.eat('{') { cursor.braced().unwrap_or_default() } else { text.into() };
        let negation = query.strip_prefix('^').filter(|_| self.dialect != Dialect::Regex);
        let query = negation.unwrap_or(&query);
        let set = match ["!=", ":", "="].iter().find_map(|sign| query.split_once(sign)) {
            Some((name, value)) => property::by_value(name, value),
            None if self.dialect == Dialect::Regex => property::by_name(query),
            None if self.dialect == Dialect::Perl => pcre::property(query),
            // Oniguruma has the POSIX classes as properties too.
            None => property::by_name(query)
                .or_else(|unknown| pcre::posix(&query.to_ascii_lowercase()).ok_or(unknown)),
        };
        let inverted = query.contains("!=") != negation.is_some();
        match set {
            Ok(set) if self.dialect == Dialect::Perl => Ok((set, inverted)),
            Ok(set) => Ok((self.fold(set), inverted)),
            Err(Unknown::Property) => Err(Cause::UnknownProperty),
            Err(Unknown::Value) => Err(Cause::UnknownPropertyValue),
        }
    }
}
