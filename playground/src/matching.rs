//! The view *Match*: a pattern's matches and groups in a text.

use std::ops::Range;

use rxmatch::automata::workbench;
use rxmatch::{Regex, RegexBuilder, fancy};
use serde::{Deserialize, Serialize};

use crate::code::{self, Program};
use crate::problem::{Problem, sentence};
use crate::source::Syntax;

/// The most matches and groups that are sent to be marked. The rest are only counted.
const MAX_SPANS: usize = 5000;

/// A preview stops after this many bytes.
const MAX_PREVIEW: usize = 200_000;

#[derive(Deserialize)]
pub struct Request {
    pub pattern: String,
    pub syntax: Syntax,
    /// Some of the letters `imsxU`.
    pub flags: String,
    pub text: String,
    pub replacement: Option<String>,
}

#[derive(Serialize, Default)]
#[serde(rename_all = "camelCase")]
pub struct Answer {
    /// The name of each group, with the whole match first.
    names: Vec<Option<String>>,
    /// For each of the first matches, the span of each group in UTF-16 code units.
    matches: Vec<Vec<Option<[usize; 2]>>>,
    count: usize,
    replaced: Option<String>,
    is_preview_cut: bool,
    notes: Vec<String>,
    rust: String,
    command: String,
}

type Groups = Vec<Option<Range<usize>>>;

enum Engine {
    Linear(Regex),
    Backtracking(fancy::Regex),
}

pub fn answer(request: &Request) -> Result<Answer, Problem> {
    let (pattern, mut notes) = match request.syntax {
        Syntax::Textbook => workbench::as_pattern(&request.pattern)
            .map_err(|error| Problem::of_toolkit(&error, &request.pattern).in_operand(0))?,
        _ => (request.pattern.clone(), Vec::new()),
    };
    let flags = if request.syntax == Syntax::Textbook { "" } else { &request.flags };
    let is_perl = request.syntax == Syntax::Perl;
    let engine = Engine::new(&pattern, flags, is_perl).map_err(|it| it.in_operand(0))?;
    let names = engine.names();
    let backtracks = matches!(engine, Engine::Backtracking(_));
    if backtracks {
        notes.push("this pattern needs backtracking, so it runs under a limit of steps".into());
    }
    let unknown = request.replacement.as_deref().and_then(|it| unknown_group(it, &names));
    notes.extend(unknown.map(|name| {
        format!("the replacement names the group “{name}”, which the pattern lacks; write ${{1}}a for group 1 and then a, and $$ for a dollar")
    }));

    let program = Program { pattern: &pattern, flags, is_perl, backtracks, request };
    let mut answer = Answer {
        notes: notes.iter().map(|it| sentence(it)).collect(),
        rust: code::rust(&program, names.len()),
        command: code::command(&program),
        names,
        ..Answer::default()
    };
    answer.search(&engine, &request.text, request.replacement.as_deref())?;
    Ok(answer)
}

impl Answer {
    fn search(
        &mut self,
        engine: &Engine,
        text: &str,
        template: Option<&str>,
    ) -> Result<(), Problem> {
        let (mut all, mut preview, mut copied) = (Vec::new(), String::new(), 0);
        engine.each_match(text, |groups, expand| {
            if let (Some(template), Some(whole)) = (template, &groups[0])
                && preview.len() <= MAX_PREVIEW
            {
                preview += &text[copied.min(whole.start)..whole.start];
                expand(template, &mut preview);
                copied = whole.end;
            }
            self.count += 1;
            if all.len() * groups.len() < MAX_SPANS {
                all.push(groups);
            }
        })?;
        if template.is_some() {
            preview += &text[copied..];
            let end =
                (0..=preview.len().min(MAX_PREVIEW)).rfind(|&it| preview.is_char_boundary(it));
            self.is_preview_cut = end < Some(preview.len());
            preview.truncate(end.unwrap_or(0));
            self.replaced = Some(preview);
        }
        self.matches = in_code_units(&all, text);
        Ok(())
    }
}

