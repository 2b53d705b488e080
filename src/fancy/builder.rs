//! Compiling with options.

use super::backtrack::Constraints;
use super::hybrid::{self, Hybrid};
use super::{ByteSet, Regex, Result};
use crate::SyntaxError;
use crate::bytes::LineRegex;
use crate::core::{LineRules, Settings};
use crate::nfa::Preference;
use crate::syntax::hir::{Hir, Node, Repeat};
use crate::syntax::{self, Dialect, Flags};
use crate::unicode::utf8;

/// What a pattern takes a text for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum BytesMode {
    /// Characters. No match begins or ends inside one.
    #[default]
    Unicode,
    /// Bytes, which `.` matches one by one. Classes know only ASCII.
    Ascii,
    /// Characters, among which there may be other bytes.
    UnicodeBytes,
}

/// Options with which to compile any number of patterns.
#[derive(Clone, Debug)]
pub struct RegexOptionsBuilder {
    settings: Settings,
    constraints: Constraints,
    bytes_mode: BytesMode,
}

/// Configures a [`Regex`].
///
/// ```
/// let quoted = rxmatch::fancy::RegexBuilder::new(r"(?|(')|(`))\N*?\g1").perl(true).build()?;
/// assert!(quoted.is_match("say 'when'")?);
/// # Ok::<(), rxmatch::fancy::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct RegexBuilder {
    pattern: String,
    options: RegexOptionsBuilder,
}

impl Default for RegexOptionsBuilder {
    fn default() -> RegexOptionsBuilder {
        let mut settings = Settings { trusts_utf8: false, ..Settings::new(true) };
        (settings.syntax.dialect, settings.syntax.approximates) = (Dialect::Fancy, true);
        RegexOptionsBuilder {
            settings,
            constraints: Constraints::default(),
            bytes_mode: BytesMode::Unicode,
        }
    }
}

impl RegexOptionsBuilder {
    /// The default options.
    pub fn new() -> RegexOptionsBuilder {
        RegexOptionsBuilder::default()
    }

    /// Compiles `pattern`.
    pub fn build(&self, pattern: String) -> Result<Regex> {
        Hybrid::new(pattern, self.settings(), self.constraints).map(Regex::of)
    }

    /// Reads `pattern` without compiling it, and gives any fault's kind and span. `fancy-regex`
    /// does not have this method.
    pub fn check(&self, pattern: &str) -> std::result::Result<(), SyntaxError> {
        let settings = self.settings();
        syntax::check(&[pattern.to_owned()], &settings.syntax, settings.size_limit)
    }

