//! Parses a pattern with `regex-syntax`, which shares no code with rxmatch.
//!
//! That parser has no look-around, atomic group or `\K`, so each becomes a group with a telling name.

use regex_syntax::ast::{self, Ast, ErrorKind};
use regex_syntax::hir::{self, Hir};

use super::case::Options;

/// What a group of the parsed pattern stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// A capture group, with its number in the pattern as written.
    Capture(usize),
    Look {
        is_ahead: bool,
        is_negated: bool,
    },
    Keep,
    Atomic,
}

const MARKS: [(&str, &str, Role); 6] = [
    (">", "atomic__", Role::Atomic),
    ("(?=", "ahead__", Role::Look { is_ahead: true, is_negated: false }),
    ("(?!", "not_ahead__", Role::Look { is_ahead: true, is_negated: true }),
    ("(?<=", "behind__", Role::Look { is_ahead: false, is_negated: false }),
    ("(?<!", "not_behind__", Role::Look { is_ahead: false, is_negated: true }),
    (r"\K", "keep__", Role::Keep),
];

pub struct Tree {
    pub hir: Hir,
    /// By the index that `hir` gives a group.
    pub roles: Vec<Role>,
    /// It has an atomic group, a possessive repeat or a group in a look-around. The reference for
    /// those is the model in tests/perl.
    pub is_perls: bool,
}

impl Tree {
    /// `None` if the pattern is not valid.
    pub fn parse(pattern: &str, options: &Options) -> Option<Tree> {
        let (pattern, ast) = parse_with_marks(pattern.to_owned(), options)?;
        let mut roles = vec![Role::Capture(0)];
        let mut findings = Findings::default();
        assign_roles(&ast, false, &mut roles, &mut findings)?;
        let is_extended = roles.iter().any(|role| !matches!(role, Role::Capture(_)));
        let is_perls = roles.contains(&Role::Atomic)
            || findings.has_group_in_look
            || findings.has_plus_after_repeat && is_extended;
        let mut translator = hir::translate::TranslatorBuilder::new();
        translator.utf8(!options.bytes).line_terminator(options.line_terminator);
        translator.case_insensitive(options.has('i')).unicode(options.has('u'));
        translator.multi_line(options.has('m')).crlf(options.has('R'));
        translator.dot_matches_new_line(options.has('s')).swap_greed(options.has('U'));
        Some(Tree { hir: translator.build().translate(&pattern, &ast).ok()?, roles, is_perls })
    }
}

fn parse_with_marks(mut pattern: String, options: &Options) -> Option<(String, Ast)> {
    let mut parser = ast::parse::ParserBuilder::new();
    parser.octal(options.has('o')).ignore_whitespace(options.has('x'));
    loop {
        let error = match parser.build().parse(&pattern) {
            Ok(ast) => return Some((pattern, ast)),
            Err(error) => error,
        };
        let (ErrorKind::UnsupportedLookAround
        | ErrorKind::EscapeUnrecognized
        | ErrorKind::FlagUnrecognized) = error.kind()
        else {
            return None;
        };
        let mut place = error.span().start.offset..error.span().end.offset;
        let written: String = pattern[place.clone()].split_whitespace().collect();
        let (_, name, role) = MARKS.into_iter().find(|mark| mark.0 == written)?;
        if role == Role::Atomic {
            place.start =
                pattern[..place.start].strip_suffix('?')?.trim_end().strip_suffix('(')?.len();
        }
        // The idle assertion gets `\K` refused inside a class.
        let rest = if role == Role::Keep { r"\b{0})" } else { "" };
        pattern.replace_range(place.clone(), &format!("(?P<{name}{}>{rest}", place.start));
    }
}

#[derive(Default)]
struct Findings {
    has_group_in_look: bool,
    has_plus_after_repeat: bool,
}

/// `None` if `\K` is inside a look-around.
fn assign_roles(
    ast: &Ast,
    mut is_in_look: bool,
    roles: &mut Vec<Role>,
    findings: &mut Findings,
) -> Option<()> {
    let children = match ast {
        Ast::Group(group) => {
            if group.is_capturing() {
                let name = match &group.kind {
                    ast::GroupKind::CaptureName { name, .. } => name.name.as_str(),
                    _ => "",
                };
                let number = roles.iter().filter(|role| matches!(role, Role::Capture(_))).count();
                let mark = MARKS.into_iter().find(|mark| name.starts_with(mark.1));
                let role = mark.map_or(Role::Capture(number), |mark| mark.2);
                (role != Role::Keep || !is_in_look).then_some(())?;
                findings.has_group_in_look |= is_in_look && matches!(role, Role::Capture(_));
                is_in_look |= matches!(role, Role::Look { .. });
                roles.push(role);
            }
            std::slice::from_ref(&*group.ast)
        }
        Ast::Repetition(repetition) => {
            findings.has_plus_after_repeat |= repetition.op.kind == ast::RepetitionKind::OneOrMore
                && matches!(*repetition.ast, Ast::Repetition(_));
            std::slice::from_ref(&*repetition.ast)
        }
        Ast::Concat(concat) => &concat.asts,
        Ast::Alternation(alternation) => &alternation.asts,
        _ => &[],
    };
    children.iter().try_for_each(|child| assign_roles(child, is_in_look, roles, findings))
}
