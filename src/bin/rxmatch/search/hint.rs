//! Tells why a pattern may have missed what the user was looking for.

use memchr::{memchr, memchr_iter, memrchr};

use crate::input::{Block, Format, UTF32_BOMS};
use crate::pattern::{Accents, Charset, Matcher, Matching, OtherForm, Patterns};

/// How much of the start of a file shows its form.
const SAMPLE_BYTES: usize = 1 << 10;
/// How much of a block is searched again in another form.
const RETRY_BYTES: usize = 4 << 20;
/// Up to here, all of an input is checked for its encoding.
const FULLY_CHECKED_BYTES: u64 = 4 << 20;

/// How archives of many files start, what they are called, and what unpacks them.
const ARCHIVES: [(&[u8], &str, &str); 2] =
    [(b"PK\x03\x04", "zip", "unzip -p"), (b"7z\xBC\xAF\x27\x1C", "7-Zip", "7z x -so")];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Hint {
    Compressed(Format),
    Archive { format: &'static str, command: &'static str },
    MatchesAsBytes,
    MatchesUndecoded,
    Utf16Le,
    Utf16Be,
    Utf32,
    CrAlone,
    NotUtf8,
    Accents(Accents),
}

impl Hint {
    /// Whether it is worth giving for an input in which other lines matched.
    pub fn outlasts_matches(self) -> bool {
        matches!(self, Hint::CrAlone | Hint::NotUtf8 | Hint::Accents(_))
    }

    pub fn message(self, has_match: bool) -> String {
        let cause = match self {
            Hint::Compressed(format) => {
                let (name, program) =
                    (format.name(), if format == Format::Lzw { "gzip" } else { format.name() });
                &format!(
                    "the file is compressed with {name}; use --search-zip, or search the output of {program} -dc"
                )
            }
            Hint::Archive { format, command } => {
                &format!("the file is compressed with {format}; search the output of {command}")
            }
            Hint::MatchesAsBytes => {
                r"\x80 to \xFF are characters here; make them bytes with --bytes, or name the text's code page with --encoding"
            }
            Hint::MatchesUndecoded => {
                "the first two bytes made it pass for UTF-16; search it as it is with -U or --bytes"
            }
            Hint::Utf16Le => "the text looks like UTF-16 with no BOM; try --encoding utf-16le",
            Hint::Utf16Be => "the text looks like UTF-16 with no BOM; try --encoding utf-16be",
            Hint::Utf32 => "the text is UTF-32; convert it with iconv -f UTF-32 -t UTF-8",
            Hint::CrAlone => r"its lines end in CR alone; convert them with tr '\r' '\n'",
            Hint::NotUtf8 => "the text is not UTF-8; name its code page with --encoding",
            Hint::Accents(Accents::Decomposed) => {
                "the text has the pattern's accents in decomposed Unicode form (NFD); search for both forms, or convert it with uconv -x nfc"
            }
            Hint::Accents(Accents::Composed) => {
                "the text has the pattern's accents in composed Unicode form (NFC); search for both forms, or retype the pattern"
            }
        };
        let effect = match self {
            _ if !has_match => "no match, but",
            Hint::CrAlone => "the file was searched as one line:",
            _ => "matches may be missing:",
        };
        format!("{effect} {cause}")
    }
}

pub struct Hinter<'h> {
    matcher: &'h Matcher,
    matching: Matching,
    /// The patterns as `--bytes` would read them, if that could be what was meant.
    as_bytes: Option<Matcher>,
    other_form: Option<OtherForm>,
}

impl<'h> Hinter<'h> {
    pub fn new(matcher: &'h Matcher, patterns: &Patterns, matching: Matching) -> Hinter<'h> {
        let as_bytes =
            || Matcher::variant(patterns, Matching { charset: Charset::Bytes, ..matching });
        let other_form = || OtherForm::new(patterns.sought(), matching.terminator);
        Hinter {
            matcher,
            matching,
            as_bytes: matcher.seeks.high_byte.then(as_bytes).flatten(),
            other_form: matcher.seeks.non_ascii.then(other_form).flatten(),
        }
    }

    /// What to say if no input had a match.
    pub fn about_patterns(&self) -> Option<&'static str> {
        let Matching { syntax, terminator, is_multiline, .. } = self.matching;
        match () {
            _ if !self.matcher.seeks.line_feed => None,
            _ if !syntax.is_perl_like() => Some(
                r"no match, but \n is the letter n in POSIX syntax; for a line feed use --multiline and the default syntax",
            ),
            _ if terminator != b'\n' || is_multiline => None,
            _ => Some(
                r"no match, but \n cannot match within a line; search across lines with --multiline",
            ),
        }
    }

