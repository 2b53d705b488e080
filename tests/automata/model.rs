//! Random machines and patterns, and a slow, obvious reference to check them against.

use std::cell::RefCell;
use std::collections::BTreeSet;

use fastrand::Rng;
use rxmatch::automata::{Dfa, Error, ErrorKind, Format, Nfa, Reader};

/// A 5-tuple whose start is state 0.
#[derive(Clone, Debug)]
pub struct Model {
    pub names: Vec<String>,
    pub symbols: Vec<String>,
    pub moves: Vec<(usize, String, usize)>,
    pub accept: Vec<usize>,
}

impl Model {
    pub fn random(rng: &mut Rng, symbols: &[&str]) -> Model {
        let count = rng.usize(1..=5);
        let random_move = |rng: &mut Rng| {
            let symbol = symbols.get(rng.usize(..symbols.len() * 3 + 1) / 3).unwrap_or(&"");
            (rng.usize(..count), symbol.to_string(), rng.usize(..count))
        };
        Model {
            names: (0..count).map(|state| format!("s{state}")).collect(),
            symbols: symbols.iter().map(|it| it.to_string()).collect(),
            moves: (0..rng.usize(..=3 * count + 2)).map(|_| random_move(rng)).collect(),
            accept: (0..count).filter(|_| rng.u8(..5) < 2).collect(),
        }
    }

    pub fn nfa(&self) -> Nfa {
        let name = |&state: &usize| &self.names[state];
        let moves = self.moves.iter().map(|(from, symbol, to)| (name(from), symbol, name(to)));
        Nfa::new(&self.names, &self.symbols, moves, name(&0), self.accept.iter().map(name)).unwrap()
    }

    /// Searches the pairs of a state and an offset into `word`.
    pub fn accepts(&self, word: &str) -> bool {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![(0, 0)]);
        while let Some((state, at)) = pending.pop() {
            if seen.insert((state, at)) {
                let fit =
                    self.moves.iter().filter(|it| it.0 == state && word[at..].starts_with(&it.1));
                pending.extend(fit.map(|it| (it.2, at + it.1.len())));
            }
        }
        self.accept.iter().any(|&state| seen.contains(&(state, word.len())))
    }
}

/// The DFA on states `0..count` that starts at 0.
pub fn dfa(
    count: usize,
    symbols: &str,
    mut next: impl FnMut(usize, usize) -> usize,
    mut accepts: impl FnMut(usize) -> bool,
) -> Dfa {
    let cells = (0..count).flat_map(|state| symbols.chars().enumerate().map(move |it| (state, it)));
    let moves = cells
        .map(|(from, (column, c))| (from.to_string(), c.into(), next(from, column).to_string()));
    let moves: Vec<(String, String, String)> = moves.collect();
    let accept = (0..count).filter(|&state| accepts(state)).map(|state| state.to_string());
    let states = (0..count).map(|state| state.to_string());
    Dfa::new(states, symbols.chars().map(String::from), moves, String::from("0"), accept).unwrap()
}

/// Every word of at most `length` characters, shortest first and then in the order of `symbols`.
pub fn all_words(symbols: &str, length: usize) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut index = 0;
    while words[index].chars().count() < length {
        let stem = words[index].clone();
        words.extend(symbols.chars().map(|c| format!("{stem}{c}")));
        index += 1;
    }
    words
}

pub fn random_pattern(rng: &mut Rng, atoms: &[&str], depth: usize) -> String {
    let part = |rng: &mut Rng| random_pattern(rng, atoms, depth - 1);
    match rng.u8(..if depth == 0 { 1 } else { 7 }) {
        0 => atoms[rng.usize(..atoms.len())].to_owned(),
        1..=3 => part(rng) + &part(rng),
        4 => format!("({}|{})", part(rng), part(rng)),
        _ => {
            format!("({}){}", part(rng), rng.choice(["*", "+", "?", "{2}", "{1,3}", "*?"]).unwrap())
        }
    }
}

/// The `regex` crate's answer to whether `pattern` matches a whole string.
pub fn whole(pattern: &str) -> regex::Regex {
    regex::Regex::new(&format!(r"\A(?:{pattern})\z")).unwrap()
}

#[track_caller]
pub fn assert_equivalent(first: &Nfa, second: &Nfa) {
    assert_eq!(first.equivalence_counterexample(second), Ok(None), "\n{first}\n{second}");
}

pub fn pattern(pattern: &str) -> Nfa {
    Nfa::from_pattern(pattern).unwrap()
}

pub fn written(nfa: &Nfa, format: Format) -> String {
    nfa.display(format).unwrap().to_string()
}

#[track_caller]
pub fn read(text: impl AsRef<[u8]>) -> Nfa {
    Reader::new().file(text).unwrap()
}

/// What `read` gives, and the warnings on the way, one to a line.
pub fn warned<T>(read: impl FnOnce(Reader) -> Result<T, Error>) -> (T, String) {
    thread_local!(static WARNINGS: RefCell<String> = RefCell::default());
    let keep = |warning: &str| WARNINGS.with_borrow_mut(|all| *all += &format!("{warning}\n"));
    (read(Reader::new().on_warning(keep)).unwrap(), WARNINGS.take())
}

#[track_caller]
pub fn assert_refused<T>(result: Result<T, Error>, kind: ErrorKind, expected: &str) {
    let error = result.err().unwrap_or_else(|| panic!("no error, where {expected:?} was expected"));
    assert!(error.kind() == kind && error.to_string().contains(expected), "{error:?}");
}
