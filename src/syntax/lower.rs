//! Applies the flags to an AST, leaving a [`Hir`].

mod references;

use std::sync::Arc;

use super::ast::{Assertion, Atom, Flags, Group, Kind, Pattern, Quantifier};
use super::class::ClassRules;
use super::error::{Cause, MAX_ATOMIC_HEIGHT, MAX_LOOK_AROUND_DEPTH, SourceSpan, SyntaxError};
use super::groups::Groups;
use super::hir::{Hir, Look, Node, Repeat, Side};
use super::idioms;
use super::options::{Dialect, Options};
use crate::hash::FastMap;
use crate::unicode::{CharSet, Unit, byte_unit};

pub(crate) struct Parsed {
    pub hir: Hir,
    /// The name of each group, from group 0.
    pub names: Vec<Option<Box<str>>>,
    /// How many groups take part in a match, if that is always the same.
    pub static_groups: Option<usize>,
    /// The parts that are repeated zero times, whose groups can still be called.
    pub dormant: Vec<Hir>,
    pub uses: Uses,
}

/// What a pattern has that an automaton cannot take as it is.
#[derive(Clone, Default)]
pub(crate) struct Uses {
    pub atomic_groups: bool,
    pub groups_in_look_around: bool,
    /// The place of the first `\G`.
    pub search_start: Option<SourceSpan>,
    /// Once the pattern is rewritten, this means that it stands for a superset.
    pub backtracking: bool,
}

