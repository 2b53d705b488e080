//! The flags that say which files are searched, and how they are read.

use std::ffi::OsStr;

use anyhow::{Result, anyhow};

use super::flag::Seniority::{Second, Third};
use super::flag::{Flag, switch, value};
use crate::cli::encoding::encoding;
use crate::cli::settings::{Mode, NameRule, Settings, Unread};
use crate::cli::values::{choice, count, size, text};
use crate::search::BinaryFiles;
use crate::walk::{Devices, Directories, Order, Outside, Stamp, TypeChange};

const DIRECTORIES: [&str; 3] = ["read", "recurse", "skip"];
const DEVICES: [&str; 2] = ["read", "skip"];
const BINARY_FILES: [&str; 3] = ["binary", "text", "without-match"];
const ORDERS: [&str; 5] = ["none", "path", "modified", "accessed", "created"];

fn set_encoding(it: &mut Settings, value: &OsStr) -> Result<()> {
    (it.encoding, it.ignores_boms) = match text(value)? {
        "auto" => (None, false),
        "none" => (None, true),
        name => (Some(encoding(name).map_err(|cause| anyhow!(cause))?), false),
    };
    Ok(())
}

fn sort(it: &mut Settings, value: &OsStr, is_reversed: bool) -> Result<()> {
    let by_path = if is_reversed { Order::PathsReversed } else { Order::Names };
    let by = |of: Stamp| Order::Time { of, is_reversed };
    let orders = [Order::AsListed, by_path, by(Stamp::Modified), by(Stamp::Accessed), by(Stamp::Created)];
    choice(value, &ORDERS, orders).map(|order| it.order = Some(order))
}

fn preprocess(it: &mut Settings, program: &OsStr) -> Result<()> {
    it.preprocessor = (!program.is_empty()).then(|| program.into());
    it.unpacks &= program.is_empty();
    Ok(())
}

fn unrestrict(it: &mut Settings, _: bool) {
    it.unrestrictions = it.unrestrictions.saturating_add(1);
    match it.unrestrictions {
        1 => it.unread = Unread::all(true),
        2 => it.shows_hidden = true,
        _ => it.binary_files = Some(BinaryFiles::Binary),
    }
}

pub const FILES: &[Flag] = &[
    switch("recursive", |it, _| it.directories = Some(Directories::Recurse)).grep("r")
        .help("Search directories, following only the links that are operands"),
    switch("dereference-recursive", |it, _| (it.directories, it.follows_links) = (Some(Directories::Recurse), true)).grep("R")
        .help("Search directories, following all links"),
    value("directories", "ACTION", |it, v| {
        it.directories = Some(choice(v, &DIRECTORIES, [Directories::Read, Directories::Recurse, Directories::Skip])?);
        Ok(())
    }).grep("d").of(&DIRECTORIES)
        .help("What to do with a directory"),
    value("devices", "ACTION", |it, v| choice(v, &DEVICES, [Devices::Read, Devices::Skip]).map(|way| it.devices = Some(way))).grep("D").of(&DEVICES)
        .help("What to do with a device, FIFO or socket"),
    value("include", "GLOB", |it, v| { it.name_rules.push(NameRule::Include(v.into())); Ok(()) }).grep("")
        .help("Search only files whose names match GLOB"),
    value("exclude", "GLOB", |it, v| { it.name_rules.push(NameRule::Exclude(v.into())); Ok(()) }).grep("")
        .help("Skip files whose names match GLOB"),
    value("exclude-from", "FILE", |it, v| { it.name_rules.push(NameRule::ExcludeFrom(v.into())); Ok(()) }).grep("")
        .help("Skip files whose names match a glob in FILE"),
    value("exclude-dir", "GLOB", |it, v| { it.excluded_directories.push(v.into()); Ok(()) }).grep("")
        .help("Skip directories whose names match GLOB"),
    value("binary-files", "TYPE", |it, v| {
        it.binary_files = Some(choice(v, &BINARY_FILES, [BinaryFiles::Binary, BinaryFiles::Text, BinaryFiles::WithoutMatch])?);
        Ok(())
    }).grep("").of(&BINARY_FILES)
        .help("What to do with a file that has a NUL byte"),
    switch("text", |it, on| it.binary_files = on.then_some(BinaryFiles::Text)).grep("a").rg("a").undo("no-text")
        .help("Search binary files as text"),
    switch("", |it, _| it.binary_files = Some(BinaryFiles::WithoutMatch)).grep("I")
        .help("Take binary files to have no match"),
    switch("binary", |it, _| it.is_raw = true).grep("U")
        .help("Treat CRLF and byte-order marks as ordinary bytes"),
    switch("binary", |it, on| it.binary_files = on.then_some(BinaryFiles::Binary)).rg("").undo("no-binary")
        .help("Say which binary files in a directory match, in place of skipping them"),
    value("encoding", "NAME", set_encoding).own(Second, "").rg("E")
        .help("Decode files with no byte-order mark from NAME, such as latin1 or shift_jis; none decodes nothing"),
    switch("no-encoding", |it, _| (it.encoding, it.ignores_boms) = (None, false)).lent("")
        .help("Decode only files with a byte-order mark (the default)"),
    switch("search-zip", |it, on| (it.unpacks, it.preprocessor) = (on, it.preprocessor.take().filter(|_| !on))).lent("z").undo("no-search-zip")
        .help("Search the text in gzip, bzip2, xz, zstd, lz4, lzma and brotli files"),
    value("pre", "COMMAND", preprocess).lent("")
        .help("Search what `COMMAND FILE` prints, in place of each file"),
    switch("no-pre", |it, _| it.preprocessor = None).lent("")
        .help("Undo --pre"),
    value("pre-glob", "GLOB", |it, v| { it.preprocessor_globs.push(v.into()); Ok(()) }).lent("")
        .help("Use --pre only for files that match GLOB; may be repeated"),
    switch("mmap", |it, on| it.maps_files = Some(on)).lent("").undo("no-mmap")
        .help("Map large files into memory, in place of reading them"),
    value("sort", "KEY", |it, v| sort(it, v, false)).lent("").of(&ORDERS)
        .help("Search files in the order of KEY"),
    value("sortr", "KEY", |it, v| sort(it, v, true)).lent("").of(&ORDERS)
        .help("Search files in the reverse order of KEY"),
    switch("sort-files", |it, on| it.order = on.then_some(Order::Names)).lent("").undo("no-sort-files")
        .help("An older name for --sort path"),
];

