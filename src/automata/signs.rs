//! The ways that people type the signs of a textbook: look-alikes, words and TeX. Every reader takes
//! them from here, so a spelling that one knows is known to all.

use std::borrow::Cow;

use super::scanner::Scanner;

/// The characters that people write for ε.
pub(super) const EPSILON_LETTERS: &str = "εϵɛ𝜀𝜖𝛆𝛜𝜺𝝐∈∊єλΛ𝜆𝛌𝝀𝛬";

/// The characters that people write for ∅.
pub(super) const EMPTY_SET_LETTERS: &str = "∅Øø⌀φϕΦ";

/// What leads from a state to another, or from a variable to its production.
pub(super) const ARROWS: [&str; 7] = ["-->", "->", "=>", "→", "⟶", "⇒", "↦"];

const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉";
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/// Each sign, and the other characters that are typed or pasted for it.
const LOOK_ALIKES: [(char, &str); 9] = [
    ('∪', "+|⋃∨∣｜＋"),
    ('∘', "◦·⋅∙•○"),
    ('*', "∗⋆★＊✱﹡⁎"),
    ('ε', EPSILON_LETTERS),
    ('∅', EMPTY_SET_LETTERS),
    ('Σ', "∑𝚺𝛴Ʃ"),
    ('(', "（"),
    (')', "）"),
    ('^', "ˆ"),
];

/// What TeX's commands set. Those that only change a size, a font or a gap set nothing.
const TEX: [(&str, &str); 12] = [
    ("ε", "varepsilon epsilon lambda Lambda"),
    ("∅", "varnothing emptyset empty phi varphi Phi"),
    ("Σ", "Sigma"),
    ("δ", "delta"),
    ("∪", "cup bigcup lor vee"),
    ("|", "mid vert"),
    ("∘", "circ cdot"),
    ("*", "ast star"),
    ("→", "to rightarrow longrightarrow Rightarrow mapsto"),
    ("{", "lbrace"),
    ("}", "rbrace"),
    (
        "",
        "left right big bigl bigr Big Bigl Bigr quad qquad text texttt textbf mathtt mathrm mathbf",
    ),
];

pub(super) fn only_char(text: &str) -> Option<char> {
    let mut chars = text.chars();
    chars.next().filter(|_| chars.next().is_none())
}

/// Whether `text` is one of the ways that people write ε, in letters, words or TeX.
pub(super) fn means_epsilon(text: &str) -> bool {
    let text = text.strip_prefix('$').and_then(|it| it.strip_suffix('$')).unwrap_or(text);
    let entity = text.strip_prefix('&').and_then(|it| it.strip_suffix(';'));
    let word = entity.or(text.strip_prefix('\\')).unwrap_or(text);
    only_char(text).is_some_and(|c| EPSILON_LETTERS.contains(c))
        || ["eps", "epsilon", "varepsilon", "lambda"].iter().any(|it| it.eq_ignore_ascii_case(word))
}

/// Whether `text` is one of the ways that people write ∅.
pub(super) fn means_empty_set(text: &str) -> bool {
    only_char(text).is_some_and(|c| EMPTY_SET_LETTERS.contains(c))
        || text.strip_prefix('\\').and_then(tex_command) == Some("∅")
}

/// Whether `letter` is an `e` that may well have been typed for ε, since `symbols` has otherwise only
/// those that exercises use.
pub(super) fn may_be_epsilon(letter: char, symbols: impl IntoIterator<Item = char>) -> bool {
    let others: Vec<char> = symbols.into_iter().filter(|&c| c != letter).collect();
    "eE".contains(letter) && !others.is_empty() && others.iter().all(|&c| "01abc".contains(c))
}

/// The sign of an expression that `c` is, or looks like.
pub(super) fn sign(c: char) -> Option<char> {
    LOOK_ALIKES.iter().find(|it| it.0 == c || it.1.contains(c)).map(|it| it.0)
}

/// The plain letter or digit for one that an equation editor has set in italics or bold.
pub(super) fn upright(c: char) -> char {
    let nth = |first: u8, offset: u32| char::from(first + offset as u8);
    match u32::from(c) {
        code @ 0x1D400..=0x1D6A3 => match (code - 0x1D400) % 52 {
            capital @ 0..26 => nth(b'A', capital),
            small => nth(b'a', small - 26),
        },
        code @ 0x1D7CE..=0x1D7FF => nth(b'0', (code - 0x1D7CE) % 10),
        _ => c,
    }
}

pub(super) fn subscript_digit(c: char) -> Option<char> {
    digit_among(SUBSCRIPTS, c)
}

pub(super) fn superscript_digit(c: char) -> Option<char> {
    digit_among(SUPERSCRIPTS, c)
}

fn digit_among(digits: &str, c: char) -> Option<char> {
    digits.chars().zip('0'..='9').find(|it| it.0 == c).map(|it| it.1)
}

/// What the TeX command of this name sets.
pub(super) fn tex_command(name: &str) -> Option<&'static str> {
    TEX.iter().find(|it| it.1.split(' ').any(|known| known == name)).map(|it| it.0)
}

/// Whether `text` has one of the TeX commands that are read.
pub(super) fn has_tex(text: &str) -> bool {
    let name = |after| Scanner::new(after).take_while(|c| c.is_ascii_alphabetic());
    text.split('\\').skip(1).any(|after| tex_command(name(after)).is_some())
}

/// `text` with its known TeX commands, braces and gaps as the characters that they set.
pub(super) fn without_tex(text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return text.into();
    }
    let (mut plain, mut scanner) = (String::new(), Scanner::new(text));
    while let Some(before) = scanner.take_until("\\") {
        plain += before;
        let name = scanner.take_while(|c| c.is_ascii_alphabetic());
        match (tex_command(name), scanner.peek()) {
            (Some(""), Some('{')) => {
                scanner.take(1);
                plain += scanner.take_until("}").unwrap_or("");
            }
            (Some(set), _) => plain += set,
            (None, Some('{' | '}' | ' ')) if name.is_empty() => {}
            (None, Some(',' | ';' | '\\')) if name.is_empty() => {
                scanner.take(1);
                plain.push(' ');
            }
            (None, _) => plain.extend(["\\", name]),
        }
    }
    (plain + scanner.rest()).into()
}
