//! Parses user agents as `ua-parser` does: the first rule that matches wins, and its groups are read.
//!
//! Give user agents as arguments, or none to see some examples.

use rxmatch::RegexSet;

/// The order matters, since most browsers also claim to be the ones below them.
const RULES: [(&str, &str); 6] = [
    ("Crawler", r"(?i)\b\w*(?:bot|spider)/(?<major>\d+)"),
    ("Edge", r"\bEdg[eA]?/(?<major>\d+)\.(?<minor>\d+)"),
    ("Opera", r"\bOPR/(?<major>\d+)\.(?<minor>\d+)"),
    ("Chrome", r"\b(?:Chrome|CriOS)/(?<major>\d+)\.(?<minor>\d+)"),
    ("Firefox", r"\bFirefox/(?<major>\d+)\.(?<minor>\d+)"),
    ("Safari", r"\bVersion/(?<major>\d+)(?:\.(?<minor>\d+))?.* Safari/"),
];

const EXAMPLES: [&str; 4] = [
    "Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0",
    "Mozilla/5.0 (Windows NT 10.0) AppleWebKit/537.36 Chrome/126.0.0.0 Safari/537.36 Edg/126.1",
    "Mozilla/5.0 (Macintosh) AppleWebKit/605.1.15 Version/17.5 Safari/605.1.15",
    "curl/8.5.0",
];

fn main() -> Result<(), rxmatch::Error> {
    let rules = RegexSet::new(RULES.map(|(_, pattern)| pattern))?;
    let mut agents = Vec::from_iter(std::env::args().skip(1));
    if agents.is_empty() {
        agents.extend(EXAMPLES.map(String::from));
    }
    for agent in &agents {
        let Some((rule, groups)) = rules.first_captures(agent) else {
            println!("Other");
            continue;
        };
        let part = |name: &str| groups.name(name).map_or("0", |it| it.as_str());
        println!("{} {}.{}", RULES[rule].0, part("major"), part("minor"));
    }
    Ok(())
}
