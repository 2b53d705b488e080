//! Scans files for secrets, and reports every rule's own matches, even where they overlap.
//!
//! `cargo run --example scan -- FILE...`

use std::error::Error;

use rxmatch::bytes::RegexSet;

const RULES: [(&str, &str); 4] = [
    ("aws-key", r"\b(?<secret>(?:AKIA|ASIA)[A-Z2-7]{16})\b"),
    ("private-key", r"-----BEGIN (?:[A-Z]+ )?PRIVATE KEY-----"),
    ("password-in-url", r"\b[a-z]+://[^\s:/@]+:(?<secret>[^\s/@]+)@"),
    ("assignment", r#"(?i)[\w.-]{0,30}(?:key|token|secret)\s*[:=]\s*["'](?<secret>[\w/+-]{16,})"#),
];

fn main() -> Result<(), Box<dyn Error>> {
    let rules = RegexSet::new(RULES.map(|(_, pattern)| pattern))?;
    for path in std::env::args().skip(1) {
        let text = std::fs::read(&path).map_err(|error| format!("{path}: {error}"))?;
        let (mut line, mut counted) = (1, 0);
        for (rule, groups) in rules.captures_each(&text) {
            let whole = groups.get_match();
            line += text[counted..whole.start()].iter().filter(|&&byte| byte == b'\n').count();
            counted = whole.start();
            let secret = groups.name("secret").unwrap_or(whole);
            println!("{path}:{line}: {}, {} bytes", RULES[rule].0, secret.len());
        }
    }
    Ok(())
}
