//! Marks many answers against one reference.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};
use rxmatch::automata::workbench::{self, Operand};
use rxmatch::automata::{Side, Witness};
use unicode_width::UnicodeWidthStr;

use crate::args::{Args, Marking};
use crate::operands::{self, Source};
use crate::output::{Output, aside, explained, note, quoted};

const HEADINGS: Row<&str> = ["file", "verdict", "counterexample", "fault", "notes"];

/// The files that a desktop leaves in a folder, besides those whose names begin with a dot.
const LITTER: [&str; 3] = ["Thumbs.db", "desktop.ini", "__MACOSX"];

type Row<T> = [T; 5];

/// Returns whether every answer is correct.
pub fn run(args: &Args, marking: &Marking, output: &mut Output) -> Result<bool> {
    let reference = Source::open(args, &marking.reference)?;
    let alone = operands::load_sources(args, std::slice::from_ref(&reference))?;
    if alone.sigma.is_in_doubt() {
        note("Σ is taken from each answer in turn; --alphabet sets one for them all");
    }
    let marker = Marker { args, marking, reference, reference_states_sigma: alone.sigma.is_stated };
    let mut files = Vec::new();
    for path in &marking.answers {
        // The other commands need an @ before a file, so one here is no slip.
        let bare = path.to_str().and_then(|it| it.strip_prefix('@')).filter(|_| !path.exists());
        let path = bare.map_or(path.as_path(), Path::new);
        match path.is_dir() {
            true => list(path, &mut files).with_context(|| path.display().to_string())?,
            false if marking.answers.len() == 1 && !path.exists() => {
                bail!("{}: there is no such file or folder", path.display())
            }
            false => files.push(path.to_owned()),
        }
    }
    ensure!(!files.is_empty(), "there are no files to mark");

    let rows: Vec<Row<String>> = files.iter().map(|path| marker.row(path)).collect();
    let count = |verdict: &str| rows.iter().filter(|row| row[1] == verdict).count();
    let [correct, wrong, errors] = ["correct", "wrong", "error"].map(count);
    let noted = rows.iter().filter(|row| row[1] != "error" && !row[4].is_empty()).count();
    let all: Vec<Row<String>> = [HEADINGS.map(str::to_owned)].into_iter().chain(rows).collect();
    match args.is_csv() {
        true => {
            all.iter().for_each(|row| output.line(row.each_ref().map(|it| field(it)).join(",")))
        }
        false => write_table(&all, output),
    }
    if noted > 0 {
        output.flush();
        aside(format_args!(
            "rxfa: note: check the notes of {noted} of {} verdicts",
            correct + wrong
        ));
    }
    Ok(wrong + errors == 0)
}

/// Adds the files in and under `folder`, in order of name. A link to a folder is not followed.
fn list(folder: &Path, files: &mut Vec<PathBuf>) -> Result<()> {
    let mut entries = fs::read_dir(folder)?.collect::<Result<Vec<_>, _>>()?;
    entries.sort_by_key(fs::DirEntry::file_name);
    for entry in entries {
        let name = entry.file_name().to_string_lossy().into_owned();
        if name.starts_with('.') || LITTER.contains(&&*name) {
            continue;
        }
        let before = files.len();
        if entry.file_type().is_ok_and(|it| it.is_dir()) {
            _ = list(&entry.path(), files);
        }
        // A folder that is empty or cannot be read is a row too, so that no one is left out.
        if files.len() == before {
            files.push(entry.path());
        }
    }
    Ok(())
}

struct Marker<'a> {
    args: &'a Args,
    marking: &'a Marking,
    reference: Source<'a>,
    reference_states_sigma: bool,
}

