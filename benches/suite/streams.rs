//! Searches of input that arrives 64 KiB at a time.

use std::io::{self, Read};

use rxmatch::bytes::Regex;

use super::Model::{self, Count, ReplaceAll};
use super::Workload;
use super::texts::{ACCESS_LOG, APP_LOG, MAIL, PROSE, RUSSIAN};

pub const READ_SIZE: usize = 64 << 10;

/// No match here spans the end of a text, so a text repeated has its matches repeated.
pub fn workloads() -> Vec<Workload> {
    let rows: [(&str, Model, &str, &'static str); 8] = [
        ("literal", Count, r"Holmes", &PROSE),
        ("email", Count, r"[\w.+-]+@[\w-]+\.[\w.-]+", &MAIL),
        ("words", Count, r"\w+", &PROSE),
        ("russian", Count, r"\b\p{Lu}\p{Ll}+\b", &RUSSIAN),
        ("error-lines", Count, r"(?m)^.* ERROR .*$", &APP_LOG),
        ("look-behind", Count, r"(?<=took )\d+", &APP_LOG),
        ("redact-ip", ReplaceAll("$1.x.x"), r"(\d+\.\d+)\.\d+\.\d+", &ACCESS_LOG),
        ("redact-user", ReplaceAll("user=?"), r"user=\S+", &APP_LOG),
    ];
    rows.map(|(name, model, pattern, text)| Workload::new(name, model, pattern, text)).into()
}

/// The workload's count over `copies` of `text`, which are read and never all in memory.
pub fn streamed(regex: &Regex, model: Model, text: &[u8], copies: usize) -> usize {
    let reader = Copies { text, rest: &[], copies };
    let count = match model {
        ReplaceAll(template) => {
            let mut written = Tally(0);
            regex.replace_all_reader(reader, &mut written, template.as_bytes()).map(|_| written.0)
        }
        _ => regex.find_reader(reader).map(|found| found.map(|_| 1)).sum(),
    };
    count.expect("the stream stays within its limit")
}

/// The same count for a text in memory.
pub fn in_memory(regex: &Regex, model: Model, text: &[u8]) -> usize {
    match model {
        ReplaceAll(template) => regex.replace_all(text, template.as_bytes()).len(),
        _ => regex.find_iter(text).count(),
    }
}

struct Copies<'t> {
    text: &'t [u8],
    rest: &'t [u8],
    copies: usize,
}

impl Read for Copies<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.rest.is_empty() && self.copies > 0 {
            (self.rest, self.copies) = (self.text, self.copies - 1);
        }
        let length = buffer.len().min(READ_SIZE);
        self.rest.read(&mut buffer[..length])
    }
}

/// Counts the bytes written to it.
struct Tally(usize);

impl io::Write for Tally {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0 += bytes.len();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
