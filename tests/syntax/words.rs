//! Random strings of the pieces that patterns are made of. Most are malformed, in every way.

use fastrand::Rng;

const WORDS: &str = r"a a b A Z z é 1 _ - - , : ^ $ . | | * + ? { } {0} {1} {2} {1,} {0,2} {,2} {2,1} ( ( ( ) ) ) ) [ [ [^ ] ] ] && -- ~~ # < >
\< \> \\ \b \B \A \z \K \0 \1 \x41 \x5A \x61 \xE9 \x{e9} \u00e9 \x \d \D \s \S \w \W \n \r \- \] \é \pL \p{Lu} \p{Cs} [:alpha:] [:^upper:] [:^lower:] [:x:]
A-a Z-a [a-z] [^a] [A-b] (a) (a|) a* \b{start} \b{end-half} (?: (?> (?= (?<! (?#c) (?i) (?i) (?-i) (?i: (?m) (?s) (?R) (?x) (?x) (?-x) (?U) (?-u) (?u) (?) (?<n> (?P<m> (?<é.>";

/// Each case's generator. `RXMATCH_PATTERNS` asks for more of them than `count`.
pub fn cases(count: u64) -> impl Iterator<Item = Rng> {
    let asked = std::env::var("RXMATCH_PATTERNS").ok().and_then(|it| it.parse().ok());
    (0..asked.unwrap_or(count)).map(Rng::with_seed)
}

pub fn pattern(rng: &mut Rng) -> String {
    static ALL: std::sync::LazyLock<Vec<&str>> =
        std::sync::LazyLock::new(|| WORDS.split_whitespace().chain([" ", " ", "\n"]).collect());
    let mut some =
        |most| String::from_iter((0..rng.usize(1..most)).map(|_| ALL[rng.usize(..ALL.len())]));
    let (long, short) = (some(8), some(5));
    match rng.usize(..8) {
        0 => format!("(?i)[{short}]"),
        1 => format!("(?x)[a-{short}]"),
        2 => format!("({short}){long}"),
        _ => long,
    }
}

/// Fails with the shortest of `faults`, if there are any.
pub fn assert_none(mut faults: Vec<String>) {
    faults.sort_by_key(|fault| (fault.len(), fault.clone()));
    faults.dedup();
    assert!(
        faults.is_empty(),
        "{} faults:\n{}",
        faults.len(),
        faults[..faults.len().min(30)].join("\n")
    );
}
