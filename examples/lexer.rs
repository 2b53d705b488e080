//! Two ways to write a lexer: a set that finds every token, and an anchored search for the next.

use rxmatch::{Regex, RegexSet};

const SOURCE: &str = "let area = 3.14 * r2";

fn main() -> Result<(), rxmatch::Error> {
    let rules =
        [("keyword", r"let\b"), ("number", r"\d+(?:\.\d+)?"), ("name", r"\w+"), ("sign", r"\S")];
    let tokens = RegexSet::new(rules.map(|(_, pattern)| pattern))?;
    for (rule, token) in tokens.find_iter(SOURCE) {
        println!("{:8} {}", rules[rule].0, token.as_str());
    }

    // An anchored search never skips ahead, so it stops at the first thing that it does not know.
    let word = Regex::new(r"\b\w+\s*")?;
    let mut at = 0;
    while let Some(token) = word.find_anchored(SOURCE, at) {
        at = token.end();
    }
    println!("words end at {at}");
    Ok(())
}
