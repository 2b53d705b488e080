//! Finds the same matches in a reader, and in chunks that are cut in the middle of them.

use std::error::Error;

use rxmatch::bytes::Regex;

fn main() -> Result<(), Box<dyn Error>> {
    let status = Regex::new(r"status=\d{3}")?;
    let log = b"GET / status=200\nGET /old status=301\n";

    for span in status.find_reader(&log[..]) {
        println!("read {:?}", span?);
    }

    let mut stream = status.stream()?;
    for chunk in log.chunks(10) {
        for span in stream.push(chunk)? {
            println!("pushed {span:?}");
        }
    }
    for span in stream.finish()? {
        println!("at the end {span:?}");
    }
    Ok(())
}
