//! The kernels for any processor, and for texts too short for a vector.

use super::byte_set::ByteSet;
use super::filter::{Filter, Passed};

#[inline(never)]
pub(super) fn find<F: Filter>(filter: &F, text: &[u8], mut at: usize) -> Passed {
    let end = (text.len() + 1).saturating_sub(filter.span());
    while at < end {
        // `memchr` has vector code for more processors than this crate does.
        if let Some((offset, byte)) = filter.required_byte().filter(|_| end - at > 16) {
            let Some(distance) = memchr::memchr(byte, &text[at + offset..end + offset]) else {
                break;
            };
            at += distance;
        }
        if filter.passes(&text[at..]) {
            return Passed { base: at, bits: 1 };
        }
        at += 1;
    }
    Passed::default()
}

#[inline(never)]
pub(super) fn start_of_run(set: &ByteSet, text: &[u8], floor: usize) -> usize {
    floor + text[floor..].iter().rposition(|&byte| !set.contains(byte)).map_or(0, |last| last + 1)
}

/// A bit for each of up to 64 bytes that is in `set`.
pub(super) fn members(set: &ByteSet, bytes: &[u8]) -> u64 {
    bytes.iter().rfold(0, |bits, &byte| bits << 1 | u64::from(set.contains(byte)))
}

#[inline(never)]
pub(super) fn classify(set: &ByteSet, text: &[u8], words: &mut [u64]) {
    words.iter_mut().zip(text.chunks(64)).for_each(|(word, bytes)| *word = members(set, bytes));
}
