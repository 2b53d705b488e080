//! Makes patterns mean what they mean to ripgrep, and refuses those that it refuses.

use std::collections::HashSet;

use anyhow::{Result, anyhow, bail};
use rxmatch::ErrorKind;
use rxmatch::bytes::LineRegexBuilder;

use super::fault::with_our_flags;
use super::pieces::Classes;
use super::tokens::{Token, has_member, members, tokens, turns_on};
use super::{Charset, Matching, PatternList, Syntax};

/// Which of ripgrep's engines is to be stood in for.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum EngineChoice {
    #[default]
    Default,
    Pcre2,
    /// The default, unless that would refuse the patterns.
    Auto,
}

/// The flags that ripgrep reads patterns by, besides those of a [`Matching`].
#[derive(Clone, Copy)]
pub struct Ripgrep {
    pub engine: EngineChoice,
    /// NUL makes an input binary, and so cannot be matched.
    pub heeds_nul: bool,
}

impl Ripgrep {
    /// Gives patterns in the library's syntax or in Perl's, and the settings to compile them with.
    pub fn settle(self, list: &PatternList, asked: Matching) -> Result<(PatternList, Matching)> {
        let mut patterns = Vec::new();
        for pattern in list.iter() {
            let Ok(text) = str::from_utf8(pattern.text) else {
                bail!(pattern.blame(r"the pattern is not UTF-8; write a byte as (?-u:\xFF)"));
            };
            let is_fixed = asked.syntax == Syntax::Fixed;
            patterns.push(if is_fixed { rxmatch::escape(text) } else { text.to_owned() });
        }
        let check = || {
            let mut each = list.iter().zip(&patterns);
            each.try_for_each(|(source, it)| {
                self.check(it, asked).map_err(|cause| anyhow!(source.blame(cause)))
            })
        };
        let syntax = match self.engine {
            EngineChoice::Default => check().map(|()| Syntax::Native)?,
            EngineChoice::Auto if check().is_ok() => Syntax::Native,
            EngineChoice::Auto | EngineChoice::Pcre2 => Syntax::Perl,
        };
        let is_multiline = asked.is_multiline
            && !patterns.is_empty()
            && (syntax == Syntax::Perl
                || asked.whole_lines && asked.terminator == b'\n'
                || patterns.iter().any(|pattern| may_cross_lines(pattern, asked)));
        let matching = Matching { syntax, is_multiline, ..asked.for_list(list) };

        if matching.crlf && syntax == Syntax::Native && !asked.is_multiline {
            patterns.iter_mut().for_each(|pattern| *pattern = without_cr(pattern, matching));
        }
        // Groups are numbered through all the patterns, and a text has no lines to be matched whole.
        let bounds = match matching {
            Matching { whole_lines: true, .. } if matching.has_inner_lines() => Some(("^", "$")),
            Matching { whole_words: true, is_multiline: true, .. } => Some((r"(?<!\w)", r"(?!\w)")),
            _ => (is_multiline || matching.needs_groups).then_some(("", "")),
        };
        let Some((before, after)) = bounds.filter(|_| !patterns.is_empty()) else {
            return Ok((list.respelled(patterns), matching));
        };
        let whole = match &patterns[..] {
            [only] if before.is_empty() => only.clone(),
            _ => format!("{before}(?:{}){after}", joined(&patterns)),
        };
        let matching = match before {
            "" => matching,
            _ => Matching { whole_lines: false, whole_words: false, ..matching },
        };
        Ok((PatternList::new([whole.as_bytes()]), matching))
    }

    /// Refuses what the library would take, and ripgrep's default engine would not.
    fn check(self, pattern: &str, matching: Matching) -> Result<()> {
        // This spares the words of a long list.
        if pattern.chars().all(char::is_alphanumeric) {
            return Ok(());
        }
        let mut builder = LineRegexBuilder::new([pattern]);
        builder.unicode(matching.charset != Charset::Bytes);
        if let Err(error) = builder.strict(true).check()
            && error.kind() != ErrorKind::TooBig
        {
            let as_perl = builder.perl(true).check();
            bail!(with_our_flags(
                &error,
                as_perl.err().is_none_or(|it| it.kind().needs_backtracking())
            ));
        }
        let ends_line = |c: char| {
            !matching.is_multiline
                && (c == char::from(matching.terminator) || c == '\r' && matching.crlf)
        };
        for (token, text) in tokens(pattern, Classes::Nested) {
            match only_character(token, text) {
                Some(c) if ends_line(c) => bail!(
                    "the literal {:?} is not allowed in a regex\n\
                     help: --multiline (-U) lets a match go over the end of a line",
                    c.to_string()
                ),
                Some('\0') if self.heeds_nul => bail!(
                    "pattern contains \"\\0\", which makes a file binary and so cannot be matched\n\
                     help: --text (-a) searches such files as text"
                ),
                _ => {}
            }
        }
        Ok(())
    }
}

/// The one character that a token can match, if its spelling shows that.
fn only_character(token: Token, text: &str) -> Option<char> {
    match token {
        Token::Literal(c) => Some(c),
        Token::Class => match members(text).take(4).collect::<Vec<_>>()[..] {
            [(_, "["), (Token::Literal(c), _), (_, "]")] => Some(c),
            _ => None,
        },
        _ => None,
    }
}

/// Even under `-U`, ripgrep goes line by line unless the pattern could tell the difference.
fn may_cross_lines(pattern: &str, matching: Matching) -> bool {
    let terminator = char::from(matching.terminator);
    let mut has_dot_all = matching.dot_all || terminator != '\n';
    tokens(pattern, Classes::Nested).any(|(token, text)| match token {
        Token::Literal(c) => c == terminator,
        Token::Class | Token::Set => {
            [true, false].iter().any(|&it| has_member(text, terminator, it))
        }
        Token::Dot => has_dot_all,
        Token::Anchor => terminator == '\n',
        Token::GroupHead => {
            has_dot_all |= turns_on(text, 's');
            false
        }
        Token::Quoted | Token::Other => false,
    })
}

/// Under `--crlf`, no class matches a CR.
fn without_cr(pattern: &str, matching: Matching) -> String {
    let respell = |(token, text): (Token, &str)| match token {
        Token::Class | Token::Set if has_member(text, '\r', matching.charset != Charset::Bytes) => {
            format!(r"[{text}&&[^\r]]")
        }
        _ => text.to_owned(),
    };
    tokens(pattern, Classes::Nested).map(respell).collect()
}

fn joined(patterns: &[String]) -> String {
    let mut seen = HashSet::new();
    let each = patterns.iter().filter(|pattern| seen.insert(*pattern));
    each.map(|pattern| format!("(?:{pattern})")).collect::<Vec<_>>().join("|")
}

/// A template for `--replace`, in which `${..}` is plain text unless it holds a plain name.
pub fn ripgreps_template(mut rest: &[u8]) -> Vec<u8> {
    let mut template = Vec::new();
    while let Some(&byte) = rest.split_off_first() {
        template.push(byte);
        if byte != b'$' {
            continue;
        }
        let name = rest.iter().skip(1).take_while(|it| it.is_ascii_alphanumeric() || **it == b'_');
        let name_len = name.count();
        match rest {
            [b'$', after @ ..] => {
                template.push(b'$');
                rest = after;
            }
            [b'{', after @ ..] if name_len == 0 || after.get(name_len) != Some(&b'}') => {
                template.push(b'$');
            }
            _ => {}
        }
    }
    template
}
