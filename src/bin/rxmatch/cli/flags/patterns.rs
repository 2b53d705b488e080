//! The flags that say what a match is, and which lines are selected.

use super::flag::Seniority::{Second, Third};
use super::flag::{Flag, switch, value};
use crate::cli::settings::Settings;
use crate::cli::values::{choice, integer, line_count, size_in_memory};
use crate::pattern::{Case, EngineChoice, Syntax};

const ENGINES: [&str; 3] = ["default", "pcre2", "auto"];

fn engine(it: &mut Settings, is_on: bool, engine: EngineChoice) {
    it.engine = if is_on { engine } else { EngineChoice::Default };
}

pub const PATTERNS: &[Flag] = &[
    value("regexp", "PATTERN", |it, v| { it.patterns.push(v.into()); Ok(()) }).grep("e").rg("e")
        .help("Search for PATTERN; may be repeated"),
    value("file", "FILE", |it, v| { it.pattern_files.push(v.into()); Ok(()) }).grep("f").rg("f")
        .help("Search for the patterns in FILE, one a line"),
    switch("extended-regexp", |it, _| it.posix = Some(Syntax::Extended)).grep("E")
        .help("Patterns are POSIX extended regular expressions"),
    switch("basic-regexp", |it, _| it.posix = Some(Syntax::Basic)).grep("G")
        .help("Patterns are POSIX basic regular expressions"),
    switch("fixed-strings", |it, on| it.is_fixed = on).grep("F").rg("F").alias(&["fixed-regexp"]).undo("no-fixed-strings")
        .help("Patterns are plain strings"),
    switch("perl-regexp", |it, _| it.engine = EngineChoice::Pcre2).grep("P")
        .help("Patterns are read as Perl reads them"),
    switch("pcre2", |it, on| engine(it, on, EngineChoice::Pcre2)).lent("P").undo("no-pcre2")
        .help("Patterns are in PCRE2's syntax, which has look-around and backreferences"),
    value("engine", "ENGINE", |it, v| {
        it.engine = choice(v, &ENGINES, [EngineChoice::Default, EngineChoice::Pcre2, EngineChoice::Auto])?;
        Ok(())
    }).lent("").of(&ENGINES)
        .help("Which syntax patterns are in; auto takes PCRE2's where the default will not do"),
    switch("auto-hybrid-regex", |it, on| engine(it, on, EngineChoice::Auto)).lent("").undo("no-auto-hybrid-regex")
        .help("An older name for --engine auto"),
    switch("ignore-case", |it, _| it.case = Some(Case::Insensitive)).grep("iy").rg("i")
        .help("Ignore case"),
    switch("no-ignore-case", |it, _| it.case = Some(Case::Sensitive)).grep("")
        .help("Heed case (the default)"),
    switch("case-sensitive", |it, _| it.case = Some(Case::Sensitive)).lent("s")
        .help("Heed case (the default)"),
    switch("smart-case", |it, _| it.case = Some(Case::Smart)).own(Second, "").rg("S")
        .help("Ignore case if the patterns have literals, and none is a capital letter"),
    switch("word-regexp", |it, _| it.whole_words = true).grep("w")
        .help("Match only whole words"),
    switch("word-regexp", |it, _| (it.whole_words, it.whole_lines) = (true, false)).rg("w")
        .help("Match only whole words"),
    switch("line-regexp", |it, _| it.whole_lines = true).grep("x")
        .help("Match only whole lines"),
    switch("line-regexp", |it, _| (it.whole_words, it.whole_lines) = (false, true)).rg("x")
        .help("Match only whole lines"),
    switch("multiline", |it, on| (it.is_multiline, it.stops_at_gap) = (on, it.stops_at_gap && !on)).own(Third, "").rg("U").undo("no-multiline")
        .help("Let a match go over several lines"),
    switch("multiline-dotall", |it, on| it.dot_all = on).lent("").undo("no-multiline-dotall")
        .help("With --multiline, let . match a line feed"),
    switch("bytes", |it, _| it.is_bytes = true).own(Third, "")
        .help("Patterns and text are bytes, as in grep's C locale; implies -U"),
    switch("no-unicode", |it, on| it.is_bytes = on).lent("").undo("unicode")
        .help("Match bytes and not characters, with ASCII's classes and case"),
    switch("no-pcre2-unicode", |it, on| it.is_bytes = on).lent("").undo("pcre2-unicode")
        .help("An older name for --no-unicode"),
    value("regex-size-limit", "SIZE", |it, v| size_in_memory(v).map(|size| it.size_limit = Some(size))).lent("")
        .help("Refuse patterns that compile to more than SIZE, such as 100M"),
    value("dfa-size-limit", "SIZE", |it, v| size_in_memory(v).map(|size| it.cache_limit = Some(size))).lent("")
        .help("Let each thread keep up to SIZE of a DFA's states"),
];

pub const SELECTION: &[Flag] = &[
    value("and", "PATTERN", |it, v| { it.and.push(v.into()); Ok(()) }).own(Second, "")
        .help("A line must also match PATTERN; may be repeated"),
    value("not", "PATTERN", |it, v| { it.not.push(v.into()); Ok(()) }).own(Second, "")
        .help("A line must not match PATTERN; may be repeated"),
    switch("invert-match", |it, on| it.inverts = on).grep("v").rg("v").undo("no-invert-match")
        .help("Select the lines that do not match"),
    value("max-count", "NUM", |it, v| integer(v).map(|count| it.max_count = count.try_into().ok())).grep("m")
        .help("Leave each file after NUM selected lines"),
    value("max-count", "NUM", |it, v| line_count(v).map(|count| it.max_count = Some(count))).rg("m")
        .help("Leave each file after NUM selected lines"),
    switch("stop-on-nonmatch", |it, _| (it.stops_at_gap, it.is_multiline) = (true, false)).lent("")
        .help("Leave each file where its first run of selected lines ends"),
    switch("null-data", |it, _| (it.null_data, it.crlf) = (true, None)).grep("z").rg("")
        .help("Lines end in NUL, in the input and the output"),
    switch("crlf", |it, on| (it.crlf, it.null_data) = (Some(on), it.null_data && !on)).lent("").undo("no-crlf")
        .help("Take CRLF as a line end, so that $ matches before the CR"),
];
