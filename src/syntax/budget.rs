//! Refuses a pattern that is too big while it is read, before its tree has taken the memory.

use super::ast::{Atom, Group};
use super::error::{ErrorKind, Fault};
use super::hir::STATE_BYTES;
use super::lexer::{Lexer, Token};
use super::options::Options;

/// However low the size limit, this much is parsed. The limit is then applied to the result.
const FREE_PARSING: usize = 1 << 20;

/// Fewer words than this are not a list.
const MIN_LISTED: usize = 1000;

/// What is left of the size limit, for the tree and for the automaton that will come of it.
pub(super) struct Budget {
    tree: usize,
    automaton: usize,
    is_group_empty: bool,
}

impl Budget {
    pub fn new(size_limit: usize) -> Budget {
        let bytes = size_limit.max(FREE_PARSING);
        Budget { tree: bytes, automaton: bytes, is_group_empty: false }
    }

    pub fn charge(&mut self, token: Token<'_>) -> Result<(), Fault> {
        // The tree is charged no more than `regex` charges for the states that the token makes.
        let (tree, states) = match token {
            Token::Atom(Atom::Text(text)) => (24, text.chars().count()),
            Token::Close if self.is_group_empty => (24, 0),
            Token::Close | Token::CloseClass | Token::Dash => (0, 0),
            Token::Member(_) | Token::Open(Group::Plain(_)) => (8, 0),
            _ => (24, 0),
        };
        self.is_group_empty = matches!(token, Token::Open(_));
        let left =
            self.tree.checked_sub(tree).zip(self.automaton.checked_sub(states * STATE_BYTES));
        (self.tree, self.automaton) = left.ok_or(ErrorKind::TooBig.at(0..0))?;
        Ok(())
    }
}

/// The size limit when none is given. A list of plain words may be of any length, as in `regex`,
/// since it compiles to no more than a multiple of its text.
pub(crate) fn default_size_limit(patterns: &[String], options: &Options) -> usize {
    let roomy = patterns.iter().map(String::len).sum::<usize>().saturating_mul(64);
    let mut words = patterns.len();
    let mut tokens = patterns.iter().flat_map(|pattern| Lexer::new(pattern, options));
    let is_plain = |token: Result<(usize, Token<'_>, usize), Fault>| {
        token.is_ok_and(|(_, token, _)| {
            words += usize::from(matches!(token, Token::Bar));
            matches!(
                token,
                Token::Atom(Atom::Text(_) | Atom::Char(_))
                    | Token::Bar
                    | Token::Open(Group::Plain(_))
                    | Token::Close
            )
        })
    };
    let is_list = roomy > options.size_limit && tokens.all(is_plain) && words >= MIN_LISTED;
    if is_list { roomy } else { options.size_limit }
}
