//! The named classes and the cases of letters, from the Unicode tables.

use super::ast::Name;
use super::class::{ClassRules, Repertoire, ascii_class};
use super::cursor::Cursor;
use super::error::ErrorKind;
use super::options::Dialect;
use crate::unicode::property::{self, Perl, Unknown};
use crate::unicode::{CharSet, pcre};

pub(super) struct Unicode;

impl Repertoire for Unicode {
    fn fold(&self, rules: ClassRules, set: &CharSet) -> CharSet {
        if rules.unicode_classes() { set.case_folded() } else { set.ascii_case_folded() }
    }

    fn named(&self, rules: ClassRules, name: Name<'_>) -> Result<(CharSet, bool), ErrorKind> {
        let is_pcre = rules.dialect == Dialect::Perl && rules.unicode_classes();
        let set = match name {
            Name::Property(text) => return property(rules, text),
            Name::Perl(Perl::Space) if is_pcre => Some(pcre::space()),
            Name::Posix(name) if is_pcre => pcre::posix(name),
            Name::Posix(_) => ascii_class(name).map(|set| rules.fold(set)),
            Name::VerticalSpace if rules.unicode_classes() => Some(pcre::vertical_space()),
            Name::Perl(perl) if rules.unicode_classes() => Some(perl.unicode().clone()),
            _ => ascii_class(name),
        };
        Ok((set.unwrap_or_default(), false))
    }
}

/// The set for `L` or `{name}` or `{name=value}`, and whether it was written with `!=`.
fn property(rules: ClassRules, text: &str) -> Result<(CharSet, bool), ErrorKind> {
    if !rules.unicode {
        return Err(ErrorKind::NeedsUnicode);
    }
    let mut cursor = Cursor { pattern: text, at: 0, verbose: rules.verbose };
    let query = if cursor.eat('{') { cursor.braced().unwrap_or_default() } else { text.into() };
    let negation = query.strip_prefix('^').filter(|_| rules.dialect.is_perl_like());
    let query = negation.unwrap_or(&query);
    let set = match ["!=", ":", "="].iter().find_map(|sign| query.split_once(sign)) {
        Some((name, value)) => property::by_value(name, value),
        None if !rules.dialect.is_perl_like() => property::by_name(query),
        None if rules.dialect == Dialect::Perl => pcre::property(query),
        // Oniguruma has the POSIX classes as properties too.
        None => property::by_name(query)
            .or_else(|unknown| pcre::posix(&query.to_ascii_lowercase()).ok_or(unknown)),
    };
    let inverted = query.contains("!=") != negation.is_some();
    match set {
        Ok(set) if rules.dialect == Dialect::Perl => Ok((set, inverted)),
        Ok(set) => Ok((rules.fold(set), inverted)),
        Err(Unknown::Property) => Err(ErrorKind::UnknownProperty),
        Err(Unknown::Value) => Err(ErrorKind::UnknownPropertyValue),
    }
}
