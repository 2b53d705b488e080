//! Running the DFA from left to right.
//!
//! The fast loop takes plain cached transitions and nothing else. Whatever stops it is dealt with
//! out of line, so that it keeps its registers.

use super::accel::REST;
use super::input::Input;
use super::key::Start;
use super::lazy::Dfa;
use super::run::{Run, TrackEnd, TrackSpan, Tracker};
use super::transition::{Tags, Transition, TransitionId, UNCACHED};
use crate::nfa::{Class, Oracle, Reader};
use crate::unicode::utf8;

impl Dfa {
    /// Steps until it takes a transition that is dead or has one of the tags `stop`, and returns
    /// its tags. Returns none on reaching the input's limit. The edge is always dead.
    #[inline(never)]
    pub fn advance(
        &mut self,
        run: &mut Run,
        input: &Input<'_>,
        stop: Tags,
        oracle: &mut dyn Oracle,
    ) -> Tags {
        self.drive(run, input, stop | Tags::DEAD, oracle, &mut TrackSpan)
    }

    /// As `advance`, but stops at any match too, and does not learn where that starts.
    #[inline(never)]
    pub fn seek(
        &mut self,
        run: &mut Run,
        input: &Input<'_>,
        stop: Tags,
        oracle: &mut dyn Oracle,
    ) -> Tags {
        self.drive(run, input, stop | Tags::MATCH | Tags::DEAD, oracle, &mut TrackEnd)
    }

    /// The end of the shortest match at the start of the text.
    #[inline(always)]
    pub fn shortest_prefix(&mut self, text: &[u8], oracle: &mut dyn Oracle) -> Option<usize> {
        self.prefix::<TrackEnd>(text, Tags::MATCH | Tags::DEAD, oracle)
    }

    /// The end of the match that the pattern prefers there.
    #[inline(always)]
    pub fn preferred_prefix(&mut self, text: &[u8], oracle: &mut dyn Oracle) -> Option<usize> {
        self.prefix::<TrackSpan>(text, Tags::DEAD, oracle)
    }

    #[inline(always)]
    fn prefix<T: Tracker>(
        &mut self,
        text: &[u8],
        stop: Tags,
        oracle: &mut dyn Oracle,
    ) -> Option<usize> {
        let mut run = self.start(text, 0, Start::Anchored);
        self.drive(&mut run, &Input::whole(text), stop, oracle, &mut T::default());
        run.match_end()
    }

    #[inline(always)]
    pub(super) fn drive<T: Tracker>(
        &mut self,
        run: &mut Run,
        input: &Input<'_>,
        stop: Tags,
        oracle: &mut dyn Oracle,
        tracker: &mut T,
    ) -> Tags {
        loop {
            let (alphabet, from) = (&self.machine.program.alphabet, run.at);
            let (class, len) =
                match self.step_cached(alphabet.byte_reader(), run, input, T::pause(stop), tracker)
                {
                    Some(symbol) => symbol,
                    None if run.at >= input.limit => {
                        self.steps += (run.at - from) as u64;
                        return Tags::NONE;
                    }
                    None if run.at >= input.text.len() => (alphabet.edge(), 0),
                    None => (alphabet.escape(), 0),
                };
            self.steps += (run.at - from) as u64;
            let transition = self.transition(run.state, class);
            if transition.tags.has(stop) && !transition.is_unresolved() {
                self.take(run, transition, run.state + usize::from(class), len, tracker);
                return transition.tags;
            }
            let tags = self.step_slowly(run, input, stop, oracle, tracker);
            if tags.has(stop) {
                return tags;
            }
        }
    }

