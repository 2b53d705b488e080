//! Applies the flags to an AST, leaving a [`Hir`].
//!
//! This file lowers what `regex` has. All else goes to the lowerer's [`Extension`], so that a program
//! that names none links none.

mod extended;
mod references;

use std::sync::Arc;

use super::ast::{Assertion, Atom, FlagChange, Flags, Group, Kind, Pattern, Quantifier};
use super::class::{ClassRules, Repertoire};
use super::error::{ErrorKind, Fault, SourceSpan};
use super::groups::Groups;
use super::hir::{Hir, Look, Node, Repeat};
use super::options::{Dialect, Options};
use crate::memo::Memo;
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

/// Lowers a node that `regex` does not have.
type Extension = for<'p> fn(&mut Lowerer<'p>, &Pattern<'p>) -> Lowered;

/// Lowers the patterns of one regex or set, within one size limit.
pub(crate) struct Lowerer<'p> {
    options: &'p Options,
    repertoire: &'static dyn Repertoire,
    extension: Extension,
    /// By their sources, and by the flags that bear on them.
    sets: Memo<(Source<'p>, [bool; 3]), Arc<CharSet>>,
    bytes_left: usize,
    pattern: &'p str,
    flags: Flags,
    groups: Groups<'p>,
    dormant: Vec<Hir>,
    uses: Uses,
    look_around_depth: u32,
}

type Lowered = Result<Hir, Fault>;

