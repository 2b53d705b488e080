//! Everything about a regex that is fixed once it is compiled.

use std::sync::{Arc, OnceLock};

use super::cache::Cache;
use super::find::Search;
use super::lines::LineRules;
use super::names::Names;
use super::pool::Pool;
use crate::Error;
use crate::dfa::{self, Dfa, Notes, Start};
use crate::nfa::{Nfa, Preference, Program, Reading, Shape};
use crate::scan::Scan;
use crate::syntax::hir::{Hir, Node, Side, UNBOUNDED};
use crate::syntax::{self, Options};
use crate::tuning::Tuning;
use crate::vector::Isa;

/// All that a builder can set.
#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub syntax: Options,
    /// `None` suits it to the pattern.
    pub dfa_size_limit: Option<usize>,
    pub stream_limit: usize,
    pub longest: bool,
    /// Matches must tell which pattern they are of, and have no groups.
    pub is_set: bool,
    /// Matches stay within lines.
    pub lines: Option<LineRules>,
    pub tuning: Tuning,
}

impl Settings {
    pub(super) fn preference(&self) -> Preference {
        if self.longest { Preference::Longest } else { Preference::First }
    }

    pub fn new(utf8: bool) -> Settings {
        Settings {
            syntax: Options { utf8, ..Options::default() },
            dfa_size_limit: None,
            stream_limit: 8 << 20,
            longest: false,
            is_set: false,
            lines: None,
            tuning: Tuning::default(),
        }
    }
}

pub(crate) struct Plan {
    pub sources: Vec<String>,
    pub names: Arc<Names>,
    pub(super) settings: Settings,
    pub(super) program: Arc<Program>,
    pub(super) scan: Option<Scan>,
    /// For each [`Shape`], built when first needed.
    nfas: [OnceLock<Arc<Nfa>>; 3],
    pub(super) min_len: usize,
    pub(super) max_len: usize,
    /// A match is always the whole text.
    pub(super) spans_text: bool,
    /// No longer text has a match.
    max_room: usize,
    /// [`Start::Here`] if every match starts at the start of the text.
    pub(super) start: Start,
    pub(super) ends_at_edge: bool,
    /// It has `\K`, so only finding its groups tells where a match starts.
    pub(super) moves_start: bool,
    /// Its matches can be found in batches, which have no room for empty ones or for patterns.
    pub(super) can_batch: bool,
    /// Its groups may be looked for where a match could start, before one is known to.
    pub(super) may_bet: bool,
    /// Its symbols are characters.
    pub(super) decodes: bool,
    pub static_groups: Option<usize>,
    pool: Pool<Cache>,
}

impl Plan {
    pub fn new(sources: Vec<String>, settings: Settings) -> Result<Plan, Error> {
        let (mut hirs, mut names) = (Vec::new(), vec![None]);
        let mut options = settings.syntax.clone();
        if settings.lines.is_some() {
            // Inside a record that ends otherwise, `.` and `(?m)` still go by line feeds.
            options.line_terminator = b'\n';
        }
        for parsed in syntax::parse(&sources, &options)? {
            names.resize(names.len().max(parsed.names.len()), None);
            names
                .iter_mut()
                .zip(parsed.names)
                .for_each(|(kept, name)| *kept = kept.take().or(name));
            hirs.push(parsed.hir);
        }
        if let Some(rules) = settings.lines {
            hirs = vec![rules.confine(hirs, &settings.syntax)];
        }
        let by_chars = settings.syntax.utf8 || settings.lines.is_some();
        let reading = if by_chars { Reading::Chars } else { Reading::Bytes };
        let program = Program::new(hirs, reading, &settings.syntax)?;
        Ok(Plan::for_program(program, sources, Names::new(names), settings))
    }

    fn for_program(
        program: Program,
        sources: Vec<String>,
        names: Names,
        settings: Settings,
    ) -> Plan {
        let hirs = &program.patterns;
        let Tuning { shortcuts, vectors, .. } = settings.tuning;
        let is_anchored = |side: Side| shortcuts && hirs.iter().all(|hir| hir.is_anchored(side));
        let starts_at_edge = is_anchored(Side::Behind);
        let spans_text = starts_at_edge && is_anchored(Side::Ahead);
        let ends_at_edge = !starts_at_edge && !settings.is_set && is_anchored(Side::Ahead);
        let wanted = if settings.is_set { Preference::All } else { settings.preference() };
        let wants_scan = shortcuts && !starts_at_edge;
        let scan = wants_scan.then(|| Scan::new(hirs, wanted, Isa::detect(vectors))).flatten();
        let mut moves_start = false;
        hirs.iter()
            .for_each(|hir| hir.walk(&mut |it| moves_start |= matches!(it.node, Node::Keep)));
        let max_len = hirs.iter().map(|hir| hir.max_len).max().filter(|_| shortcuts);
        let min_len = hirs.iter().map(|hir| hir.min_len).min().unwrap_or(UNBOUNDED);
        Plan {
            can_batch: shortcuts
                && min_len > 0
                && !settings.is_set
                && !scan.as_ref().is_some_and(Scan::lists_matches_quickly),
            scan,
            may_bet: shortcuts && names.len() > 1 && !ends_at_edge,
            decodes: program.alphabet.decodes(),
            nfas: Default::default(),
            min_len,
            max_len: max_len.unwrap_or(UNBOUNDED),
            max_room: max_len.filter(|_| spans_text).unwrap_or(UNBOUNDED),
            static_groups: hirs.first().and_then(Hir::static_groups),
            program: Arc::new(program),
            names: Arc::new(names),
            pool: Pool::default(),
            sources,
            settings,
            start: if starts_at_edge { Start::Here } else { Start::Anywhere },
            ends_at_edge,
            spans_text: spans_text && !moves_start,
            moves_start,
        }
    }

    /// Begins a search, or a series of them over one text.
    #[inline(always)]
    pub fn search(&self) -> Search<'_> {
        Search::new(self, self.pool.get(|| Cache::new(self)))
    }

    /// Whether the bytes of a text from `start` could hold a match at all.
    #[inline]
    pub fn admits(&self, text: &[u8], start: usize) -> bool {
        text.len()
            .checked_sub(start)
            .is_some_and(|room| (self.min_len..=self.max_room).contains(&room))
            && !(self.starts_at_edge() && start > 0)
    }

    #[inline]
    pub(super) fn starts_at_edge(&self) -> bool {
        self.start == Start::Here
    }

    pub(super) fn nfa(&self, shape: Shape) -> &Arc<Nfa> {
        self.nfas[shape as usize].get_or_init(|| Arc::new(self.program.nfa(shape)))
    }

    pub(super) fn dfa_config(&self) -> dfa::Config {
        let Settings { dfa_size_limit, tuning, ref syntax, .. } = self.settings;
        let size_limit = dfa_size_limit.unwrap_or_else(|| dfa::suitable_limit(&self.program));
        dfa::Config { size_limit, utf8: syntax.utf8, tuning }
    }

    #[cold]
    pub(super) fn dfa(&self, shape: Shape, preference: Preference) -> Box<Dfa> {
        let notes = match shape {
            Shape::Capturing => Notes::Moves,
            Shape::Forward if self.settings.is_set => Notes::Patterns,
            _ => Notes::None,
        };
        let machine = (Arc::clone(&self.program), Arc::clone(self.nfa(shape)));
        Box::new(Dfa::new(machine, preference, notes, self.dfa_config()))
    }
}
