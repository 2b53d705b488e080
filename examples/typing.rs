//! Checks a date field after each keystroke.

use rxmatch::Regex;

fn main() -> Result<(), rxmatch::Error> {
    let month = Regex::new(r"\d{4}-(?:0[1-9]|1[0-2])")?;
    for typed in ["20", "2026-", "2026-1", "2026-12", "2026-13"] {
        let verdict = match (month.is_full_match(typed), month.is_partial_match(typed)) {
            (true, _) => "complete",
            (_, true) => "go on",
            _ => "wrong",
        };
        println!("{typed:8} {verdict}");
    }
    Ok(())
}
