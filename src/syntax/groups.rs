//! The capture groups of one pattern, listed before it is lowered, since a reference may come first.

use super::ast::{Group, Kind, Pattern, Target};
use super::error::{ErrorKind, Fault, SourceSpan};
use super::options::Dialect;
use crate::memo::Memo;

#[derive(Default)]
pub(super) struct Groups<'p> {
    /// From group 1.
    names: Vec<Option<&'p str>>,
    numbers: Memo<&'p str, Vec<u32>>,
}

impl<'p> Groups<'p> {
    pub fn of(ast: &Pattern<'p>, pattern: &str, dialect: Dialect) -> Result<Groups<'p>, Fault> {
        let mut groups = Groups::default();
        groups.collect(ast, dialect).map_err(|(kind, name)| {
            let start = name.as_ptr().addr() - pattern.as_ptr().addr();
            kind.at(start..start + name.len())
        })?;
        Ok(groups)
    }

    fn collect(&mut self, ast: &Pattern<'p>, dialect: Dialect) -> Result<(), (ErrorKind, &'p str)> {
        if let Kind::Group(Group::Capture(number, name), _) = ast.kind {
            self.add(number, name, dialect)?;
        }
        match &ast.kind {
            Kind::Group(_, body) | Kind::Repeat(_, body) => self.collect(body, dialect),
            Kind::Concat(items) | Kind::Alternation(items) => {
                items.iter().try_for_each(|item| self.collect(item, dialect))
            }
            Kind::Atom(_) | Kind::Flags(_) | Kind::Class(_) => Ok(()),
        }
    }

    /// In a branch reset, a number comes again.
    fn add(
        &mut self,
        number: u32,
        name: Option<&'p str>,
        dialect: Dialect,
    ) -> Result<(), (ErrorKind, &'p str)> {
        self.names.resize(self.names.len().max(number as usize), None);
        let Some(name) = name else { return Ok(()) };
        let numbers = self.numbers.get_or_insert_with(name, Default::default);
        match self.names[number as usize - 1].replace(name) {
            _ if !dialect.is_perl_like() && !numbers.is_empty() => {
                Err((ErrorKind::RepeatedGroupName, name))
            }
            Some(earlier) if earlier != name => Err((ErrorKind::TwoNamesForGroup, name)),
            Some(_) => Ok(()),
            None => {
                numbers.push(number);
                Ok(())
            }
        }
    }

    /// The name of each group, from group 0.
    pub fn names(&self) -> Vec<Option<Box<str>>> {
        [None].into_iter().chain(self.names.iter().map(|name| name.map(Box::from))).collect()
    }

    /// The groups whose text `target` refers to.
    pub fn numbers(&self, target: Target<'_>, span: &SourceSpan) -> Result<Box<[u32]>, Fault> {
        match target {
            Target::Number(0) => Err(ErrorKind::NoSuchGroup.at(span.clone())),
            Target::Name(name) if self.numbers.get(&name).is_some() => {
                Ok(self.numbers[&name][..].into())
            }
            _ => Ok([self.callee(target, span)?].into()),
        }
    }

    /// The group whose pattern `target` refers to.
    pub fn callee(&self, target: Target<'_>, span: &SourceSpan) -> Result<u32, Fault> {
        let number = match target {
            Target::Number(number) => Some(number).filter(|&it| it as usize <= self.names.len()),
            Target::Name(name) => self.numbers.get(&name).map(|numbers| numbers[0]),
        };
        number.ok_or(ErrorKind::NoSuchGroup.at(span.clone()))
    }
}