impl Parsed {
    /// For each number, the bodies of the groups that have it.
    pub fn groups(&self) -> Vec<Vec<&Hir>> {
        let mut groups = vec![Vec::new(); self.names.len()];
        groups[0].push(&self.hir);
        for hir in [&self.hir].into_iter().chain(&self.dormant) {
            hir.walk(&mut |hir| {
                if let Node::Capture(index, body) = &hir.node {
                    groups[*index as usize].push(&**body);
                }
            });
        }
        groups
    }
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
    groups: Groups<'p>,
    dormant: Vec<Hir>,
    uses: Uses,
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
            groups: Groups::default(),
            dormant: Vec::new(),
            uses: Uses::default(),
            look_around_depth: 0,
        }
    }

    pub fn lower(&mut self, pattern: &'p str, ast: &Pattern<'p>) -> Result<Parsed, SyntaxError> {
        (self.pattern, self.flags) = (pattern, self.options.flags);
        self.groups = Groups::of(ast, pattern, self.options.dialect)?;
        let hir = self.node(ast)?;
        let mut names = self.groups.names();
        let dormant = std::mem::take(&mut self.dormant);
        if self.options.dialect == Dialect::Regex && !dormant.is_empty() {
            forget_dormant_groups(&hir, &mut names);
        }
        let static_groups = if names.len() > 1 { hir.static_groups() } else { Some(0) };
        Ok(Parsed { hir, names, static_groups, dormant, uses: std::mem::take(&mut self.uses) })
    }

    fn rules(&self) -> ClassRules {
        let Options { dialect, ascii_classes, utf8, match_invalid, .. } = *self.options;
        let skips_in_class = match dialect {
            Dialect::Regex => Flags::IGNORE_WHITESPACE,
            _ => Flags::IGNORE_SPACES_IN_CLASS,
        };
        ClassRules {
            dialect,
            // `regex-lite` accepts the flag `u` and always matches whole characters.
            unicode: self.flags.has(Flags::UNICODE) || ascii_classes && utf8,
            case_insensitive: self.flags.has(Flags::CASE_INSENSITIVE),
            verbose: self.flags.has(skips_in_class),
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
            Kind::Group(group, body) => self.group(group, body, ast),
            Kind::Repeat(quantifier, body) => {
                let body = self.node(body)?;
                self.repeat(*quantifier, body, ast)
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

    fn group(&mut self, group: &Group<'p>, body: &Pattern<'p>, whole: &Pattern<'p>) -> Lowered {
        let outer = (self.flags, self.look_around_depth);
        match group {
            Group::Plain(change) => self.flags.apply(*change),
            Group::Around { .. } | Group::Absent => self.look_around_depth += 1,
            Group::Capture(..) => self.uses.groups_in_look_around |= self.look_around_depth > 0,
            Group::Conditional(condition) => {
                return self.conditional(*condition, body, &whole.span);
            }
            Group::Atomic => {}
        }
        if self.look_around_depth > MAX_LOOK_AROUND_DEPTH {
            return Err(Cause::LookAroundTooDeep.at(whole.span.clone()));
        }
        let body = self.node(body)?;
        (self.flags, self.look_around_depth) = outer;
        self.enclose(group, body, whole)
    }

    #[inline(never)] // Keeps the frames of the recursion small.
    fn enclose(&mut self, group: &Group<'p>, body: Hir, whole: &Pattern<'p>) -> Lowered {
        Ok(match *group {
            Group::Plain(_) | Group::Conditional(_) => body,
            Group::Capture(index, _) => Hir::capture(index, body),
            Group::Around { side, negated } => Hir::around(side, negated, body),
            Group::Atomic => self.atomic(body, whole)?,
            Group::Absent => {
                let any = self.dot(Flags::DOT_MATCHES_NEW_LINE, &whole.span)?;
                let step = Hir::concat(vec![Hir::around(Side::Ahead, true, body), any]);
                Hir::repeat(Repeat { min: 0, max: None, greedy: true }, step)
            }
        })
    }

    fn atomic(&mut self, body: Hir, whole: &Pattern<'p>) -> Lowered {
        self.uses.atomic_groups = true;
        match whole.height() > MAX_ATOMIC_HEIGHT {
            true => Err(Cause::AtomicTooDeep.at(whole.span.clone())),
            false => Ok(Hir::atomic(body)),
        }
    }

    #[inline(never)]
    fn repeat(&mut self, quantifier: Quantifier, body: Hir, whole: &Pattern<'p>) -> Lowered {
        let Quantifier { min, max, lazy, possessive } = quantifier;
        if max == Some(0) {
            self.dormant.push(body);
            return Ok(Hir::empty());
        }
        let greedy = lazy == (self.flags.has(Flags::SWAP_GREED) && !possessive);
        let repeat = Hir::repeat(Repeat { min, max, greedy }, body);
        if possessive { self.atomic(repeat, whole) } else { Ok(repeat) }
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
            Atom::Dot => self.dot(self.flags, span),
            Atom::Any { line_feeds: true } => self.dot(Flags::DOT_MATCHES_NEW_LINE, span),
            Atom::Any { line_feeds: false } => self.dot(Flags::default(), span),
            Atom::LineBreak => Ok(idioms::line_break(rules.unicode_classes())),
            Atom::Grapheme if !rules.unicode => Err(Cause::NeedsUnicode.at(span.clone())),
            Atom::Grapheme => {
                self.uses.atomic_groups = true;
                self.spend(idioms::grapheme().states * size_of::<Hir>())?;
                Ok(idioms::grapheme().clone())
            }
            Atom::Fail => Ok(Hir::nothing()),
            Atom::Backreference(target) => self.backreference(target, span),
            Atom::Call(target) => self.call(target, span),
            Atom::Named(named) => self.written(span, &|rules| rules.named(named, span)),
            Atom::Assertion(assertion) => Ok(self.assertion(assertion, span)),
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

    fn dot(&mut self, flags: Flags, span: &SourceSpan) -> Lowered {
        let terminator = self.options.line_terminator;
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

    fn assertion(&mut self, assertion: Assertion, span: &SourceSpan) -> Hir {
        let (lines, crlf) = (self.flags.has(Flags::MULTI_LINE), self.flags.has(Flags::CRLF));
        let Options { dialect, line_terminator, .. } = *self.options;
        let is_perl = dialect == Dialect::Perl;
        let has_no_last_line =
            is_perl || dialect == Dialect::Oniguruma && self.look_around_depth == 0;
        Hir::look(match assertion {
            Assertion::Caret if lines && crlf => Look::CrlfStart,
            Assertion::Dollar if lines && crlf => Look::CrlfEnd,
            Assertion::Caret if lines && has_no_last_line => return idioms::inner_line_start(),
            Assertion::Caret if lines => Look::LineStart,
            Assertion::Dollar if lines => Look::LineEnd,
            Assertion::Dollar | Assertion::LastLineEnd if is_perl => {
                return idioms::end_before_terminators(Some(1), line_terminator, crlf);
            }
            Assertion::LastLineEnd => {
                return idioms::end_before_terminators(None, line_terminator, crlf);
            }
            Assertion::SearchStart => {
                self.uses.search_start.get_or_insert(span.clone());
                return Hir::search_start(false);
            }
            Assertion::Caret | Assertion::TextStart => Look::TextStart,
            Assertion::Dollar | Assertion::TextEnd => Look::TextEnd,
            Assertion::Word(edge) if self.rules().unicode_classes() => Look::UnicodeWord(edge),
            Assertion::Word(edge) => Look::AsciiWord(edge),
        })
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
        self.spend(size_of_val(set.ranges()))?;
        self.sets.insert(key, Arc::clone(&set));
        Ok(Hir::set(set))
    }

    fn spend(&mut self, bytes: usize) -> Result<(), SyntaxError> {
        self.bytes_left = self.bytes_left.checked_sub(bytes).ok_or(Cause::TooBig.at(0..0))?;
        Ok(())
    }
}

/// As in `regex`, a group repeated zero times has no name, and no number if it is last.
fn forget_dormant_groups(hir: &Hir, names: &mut Vec<Option<Box<str>>>) {
    let mut all = std::mem::replace(names, vec![None]);
    hir.walk(&mut |hir| {
        if let Node::Capture(index, _) = hir.node {
            names.resize(index as usize, None);
            names.push(all[index as usize].take());
        }
    });
}

type MakeSet<'a> = dyn Fn(ClassRules) -> Result<CharSet, SyntaxError> + 'a;
