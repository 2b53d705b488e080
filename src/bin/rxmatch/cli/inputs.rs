//! Derives from the flags which files are searched.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::{Args, Flags};
use crate::pattern::read_lines;
use crate::walk::{Choice, Directories, NameFilter, Project, Rule, Walk, choose_types};

impl Args {
    pub fn walk(&self) -> Result<Walk> {
        let flags = &self.flags;
        let last_place = |id: &str| self.matches.indices_of(id).and_then(Iterator::last);
        let recurses = flags.recursive
            || self.is_project()
            || (flags.dereference_recursive
                && last_place("dereference_recursive") > last_place("directories"));
        let directory_rules = flags.exclude_dir.iter().map(|glob| {
            let glob = glob.as_encoded_bytes();
            let len =
                glob.iter().rposition(|&byte| byte != b'/').map_or(glob.len(), |last| last + 1);
            Rule { glob: glob[..len].to_vec(), includes: false }
        });
        let globs: Vec<&[u8]> = flags.glob.iter().map(|glob| glob.as_encoded_bytes()).collect();
        Ok(Walk {
            operands: flags.operands.iter().map(PathBuf::from).collect(),
            stdin_label: PathBuf::from(&flags.label),
            directories: if recurses {
                Directories::Recurse
            } else {
                flags.directories.unwrap_or(Directories::Read)
            },
            devices: flags.devices,
            follows_links: flags.dereference_recursive,
            max_depth: flags.max_depth.unwrap_or(usize::MAX),
            file_filter: NameFilter::new(&self.file_rules()?, self.charset)?,
            directory_filter: NameFilter::new(&directory_rules.collect::<Vec<_>>(), self.charset)?,
            globs: Choice::new(&globs)?,
            types: choose_types(&flags.types, &flags.type_not)?,
            project: (self.is_project())
                .then_some(Project { skips_hidden: !flags.hidden, skips_ignored: !flags.ignored }),
        })
    }

    /// The flags that only mean something in a tree imply `-p`, unless grep's ask for one.
    pub(super) fn is_project(&self) -> bool {
        let Flags { files, hidden, ignored, max_depth, ref glob, ref types, ref type_not, .. } =
            self.flags;
        let is_about_tree = files
            || hidden
            || ignored
            || max_depth.is_some()
            || glob.len() + types.len() + type_not.len() > 0;
        let Flags { project, recursive, dereference_recursive, directories, .. } = self.flags;
        project || is_about_tree && !(recursive || dereference_recursive || directories.is_some())
    }

    pub fn lists_files(&self) -> bool {
        self.flags.files
    }

    /// The rules for the names of files, in the order in which they were given.
    fn file_rules(&self) -> Result<Vec<Rule>> {
        let places = |id: &str| self.matches.indices_of(id).into_iter().flatten();
        let mut rules = Vec::new();
        for (id, globs, includes) in
            [("include", &self.flags.include, true), ("exclude", &self.flags.exclude, false)]
        {
            let rule = |glob: &OsString| Rule { glob: glob.as_encoded_bytes().to_vec(), includes };
            rules.extend(places(id).zip(globs.iter().map(rule)));
        }
        for (place, path) in places("exclude_from").zip(&self.flags.exclude_from) {
            let lines = read_lines(Path::new(path), self.decoding())?;
            let globs =
                lines.iter().map(|line| line.trim_ascii_end()).filter(|glob| !glob.is_empty());
            rules.extend(globs.map(|glob| (place, Rule { glob: glob.to_vec(), includes: false })));
        }
        rules.sort_by_key(|&(place, _)| place);
        Ok(rules.into_iter().map(|(_, rule)| rule).collect())
    }
}
