//! Σ, as the columns of a transition table. A column is one character, a whole word, or a class of
//! characters that the machine does not tell apart.

use std::collections::{BTreeMap, VecDeque};
use std::fmt;
use std::str::FromStr;
use std::sync::{Arc, OnceLock};

use super::class;
use super::error::{Error, Result};
use super::limits::Budget;
use super::names::{mention, quote};
use super::signs::{means_epsilon, only_char};
use crate::unicode::{CharSet, Unit};

pub(super) type ColumnId = u32;

/// The column of ε-moves, which sorts after all others.
pub(super) const EPSILON: ColumnId = ColumnId::MAX;

/// About the memory that a column takes.
pub(super) const COLUMN_BYTES: usize = 300;

/// A class given as an alphabet gets a column for each member, up to this many.
const MAX_LISTED: usize = 256;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Column {
    Chars(CharSet),
    /// One symbol of several characters, such as `RESET`.
    Word(String),
}

impl Column {
    pub fn of_symbol(symbol: &str) -> Column {
        match only_char(symbol) {
            Some(c) => Column::Chars(CharSet::single(c.into())),
            None => Column::Word(symbol.to_owned()),
        }
    }

    /// The symbol, unless this is a class of several.
    pub fn symbol(&self) -> Option<String> {
        match self {
            Column::Chars(set) => set.as_single().and_then(char::from_u32).map(String::from),
            Column::Word(word) => Some(word.clone()),
        }
    }

    pub fn class(&self) -> Option<&CharSet> {
        self.chars().filter(|set| set.as_single().is_none())
    }

    pub fn chars(&self) -> Option<&CharSet> {
        match self {
            Column::Chars(set) => Some(set),
            Column::Word(_) => None,
        }
    }

    pub fn len(&self) -> usize {
        self.chars().map_or(1, CharSet::len)
    }

    /// A member, and a readable one if there is any.
    pub fn example(&self) -> String {
        let example = |set: &CharSet| {
            let preferred = ('a'..='z').chain('0'..='9').chain('A'..='Z').chain('!'..='~');
            let members = || set.units().filter_map(char::from_u32);
            let ascii = preferred.chain([' ', '\n']).find(|&c| set.contains(c.into()));
            let printable = || members().take(1000).find(|&c| class::is_printable(c));
            ascii.or_else(printable).or_else(|| members().next()).map(String::from)
        };
        self.symbol().or_else(|| self.chars().and_then(example)).unwrap_or_default()
    }

    /// The symbol itself, or a class in pattern syntax.
    pub fn label(&self) -> String {
        match self.class().map(class::spell) {
            Some(dot) if dot == "." => r"[^\n]".to_owned(),
            spelled => spelled.or_else(|| self.symbol()).unwrap_or_default(),
        }
    }
}

/// The symbols that a machine reads: a list, or all of Unicode split into classes.
///
/// It parses from characters, a list or a class. `a-z` and `a b` are refused as ambiguous.
///
/// ```
/// use rxmatch::automata::Alphabet;
///
/// for text in ["012", "0,1,2", "{0, 1, 2}", "[0-2]"] {
///     assert_eq!(text.parse::<Alphabet>()?.labels(), ["0", "1", "2"]);
/// }
/// assert!("0,1,RESET".parse::<Alphabet>()?.contains("RESET"));
/// # Ok::<(), rxmatch::automata::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Alphabet(Arc<Columns>);

#[derive(Debug)]
struct Columns {
    list: Vec<Column>,
    /// Every range of every column, in order.
    ranges: Vec<(Unit, Unit, ColumnId)>,
    words: BTreeMap<String, ColumnId>,
    labels: OnceLock<Vec<String>>,
}

