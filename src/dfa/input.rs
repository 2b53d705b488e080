//! What a search reads.

/// A text, of which more may be still to come.
#[derive(Clone, Copy)]
pub(crate) struct Input<'t> {
    pub text: &'t [u8],
    /// Symbols from here on are not stepped over. Past the end of the text is the edge.
    pub limit: usize,
}

impl<'t> Input<'t> {
    #[inline]
    pub fn whole(text: &'t [u8]) -> Input<'t> {
        Input { text, limit: usize::MAX }
    }

    #[inline]
    pub fn is_whole(&self) -> bool {
        self.limit == usize::MAX
    }

    #[inline]
    pub fn until(self, limit: usize) -> Input<'t> {
        Input { limit: self.limit.min(limit), ..self }
    }
}
