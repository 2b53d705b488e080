//! Escapes and anchors that stand for a small pattern.

use std::sync::{Arc, OnceLock};

use super::hir::{Hir, Look, Side};
use super::options::Options;
use crate::unicode::{CharSet, byte_unit, pcre};

/// An extended grapheme cluster, as UAX #29 defines one.
const GRAPHEME: &str = r"(?x)(?>
    \r\n | [\r\n\p{gcb=Control}] |
    \p{gcb=Prepend}*
    (?: \p{gcb=L}* (?: \p{gcb=V}+ | \p{gcb=LV} \p{gcb=V}* | \p{gcb=LVT} ) \p{gcb=T}*
      | \p{gcb=L}+ | \p{gcb=T}+ | \p{gcb=RI}{2}
      | \p{ExtPict} (?: \p{gcb=Extend}* \u200D \p{ExtPict} )*
      | [^\r\n\p{gcb=Control}] )
    [\p{gcb=Extend}\p{gcb=SpacingMark}\u200D]*
)";

/// `\X`
pub(super) fn grapheme() -> &'static Hir {
    static HIR: OnceLock<Hir> = OnceLock::new();
    HIR.get_or_init(|| {
        super::parse_as_written(GRAPHEME, &Options::default()).expect("the pattern is valid").hir
    })
}

/// `\R`, which never splits `\r\n`.
pub(super) fn line_break(is_unicode: bool) -> Hir {
    let breaks =
        if is_unicode { pcre::vertical_space() } else { CharSet::from_ranges([(0x0A, 0x0D)]) };
    let (cr, lf) = (|| byte(b'\r'), || byte(b'\n'));
    let after_cr = Hir::either(lf(), Hir::around(Side::Ahead, true, lf()));
    let others = Hir::set(Arc::new(breaks.difference(&CharSet::single(b'\r'.into()))));
    Hir::either(Hir::sequence([cr(), after_cr]), others)
}

/// The start of a line, where a last terminator begins none.
pub(super) fn inner_line_start() -> Hir {
    let has_more = Hir::around(Side::Ahead, true, Hir::look(Look::TextEnd));
    Hir::sequence([Hir::look(Look::LineStart), Hir::either(Hir::look(Look::TextStart), has_more)])
}

/// The end of the text, or a place with at most `most` line terminators left.
pub(super) fn end_before_terminators(most: Option<u32>, terminator: u8, crlf: bool) -> Hir {
    let terminator = if crlf { line_break_in_crlf() } else { byte(terminator) };
    let end = || Hir::look(Look::TextEnd);
    // Apart from the plain end, the look-ahead is asked only where a terminator follows.
    let before =
        Hir::around(Side::Ahead, false, Hir::sequence([Hir::times(1, most, terminator), end()]));
    let before = if crlf { Hir::sequence([Hir::look(Look::CrlfEnd), before]) } else { before };
    Hir::either(end(), before)
}

fn line_break_in_crlf() -> Hir {
    Hir::alternation(vec![Hir::sequence([byte(b'\r'), byte(b'\n')]), byte(b'\r'), byte(b'\n')])
}

#[inline(never)]
fn byte(byte: u8) -> Hir {
    Hir::literal(vec![byte_unit(byte)])
}
