//! Running the DFA from left to right.
//!
//! A *sprint* takes plain cached transitions and nothing else. Whatever stops it is dealt with out
//! of line, so that the loop keeps its registers.

use super::entry::{Entry, Flags};
use super::lazy::{Dfa, Start};
use super::run::{End, Run, Span, Tracker};
use crate::nfa::{Class, Oracle, PatternId, Reader};

/// After this many bytes with no stop, skipping is given another chance.
const LONG_SPRINT: usize = 4096;

/// A text, of which more may be still to come.
#[derive(Clone, Copy)]
pub(crate) struct Input<'t> {
    pub text: &'t [u8],
    /// Symbols from here on are not stepped over. Past the end of the text is the edge.
    pub limit: usize,
}

impl<'t> Input<'t> {
    #[inline]
    pub fn whole(text: &'t [u8]) -> Input<'t> {
        Input { text, limit: usize::MAX }
    }

    #[inline]
    pub fn is_whole(&self) -> bool {
        self.limit == usize::MAX
    }

    #[inline]
    pub fn until(self, limit: usize) -> Input<'t> {
        Input { limit: self.limit.min(limit), ..self }
    }

    #[inline(always)]
    fn sprint_end(&self, from: usize) -> usize {
        self.text.len().min(self.limit).min(from + LONG_SPRINT)
    }
}

impl Dfa {
    /// Steps until it takes a transition that is dead or has one of the flags `stop`, and returns
    /// its flags. Returns none on reaching the input's limit. The edge is always dead.
    #[inline(never)]
    pub fn advance(
        &mut self,
        run: &mut Run,
        input: &Input<'_>,
        stop: Flags,
        oracle: &mut dyn Oracle,
    ) -> Flags {
        self.drive(run, input, stop | Flags::DEAD, oracle, &mut Span)
    }

    /// As `advance`, but stops at any match too, and does not learn where that starts.
    #[inline(never)]
    pub fn seek(
        &mut self,
        run: &mut Run,
        input: &Input<'_>,
        stop: Flags,
        oracle: &mut dyn Oracle,
    ) -> Flags {
        self.drive(run, input, stop | Flags::MATCH | Flags::DEAD, oracle, &mut End)
    }

    /// The end of the shortest match at the start of the text.
    #[inline(always)]
    pub fn shortest_prefix(&mut self, text: &[u8], oracle: &mut dyn Oracle) -> Option<usize> {
        self.prefix::<End>(text, Flags::MATCH | Flags::DEAD, oracle)
    }

    /// The end of the match that the pattern prefers there.
    #[inline(always)]
    pub fn preferred_prefix(&mut self, text: &[u8], oracle: &mut dyn Oracle) -> Option<usize> {
        self.prefix::<Span>(text, Flags::DEAD, oracle)
    }

    #[inline(always)]
    fn prefix<T: Tracker>(
        &mut self,
        text: &[u8],
        stop: Flags,
        oracle: &mut dyn Oracle,
    ) -> Option<usize> {
        let mut run = self.start(text, 0, Start::Here);
        self.drive(&mut run, &Input::whole(text), stop, oracle, &mut T::default());
        run.has_match().then_some(run.end)
    }

    #[inline(always)]
    pub(super) fn drive<T: Tracker>(
        &mut self,
        run: &mut Run,
        input: &Input<'_>,
        stop: Flags,
        oracle: &mut dyn Oracle,
        tracker: &mut T,
    ) -> Flags {
        loop {
            let (alphabet, from) = (&self.program.alphabet, run.at);
            let (class, len) =
                match self.sprint(alphabet.byte_reader(), run, input, T::pause(stop), tracker) {
                    Some(symbol) => symbol,
                    None if run.at >= input.limit => {
                        self.steps += (run.at - from) as u64;
                        return Flags::NONE;
                    }
                    None if run.at >= input.text.len() => (alphabet.edge(), 0),
                    None => (alphabet.escape(), 0),
                };
            self.steps += (run.at - from) as u64;
            let entry = self.entry(run.state, class);
            if entry.flags.has(stop) && !entry.flags.has(Flags::UNKNOWN | Flags::PROBE) {
                self.take(run, (entry, run.state + usize::from(class)), len, tracker);
                return entry.flags;
            }
            let flags = self.step_with_care(run, input, stop, oracle, tracker);
            if flags.has(stop) {
                return flags;
            }
        }
    }