pub const PROJECTS: &[Flag] = &[
    switch("project", |it, _| it.is_project = true).own(Third, "p")
        .help("Search the working directory or the operands, but not ignored, hidden or binary files"),
    switch("hidden", |it, on| it.shows_hidden = on).own(Third, "").rg(".").undo("no-hidden")
        .help("Search hidden files and directories too"),
    switch("ignored", |it, _| it.unread = Unread::all(true)).own(Third, "")
        .help("Search what .gitignore and the other ignore files leave out too"),
    switch("no-ignore", |it, on| it.unread = Unread::all(on)).rg("").undo("ignore")
        .help("Search what .gitignore and the other ignore files leave out too"),
    switch("unrestricted", unrestrict).lent("u")
        .help("Search ignored files too; twice, hidden ones as well; three times, also binary ones"),
    switch("no-ignore-dot", |it, on| it.unread.dot = on).lent("").undo("ignore-dot")
        .help("Read no .ignore file, nor any of its kind"),
    switch("no-ignore-vcs", |it, on| it.unread.vcs = on).lent("").undo("ignore-vcs")
        .help("Read none of git's ignore files"),
    switch("no-ignore-exclude", |it, on| it.unread.exclude = on).lent("").undo("ignore-exclude")
        .help("Do not read a repository's info/exclude"),
    switch("no-ignore-global", |it, on| it.unread.global = on).lent("").undo("ignore-global")
        .help("Do not read the file that git's core.excludesFile names"),
    switch("no-ignore-parent", |it, on| it.unread.parents = on).lent("").undo("ignore-parent")
        .help("Read no ignore file above the directory that is searched"),
    switch("no-require-git", |it, on| it.outside = Some(if on { Outside::Everywhere } else { Outside::Nowhere })).lent("").undo("require-git")
        .help("Heed git's ignore files everywhere, with or without a repository"),
    value("ignore-file", "FILE", |it, v| { it.ignore_files.push(v.into()); Ok(()) }).lent("")
        .help("Heed the rules in FILE, after those of all other ignore files; may be repeated"),
    switch("no-ignore-files", |it, on| it.skips_ignore_files = on).lent("").undo("ignore-files")
        .help("Pass over every --ignore-file"),
    switch("ignore-file-case-insensitive", |it, on| it.ignore_files_fold_case = on).lent("").undo("no-ignore-file-case-insensitive")
        .help("Ignore case in the rules of ignore files"),
    switch("no-ignore-messages", |it, on| it.hides_ignore_faults = on).lent("").undo("ignore-messages")
        .help("Say nothing of ignore files that are malformed or cannot be read"),
    value("glob", "GLOB", |it, v| { it.globs.push(v.into()); Ok(()) }).own(Third, "g").rg("g")
        .help("Search only paths that match GLOB, or with a leading ! only those that do not"),
    value("iglob", "GLOB", |it, v| { it.caseless_globs.push(v.into()); Ok(()) }).lent("")
        .help("The same, ignoring case"),
    switch("glob-case-insensitive", |it, on| it.globs_fold_case = on).lent("").undo("no-glob-case-insensitive")
        .help("Ignore case in every --glob"),
    value("type", "TYPE", |it, v| text(v).map(|name| it.types.push((name.into(), true)))).own(Third, "t").rg("t")
        .help("Search only files of TYPE, such as rust or py; may be repeated"),
    value("type-not", "TYPE", |it, v| text(v).map(|name| it.types.push((name.into(), false)))).own(Third, "").rg("T")
        .help("Skip files of TYPE; may be repeated"),
    value("type-add", "TYPE:GLOB", |it, v| text(v).map(|text| it.type_changes.push(TypeChange::Add(text.into())))).lent("")
        .help("Add GLOB to a type, or as in src:include:c,py the globs of other types"),
    value("type-clear", "TYPE", |it, v| text(v).map(|name| it.type_changes.push(TypeChange::Clear(name.into())))).lent("")
        .help("Forget the globs that TYPE has so far"),
    switch("type-list", |it, _| it.modes.push(Mode::TypeList)).own(Third, "").rg("")
        .help("Print the types and their globs"),
    switch("follow", |it, on| it.follows_links = on).lent("L").undo("no-follow")
        .help("Follow symbolic links in directories"),
    value("max-depth", "NUM", |it, v| count(v).map(|most| it.max_depth = Some(most))).own(Third, "").rg("d").alias(&["maxdepth"])
        .help("Go at most NUM levels below each operand"),
    value("max-filesize", "SIZE", |it, v| size(v).map(|most| it.max_size = Some(most))).lent("")
        .help("Skip files in directories that are larger than SIZE, such as 50K or 10M"),
    switch("one-file-system", |it, on| it.keeps_to_file_system = on).lent("").undo("no-one-file-system")
        .help("Enter no directory that is on another file system than its operand"),
    switch("files", |it, _| it.modes.push(Mode::Files)).own(Third, "").rg("")
        .help("Print the files that would be searched; takes no pattern"),
];
