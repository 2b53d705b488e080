//! Replacing matches.

use std::borrow::Cow;

use super::{Captures, Regex, Result};

impl Regex {
    /// Replaces the first match.
    ///
    /// # Panics
    ///
    /// If the search gives up, as in `fancy-regex`. [`Regex::try_replacen`] returns the error.
    pub fn replace<'t, R: Replacer>(&self, text: &'t str, replacer: R) -> Cow<'t, str> {
        self.replacen(text, 1, replacer)
    }

    /// Replaces every match. It panics as [`Regex::replace`] does.
    pub fn replace_all<'t, R: Replacer>(&self, text: &'t str, replacer: R) -> Cow<'t, str> {
        self.replacen(text, 0, replacer)
    }

    /// Replaces the first `limit` matches, or all if that is 0. It panics as [`Regex::replace`] does.
    pub fn replacen<'t, R: Replacer>(
        &self,
        text: &'t str,
        limit: usize,
        replacer: R,
    ) -> Cow<'t, str> {
        self.try_replacen(text, limit, replacer).unwrap_or_else(|error| panic!("{error}"))
    }

    /// As [`Regex::replacen`], but returns the error of a search that gives up.
    ///
    /// ```
    /// let doubled = rxmatch::fancy::Regex::new(r"\b(\w+) \1\b")?;
    /// assert_eq!(doubled.try_replacen("so so it is is", 0, "$1")?, "so it is");
    /// # Ok::<(), rxmatch::fancy::Error>(())
    /// ```
    pub fn try_replacen<'t, R: Replacer>(
        &self,
        text: &'t str,
        limit: usize,
        mut replacer: R,
    ) -> Result<Cow<'t, str>> {
        let limit = if limit == 0 { usize::MAX } else { limit };
        let (mut replaced, mut copied) = (String::new(), None);
        if let Some(fixed) = replacer.no_expansion() {
            for found in self.find_iter(text).take(limit) {
                let found = found?;
                replaced += &text[copied.replace(found.end).unwrap_or(0)..found.start];
                replaced += &fixed;
            }
        } else {
            for groups in self.captures_iter(text).take(limit) {
                let groups = groups?;
                let whole = groups.slots.whole();
                replaced += &text[copied.replace(whole.end).unwrap_or(0)..whole.start];
                replacer.replace_append(&groups, &mut replaced);
            }
        }
        Ok(copied.map_or(Cow::Borrowed(text), |end| Cow::Owned(replaced + &text[end..])))
    }
}

/// What a match is replaced with: a template such as `"$1"`, a closure, or [`NoExpand`].
pub trait Replacer {
    /// Appends the replacement for one match to `dst`.
    fn replace_append(&mut self, captures: &Captures<'_, str>, dst: &mut String);

    /// The replacement, if it is the same for every match. That spares finding groups.
    fn no_expansion(&mut self) -> Option<Cow<'_, str>> {
        None
    }

    /// Lends this replacer, so that it can be used again.
    fn by_ref(&mut self) -> ReplacerRef<'_, Self> {
        ReplacerRef(self)
    }
}

/// A borrowed replacer. See [`Replacer::by_ref`].
#[derive(Debug)]
pub struct ReplacerRef<'a, R: ?Sized>(&'a mut R);

impl<R: Replacer + ?Sized> Replacer for ReplacerRef<'_, R> {
    fn replace_append(&mut self, captures: &Captures<'_, str>, dst: &mut String) {
        R::replace_append(self.0, captures, dst);
    }

    fn no_expansion(&mut self) -> Option<Cow<'_, str>> {
        R::no_expansion(self.0)
    }
}

macro_rules! templates {
    ($($type:ty),*) => {$(
        impl Replacer for $type {
            fn replace_append(&mut self, captures: &Captures<'_, str>, dst: &mut String) {
                captures.expand(self, dst);
            }

            fn no_expansion(&mut self) -> Option<Cow<'_, str>> {
                (!self.contains('$')).then_some(Cow::Borrowed(self))
            }
        }
    )*};
}

templates!(&str, &String, String, Cow<'_, str>, &Cow<'_, str>);

impl<F: FnMut(&Captures<'_, str>) -> T, T: AsRef<str>> Replacer for F {
    fn replace_append(&mut self, captures: &Captures<'_, str>, dst: &mut String) {
        *dst += self(captures).as_ref();
    }
}

/// A replacement in which `$` means nothing.
#[derive(Clone, Debug)]
pub struct NoExpand<'t>(pub &'t str);

impl Replacer for NoExpand<'_> {
    fn replace_append(&mut self, _: &Captures<'_, str>, dst: &mut String) {
        *dst += self.0;
    }

    fn no_expansion(&mut self) -> Option<Cow<'_, str>> {
        Some(self.0.into())
    }
}
