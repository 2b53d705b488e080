//! Checks a password rule and splits a camelCase name, both with look-around.

use rxmatch::Regex;

fn main() -> Result<(), rxmatch::Error> {
    let strong = Regex::new(r"^(?=.*\d)(?=.*[a-z])(?=.*[A-Z])(?!.*\s).{8,}$")?;
    for password in ["baker street", "Baker221b"] {
        println!("{password}: {}", if strong.is_match(password) { "strong" } else { "weak" });
    }

    let hump = Regex::new(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])")?;
    println!("{:?}", hump.split("parseHTTPRequest").collect::<Vec<_>>());
    Ok(())
}
