//! Applies the flags to an AST, leaving a [`Hir`].

use std::sync::Arc;

use super::ast::{Assertion, Atom, Flags, Group, Kind, Pattern, Quantifier};
use super::class::ClassRules;
use super::error::{Cause, MAX_LOOK_AROUND_DEPTH, SourceSpan, SyntaxError};
use super::hir::{Hir, Look, Node, Repeat};
use super::options::Options;
use crate::hash::{FastMap, FastSet};
use crate::unicode::{CharSet, Unit, byte_unit};

pub(crate) struct Parsed {
    pub hir: Hir,
    /// The name of each group, from group 0.
    pub names: Vec<Option<Box<str>>>,
}

/// What a set was made from. Equal sources share one set.
#[derive(PartialEq, Eq, Hash)]
enum Source<'p> {
    Letter(Unit),
    Written(&'p str),
    Dot(Flags),
}

/// Lowers the patterns of one regex or set, within one size limit.
pub(crate) struct Lowerer<'p> {
    options: &'p Options,
    sets: FastMap<(Source<'p>, ClassRules), Arc<CharSet>>,
    bytes_left: usize,
    pattern: &'p str,
    flags: Flags,
    names: Vec<Option<&'p str>>,
    names_seen: FastSet<&'p str>,
    look_around_depth: u32,
}

type Lowered = Result<Hir, SyntaxError>;

