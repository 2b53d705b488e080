//! The settings, with what is needed to fill in their defaults.

use std::fs::Metadata;
use std::thread::available_parallelism;

use anyhow::Result;

use super::flags::Vocabulary;
use super::locale;
use super::settings::Settings;
use crate::input::{Boms, Decoding};
use crate::os;
use crate::pattern::Charset;
use crate::program::Manner;

/// `options`, `inputs` and `output` give it the methods that derive each stage's options.
pub struct Reading {
    pub vocabulary: Vocabulary,
    pub settings: Settings,
    pub charset: Charset,
    /// Where standard output goes.
    pub output: Option<Metadata>,
}

impl Reading {
    pub fn new(vocabulary: Vocabulary, settings: Settings) -> Result<Reading> {
        let charset = match vocabulary {
            Vocabulary::Grep if locale::is_utf8()? => Charset::Utf8,
            Vocabulary::Own if !settings.is_bytes => Charset::LenientUtf8,
            Vocabulary::Ripgrep if !settings.is_bytes => Charset::Utf8,
            _ => Charset::Bytes,
        };
        Ok(Reading { vocabulary, settings, charset, output: os::stdout()?.metadata().ok() })
    }

    pub fn is_ripgrep(&self) -> bool {
        self.vocabulary == Vocabulary::Ripgrep
    }

    pub fn manner(&self) -> Manner {
        if self.is_ripgrep() { Manner::Ripgrep } else { Manner::Grep }
    }

    pub fn threads(&self) -> usize {
        match self.settings.threads {
            0 => available_parallelism().map_or(1, usize::from),
            threads => threads,
        }
    }

    /// Whether byte-order marks and CRLF are seen through unless a flag says otherwise.
    fn is_lenient(&self) -> bool {
        self.charset == Charset::LenientUtf8 && !self.settings.is_raw
    }

    pub fn decoding(&self) -> Decoding {
        let boms = match () {
            _ if self.settings.ignores_boms => Boms::Unheeded,
            _ if self.is_ripgrep() => Boms::Removed,
            _ if self.is_lenient() => Boms::SeenThrough,
            _ => Boms::Unheeded,
        };
        // Only ripgrep replaces the stray bytes of text that is said to be UTF-8.
        let named =
            self.settings.encoding.filter(|&it| it != encoding_rs::UTF_8 || self.is_ripgrep());
        Decoding { boms, named }
    }

    pub fn terminator(&self) -> u8 {
        if self.settings.null_data { 0 } else { b'\n' }
    }

    pub fn heeds_crlf(&self) -> bool {
        self.settings.crlf.unwrap_or(self.is_lenient()) && !self.settings.null_data
    }
}
