//! What `rxmatch::fancy` matches, and how it gives up.

use fastrand::Rng;
use rxmatch::fancy::{BytesMode, Error, Regex, RegexBuilder, RuntimeError};

fn finds<'t>(regex: &Regex, text: &'t str) -> Vec<&'t str> {
    regex.find_iter(text).map(|it| it.unwrap().as_str()).collect()
}

#[test]
fn everyday_uses() {
    let rows: &[(&str, &str, &[&str])] = &[
        (r"\b(\w+) \1\b", "it is is isn't да да", &["is is", "да да"]),
        (r"<(\w+)>.*?</\1>", "<a><b>x</b></a> <i></b>", &["<a><b>x</b></a>"]),
        (r"(?i)(k)\1", "k\u{212A} kK", &["k\u{212A}", "kK"]),
        (r"(a)(?i)\1", "aA Aa", &["aA"]),
        (r"(^a)\1", "aa", &["aa"]),
        (r"(\()?\d+(?(1)\))", "(1) (2 3)", &["(1)", "2", "3"]),
        (r"(?(a)b|c)", "ab ac", &["ab", "c"]),
        (r"(\((?:[^()]|\g<1>)*\))", "(a(b)) ((c)", &["(a(b))", "(c)"]),
        (r"(?(DEFINE)(?<n>\d+))\g<n>-\g<n>", "1-23", &["1-23"]),
        (r"(\d)\g<1>\1", "711 717", &["711"]),
        (r"(\w)\w(?<!\1)", "aab", &["ab"]),
        ("(?>.{0,100000}x)y", "axy", &["axy"]),
        (r"(?<=\G..)", "abcde", &["", ""]),
        (r"/\*(?~\*/)\*/", "/* a */ b */", &["/* a */"]),
        (r"\h+\Z", "g 1f\n\n", &["1f"]),
    ];
    for &(pattern, text, expected) in rows {
        assert_eq!(finds(&Regex::new(pattern).expect(pattern), text), expected, "{pattern}");
    }
}

#[test]
fn a_call_in_perl_leaves_the_groups_as_they_were() {
    let perl = |pattern| RegexBuilder::new(pattern).perl(true).build().unwrap();
    assert_eq!(finds(&perl(r"(\d)(?1)\1"), "711 717"), ["717"]);
    assert_eq!(finds(&perl(r"\b((\w)(?:(?1)|\w?)\2)\b"), "level up noon"), ["level", "noon"]);
    assert_eq!(finds(&perl(r"\((?:[^()]++|(?R))*\)"), "((a)(b)"), ["(a)", "(b)"]);
}

#[test]
fn oniguruma_mode_reads_as_oniguruma_does() {
    let rows: &[(&str, &str, &[&str])] = &[
        (r"\101\81", "A81", &["A81"]),
        ("a(?i)b|c", "c aC", &["aC"]),
        ("(a(?i)b|c)d", "aCD aCd", &["aCd"]),
        ("(?x)a{1, 2}", "aa a{1,2}", &["a{1,2}"]),
        ("(?x)a* ?", "aa", &["aa"]),
    ];
    for &(pattern, text, expected) in rows {
        let regex = RegexBuilder::new(pattern).oniguruma_mode(true).build().expect(pattern);
        assert_eq!(finds(&regex, text), expected, "{pattern}");
    }
}

#[test]
fn bytes() {
    let build = |pattern, mode| RegexBuilder::new(pattern).bytes_mode(mode).clone();
    let raw = build(r"(.)\1", BytesMode::Ascii).build().unwrap();
    assert_eq!(raw.find(b"a\xFF\xFF").unwrap().unwrap().as_bytes(), b"\xFF\xFF");
    let mut chars = build(r"(.)\1", BytesMode::UnicodeBytes);
    assert!(!chars.build().unwrap().is_match(b"\xFF\xFF").unwrap());
    let lenient = chars.match_invalid_utf8(true).build().unwrap();
    assert!(
        lenient.is_match(b"\xFF\xFF").unwrap() && !lenient.is_match("\u{2000}".as_bytes()).unwrap()
    );
    let long = ["é".repeat(500).as_bytes(), b"\xFF", "é".repeat(500).as_bytes()].concat();
    assert_eq!(Regex::new(".*").unwrap().find(&long[..]).unwrap().unwrap().end(), 1000);
}

#[test]
fn a_linear_pattern_never_fails() {
    let regex = RegexBuilder::new("(?i)(a|b|ab)*(?>c)(?=(d))").backtrack_limit(0).build().unwrap();
    assert!(regex.is_linear() && regex.captures(&"ab".repeat(5000)).unwrap().is_none());
}

#[test]
fn past_the_limit_there_is_an_error_and_then_nothing() {
    let (regex, text) = (Regex::new(r"^(a|aa)+(b|c)\2").unwrap(), "a".repeat(60) + "bc");
    let mut matches = regex.find_iter(&text);
    assert!(matches!(
        matches.next(),
        Some(Err(Error::RuntimeError(RuntimeError::BacktrackLimitExceeded)))
    ));
    assert!(matches.next().is_none() && regex.try_replacen(&text, 0, "").is_err());
    // The automata rule this one out.
    assert!(!regex.is_match(&"a".repeat(60)).unwrap());
    let endless = RegexBuilder::new(r"(\g<1>?a)").backtrack_limit(usize::MAX).build().unwrap();
    assert!(matches!(endless.is_match("a"), Err(Error::RuntimeError(RuntimeError::StackOverflow))));
}