    /// Returns the symbol whose transition has a flag in `pause`, unless it just ran far enough.
    #[inline(always)]
    fn step_cached<R: Reader, T: Tracker>(
        &self,
        reader: R,
        saved: &mut Run,
        input: &Input<'_>,
        pause: Tags,
        saved_tracker: &mut T,
    ) -> Option<(Class, usize)> {
        self.check_generation(saved);
        let (text, end) = (input.text, input.text.len().min(input.limit).min(saved.at + REST));
        let (mut run, mut tracker) = (*saved, std::mem::take(saved_tracker));
        let text = if R::IS_BYTEWISE { &text[..end] } else { text };
        let table = self.rows();
        let mut step = |run: &mut Run, (class, len): (Class, usize)| {
            let transition = table.get(run.state, class);
            if transition.tags.has(pause) {
                return Some((class, len));
            }
            if !T::ONLY_STOPS {
                let id = run.state + usize::from(class);
                tracker.track(run, transition, id);
            }
            (run.state, run.at) = (transition.next as usize, run.at + len);
            None
        };
        let stopped_by = 'fast: {
            while R::IS_BYTEWISE
                && T::IS_LIGHT
                && let Some(four) = text.get(run.at..run.at + 4)
            {
                for at in 0..4 {
                    if let symbol @ Some(_) = step(&mut run, reader.read(four, at)) {
                        break 'fast symbol;
                    }
                }
            }
            while run.at < end {
                let symbol = reader.read(text, run.at);
                if step(&mut run, symbol).is_some() {
                    break 'fast Some(symbol);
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
        transition: Transition,
        id: TransitionId,
        len: usize,
        tracker: &mut impl Tracker,
    ) {
        tracker.track(run, transition, id);
        (run.state, run.at) = (transition.next as usize, run.at + len);
        self.steps += len as u64;
    }

    /// Gets past whatever the fast loop over bytes cannot. Returns the tags of the last transition.
    #[inline(never)]
    fn step_slowly<T: Tracker>(
        &mut self,
        run: &mut Run,
        input: &Input<'_>,
        stop: Tags,
        oracle: &mut dyn Oracle,
        tracker: &mut T,
    ) -> Tags {
        let pause = T::pause(stop);
        let (alphabet, text, from) = (&self.machine.program.alphabet, input.text, run.at);
        let symbol = match text.get(from).map(|_| alphabet.byte_reader().read(text, from)) {
            None => Some((alphabet.edge(), 0)),
            Some((class, _)) if class == alphabet.escape() => {
                // Decoding is slower, so it does not go on after a lone character in ASCII text.
                let is_lone = text[from..].get(4..20).is_some_and(<[u8]>::is_ascii);
                let input = &input.until(if is_lone { from + 4 } else { usize::MAX });
                let symbol = self.step_cached(alphabet.char_reader(), run, input, pause, tracker);
                if is_lone && symbol.is_none() {
                    self.steps += (run.at - from) as u64;
                    return Tags::NONE;
                }
                symbol
            }
            symbol => {
                symbol.filter(|&(class, _)| self.transition(run.state, class).tags.has(pause))
            }
        };
        self.steps += (run.at - from) as u64;
        let Some((class, len)) = symbol else {
            if run.at < text.len().min(input.limit) {
                self.accelerators.count_rest(&mut self.store, run.row());
            }
            return Tags::NONE;
        };

        let mut id = run.state + usize::from(class);
        if self.transition(run.state, class).is_unresolved() {
            id = self.resolve(run, class, text, oracle);
        }
        let transition = self.store.table[id];
        self.take(run, transition, id, len, tracker);
        if transition.tags.has(T::ACCELERATED) && !transition.tags.has(stop) {
            let within = &text[..input.limit.clamp(run.at, text.len())];
            let mut end = self.accelerators.cross(&mut self.store, run.row(), within, run.at);
            if end == within.len() && self.alphabet().decodes() {
                end = utf8::floor_boundary(text, end);
            }
            self.steps += (end - run.at) as u64;
            self.crossed += (end - run.at) as u64;
            if end > run.at && transition.tags.has(Tags::MATCH | Tags::FRESH) {
                // Each symbol crossed had the same effect, so the last stands for them all.
                let (class, len) = self.alphabet().before(text, end);
                run.at = end - len;
                tracker.track(run, transition, run.state + usize::from(class));
            }
            run.at = end;
        } else if transition.next == UNCACHED && transition.tags == Tags::NONE {
            self.simulate(run, text, input.limit);
        }
        transition.tags
    }
}
