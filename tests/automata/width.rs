//! The measure of an expression's size.

use regex_syntax::ast::{self, Ast, ClassSet, ClassSetItem, RepetitionKind, RepetitionRange};

/// The symbol occurrences in `pattern` once it uses only union, concatenation, `*` and `?`.
pub fn width(pattern: &str) -> u32 {
    of_node(&ast::parse::Parser::new().parse(pattern).expect("the pattern is valid"))
}

fn of_node(node: &Ast) -> u32 {
    match node {
        Ast::Empty(_) => 0,
        Ast::Literal(_) => 1,
        Ast::Group(group) => of_node(&group.ast),
        Ast::Concat(concat) => concat.asts.iter().map(of_node).sum(),
        Ast::Alternation(alternation) => alternation.asts.iter().map(of_node).sum(),
        Ast::ClassBracketed(class) => match &class.kind {
            ClassSet::Item(item) if !class.negated => of_class(item),
            _ => panic!("{node} has no width"),
        },
        Ast::Repetition(repetition) => {
            let copies = match repetition.op.kind {
                RepetitionKind::ZeroOrOne | RepetitionKind::ZeroOrMore => 1,
                RepetitionKind::OneOrMore => 2,
                RepetitionKind::Range(RepetitionRange::AtLeast(min)) => min + 1,
                RepetitionKind::Range(RepetitionRange::Exactly(max))
                | RepetitionKind::Range(RepetitionRange::Bounded(_, max)) => max,
            };
            copies * of_node(&repetition.ast)
        }
        _ => panic!("{node} has no width"),
    }
}

fn of_class(item: &ClassSetItem) -> u32 {
    match item {
        ClassSetItem::Literal(_) => 1,
        ClassSetItem::Range(range) => range.end.c as u32 - range.start.c as u32 + 1,
        ClassSetItem::Union(union) => union.items.iter().map(of_class).sum(),
        _ => panic!("{item:?} has no width"),
    }
}
