//! Running the DFA from left to right.
//!
//! The fast loop takes plain cached transitions and nothing else. Whatever stops it is dealt with
//! out of line, so that it keeps its registers.

use super::accel::REST;
use super::cursor::{Cursor, TrackEnd, TrackSpan, Tracker};
use super::input::Input;
use super::key::Start;
use super::lazy::Dfa;
use super::store::look_up;
use super::transition::{Tags, Transition, TransitionId};
use crate::nfa::{Class, Oracle, Reader};
use crate::unicode::utf8;

impl Dfa {
    /// Steps until it takes a transition that is dead or has one of the tags `stop`, and returns
    /// its tags. Returns none on reaching the input's limit. The edge is always dead.
    #[inline(never)]
    pub fn advance(&mut self, input: &Input<'_>, stop: Tags, oracle: &mut dyn Oracle) -> Tags {
        self.drive(input, stop | Tags::DEAD, oracle, &mut TrackSpan)
    }

    /// As `advance`, but stops at any match too, and does not learn where that starts.
    #[inline(never)]
    pub fn seek(&mut self, input: &Input<'_>, stop: Tags, oracle: &mut dyn Oracle) -> Tags {
        self.drive(input, stop | Tags::MATCH | Tags::DEAD, oracle, &mut TrackEnd)
    }

    /// A whole search from `at`, with `seek`'s loop. In a short text, starting it apart would show.
    #[inline(never)]
    pub fn earliest_end(
        &mut self,
        text: &[u8],
        at: usize,
        oracle: &mut dyn Oracle,
    ) -> Option<usize> {
        self.start(text, at, Start::Unanchored);
        self.drive(&Input::whole(text), Tags::MATCH | Tags::DEAD, oracle, &mut TrackEnd);
        self.match_end()
    }

    #[inline(always)]
    pub(super) fn drive<T: Tracker>(
        &mut self,
        input: &Input<'_>,
        stop: Tags,
        oracle: &mut dyn Oracle,
        tracker: &mut T,
    ) -> Tags {
        loop {
            let (alphabet, table, mut cursor) =
                (&*self.alphabet, &self.store.table[..], self.cursor);
            let reader = alphabet.byte_reader();
            let symbol =
                match step_cached(table, reader, &mut cursor, input, T::pause(stop), tracker) {
                    None if cursor.at >= input.limit => {
                        self.move_to(cursor);
                        return Tags::NONE;
                    }
                    None if cursor.at >= input.text.len() => Some((alphabet.edge(), 0)),
                    symbol => symbol,
                };
            if let Some((class, len)) = symbol
                && let transition = look_up(table, cursor.state, class)
                && transition.tags.has(stop)
                && !transition.is_unresolved()
            {
                let id = cursor.state + usize::from(class);
                take(&mut cursor, transition, id, len, tracker);
                self.move_to(cursor);
                return transition.tags;
            }
            self.move_to(cursor);
            let tags = self.step_slowly(input, stop, oracle, tracker);
            if tags.has(stop) {
                return tags;
            }
        }
    }

    #[inline(always)]
    fn move_to(&mut self, cursor: Cursor) {
        self.steps += (cursor.at - self.cursor.at) as u64;
        self.cursor = cursor;
    }

