//! Writes expressions out. Patterns roll repeats up into `+` and counts; textbooks have only `*`.

use std::rc::Rc;

use super::Notation;
use super::algebra::{Algebra, EMPTY_WORD, Expr, MANY, NOTHING, Node};
use crate::automata::alphabet::{Column, ColumnId};
use crate::automata::error::{Error, ErrorKind, Result};
use crate::automata::limits::Limits;
use crate::automata::{class, textbook};
use crate::hash::FastMap;
use crate::unicode::CharSet;

/// The longest sequence that is looked for twice in a row.
const MAX_PERIOD: usize = 64;

/// The most symbols that a textbook expression lists for one class.
const MAX_LISTED: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Union,
    Concat,
    Atom,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Text {
    text: Rc<str>,
    binding: Binding,
}

impl Text {
    fn new(text: impl AsRef<str>, binding: Binding) -> Text {
        Text { text: text.as_ref().into(), binding }
    }

    fn within(&self, binding: Binding) -> String {
        if self.binding < binding { format!("({})", self.text) } else { self.text.to_string() }
    }

    fn followed_by(&self, operator: &str) -> Text {
        Text::new(self.within(Binding::Atom) + operator, Binding::Concat)
    }

    fn join(parts: &[Text], separator: &str, binding: Binding) -> Text {
        let texts = || parts.iter().map(|part| part.within(binding)).collect::<Vec<_>>();
        match parts {
            [only] => only.clone(),
            _ => Text::new(texts().join(separator), binding),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Case {
    Exact,
    /// Under `(?i)`.
    Ignored,
}

/// `body{min,max}`
#[derive(Clone, Copy)]
struct Repeat {
    body: Expr,
    min: u32,
    max: u32,
}

struct Printer<'a> {
    algebra: &'a mut Algebra,
    notation: Notation,
    limits: Limits,
    case: Case,
    printed: FastMap<(Expr, Case), Text>,
    /// Whether each expression can be written where case is ignored.
    foldable: FastMap<Expr, bool>,
}

pub(super) fn print(
    algebra: &mut Algebra,
    expr: Expr,
    notation: Notation,
    limits: Limits,
) -> Result<String> {
    if notation == Notation::Textbook
        && algebra.width(expr) / 256 > limits.max_pattern_length as u64
    {
        return Err(limits.too_long());
    }
    let (printed, foldable) = Default::default();
    let mut printer = Printer { algebra, notation, limits, case: Case::Exact, printed, foldable };
    let exact = printer.text(expr).map(|it| as_operand(&it.text, notation));
    let caseless =
        printer.caseless(&[expr], |it| it.text(expr)).map(|it| format!("(?i){}", it.text));
    match caseless {
        Some(caseless) if exact.as_ref().map_or(true, |it| is_shorter(&caseless, it)) => {
            Ok(caseless)
        }
        _ => exact,
    }
}

/// `text`, in a form that a command line does not take for a file's name or a flag.
pub(super) fn as_operand(text: &str, notation: Notation) -> String {
    let is_flag = |rest: &str| rest.starts_with(|c: char| c == '-' || c.is_ascii_alphabetic());
    match (text.split_at_checked(1), notation) {
        (Some(("@" | "-", _)), Notation::Textbook) => format!("\\{text}"),
        (Some(("@", rest)), _) => format!("[@]{rest}"),
        (Some(("-", rest)), _) if is_flag(rest) => format!("[-]{rest}"),
        _ => text.to_owned(),
    }
}

fn is_shorter(text: &str, other: &str) -> bool {
    text.chars().count() < other.chars().count()
}

impl Printer<'_> {
    /// What `write` gives where case is ignored, if that is new and changes none of `parts`.
    fn caseless(
        &mut self,
        parts: &[Expr],
        write: impl FnOnce(&mut Self) -> Result<Text>,
    ) -> Option<Text> {
        let is_open = self.notation == Notation::Pattern && self.case == Case::Exact;
        (is_open && parts.iter().all(|&part| self.is_foldable(part))).then_some(())?;
        self.case = Case::Ignored;
        let text = write(self);
        self.case = Case::Exact;
        text.ok()
    }

    /// What `write` gives, inside `(?i:..)` if that is shorter.
    fn in_best_case(
        &mut self,
        parts: &[Expr],
        write: impl Fn(&mut Self) -> Result<Text>,
    ) -> Result<Text> {
        let exact = write(self)?;
        let scoped = self.caseless(parts, write).map(|it| format!("(?i:{})", it.text));
        let scoped = scoped.filter(|it| is_shorter(it, &exact.text));
        Ok(scoped.map_or(exact, |it| Text::new(it, Binding::Atom)))
    }

    fn is_foldable(&mut self, expr: Expr) -> bool {
        if let Some(&known) = self.foldable.get(&expr) {
            return known;
        }
        let alphabet = &self.algebra.alphabet;
        let is_foldable = match self.algebra.node(expr).clone() {
            Node::Symbols(_) if alphabet.has_words() => false,
            Node::Symbols(ids) => class::spell_caseless(&alphabet.chars_of(ids.to_vec())).is_some(),
            Node::Concat(parts) | Node::Union(parts) => {
                parts.iter().all(|&it| self.is_foldable(it))
            }
            Node::UpTo(body, _) => self.is_foldable(body),
        };
        *self.foldable.entry(expr).or_insert(is_foldable)
    }

    fn text(&mut self, expr: Expr) -> Result<Text> {
        if let Some(known) = self.printed.get(&(expr, self.case)) {
            return Ok(known.clone());
        }
        let is_textbook = self.notation == Notation::Textbook;
        let atom = |pattern, textbook| {
            Text::new(if is_textbook { textbook } else { pattern }, Binding::Atom)
        };
        let text = match self.algebra.node(expr).clone() {
            _ if expr == NOTHING => atom(r"[^\s\S]", "∅"),
            _ if expr == EMPTY_WORD => atom("()", "ε"),
            Node::Symbols(columns) if is_textbook => self.listed(&columns)?,
            Node::Symbols(columns) => self.class(&columns),
            Node::Union(branches) => self.in_best_case(&branches, |this| {
                let mut texts = this.texts(&branches)?;
                texts.sort();
                Ok(Text::join(&texts, if is_textbook { "∪" } else { "|" }, Binding::Union))
            })?,
            Node::Concat(items) if is_textbook => {
                Text::join(&self.texts(&items)?, "", Binding::Concat)
            }
            Node::UpTo(body, MANY) if is_textbook => self.text(body)?.followed_by("*"),
            Node::UpTo(body, max) if is_textbook => {
                let optional = Text::new(format!("{}∪ε", self.text(body)?.text), Binding::Union);
                self.check_length(optional.text.chars().count().saturating_mul(max as usize))?;
                Text::join(&vec![optional; max as usize], "", Binding::Concat)
            }
            Node::Concat(_) | Node::UpTo(..) => self.rolled(expr)?,
        };
        self.check_length(text.text.chars().count())?;
        self.printed.insert((expr, self.case), text.clone());
        Ok(text)
    }

    fn texts(&mut self, parts: &[Expr]) -> Result<Vec<Text>> {
        let texts: Vec<Text> = parts.iter().map(|&part| self.text(part)).collect::<Result<_>>()?;
        // A character is at most four bytes, so this only stops what is sure to be too long.
        self.check_length(texts.iter().map(|it| it.text.len()).sum::<usize>() / 4)?;
        Ok(texts)
    }

    fn check_length(&self, length: usize) -> Result<()> {
        if length > self.limits.max_pattern_length { Err(self.limits.too_long()) } else { Ok(()) }
    }

    /// A class of the characters in `columns`, or else any of their whole words.
    fn class(&self, columns: &[ColumnId]) -> Text {
        let alphabet = &self.algebra.alphabet;
        let chars = alphabet.chars_of(columns.iter().copied());
        let mut texts = Vec::new();
        if !chars.is_empty() {
            let caseless = (self.case == Case::Ignored).then(|| class::spell_caseless(&chars));
            let spelled = caseless.flatten().unwrap_or_else(|| class::spell_portably(&chars));
            texts.push(Text::new(spelled, Binding::Atom));
        }
        for &id in columns {
            if let Column::Word(word) = alphabet.column(id) {
                let spelled =
                    word.chars().map(|c| class::spell_portably(&CharSet::single(c.into())));
                texts.push(Text::new(spelled.collect::<String>(), Binding::Concat));
            }
        }
        Text::join(&texts, "|", Binding::Union)
    }

    /// `Σ`, or a union of symbols.
    fn listed(&self, columns: &[ColumnId]) -> Result<Text> {
        let alphabet = &self.algebra.alphabet;
        if columns.len() == alphabet.columns().len() && alphabet.symbol_count() > 1 {
            return Ok(Text::new("Σ", Binding::Atom));
        }
        let mut texts = Vec::new();
        for column in columns.iter().map(|&id| alphabet.column(id)) {
            match column {
                Column::Word(word) => {
                    texts.push(Text::new(
                        word.chars().map(textbook::escaped).collect::<String>(),
                        Binding::Concat,
                    ));
                }
                Column::Chars(set) if set.len() <= MAX_LISTED => {
                    let chars = set.units().filter_map(char::from_u32);
                    texts.extend(chars.map(|c| Text::new(textbook::escaped(c), Binding::Atom)));
                }
                Column::Chars(_) => {
                    let cause = format!("{} is too large for textbook notation", column.label());
                    return Err(Error::new(ErrorKind::NeedsAlphabet, cause));
                }
            }
        }
        Ok(Text::join(&texts, "∪", Binding::Union))
    }

    /// A sequence as a pattern. Each stretch of it may ignore case.
    fn rolled(&mut self, expr: Expr) -> Result<Text> {
        let repeats = self.repeats(expr);
        let plain = self.sequence(&repeats)?;
        let foldable: Vec<bool> = repeats.iter().map(|it| self.is_foldable(it.body)).collect();
        let (mut stretches, mut rest) = (Vec::new(), &repeats[..]);
        for run in foldable.chunk_by(bool::eq) {
            let stretch;
            (stretch, rest) = rest.split_at(run.len());
            let bodies: Vec<Expr> = stretch.iter().map(|it| it.body).collect();
            stretches.push(self.in_best_case(&bodies, |this| this.sequence(stretch))?);
        }
        let scoped = Text::join(&stretches, "", Binding::Concat);
        Ok(if is_shorter(&scoped.text, &plain.text) { scoped } else { plain })
    }

    /// `repeats` in a row, each in its shortest form.
    fn sequence(&mut self, repeats: &[Repeat]) -> Result<Text> {
        let mut texts = Vec::new();
        for &Repeat { body, min, max } in repeats {
            let body = self.text(body)?;
            let length = |operator: &str| body.followed_by(operator).text.len();
            let (operator, last) = match (min, max) {
                (0, 1) => ("?".to_owned(), None),
                (0, MANY) => ("*".to_owned(), None),
                (1, MANY) => ("+".to_owned(), None),
                (_, MANY) => (format!("{{{min},}}"), Some((min - 1, "+"))),
                _ if min == max => (format!("{{{min}}}"), Some((min - 1, ""))),
                _ => (format!("{{{min},{max}}}"), (max == min + 1).then_some((min, "?"))),
            };
            // The other way is some plain copies, and a last one with a short operator.
            let once = body.within(Binding::Concat).len();
            let is_no_longer = |&(copies, mark): &(u32, &str)| {
                let last = if mark.is_empty() { once } else { length(mark) };
                copies as usize * once + last <= length(&operator)
            };
            match last.filter(is_no_longer) {
                Some((copies, mark)) => {
                    texts.extend(std::iter::repeat_n(body.clone(), copies as usize));
                    texts.push(if mark.is_empty() { body } else { body.followed_by(mark) });
                }
                None => texts.push(body.followed_by(&operator)),
            }
        }
        Ok(count_sequences(&texts))
    }

    /// The items of `expr`, after each repeat has taken in the copies of its body beside it.
    fn repeats(&mut self, expr: Expr) -> Vec<Repeat> {
        let items = self.algebra.items(&expr).to_vec();
        let mut repeats = Vec::new();
        let (mut done, mut index) = (0, 0);
        while let Some(&item) = items.get(index) {
            let (mut start, mut end) = (index, index + 1);
            if let Node::UpTo(mut body, max) = *self.algebra.node(item) {
                let unit = self.algebra.items(&body).to_vec();
                let matching = |pair: &(&Expr, &Expr)| pair.0 == pair.1;
                let before = items[done..start].iter().rev().zip(unit.iter().rev().cycle());
                let after = items[end..].iter().zip(unit.iter().cycle());
                let mut before = before.take_while(matching).count();
                let after = after.take_while(matching).count();
                // A part of a copy on each side can make one more: `a(ba)*b` is `(ab)+`.
                let min = (before + after) / unit.len();
                if min == before / unit.len() + after / unit.len() {
                    before -= before % unit.len();
                } else {
                    body = self.algebra.sequence(&{
                        let mut rotated = unit.clone();
                        rotated.rotate_right(before % unit.len());
                        rotated
                    });
                }
                (start, end) = (start - before, end + min * unit.len() - before);
                repeats.extend(items[done..start].iter().map(|&body| Repeat {
                    body,
                    min: 1,
                    max: 1,
                }));
                repeats.push(Repeat { body, min: min as u32, max: max.saturating_add(min as u32) });
                done = end;
            }
            index = end;
        }
        repeats.extend(items[done..].iter().map(|&body| Repeat { body, min: 1, max: 1 }));
        repeats.dedup_by(|next, kept| {
            if next.body == kept.body {
                (kept.min, kept.max) = (kept.min + next.min, kept.max.saturating_add(next.max));
            }
            next.body == kept.body
        });
        repeats
    }
}

/// Joins `texts`, and counts any sequence that comes several times in a row.
fn count_sequences(mut texts: &[Text]) -> Text {
    let mut parts = Vec::new();
    while !texts.is_empty() {
        let counted = |period: usize| {
            let unit = &texts[..period];
            let copies = texts.chunks(period).take_while(|&chunk| chunk == unit).count();
            let length: usize = unit.iter().map(|it| it.text.len()).sum();
            let saving = (length * (copies - 1)).checked_sub("(){2}".len() + 1)?;
            Some((saving, std::cmp::Reverse(period), copies))
        };
        let best = (2..=MAX_PERIOD.min(texts.len() / 2)).filter_map(counted).max();
        let (part, used) = match best {
            Some((_, std::cmp::Reverse(period), copies)) => {
                let unit = count_sequences(&texts[..period]);
                (unit.followed_by(&format!("{{{copies}}}")), period * copies)
            }
            None => (texts[0].clone(), 1),
        };
        parts.push(part);
        texts = &texts[used..];
    }
    Text::join(&parts, "", Binding::Concat)
}
