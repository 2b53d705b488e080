//! Changing the crate's name is the whole migration. The files beside this one are compiled
//! against each crate, and what they print must be the same.

use std::fmt::Debug;
use std::panic::{self, AssertUnwindSafe};

/// Expressions and their values.
#[derive(Default)]
struct Transcript(Vec<(&'static str, String)>);

impl Transcript {
    fn note<T: Debug>(&mut self, source: &'static str, evaluate: impl FnOnce() -> T) {
        let value = panic::catch_unwind(AssertUnwindSafe(evaluate));
        self.0.push((source, value.map_or("a panic".to_owned(), |value| format!("{value:?}"))));
    }
}

/// Notes the value of each expression, or that it panics.
macro_rules! note {
    ($transcript:ident: $($expression:expr),* $(,)?) => {
        $($transcript.note(stringify!($expression), || $expression);)*
    };
}

/// Fails to compile unless each type has the traits, and those that the compiler infers.
macro_rules! has_traits {
    ($($Type:ty: [$($bounds:tt)*],)*) => {$({
        fn check<T>()
        where
            T: $($bounds)* + Debug + Send + Sync + Unpin + std::panic::RefUnwindSafe,
        {
        }
        check::<$Type>();
    })*};
}

/// Compiles the files for the API in one module of one crate.
macro_rules! user {
    ($name:ident: $($api:ident)::+, $Text:ty, $Owned:ty, [$($file:literal),*]) => {
        #[allow(clippy::invalid_regex, clippy::useless_asref)]
        mod $name {
            use std::borrow::Cow;
            use std::iter::FusedIterator;
            use std::panic::UnwindSafe;

            use $($api)::+::*;

            use super::*;

            type Text = $Text;
            type Owned = $Owned;

            fn t(text: &str) -> &Text {
                text.as_ref()
            }

            $(include!($file);)*
        }
    };
}

user!(our_str: rxmatch, str, String, ["common.rs", "full.rs", "str.rs"]);
user!(their_str: regex, str, String, ["common.rs", "full.rs", "str.rs"]);
user!(our_lite: rxmatch::lite, str, String, ["common.rs", "str.rs"]);
user!(lite_str: regex_lite, str, String, ["common.rs", "str.rs"]);
user!(our_bytes: rxmatch::bytes, [u8], Vec<u8>, ["common.rs", "full.rs", "bytes.rs"]);
user!(their_bytes: regex::bytes, [u8], Vec<u8>, ["common.rs", "full.rs", "bytes.rs"]);

fn assert_same(theirs: Transcript, ours: Transcript) {
    assert_eq!(theirs.0.len(), ours.0.len());
    let pairs = theirs.0.iter().zip(&ours.0).filter(|(theirs, ours)| theirs != ours);
    let faults: Vec<String> = pairs
        .map(|(theirs, ours)| format!("{}\n  theirs: {}\n  ours:   {}", ours.0, theirs.1, ours.1))
        .collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn with_regex_over_str() {
    assert_same(their_str::common(), our_str::common());
    assert_same(their_str::full(), our_str::full());
    assert_same(their_str::only_str(), our_str::only_str());
}

#[test]
fn with_regex_over_bytes() {
    assert_same(their_bytes::common(), our_bytes::common());
    assert_same(their_bytes::full(), our_bytes::full());
    assert_same(their_bytes::only_bytes(), our_bytes::only_bytes());
}

#[test]
fn with_regex_lite() {
    assert_same(lite_str::common(), our_lite::common());
    assert_same(lite_str::only_str(), our_lite::only_str());
    assert_same(lite_str::common(), our_str::common());
    assert_same(lite_str::only_str(), our_str::only_str());
}

#[test]
fn errors() {
    macro_rules! errors {
        ($api:ident) => {{
            use $api::{Error, Regex, RegexBuilder};
            has_traits! { Error: [std::error::Error + Clone + PartialEq + panic::UnwindSafe], }
            let mut log = Transcript::default();
            let too_big = RegexBuilder::new("a{9999}").size_limit(100).build().unwrap_err();
            let unclosed = Regex::new(&"(".repeat(2)).unwrap_err();
            note!(log:
                (&too_big, too_big.to_string(), too_big == Error::CompiledTooBig(100)),
                matches!(&unclosed, Error::Syntax(message) if *message == unclosed.to_string()),
                unclosed.to_string().lines().take(2).collect::<String>(),
                Error::Syntax("made by a user".to_owned()).to_string(),
                std::error::Error::source(&unclosed).is_none(),
            );
            log
        }};
    }
    assert_same(errors!(regex), errors!(rxmatch));
}
