//! Each operation against brute force.

use std::collections::HashSet;

use fastrand::Rng;
use rxmatch::automata::{Nfa, Side, Word};

use crate::model::{Model, all_words, assert_equivalent, pattern, random_pattern, whole};

/// Random pairs of machines, some of them over different alphabets.
fn pairs(seed: u64, count: usize) -> impl Iterator<Item = (Model, Model)> {
    let mut rng = Rng::with_seed(seed);
    (0..count).map(move |index| {
        let other: &[&str] = if index % 3 == 0 { &["c", "b"] } else { &["a", "b"] };
        (Model::random(&mut rng, &["a", "b"]), Model::random(&mut rng, other))
    })
}

#[test]
fn constructions_accept_the_right_words() {
    let words = all_words("abc", 4);
    for (a, b) in pairs(1, 250) {
        let check = |name: &str, machine: &Nfa, expected: &dyn Fn(&str) -> bool| {
            for word in &words {
                assert_eq!(
                    machine.accepts(word),
                    expected(word),
                    "{name} on {word:?}: {a:?} {b:?}"
                );
            }
        };
        let (x, y) = (a.nfa(), b.nfa());
        let split = |w: &str| (0..=w.len()).any(|at| a.accepts(&w[..at]) && b.accepts(&w[at..]));
        check("itself", &x, &|w| a.accepts(w));
        check("no ε", &x.without_epsilon().unwrap(), &|w| a.accepts(w));
        check("dfa", &x.to_dfa().unwrap(), &|w| a.accepts(w));
        check("min", &x.minimize().unwrap(), &|w| a.accepts(w));
        check("union", &x.union(&y).unwrap(), &|w| a.accepts(w) || b.accepts(w));
        check("concat", &x.concat(&y).unwrap(), &split);
        check("star", &x.star(), &|w| in_star(&a, w));
        check("reverse", &x.reverse(), &|w| a.accepts(&w.chars().rev().collect::<String>()));
        check("intersection", &x.intersection(&y).unwrap(), &|w| a.accepts(w) && b.accepts(w));
        check("difference", &x.difference(&y).unwrap(), &|w| a.accepts(w) && !b.accepts(w));
        check("complement", &x.complement().unwrap(), &|w| !w.contains('c') && !a.accepts(w));
        assert!(x.without_epsilon().unwrap().transitions().all(|it| it.1.is_some()));
    }
}

fn in_star(model: &Model, word: &str) -> bool {
    word.is_empty()
        || (1..=word.len()).any(|at| model.accepts(&word[..at]) && in_star(model, &word[at..]))
}

#[test]
fn the_minimal_dfa_has_one_state_for_each_residual() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..300 {
        // Words shorter than the number of states reach every state and tell every two apart.
        let count = rng.usize(1..=7);
        let accepting: Vec<bool> = (0..count).map(|_| rng.bool()).collect();
        let next: Vec<[usize; 2]> =
            (0..count).map(|_| [rng.usize(..count), rng.usize(..count)]).collect();
        let walk = |from, word: &String| {
            word.bytes().fold(from, |it: usize, c| next[it][usize::from(c - b'a')])
        };
        let words = all_words("ab", count - 1);
        let reachable: HashSet<usize> = words.iter().map(|word| walk(0, word)).collect();
        let residual = |&state: &usize| words.iter().map(|it| accepting[walk(state, it)]).collect();
        let residuals: HashSet<Vec<bool>> = reachable.iter().map(residual).collect();
        let dfa =
            crate::model::dfa(count, "ab", |state, column| next[state][column], |it| accepting[it]);
        let minimal = dfa.minimize().unwrap();
        assert_eq!(minimal.state_count(), residuals.len(), "{dfa}");
        assert_eq!(dfa.reverse().reverse().minimize().unwrap().to_string(), minimal.to_string());
    }
}

#[test]
fn witnesses_are_right_and_shortest() {
    let words = all_words("abc", 4);
    for (a, b) in pairs(3, 1000) {
        let (x, y) = (a.nfa(), b.nfa());
        let check = |found: Option<Word>,
                     product: &Nfa,
                     is_witness: &dyn Fn(bool, bool) -> bool| {
            let holds = |word: &String| is_witness(a.accepts(word), b.accepts(word));
            let found = found.map(|word| word.to_string());
            assert!(found.iter().all(holds), "{found:?}: {a:?} {b:?}");
            let shortest = product.words().next().map(|word| word.unwrap().to_string());
            assert_eq!(found.map(|it| it.len()), shortest.as_ref().map(String::len), "{a:?} {b:?}");
            assert_eq!(words.iter().find(|it| holds(it)), shortest.iter().find(|it| it.len() <= 4));
        };
        let [only_x, only_y] = [x.difference(&y).unwrap(), y.difference(&x).unwrap()];
        check(x.common_word(&y).unwrap(), &x.intersection(&y).unwrap(), &|p, q| p && q);
        check(x.inclusion_counterexample(&y).unwrap(), &only_x, &|p, q| p && !q);
        let witness = x.equivalence_counterexample(&y).unwrap();
        if let Some(it) = &witness {
            assert_eq!(it.accepted_by == Side::First, a.accepts(&it.word.to_string()));
        }
        check(witness.map(|it| it.word), &only_x.union(&only_y).unwrap(), &|p, q| p != q);
    }
}

