//! Random patterns: trees of any form, and the forms that shortcuts look for.

use super::dice::Dice;

const CHARS: &str = r"a a a a b b b c A k s 1 _ - \x20 \n \r é я Я ſ 中 😀 \xFF";
const CLASSES: &str = concat!(
    r". . (?s:.) [ab] [ab] [^a] [^b\n] [a-c] [a-z] [A-Z] [0-9] [а-я] [^é] [k-s] \w \w \W \d \D \s ",
    r"\S [\w-] [^\s\d] [[:alpha:]] [\x00-\x7F] [^\x00-\x7F] [\r\n]",
);
/// What `regex-lite` does not have.
const RICH_CLASSES: &str = concat!(
    r"\pL \p{Lu} \P{Ll} \p{Cyrillic} [\w&&[^a]] [a-z--b] [a-c~~b-k] [^[^a]b] [a&&b] (?-u:\w) ",
    r"(?-u:.) (?-u:[^a]) (?-u:\xFF) (?-u:[\x80-\xBF]) (?-u:\xC3) (?u:\w) (?u:.)",
);
const ASSERTIONS: &str = concat!(
    r"^ $ ^ $ \A \z (?m:^) (?m:$) (?mR:^) (?mR:$) \b \b \b \B \< \> \b{start-half} \b{end-half} ",
    r"(?-u:\b) (?-u:\B)",
);
const QUANTIFIERS: &str =
    "* * * + + + ? ? *? +? ?? {2} {0} {1} {0,2} {1,3} {2,} {1,2}? {2,}? {3,5}";
const RUNS: &str = concat!(
    r#"\w+ \w* \s+ \s* \d+ \S+ [a-z]+ [a-z]* [A-Z] [A-Z][a-z]+ .* .* .+ .*? (?s:.*) (?s:.*?) . "#,
    r#"[^"]* [^,\n]+ [а-я]+ \w{3} \w{2,5} .{0,9} .{4} [ab]* (?:ab)+ (?:\w+\s)? [0-9a-f]{4} \d{1,3}"#,
);
const LETTERS: [&str; 7] =
    ["ab", "abc", "etaoinshr", "ksKSzqx", "abcxyzQZ019_@=:", "шерлокХя", "aé中😀ſß"];
const SOUP: &str = concat!(
    r"a b z A 0 1 7 9 é _ , , - - ^ $ . | * + ? ( ( ) ) ) [ [ ] ] ] [^ { } } {1} {1,2} {2,1} {,1} ",
    r"\ \ : = ! < > # & && -- ~~ (? (?: (?i) (?x) (?x: (?-u) (?-u: (?- (?P< (?< (?<n> (?P<n> (?P=n) ",
    r"i m s u x R U [:alpha:] [:^digit:] [:x:] \b \B \b{ start end -half \A \z \Z \< \d \W \p \P \p{ ",
    r"L Greek sc= gc!= \x \x{ \u \U 7F FF D800 110000 00e9 \0 \1 \8 \n \t \a \f \v \e \- \& \# \_ \é \K ",
    "(?# (?> (?= (?<! \n \t \u{a0} 4294967296",
);

/// What a pattern may contain.
#[derive(Clone, Copy, PartialEq)]
pub enum Syntax {
    /// What `regex-lite` has.
    Lite,
    /// What `regex` has.
    Full,
    /// That, and look-around and `\K`.
    Extended,
}

/// A tree of operators over a few characters, so that its parts overlap and compete.
pub fn tree(dice: &mut Dice, syntax: Syntax) -> String {
    let depth = dice.within(1..=4);
    alternation(dice, syntax, depth, false)
}

fn alternation(dice: &mut Dice, syntax: Syntax, depth: usize, is_in_look: bool) -> String {
    let branches = dice.pick(&[1, 1, 1, 2, 2, 3]);
    let branch = |dice: &mut Dice| {
        let fewest = usize::from(!dice.one_in(8));
        dice.several(fewest..=3, |dice| piece(dice, syntax, depth, is_in_look)).concat()
    };
    dice.several(branches..=branches, branch).join("|")
}

fn piece(dice: &mut Dice, syntax: Syntax, depth: usize, is_in_look: bool) -> String {
    let depth = depth.saturating_sub(dice.within(1..=2));
    let is_extended = syntax == Syntax::Extended;
    let atom = match dice.below(24) {
        0..9 if depth > 0 => {
            let open = match dice.word("( ( ( ( (?: (?: (?: (?i: (?U: (?s-i: name") {
                "(" | "name" if is_in_look => "(?:".to_owned(),
                "name" => format!("(?<n{}>", dice.below(40)),
                open => open.to_owned(),
            };
            format!("{open}{})", alternation(dice, syntax, depth, is_in_look))
        }
        9..13 if is_extended && (depth > 0 || !is_in_look) => {
            let open = dice.word("(?= (?! (?<= (?<!");
            format!("{open}{})", alternation(dice, syntax, depth, true))
        }
        13 if is_extended && !is_in_look && dice.one_in(2) => return r"\K".to_owned(),
        14 if dice.one_in(3) => return dice.word("(?i) (?m) (?s) (?-i) (?U) (?R)").to_owned(),
        15 if syntax != Syntax::Lite => dice.word(RICH_CLASSES).to_owned(),
        16..19 => dice.word(ASSERTIONS).to_owned(),
        _ if dice.one_in(3) => dice.word(CLASSES).to_owned(),
        _ => dice.word(CHARS).to_owned(),
    };
    if dice.one_in(3) { atom + dice.word(QUANTIFIERS) } else { atom }
}