    /// Why a block of an input that has had no match might have none either.
    pub fn about_miss(&self, block: &Block<'_>) -> Option<Hint> {
        let text = block.text();
        if self.as_bytes.as_ref().is_some_and(|matcher| has_match(matcher, text)) {
            return Some(Hint::MatchesAsBytes);
        }
        (block.offset == 0).then_some(())?;
        compression(text)
            .or_else(|| wide_encoding(text).filter(|_| self.matching.terminator == b'\n'))
    }

    /// Whether an input is one line only because CR ends none, and that matters: it hides a match,
    /// or makes one count and number as the first line.
    pub fn about_line_ends(&self, block: &Block<'_>, is_miss: bool) -> Option<Hint> {
        (block.offset == 0 && self.matching.terminator == b'\n').then_some(())?;
        let text = block.text().strip_suffix(b"\n")?;
        let text = text.strip_suffix(b"\r").unwrap_or(text);
        let start = &text[..text.len().min(RETRY_BYTES)];
        (memchr(b'\n', start).is_none() && memchr(b'\r', start).is_some()).then_some(())?;
        let matters = if is_miss {
            let as_line_feed = |&byte: &u8| if byte == b'\r' { b'\n' } else { byte };
            has_match(self.matcher, &Vec::from_iter(start.iter().map(as_line_feed)))
        } else {
            // One CR may be a stray one, in the first line of a live input.
            block.is_unterminated || memchr_iter(b'\r', start).nth(1).is_some()
        };
        matters.then_some(Hint::CrAlone)
    }

    /// Why the patterns might miss some lines of `text`, whether or not they match others.
    pub fn about_encoding(&self, text: &[u8], offset: u64) -> Option<Hint> {
        self.matcher.seeks.non_ascii.then_some(())?;
        // ASCII is checked in next to no time, but other scripts take longer than the search.
        let text = match text.get(..SAMPLE_BYTES).filter(|_| offset > FULLY_CHECKED_BYTES) {
            Some(sample)
                if 4 * sample.iter().filter(|it| !it.is_ascii()).count() > SAMPLE_BYTES =>
            {
                memrchr(self.matching.terminator, sample).map_or(text, |end| &sample[..=end])
            }
            _ => text,
        };
        if simdutf8::basic::from_utf8(text).is_err() {
            return Some(Hint::NotUtf8);
        }
        let (other_form, start) = (self.other_form.as_ref()?, &text[..text.len().min(RETRY_BYTES)]);
        let hides_match =
            other_form.hides_match(start, |line| self.matcher.matches_line(line).unwrap_or(false));
        hides_match.then_some(Hint::Accents(other_form.accents))
    }

    /// `head` is the start of an input that a byte-order mark has had decoded.
    pub fn about_undecoded(&self, head: &[u8]) -> Option<Hint> {
        let mut matchers = self.as_bytes.iter().chain([self.matcher]);
        // Real UTF-16 can match by chance, as its bytes pair up into other characters.
        let is_doubtful = self.as_bytes.is_some() || wide_encoding(head).is_none();
        (is_doubtful && matchers.any(|it| has_match(it, head))).then_some(Hint::MatchesUndecoded)
    }
}

fn has_match(matcher: &Matcher, text: &[u8]) -> bool {
    matcher.lines(text).next().is_some_and(|line| line.is_ok())
}

fn compression(text: &[u8]) -> Option<Hint> {
    let archive = ARCHIVES.iter().find(|it| text.starts_with(it.0));
    (archive.map(|&(_, format, command)| Hint::Archive { format, command }))
        .or_else(|| Format::by_signature(text).map(Hint::Compressed))
}

/// Recognises an encoding with wide units by the start of a file.
fn wide_encoding(text: &[u8]) -> Option<Hint> {
    let sample = &text[..text.len().min(SAMPLE_BYTES)];
    memchr(0, sample)?;
    if UTF32_BOMS.iter().any(|bom| sample.starts_with(bom)) {
        return Some(Hint::Utf32);
    }
    let little = ascii_in_utf16(sample, u16::from_le_bytes);
    let big = ascii_in_utf16(sample, u16::from_be_bytes);
    let hint = if little > big { Hint::Utf16Le } else { Hint::Utf16Be };
    (little.max(big) > 0 && sample.len() > 4).then_some(hint)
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