    /// Gets past whatever the fast loop over bytes cannot. Returns the tags of the last transition.
    #[inline(never)]
    fn step_slowly<T: Tracker>(
        &mut self,
        input: &Input<'_>,
        stop: Tags,
        oracle: &mut dyn Oracle,
        tracker: &mut T,
    ) -> Tags {
        let (alphabet, table, mut cursor) = (&*self.alphabet, &self.store.table[..], self.cursor);
        let (pause, text, from) = (T::pause(stop), input.text, cursor.at);
        let mut is_lone = false;
        let symbol = match text.get(from).map(|_| alphabet.byte_reader().read(text, from)) {
            None => Some((alphabet.edge(), 0)),
            Some((class, _)) if class == alphabet.escape() => {
                // Decoding is slower, so it does not go on after a lone character in ASCII text.
                is_lone = text[from..].get(4..20).is_some_and(<[u8]>::is_ascii);
                let input = &input.until(if is_lone { from + 4 } else { usize::MAX });
                step_cached(table, alphabet.char_reader(), &mut cursor, input, pause, tracker)
            }
            symbol => symbol.filter(|it| look_up(table, cursor.state, it.0).tags.has(pause)),
        };
        self.move_to(cursor);
        let Some((class, len)) = symbol else {
            if !is_lone
                && cursor.at < text.len().min(input.limit)
                && let Some(accelerators) = &mut self.accelerators
            {
                accelerators.count_rest(&mut self.store, cursor.row());
            }
            return Tags::NONE;
        };

        let mut id = cursor.state + usize::from(class);
        if self.store.table[id].is_unresolved() {
            id = self.resolve(class, text, oracle);
        }
        let (transition, mut cursor) = (self.store.table[id], self.cursor);
        take(&mut cursor, transition, id, len, tracker);
        if transition.tags.has(T::ACCELERATED) && !transition.tags.has(stop) {
            let end = self.cross(cursor.row(), input, cursor.at);
            if end > cursor.at && transition.tags.has(Tags::MATCH | Tags::FRESH) {
                // Each symbol crossed had the same effect, so the last stands for them all.
                let (class, len) = self.alphabet.before(text, end);
                let id = cursor.state + usize::from(class);
                cursor.at = end - len;
                tracker.track(&mut cursor, transition, id);
            }
            cursor.at = end;
        }
        self.move_to(cursor);
        transition.tags
    }

    /// The first symbol from `from` that is not known to loop in the accelerated state `row`.
    #[inline]
    fn cross(&mut self, row: u32, input: &Input<'_>, from: usize) -> usize {
        let Some(accelerators) = &mut self.accelerators else { return from };
        let within = &input.text[..input.limit.clamp(from, input.text.len())];
        let mut end = accelerators.cross(&mut self.store, row, within, from);
        if end == within.len() && self.alphabet.decodes() {
            end = utf8::floor_boundary(input.text, end);
        }
        self.crossed += (end - from) as u64;
        end
    }
}

#[inline(always)]
fn take(
    cursor: &mut Cursor,
    transition: Transition,
    id: TransitionId,
    len: usize,
    tracker: &mut impl Tracker,
) {
    tracker.track(cursor, transition, id);
    (cursor.state, cursor.at) = (transition.next as usize, cursor.at + len);
}

/// The fast loop. Returns the symbol whose transition has a tag in `pause`, unless it ran far enough.
#[inline(always)]
fn step_cached<R: Reader, T: Tracker>(
    table: &[Transition],
    reader: R,
    cursor: &mut Cursor,
    input: &Input<'_>,
    pause: Tags,
    saved_tracker: &mut T,
) -> Option<(Class, usize)> {
    let end = input.text.len().min(input.limit).min(cursor.at + REST.get());
    let text = if R::IS_BYTEWISE { &input.text[..end] } else { input.text };
    let mut tracker = std::mem::take(saved_tracker);
    let mut step = |cursor: &mut Cursor, (class, len): (Class, usize)| {
        let transition = look_up(table, cursor.state, class);
        if transition.tags.has(pause) {
            return Some((class, len));
        }
        if !T::ONLY_STOPS {
            let id = cursor.state + usize::from(class);
            tracker.track(cursor, transition, id);
        }
        (cursor.state, cursor.at) = (transition.next as usize, cursor.at + len);
        None
    };
    let stopped_by = 'fast: {
        while R::IS_BYTEWISE
            && T::IS_LIGHT
            && let Some(four) = text.get(cursor.at..cursor.at + 4)
        {
            for at in 0..4 {
                if let symbol @ Some(_) = step(cursor, reader.read(four, at)) {
                    break 'fast symbol;
                }
            }
        }
        while cursor.at < end {
            if let symbol @ Some(_) = step(cursor, reader.read(text, cursor.at)) {
                break 'fast symbol;
            }
        }
        None
    };
    *saved_tracker = tracker;
    stopped_by
}
