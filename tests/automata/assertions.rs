//! Look-around and atomic groups against a backtracker that is too simple to be wrong.

use fastrand::Rng;
use rxmatch::automata::{Nfa, Reader};

use crate::model::{all_words, assert_equivalent, pattern};

enum Tree {
    Symbols(&'static str),
    Start,
    End,
    Atomic(Box<Tree>),
    Concat(Box<[Tree; 2]>),
    Union(Box<[Tree; 2]>),
    Repeat { body: Box<Tree>, min: usize, max: Option<usize>, is_lazy: bool },
    Around { body: Box<Tree>, is_behind: bool, is_negated: bool },
}

use Tree::*;

impl Tree {
    fn random(rng: &mut Rng, depth: usize) -> Tree {
        let part = |rng: &mut Rng| Tree::random(rng, depth - 1);
        match rng.u8(..if depth == 0 { 2 } else { 16 }) {
            0 if rng.u8(..4) == 0 => {
                if rng.bool() {
                    Start
                } else {
                    End
                }
            }
            0 | 1 => Symbols(rng.choice(["a", "b", "ab", "abc"]).unwrap()),
            2..=5 => Concat([part(rng), part(rng)].into()),
            6 | 7 => Union([part(rng), part(rng)].into()),
            8..=10 => {
                let (min, max) = rng
                    .choice([(0, None), (0, None), (1, None), (0, Some(1)), (1, Some(2))])
                    .unwrap();
                Repeat { body: part(rng).into(), min, max, is_lazy: rng.u8(..4) == 0 }
            }
            14 | 15 => Atomic(part(rng).into()),
            _ => Around { body: part(rng).into(), is_behind: rng.bool(), is_negated: rng.bool() },
        }
    }

    fn text(&self) -> String {
        match self {
            Symbols(set) => format!("[{set}]"),
            Start => "^".into(),
            End => "$".into(),
            Atomic(body) => format!("(?>{})", body.text()),
            Concat(parts) => parts[0].text() + &parts[1].text(),
            Union(parts) => format!("(?:{}|{})", parts[0].text(), parts[1].text()),
            Repeat { body, min, max, is_lazy } => {
                let max = max.map_or(String::new(), |it| it.to_string());
                format!("(?:{}){{{min},{max}}}{}", body.text(), if *is_lazy { "?" } else { "" })
            }
            Around { body, is_behind, is_negated } => {
                let (side, sign) =
                    (if *is_behind { "<" } else { "" }, if *is_negated { "!" } else { "=" });
                format!("(?{side}{sign}{})", body.text())
            }
        }
    }

    /// Where a match from `at` can end, in the order that a backtracker comes to them.
    fn ends(&self, text: &[u8], at: usize) -> Vec<usize> {
        let here_if = |holds: bool| Vec::from_iter(holds.then_some(at));
        let mut ends = match self {
            Symbols(set) => Vec::from_iter(
                text.get(at).filter(|it| set.as_bytes().contains(it)).map(|_| at + 1),
            ),
            Start => here_if(at == 0),
            End => here_if(at == text.len()),
            Atomic(body) => Vec::from_iter(body.ends(text, at).first().copied()),
            Concat(parts) => {
                parts[0].ends(text, at).into_iter().flat_map(|it| parts[1].ends(text, it)).collect()
            }
            Union(parts) => [parts[0].ends(text, at), parts[1].ends(text, at)].concat(),
            Repeat { .. } => self.repeat_ends(text, at, 0),
            Around { body, is_behind: false, is_negated } => {
                here_if(body.ends(text, at).is_empty() == *is_negated)
            }
            Around { body, is_behind: true, is_negated } => {
                here_if((0..=at).any(|from| body.ends(text, from).contains(&at)) != *is_negated)
            }
        };
        let mut seen = [false; 16];
        ends.retain(|&end| !std::mem::replace(&mut seen[end], true));
        ends
    }

