//! Replacing matches.

use std::borrow::Cow;

use super::{Captures, Matches, Owned, Regex, Text, append};
use crate::api::slots::Slots;
use crate::span::Span;

/// Replacing. The result borrows the haystack if nothing matched.
impl Regex {
    /// Replaces the first match.
    ///
    /// `replacer` is a template as for [`Captures::expand`], a closure, or a [`NoExpand`].
    ///
    /// ```
    /// let name = rxmatch::Regex::new(r"(?<last>\w+), (?<first>\w+)")?;
    /// assert_eq!(name.replace("Holmes, Sherlock", "$first $last"), "Sherlock Holmes");
    /// # Ok::<(), rxmatch::Error>(())
    /// ```
    #[inline]
    pub fn replace<'h, R: Replacer>(&self, haystack: &'h Text, replacer: R) -> Cow<'h, Text> {
        self.replacen(haystack, 1, replacer)
    }

    /// Replaces every match.
    ///
    /// ```
    /// let word = rxmatch::Regex::new(r"\w+")?;
    /// let lengths = word.replace_all("to be seen", |it: &rxmatch::Captures| it[0].len().to_string());
    /// assert_eq!(lengths, "2 2 4");
    /// # Ok::<(), rxmatch::Error>(())
    /// ```
    #[inline]
    pub fn replace_all<'h, R: Replacer>(&self, haystack: &'h Text, replacer: R) -> Cow<'h, Text> {
        self.replacen(haystack, 0, replacer)
    }

    /// Replaces the first `limit` matches, or all of them if `limit` is 0.
    pub fn replacen<'h, R: Replacer>(
        &self,
        haystack: &'h Text,
        limit: usize,
        mut replacer: R,
    ) -> Cow<'h, Text> {
        let mut matches = Matches::new(&self.plan, haystack);
        let indexes = 0..if limit == 0 { usize::MAX } else { limit };
        let mut output = Rewrite { haystack, output: None, done: 0 };
        if let Some(fixed) = replacer.no_expansion() {
            indexes
                .zip(matches)
                .for_each(|(_, it)| append(output.cut(it.start(), it.end()), &fixed));
            return output.finish();
        }
        let mut captures =
            Captures::new(matches.spans.labels(), haystack, Slots::unset(self.captures_len()));
        for _ in indexes {
            captures.slots.as_mut_slice().fill(0);
            if !matches.next_into(&mut captures.slots) {
                break;
            }
            let Span { start, end } = captures.slots.whole();
            replacer.replace_append(&captures, output.cut(start, end));
        }
        output.finish()
    }
}

struct Rewrite<'h> {
    haystack: &'h Text,
    output: Option<Owned>,
    /// The haystack has been copied or cut up to here.
    done: usize,
}

impl<'h> Rewrite<'h> {
    /// Leaves out a part of the haystack, and returns the output as far as that.
    #[inline]
    fn cut(&mut self, start: usize, end: usize) -> &mut Owned {
        let output = self.output.get_or_insert_with(|| Owned::with_capacity(self.haystack.len()));
        append(output, &self.haystack[std::mem::replace(&mut self.done, end)..start]);
        output
    }

    fn finish(self) -> Cow<'h, Text> {
        let Some(mut output) = self.output else { return Cow::Borrowed(self.haystack) };
        append(&mut output, &self.haystack[self.done..]);
        Cow::Owned(output)
    }
}

/// What a match is replaced with: a template, a closure over [`Captures`], or a type of your own.
pub trait Replacer {
    /// Appends the replacement for one match to `dst`.
    fn replace_append(&mut self, caps: &Captures<'_>, dst: &mut Owned);

    /// The replacement, if it is the same for every match. That saves finding the groups.
    fn no_expansion(&mut self) -> Option<Cow<'_, Text>> {
        None
    }

    /// Borrows this replacer, so that it can be used again.
    fn by_ref(&mut self) -> ReplacerRef<'_, Self> {
        ReplacerRef(self)
    }
}

/// Makes replacers of the types that hold a template.
macro_rules! templates {
    ($([$($generics:tt)*] $type:ty,)*) => {$(
        impl<$($generics)*> Replacer for $type {
            #[inline]
            fn replace_append(&mut self, caps: &Captures<'_>, dst: &mut Owned) {
                caps.expand(&self[..], dst);
            }

            #[inline]
            fn no_expansion(&mut self) -> Option<Cow<'_, Text>> {
                let template: &Text = &self[..];
                let bytes: &[u8] = template.as_ref();
                (!bytes.contains(&b'$')).then_some(Cow::Borrowed(template))
            }
        }
    )*};
}

pub(super) use templates;

impl<F, T> Replacer for F
where
    F: FnMut(&Captures<'_>) -> T,
    T: AsRef<Text>,
{
    fn replace_append(&mut self, caps: &Captures<'_>, dst: &mut Owned) {
        append(dst, self(caps).as_ref());
    }
}

/// A borrowed replacer. See [`Replacer::by_ref`].
#[derive(Debug)]
pub struct ReplacerRef<'a, R: ?Sized>(&'a mut R);

impl<R: Replacer + ?Sized> Replacer for ReplacerRef<'_, R> {
    fn replace_append(&mut self, caps: &Captures<'_>, dst: &mut Owned) {
        self.0.replace_append(caps, dst);
    }

    fn no_expansion(&mut self) -> Option<Cow<'_, Text>> {
        self.0.no_expansion()
    }
}

/// A replacement in which `$` is only a dollar sign.
#[derive(Clone, Debug)]
pub struct NoExpand<'s>(pub &'s Text);

impl Replacer for NoExpand<'_> {
    fn replace_append(&mut self, _: &Captures<'_>, dst: &mut Owned) {
        append(dst, self.0);
    }

    fn no_expansion(&mut self) -> Option<Cow<'_, Text>> {
        Some(Cow::Borrowed(self.0))
    }
}
