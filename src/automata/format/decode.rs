//! From a file's bytes to its text, with `\n` for every line ending.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::automata::error::{Error, Result};

pub(in crate::automata) fn text(bytes: &[u8]) -> Result<Cow<'_, str>> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked(bytes), 0));
    let (mut text, is_malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if text.starts_with('\u{FEFF}') || text.contains('\r') {
        text = text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n").into();
        text = text.replace('\r', "\n").into();
    }
    let fault = text.find(|c| c == '\0' || is_malformed && c == char::REPLACEMENT_CHARACTER);
    match fault {
        None => Ok(text),
        Some(at) => {
            let cause = format!("this is not {} text; save the file as UTF-8", encoding.name());
            Err(Error::invalid(cause).on_line(line_of(&text, at)))
        }
    }
}

/// The one fenced block of a Markdown text, with a blank line for each that comes before it.
pub(super) fn fenced(text: &str) -> Option<String> {
    let is_fence = |line: &&str| ["```", "~~~"].iter().any(|it| line.trim_start().starts_with(it));
    let fences = text.lines().enumerate().filter(|it| is_fence(&it.1)).map(|it| it.0);
    let [open, close] = fences.take(3).collect::<Vec<usize>>()[..] else { return None };
    let block: Vec<&str> = text.lines().take(close).skip(open + 1).collect();
    Some("\n".repeat(open + 1) + &block.join("\n"))
}

/// The line that byte `at` of `text` is on.
pub(super) fn line_of(text: &str, at: usize) -> usize {
    1 + memchr::memchr_iter(b'\n', &text.as_bytes()[..at.min(text.len())]).count()
}

/// The encoding of a file with no byte-order mark. Every format has ASCII in it, which UTF-16
/// pads with zeros.
fn unmarked(bytes: &[u8]) -> &'static Encoding {
    let zeros = |parity| bytes.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if 8 * even.max(odd) <= bytes.len() => declared(bytes).unwrap_or(UTF_8),
        (even, odd) if even > odd => UTF_16BE,
        _ => UTF_16LE,
    }
}

/// The encoding that an XML declaration names. One that can be read as ASCII is not UTF-16.
fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let after = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    let label = after.split(|byte| b"\"'".contains(byte)).nth(1)?;
    Some(Encoding::for_label(label)?.output_encoding())
}