    fn repeat_ends(&self, text: &[u8], at: usize, done: usize) -> Vec<usize> {
        let Repeat { body, min, max, is_lazy } = self else { unreachable!() };
        let passes = if *max == Some(done) { Vec::new() } else { body.ends(text, at) };
        // A loop ends after a pass that read nothing.
        let go_on = |end: usize| {
            if end == at && max.is_none() {
                vec![at]
            } else {
                self.repeat_ends(text, end, done + 1)
            }
        };
        let (more, stop) = (
            passes.into_iter().flat_map(go_on).collect(),
            Vec::from_iter((done >= *min).then_some(at)),
        );
        if *is_lazy { [stop, more].concat() } else { [more, stop].concat() }
    }
}

#[test]
fn random_assertions_mean_what_they_do_to_a_backtracker() {
    let (mut rng, words) = (Rng::with_seed(1), all_words("abc", 4));
    let any = || Repeat { body: Symbols("abc").into(), min: 0, max: None, is_lazy: false };
    let mut telling = 0;
    for round in 0..1500 {
        let mut tree = Tree::random(&mut rng, 4);
        // With room on either side, more of the assertions can hold.
        if round % 3 > 0 {
            tree = Concat([tree, any()].into());
        }
        if round % 3 > 1 {
            tree = Concat([any(), tree].into());
        }
        let (text, mut accepted) = (tree.text(), 0);
        let nfa = pattern(&text);
        for word in &words {
            let expected = tree.ends(word.as_bytes(), 0).contains(&word.len());
            assert_eq!(nfa.accepts(word), expected, "{text} on {word:?}");
            accepted += usize::from(expected);
        }
        telling += usize::from(accepted > 1 && accepted < words.len());
    }
    assert!(telling > 500, "{telling}");
}

#[test]
fn look_around_has_its_known_languages() {
    for (text, expected) in [
        (r"(?!0)[0-9]+(?<=[05])", "5|[1-9][0-9]*[05]"),
        ("a(?!$)b?", "ab"),
        ("(?>a|ab)c?", "ac?"),
        ("(?>a*b?)[ab]", "a*b[ab]"),
        (r"(?=(a+))a*b", "a+b"),
        ("(?!if$|in$)i[a-z]", "i[a-eg-mo-z]"),
        ("((?!ab)[ab])*", "b*a*"),
        ("[ab]*(?<!aa)(?<=a)", "a|[ab]*ba"),
        ("[ab](?<=(?=ab)a)[ab]", "ab"),
        ("(?=[ab]{30}(?<=^a*))[ab]*", "a{30}[ab]*"),
        (r"(?=.*\.)\w+\b\.", r"\w+\."),
    ] {
        assert_equivalent(&pattern(text), &pattern(expected));
    }
}

#[test]
fn a_password_rule_is_the_intersection_of_its_parts() {
    let parts = [r".*\d.*", ".*[a-z].*", ".*[A-Z].*", r"\S*"].map(pattern);
    let expected = pattern(".{8,64}").intersection_all(&parts).unwrap();
    assert_equivalent(&pattern(r"^(?=.*\d)(?=.*[a-z])(?=.*[A-Z])(?!.*\s).{8,64}$"), &expected);
}

#[test]
fn a_look_behind_is_forgotten_once_it_is_passed() {
    assert!(pattern("a{30}(?<=a[ab]{29})[ab]*").state_count() < 40);
}

#[test]
fn long_and_deep_assertions_do_not_overflow_the_stack() {
    let deep = "(?=a?(?<!b".repeat(60) + &"))".repeat(60);
    for text in [deep + "a", r"\b(a?){1500}".to_owned()] {
        assert!(Nfa::from_pattern(&text).unwrap().accepts("a"));
    }
}

#[test]
fn perl_s_syntax_has_perl_s_meaning() {
    let perl = Reader::new().perl(true);
    for (text, expected) in [
        ("[0-9]{1,3}+[0-9]", "[0-9]{4}"),
        ("a?+ab", "aab"),
        (r"a$\n?", r"a\n?"),
        (r"(?m)a\n^b?", r"a\nb"),
        (r"\G\Q.*\E(?#a|b)", r"\.\*"),
        (r"a\R\n", r"a([\n\x0B\f\x85\u2028\u2029]|\r\n)\n"),
    ] {
        assert_equivalent(&perl.pattern(text).unwrap(), &pattern(expected));
    }
    assert!(pattern("a++a").accepts("aa") && perl.textbook("a*⁺a").unwrap().accepts("aa"));
}
