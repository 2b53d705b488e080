//! The part of a long line that `--max-columns` shows.

use std::ops::Range;

/// At most `width` characters of `line`, with `focus` in the middle as far as the ends allow.
pub fn window(line: &[u8], focus: Range<usize>, width: usize) -> Range<usize> {
    let focus = focus.start.min(line.len())..focus.end.min(line.len());
    let (_, focus_width) = forward(&line[..focus.end], focus.start, width);
    let (start, _) = backward(line, focus.start, (width - focus_width) / 2);
    let (end, taken) = forward(line, start, width);
    backward(line, start, width - taken).0..end
}

/// Moves on by up to `count` characters. Gives the new position and how many there were.
fn forward(line: &[u8], mut at: usize, count: usize) -> (usize, usize) {
    let mut moved = 0;
    while moved < count && at < line.len() {
        let longest = (line.len() - at).min(4);
        at += (1..=longest).find(|len| is_utf8(&line[at..at + len])).unwrap_or(1);
        moved += 1;
    }
    (at, moved)
}

fn backward(line: &[u8], mut at: usize, count: usize) -> (usize, usize) {
    let mut moved = 0;
    while moved < count && at > 0 {
        at -= (1..=at.min(4)).find(|len| is_utf8(&line[at - len..at])).unwrap_or(1);
        moved += 1;
    }
    (at, moved)
}

fn is_utf8(bytes: &[u8]) -> bool {
    str::from_utf8(bytes).is_ok()
}