impl<'p> Lowerer<'p> {
    /// One that refuses whatever `regex` does not have.
    pub(super) fn plain(options: &'p Options, repertoire: &'static dyn Repertoire) -> Lowerer<'p> {
        Lowerer {
            options,
            repertoire,
            extension: refuse,
            sets: Memo::default(),
            bytes_left: options.size_limit,
            pattern: "",
            flags: options.flags,
            groups: Groups::default(),
            dormant: Vec::new(),
            uses: Uses::default(),
            look_around_depth: 0,
        }
    }

    pub fn lower(&mut self, pattern: &'p str, ast: &Pattern<'p>) -> Result<Parsed, Fault> {
        (self.pattern, self.flags) = (pattern, self.options.flags);
        self.groups = Groups::of(ast, pattern, self.options.dialect)?;
        let hir = self.node(ast)?;
        let mut names = self.groups.names();
        let dormant = std::mem::take(&mut self.dormant);
        if !self.options.dialect.is_perl_like() && !dormant.is_empty() {
            forget_dormant_groups(&hir, &mut names);
        }
        let static_groups = if names.len() > 1 { hir.static_groups() } else { Some(0) };
        Ok(Parsed { hir, names, static_groups, dormant, uses: std::mem::take(&mut self.uses) })
    }

    #[inline(never)]
    fn rules(&self) -> ClassRules {
        let Options { dialect, ascii_classes, utf8, match_invalid, .. } = *self.options;
        let skips_in_class = match dialect.is_perl_like() {
            true => Flags::IGNORE_SPACES_IN_CLASS,
            false => Flags::IGNORE_WHITESPACE,
        };
        ClassRules {
            repertoire: self.repertoire,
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
            Kind::Atom(atom) => self.atom(*atom, ast),
            Kind::Flags(change) => {
                self.flags.apply(*change);
                Ok(Hir::empty())
            }
            Kind::Class(class) => self.written(&ast.span, &|rules| rules.class(class)),
            Kind::Group(Group::Plain(change), body) => self.scoped(*change, body),
            Kind::Group(Group::Capture(index, _), body) => {
                self.uses.groups_in_look_around |= self.look_around_depth > 0;
                Ok(Hir::capture(*index, self.scoped(FlagChange::default(), body)?))
            }
            Kind::Repeat(quantifier @ Quantifier { possessive: false, .. }, body) => {
                let body = self.node(body)?;
                Ok(self.repeat(*quantifier, body))
            }
            Kind::Group(..) | Kind::Repeat(..) => (self.extension)(self, ast),
            Kind::Concat(items) => self.nodes(items).map(Hir::concat),
            Kind::Alternation(branches) => self.nodes(branches).map(Hir::alternation),
        }
    }

    fn nodes(&mut self, asts: &[Pattern<'p>]) -> Result<Vec<Hir>, Fault> {
        let mut hirs = Vec::with_capacity(asts.len());
        for ast in asts {
            hirs.push(self.node(ast)?);
        }
        Ok(hirs)
    }

    /// The body of a group, whose flags end with it.
    fn scoped(&mut self, change: FlagChange, body: &Pattern<'p>) -> Lowered {
        let outer = self.flags;
        self.flags.apply(change);
        let body = self.node(body);
        self.flags = outer;
        body
    }

    #[inline(never)] // Keeps the frames of the recursion small.
    fn repeat(&mut self, quantifier: Quantifier, body: Hir) -> Hir {
        let Quantifier { min, max, lazy, possessive } = quantifier;
        if max == Some(0) {
            self.dormant.push(body);
            return Hir::empty();
        }
        let greedy = lazy == (self.flags.has(Flags::SWAP_GREED) && !possessive);
        Hir::repeat(Repeat { min, max, greedy }, body)
    }

    #[inline(never)]
    fn atom(&mut self, atom: Atom<'p>, whole: &Pattern<'p>) -> Lowered {
        let (rules, span) = (self.rules(), &whole.span);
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
            Atom::Named(named) => self.written(span, &|rules| rules.named(named, span)),
            Atom::Assertion(assertion) => match self.look(assertion) {
                Some(look) => Ok(Hir::look(look)),
                None => (self.extension)(self, whole),
            },
            _ => (self.extension)(self, whole),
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
                return Err(ErrorKind::NonAsciiTerminator.at(span.clone()));
            }
            let without =
                |set: CharSet, &byte: &u8| set.difference(&CharSet::single(byte_unit(byte)));
            rules.check_utf8(excluded.iter().fold(rules.universe(), without), span)
        })
    }

    /// The look that `assertion` is, unless it takes more than one.
    fn look(&self, assertion: Assertion) -> Option<Look> {
        let (lines, crlf) = (self.flags.has(Flags::MULTI_LINE), self.flags.has(Flags::CRLF));
        let is_perl = self.options.dialect == Dialect::Perl;
        let has_no_last_line =
            is_perl || self.options.dialect == Dialect::Oniguruma && self.look_around_depth == 0;
        Some(match assertion {
            Assertion::Caret if lines && crlf => Look::CrlfStart,
            Assertion::Dollar if lines && crlf => Look::CrlfEnd,
            Assertion::Caret if lines && has_no_last_line => return None,
            Assertion::Caret if lines => Look::LineStart,
            Assertion::Dollar if lines => Look::LineEnd,
            Assertion::Dollar if is_perl => return None,
            Assertion::LastLineEnd | Assertion::SearchStart => return None,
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
        let rules = self.rules();
        let key = (source, [rules.unicode, rules.case_insensitive, rules.verbose]);
        if let Some(set) = self.sets.get(&key) {
            return Ok(Hir::set(Arc::clone(set)));
        }
        // A copy has no spare capacity, which the limit would not count.
        let set = Arc::new(make(rules)?.clone());
        self.spend(size_of_val(set.ranges()))?;
        self.sets.insert(key, Arc::clone(&set));
        Ok(Hir::set(set))
    }

    fn spend(&mut self, bytes: usize) -> Result<(), Fault> {
        self.bytes_left = self.bytes_left.checked_sub(bytes).ok_or(ErrorKind::TooBig.at(0..0))?;
        Ok(())
    }
}

fn refuse(_: &mut Lowerer<'_>, ast: &Pattern<'_>) -> Lowered {
    let what = match ast.kind {
        Kind::Group(Group::Around { .. }, _) => "in this syntax, look-arounds",
        Kind::Group(..) => "in this syntax, atomic groups",
        _ => r"in this syntax, escapes such as `\K`",
    };
    Err(ErrorKind::Unsupported(what).at(ast.span.clone()))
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

type MakeSet<'a> = dyn Fn(ClassRules) -> Result<CharSet, Fault> + 'a;