impl Alphabet {
    /// The alphabet of `symbols`, which may be whole words. None may be empty or repeated.
    pub fn new(symbols: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Alphabet> {
        Alphabet::checked(symbols.into_iter().map(|it| Column::of_symbol(it.as_ref())).collect())
    }

    /// The alphabet of columns that came from a user, and so may be empty or overlap.
    pub(super) fn checked(columns: Vec<Column>) -> Result<Alphabet> {
        let this = Alphabet::from_columns(columns);
        let label = |id: ColumnId| mention(&this.column(id).label());
        for (id, column) in this.ids().zip(this.columns()) {
            let cause = match column {
                Column::Word(word) if word.is_empty() => "\"\" stands for ε, not a symbol".into(),
                Column::Word(word) if this.0.words[word] != id => {
                    format!("the symbol {} is listed twice", label(id))
                }
                Column::Chars(set) if set.is_empty() => "a class has no members".into(),
                _ => continue,
            };
            return Err(Error::invalid(cause));
        }
        if let Some(pair) = this.ranges().windows(2).find(|pair| pair[0].1 >= pair[1].0) {
            let (first, second) = (label(pair[0].2), label(pair[1].2));
            return Err(Error::invalid(match first == second {
                true => format!("the symbol {first} is listed twice"),
                false => format!("the symbols {first} and {second} overlap"),
            }));
        }
        Ok(this)
    }

    pub(super) fn from_columns(list: Vec<Column>) -> Alphabet {
        let (mut ranges, mut words) = (Vec::new(), BTreeMap::new());
        for (column, id) in list.iter().zip(0..) {
            match column {
                Column::Chars(set) => ranges.extend(set.ranges().iter().map(|r| (r.0, r.1, id))),
                Column::Word(word) => _ = words.insert(word.clone(), id),
            }
        }
        ranges.sort_unstable();
        Alphabet(Arc::new(Columns { list, ranges, words, labels: OnceLock::new() }))
    }

    /// The alphabet of `classes` by their first members, with "everything else" last.
    pub(super) fn from_classes(mut classes: Vec<Column>) -> Alphabet {
        classes.sort_by_key(|column| {
            let key = |set: &CharSet| (set.contains(char::MAX.into()), set.ranges()[0].0);
            column.chars().map(key)
        });
        Alphabet::from_columns(classes)
    }

    /// All of Unicode, in the fewest classes such that each of `sets` is a union of some.
    pub(super) fn telling_apart<'a>(
        sets: impl IntoIterator<Item = &'a CharSet>,
        budget: &mut Budget,
    ) -> Result<Alphabet> {
        let all = CharSet::all_chars();
        let of_set = |set: &CharSet| {
            let chars = Some(set.intersection(&all)).filter(|it| !it.is_empty());
            Alphabet::from_columns(chars.map(Column::Chars).into_iter().collect())
        };
        let mut parts: VecDeque<Alphabet> = sets.into_iter().map(of_set).collect();
        let mut whole = of_set(&all);
        // Joining them in pairs keeps thousands of letters from taking quadratic time.
        while let Some(next) = parts.pop_front() {
            budget.work(40 * (whole.ranges().len() + next.ranges().len()))?;
            parts.push_back(whole.union(&next));
            whole = parts.pop_front().unwrap_or(whole);
        }
        Ok(Alphabet::from_classes(whole.columns().to_vec()))
    }

    /// The alphabet of every character in `set`.
    pub(super) fn from_set(set: CharSet) -> Alphabet {
        Alphabet::from_columns(match set.len() {
            0..=MAX_LISTED => set.units().map(CharSet::single).map(Column::Chars).collect(),
            _ => vec![Column::Chars(set)],
        })
    }

    /// The heading of each column: a symbol, or a class in pattern syntax.
    pub fn labels(&self) -> &[String] {
        self.0.labels.get_or_init(|| self.columns().iter().map(Column::label).collect())
    }

    /// A column's label, in quotes if it could be taken for a class, ε or a table's punctuation.
    pub(super) fn heading(&self, id: ColumnId) -> String {
        let Some(label) = self.labels().get(id as usize) else { return "ε".to_owned() };
        let is_plain = match only_char(label) {
            Some(c) => c.is_alphanumeric() || c.is_ascii_graphic() && !r#""\,;|()[]{}"#.contains(c),
            None => label.chars().all(|c| c.is_alphanumeric() || c == '_'),
        } && !means_epsilon(label);
        if is_plain || self.column(id).class().is_some() { label.clone() } else { quote(label) }
    }

    /// The number of symbols, counting every member of a class.
    pub fn symbol_count(&self) -> usize {
        self.columns().iter().map(Column::len).sum()
    }

    /// Whether `symbol` is in Σ.
    pub fn contains(&self, symbol: &str) -> bool {
        self.find(symbol).is_some()
    }

