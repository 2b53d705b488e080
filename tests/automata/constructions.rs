//! The textbooks' constructions, and the steps that show them.

use fastrand::Rng;
use rxmatch::automata::{Construction, ErrorKind, Notation, Reader, steps};

use crate::model::{assert_equivalent, assert_refused, pattern, random_pattern, read, warned};

fn reader(construction: Construction) -> Reader {
    Reader::new().construction(construction)
}

#[test]
fn each_rule_adds_the_states_and_moves_that_its_book_does() {
    // States and ε-moves by Sipser's rules, and by Thompson's.
    for (text, sipser, thompson) in [
        ("a", (2, 0), (2, 0)),
        ("ε", (1, 0), (2, 1)),
        ("∅", (1, 0), (2, 0)),
        ("ab", (4, 1), (3, 0)),
        ("εa", (3, 1), (3, 1)),
        ("a∪b", (5, 2), (6, 4)),
        ("a∪a", (5, 2), (6, 4)),
        ("a∪b∪c", (8, 4), (10, 8)),
        ("a∪ε", (4, 2), (6, 5)),
        ("a*", (3, 2), (4, 4)),
        ("ε*", (2, 2), (4, 5)),
        ("a⁺", (5, 3), (5, 4)),
        ("(ab∪a)*", (8, 6), (9, 8)),
        ("(a∪b)*aba", (12, 10), (11, 8)),
    ] {
        let size = |construction| {
            let nfa = reader(construction).textbook(text).unwrap();
            (nfa.state_count(), nfa.transitions().filter(|it| it.1.is_none()).count())
        };
        assert_eq!(
            [Construction::Sipser, Construction::Thompson].map(size),
            [sipser, thompson],
            "{text}"
        );
    }
}

#[test]
fn a_bar_is_a_union_only_where_the_parser_says_so() {
    for (text, states) in [("a|b", 5), ("[a|b]", 2), (r"a\||b", 7), ("[|]|b|", 7), ("(?:a|b)|c", 8)]
    {
        let nfa = reader(Construction::Sipser).pattern(text).unwrap();
        assert_eq!(nfa.state_count(), states, "{text}");
        assert_equivalent(&nfa, &pattern(text));
    }
}

#[test]
fn both_keep_the_language_and_thompson_s_has_one_way_in_and_out() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..300 {
        let text = random_pattern(&mut rng, &["a", "b", "[ab]", "", r"[^\s\S]", "."], 3);
        let [sipser, thompson] = [Construction::Sipser, Construction::Thompson]
            .map(|it| reader(it).pattern(&text).unwrap());
        assert_equivalent(&sipser, &pattern(&text));
        assert_equivalent(&thompson, &pattern(&text));
        let last = thompson.state_count() - 1;
        assert!((0..=last).all(|state| thompson.is_accepting(state) == (state == last)), "{text}");
        assert!(thompson.transitions().all(|(from, _, to)| from != last && to != 0), "{text}");
    }
    assert_refused(
        reader(Construction::Sipser).pattern("(?=a)a"),
        ErrorKind::Unsupported,
        "no rule",
    );
}

#[test]
fn steps_show_the_machine_of_each_subexpression() {
    for construction in [Construction::Sipser, Construction::Thompson] {
        let mut shown = String::new();
        let show = |line: &str| shown += &format!("{line}\n");
        let whole = steps::construct(&reader(construction), "(ab∪a∪ε)*b", Notation::Textbook, show);
        shown += &whole.unwrap().to_string();
        let pieces = shown.split("machine for ").skip(1).map(|it| it.split_once('\n').unwrap());
        let mut texts = Vec::new();
        for (text, table) in pieces {
            assert_equivalent(&read(table), &Reader::new().textbook(text).unwrap());
            texts.push(text);
        }
        assert_eq!(texts.join(" "), "a b ab a ab∪a ε ab∪a∪ε (ab∪a∪ε)* b (ab∪a∪ε)*b");
    }
}

#[test]
fn steps_show_the_pairs_of_a_product() {
    let (even, some) = (read("a\n->*e o\no e"), read("a\n->n y\n*y y"));
    let mut lines = Vec::new();
    steps::intersection(&even, [&some], |line| lines.push(line.to_owned())).unwrap();
    let rows = [
        "start: (e,n)",
        "row (e,n)",
        "  on a: (o,y)  (new)",
        "row (o,y)",
        "  on a: (e,y)  (new)",
        "row (e,y), accepting",
        "  on a: (o,y)",
    ];
    assert_eq!(lines[lines.len() - rows.len()..], rows);
    assert_eq!(even.intersection_all([&some, &even]).unwrap().name(1), "(o,y,o)");
}

#[test]
fn textbook_notation_is_read_as_it_was_meant_or_with_a_warning() {
    for text in
        ["a∪ɛ", "a∪𝜀", "a+Λ", "a ∪ ∈", r"a \cup \epsilon", r"a\cup\lambda\cup\emptyset", "a+Ø*"]
    {
        assert_equivalent(&Reader::new().textbook(text).unwrap(), &pattern("a?"));
    }
    assert!(Reader::new().alphabet("aΛ".parse().unwrap()).textbook("Λ").unwrap().accepts("Λ"));
    for (text, warns) in [
        ("0 U 1", true),
        ("(0U1)*", true),
        ("a u b", true),
        ("UP∪DOWN", false),
        ("put", false),
        (r"0\U1", false),
        ("U∪0", false),
    ] {
        assert_eq!(warned(|it| it.textbook(text)).1.contains("read as a symbol"), warns, "{text}");
    }
    assert_eq!(warned(|it| it.alphabet("01U".parse().unwrap()).textbook("0 U 1")).1, "");
}

#[test]
fn the_steps_of_epsilon_removal_give_each_closure_and_what_it_lends() {
    let (machine, mut lines) = (read("a b ε\n->p p - q\nq - r r\n*r - - -"), Vec::new());
    let result = steps::without_epsilon(&machine, |line| lines.push(line.to_owned())).unwrap();
    assert_eq!(result.to_string(), machine.without_epsilon().unwrap().to_string());
    let expected = "\
E(p) = {p,q,r}, accepting because of r
  on a: δ({p,q,r}, a) = {p}
  on b: δ({p,q,r}, b) = {r}
E(q) = {q,r}, accepting because of r
  on a: δ({q,r}, a) = ∅
  on b: δ({q,r}, b) = {r}
E(r) = {r}, accepting
  on a: δ({r}, a) = ∅
  on b: δ({r}, b) = ∅";
    assert_eq!(lines.join("\n"), expected);
}
