//! The compiled patterns, which every strategy works from.

use std::sync::{Arc, OnceLock};

use super::cache::{Cache, Role};
use super::names::{self, Names};
use super::pool::Pool;
use super::probes::{Bodies, Probes};
use super::settings::Settings;
use crate::Error;
use crate::dfa::{self, Dfa, NoteKind};
use crate::nfa::{Machine, Preference, Program, Reading, Shape, nearest_symbols};
use crate::payoff::Payoff;
use crate::prefilter::PrefilterState;
use crate::syntax::hir::{Hir, Node, Side, UNBOUNDED};
use crate::syntax::{self, Options};
use crate::tuning::Knob;
use crate::unicode::utf8;
use crate::vector::Isa;

pub(crate) struct Core {
    pub names: Arc<Names>,
    pub static_groups: Option<usize>,
    /// It only rules text out, for a pattern that needs a backtracker.
    #[cfg_attr(not(feature = "fancy"), allow(dead_code))]
    pub is_superset: bool,
    pub(super) settings: Settings,
    pub(super) program: Arc<Program>,
    /// For each [`Shape`], built when first needed.
    machines: [OnceLock<Machine>; 3],
    bodies: Arc<Bodies>,
    first_bytes: OnceLock<Box<[bool; 256]>>,
    pub(super) min_len: usize,
    pub(super) max_len: usize,
    /// It has `\K`, so only finding its groups tells where a match starts.
    pub(super) moves_start: bool,
    /// It has `\G`, whose place only its own searcher knows, so it cannot be searched in parts.
    #[cfg_attr(not(feature = "fancy"), allow(dead_code))]
    pub uses_search_start: bool,
    /// It has groups inside a look-around.
    pub(super) captures_around: bool,
    /// Its symbols are characters.
    pub(super) decodes: bool,
    pub(super) pool: Pool<Cache>,
}

impl Core {
    pub(super) fn new(sources: &[String], mut settings: Settings) -> Result<Core, Error> {
        let given = &settings.syntax.clone();
        let options = Options {
            size_limit: settings
                .size_limit
                .unwrap_or_else(|| syntax::default_size_limit(sources, given)),
            // Inside a record that ends otherwise, `.` and `(?m)` still go by line feeds.
            line_terminator: settings.lines.map_or(given.line_terminator, |_| b'\n'),
            ..*given
        };
        let too_big = || Error::CompiledTooBig(options.size_limit);
        let mut parsed = syntax::parse(sources, &options)?;
        if settings.is_set {
            parsed.iter_mut().for_each(|parsed| parsed.names.fill(None));
        }
        let mut counts = parsed.iter().map(|parsed| parsed.static_groups);
        let static_groups =
            counts.next().unwrap_or(Some(0)).filter(|&n| counts.all(|m| m == Some(n)));
        // A shortcut may start the DFA where no search starts, or find several matches at once.
        let uses_search_start = parsed.iter().any(|it| it.uses.search_start.is_some());
        settings.tuning.shortcuts &= !uses_search_start;
        let is_superset = parsed.iter().any(|it| it.uses.backtracking);
        let (mut hirs, names) = names::share_groups(parsed);
        let mut reading = if options.utf8 { Reading::Chars } else { Reading::Bytes };
        if let Some(rules) = settings.lines {
            hirs = vec![rules.confine(hirs, given.line_terminator, &options).ok_or_else(too_big)?];
            reading = Reading::Lines(given.line_terminator);
        }
        let program = Program::new(hirs, reading, &options)?;
        let core = Core::of_program(program, Arc::new(names), static_groups, settings);
        let core = Core { is_superset, uses_search_start, ..core };
        (core.bodies.nesting_size() <= options.size_limit).then_some(core).ok_or_else(too_big)
    }

    /// A core for some of this one's patterns, or for some branches of its pattern, with the same
    /// groups. They are within the size limit already.
    pub(super) fn part(&self, hirs: Vec<Hir>, settings: Settings) -> Result<Core, Error> {
        let given = &self.settings.syntax;
        let line_terminator = self.settings.lines.map_or(given.line_terminator, |_| b'\n');
        let options = Options { size_limit: usize::MAX, line_terminator, ..*given };
        let program = Program::new(hirs, self.program.reading, &options)?;
        Ok(Core::of_program(program, Arc::clone(&self.names), self.static_groups, settings))
    }

    fn of_program(
        program: Program,
        names: Arc<Names>,
        static_groups: Option<usize>,
        settings: Settings,
    ) -> Core {
        let program = Arc::new(program);
        let (hirs, bodies) = (&program.patterns, Arc::new(Bodies::new(&program)));
        Core {
            names,
            static_groups,
            is_superset: false,
            uses_search_start: false,
            settings,
            machines: Default::default(),
            bodies,
            first_bytes: OnceLock::new(),
            min_len: hirs.iter().map(|hir| hir.min_len).min().unwrap_or(UNBOUNDED),
            max_len: hirs.iter().map(|hir| hir.max_len).max().unwrap_or(0),
            moves_start: hirs.iter().any(|hir| hir.any(|node| matches!(node, Node::Keep))),
            captures_around: !program.checks.capturing.is_empty(),
            decodes: program.alphabet.decodes(),
            pool: Pool::default(),
            program,
        }
    }

