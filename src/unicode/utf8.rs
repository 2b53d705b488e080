//! Reading UTF-8 that may be ill-formed, and spelling ranges of characters as bytes.

use std::ops::RangeInclusive;

use super::{CharSet, INVALID, Unit, unit_byte};

pub(crate) type ByteRange = (u8, u8);

/// The code points that take one, two, three and four bytes.
pub(crate) const BY_LENGTH: [(Unit, Unit); 4] =
    [(0, 0x7F), (0x80, 0x7FF), (0x800, 0xFFFF), (0x1_0000, 0x10_FFFF)];

pub(crate) fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// The number of bytes that `unit` matches.
pub(crate) fn len(unit: Unit) -> usize {
    char::from_u32(unit).map_or(1, char::len_utf8)
}

/// The bytes that `unit`, which is not [`INVALID`], matches.
pub(crate) fn encode(unit: Unit, buffer: &mut [u8; 4]) -> &[u8] {
    match char::from_u32(unit) {
        Some(c) => c.encode_utf8(buffer).as_bytes(),
        None => {
            buffer[0] = unit as u8;
            &buffer[..1]
        }
    }
}

/// The first character of `bytes` and its length, or one [`INVALID`] byte.
#[inline]
pub(crate) fn decode(bytes: &[u8]) -> (Unit, usize) {
    let bits = |byte: u8, shift: u32| Unit::from(byte & 0x3F) << shift;
    match *bytes {
        [a @ 0..=0x7F, ..] => (a.into(), 1),
        [a @ 0xC2..=0xDF, b @ 0x80..=0xBF, ..] => (bits(a, 6) | bits(b, 0), 2),
        [a @ 0xE0..=0xEF, b @ 0x80..=0xBF, c @ 0x80..=0xBF, ..] => {
            match bits(a & 0x0F, 12) | bits(b, 6) | bits(c, 0) {
                ..0x800 | 0xD800..0xE000 => (INVALID, 1),
                unit => (unit, 3),
            }
        }
        [a @ 0xF0..=0xF4, b @ 0x80..=0xBF, c @ 0x80..=0xBF, d @ 0x80..=0xBF, ..] => {
            match bits(a & 0x07, 18) | bits(b, 12) | bits(c, 6) | bits(d, 0) {
                unit @ 0x1_0000..=0x10_FFFF => (unit, 4),
                _ => (INVALID, 1),
            }
        }
        _ => (INVALID, 1),
    }
}

/// The last character of `bytes` and its length, or one [`INVALID`] byte.
pub(crate) fn decode_last(bytes: &[u8]) -> (Unit, usize) {
    let start = lead_before(bytes, bytes.len().saturating_sub(1));
    match decode(&bytes[start..]) {
        (unit, len) if start + len == bytes.len() => (unit, len),
        _ => (INVALID, 1),
    }
}

/// The nearest byte at or before `at` that could begin a character that covers `at`.
fn lead_before(bytes: &[u8], at: usize) -> usize {
    let is_lead = |index: &usize| bytes.get(*index).is_none_or(|&byte| !is_continuation(byte));
    (at.saturating_sub(3)..=at).rev().find(is_lead).unwrap_or(at)
}

/// The start of the character that `at` is inside, or `at` if it is inside none.
#[inline]
pub(crate) fn floor_boundary(bytes: &[u8], at: usize) -> usize {
    if bytes.get(at).is_none_or(|&byte| !is_continuation(byte)) {
        return at;
    }
    let start = lead_before(bytes, at);
    if start + decode(&bytes[start..]).1 > at { start } else { at }
}

/// The end of the character that `at` is inside, or `at` if it is inside none.
#[inline]
pub(crate) fn ceil_boundary(bytes: &[u8], at: usize) -> usize {
    let start = floor_boundary(bytes, at);
    if start == at { at } else { start + decode(&bytes[start..]).1 }
}

/// If `bytes` ends part of the way through a character: where that starts, and what it could be.
pub(crate) fn unfinished(bytes: &[u8]) -> Option<(usize, RangeInclusive<Unit>)> {
    let start = lead_before(bytes, bytes.len().checked_sub(1)?);
    let (&lead, rest) = bytes[start..].split_first().filter(|it| (0xC2..=0xF4).contains(it.0))?;
    let len = lead.leading_ones() as usize;
    let missing_bits = 6 * (len.checked_sub(rest.len() + 2)? + 1);
    let bits = |known: Unit, byte: &u8| known << 6 | Unit::from(byte & 0x3F);
    let first = rest.iter().fold(Unit::from(lead & 0x7F >> len), bits) << missing_bits;
    let (low, high) = BY_LENGTH[len - 1];
    let units = first.max(low)..=high.min(first + (1 << missing_bits) - 1);
    (!units.is_empty()).then_some((start, units))
}

/// Calls `visit` with sequences of byte ranges that together spell exactly the members of `set`.
/// [`INVALID`] has no exact spelling and comes last, as any byte above 0x7F.
pub(crate) fn spell(set: &CharSet, visit: &mut dyn FnMut(&[ByteRange])) {
    for &(low, high) in set.ranges() {
        for (first, last) in BY_LENGTH {
            spell_range(low.max(first), high.min(last), visit);
        }
        if let Some(low) = unit_byte(low).filter(|low| !low.is_ascii()) {
            visit(&[(low, unit_byte(high).unwrap_or(0xFF))]);
        }
    }
    if set.contains(INVALID) {
        visit(&[(0x80, 0xFF)]);
    }
}

/// Splits a range of equally long characters until each byte varies independently of the others.
fn spell_range(low: Unit, high: Unit, visit: &mut dyn FnMut(&[ByteRange])) {
    if low > high {
        return;
    }
    for tail in (1..len(low)).map(|bytes| (1 << (6 * bytes)) - 1) {
        let middle = match () {
            _ if low | tail == high | tail => break,
            _ if low & tail != 0 => low | tail,
            _ if high & tail != tail => (high & !tail) - 1,
            _ => continue,
        };
        spell_range(low, middle, visit);
        return spell_range(middle + 1, high, visit);
    }
    let mut sequence = [(0, 0); 4];
    let (mut first, mut last) = ([0; 4], [0; 4]);
    let bytes = encode(low, &mut first).iter().zip(encode(high, &mut last));
    for (range, (&low, &high)) in sequence.iter_mut().zip(bytes) {
        *range = (low, high);
    }
    visit(&sequence[..len(low)]);
}
