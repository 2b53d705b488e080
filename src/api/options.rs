//! The options that every builder has.

/// Writes their setters, for a type with a field `settings`.
macro_rules! common_options {
    () => {
        $crate::api::options::flag_options! {
            /// Whether classes, `.`, `\b` and case folding know Unicode, as flag `u`. On by default.
            unicode: UNICODE,
            /// Whether letters match in either case, as flag `i`.
            case_insensitive: CASE_INSENSITIVE,
            /// Whether `^` and `$` match at the start and end of each line, as flag `m`.
            multi_line: MULTI_LINE,
            /// Whether `.` matches the line terminator, as flag `s`.
            dot_matches_new_line: DOT_MATCHES_NEW_LINE,
            /// Whether `\r\n` and `\r` end a line too, for `.`, `^` and `$`, as flag `R`.
            crlf: CRLF,
            /// Whether `x*` is lazy and `x*?` is greedy, as flag `U`.
            swap_greed: SWAP_GREED,
            /// Whether whitespace and `#` comments in the pattern are ignored, as flag `x`.
            ignore_whitespace: IGNORE_WHITESPACE,
        }

        /// The byte that ends a line, for `.`, `^` and `$`. It is `\n` by default.
        pub fn line_terminator(&mut self, byte: u8) -> &mut Self {
            self.settings.syntax.line_terminator = byte;
            self
        }

        /// Whether the pattern is read as PCRE2 reads it with UTF and UCP, still in linear time.
        /// `\w` and `\b` stay this library's. Backreferences, conditionals and recursion are refused.
        pub fn perl(&mut self, yes: bool) -> &mut Self {
            use $crate::syntax::Dialect::{Perl, Regex};
            self.settings.syntax.switch_dialect(Perl, yes, Regex);
            self
        }

        /// Whether only the syntax of `regex` is accepted, with no look-around, `\K` or atomic group.
        /// It is for checking patterns that `regex` will run. It and `perl` turn each other off.
        pub fn strict(&mut self, yes: bool) -> &mut Self {
            use $crate::syntax::Dialect::{Regex, Strict};
            self.settings.syntax.switch_dialect(Strict, yes, Regex);
            self
        }

        /// Whether an escape such as `\141` is a character in octal.
        pub fn octal(&mut self, yes: bool) -> &mut Self {
            self.settings.syntax.octal = yes;
            self
        }

        /// Whether `\w`, `\d`, `\s`, `\b` and case folding know only ASCII, as in `regex-lite`.
        /// Unlike with `unicode(false)`, `.` and negated classes still match whole characters.
        pub fn ascii_classes(&mut self, yes: bool) -> &mut Self {
            self.settings.syntax.ascii_classes = yes;
            self
        }

        /// Whether the longest of the matches that start leftmost wins, as in POSIX, so that `a|ab`
        /// finds `ab`. Groups are those of the first way through the pattern to that match.
        pub fn longest(&mut self, yes: bool) -> &mut Self {
            use $crate::nfa::Preference::{First, Longest};
            self.settings.preference = if yes { Longest } else { First };
            self
        }

        /// Roughly the most bytes that the compiled pattern may take. By default it is 10 MiB, and
        /// whatever it takes for a list of a thousand or more plain words.
        pub fn size_limit(&mut self, bytes: usize) -> &mut Self {
            self.settings.size_limit = Some(bytes);
            self
        }

        /// The most bytes that each DFA may cache, for each thread. By default it is 8 MiB, and up
        /// to 64 MiB for a pattern as large as a list of thousands of words. It affects speed and never results.
        pub fn dfa_size_limit(&mut self, bytes: usize) -> &mut Self {
            self.settings.dfa_size_limit = Some(bytes);
            self
        }

        /// How deeply the pattern may nest. It is 250 by default, and counts as 500 at most.
        pub fn nest_limit(&mut self, limit: u32) -> &mut Self {
            self.settings.syntax.nest_limit = limit;
            self
        }

        /// Forces one way of searching. Not a stable API.
        #[cfg(feature = "tuning")]
        #[doc(hidden)]
        pub fn tuning(&mut self, tuning: $crate::tuning::Tuning) -> &mut Self {
            self.settings.tuning = tuning;
            self
        }
    };
}

macro_rules! flag_options {
    ($($(#[$doc:meta])* $name:ident: $flag:ident,)*) => {$(
        $(#[$doc])*
        pub fn $name(&mut self, yes: bool) -> &mut Self {
            self.settings.syntax.flags.set($crate::syntax::Flags::$flag, yes);
            self
        }
    )*};
}

pub(super) use {common_options, flag_options};

pub(super) fn owned(patterns: impl IntoIterator<Item = impl AsRef<str>>) -> Vec<String> {
    patterns.into_iter().map(|pattern| pattern.as_ref().to_owned()).collect()
}
