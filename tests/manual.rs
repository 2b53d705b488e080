//! Runs each `console` block of the manual, and compares what its commands print with what it shows.
#![cfg(unix)]

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn files_in(folder: &str) -> impl Iterator<Item = PathBuf> {
    let entries = fs::read_dir(Path::new(ROOT).join(folder)).unwrap();
    entries.map(|entry| entry.unwrap().path()).filter(|path| path.is_file())
}

fn pages() -> impl Iterator<Item = PathBuf> {
    files_in(".").chain(files_in("docs")).filter(|path| path.extension() == Some("md".as_ref()))
}

fn output_of(command: &str, folder: &Path) -> String {
    let programs = Path::new(env!("CARGO_BIN_EXE_rxmatch")).parent().unwrap();
    let output = Command::new("sh")
        .args(["-c", &format!("exec 2>&1\n{command}")])
        .env("PATH", format!("{}:{}", programs.display(), env::var("PATH").unwrap()))
        .current_dir(folder)
        .stdin(Stdio::null())
        .output()
        .unwrap();
    String::from_utf8(output.stdout).unwrap()
}

/// The page, with what each command prints now. They run in a copy of `docs/examples`.
fn rerun(page: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    for place in ["", "answers"] {
        let copies = folder.path().join(place);
        fs::create_dir_all(&copies).unwrap();
        for file in files_in(&format!("docs/examples/{place}")) {
            fs::copy(&file, copies.join(file.file_name().unwrap())).unwrap();
        }
    }
    let (mut fresh, mut is_in_block) = (String::new(), false);
    for line in page.split_inclusive('\n') {
        match line.strip_prefix("$ ") {
            Some(command) if is_in_block => {
                fresh += &[line, &output_of(command, folder.path())].concat()
            }
            _ if is_in_block && line != "```\n" => {}
            _ => {
                is_in_block = line == "```console\n";
                fresh += line;
            }
        }
    }
    fresh
}

#[test]
fn commands_print_what_the_manual_shows() {
    let mut commands = 0;
    for path in pages() {
        let page = fs::read_to_string(&path).unwrap();
        let fresh = rerun(&page);
        if env::var_os("UPDATE").is_some() {
            fs::write(&path, &fresh).unwrap();
        } else if let Some((line, shown)) =
            page.lines().zip(fresh.lines()).enumerate().find(|(_, (shown, now))| shown != now)
        {
            panic!("{}:{}: (shown, printed) = {shown:#?}", path.display(), line + 1);
        }
        commands += page.matches("\n$ ").count();
    }
    assert!(commands > 20, "only {commands} commands were found");
}

#[test]
fn links_lead_to_files() {
    for path in pages() {
        let page = fs::read_to_string(&path).unwrap();
        // Between backticks, `](` is part of a pattern.
        let prose: String = page.split('`').step_by(2).collect();
        for link in prose.split("](").skip(1) {
            let target = link.split([')', '#']).next().unwrap();
            let exists = target.contains("://") || path.parent().unwrap().join(target).exists();
            assert!(exists, "{} links to {target}", path.display());
        }
    }
}

#[test]
fn the_readme_shows_the_picture_that_its_command_draws() {
    let readme = include_str!("../README.md");
    let command = readme.lines().find_map(|line| line.strip_suffix(" > ends-abb.svg")).unwrap();
    let drawn = output_of(command.trim_start_matches("$ "), Path::new(ROOT));
    assert_eq!(drawn, include_str!("../docs/images/ends-abb.svg"));
}
