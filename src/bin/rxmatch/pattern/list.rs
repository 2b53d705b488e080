//! Patterns from the command line and from files, one a line.

use std::fmt::Display;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};

use crate::input::{Boms, Decoding, UTF8_BOM};
use crate::{os, program};

#[derive(Default)]
pub struct PatternList {
    /// Each source's file, if it has one, and its lines.
    sources: Vec<(Option<PathBuf>, Vec<Vec<u8>>)>,
}

#[derive(Clone, Copy)]
pub struct Pattern<'l> {
    pub text: &'l [u8],
    file: Option<&'l Path>,
    line: usize,
}

impl Pattern<'_> {
    /// A message that says where the pattern came from.
    pub fn blame(self, cause: impl Display) -> String {
        match self.file {
            Some(file) => format!("{}:{}: {cause}", file.display(), self.line),
            None => cause.to_string(),
        }
    }
}

impl PatternList {
    pub fn new<'a>(patterns: impl IntoIterator<Item = &'a [u8]>) -> PatternList {
        PatternList { sources: vec![(None, patterns.into_iter().map(<[u8]>::to_vec).collect())] }
    }

    pub fn add_file(&mut self, path: &Path, decoding: Decoding) -> Result<()> {
        self.sources.push((Some(path.to_owned()), read_lines(path, decoding)?));
        Ok(())
    }

    pub fn iter(&self) -> impl Iterator<Item = Pattern<'_>> {
        self.sources.iter().flat_map(|(file, lines)| {
            lines.iter().zip(1..).map(|(text, line)| Pattern { text, file: file.as_deref(), line })
        })
    }

    /// The list with `texts` in place of its own, from the same files and lines.
    pub(super) fn respelled(&self, texts: Vec<String>) -> PatternList {
        let mut texts = texts.into_iter().map(String::into_bytes);
        let sources = self.sources.iter();
        let sources =
            sources.map(|(file, old)| (file.clone(), texts.by_ref().take(old.len()).collect()));
        PatternList { sources: sources.collect() }
    }

    pub fn is_empty(&self) -> bool {
        self.iter().next().is_none()
    }
}

/// The lines of a file of patterns or globs, however it was saved. `-` is standard input.
pub fn read_lines(path: &Path, decoding: Decoding) -> Result<Vec<Vec<u8>>> {
    let mut bytes = Vec::new();
    let file = if path.as_os_str() == "-" { os::stdin() } else { File::open(path) };
    file.and_then(|mut file| file.read_to_end(&mut bytes))
        .map_err(|error| anyhow!("{}: {}", path.display(), program::describe(&error)))?;

    // `--encoding` describes the text to be searched, and the patterns may well be UTF-8.
    let is_utf8 = str::from_utf8(&bytes).is_ok() && !bytes.contains(&0);
    if let Some(encoding) = decoding.encoding_of(&bytes).filter(|_| !is_utf8) {
        bytes = encoding.decode_with_bom_removal(&bytes).0.into_owned().into_bytes();
    }
    let is_lenient = decoding.boms != Boms::Unheeded;
    let text = bytes.strip_prefix(UTF8_BOM).filter(|_| is_lenient).unwrap_or(&bytes);
    let lines = text.split_inclusive(|&byte| byte == b'\n').map(|line| {
        let without_crlf = line.strip_suffix(b"\r\n").filter(|_| is_lenient);
        without_crlf.or(line.strip_suffix(b"\n")).unwrap_or(line).to_vec()
    });
    Ok(lines.collect())
}