#[test]
fn neither_length_nor_depth_exhausts_it() {
    let doubled = RegexBuilder::new(r"(\w+)\s+\1\b").backtrack_limit(1000).build().unwrap();
    assert_eq!(finds(&doubled, &("one two ".repeat(20_000) + "so so")), ["so so"]);
    let nested = "(".repeat(50_000) + &")".repeat(50_000);
    assert!(Regex::new(r"^(\(\g<1>?\))$").unwrap().is_match(&nested).unwrap());
    let far_from_candidates = format!("bc {} cc", "a".repeat(60));
    assert_eq!(finds(&Regex::new(r"(?:a|aa)*(b|c)\1").unwrap(), &far_from_candidates), ["cc"]);
}

#[test]
fn no_candidate_is_lost_between_dense_and_sparse_stretches() {
    let rng = &mut Rng::with_seed(1);
    for pattern in [r"(\w)\1", r"(a*)b?\1", r"\b(\w+) \1\b", r"(é|)\1(?!a)"] {
        let (ours, theirs) =
            (Regex::new(pattern).unwrap(), fancy_regex::Regex::new(pattern).unwrap());
        for _ in 0..8 {
            let mut text = String::new();
            for _ in 0..12 {
                text.extend((0..rng.usize(..900)).map(|_| ['a', 'b', 'é', ' '][rng.usize(..4)]));
                text += &"-".repeat(rng.usize(..600));
            }
            let expected = theirs.find_iter(&text).map(|it| it.unwrap().range());
            assert!(ours.find_iter(&text).map(|it| it.unwrap().range()).eq(expected), "{pattern}");
        }
    }
}

const SYNTAX: &str = r"a a b A é 1 - , : ^ $ . | * + ? { } {2} {1,} {1,2} {,2} {,} {2,1} ( ( ) ) ) [ [ [^ ] ] ] && -- # < > \< \> \\ \b \B \A \z \Z \G
\h \H \v \R \N \O \e \cA \1 \101 \0 \12 \81 \x41 \x{e9} \u00e9 \d \s \w \W \n \- \] \é \pL \p{Lu} \p{^Lu} \p{alnum} \p{Word} \p{Blank} [:alpha:] [:^upper:] \b{start}
(?: (?> (?= (?! (?<= (?<! (?#c) (?i) (?-i) (?i: (?m) (?s) (?x) (?x) (?U) (?<n> (?'n' (?P<m> \k<n> \k<-1> \g<1> (?P=m) (?P>m) (?(1) (?(<n>) (?~ (*FAIL)";

#[test]
fn it_reads_what_fancy_regex_reads() {
    let words =
        Vec::from_iter(SYNTAX.split_whitespace().chain([" ", "\n", "{1, 2}", "(?x)a* ", "(?i)b|"]));
    let (mut faults, mut compared) = (Vec::new(), 0);
    for seed in 0..crate::random::seeds() * 3 {
        let rng = &mut Rng::with_seed(seed);
        let pattern =
            String::from_iter((0..rng.usize(1..6)).map(|_| words[rng.usize(..words.len())]));
        // Otherwise it documents backward bounds as an error, though it accepts some.
        let is_oniguruma = rng.bool() || pattern.contains("{2,1}");
        let Ok(theirs) =
            fancy_regex::RegexBuilder::new(&pattern).oniguruma_mode(is_oniguruma).build()
        else {
            continue;
        };
        let letters = Vec::from_iter(pattern.chars().chain("aaabAéÉ1 \n\n\r\x08\x1B\x01".chars()));
        let ours = RegexBuilder::new(&pattern).oniguruma_mode(is_oniguruma).build();
        // It lets a comment be repeated, which migration.md lists.
        if ours.is_err()
            && RegexBuilder::new(&pattern.replace("(?#c)", "c"))
                .oniguruma_mode(is_oniguruma)
                .build()
                .is_ok()
        {
            continue;
        }
        let mut fault = ours.as_ref().err().map(Error::to_string);
        for ours in ours.iter().cycle().take(12) {
            let text = &String::from_iter(
                (0..rng.usize(..7)).map(|_| letters[rng.usize(..letters.len())]),
            )[..];
            let Ok(expected) = theirs
                .find_iter(text)
                .map(|it| it.map(|it| it.range()))
                .collect::<Result<Vec<_>, _>>()
            else {
                continue;
            };
            let found = Vec::from_iter(ours.find_iter(text).map_while(|it| Some(it.ok()?.range())));
            fault =
                fault
                    .or((found != expected)
                        .then(|| format!("{found:?} in {text:?}, not {expected:?}")));
        }
        faults.extend(fault.map(|fault| format!("{pattern:?} ({is_oniguruma}): {fault}")));
        compared += 1;
    }
    faults.sort_by_key(|fault| (fault.len(), fault.clone()));
    faults.dedup();
    assert!(
        faults.is_empty(),
        "{} faults:\n{}",
        faults.len(),
        faults[..faults.len().min(40)].join("\n")
    );
    assert!(compared > crate::random::seeds() / 2);
}
