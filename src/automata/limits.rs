//! Bounds on the constructions that can blow up.

use super::error::{Error, ErrorKind, Result};

const DEFAULT_STATES: usize = 1_000_000;

/// The steps allowed for each state of the limit. A step is about one state looked at.
const STEPS_PER_STATE: usize = 400;

/// The steps charged for keeping four bytes, so that one budget bounds both time and memory.
const STEPS_PER_CELL: usize = 10;

/// The bytes that reading a file may keep, for each state of the limit.
const READ_BYTES_PER_STATE: usize = 1000;

/// Where a construction gives up. A machine passes its limits on to those made from it.
///
/// ```
/// use rxmatch::automata::{ErrorKind, Limits, Nfa};
///
/// let mut limits = Limits::default();
/// limits.max_states = 100;
/// let machine = Nfa::from_pattern("[ab]*a[ab]{9}")?.with_limits(limits);
/// assert_eq!(machine.minimize().unwrap_err().kind(), ErrorKind::StateLimit);
/// # Ok::<(), rxmatch::automata::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The most states that one construction may make, 1,000,000 by default. Above the default,
    /// the time and memory allowed for large subsets and wide alphabets grow in proportion.
    pub max_states: usize,
    /// The most characters in a pattern made from a machine, 200,000 by default.
    pub max_pattern_length: usize,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { max_states: DEFAULT_STATES, max_pattern_length: 200_000 }
    }
}

impl Limits {
    /// The number of states that time and memory are allowed for.
    pub(super) fn scale(self) -> usize {
        self.max_states.max(DEFAULT_STATES)
    }

    pub(super) fn too_many_states(self) -> Error {
        let message = format!("the machine needs more than {} states", self.max_states);
        Error::new(ErrorKind::StateLimit, message)
    }

    fn too_large(self, what: &str) -> Error {
        let message =
            format!("the {what} is larger than a limit of {} states allows", self.scale());
        Error::new(ErrorKind::StateLimit, message)
    }

    pub(super) fn too_long(self) -> Error {
        let limit = self.max_pattern_length;
        let message = format!("no pattern of at most {limit} characters was found");
        Error::new(ErrorKind::PatternLengthLimit, message)
    }
}

/// The memory that is left while a file is read. Two bytes of a file can take a hundred to hold,
/// so its size alone is no bound.
#[derive(Clone, Copy)]
pub(super) struct Memory {
    limits: Limits,
    bytes: usize,
}

impl Memory {
    pub fn new(limits: Limits) -> Memory {
        Memory { limits, bytes: limits.scale().saturating_mul(READ_BYTES_PER_STATE) }
    }

    pub fn limits(self) -> Limits {
        self.limits
    }

    pub fn take(&mut self, bytes: usize) -> Result<()> {
        self.bytes = self.bytes.checked_sub(bytes).ok_or_else(|| self.limits.too_large("file"))?;
        Ok(())
    }
}

/// What is left of the limits during one construction.
#[derive(Clone, Debug)]
pub(super) struct Budget {
    pub limits: Limits,
    steps: usize,
}

impl Budget {
    pub fn new(limits: Limits) -> Budget {
        Budget { limits, steps: limits.scale().saturating_mul(STEPS_PER_STATE) }
    }

    /// A budget for an attempt that is worth only `states` states.
    pub fn trial(limits: Limits, states: usize) -> Budget {
        let max_states = states.min(limits.max_states);
        Budget {
            limits: Limits { max_states, ..limits },
            steps: states.saturating_mul(4 * STEPS_PER_STATE),
        }
    }

    pub fn allow_states(&self, count: usize) -> Result<()> {
        // State ids are 32 bits wide, and closures number some more nodes after them.
        let fits = count <= self.limits.max_states.min(1 << 30);
        if fits { Ok(()) } else { Err(self.limits.too_many_states()) }
    }

    pub fn work(&mut self, steps: usize) -> Result<()> {
        self.steps = self.steps.checked_sub(steps).ok_or_else(|| self.limits.too_large("job"))?;
        Ok(())
    }

    pub fn store(&mut self, cells: usize) -> Result<()> {
        self.work(cells.saturating_mul(STEPS_PER_CELL))
    }
}