impl<'p> Lowerer<'p> {
    pub fn new(options: &'p Options) -> Lowerer<'p> {
        Lowerer {
            options,
            sets: FastMap::default(),
            bytes_left: options.size_limit,
            pattern: "",
            flags: options.flags,
            names: Vec::new(),
            names_seen: FastSet::default(),
            look_around_depth: 0,
        }
    }

    pub fn lower(&mut self, pattern: &'p str, ast: &Pattern<'p>) -> Result<Parsed, SyntaxError> {
        (self.pattern, self.flags) = (pattern, self.options.flags);
        self.names.clear();
        self.names.push(None);
        self.names_seen.clear();
        let hir = self.node(ast)?;
        // As in `regex`, a group repeated zero times has no name, and no number if it is last.
        let mut names = vec![None];
        if self.names.len() > 1 {
            hir.walk(&mut |hir| {
                if let Node::Capture(index, _) = hir.node {
                    names.resize(index as usize, None);
                    names.push(self.names[index as usize].map(Box::from));
                }
            });
        }
        Ok(Parsed { hir, names })
    }

    fn rules(&self) -> ClassRules {
        let Options { ascii_classes, utf8, match_invalid, .. } = *self.options;
        ClassRules {
            // `regex-lite` accepts the flag `u` and always matches whole characters.
            unicode: self.flags.has(Flags::UNICODE) || ascii_classes && utf8,
            case_insensitive: self.flags.has(Flags::CASE_INSENSITIVE),
            verbose: self.flags.has(Flags::IGNORE_WHITESPACE),
            ascii_classes,
            utf8,
            match_invalid,
        }
    }

    fn node(&mut self, ast: &Pattern<'p>) -> Lowered {
        match &ast.kind {
            Kind::Atom(atom) => self.atom(*atom, &ast.span),
            Kind::Flags(change) => {
                self.flags.apply(*change);
                Ok(Hir::empty())
            }
            Kind::Class(class) => self.written(&ast.span, &|rules| rules.class(class)),
            Kind::Group(group, body) => self.group(*group, body, &ast.span),
            Kind::Repeat(Quantifier { min, max, lazy }, body) => {
                let greedy = *lazy == self.flags.has(Flags::SWAP_GREED);
                Ok(Hir::repeat(Repeat { min: *min, max: *max, greedy }, self.node(body)?))
            }
            Kind::Concat(items) => self.nodes(items).map(Hir::concat),
            Kind::Alternation(branches) => self.nodes(branches).map(Hir::alternation),
        }
    }

    fn nodes(&mut self, asts: &[Pattern<'p>]) -> Result<Vec<Hir>, SyntaxError> {
        let mut hirs = Vec::with_capacity(asts.len());
        for ast in asts {
            hirs.push(self.node(ast)?);
        }
        Ok(hirs)
    }

    fn group(&mut self, group: Group<'p>, body: &Pattern<'p>, span: &SourceSpan) -> Lowered {
        let outer = (self.flags, self.look_around_depth);
        let index = self.names.len() as u32;
        match group {
            Group::Plain(change) => self.flags.apply(change),
            Group::Capture(name) => self.number_group(name, span)?,
            Group::Around { .. } if self.look_around_depth == MAX_LOOK_AROUND_DEPTH => {
                return Err(Cause::LookAroundTooDeep.at(span.clone()));
            }
            Group::Around { .. } => self.look_around_depth += 1,
        }
        let body = self.node(body)?;
        (self.flags, self.look_around_depth) = outer;
        Ok(match group {
            Group::Plain(_) => body,
            Group::Capture(_) => Hir::capture(index, body),
            Group::Around { side, negated } => Hir::around(side, negated, body),
        })
    }

    fn number_group(
        &mut self,
        name: Option<&'p str>,
        span: &SourceSpan,
    ) -> Result<(), SyntaxError> {
        if self.look_around_depth > 0 {
            return Err(Cause::CaptureInLookAround.at(span.clone()));
        }
        if let Some(name) = name
            && !self.names_seen.insert(name)
        {
            let start = name.as_ptr().addr() - self.pattern.as_ptr().addr();
            return Err(Cause::RepeatedGroupName.at(start..start + name.len()));
        }
        self.names.push(name);
        Ok(())
    }

    #[inline(never)] // Keeps the frames of the recursion small.
    fn atom(&mut self, atom: Atom<'p>, span: &SourceSpan) -> Lowered {
        let rules = self.rules();
        match atom {
            Atom::Text(text) if !rules.case_insensitive => {
                let mut units = Vec::with_capacity(text.len());
                units.extend(text.chars().map(Unit::from));
                Ok(Hir::literal(units))
            }
            Atom::Text(text) => {
                let mut letters = Vec::with_capacity(text.len());
                for letter in text.chars() {
                    letters.push(self.letter(letter.into(), span)?);
                }
                Ok(Hir::concat(letters))
            }
            Atom::Char(literal) => self.letter(rules.unit(literal), span),
            Atom::Dot => self.dot(span),
            Atom::Named(named) => self.written(span, &|rules| rules.named(named, span)),
            Atom::Assertion(assertion) => Ok(Hir::look(self.look(assertion))),
            Atom::Keep if self.look_around_depth > 0 => {
                Err(Cause::KeepInLookAround.at(span.clone()))
            }
            Atom::Keep => Ok(Hir::keep()),
        }
    }

    fn letter(&mut self, unit: Unit, span: &SourceSpan) -> Lowered {
        if unit < 0x80 && !self.flags.has(Flags::CASE_INSENSITIVE) {
            return Ok(Hir::literal(vec![unit]));
        }
        self.shared(Source::Letter(unit), &|rules| {
            rules.check_utf8(rules.fold(CharSet::single(unit)), span)
        })
    }

    fn dot(&mut self, span: &SourceSpan) -> Lowered {
        let (flags, terminator) = (self.flags, self.options.line_terminator);
        self.shared(Source::Dot(flags), &|rules| {
            let excluded: &[u8] = match () {
                _ if flags.has(Flags::DOT_MATCHES_NEW_LINE) => b"",
                _ if flags.has(Flags::CRLF) => b"\r\n",
                _ => &[terminator],
            };
            if !terminator.is_ascii() && (rules.utf8 || rules.unicode && excluded.len() == 1) {
                return Err(Cause::NonAsciiTerminator.at(span.clone()));
            }
            let excluded = excluded.iter().map(|&byte| (byte_unit(byte), byte_unit(byte)));
            rules.check_utf8(rules.universe().difference(&CharSet::from_ranges(excluded)), span)
        })
    }

    fn look(&self, assertion: Assertion) -> Look {
        let (lines, crlf) = (self.flags.has(Flags::MULTI_LINE), self.flags.has(Flags::CRLF));
        match assertion {
            Assertion::Caret if lines && crlf => Look::CrlfStart,
            Assertion::Dollar if lines && crlf => Look::CrlfEnd,
            Assertion::Caret if lines => Look::LineStart,
            Assertion::Dollar if lines => Look::LineEnd,
            Assertion::Caret | Assertion::TextStart => Look::TextStart,
            Assertion::Dollar | Assertion::TextEnd => Look::TextEnd,
            Assertion::Word(edge) if self.rules().unicode_classes() => Look::UnicodeWord(edge),
            Assertion::Word(edge) => Look::AsciiWord(edge),
        }
    }

    fn written(&mut self, span: &SourceSpan, make: &MakeSet<'_>) -> Lowered {
        self.shared(Source::Written(&self.pattern[span.clone()]), make)
    }

    fn shared(&mut self, source: Source<'p>, make: &MakeSet<'_>) -> Lowered {
        let key = (source, self.rules());
        if let Some(set) = self.sets.get(&key) {
            return Ok(Hir::set(Arc::clone(set)));
        }
        // A copy has no spare capacity, which the limit would not count.
        let set = Arc::new(make(key.1)?.clone());
        let bytes_left = self.bytes_left.checked_sub(size_of_val(set.ranges()));
        self.bytes_left = bytes_left.ok_or(Cause::TooBig.at(0..0))?;
        self.sets.insert(key, Arc::clone(&set));
        Ok(Hir::set(set))
    }
}

type MakeSet<'a> = dyn Fn(ClassRules) -> Result<CharSet, SyntaxError> + 'a;
