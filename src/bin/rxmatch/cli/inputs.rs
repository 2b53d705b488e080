//! Derives from the settings which files are searched.

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::Result;

use super::reading::Reading;
use super::settings::{NameRule, Settings, Unread};
use crate::os;
use crate::pattern::{Wildcards, read_lines};
use crate::walk::{
    Choice, Directories, Glob, Ignoring, NameFilter, Order, Outside, Rule, Sources, Types, Walk,
};

impl Reading {
    pub(super) fn walk(&self) -> Result<Walk> {
        let settings = &self.settings;
        let Settings { is_project, ref globs, ref caseless_globs, .. } = *settings;
        let directory_rules = settings.excluded_directories.iter().map(|glob| {
            let glob = glob.as_encoded_bytes();
            let len =
                glob.iter().rposition(|&byte| byte != b'/').map_or(glob.len(), |last| last + 1);
            Rule { glob: glob[..len].to_vec(), includes: false }
        });
        let is_in_name_order = is_project && !self.is_ripgrep();
        let output_file = self.output.as_ref().filter(|it| it.is_file() && self.is_ripgrep());
        Ok(Walk {
            manner: self.manner(),
            operands: settings.operands.iter().map(PathBuf::from).collect(),
            stdin_label: settings.label.clone().unwrap_or("(standard input)".into()).into(),
            directories: match is_project {
                true => Directories::Recurse,
                false => settings.directories.unwrap_or(Directories::Read),
            },
            devices: settings.devices,
            follows_links: settings.follows_links,
            max_depth: settings.max_depth.unwrap_or(usize::MAX),
            file_filter: NameFilter::new(&self.file_rules()?, self.charset)?,
            directory_filter: NameFilter::new(&directory_rules.collect::<Vec<_>>(), self.charset)?,
            globs: match settings.globs_fold_case {
                true => self.choice(&[], &[&globs[..], caseless_globs].concat())?,
                false => self.choice(globs, caseless_globs)?,
            },
            types: self.types()?,
            is_project,
            skips_hidden: is_project && !settings.shows_hidden,
            ignoring: self.ignoring(),
            max_size: settings.max_size,
            keeps_to_file_system: settings.keeps_to_file_system,
            unwanted_file: output_file.and_then(os::file_id),
            order: settings.order.unwrap_or(if is_in_name_order {
                Order::Names
            } else {
                Order::AsListed
            }),
            explains: settings.explains,
        })
    }

    fn wildcards(&self) -> Wildcards {
        match () {
            _ if self.is_ripgrep() => Wildcards::Ripgrep,
            _ if self.settings.is_bytes => Wildcards::Bytes,
            _ => Wildcards::Characters,
        }
    }

    /// Globs that heed case, and after them ones that do not.
    pub(super) fn choice(
        &self,
        exact: &[OsString],
        caseless: &[OsString],
    ) -> Result<Option<Choice>> {
        let each = exact.iter().map(|it| (it, false)).chain(caseless.iter().map(|it| (it, true)));
        let globs = each.map(|(text, ignores_case)| Glob {
            text: text.as_encoded_bytes().into(),
            ignores_case,
        });
        Choice::new(&globs.collect::<Vec<_>>(), self.wildcards())
    }

    fn types(&self) -> Result<Option<Choice>> {
        let Settings { types, type_changes, .. } = &self.settings;
        if types.is_empty() && type_changes.is_empty() {
            return Ok(None);
        }
        Types::new(type_changes, self.manner())?.choose(types, self.wildcards())
    }

    fn ignoring(&self) -> Ignoring {
        let settings = &self.settings;
        let Unread { dot, vcs, exclude, global, parents } =
            if settings.is_project { settings.unread } else { Unread::all(true) };
        let sources = Sources {
            dot: !dot,
            gitignore: !vcs,
            exclude: !vcs && !exclude,
            global: !vcs && !global,
            parents: !parents,
        };
        let by_default =
            if self.is_ripgrep() { Outside::Nowhere } else { Outside::FromWorkingDirectory };
        let mut ignoring =
            Ignoring::new(self.manner(), sources, settings.outside.unwrap_or(by_default));
        ignoring.ignores_case = settings.ignore_files_fold_case;
        ignoring.reports_faults =
            !(settings.hides_ignore_faults || settings.hides_faults && self.is_ripgrep());
        ignoring.with_files(if settings.skips_ignore_files { &[] } else { &settings.ignore_files })
    }

    /// The rules for the names of files, in the order in which they were given.
    fn file_rules(&self) -> Result<Vec<Rule>> {
        let mut rules = Vec::new();
        let rule = |glob: &[u8], includes: bool| Rule { glob: glob.to_vec(), includes };
        for given in &self.settings.name_rules {
            match given {
                NameRule::Include(glob) => rules.push(rule(glob.as_encoded_bytes(), true)),
                NameRule::Exclude(glob) => rules.push(rule(glob.as_encoded_bytes(), false)),
                NameRule::ExcludeFrom(path) => {
                    let lines = read_lines(path, self.decoding())?;
                    let globs = lines.iter().map(|line| line.trim_ascii_end());
                    rules.extend(
                        globs.filter(|glob| !glob.is_empty()).map(|glob| rule(glob, false)),
                    );
                }
            }
        }
        Ok(rules)
    }
}
