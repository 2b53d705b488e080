//! Replacement templates, in this library's notation or in Python's.

use std::borrow::Cow;
use std::{fmt, io};

use super::{Captures, CompileError, Error, ParseError, Regex, Result};

/// A notation for templates. The default has `$1`, `$name`, `${name}` and `$$`.
///
/// A group that is missing or took no part is empty.
#[derive(Clone, Debug)]
pub struct Expander {
    sigil: char,
    open: &'static str,
    close: char,
    /// Whether a name may stand right after the sigil, as a number always may.
    has_bare_names: bool,
}

enum Piece<'t> {
    Text(&'t str),
    /// A number or a name.
    Group(&'t str),
    /// A sigil that begins no reference, and so stands for itself.
    Stray(&'t str),
}

impl Default for Expander {
    fn default() -> Expander {
        Expander { sigil: '$', open: "{", close: '}', has_bare_names: true }
    }
}

impl Expander {
    /// Python's notation: `\1`, `\g<name>` and `\\`.
    pub fn python() -> Expander {
        Expander { sigil: '\\', open: "g<", close: '>', has_bare_names: false }
    }

    fn pieces<'t>(&self, mut rest: &'t str) -> impl Iterator<Item = Piece<'t>> {
        std::iter::from_fn(move || {
            let (piece, len) = match rest.find(self.sigil).unwrap_or(rest.len()) {
                _ if rest.is_empty() => return None,
                0 if rest[1..].starts_with(self.sigil) => (Piece::Text(&rest[..1]), 2),
                0 => self.reference(&rest[1..]).unwrap_or((Piece::Stray(&rest[..1]), 1)),
                len => (Piece::Text(&rest[..len]), len),
            };
            rest = &rest[len..];
            Some(piece)
        })
    }

    /// The group that is named after a sigil, and the length of the reference with its sigil.
    fn reference<'t>(&self, text: &'t str) -> Option<(Piece<'t>, usize)> {
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        let (name, punctuation) = match text.strip_prefix(self.open) {
            Some(inside) => {
                let (name, after) = inside.split_at(inside.find(|c| !is_word(c))?);
                after.starts_with(self.close).then_some((name, self.open.len() + 2))?
            }
            None => {
                let ends = |c: char| !(c.is_ascii_digit() || self.has_bare_names && is_word(c));
                (text.split(ends).next()?, 1)
            }
        };
        (!name.is_empty()).then_some((Piece::Group(name), name.len() + punctuation))
    }

    fn parts<'a>(
        &self,
        template: &'a str,
        captures: &'a Captures<'a, str>,
    ) -> impl Iterator<Item = &'a str> {
        self.pieces(template).filter_map(|piece| match piece {
            Piece::Text(text) | Piece::Stray(text) => Some(text),
            Piece::Group(name) => {
                Some(captures.name(name).or_else(|| captures.get(name.parse().ok()?))?.as_str())
            }
        })
    }

    /// Checks that every reference in `template` is well formed, and is to a group of `regex`. If any
    /// group has a name, only the whole match may be referred to by number.
    pub fn check(&self, template: &str, regex: &Regex) -> Result<()> {
        let names = &regex.hybrid.plan.names;
        self.pieces(template).try_for_each(|piece| match piece {
            Piece::Text(_) => Ok(()),
            Piece::Stray(sigil) => {
                let words = format!("`{sigil}` begins no reference; double it to mean itself");
                let at = sigil.as_ptr().addr() - template.as_ptr().addr();
                Err(Error::ParseError(at, ParseError::GeneralParseError(words)))
            }
            Piece::Group(name) if names.indexes_of(name).next().is_some() => Ok(()),
            Piece::Group(name) => Err(Error::from(match name.parse() {
                Ok(0) => return Ok(()),
                Ok(_) if names.has_any() => CompileError::NamedBackrefOnly,
                Ok(number) if number < names.len() => return Ok(()),
                Ok(number) => CompileError::InvalidBackref(number),
                Err(_) => CompileError::InvalidGroupNameBackref(name.to_owned()),
            })),
        })
    }

    /// A template that stands for `text`.
    pub fn escape<'a>(&self, text: &'a str) -> Cow<'a, str> {
        match text.contains(self.sigil) {
            true => text.replace(self.sigil, &String::from_iter([self.sigil; 2])).into(),
            false => text.into(),
        }
    }

    /// The same as [`Expander::escape`].
    pub fn quote<'a>(&self, text: &'a str) -> Cow<'a, str> {
        self.escape(text)
    }

    /// `template`, with each reference replaced by its group.
    pub fn expansion(&self, template: &str, captures: &Captures<'_, str>) -> String {
        self.parts(template, captures).collect()
    }

    /// Appends the expansion to `dst`.
    pub fn append_expansion(&self, dst: &mut String, template: &str, captures: &Captures<'_, str>) {
        dst.extend(self.parts(template, captures));
    }

    /// Writes the expansion to `dst`.
    pub fn write_expansion(
        &self,
        mut dst: impl io::Write,
        template: &str,
        captures: &Captures<'_, str>,
    ) -> io::Result<()> {
        self.parts(template, captures).try_for_each(|part| dst.write_all(part.as_bytes()))
    }

    /// Appends the expansion's bytes to `dst`. It never fails.
    pub fn write_expansion_vec(
        &self,
        dst: &mut Vec<u8>,
        template: &str,
        captures: &Captures<'_, str>,
    ) -> fmt::Result {
        self.write_expansion(dst, template, captures).map_err(|_| fmt::Error)
    }
}
