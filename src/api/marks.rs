//! Where each group of a match starts and ends.

use crate::nfa::Mark;
use crate::span::Span;

/// Up to this many marks need no allocation.
const INLINE: usize = 10;

#[derive(Clone, Debug)]
pub(crate) enum Marks {
    Inline(u8, [Mark; INLINE]),
    Heap(Box<[Mark]>),
}

impl Marks {
    #[inline]
    pub fn unset(groups: usize) -> Marks {
        match 2 * groups {
            len @ ..=INLINE => Marks::Inline(len as u8, [0; INLINE]),
            len => Marks::Heap(vec![0; len].into()),
        }
    }

    #[inline]
    pub fn only(Span { start, end }: Span) -> Marks {
        let mut marks = [0; INLINE];
        (marks[0], marks[1]) = (start + 1, end + 1);
        Marks::Inline(2, marks)
    }

    #[inline]
    fn as_slice(&self) -> &[Mark] {
        match self {
            Marks::Inline(len, marks) => &marks[..usize::from(*len)],
            Marks::Heap(marks) => marks,
        }
    }

    #[inline]
    pub fn as_mut_slice(&mut self) -> &mut [Mark] {
        match self {
            Marks::Inline(len, marks) => &mut marks[..usize::from(*len)],
            Marks::Heap(marks) => marks,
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
