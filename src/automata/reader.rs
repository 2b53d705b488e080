//! The settings under which patterns and files become machines.

use super::alphabet::Alphabet;
use super::construction::{Construction, Expression, Watch};
use super::dfa::Dfa;
use super::error::Result;
use super::expression::{self, Ambiguity, Notation};
use super::format::{self, Labels, Reading};
use super::limits::Limits;
use super::machine::Nfa;
use super::pattern::{self, Parsing};
use super::textbook;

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
    pub(super) alphabet: Option<Alphabet>,
    /// What is a symbol in an expression, though it looks like a sign.
    pub(super) listed: Option<Alphabet>,
    pub(super) construction: Option<Construction>,
    pub(super) parsing: Parsing,
    labels: Option<Labels>,
    warn: Option<fn(&str)>,
}

impl Reader {
    /// A reader with the default limits, that takes Σ from what it reads.
    pub fn new() -> Reader {
        Reader::default()
    }

    /// Fixes Σ. Classes shrink to fit it, and a single symbol outside it is an error.
    pub fn alphabet(self, alphabet: Alphabet) -> Reader {
        Reader { listed: Some(alphabet.clone()), alphabet: Some(alphabet), ..self }
    }

    /// Builds patterns and expressions by a textbook's rules, which have none for assertions.
    pub fn construction(self, construction: Construction) -> Reader {
        Reader { construction: Some(construction), ..self }
    }

    /// Picks the reading of a label such as `a,b`, which is otherwise an error.
    pub fn labels(self, labels: Labels) -> Reader {
        Reader { labels: Some(labels), ..self }
    }

    /// Whether patterns are read as PCRE2 reads them, as with
    /// [`RegexBuilder::perl`](crate::RegexBuilder::perl).
    ///
    /// ```
    /// let perl = rxmatch::automata::Reader::new().perl(true);
    /// assert!(perl.pattern("a++a")?.is_empty() && perl.pattern("a$\n")?.accepts("a\n"));
    /// # Ok::<(), rxmatch::automata::Error>(())
    /// ```
    pub fn perl(mut self, yes: bool) -> Reader {
        self.parsing.is_perl = yes;
        self
    }

    /// Sets the limits, which the machines keep.
    pub fn limits(mut self, limits: Limits) -> Reader {
        self.parsing.limits = limits;
        self
    }

    /// Calls `warn` with a sentence for people wherever input is read in a way that its author may
    /// not have meant, as when `0 U 1` is three symbols, or a file has no accept state.
    pub fn on_warning(self, warn: fn(&str)) -> Reader {
        Reader { warn: Some(warn), ..self }
    }

    /// The machine for the strings that `pattern` matches whole. Σ is all of Unicode unless it
    /// was fixed. Assertions see that string and nothing beyond it. `\K` is refused.
    ///
    /// ```
    /// let password = rxmatch::automata::Reader::new().pattern(r"(?=.*\d)(?!.*\s).{8,}")?;
    /// assert!(password.accepts("Baker221b") && !password.accepts("Baker 221b"));
    /// # Ok::<(), rxmatch::automata::Error>(())
    /// ```
    pub fn pattern(&self, pattern: &str) -> Result<Nfa> {
        self.expression(pattern, Notation::Pattern, None)
    }

    /// The machine for an expression with `∪` (or `+`), `∘`, `*`, `ε` (or `λ`), `∅` and `Σ`.
    /// Unless it was fixed, Σ is the symbols that the expression mentions.
    pub fn textbook(&self, expression: &str) -> Result<Nfa> {
        self.expression(expression, Notation::Textbook, None)
    }

    pub(super) fn expression(
        &self,
        text: &str,
        notation: Notation,
        watch: Option<Watch<'_>>,
    ) -> Result<Nfa> {
        let (pattern, alphabet) = match notation {
            Notation::Pattern => (text.to_owned(), self.alphabet.clone()),
            Notation::Textbook => self.translate(text)?,
        };
        let alphabet = alphabet.as_ref();
        let parsing = Parsing {
            is_perl: self.parsing.is_perl && notation == Notation::Pattern,
            ..self.parsing
        };
        // Over whole-word symbols, the machine is built for their spelling first.
        let letters = alphabet.filter(|it| !it.has_words());
        let nfa = match self.construction {
            None => pattern::convert(&pattern, parsing)?,
            Some(construction) => {
                Expression::new(&pattern, parsing, notation, letters)?.build(construction, watch)?
            }
        };
        let Some(alphabet) = alphabet else { return Ok(nfa) };
        pattern::check_literals(&pattern, alphabet)?;
        pattern::restrict(&nfa, alphabet)
    }

    fn translate(&self, expression: &str) -> Result<(String, Option<Alphabet>)> {
        // The parser keeps a capture group as it stands, and simplifies any other.
        let group = if self.construction.is_some() { "(" } else { "(?:" };
        let translation = textbook::translate(expression, self.listed.as_ref(), group)?;
        self.warn_of(&translation.notes);
        let mentioned = || Alphabet::from_set(translation.symbols);
        Ok((translation.pattern, Some(self.alphabet.clone().unwrap_or_else(mentioned))))
    }

    fn warn_of(&self, notes: &[String]) {
        if let Some(warn) = self.warn {
            notes.iter().for_each(|note| warn(note));
        }
    }

    /// [`Nfa::to_expression`] for the machine of `text`, but never longer than `text` itself.
    ///
    /// ```
    /// use rxmatch::automata::{Notation, Reader};
    ///
    /// assert_eq!(Reader::new().shorten("a|aa|aaa+", Notation::Pattern)?, "a+");
    /// assert_eq!(Reader::new().shorten("(?!.*ab).{9}", Notation::Pattern)?, "(?!.*ab).{9}");
    /// # Ok::<(), rxmatch::automata::Error>(())
    /// ```
    pub fn shorten(&self, text: &str, notation: Notation) -> Result<String> {
        let nfa = self.expression(text, notation, None)?;
        expression::shorten(text, &nfa, notation, self.parsing)
    }

    /// Whether `pattern` can match some text in exponentially many ways, all of which a backtracking
    /// engine tries if the rest of the text fails. Look-around is taken to pass, and an
    /// atomic group is judged as a plain one.
    ///
    /// ```
    /// let reader = rxmatch::automata::Reader::new();
    /// assert!(reader.can_backtrack_exponentially("(.*/)*src")?);
    /// assert!(!reader.can_backtrack_exponentially("(.*/)?src")?);
    /// # Ok::<(), rxmatch::automata::Error>(())
    /// ```
    pub fn can_backtrack_exponentially(&self, pattern: &str) -> Result<bool> {
        Ok(Ambiguity::of(pattern, self.parsing)? == Ambiguity::Exponential)
    }

    /// The machine in a file's `contents`: JSON, a transition table, a list of moves, a regular
    /// grammar, DOT, or JFLAP's automaton, expression or grammar. It may be UTF-8 or UTF-16. The format
    /// is recognised from the contents.
    pub fn file(&self, contents: impl AsRef<[u8]>) -> Result<Nfa> {
        let Reading { nfa, notes, .. } = self.reading(contents.as_ref())?;
        self.warn_of(&notes);
        Ok(nfa)
    }

    pub(super) fn reading(&self, contents: &[u8]) -> Result<Reading> {
        let reading = format::read(contents, self.labels, self.parsing.limits)?;
        let Some(alphabet) = &self.alphabet else { return Ok(reading) };
        Ok(Reading { nfa: reading.nfa.with_alphabet(alphabet)?, lists_alphabet: true, ..reading })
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
