//! Reads a replacement template, such as `$last, ${first}`.

use std::ops::Range;

pub(super) enum Piece<'t> {
    /// These bytes of the template itself.
    Text(Range<usize>),
    Numbered(usize),
    Named(&'t str),
}

#[inline]
pub(super) fn pieces(template: &[u8]) -> impl Iterator<Item = Piece<'_>> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let (piece, len) = match &template[at..] {
            [] => return None,
            [b'$', b'$', ..] => (Piece::Text(at..at + 1), 2),
            [b'$', rest @ ..] => reference(rest).unwrap_or((Piece::Text(at..at + 1), 1)),
            rest => {
                let len = rest.iter().position(|&byte| byte == b'$').unwrap_or(rest.len());
                (Piece::Text(at..at + len), len)
            }
        };
        at += len;
        Some(piece)
    })
}

/// The group that is named after a `$`, and the length of the reference with its `$`.
#[inline]
fn reference(rest: &[u8]) -> Option<(Piece<'_>, usize)> {
    let is_name = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'_';
    let (name, punctuation) = match rest {
        [b'{', inside @ ..] => (&inside[..inside.iter().position(|&byte| byte == b'}')?], 3),
        _ => (
            Some(&rest[..rest.iter().take_while(is_name).count()]).filter(|it| !it.is_empty())?,
            1,
        ),
    };
    let piece = match name {
        [digit @ b'0'..=b'9'] => Piece::Numbered(usize::from(digit - b'0')),
        _ => {
            let name = str::from_utf8(name).ok()?;
            name.parse().map_or(Piece::Named(name), Piece::Numbered)
        }
    };
    Some((piece, name.len() + punctuation))
}
