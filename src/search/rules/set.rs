//! The rules of a set or of a long alternation, which all threads share.

use std::sync::{Arc, OnceLock};

use super::split;
use crate::core::Program;
use crate::rules::Table;
use crate::search::method::{Method, Strategy};
use crate::syntax::hir::Hir;
use crate::tuning::{Engine, Knob, Shortcut};
use crate::vector::Isa;

/// An alternation is taken for rules from so many branches and states.
const MIN_BRANCHES: Knob = Knob::new(8, 2);
const MIN_STATES: Knob = Knob::new(400, 0);

pub(in crate::search) struct RuleSet {
    pub(super) program: Arc<Program>,
    /// The branches as rules, if it is an alternation with assertions around it.
    branches: OnceLock<Vec<Hir>>,
    table: OnceLock<Table>,
}

impl RuleSet {
    /// Returns `None` if the program is not to be searched apart.
    pub fn of(Method { program, strategy, .. }: &Method) -> Option<RuleSet> {
        let tuning = program.settings.tuning;
        let (is_forced, is_allowed) =
            (tuning.engine == Engine::Rules, tuning.allows(Shortcut::RulesApart));
        let suits = match &program.patterns[..] {
            // A rule that is searched apart starts near its literal, where `\G` must not hold.
            _ if program.uses_search_start => false,
            [pattern] if !program.settings.is_set => {
                let branches = split::count_branches(pattern);
                let is_long = branches >= MIN_BRANCHES.get() && pattern.states >= MIN_STATES.get();
                let runs_forward = matches!(strategy, Strategy::Core | Strategy::Skipping);
                program.min_len > 0
                    && (is_long && runs_forward && is_allowed || is_forced && branches > 1)
            }
            patterns => patterns.len() > 1 && (is_allowed || is_forced),
        };
        suits.then(|| RuleSet {
            program: Arc::clone(program),
            branches: OnceLock::new(),
            table: OnceLock::new(),
        })
    }

    #[inline]
    pub(super) fn hirs(&self) -> &[Hir] {
        match &self.program.patterns[..] {
            [pattern] => match split::bare_branches(pattern) {
                Some(branches) => branches,
                None => self.branches.get_or_init(|| split::wrapped_branches(pattern)),
            },
            patterns => patterns,
        }
    }

    #[inline]
    pub(super) fn table(&self) -> &Table {
        self.table.get_or_init(|| {
            Table::new(self.hirs(), self.program.settings.lines.is_some(), self.isa())
        })
    }

    pub(super) fn isa(&self) -> Isa {
        Isa::detect(self.program.settings.tuning.vectors)
    }
}