    /// Whether Σ has `c` by someone's choice, and not just as one of all the others.
    pub(super) fn lists(&self, c: char) -> bool {
        let is_the_rest = |set: &CharSet| set.contains(char::MAX.into());
        self.find_unit(c.into()).is_some_and(|id| !self.column(id).class().is_some_and(is_the_rest))
    }

    /// Whether some symbol is longer than a character.
    pub fn has_words(&self) -> bool {
        !self.0.words.is_empty()
    }

    /// Splits `text` into symbols, which need not be in Σ. They are its characters, unless Σ has
    /// whole words: then spaces and commas separate symbols, and the longest that fits is taken.
    pub fn word(&self, text: &str) -> Word {
        let mut symbols = Vec::new();
        let mut rest = text;
        while let Some(first) = rest.chars().next() {
            let words = self.words().map(|(word, _)| word).filter(|&word| rest.starts_with(word));
            let symbol;
            (symbol, rest) = rest.split_at(words.map(str::len).max().unwrap_or(first.len_utf8()));
            let separates = self.has_words() && (first == ',' || first.is_whitespace());
            if !separates || self.contains(symbol) {
                symbols.push(symbol.to_owned());
            }
        }
        self.word_of(symbols)
    }

    pub(super) fn word_of(&self, symbols: Vec<String>) -> Word {
        Word { symbols, spaced: self.has_words() }
    }

    /// The symbols of both alphabets, in classes that neither splits.
    pub fn union(&self, other: &Alphabet) -> Alphabet {
        if self.columns() == other.columns() {
            return self.clone();
        }
        let columns = self.overlay(other).map(|(column, _)| column).collect();
        match self.has_classes() || other.has_classes() {
            true => Alphabet::from_classes(columns),
            false => Alphabet::from_columns(columns),
        }
    }

    /// This alphabet, with its classes split wherever `other` splits them.
    pub(super) fn split_by(&self, other: &Alphabet) -> Alphabet {
        let ours = self.overlay(other).filter(|&(_, is_ours)| is_ours);
        Alphabet::from_columns(ours.map(|(column, _)| column).collect())
    }

    /// The columns of the union, ours first, and whether each is ours.
    fn overlay(&self, other: &Alphabet) -> impl Iterator<Item = (Column, bool)> {
        const ABSENT: ColumnId = ColumnId::MAX;
        let ranges = self.ranges().iter().chain(other.ranges());
        let mut bounds: Vec<Unit> = ranges.flat_map(|range| [range.0, range.1 + 1]).collect();
        bounds.sort_unstable();
        bounds.dedup();
        let mut pieces = BTreeMap::<[ColumnId; 2], Vec<(Unit, Unit)>>::new();
        for pair in bounds.windows(2) {
            let key = [self, other].map(|side| side.find_unit(pair[0]).unwrap_or(ABSENT));
            pieces.entry(key).or_default().push((pair[0], pair[1] - 1));
        }
        pieces.remove(&[ABSENT; 2]);
        let chars = |(key, ranges)| (key, Column::Chars(CharSet::from_ranges(ranges)));
        let mut columns: BTreeMap<_, _> = pieces.into_iter().map(chars).collect();
        for (word, _) in self.words().chain(other.words()) {
            let key = [self, other].map(|side| side.find(word).unwrap_or(ABSENT));
            columns.insert(key, Column::Word(word.to_owned()));
        }
        columns.into_iter().map(|(key, column)| (column, key[0] != ABSENT))
    }

    pub(super) fn is_all_of_unicode(&self) -> bool {
        !self.has_words() && self.symbol_count() == CharSet::all_chars().len()
    }

    pub(super) fn has_classes(&self) -> bool {
        self.columns().iter().any(|column| column.class().is_some())
    }

    pub(super) fn columns(&self) -> &[Column] {
        &self.0.list
    }

    pub(super) fn column(&self, id: ColumnId) -> &Column {
        &self.0.list[id as usize]
    }

    pub(super) fn ids(&self) -> std::ops::Range<ColumnId> {
        0..self.0.list.len() as ColumnId
    }

    pub(super) fn ranges(&self) -> &[(Unit, Unit, ColumnId)] {
        &self.0.ranges
    }

