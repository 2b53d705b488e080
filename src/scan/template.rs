//! Checks whether a whole needle is at a place.

use std::ops::Range;

use super::column::Columns;
use super::needle::Needle;
use crate::vector::ByteSet;

const WIDTH: usize = size_of::<u128>();

/// One masked comparison checks the first sixteen columns, and settles most needles.
#[derive(Debug)]
struct Template {
    mask: [u8; WIDTH],
    value: [u8; WIDTH],
    len: u8,
    /// The length to report, which is zero if a match may go on past the needle.
    whole_len: u8,
    /// The columns that it does not settle, in `Templates::others`.
    others: Range<u32>,
}

#[derive(Debug, Default)]
pub(super) struct Templates {
    templates: Vec<Template>,
    others: Vec<(u8, ByteSet)>,
}

impl Templates {
    /// Unless `in_full`, a template may pass text that its needle would not.
    pub fn new(needles: &[Needle], in_full: bool, columns: &Columns) -> Templates {
        let mut others = Vec::new();
        let template = |needle: &Needle| {
            let (mut mask, mut value, first) = ([0; WIDTH], [0; WIDTH], others.len() as u32);
            for (offset, &column) in needle.columns().iter().enumerate() {
                if offset < WIDTH {
                    let cube = columns.cube(column);
                    (mask[offset], value[offset]) = (cube.mask, cube.value);
                }
                if in_full && (offset >= WIDTH || !columns.is_cube(column)) {
                    others.push((offset as u8, columns.set(column)));
                }
            }
            let len = needle.columns().len() as u8;
            let whole_len = if needle.is_open { len } else { 0 };
            Template { mask, value, len, whole_len, others: first..others.len() as u32 }
        };
        Templates { templates: needles.iter().map(template).collect(), others }
    }

    pub fn len(&self) -> usize {
        self.templates.len()
    }

    /// The length of a hit on needle number `index`, if `window` starts with it.
    #[inline(always)]
    pub fn check(&self, index: usize, window: &Window<'_>) -> Option<usize> {
        let Template { mask, value, len, whole_len, ref others } = self.templates[index];
        (window.head & u128::from_le_bytes(mask) == u128::from_le_bytes(value)
            && usize::from(len) <= window.bytes.len()
            && (others.is_empty() || self.has_others(others, window.bytes)))
        .then_some(whole_len.into())
    }

    #[inline(never)]
    fn has_others(&self, others: &Range<u32>, bytes: &[u8]) -> bool {
        let others = &self.others[others.start as usize..others.end as usize];
        others.iter().all(|(offset, set)| set.contains(bytes[usize::from(*offset)]))
    }
}

/// The text from some place on.
pub(super) struct Window<'t> {
    bytes: &'t [u8],
    /// The first sixteen, with zeros past the end.
    pub head: u128,
}

impl Window<'_> {
    #[inline(always)]
    pub fn new(text: &[u8], at: usize) -> Window<'_> {
        let bytes = &text[at..];
        let head =
            bytes.first_chunk().map_or_else(|| short_head(text, at), |&it| u128::from_le_bytes(it));
        Window { bytes, head }
    }
}

#[inline(never)]
fn short_head(text: &[u8], at: usize) -> u128 {
    match text.last_chunk() {
        Some(&last) => {
            u128::from_le_bytes(last).unbounded_shr(8 * (WIDTH + at - text.len()) as u32)
        }
        None => text[at..].iter().rfold(0, |head, &byte| head << 8 | u128::from(byte)),
    }
}