    /// Finds, in linear time, every line that one of `patterns` matches when it is searched alone.
    /// It may find other lines too, unless every pattern [is linear](Regex::is_linear).
    ///
    /// ```
    /// let candidates = rxmatch::fancy::RegexOptionsBuilder::new().candidate_lines([r"(\d)-\1"])?;
    /// assert!(candidates.matching_lines(b"a-a\n1-2\n3-3\n").eq([4..7, 8..11]));
    /// # Ok::<(), rxmatch::Error>(())
    /// ```
    pub fn candidate_lines(
        &self,
        patterns: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> std::result::Result<LineRegex, crate::Error> {
        let mut settings = Settings { lines: Some(LineRules::default()), ..self.settings() };
        settings.syntax.utf8 = false;
        LineRegex::compile(
            patterns.into_iter().map(|it| it.as_ref().to_owned()).collect(),
            settings,
        )
    }

    /// The bytes that a match of `pattern` can start with, or `None` if it might be any or none.
    pub fn start_bytes(&self, pattern: &str) -> Result<Option<ByteSet>> {
        let code = hybrid::bytecode(pattern, &self.settings(), self.constraints)?;
        Ok(Some(code.first_bytes()).filter(|&bytes| bytes != ByteSet::ALL))
    }

    /// Some bytes that every match of `pattern` contains.
    pub fn required_bytes(&self, pattern: &str) -> Result<ByteSet> {
        Ok(required_bytes(&hybrid::parse(pattern, &self.settings())?.hir))
    }

    fn settings(&self) -> Settings {
        let mut settings = self.settings.clone();
        settings.syntax.utf8 = self.bytes_mode == BytesMode::Unicode;
        if self.bytes_mode == BytesMode::Ascii {
            settings.syntax.flags.set(Flags::UNICODE, false);
        }
        settings
    }

    fn set_flag(&mut self, flag: Flags, yes: bool) {
        self.settings.syntax.flags.set(flag, yes);
    }

    fn set_dialect(&mut self, dialect: Dialect, yes: bool) {
        self.settings.syntax.switch_dialect(dialect, yes, Dialect::Fancy);
    }
}

fn required_bytes(hir: &Hir) -> ByteSet {
    let each = hir.children().iter().map(required_bytes);
    match &hir.node {
        Node::Literal(units) => {
            ByteSet::of(units.iter().flat_map(|&unit| utf8::encode(unit, &mut [0; 4]).to_vec()))
        }
        Node::Repeat(Repeat { min: 0, .. }, _) | Node::Irregular(..) => ByteSet::default(),
        Node::Alternation(_) => each.fold(ByteSet::ALL, ByteSet::shared_with),
        _ => each.fold(ByteSet::default(), ByteSet::with),
    }
}

impl RegexBuilder {
    /// A builder for `pattern`, with the default options.
    pub fn new(pattern: &str) -> RegexBuilder {
        RegexBuilder { pattern: pattern.to_owned(), options: RegexOptionsBuilder::new() }
    }

    /// Compiles the pattern.
    pub fn build(&self) -> Result<Regex> {
        self.options.build(self.pattern.clone())
    }

    /// As [`RegexOptionsBuilder::check`].
    pub fn check(&self) -> std::result::Result<(), SyntaxError> {
        self.options.check(&self.pattern)
    }

