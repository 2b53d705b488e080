//! The settings under which patterns and files become machines.

use super::alphabet::Alphabet;
use super::dfa::Dfa;
use super::error::Result;
use super::format::{self, Labels};
use super::limits::Limits;
use super::machine::Nfa;
use super::{pattern, textbook};

/// Makes machines from patterns, textbook expressions and files.
///
/// ```
/// use rxmatch::automata::Reader;
///
/// let binary = Reader::new().alphabet("01".parse()?);
/// assert_eq!(binary.pattern(".*1..")?.minimize()?.state_count(), 8);
/// assert_eq!(binary.textbook("Σ*1")?.complement()?.to_regex()?, "(1*0)*");
/// # Ok::<(), rxmatch::automata::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Reader {
    alphabet: Option<Alphabet>,
    labels: Option<Labels>,
    limits: Limits,
}

impl Reader {
    /// A reader with the default limits, that takes Σ from what it reads.
    pub fn new() -> Reader {
        Reader::default()
    }

    /// Fixes Σ. Classes shrink to fit it, and a single symbol outside it is an error.
    pub fn alphabet(self, alphabet: Alphabet) -> Reader {
        Reader { alphabet: Some(alphabet), ..self }
    }

    /// Picks the reading of a label such as `a,b`, which is otherwise an error.
    pub fn labels(self, labels: Labels) -> Reader {
        Reader { labels: Some(labels), ..self }
    }

    /// Sets the limits, which the machines keep.
    pub fn limits(self, limits: Limits) -> Reader {
        Reader { limits, ..self }
    }

    /// The machine for the strings that `pattern` matches whole. Σ is all of Unicode unless it
    /// was fixed. Anchors, word boundaries and look-around at one character are honoured. Longer
    /// look-around and `\K` are refused.
    pub fn pattern(&self, pattern: &str) -> Result<Nfa> {
        let nfa = pattern::convert(pattern, self.limits)?;
        let Some(alphabet) = &self.alphabet else { return Ok(nfa) };
        pattern::check_literals(pattern, alphabet)?;
        pattern::restrict(&nfa, alphabet)
    }

    /// The machine for an expression with `∪` (or `+`), `∘`, `*`, `ε` (or `λ`), `∅` and `Σ`.
    /// Unless it was fixed, Σ is the symbols that the expression mentions.
    pub fn textbook(&self, expression: &str) -> Result<Nfa> {
        let (pattern, mentioned) = textbook::translate(expression)?;
        let alphabet = self.alphabet.clone().unwrap_or_else(|| Alphabet::from_set(mentioned));
        self.clone().alphabet(alphabet).pattern(&pattern)
    }

    /// The machine in a file's `contents`: JSON, a transition table, CSV or JFLAP's XML, in UTF-8
    /// or UTF-16. The format is recognised from the contents.
    pub fn file(&self, contents: impl AsRef<[u8]>) -> Result<Nfa> {
        let nfa = format::read(contents.as_ref(), self.labels, self.limits)?;
        match &self.alphabet {
            Some(alphabet) => nfa.with_alphabet(alphabet),
            None => Ok(nfa),
        }
    }
}

impl Nfa {
    /// The machine for the strings that `pattern` matches whole, over all of Unicode.
    /// See [`Reader::pattern`].
    pub fn from_pattern(pattern: &str) -> Result<Nfa> {
        Reader::new().pattern(pattern)
    }
}

impl Dfa {
    /// The minimal DFA for the strings that `pattern` matches whole, over all of Unicode.
    ///
    /// ```
    /// let word = rxmatch::automata::Dfa::from_pattern(r"\w+")?;
    /// assert_eq!(word.alphabet().labels(), [r"\w", r"\W"]);
    /// assert!(word.is_accepting(word.next(word.start(), "é").unwrap()));
    /// # Ok::<(), rxmatch::automata::Error>(())
    /// ```
    pub fn from_pattern(pattern: &str) -> Result<Dfa> {
        Nfa::from_pattern(pattern)?.minimize()
    }
}
