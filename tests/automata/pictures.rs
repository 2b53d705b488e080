//! What every picture must have, checked on its geometry.

use std::collections::BTreeSet;

use fastrand::Rng;
use rxmatch::automata::{Construction, Format, Nfa, Reader};

use crate::geometry::{Picture, distance};
use crate::model::{Model, dfa, pattern, written};

#[track_caller]
fn drawn(nfa: &Nfa) -> Picture {
    let svg = written(nfa, Format::Svg);
    let picture = Picture::parse(&svg);
    assert_eq!(picture.fault(), None, "\n{nfa}");
    let rings = picture.states.iter().map(|it| it.2);
    assert!(rings.eq((0..nfa.state_count()).map(|state| nfa.is_accepting(state))), "{svg}");
    let ends = picture
        .arrows
        .iter()
        .map(|it| [it.line[0], it.line[it.line.len() - 1]].map(|end| picture.state_at(end)));
    let moves: BTreeSet<_> =
        nfa.transitions().map(|(from, _, to)| [Some(from), Some(to)]).collect();
    assert!(ends.eq([[None, Some(nfa.start())]].into_iter().chain(moves)), "{svg}");
    picture
}

#[test]
fn small_random_machines_have_no_fault() {
    let mut rng = Rng::with_seed(3);
    for round in 0..150 {
        drawn(&Model::random(&mut rng, [&["a", "b"], &["RESET", "acknowledge"]][round % 2]).nfa());
    }
    for (count, symbols) in [(7, "ab"), (9, "abc"), (14, "ab"), (20, "ab")] {
        drawn(&dfa(count, symbols, |_, _| rng.usize(..count), |it| it == 1));
    }
}

#[test]
fn the_machines_of_real_patterns_have_no_fault() {
    for text in [".*(error|warn).*", r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", r"\w+@\w+\.com"] {
        let minimal = pattern(text).minimize().unwrap();
        drawn(&minimal);
        drawn(&minimal.trim());
    }
    drawn(&pattern("[ab]*abb").to_dfa().unwrap());
}

#[test]
fn large_and_dense_machines_have_no_fault() {
    let mut rng = Rng::with_seed(4);
    drawn(&dfa(
        45,
        "ab",
        |state, column| if column == 0 { (state + 1).min(44) } else { 44 },
        |it| it == 43,
    ));
    drawn(&dfa(12, "0123456789", |_, _| rng.usize(..12), |it| it == 0));
    drawn(&pattern("(ab|c){40}"));
    // This has too many arrows to bend one by one.
    drawn(&dfa(110, "abc", |state, column| (state + 109 + 2 * column) % 110, |it| it == 0));
}

#[test]
fn remainders_are_a_ring() {
    let counter = |count| dfa(count, "ab", |state, column| (state + column) % count, |it| it == 0);
    let decimal = dfa(7, "0123456789", |rest, digit| (10 * rest + digit) % 7, |it| it == 0);
    for machine in [counter(3), counter(5), counter(8), counter(12), decimal] {
        let (picture, count) = (drawn(&machine), machine.state_count());
        let middle = [0, 1]
            .map(|axis| picture.states.iter().map(|it| it.0[axis]).sum::<f64>() / count as f64);
        let radius = distance(picture.states[0].0, middle);
        assert!(
            picture.states.iter().all(|it| (distance(it.0, middle) - radius).abs() < 1.0),
            "{count}"
        );
    }
}

#[test]
fn two_counters_are_a_grid() {
    for (width, height) in [(2, 2), (3, 2), (3, 3), (4, 3)] {
        let next = |state: usize, column| match column {
            0 => state - state % width + (state + 1) % width,
            _ => (state + width) % (width * height),
        };
        let states = drawn(&dfa(width * height, "ab", next, |it| it == 0)).states;
        for (index, state) in states.iter().enumerate() {
            assert_eq!(state.0, [states[index % width].0[0], states[index - index % width].0[1]]);
        }
    }
}

#[test]
fn the_nfa_of_an_expression_reads_from_left_to_right() {
    for construction in [Construction::Sipser, Construction::Thompson] {
        for text in ["(ab∪a)*", "(a∪b)*abb"] {
            let nfa = Reader::new().construction(construction).textbook(text).unwrap();
            let states = drawn(&nfa).states;
            let mut reading = nfa.transitions().filter(|it| it.1.is_some());
            assert!(reading.all(|(from, _, to)| states[from].0[0] < states[to].0[0]), "{text}");
        }
    }
}

#[test]
fn a_list_of_words_reads_from_left_to_right() {
    let nfa = pattern("if|in|int|for|float|while").minimize().unwrap().trim();
    let states = drawn(&nfa).states;
    assert!(nfa.transitions().all(|(from, _, to)| states[from].0[0] < states[to].0[0]));
}