    /// The symbols of several characters, in order.
    pub(super) fn words(&self) -> impl Iterator<Item = (&str, ColumnId)> {
        self.0.words.iter().map(|(word, &id)| (word.as_str(), id))
    }

    pub(super) fn find(&self, symbol: &str) -> Option<ColumnId> {
        match only_char(symbol) {
            Some(c) => self.find_unit(c.into()),
            None => self.0.words.get(symbol).copied(),
        }
    }

    pub(super) fn find_unit(&self, unit: Unit) -> Option<ColumnId> {
        let range = self.ranges().get(self.ranges().partition_point(|range| range.1 < unit))?;
        (range.0 <= unit).then_some(range.2)
    }

    /// The column that holds all of `part`, which this alphabet must not split.
    pub(super) fn find_column(&self, part: &Column) -> Option<ColumnId> {
        match part {
            Column::Chars(set) => self.find_unit(set.ranges()[0].0),
            Column::Word(word) => self.find(word),
        }
    }

    /// The columns that have a member of `whole`, in order.
    pub(super) fn parts_of(&self, whole: &Column) -> Vec<ColumnId> {
        let Column::Chars(set) = whole else { return Vec::from_iter(self.find_column(whole)) };
        let within = |&(low, high): &(Unit, Unit)| {
            let later = &self.ranges()[self.ranges().partition_point(|range| range.1 < low)..];
            later.iter().take_while(move |range| range.0 <= high).map(|range| range.2)
        };
        let mut ids: Vec<ColumnId> = set.ranges().iter().flat_map(within).collect();
        ids.sort_unstable();
        ids.dedup();
        ids
    }

    /// The characters in any of the columns `ids`.
    pub(super) fn chars_of(&self, ids: impl IntoIterator<Item = ColumnId>) -> CharSet {
        let sets = ids.into_iter().filter_map(|id| self.column(id).chars());
        CharSet::from_ranges(sets.flat_map(|set| set.ranges().iter().copied()))
    }
}

impl FromStr for Alphabet {
    type Err = Error;

    fn from_str(text: &str) -> Result<Alphabet> {
        let unbraced = text.strip_prefix('{').and_then(|inner| inner.strip_suffix('}'));
        let pieces: Vec<&str> = unbraced.unwrap_or(text).split(',').map(str::trim).collect();
        let is_list = pieces.len() > 1 && !pieces.contains(&"");
        let is_class = match text.as_bytes() {
            [b'[', _, .., b']'] => pieces[0] != "[",
            [b'\\', letter, ..] => b"dDsSwWpP".contains(letter),
            _ => false,
        };
        if let Some(set) = class::parse(text).filter(|_| is_class) {
            return Ok(Alphabet::from_set(set));
        }
        let has_range = |piece: &&str| {
            let chars: Vec<char> = piece.chars().collect();
            let is_range = |it: &[char]| {
                it[1] == '-' && it[0] < it[2] && it[0].is_alphanumeric() && it[2].is_alphanumeric()
            };
            (!is_list || chars.len() == 3) && chars.windows(3).any(is_range)
        };
        if pieces.iter().any(has_range) || !is_list && text.trim().contains(' ') {
            let remedy = "write a class such as [a-z] or [a b], or a list such as a,-,z";
            return Err(Error::invalid(format!("{} is ambiguous: {remedy}", quote(text))));
        }
        match unbraced {
            _ if is_list => Alphabet::new(pieces),
            Some(only) if only_char(only).is_some() => Alphabet::new([only]),
            _ => Alphabet::new(text.chars().map(String::from)),
        }
    }
}

/// Shows `{0, 1}`, or `all of Unicode`.
impl fmt::Display for Alphabet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_all_of_unicode() {
            return f.write_str("all of Unicode");
        }
        let headings: Vec<String> = self.ids().map(|id| self.heading(id)).collect();
        write!(f, "{{{}}}", headings.join(", "))
    }
}

/// A string of symbols. It displays as [`Alphabet::word`] reads it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Word {
    symbols: Vec<String>,
    spaced: bool,
}

impl Word {
    /// The symbols in order. The empty word has none.
    pub fn symbols(&self) -> &[String] {
        &self.symbols
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.symbols.join(if self.spaced { " " } else { "" }))
    }
}