impl Marker<'_> {
    fn row(&self, path: &Path) -> Row<String> {
        let mut notes = Vec::new();
        let (verdict, word, fault) = match self.compare(path, &mut notes) {
            Ok(None) => ("correct", String::new(), ""),
            Ok(Some(Witness { word, accepted_by, .. })) => match accepted_by {
                Side::First => ("wrong", quoted(&word), "should be accepted"),
                Side::Second => ("wrong", quoted(&word), "should be rejected"),
            },
            Err(error) => {
                let lines: Vec<String> =
                    explained(&error).lines().map(|it| it.trim().into()).collect();
                notes.insert(0, lines.join(" "));
                ("error", String::new(), "")
            }
        };
        let file = path.display().to_string();
        [file, verdict.to_owned(), word, fault.to_owned(), notes.join(" | ")].map(|it| visible(&it))
    }

    fn compare(&self, path: &Path, notes: &mut Vec<String>) -> Result<Option<Witness>> {
        // Opening a pipe would wait for ever.
        let kind = fs::metadata(path)?.file_type();
        ensure!(!kind.is_dir(), "this is a folder, with no file in it to mark");
        ensure!(kind.is_file(), "this is not an ordinary file");
        let contents = operands::contents(self.args, File::open(path)?)?;
        let expression =
            self.marking.expressions.then(|| workbench::lone_line(&contents)).flatten();
        let answer = match &expression {
            Some(text) => Operand::Expression(text, self.args.notation()),
            None => Operand::File(&contents),
        };
        let both = [self.reference.operand(self.args), answer];
        let loaded = workbench::load(&operands::reader(self.args), &both).map_err(|it| {
            let is_lone = expression.is_none() && workbench::lone_line(&contents).is_some();
            match it.operand {
                0 => anyhow!(it.error).context("the reference, over this file's symbols"),
                _ if is_lone => anyhow!("{}; --expressions reads it as an expression", it.error),
                _ => anyhow!(it.error),
            }
        })?;
        notes.extend(operands::notes(&loaded, 1));
        // An answer cannot say what the question's Σ is.
        let sigma = &loaded.sigma;
        let is_answer_s = sigma.matters_to[0] && self.args.alphabet.is_none();
        if is_answer_s || sigma.matters_to[1] && !(sigma.is_stated && self.reference_states_sigma) {
            notes.push(operands::assumed(sigma));
        }
        Ok(loaded.machines[0].equivalence_counterexample(&loaded.machines[1])?)
    }
}

/// `text` with escapes for what would move a terminal's cursor or begin a new row.
fn visible(text: &str) -> String {
    let is_unsafe = |c: char| c.is_control() || ('\u{2028}'..='\u{202E}').contains(&c);
    text.chars()
        .map(|c| if is_unsafe(c) { c.escape_debug().collect() } else { c.to_string() })
        .collect()
}

/// A cell of CSV. A spreadsheet takes one that begins with a sign for a formula, unless it has an
/// apostrophe first. Some split at semicolons, so a sign after one of those gets it too.
fn field(text: &str) -> String {
    let is_formula = |it: &str| {
        it.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
    };
    let guard = |(index, part): (usize, &str)| match is_formula(part)
        && (index > 0 || !part.starts_with('"'))
    {
        true => format!("'{part}"),
        false => part.to_owned(),
    };
    let text: String = text.split_inclusive(';').enumerate().map(guard).collect();
    if text.contains([',', ';', '"']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}

fn write_table(rows: &[Row<String>], output: &mut Output) {
    /// A cell that is wider than this sticks out, rather than widening every row.
    const MAX_WIDTH: usize = 60;
    let widest = |column: usize| rows.iter().map(|row| row[column].width()).max().unwrap_or(0);
    let widths: Row<usize> = std::array::from_fn(|column| widest(column).min(MAX_WIDTH));
    for row in rows {
        let pad = |(cell, width): (&String, usize)| {
            cell.clone() + &" ".repeat(2 + width.saturating_sub(cell.width()))
        };
        output.line(row.iter().zip(widths).map(pad).collect::<String>().trim_end());
    }
}
