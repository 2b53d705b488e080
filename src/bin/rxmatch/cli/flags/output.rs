//! The flags that say what is printed.

use std::ffi::OsStr;

use anyhow::{Result, bail};

use super::flag::Seniority::{Second, Third};
use super::flag::{Flag, switch, value};
use crate::cli::settings::{Mode, Settings, When};
use crate::cli::values::{choice, count, line_count, text, unescaped};
use crate::print::LinkFormat;

const RIPGREPS_WHENS: [&str; 4] = ["auto", "always", "never", "ansi"];

fn greps_when(value: &OsStr) -> Result<When> {
    Ok(match &*text(value)?.to_ascii_lowercase() {
        "auto" | "tty" | "if-tty" => When::Auto,
        "always" | "yes" | "force" => When::Always,
        "never" | "no" | "none" => When::Never,
        _ => bail!("expected one of auto, always, never"),
    })
}

/// Whether grep's `--color` takes this value.
pub fn is_colour(value: &OsStr) -> bool {
    greps_when(value).is_ok()
}

fn json(it: &mut Settings, is_on: bool) {
    it.modes.retain(|&mode| mode != Mode::Json);
    it.modes.extend(is_on.then_some(Mode::Json));
}

fn path_separator(it: &mut Settings, value: &OsStr) -> Result<()> {
    it.path_separator = match unescaped(value)[..] {
        [] => None,
        [byte] => Some(byte),
        _ => bail!("expected one byte"),
    };
    Ok(())
}

/// Gives a number of lines of context, which takes the place of `--passthru`.
fn context(it: &mut Settings, value: &OsStr) -> Result<Option<u64>> {
    it.passes_through = false;
    line_count(value).map(Some)
}

