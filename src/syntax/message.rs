//! Shows a fault in its pattern.

use std::fmt::Write;

use super::error::{Fault, SourceSpan};

/// Columns of the pattern shown on each side of the place.
const CONTEXT: usize = 40;

impl Fault {
    /// The message: the pattern's line, a caret under the place, the cause and the fix.
    pub(super) fn render(&self, pattern: &str, index_in_set: Option<usize>) -> String {
        let SourceSpan { start, end } = self.span;
        let line_start = pattern[..start].rfind('\n').map_or(0, |index| index + 1);
        let line_end = pattern[start..].find('\n').map_or(pattern.len(), |index| start + index);
        let before = &pattern[line_start..start];
        let before = match before.char_indices().nth_back(CONTEXT) {
            Some((cut, _)) if cut > 0 => format!("...{}", printable(&before[cut..])),
            _ => printable(before),
        };
        let place = excerpt(&pattern[start..end.min(line_end)]);
        let after = excerpt(&pattern[end.min(line_end)..line_end]);
        let (indent, carets) = (" ".repeat(width(&before)), "^".repeat(width(&place).max(1)));

        let kind = self.kind;
        let mut message = format!(
            "regex parse error:\n    {before}{place}{after}\n    {indent}{carets}\nerror: {kind} ("
        );
        if let Some(index) = index_in_set {
            _ = write!(message, "pattern at index {index}, ");
        }
        if line_end - line_start < pattern.len() {
            let line = 1 + pattern[..start].bytes().filter(|&byte| byte == b'\n').count();
            _ = write!(message, "line {line}, ");
        }
        _ = write!(message, "bytes {start}..{end})");
        if let Some(fix) = kind.help() {
            _ = write!(message, "\nhelp: {fix}");
        }
        message
    }
}

#[inline(never)]
fn excerpt(text: &str) -> String {
    match text.char_indices().nth(CONTEXT) {
        Some((cut, _)) => printable(&text[..cut]) + "...",
        None => printable(text),
    }
}

/// Control characters would move the cursor away from the caret.
#[inline(never)]
fn printable(text: &str) -> String {
    let stand_in = |c: char| if c == '\t' { ' ' } else { '\u{FFFD}' };
    text.chars().map(|c| if c.is_control() { stand_in(c) } else { c }).collect()
}

/// Terminal columns, closely enough to place a caret.
#[inline(never)]
fn width(text: &str) -> usize {
    let columns = |c: char| match u32::from(c) {
        0x300..=0x36F | 0x200B..=0x200F | 0xFE00..=0xFE0F => 0,
        0x1100..=0x115F | 0x2E80..=0xA4CF | 0xAC00..=0xD7A3 | 0xF900..=0xFAFF => 2,
        0xFF00..=0xFF60 | 0x1_F300..=0x1_FAFF | 0x2_0000..=0x3_FFFD => 2,
        _ => 1,
    };
    text.chars().map(columns).sum()
}
