//! What the comparisons with PCRE2 share.

pub mod pcre2;
pub mod timing;
pub mod wild;