/// A pattern like those that people write, and that the shortcuts are made for.
pub fn shaped(dice: &mut Dice, syntax: Syntax) -> String {
    let letters: Vec<char> = dice.pick(&LETTERS).chars().collect();
    let word = |dice: &mut Dice| -> String {
        let longest = dice.pick(&[2, 4, 4, 8, 8, 40]);
        dice.several(1..=longest, |dice| dice.pick(&letters)).into_iter().collect()
    };
    let words = |dice: &mut Dice, most: usize| dice.several(2..=most, word).join("|");
    let part = |dice: &mut Dice| {
        let part = match dice.below(12) {
            0..4 => word(dice),
            4 => format!("(?:{}){}", words(dice, 4), dice.word("   ? + {2}")),
            5 => format!("(?i:{})", word(dice)),
            6 => dice.word(r#"\. - , " @ / \x20 \n"#).to_owned(),
            7 => piece(dice, syntax, 2, false),
            _ => dice.word(RUNS).to_owned(),
        };
        if dice.one_in(5) { format!("({part})") } else { part }
    };
    let sequence = |dice: &mut Dice| dice.several(2..=5, part).concat();
    let core = match dice.below(16) {
        0 => word(dice),
        1 | 2 => words(dice, 9),
        3 => {
            let most = dice.pick(&[30, 30, 100, 700]);
            let stem = if dice.one_in(2) { 0 } else { dice.within(3..=8) };
            let long = |dice: &mut Dice| -> String {
                let stem = dice.several(stem..=stem, |dice| dice.pick(&letters));
                stem.into_iter().collect::<String>() + &word(dice)
            };
            dice.several(10..=most, long).join("|")
        }
        4 => dice.several(1..=4, counted).join(dice.word(r" - \. :")),
        5 => dice.word(RUNS).to_owned(),
        // A search overruns each match in the hope of a better one.
        6 => format!("{}{}|{}", dice.word(RUNS), word(dice), dice.word(CLASSES)),
        7 if dice.one_in(4) => wide_alphabet(dice),
        7 => format!("([ab]*)a[ab]{{{}}}{}", dice.within(3..=14), dice.word(" c b")),
        8..11 => {
            let most = dice.pick(&[2, 3, 3, 12]);
            dice.several(2..=most, sequence).join("|")
        }
        // Branches that start alike tempt an engine to merge them.
        11 => {
            let heads = dice.several(1..=3, part);
            let branch = |dice: &mut Dice| {
                heads[dice.below(heads.len())].clone() + &dice.several(0..=2, part).concat()
            };
            let most = dice.pick(&[3, 3, 20]);
            dice.several(2..=most, branch).join("|")
        }
        _ => sequence(dice),
    };
    let flags = dice.word("     (?i) (?i) (?m) (?mR)");
    if dice.one_in(2) {
        return format!("{flags}{core}");
    }
    let mut edges = [dice.word(r"  \b \b ^ (?m:^) \B \s"), dice.word(r"  \b \b $ (?m:$) \B \s")]
        .map(str::to_owned);
    if syntax == Syntax::Extended {
        let body =
            if dice.one_in(2) { word(dice) } else { dice.word(RUNS).to_owned() + &word(dice) };
        edges[dice.below(2)] = format!("{}{body})", dice.word("(?= (?! (?<= (?<!"));
        // Needles can come from a look-around at either end.
        for (edge, open) in edges.iter_mut().zip(["(?<=", "(?="]) {
            if dice.one_in(3) {
                let (tail, flag) = (dice.word(r"   \d{0,3} .? \w "), dice.word("  (?i)"));
                *edge += &format!("{open}{flag}(?:{}){tail})", words(dice, 2));
            }
        }
        edges[0] += dice.word(r"    \K");
    }
    format!("{flags}{}{}{core}){}", edges[0], dice.word("( (?:"), edges[1])
}

fn counted(dice: &mut Dice) -> String {
    let class = dice.word(r"[0-9] \d [a-z] [A-Za-z] [0-9a-f] [а-я] \w [^,] . \S");
    let (fewest, more) = (dice.pick(&[1, 2, 3, 4, 8, 12, 17, 33]), dice.within(1..=6));
    match dice.below(3) {
        0 => format!("{class}{{{fewest}}}"),
        1 => format!("{class}{{{fewest},}}"),
        _ => format!("{class}{{{fewest},{}}}", fewest + more),
    }
}

/// Words that tell apart more characters than a byte can number.
fn wide_alphabet(dice: &mut Dice) -> String {
    let han = |dice: &mut Dice| char::from_u32(0x4E00 + dice.below(600) as u32);
    let word = |dice: &mut Dice| dice.several(1..=3, han).into_iter().flatten().collect::<String>();
    dice.several(200..=300, word).join("|") + dice.word(r" |\d+ |a.")
}

/// Either kind of pattern.
pub fn any(dice: &mut Dice, syntax: Syntax) -> String {
    if dice.one_in(2) { shaped(dice, syntax) } else { tree(dice, syntax) }
}

/// Bits of syntax in any order, or a good pattern with some of them put in.
pub fn soup(dice: &mut Dice) -> String {
    let bit = |dice: &mut Dice| if dice.one_in(20) { " " } else { dice.word(SOUP) };
    if dice.one_in(4) {
        let mut pattern = tree(dice, Syntax::Extended);
        let places: Vec<usize> = pattern.char_indices().map(|(at, _)| at).chain([0]).collect();
        pattern.insert_str(dice.pick(&places), bit(dice));
        return pattern;
    }
    let (open, close) = dice.pick(&[("", ""), ("", ""), ("[", "]"), ("(?x)", ""), ("(?x)[", "]")]);
    format!("{open}{}{close}", dice.several(1..=6, bit).concat())
}
