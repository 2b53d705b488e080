//! Matches and groups are PCRE2's: for real patterns, for random trees, and for a soup of syntax.
//! `SEEDS` sets how many random patterns are tried.

#[path = "../../../tests/perl/model.rs"]
mod model;

use fastrand::Rng;
use rxmatch::{RegexBuilder, fancy};
use rxmatch_perl_bench::pcre2::{Groups, Pcre2};
use rxmatch_perl_bench::wild::{self, Use};

macro_rules! spans {
    ($groups:expr) => {
        Groups::from_iter($groups.iter().map(|group| group.map(|it| it.range())))
    };
}

/// A pattern under `perl(true)`, on the backtracker if it is refused by name.
enum Ours {
    Linear(rxmatch::Regex),
    Fancy(fancy::Regex),
}

impl Ours {
    fn new(pattern: &str) -> Result<Ours, String> {
        let mut builder = RegexBuilder::new(pattern);
        match builder.perl(true).build().map_err(|error| error.to_string()) {
            Err(_) if builder.check().is_err_and(|it| it.kind().needs_backtracking()) => {
                let regex = fancy::RegexBuilder::new(pattern).perl(true).build();
                regex.map(Ours::Fancy).map_err(|error| error.to_string())
            }
            regex => regex.map(Ours::Linear),
        }
    }

    /// The outer `None` means that the backtracker gave up.
    fn captures_at(&self, text: &str, at: usize) -> Option<Option<Groups>> {
        Some(match self {
            Ours::Linear(regex) => regex.captures_at(text, at).map(|it| spans!(it)),
            Ours::Fancy(regex) => regex.captures_from_pos(text, at).ok()?.map(|it| spans!(it)),
        })
    }

    fn captures_iter(&self, text: &str) -> Vec<Groups> {
        match self {
            Ours::Linear(regex) => regex.captures_iter(text).map(|it| spans!(it)).collect(),
            Ours::Fancy(regex) => regex.captures_iter(text).map(|it| spans!(it.unwrap())).collect(),
        }
    }
}

fn seeds() -> impl Iterator<Item = Rng> {
    (0..std::env::var("SEEDS").map_or(50_000, |count| count.parse().unwrap())).map(Rng::with_seed)
}

fn require_none(faults: &[String]) {
    assert!(
        faults.is_empty(),
        "{} faults:\n{}",
        faults.len(),
        faults[..faults.len().min(25)].join("\n")
    );
}

/// The library's `\w` has marks and connectors, which PCRE2 10.42's lacks.
fn without_disputed_words(text: &str) -> String {
    let disputed = rxmatch::regex!(r"[\w~~[\pL\pN_]]");
    disputed.replace_all(text, "").into_owned()
}

#[test]
fn real_patterns() {
    let (mut faults, mut counts) = (Vec::new(), [0; 5]);
    for set in wild::sets() {
        let plain_text = without_disputed_words(&set.text);
        for pattern in &set.patterns {
            let Some(mut theirs) = Pcre2::jit(pattern, false) else { continue };
            let ours = match Ours::new(pattern) {
                Ok(ours) => ours,
                Err(message) => {
                    faults.push(format!("{}: {message}", set.name));
                    continue;
                }
            };
            counts[usize::from(matches!(ours, Ours::Fancy(_)))] += 1;
            let has_words = [r"\w", r"\W", r"\b", r"\B"].iter().any(|it| pattern.contains(it));
            let text = if has_words { &plain_text } else { &set.text };
            let lines = text.split_inclusive('\n').flat_map(|it| [it, it.trim_end_matches('\n')]);
            let texts =
                if set.usage == Use::Lines { Vec::from_iter(lines) } else { vec![&text[..]] };
            let mut has_matched = false;
            for text in texts {
                // The JIT's stack is small.
                let interpreted = |_| Pcre2::plain(pattern).unwrap().captures_iter(text);
                let Ok(expected) = theirs.captures_iter(text).or_else(interpreted) else {
                    counts[4] += 1;
                    continue;
                };
                let found = ours.captures_iter(text);
                has_matched |= !found.is_empty();
                counts[3] += found.len();
                if found != expected {
                    let index = found.iter().zip(&expected).take_while(|(a, b)| a == b).count();
                    let (found, expected) = (found.get(index), expected.get(index));
                    faults.push(format!(
                        "{}: {pattern:.300} on {text:.100}: {found:?}, not {expected:?}",
                        set.name
                    ));
                    break;
                }
            }
            counts[2] += usize::from(has_matched);
        }
    }
    let [linear, refused, matching, matches, gave_up] = counts;
    println!(
        "{linear} linear, {refused} refused by name; {matching} match, {matches} times; PCRE2 gave up on {gave_up} texts"
    );
    require_none(&faults);
    assert!(linear > 4000);
}

