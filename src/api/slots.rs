//! Where each group of a match starts and ends.

use crate::nfa::Slot;
use crate::span::Span;

/// Up to this many slots need no allocation.
const INLINE: usize = 10;

#[derive(Clone, Debug)]
pub(crate) enum Slots {
    Inline(u8, [Slot; INLINE]),
    Heap(Box<[Slot]>),
}

impl Slots {
    #[inline]
    pub fn unset(groups: usize) -> Slots {
        match 2 * groups {
            len @ ..=INLINE => Slots::Inline(len as u8, [0; INLINE]),
            len => Slots::Heap(vec![0; len].into()),
        }
    }

    #[inline]
    fn as_slice(&self) -> &[Slot] {
        match self {
            Slots::Inline(len, slots) => &slots[..usize::from(*len)],
            Slots::Heap(slots) => slots,
        }
    }

    #[inline]
    pub fn as_mut_slice(&mut self) -> &mut [Slot] {
        match self {
            Slots::Inline(len, slots) => &mut slots[..usize::from(*len)],
            Slots::Heap(slots) => slots,
        }
    }

    /// Unsets them all. A search that fails leaves none set.
    #[inline]
    pub fn clear(&mut self) {
        if self.span(0).is_some() {
            self.as_mut_slice().fill(0);
        }
    }

    #[inline]
    pub fn groups(&self) -> usize {
        self.as_slice().len() / 2
    }

    #[inline]
    pub fn span(&self, group: usize) -> Option<Span> {
        let &[start, end] = self.as_slice().as_chunks().0.get(group)?;
        // The two are set together.
        (end > 0).then(|| Span { start: start.wrapping_sub(1), end: end - 1 })
    }

    /// The span of group 0, which every match has.
    #[inline]
    pub fn whole(&self) -> Span {
        self.span(0).unwrap_or_default()
    }
}
