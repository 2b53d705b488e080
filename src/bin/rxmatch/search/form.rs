//! Forms of text that keep patterns from matching.

use memchr::memchr;

use crate::input::UTF32_BOMS;
use crate::pattern::Matcher;

/// How much of the start of a file shows its form.
const SAMPLE_BYTES: usize = 1 << 10;
/// How much of a file with no line feed is searched again.
const RETRY_BYTES: usize = 16 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    NotUtf8,
    Utf16Le,
    Utf16Be,
    Utf32,
    CrAlone,
}

impl Form {
    pub fn hint(self) -> &'static str {
        match self {
            Form::NotUtf8 => {
                "no match, but the text is not UTF-8; name its code page with --encoding"
            }
            Form::Utf16Le => {
                "no match, but the text looks like UTF-16 with no BOM; try --encoding utf-16le"
            }
            Form::Utf16Be => {
                "no match, but the text looks like UTF-16 with no BOM; try --encoding utf-16be"
            }
            Form::Utf32 => {
                "no match, but the text is UTF-32; convert it with iconv -f UTF-32 -t UTF-8"
            }
            Form::CrAlone => {
                r"no match, but its lines end in CR alone; convert them with tr '\r' '\n'"
            }
        }
    }

    /// Recognises an encoding with wide units by the start of a file.
    pub fn of_wide_text(text: &[u8]) -> Option<Form> {
        let sample = &text[..text.len().min(SAMPLE_BYTES)];
        memchr(0, sample)?;
        if UTF32_BOMS.iter().any(|bom| sample.starts_with(bom)) {
            return Some(Form::Utf32);
        }
        let little = ascii_in_utf16(sample, u16::from_le_bytes);
        let big = ascii_in_utf16(sample, u16::from_be_bytes);
        let form = if little > big { Form::Utf16Le } else { Form::Utf16Be };
        (little.max(big) > 0 && sample.len() > 4).then_some(form)
    }

    /// Whether `text` is one line that would have a match if CR ended lines.
    pub fn hides_match_behind_cr(text: &[u8], matcher: &Matcher) -> bool {
        let Some((_, line)) = text.split_last() else { return false };
        if memchr(b'\n', line).is_some() || memchr(b'\r', line).is_none() {
            return false;
        }
        let start = &line[..line.len().min(RETRY_BYTES)];
        let lines: Vec<u8> =
            start.iter().map(|&byte| if byte == b'\r' { b'\n' } else { byte }).collect();
        matcher.lines(&lines).next().is_some()
    }
}

/// How many characters of `sample` are ASCII, or zero if it does not read as UTF-16 text.
fn ascii_in_utf16(sample: &[u8], unit_of: fn([u8; 2]) -> u16) -> usize {
    let units = || sample.as_chunks::<2>().0.iter().map(|&pair| unit_of(pair));
    let is_control = |unit: u16| unit < 0x20 && !matches!(unit, 0x09..=0x0D | 0x1B);
    if units().any(is_control) {
        return 0;
    }
    let ascii = units().filter(|&unit| unit < 0x80).count();
    let is_latin = 4 * ascii > 3 * units().count();

    // UTF-8 with a NUL here and there also pairs up into letters of some script.
    let is_utf8_text = !sample.iter().any(|&byte| byte != 0 && is_control(byte.into()))
        && str::from_utf8(sample).err().is_none_or(|error| error.error_len().is_none());
    let is_other_script = !is_utf8_text && units().any(|unit| matches!(unit, 0x0A | 0x0D | 0x20));
    if is_latin || is_other_script { ascii } else { 0 }
}