/// The first place in `texts` from which the two differ.
fn difference(pattern: &str, ours: &Ours, theirs: &mut Pcre2, texts: &[String]) -> Option<String> {
    let mut starts = texts.iter().flat_map(|text| (0..4).map(move |at| (text, at)));
    starts.find_map(|(text, at)| {
        let expected = text.is_char_boundary(at).then(|| theirs.captures_at(text, at))?.ok()?;
        let found = ours.captures_at(text, at)?;
        // PCRE2's interpreter can keep a group that a call has set. Its manual and its JIT do not.
        let by_jit = || Pcre2::jit(pattern, false)?.captures_at(text, at).ok();
        (found != expected && by_jit().as_ref() != Some(&found))
            .then(|| format!("{pattern:?} on {text:?} from {at}: {found:?}, not {expected:?}"))
    })
}

#[test]
fn random_trees() {
    let (mut faults, mut compared) = (Vec::new(), 0);
    for rng in &mut seeds().collect::<Vec<_>>() {
        let may_backtrack = rng.bool();
        let model = model::Pattern::random(rng, may_backtrack);
        let pattern = model.to_string();
        // PCRE2 10.42 refuses a look-behind with a reference to a group of varying length, and more.
        let Some(mut theirs) = Pcre2::plain(&pattern) else { continue };
        let texts = [3, 6, 6, 12, 30].map(|longest| model::random_text(rng, longest));
        faults.extend(difference(&pattern, &Ours::new(&pattern).unwrap(), &mut theirs, &texts));
        if let (Some(found), Ok(expected)) =
            (model.captures_iter(&texts[2]), theirs.captures_iter(&texts[2]))
            && found != expected
        {
            faults.push(format!(
                "the model of {pattern:?} on {:?}: {found:?}, not {expected:?}",
                texts[2]
            ));
        }
        compared += 1;
    }
    println!("{compared} patterns");
    faults.sort_by_key(String::len);
    require_none(&faults);
    assert!(compared > seeds().count() / 2);
}