    /// Returns the symbol whose transition has a flag in `pause`, unless it just ran far enough.
    #[inline(always)]
    fn sprint<R: Reader, T: Tracker>(
        &self,
        reader: R,
        saved: &mut Run,
        input: &Input<'_>,
        pause: Flags,
        saved_tracker: &mut T,
    ) -> Option<(Class, usize)> {
        let (text, end) = (input.text, input.sprint_end(saved.at));
        let (mut run, mut tracker) = (*saved, std::mem::take(saved_tracker));
        let text = if R::IS_BYTEWISE { &text[..end] } else { text };
        let table = self.store.table.as_ptr();
        let mut step = |run: &mut Run, (class, len): (Class, usize)| {
            // SAFETY: as in `entry`.
            let entry = unsafe { *table.add(class.into()).add(run.state) };
            if entry.flags.has(pause) {
                return Some((class, len));
            }
            if !T::ONLY_STOPS {
                let index = run.state + usize::from(class);
                tracker.track(run, entry, index);
            }
            (run.state, run.at) = (entry.next as usize, run.at + len);
            None
        };
        let stopped_by = 'sprint: {
            while R::IS_BYTEWISE
                && T::IS_LIGHT
                && let Some(four) = text.get(run.at..run.at + 4)
            {
                for at in 0..4 {
                    if let symbol @ Some(_) = step(&mut run, reader.read(four, at)) {
                        break 'sprint symbol;
                    }
                }
            }
            while run.at < end {
                let symbol = reader.read(text, run.at);
                if step(&mut run, symbol).is_some() {
                    break 'sprint Some(symbol);
                }
            }
            None
        };
        (*saved, *saved_tracker) = (run, tracker);
        stopped_by
    }

    #[inline(always)]
    fn take(
        &mut self,
        run: &mut Run,
        (entry, index): (Entry, usize),
        len: usize,
        tracker: &mut impl Tracker,
    ) {
        tracker.track(run, entry, index);
        (run.state, run.at) = (entry.next as usize, run.at + len);
        self.steps += len as u64;
    }

    /// Gets past whatever a sprint over bytes cannot. Returns the flags of the last transition.
    #[inline(never)]
    fn step_with_care<T: Tracker>(
        &mut self,
        run: &mut Run,
        input: &Input<'_>,
        stop: Flags,
        oracle: &mut dyn Oracle,
        tracker: &mut T,
    ) -> Flags {
        let pause = T::pause(stop);
        let (alphabet, text, from) = (&self.program.alphabet, input.text, run.at);
        let symbol = match text.get(from).map(|_| alphabet.byte_reader().read(text, from)) {
            None => Some((alphabet.edge(), 0)),
            Some((class, _)) if class == alphabet.escape() => {
                // Decoding is slower, so it does not go on after a lone character in ASCII text.
                let is_lone = text[from..].get(4..20).is_some_and(<[u8]>::is_ascii);
                let input = &input.until(if is_lone { from + 4 } else { usize::MAX });
                let symbol = self.sprint(alphabet.char_reader(), run, input, pause, tracker);
                if is_lone && symbol.is_none() {
                    self.steps += (run.at - from) as u64;
                    return Flags::NONE;
                }
                symbol
            }
            symbol => symbol.filter(|&(class, _)| self.entry(run.state, class).flags.has(pause)),
        };
        self.steps += (run.at - from) as u64;
        let Some((class, len)) = symbol else {
            if run.at < text.len().min(input.limit) {
                self.retry_skip(run.row());
            }
            return Flags::NONE;
        };

        let mut index = run.state + usize::from(class);
        if self.entry(run.state, class).flags.has(Flags::UNKNOWN | Flags::PROBE) {
            index = self.resolve(run, class, text, oracle);
        }
        let entry = self.store.table[index];
        self.take(run, (entry, index), len, tracker);
        if entry.flags.has(T::SKIP) && !entry.flags.has(stop) {
            let end = self.skip(run.row(), input, run.at);
            if end > run.at && entry.flags.has(Flags::MATCH | Flags::FRESH) {
                // Each symbol skipped had the same effect, so the last stands for them all.
                let (class, len) = self.program.alphabet.before(text, end);
                let index = run.state + usize::from(class);
                run.at = end - len;
                tracker.track(run, entry, index);
            }
            run.at = end;
        }
        entry.flags
    }

    #[inline(always)]
    pub(super) fn entry(&self, row: usize, class: Class) -> Entry {
        debug_assert!(
            row.is_multiple_of(self.store.stride as usize) && row < self.store.table.len()
        );
        debug_assert!(u32::from(class) < self.store.stride);
        // SAFETY: a run's state is the start of a row, as it comes from this table since its last
        // clearing, and a row has a column for every class of the alphabet and for its escape.
        // docs/performance.md has the gain over indexing.
        unsafe { *self.store.table.as_ptr().add(class.into()).add(row) }
    }

    /// The start of the run's match, if the forward pass could tell.
    #[inline]
    pub fn match_start(&self, run: &Run) -> Option<usize> {
        let flags = self.store.table[run.match_entry].flags;
        match flags.has(Flags::FROM_FRESH) {
            true => Some(run.floor),
            false => flags.has(Flags::EMPTY).then_some(run.end),
        }
    }

    /// The patterns of the run's latest match, if this DFA notes them.
    #[inline]
    pub fn patterns(&self, run: &Run) -> &[PatternId] {
        self.store.note(run.match_entry as u32)
    }
}
