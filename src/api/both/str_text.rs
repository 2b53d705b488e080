//! What the shared files need to know of a text that is a `str`.

use std::borrow::Cow;
use std::fmt;

use super::{Captures, Match, Replacer, replace};

pub(super) type Text = str;
pub(super) type Owned = String;

pub(super) const TEXT_NAME: &str = "string";

#[inline]
pub(super) fn append(to: &mut String, text: &str) {
    to.push_str(text);
}

pub(super) fn quoted(text: &str) -> impl fmt::Debug {
    text
}

impl<'h> Match<'h> {
    /// The text that matched.
    #[inline]
    pub fn as_str(&self) -> &'h str {
        self.text()
    }
}

replace::templates! {
    [] &str,
    [] &String,
    [] String,
    [] Cow<'_, str>,
    [] &Cow<'_, str>,
}
