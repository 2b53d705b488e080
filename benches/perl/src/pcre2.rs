//! PCRE2 with UTF and UCP. The crate `pcre2` would add checks for invalid text, which slow its JIT.

use std::ops::Range;
use std::ptr::{null_mut, slice_from_raw_parts};

use pcre2_sys::*;

pub type Groups = Vec<Option<Range<usize>>>;

/// A search passed one of PCRE2's limits.
#[derive(Debug)]
pub struct GaveUp;

pub struct Pcre2 {
    code: *mut pcre2_code_8,
    data: *mut pcre2_match_data_8,
    is_jit: bool,
}

impl Pcre2 {
    /// With every optimisation off, since some of them change results.
    pub fn plain(pattern: &str) -> Option<Pcre2> {
        let options = PCRE2_NO_AUTO_POSSESS | PCRE2_NO_START_OPTIMIZE | PCRE2_NO_DOTSTAR_ANCHOR;
        Pcre2::new(pattern, options)
    }

    /// With `is_anchored`, a match must start where the search does.
    pub fn jit(pattern: &str, is_anchored: bool) -> Option<Pcre2> {
        let mut regex = Pcre2::new(pattern, if is_anchored { PCRE2_ANCHORED } else { 0 })?;
        // SAFETY: `code` is a compiled pattern.
        regex.is_jit = unsafe { pcre2_jit_compile_8(regex.code, PCRE2_JIT_COMPLETE) } == 0;
        regex.is_jit.then_some(regex)
    }

    fn new(pattern: &str, options: u32) -> Option<Pcre2> {
        let (options, mut error, mut offset) = (options | PCRE2_UTF | PCRE2_UCP, 0, 0);
        // SAFETY: the pointer and the length are those of `pattern`, and `code` is checked.
        unsafe {
            let (start, len) = (pattern.as_ptr(), pattern.len());
            let code = pcre2_compile_8(start, len, options, &mut error, &mut offset, null_mut());
            (!code.is_null()).then(|| {
                let data = pcre2_match_data_create_from_pattern_8(code, null_mut());
                Pcre2 { code, data, is_jit: false }
            })
        }
    }

    /// The start and end of each group of the first match from `at`.
    #[inline]
    pub fn offsets(&mut self, text: &str, at: usize) -> Result<Option<&[[usize; 2]]>, GaveUp> {
        // PCRE2 10.42 reads a byte even of an empty text, whose pointer may dangle.
        let text = if text.is_empty() { &" "[..0] } else { text };
        assert!(text.is_char_boundary(at));
        let search = if self.is_jit { pcre2_jit_match_8 } else { pcre2_match_8 };
        // SAFETY: the text is UTF-8, `at` is between characters, and `data` is made for `code`.
        unsafe {
            let (start, len) = (text.as_ptr(), text.len());
            match search(self.code, start, len, at, PCRE2_NO_UTF_CHECK, self.data, null_mut()) {
                PCRE2_ERROR_NOMATCH => Ok(None),
                ..0 => Err(GaveUp),
                _ => {
                    let count = pcre2_get_ovector_count_8(self.data) as usize;
                    let pairs = pcre2_get_ovector_pointer_8(self.data).cast();
                    Ok(Some(&*slice_from_raw_parts(pairs, count)))
                }
            }
        }
    }

    pub fn captures_at(&mut self, text: &str, at: usize) -> Result<Option<Groups>, GaveUp> {
        let span = |&[start, end]: &[usize; 2]| (start != usize::MAX).then_some(start..end);
        Ok(self.offsets(text, at)?.map(|pairs| pairs.iter().map(span).collect()))
    }

    /// Visits the matches that `captures_iter` would: no empty one touches the one before.
    #[inline]
    pub fn each(&mut self, text: &str, mut visit: impl FnMut(&[[usize; 2]])) -> Result<(), GaveUp> {
        let (mut at, mut previous_end) = (0, None);
        while let Some(pairs) = self.offsets(text, at)? {
            let end = pairs[0][1];
            if previous_end.replace(end) != Some(end) {
                visit(pairs);
            }
            match text[end..].chars().next() {
                _ if end > at => at = end,
                Some(next) => at = end + next.len_utf8(),
                None => break,
            }
        }
        Ok(())
    }

    pub fn captures_iter(&mut self, text: &str) -> Result<Vec<Groups>, GaveUp> {
        let span = |&[start, end]: &[usize; 2]| (start != usize::MAX).then_some(start..end);
        let mut all = Vec::new();
        self.each(text, |pairs| all.push(pairs.iter().map(span).collect()))?;
        Ok(all)
    }
}

impl Drop for Pcre2 {
    fn drop(&mut self) {
        // SAFETY: both are owned, and neither is used again.
        unsafe {
            pcre2_match_data_free_8(self.data);
            pcre2_code_free_8(self.code);
        }
    }
}
