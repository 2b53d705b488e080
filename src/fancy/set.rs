//! Several regexes, asked which of them match first, as a highlighter asks.

use std::sync::Arc;

use super::{Captures, Input, Regex, RegexInput, RegexOptionsBuilder, Result};

/// Regexes that are searched for together. Each keeps its own automata, and reads the text itself.
///
/// ```
/// use rxmatch::fancy::{RegexInput, RegexSet};
///
/// let set = RegexSet::new([r"\d+", r"(\w)\1", r"\w+"])?;
/// let first = set.find_input(RegexInput::new("- oops 7"))?.unwrap();
/// assert!(first.map(|found| found.unwrap().as_str()).eq(["oo", "oops"]));
/// # Ok::<(), rxmatch::fancy::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct RegexSet {
    regexes: Vec<Arc<Regex>>,
}

/// The limits on a set's own automata. A set has none here, so they have no effect.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RegexSetOptions {}

macro_rules! idle_setters {
    ($($name:ident($type:ty)),*) => {$(
        /// Has no effect.
        pub fn $name(self, _: $type) -> RegexSetOptions {
            self
        }
    )*};
}

impl RegexSetOptions {
    /// The default options.
    pub fn new() -> RegexSetOptions {
        RegexSetOptions {}
    }

    idle_setters! {
        delegate_size_limit(usize),
        delegate_dfa_size_limit(usize),
        meta_nfa_size_limit(Option<usize>),
        meta_hybrid_cache_capacity(usize),
        overlapping_dfa_cache_capacity(usize),
        overlapping_dfa_skip_cache_capacity_check(bool)
    }
}

impl RegexSet {
    /// Compiles `patterns`.
    pub fn new<I: IntoIterator<Item = S>, S: AsRef<str>>(patterns: I) -> Result<RegexSet> {
        RegexSet::new_with_options(patterns, &RegexOptionsBuilder::new())
    }

    /// Compiles `patterns` with `options`.
    pub fn new_with_options<I: IntoIterator<Item = S>, S: AsRef<str>>(
        patterns: I,
        options: &RegexOptionsBuilder,
    ) -> Result<RegexSet> {
        let regexes =
            patterns.into_iter().map(|it| options.build(it.as_ref().to_owned()).map(Arc::new));
        Ok(RegexSet { regexes: regexes.collect::<Result<_>>()? })
    }

    /// The set of regexes that are compiled already. It never fails.
    pub fn from_regexes<I: IntoIterator<Item = Arc<Regex>>>(
        regexes: I,
        _: RegexSetOptions,
    ) -> Result<RegexSet> {
        Ok(RegexSet { regexes: regexes.into_iter().collect() })
    }

    /// The number of patterns.
    pub fn len(&self) -> usize {
        self.regexes.len()
    }

    /// Whether there are no patterns.
    pub fn is_empty(&self) -> bool {
        self.regexes.is_empty()
    }

    /// The matches that start leftmost, in the order of their patterns.
    pub fn find_input<'r, 't, S: Input + ?Sized>(
        &'r self,
        input: RegexInput<'t, S>,
    ) -> Result<Option<RegexSetMatchesAt<'r, 't, S>>> {
        let (text, mut start, mut patterns) = (input.haystack().as_bytes(), usize::MAX, Vec::new());
        for (pattern, regex) in self.regexes.iter().enumerate() {
            let Some(span) = regex.hybrid.find(&mut regex.hybrid.candidates(text), &input.scope)?
            else {
                continue;
            };
            if span.start < start {
                start = span.start;
                patterns.clear();
            }
            patterns.extend((span.start == start).then_some(pattern));
        }
        let is_found = !patterns.is_empty();
        Ok(is_found.then(|| RegexSetMatchesAt {
            set: self,
            input,
            start,
            patterns: patterns.into_iter(),
        }))
    }

    /// Which patterns match anywhere in `haystack`.
    pub fn matches<S: Input + ?Sized>(&self, haystack: &S) -> Result<SetMatches> {
        self.regexes
            .iter()
            .map(|regex| regex.is_match(haystack))
            .collect::<Result<_>>()
            .map(SetMatches)
    }
}

/// Which patterns matched. See [`RegexSet::matches`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SetMatches(Vec<bool>);

impl SetMatches {
    /// Whether the pattern at `index` matched.
    pub fn matched(&self, index: usize) -> bool {
        self.0.get(index) == Some(&true)
    }

    /// The indexes of those that matched, in order.
    pub fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.0.len()).filter(|&index| self.0[index])
    }
}

/// The match of one pattern of a set.
#[derive(Debug)]
pub struct RegexSetMatch<'t, S: Input + ?Sized = str> {
    pattern: usize,
    captures: Captures<'t, S>,
}

impl<'t, S: Input + ?Sized> RegexSetMatch<'t, S> {
    /// The index of the pattern.
    pub fn pattern(&self) -> usize {
        self.pattern
    }

    /// Its groups.
    pub fn captures(&self) -> &Captures<'t, S> {
        &self.captures
    }

    /// The whole match.
    pub fn get(&self) -> S::Match<'t> {
        self.captures.text.make_match(self.start(), self.end())
    }

    /// The offset of the first byte.
    pub fn start(&self) -> usize {
        self.captures.slots.whole().start
    }

    /// The offset just past the last byte.
    pub fn end(&self) -> usize {
        self.captures.slots.whole().end
    }
}

impl<'t> RegexSetMatch<'t, str> {
    /// The text that matched.
    pub fn as_str(&self) -> &'t str {
        self.get().as_str()
    }
}

/// The matches that start at one place. See [`RegexSet::find_input`].
#[derive(Debug)]
pub struct RegexSetMatchesAt<'r, 't, S: Input + ?Sized = str> {
    set: &'r RegexSet,
    input: RegexInput<'t, S>,
    start: usize,
    patterns: std::vec::IntoIter<usize>,
}

impl<'r, 't, S: Input + ?Sized> RegexSetMatchesAt<'r, 't, S> {
    /// The set that was searched for.
    pub fn regex_set(&self) -> &'r RegexSet {
        self.set
    }

    /// The text that was searched.
    pub fn haystack(&self) -> &'t S {
        self.input.haystack()
    }

    /// Where the matches start.
    pub fn start(&self) -> usize {
        self.start
    }
}

impl<'t, S: Input + ?Sized> Iterator for RegexSetMatchesAt<'_, 't, S> {
    type Item = Result<RegexSetMatch<'t, S>>;

    fn next(&mut self) -> Option<Self::Item> {
        let pattern = self.patterns.next()?;
        let captures = self.set.regexes[pattern].captures_input(self.input.clone()).transpose()?;
        Some(captures.map(|captures| RegexSetMatch { pattern, captures }))
    }
}
