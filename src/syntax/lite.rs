//! Reads exactly the syntax of `regex-lite` 0.1. Nothing here names a Unicode table, Perl's syntax or
//! a rewriting, so a program that uses only this links none of them.

use super::ast::{Ast, Atom, ClassItem, Group, Kind, Name, Pattern, Quantifier};
use super::budget::Budget;
use super::class::{ClassRules, Repertoire, ascii_class};
use super::error::{ErrorKind, Fault, MAX_NESTING};
use super::lexer::Lexer;
use super::lower::{Lowerer, Parsed};
use super::options::{Dialect, Options};
use super::{explain, parse_tokens};
use crate::Error;
use crate::unicode::CharSet;

/// The size of a state of `regex-lite`'s, which its size limit counts.
const THEIR_STATE_BYTES: usize = 4 * size_of::<usize>();

impl Options {
    /// The defaults of `regex-lite`.
    pub fn lite() -> Options {
        Options {
            dialect: Dialect::Lite,
            ascii_classes: true,
            nest_limit: 50,
            ..Options::default()
        }
    }

    /// A size limit for this engine's stages that refuses nothing which `regex-lite`'s allows.
    pub fn lite_room(&self) -> usize {
        self.size_limit.saturating_mul(2).max(1 << 20)
    }
}

/// Parses `pattern` as `regex-lite` does. `options` come from [`Options::lite`].
pub(crate) fn parse_lite(pattern: &str, options: &Options) -> Result<Parsed, Error> {
    let roomy = &Options { size_limit: options.lite_room(), ..*options };
    let parse = || {
        let budget = &mut Budget::new(roomy.size_limit);
        let ast = parse_tokens(Lexer::lite(pattern, options), MAX_NESTING, budget)?;
        check_limits(&ast, options)?;
        Lowerer::plain(roomy, &Ascii).lower(pattern, &ast)
    };
    parse().map_err(|fault| explain(&fault, pattern, None, options).into())
}

struct Ascii;

impl Repertoire for Ascii {
    /// `regex-lite` folds only the lower-case letters of a range that has some of both cases.
    fn fold(&self, _: ClassRules, set: &CharSet) -> CharSet {
        let mut ranges = set.ranges().to_vec();
        for &(low, high) in set.ranges() {
            let cases = [(0x61, 0x7A), (0x41, 0x5A)].map(|(a, z)| (low.max(a), high.min(z)));
            if let Some((low, high)) = cases.into_iter().find(|(low, high)| low <= high) {
                ranges.push((low ^ 0x20, high ^ 0x20));
            }
        }
        CharSet::from_ranges(ranges)
    }

    fn named(&self, _: ClassRules, name: Name<'_>) -> Result<(CharSet, bool), ErrorKind> {
        let refusal = ErrorKind::Unsupported("in this syntax, Unicode classes");
        Ok((ascii_class(name).ok_or(refusal)?, false))
    }
}

/// A pattern as `regex-lite`'s limits see it.
#[derive(Clone, Copy, Default)]
struct Bulk {
    /// The levels of its tree, where a class and a group that does not capture add none.
    levels: u32,
    /// The levels of its parentheses.
    groups: u32,
    /// The bytes of its automaton, counting one range for a class that is written out.
    bytes: usize,
}

fn check_limits(ast: &Pattern<'_>, options: &Options) -> Result<(), Fault> {
    let Bulk { levels, groups, bytes } = bulk(ast);
    // Group 0 takes two states, and the match one.
    let kind = if levels.max(groups) > options.nest_limit {
        ErrorKind::TooDeep(options.nest_limit)
    } else if bytes.saturating_add(3 * THEIR_STATE_BYTES) > options.size_limit {
        ErrorKind::TooBig
    } else {
        return Ok(());
    };
    Err(kind.at(ast.span.clone()))
}

fn bulk(ast: &Pattern<'_>) -> Bulk {
    let states = |count: usize| count.saturating_mul(THEIR_STATE_BYTES);
    let leaf = |bytes| Bulk { bytes, ..Bulk::default() };
    match &ast.kind {
        Kind::Atom(Atom::Text(text)) => {
            let count = text.chars().count();
            Bulk { levels: u32::from(count > 1), ..leaf(states(count)) }
        }
        Kind::Atom(Atom::Named(_) | Atom::Dot) => leaf(states(1) + 8),
        Kind::Class(class) => leaf(states(1) + if may_be_empty(class) { 0 } else { 8 }),
        Kind::Atom(_) | Kind::Flags(_) => leaf(states(1)),
        Kind::Group(group, body) => {
            let (body, captures) = (bulk(body), matches!(group, Group::Capture(..)));
            let bytes = body.bytes.saturating_add(states(2 * usize::from(captures)));
            Bulk { levels: body.levels + u32::from(captures), groups: body.groups + 1, bytes }
        }
        Kind::Repeat(Quantifier { min, max, .. }, body) => {
            let body = bulk(body);
            let (copies, splits) = max.map_or((*min.max(&1), 1), |max| (max, max - min));
            let bytes = body.bytes.saturating_mul(copies as usize);
            let bytes = bytes.saturating_add(states(splits as usize));
            match (copies, splits) {
                (0, _) => Bulk { levels: 0, bytes: states(1), ..body },
                (1, 0) => body,
                _ => Bulk { levels: body.levels + 1, bytes, ..body },
            }
        }
        Kind::Concat(items) | Kind::Alternation(items) => {
            let is_concat = matches!(ast.kind, Kind::Concat(_));
            let (mut all, mut count) = (Bulk::default(), 0);
            for item in items.iter().filter(|it| !is_concat || !matches!(it.kind, Kind::Flags(_))) {
                let mut part = bulk(item);
                // The characters of a run are each an item.
                if is_concat && matches!(item.kind, Kind::Atom(_)) {
                    count += std::mem::take(&mut part.levels);
                }
                (all.levels, all.groups) =
                    (all.levels.max(part.levels), all.groups.max(part.groups));
                (all.bytes, count) = (all.bytes.saturating_add(part.bytes), count + 1);
            }
            Bulk {
                levels: all.levels + u32::from(count > 1),
                bytes: all.bytes.max(states(1)),
                ..all
            }
        }
    }
}

fn may_be_empty(class: &Ast<ClassItem<'_>>) -> bool {
    matches!(class.kind, ClassItem::Bracket { negated: true, .. })
}