#[test]
fn languages_are_listed_and_counted() {
    // With at most five states, a language is infinite just if it has a word of five to nine symbols.
    let words = all_words("ab", 9);
    for (model, _) in pairs(4, 200) {
        let nfa = model.nfa();
        let expected: Vec<&String> = words.iter().filter(|word| model.accepts(word)).collect();
        let listed =
            nfa.words().map(|word| word.unwrap().to_string()).take_while(|it| it.len() <= 9);
        assert!(listed.eq(expected.iter().copied().cloned()), "{model:?}");
        let is_finite = expected.iter().all(|word| word.len() < 5);
        assert_eq!(
            (nfa.is_empty(), nfa.is_finite()),
            (expected.is_empty(), is_finite),
            "{model:?}"
        );
        let count = nfa.count_words().unwrap().and_then(|count| count.to_u128());
        assert_eq!(count, is_finite.then_some(expected.len() as u128));
        let of_six = expected.iter().filter(|word| word.len() == 6).count() as u128;
        assert_eq!(nfa.count_words_of_length(6).unwrap().to_u128(), Some(of_six));
    }
}

#[test]
fn classes_are_listed_by_code_point() {
    let listed: Vec<String> =
        pattern("[ac]x|[bd][yz]?").words().map(|it| it.unwrap().to_string()).collect();
    assert_eq!(listed, ["b", "d", "ax", "by", "bz", "cx", "dy", "dz"]);
}

#[test]
fn patterns_mean_what_they_do_in_regex() {
    let atoms = [
        "a",
        "é",
        " ",
        r"\n",
        ".",
        "[^a]",
        "(?i:A)",
        "",
        "^",
        "$",
        "(?m:^)",
        "(?m:$)",
        "(?Rm:$)",
        r"\b",
        r"\B",
        r"\<",
        r"\b{end}",
        r"(?-u:\b)",
        r"\s",
        "(?Rm:^)",
        r"\b{start-half}",
        r"\b{end-half}",
    ];
    let (mut rng, words) = (Rng::with_seed(5), all_words("aé \n\r", 3));
    for _ in 0..500 {
        let text = random_pattern(&mut rng, &atoms, 3);
        let (nfa, expected) = (pattern(&text), whole(&text));
        let minimal = nfa.minimize().unwrap();
        for word in &words {
            let answers = [nfa.accepts(word), minimal.accepts(word)];
            assert_eq!(answers, [expected.is_match(word); 2], "{text} on {word:?}");
        }
    }
}

#[test]
fn several_machines_combine_as_two_at_a_time_do() {
    for ((a, b), (c, _)) in pairs(6, 100).zip(pairs(7, 100).skip(1)) {
        let [x, y, z] = [a, b, c].map(|it| it.nfa());
        let union = x.union_all([&y, &z]).unwrap();
        assert_eq!(union.state_count(), 1 + x.state_count() + y.state_count() + z.state_count());
        assert_equivalent(&union, &x.union(&y).unwrap().union(&z).unwrap());
        assert_equivalent(
            &x.concat_all([&y, &z]).unwrap(),
            &x.concat(&y).unwrap().concat(&z).unwrap(),
        );
        let common = x.intersection(&y).unwrap().intersection(&z).unwrap();
        assert_equivalent(&x.intersection_all([&y, &z]).unwrap(), &common);
    }
}

#[test]
fn trimming_keeps_just_the_states_that_accepted_words_visit() {
    for (model, _) in pairs(8, 300) {
        let (nfa, states) = (model.nfa(), 0..model.names.len());
        let ending_at = |state| Model { accept: vec![state], ..model.clone() }.nfa();
        let from = |state: usize| {
            let mut moved = model.clone();
            let swap = |it: usize| {
                if it == state {
                    0
                } else if it == 0 {
                    state
                } else {
                    it
                }
            };
            moved.moves.iter_mut().for_each(|it| (it.0, it.2) = (swap(it.0), swap(it.2)));
            moved.accept.iter_mut().for_each(|it| *it = swap(*it));
            moved.nfa()
        };
        let kept =
            states.filter(|&it| it == 0 || !ending_at(it).is_empty() && !from(it).is_empty());
        let trimmed = nfa.trim();
        assert!(
            kept.map(|it| nfa.name(it)).eq((0..trimmed.state_count()).map(|it| trimmed.name(it)))
        );
        assert_equivalent(&trimmed, &nfa);
    }
}