pub const OUTPUT: &[Flag] = &[
    switch("count", |it, _| it.choose(Mode::Count, Mode::CountMatches)).grep("c").rg("c")
        .help("Print only the number of selected lines in each file"),
    switch("count-matches", |it, _| it.choose(Mode::CountMatches, Mode::Count)).own(Third, "").rg("")
        .help("Print only the number of matches in each file that has any"),
    switch("include-zero", |it, on| it.shows_zero = Some(on)).lent("").undo("no-include-zero")
        .help("Print a count even if it is zero"),
    switch("files-with-matches", |it, _| it.choose(Mode::FilesWithMatches, Mode::FilesWithoutMatch)).grep("l").rg("l")
        .help("Print only the names of files with a selected line"),
    switch("files-without-match", |it, _| it.choose(Mode::FilesWithoutMatch, Mode::FilesWithMatches)).grep("L").rg("")
        .help("Print only the names of files with no selected line"),
    switch("only-matching", |it, _| it.only_matching = true).grep("o").rg("o")
        .help("Print only the matches, one a line"),
    switch("quiet", |it, _| it.is_quiet = true).grep("q").rg("q").alias(&["silent"])
        .help("Print nothing, and stop at the first selected line"),
    switch("no-messages", |it, on| it.hides_faults = on).grep("s").rg("").undo("messages")
        .help("Say nothing of files that cannot be read"),
    switch("line-number", |it, _| it.numbers = Some(true)).grep("n").rg("n")
        .help("Print line numbers"),
    switch("no-line-number", |it, _| it.numbers = Some(false)).lent("N")
        .help("Print no line numbers, even on a terminal"),
    switch("column", |it, on| it.columns = Some(on)).own(Second, "").rg("").undo("no-column")
        .help("Print line numbers and the column of the first match, in bytes from 1"),
    switch("byte-offset", |it, on| it.offsets = on).grep("b").rg("b").undo("no-byte-offset")
        .help("Print byte offsets"),
    switch("with-filename", |it, _| it.shows_names = Some(true)).grep("H").rg("H")
        .help("Print file names (the default for several files)"),
    switch("no-filename", |it, _| it.shows_names = Some(false)).grep("h").rg("I")
        .help("Print no file names"),
    switch("heading", |it, _| it.headings = Some(true)).own(Third, "").rg("")
        .help("Print a file's name above its lines (the default for a project on a terminal)"),
    switch("no-heading", |it, _| it.headings = Some(false)).own(Third, "").rg("")
        .help("Print a file's name on each line"),
    switch("pretty", |it, _| (it.colour, it.headings, it.numbers) = (Some(When::Always), Some(true), Some(true))).lent("p")
        .help("Print colours, headings and line numbers, even into a pipe"),
    switch("vimgrep", |it, _| it.vimgrep = true).own(Third, "").rg("")
        .help("Print file, line, column and text for each match, as editors read them"),
    switch("stats", |it, on| it.stats = on).own(Third, "").rg("").undo("no-stats")
        .help("Print the numbers of matches, files and bytes at the end"),
    value("label", "LABEL", |it, v| { it.label = Some(v.into()); Ok(()) }).grep("")
        .help("Call standard input LABEL"),
    switch("initial-tab", |it, _| it.initial_tab = true).grep("T")
        .help("Start the text of each line at a tab stop"),
    switch("null", |it, _| it.names_end_in_nul = true).grep("Z").rg("0")
        .help("Print NUL after each file name"),
    value("path-separator", "BYTE", path_separator).lent("")
        .help("Print BYTE between the parts of a path"),
    value("field-match-separator", "SEP", |it, v| { it.selected_separator = Some(unescaped(v)); Ok(()) }).lent("")
        .help(r"Print SEP in place of : after each field of a selected line; \t and \x7F are escapes"),
    value("replace", "TEMPLATE", |it, v| { it.template = Some(v.into()); Ok(()) }).own(Second, "").rg("r")
        .help("Print TEMPLATE for each match, with groups as $1 or ${name}; files are not changed"),
    switch("trim", |it, on| it.trims = on).lent("").undo("no-trim")
        .help("Leave out the space that each line starts with"),
    value("max-columns", "NUM", |it, v| count(v).map(|most| it.max_columns = most)).own(Second, "")
        .help("Cut long lines to NUM characters round the first match; 0 is no limit"),
    value("max-columns", "NUM", |it, v| count(v).map(|most| it.max_columns = most)).rg("M")
        .help("Print a note in place of a line of over NUM bytes; 0 is no limit"),
    switch("max-columns-preview", |it, on| it.previews = on).lent("").undo("no-max-columns-preview")
        .help("Show part of a line that is too long for --max-columns"),
    switch("json", json).own(Second, "").rg("").undo("no-json")
        .help("Print the results as JSON, one object on each line"),
    value("color", "WHEN", |it, v| greps_when(v).map(|when| it.colour = Some(when))).grep("").alias(&["colour"])
        .of(&["auto", "always", "never"]).or("auto")
        .help("When to use colour, which GREP_COLORS sets"),
    value("color", "WHEN", |it, v| {
        it.colour = Some(choice(v, &RIPGREPS_WHENS, [When::Auto, When::Always, When::Never, When::Always])?);
        Ok(())
    }).rg("").of(&RIPGREPS_WHENS)
        .help("When to use colour and links; auto is on a terminal, unless NO_COLOR is set"),
    value("colors", "SETTING", |it, v| it.colors.get_or_insert_default().change(text(v)?)).lent("")
        .help("Colour the path, line, column, match or highlight, as in match:fg:blue, line:style:bold or path:none"),
    value("hyperlink-format", "URL", |it, v| LinkFormat::parse(text(v)?).map(|format| it.link_format = format)).lent("")
        .help("With colour, link names to URL, which has {path} and may have {line}, {column} and {host}; or default, vscode, kitty and the like"),
    value("hostname-bin", "COMMAND", |it, v| { it.host_command = (!v.is_empty()).then(|| v.into()); Ok(()) }).lent("")
        .help("Take {host} in links from what COMMAND prints"),
    switch("line-buffered", |it, on| it.is_line_buffered = on.then_some(true)).grep("").rg("").undo("no-line-buffered")
        .help("Write each line as soon as it is found"),
    switch("block-buffered", |it, on| it.is_line_buffered = on.then_some(false)).lent("").undo("no-block-buffered")
        .help("Write in large blocks, even to a terminal"),
];

pub const CONTEXT: &[Flag] = &[
    value("after-context", "NUM", |it, v| context(it, v).map(|lines| it.after = lines)).grep("A").rg("A")
        .help("Print NUM lines after each selected line"),
    value("before-context", "NUM", |it, v| context(it, v).map(|lines| it.before = lines)).grep("B").rg("B")
        .help("Print NUM lines before each selected line"),
    value("context", "NUM", |it, v| context(it, v).map(|lines| it.around = lines)).grep("C").rg("C")
        .help("Print NUM lines on both sides"),
    switch("passthru", |it, _| (it.passes_through, it.after, it.before, it.around) = (true, None, None, None)).lent("").alias(&["passthrough"])
        .help("Print every line that is not selected as context"),
    value("group-separator", "SEP", |it, v| { it.group_separator = Some(Some(v.as_encoded_bytes().into())); Ok(()) }).grep("")
        .help("Print SEP in place of -- between groups of lines"),
    switch("no-group-separator", |it, _| it.group_separator = Some(None)).grep("")
        .help("Print nothing between groups of lines"),
    value("context-separator", "SEP", |it, v| { it.group_separator = Some(Some(unescaped(v))); Ok(()) }).lent("")
        .help(r"Print SEP in place of -- between groups of lines; \t and \x7F are escapes"),
    switch("no-context-separator", |it, _| it.group_separator = Some(None)).lent("")
        .help("Print nothing between groups of lines"),
    value("field-context-separator", "SEP", |it, v| { it.context_separator = Some(unescaped(v)); Ok(()) }).lent("")
        .help("Print SEP in place of - after each field of a line of context"),
];
