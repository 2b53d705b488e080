//! Copies standard input to standard output, hiding all but the domain of each e-mail address.

use std::error::Error;
use std::io;

use rxmatch::bytes::Regex;

fn main() -> Result<(), Box<dyn Error>> {
    let address = Regex::new(r"[\w.+-]+@(?<domain>[\w-]+(?:\.[\w-]+)+)")?;
    let count =
        address.replace_all_reader(io::stdin().lock(), io::stdout().lock(), b"***@$domain")?;
    eprintln!("{count} hidden");
    Ok(())
}
