//! Reads the values of flags.

use std::ffi::OsStr;
use std::num::{IntErrorKind, ParseIntError};

use anyhow::{Context, Result, anyhow, bail};

pub fn text(value: &OsStr) -> Result<&str> {
    value.to_str().context("it is not UTF-8")
}

/// A number too large to hold is as good as the largest.
pub fn integer(value: &OsStr) -> Result<i64> {
    text(value)?.trim_start().parse().or_else(|error: ParseIntError| match error.kind() {
        IntErrorKind::PosOverflow => Ok(i64::MAX),
        IntErrorKind::NegOverflow => Ok(i64::MIN),
        _ => bail!("expected a whole number"),
    })
}

pub fn line_count(value: &OsStr) -> Result<u64> {
    integer(value)?.try_into().ok().context("a number of lines cannot be negative")
}

pub fn count(value: &OsStr) -> Result<usize> {
    text(value)?.parse().ok().context("expected a whole number that is not negative")
}

/// A number of bytes, or with `K`, `M` or `G` of kibibytes, mebibytes or gibibytes.
pub fn size(value: &OsStr) -> Result<u64> {
    let text = text(value)?;
    let digits = text.trim_end_matches(|c: char| !c.is_ascii_digit());
    let shift = ["", "K", "M", "G"].iter().position(|&unit| unit == &text[digits.len()..]);
    let (Ok(number), Some(shift)) = (digits.parse::<u64>(), shift) else {
        bail!("expected a size such as 500, 64K, 10M or 2G");
    };
    number.checked_mul(1 << (10 * shift)).context("the size is too large")
}

pub fn size_in_memory(value: &OsStr) -> Result<usize> {
    Ok(size(value)?.try_into().unwrap_or(usize::MAX))
}

/// What the one of `names` that `value` is stands for.
pub fn choice<T: Copy, const N: usize>(
    value: &OsStr,
    names: &[&str; N],
    meanings: [T; N],
) -> Result<T> {
    let index = names.iter().position(|name| value == *name);
    index
        .map(|index| meanings[index])
        .ok_or_else(|| anyhow!("expected one of {}", names.join(", ")))
}

/// Bytes, among which `\t`, `\n`, `\r`, `\0`, `\\` and `\x7F` are escapes.
pub fn unescaped(value: &OsStr) -> Vec<u8> {
    let (mut rest, mut bytes) = (value.as_encoded_bytes(), Vec::new());
    let digit = |byte: u8| char::from(byte).to_digit(16);
    loop {
        let (byte, len) = match *rest {
            [] => return bytes,
            [b'\\', b't', ..] => (b'\t', 2),
            [b'\\', b'n', ..] => (b'\n', 2),
            [b'\\', b'r', ..] => (b'\r', 2),
            [b'\\', b'0', ..] => (0, 2),
            [b'\\', b'\\', ..] => (b'\\', 2),
            [b'\\', b'x', high, low, ..] => match (digit(high), digit(low)) {
                (Some(high), Some(low)) => ((16 * high + low) as u8, 4),
                _ => (b'\\', 1),
            },
            [byte, ..] => (byte, 1),
        };
        bytes.push(byte);
        rest = &rest[len..];
    }
}