    pub(super) fn patterns(&self) -> &[Hir] {
        &self.program.patterns
    }

    #[cfg(feature = "fancy")]
    pub fn has_node(&self, test: fn(&Node) -> bool) -> bool {
        self.patterns().iter().any(|hir| hir.any(test))
    }

    /// Whether every match touches the start (`Behind`) or the end (`Ahead`) of the text.
    pub(super) fn is_anchored(&self, side: Side) -> bool {
        self.settings.lines.is_none() && self.patterns().iter().all(|hir| hir.is_anchored(side))
    }

    /// Whether a match might start with `byte`. Most of a lexer's attempts end here.
    #[inline(always)]
    pub(super) fn may_start_with(&self, byte: u8) -> bool {
        self.first_bytes.get_or_init(|| self.find_first_bytes())[usize::from(byte)]
    }

    #[cold]
    fn find_first_bytes(&self) -> Box<[bool; 256]> {
        let mut bytes = Box::new([!self.settings.tuning.shortcuts; 256]);
        for pattern in self.patterns() {
            match nearest_symbols(pattern, Side::Ahead).filter(|_| pattern.min_len > 0) {
                Some(set) => utf8::spell(&set, &mut |ranges| {
                    bytes[usize::from(ranges[0].0)..=usize::from(ranges[0].1)].fill(true);
                }),
                None => bytes.fill(true),
            }
        }
        bytes
    }

    pub(super) fn isa(&self) -> Isa {
        Isa::detect(self.settings.tuning.vectors)
    }

    /// The DFA for asking whether anything matches. A set's shares its states with `matches`.
    #[inline(always)]
    pub(super) fn earliest_role(&self) -> Role {
        if self.settings.is_set { Role::Every } else { Role::Leftmost }
    }

    pub(super) fn machine(&self, shape: Shape) -> &Machine {
        self.machines[shape as usize]
            .get_or_init(|| Machine::new(&self.program, self.program.nfa(shape)))
    }

    pub(super) fn dfa_config(&self) -> dfa::Config {
        let Settings { dfa_size_limit, trusts_utf8, tuning, ref syntax, .. } = self.settings;
        let size_limit = dfa_size_limit
            .unwrap_or_else(|| Knob::new(dfa::suitable_limit(&self.program), 0).get());
        dfa::Config { size_limit, utf8: syntax.utf8 && trusts_utf8, tuning }
    }

    /// The DFA for `role` among `dfas`.
    #[inline(always)]
    pub(super) fn dfa<'c>(&self, dfas: &'c mut [Option<Box<Dfa>>; 6], role: Role) -> &'c mut Dfa {
        dfas[role as usize].get_or_insert_with(|| self.new_dfa(role))
    }

    #[cold]
    fn new_dfa(&self, role: Role) -> Box<Dfa> {
        let Settings { preference, is_set, .. } = self.settings;
        let patterns = if is_set { NoteKind::Patterns } else { NoteKind::None };
        let built = |shape: Shape| self.machine(shape).clone();
        let (machine, preference, notes) = match role {
            Role::Leftmost => (built(Shape::Forward), preference, patterns),
            Role::Every => (built(Shape::Forward), Preference::All, patterns),
            Role::Lanes => (built(Shape::Forward), Preference::All, NoteKind::None),
            Role::Reverse => (built(Shape::Reverse), Preference::All, NoteKind::None),
            Role::Groups => (built(Shape::Capturing), preference, NoteKind::Moves),
            Role::Unfinished => {
                let nfa = self.program.nfa(Shape::Reverse).starting_anywhere();
                (Machine::new(&self.program, nfa), Preference::All, NoteKind::None)
            }
        };
        Box::new(Dfa::new(machine, preference, notes, self.dfa_config()))
    }

    #[cold]
    pub(super) fn new_cache(&self) -> Cache {
        let may_use_one_pass = self.settings.tuning.shortcuts && self.names.len() > 1;
        Cache {
            dfas: Default::default(),
            probes: Probes::new(&self.bodies, self.dfa_config()),
            prefilter: PrefilterState::new(self.program.size()),
            one_pass: if may_use_one_pass { Payoff::default() } else { Payoff::NEVER },
            skim: Default::default(),
            joint_matches: Payoff::default(),
            batch: Default::default(),
            trail: Default::default(),
            simulation: None,
            spare_marks: Vec::new(),
            names: self.names.has_any().then(|| Arc::new(Arc::clone(&self.names))),
        }
    }
}