    /// Changes the pattern, and keeps the options.
    pub fn pattern(&mut self, pattern: String) -> &mut Self {
        self.pattern = pattern;
        self
    }
}

/// Writes each setter for both builders. `$it` is the [`RegexOptionsBuilder`].
macro_rules! setters {
    ($it:ident; $($(#[$doc:meta])* $name:ident($value:ident: $type:ty) $body:block)*) => {
        impl RegexOptionsBuilder {$(
            $(#[$doc])*
            pub fn $name(&mut self, $value: $type) -> &mut Self {
                let $it = self;
                $body;
                $it
            }
        )*}

        impl RegexBuilder {$(
            $(#[$doc])*
            pub fn $name(&mut self, $value: $type) -> &mut Self {
                self.options.$name($value);
                self
            }
        )*}
    };
}

setters! { it;
    /// Whether letters match in either case, as flag `i`.
    case_insensitive(yes: bool) { it.set_flag(Flags::CASE_INSENSITIVE, yes) }
    /// Whether `^` and `$` match at the start and end of each line, as flag `m`.
    multi_line(yes: bool) { it.set_flag(Flags::MULTI_LINE, yes) }
    /// Whether whitespace and `#` comments outside classes are ignored, as flag `x`.
    ignore_whitespace(yes: bool) { it.set_flag(Flags::IGNORE_WHITESPACE, yes) }
    /// The same as `ignore_whitespace`.
    verbose_mode(yes: bool) { it.set_flag(Flags::IGNORE_WHITESPACE, yes) }
    /// Whether `.` matches the line terminator, as flag `s`.
    dot_matches_new_line(yes: bool) { it.set_flag(Flags::DOT_MATCHES_NEW_LINE, yes) }
    /// Whether `\r\n` and `\r` end a line too, for `.`, `^` and `$`, as flag `R`.
    crlf(yes: bool) { it.set_flag(Flags::CRLF, yes) }
    /// Whether classes, `.`, `\b` and case folding know Unicode, as flag `u`. On by default.
    unicode_mode(yes: bool) { it.set_flag(Flags::UNICODE, yes) }
    /// What the pattern takes a text for.
    bytes_mode(mode: BytesMode) { it.bytes_mode = mode }
    /// Whether the pattern is read as Oniguruma does, so that `\<` is a literal and `x{2}+` a repeat
    /// of a repeat.
    oniguruma_mode(yes: bool) { it.set_dialect(Dialect::Oniguruma, yes) }
    /// Whether the pattern is read as PCRE2 does with UTF and UCP. Groups that a call sets are then
    /// restored when it returns. `fancy-regex` does not have this option.
    perl(yes: bool) { it.set_dialect(Dialect::Perl, yes) }
    /// The byte that ends a line, for `.`, `^` and `$`. `fancy-regex` does not have this option.
    line_terminator(byte: u8) { it.settings.syntax.line_terminator = byte }
    /// Whether `\w`, `\d`, `\s`, `\b` and case folding know only ASCII, while `.` matches whole
    /// characters. `fancy-regex` does not have this option.
    ascii_classes(yes: bool) { it.settings.syntax.ascii_classes = yes }
    /// Whether, with [`BytesMode::UnicodeBytes`], `.` and negated classes also match a byte that is
    /// not part of any character. `fancy-regex` does not have this option.
    match_invalid_utf8(yes: bool) { it.settings.syntax.match_invalid = yes }
    /// Whether groups with no name do not capture, in a pattern where some have one.
    ignore_numbered_groups_when_named_groups_exist(yes: bool) {
        it.settings.syntax.prefers_named_groups = yes
    }
    /// A function that maps the letters that a backreference takes for the same, when it ignores
    /// case, to one character. By default it goes by Unicode's simple folding.
    backref_fold(fold: Option<fn(char) -> char>) {
        (it.constraints.fold, it.settings.syntax.has_custom_fold) = (fold, fold.is_some())
    }
    /// Whether the longest of the matches that start leftmost wins, as in POSIX.
    leftmost_longest(yes: bool) {
        it.settings.preference = if yes { Preference::Longest } else { Preference::First }
    }
    /// Whether empty matches are ruled out. Where the DFA finds one, the backtracker looks further.
    find_not_empty(yes: bool) { it.constraints.refuses_empty = yes }
    /// Whether a match at the very end, after a line feed, is ruled out unless it passes `\z`.
    disallow_empty_match_at_eof_after_newline(yes: bool) { it.constraints.refuses_last_line = yes }
    /// Whether [`RegexInput::start_text`](super::RegexInput::start_text) and its kin have effect.
    /// A search that turns off an anchor of the pattern runs on the backtracker.
    allow_input_assertion_overrides(yes: bool) { it.constraints.allows_overrides = yes }
    /// How many steps one search may backtrack, a million by default. It earns up to 64 of them back
    /// for each new byte that it reaches, so a long text alone does not exhaust them.
    backtrack_limit(limit: usize) { it.constraints.step_limit = limit }
    /// The most instructions in the backtracker's program.
    max_prog_size(limit: usize) { it.constraints.max_len = limit }
    /// As [`crate::RegexBuilder::size_limit`], for the whole pattern.
    delegate_size_limit(bytes: usize) { it.settings.size_limit = Some(bytes) }
    /// As [`crate::RegexBuilder::dfa_size_limit`].
    delegate_dfa_size_limit(bytes: usize) { it.settings.dfa_size_limit = Some(bytes) }
    /// Has no effect: a DFA works with a cache of any size.
    delegate_dfa_skip_cache_capacity_check(_yes: bool) {}
    /// Has no effect: a prefilter is used where it pays.
    build_delegate_prefilter(_yes: bool) {}
    /// Has no effect: no optimisation changes a result.
    optimize(_yes: bool) {}
    /// Has no effect: the DFA finds candidates wherever that pays.
    seek(_yes: bool) {}
    /// Has no effect, like `seek`. The filter is never called.
    seek_filter(_filter: fn(&str) -> bool) {}
}

/// The default for [`RegexBuilder::seek_filter`]. The text decides that here, so any pattern may be.
pub fn seek_pattern_is_useful(_pattern: &str) -> bool {
    true
}