impl Engine {
    fn new(pattern: &str, flags: &str, is_perl: bool) -> Result<Engine, Problem> {
        let has = |flag: char| flags.contains(flag);
        let linear = RegexBuilder::new(pattern)
            .perl(is_perl)
            .case_insensitive(has('i'))
            .multi_line(has('m'))
            .dot_matches_new_line(has('s'))
            .ignore_whitespace(has('x'))
            .swap_greed(has('U'))
            .build();
        let error = match linear {
            Ok(regex) => return Ok(Engine::Linear(regex)),
            Err(error) => error.to_string(),
        };
        let fancy = || fancy::RegexBuilder::new(&code::flagged(pattern, flags)).perl(true).build();
        match error.contains("fancy").then(fancy) {
            Some(Ok(regex)) if is_perl => Ok(Engine::Backtracking(regex)),
            Some(Ok(_)) => {
                Err(Problem::in_source(&error, pattern).helped("The syntax “Perl” runs it here."))
            }
            _ => Err(Problem::in_source(&error, pattern)),
        }
    }

    fn names(&self) -> Vec<Option<String>> {
        let owned = |name: Option<&str>| name.map(str::to_owned);
        match self {
            Engine::Linear(regex) => regex.capture_names().map(owned).collect(),
            Engine::Backtracking(regex) => regex.capture_names().map(owned).collect(),
        }
    }

    /// Hands `visit` the groups of each match, and a way to expand a template with them.
    fn each_match(
        &self,
        text: &str,
        mut visit: impl FnMut(Groups, &dyn Fn(&str, &mut String)),
    ) -> Result<(), Problem> {
        match self {
            Engine::Linear(regex) => {
                for found in regex.captures_iter(text) {
                    let groups = found.iter().map(|it| Some(it?.range())).collect();
                    visit(groups, &|template, into| found.expand(template, into));
                }
            }
            Engine::Backtracking(regex) => {
                for found in regex.captures_iter(text) {
                    let stopped =
                        |_| Problem::new("The search backtracked too much, and was stopped.");
                    let found = found.map_err(stopped)?;
                    let groups = found.iter().map(|it| Some(it?.range())).collect();
                    visit(groups, &|template, into| found.expand(template, into));
                }
            }
        }
        Ok(())
    }
}

/// The first group that `template` names and the pattern lacks. It would silently be empty.
fn unknown_group(template: &str, names: &[Option<String>]) -> Option<String> {
    let reference = Regex::new(r"\$(?:\$|\{([^}]+)\}|([0-9A-Za-z_]+))").ok()?;
    let is_known = |name: &str| {
        name.parse().is_ok_and(|index: usize| index < names.len())
            || names.iter().flatten().any(|it| it == name)
    };
    let mut named = reference.captures_iter(template).filter_map(|it| it.get(1).or(it.get(2)));
    named.find(|it| !is_known(it.as_str())).map(|it| it.as_str().to_owned())
}

/// The same spans as JavaScript counts them.
fn in_code_units(matches: &[Groups], text: &str) -> Vec<Vec<Option<[usize; 2]>>> {
    let spans = matches.iter().flatten().flatten();
    let mut offsets: Vec<usize> = spans.flat_map(|it| [it.start, it.end]).collect();
    offsets.sort_unstable();
    let (mut at, mut count) = (0, 0);
    let advance = |&offset: &usize| {
        count += text[std::mem::replace(&mut at, offset)..offset].encode_utf16().count();
        count
    };
    let units: Vec<usize> = offsets.iter().map(advance).collect();
    let unit = |offset: usize| units[offsets.partition_point(|&it| it < offset)];
    let span = |group: &Option<Range<usize>>| group.as_ref().map(|it| [it.start, it.end].map(unit));
    matches.iter().map(|groups| groups.iter().map(span).collect()).collect()
}