const SYNTAX: &str = r"a a b A é 1 - - , : ^ $ . | | * + + ? ? { } {2} {1,} {1,2} {,2} ( ( ) ) ) [ [ [^ ] ] ] && ~~ # < > \< \> \
\\ \b \B \A \z \Z \G \K \Q \Q \E \E \h \H \v \V \R \N \X \e \cA \c{ \ca \0 \01 \101 \12 \18 \8 \1 \2 \o{141} \x \x4 \x41 \x{e9} \N{U+e9}
\d \D \s \S \w \W \n \r \t \- \] \é \pL \p{Lu} \p{^Lu} \P{^Ll} \p{L&} \p{Xan} \p{Latin} \p{Any} [:alpha:] [:^upper:] [:punct:] [:space:]
[:graph:] [:print:] (?:[[:<:]]) (?:[[:>:]]) (?: (?> (?= (?! (?<= (?<! (?| (?#c) (?i) (?-i) (?i: (?m) (?s) (?x) (?x) (?xx) (?n) (?U) (?^) (?J)
(?<n> (?'n' (?P<m> \k<n> \k{n} \g1 \g{-1} \g<1> (?P=m) (?&n) (?1) (?-1) (?+1) (?R) (?(1) (?(<n>) (?(?=a) (?(R) (?(DEFINE) (*F) (*SKIP) \p{Cs} \P{Cs} (*pla: (*atomic:";

#[test]
fn syntax_soup() {
    let words = Vec::from_iter(SYNTAX.split_whitespace().chain([" ", " ", "\n"]));
    let letters = Vec::from_iter(
        "aaabbAéÉ1-,:^{}2[]&~#<>\\ \t\n\n\r\x08\x1B\x01\0\x0B\u{85}\u{A0}\u{2028}".chars(),
    );
    let (mut faults, mut compared) = (Vec::new(), 0);
    for rng in &mut seeds().collect::<Vec<_>>() {
        for _ in 0..10 {
            let pattern =
                String::from_iter((0..rng.usize(1..8)).map(|_| words[rng.usize(..words.len())]));
            let ours = Ours::new(&pattern);
            let Some(mut theirs) = Pcre2::plain(&pattern) else { continue };
            let near = Vec::from_iter(pattern.chars().chain(letters.iter().copied()));
            let text =
                |_| String::from_iter((0..rng.usize(..8)).map(|_| near[rng.usize(..near.len())]));
            let texts = Vec::from_iter((0..12).map(text));
            compared += 1;
            match ours {
                Ok(ours) => faults.extend(difference(&pattern, &ours, &mut theirs, &texts)),
                Err(message) if message.contains("not supported") => {}
                Err(message) => faults.push(format!("{pattern:?}: {}", message.replace('\n', " "))),
            }
        }
    }
    println!("{compared} patterns");
    faults.sort_by_key(String::len);
    require_none(&faults);
    assert!(compared > seeds().count());
}

#[test]
fn skipping() {
    // PCRE2 10.42 never backtracks into `(?R)`, though its manual says that it does.
    let words = Vec::from_iter(
        r"a a b c . a+ [ab]* b?? .*? | | | ( ( (?: (?> ) ) )* )+ )? (?1) (?>(?R)) \1 \K (?=a) (?!b) $ (*SKIP) (*SKIP) (*SKIP)(*F)| (*SKIP)(*FAIL)|"
            .split(' '),
    );
    let (mut faults, mut compared) = (Vec::new(), 0);
    for rng in &mut seeds().collect::<Vec<_>>() {
        for _ in 0..4 {
            let pattern =
                String::from_iter((0..rng.usize(2..10)).map(|_| words[rng.usize(..words.len())]));
            let Some(mut theirs) = Pcre2::plain(&pattern).filter(|_| pattern.contains("SKIP"))
            else {
                continue;
            };
            let text = |_| String::from_iter((0..rng.usize(..12)).map(|_| rng.char('a'..='c')));
            let texts = Vec::from_iter((0..6).map(text));
            faults.extend(difference(&pattern, &Ours::new(&pattern).unwrap(), &mut theirs, &texts));
            compared += 1;
        }
    }
    println!("{compared} patterns");
    faults.sort_by_key(String::len);
    require_none(&faults);
    assert!(compared > seeds().count() / 4);
}

/// Every character that both know, as PCRE2 10.42 has Unicode 14.
#[test]
fn classes() {
    let all = String::from_iter('\0'..=char::MAX);
    let known =
        rxmatch::regex!(r"\p{age=14.0}+").find_iter(&all).map(|it| it.as_str()).collect::<String>();
    let posix = "alnum alpha ascii blank cntrl digit graph lower print punct space upper xdigit";
    let others = r"\s \h \v \d \N \p{L&} \p{Xan} \p{Xsp} \p{Xwd} \p{Xuc} \p{Thaana} \p{Cs} [^\p{Cs}] (?i)\p{Nd} (?i)\p{Lu} (?i)[[:upper:]]";
    let patterns = posix
        .split(' ')
        .map(|name| format!("[[:{name}:]]"))
        .chain(others.split(' ').map(String::from));
    let mut faults = Vec::new();
    for pattern in patterns {
        let (mut theirs, ours) =
            (Pcre2::jit(&pattern, false).unwrap(), Ours::new(&pattern).unwrap());
        let mut differs = |c: &char| {
            let text = &*c.encode_utf8(&mut [0; 4]).to_owned();
            Some(theirs.captures_at(text, 0).unwrap()) != ours.captures_at(text, 0)
        };
        let differing = Vec::from_iter(known.chars().filter(&mut differs).take(9));
        faults.extend((!differing.is_empty()).then(|| format!("{pattern}: {differing:?}")));
    }
    require_none(&faults);
}

#[test]
fn grapheme_clusters() {
    let text = wild::prose(usize::MAX) + "👩‍👩‍👧 👍🏽🇩🇪🇫🇷🇮 각\u{1100}\u{1161}\u{11A8}\r\n\u{301}\u{600}1";
    let expected = Pcre2::jit(r"\X", false).unwrap().captures_iter(&text).unwrap();
    let found = Ours::new(r"\X").unwrap().captures_iter(&text);
    assert_eq!(found.iter().zip(&expected).find(|(a, b)| a != b), None);
    assert_eq!(found.len(), expected.len());
}
