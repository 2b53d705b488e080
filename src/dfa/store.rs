//! The cache's memory: a table with a row for each state, within a budget.
//!
//! The table starts with two transitions that belong to no row, and then the row [`UNCACHED`].

use std::hash::Hasher;
use std::num::NonZero;

use super::transition::{Row, Tags, Transition, TransitionId, UNCACHED};
use crate::hash::FastHasher;
use crate::nfa::{Class, ProbeId};

/// A copy of the transition that reported the latest match, once its own row is gone.
pub(super) const KEPT_MATCH: TransitionId = 0;
/// A transition that was just worked out, and that the cache had no room for.
pub(super) const UNCACHED_STEP: TransitionId = 1;

/// A row other than [`UNCACHED`].
pub(super) type CachedRow = NonZero<Row>;

pub(super) fn cached(row: Row) -> Option<CachedRow> {
    NonZero::new(row).filter(|_| row != UNCACHED)
}

/// A stretch of `words`.
#[derive(Clone, Copy, Debug, Default)]
struct Extent {
    start: u32,
    end: u32,
}

/// What is known of a row besides its transitions.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct RowInfo {
    key: Extent,
    /// The state in which the next search starts, after a match from this one.
    pub restart: Option<CachedRow>,
    /// Which accelerator it has, from 1.
    pub accelerator: Option<NonZero<u16>>,
    /// In a row of answers, the question.
    pub probe: ProbeId,
}

#[derive(Debug)]
pub(super) struct Store {
    /// In every transition, `next` is the start of a whole row.
    pub table: Vec<Transition>,
    /// A column for each symbol, and one that stays unknown for the alphabet's escape.
    pub stride: u32,
    /// 2⁶⁴ over the stride, rounded up: multiplying is quicker than dividing.
    reciprocal: u64,
    /// How often it has been cleared. Rows of an earlier generation mean nothing.
    pub generation: u64,
    rows: Vec<RowInfo>,
    /// The keys and notes.
    words: Vec<u32>,
    /// Beside `table`, as far as there are notes.
    notes: Vec<Extent>,
    /// An open hash table of the states.
    index: Vec<Option<CachedRow>>,
    uncached_key: Vec<u32>,
    /// The key of the state that [`KEPT_MATCH`] left, and its note.
    kept_key: Vec<u32>,
    kept_note: Vec<u32>,
    pub limit: usize,
    pub bytes_left: usize,
}

/// The transition from `row` on `class`. The class is applied to the address first, as it is known
/// sooner, so that a step waits on nothing but the load before it.
#[inline(always)]
pub(super) fn look_up(table: &[Transition], row: usize, class: Class) -> Transition {
    let (row, class) = (row as Row as usize, usize::from(class));
    // With this one check, the compiler drops the two below.
    assert!(row + class < table.len());
    table[class..][row]
}

impl Store {
    pub fn new(symbols: usize, limit: usize) -> Store {
        // Rows and words are numbered in 32 bits.
        let (limit, stride) = (limit.min(u32::MAX as usize), symbols as u32 + 1);
        Store {
            table: vec![Transition::UNKNOWN; (UNCACHED + stride) as usize],
            stride,
            reciprocal: u64::MAX / u64::from(stride) + 1,
            generation: 0,
            rows: vec![RowInfo::default()],
            words: Vec::new(),
            notes: Vec::new(),
            index: Vec::new(),
            uncached_key: Vec::new(),
            kept_key: Vec::new(),
            kept_note: Vec::new(),
            limit,
            bytes_left: limit,
        }
    }

    /// Forgets every cached state.
    pub fn clear(&mut self) {
        let old = std::mem::replace(self, Store::new(self.stride as usize - 1, self.limit));
        self.table[KEPT_MATCH] = Transition::plain(UNCACHED, old.table[KEPT_MATCH].tags);
        (self.kept_key, self.kept_note) = (old.kept_key, old.kept_note);
        (self.uncached_key, self.generation) = (old.uncached_key, old.generation + 1);
    }

    pub fn cached_rows(&self) -> usize {
        self.rows.len() - 1
    }

    #[inline(always)]
    fn number_of(&self, id: TransitionId) -> usize {
        ((u128::from(self.reciprocal) * (id - UNCACHED as usize) as u128) >> 64) as usize
    }

    /// The row that a transition is in, if that is cached.
    pub fn row_of(&self, id: TransitionId) -> Option<CachedRow> {
        (id > UNCACHED_STEP).then(|| cached(UNCACHED + self.number_of(id) as Row * self.stride))?
    }

    #[inline(always)]
    pub fn info(&mut self, row: Row) -> &mut RowInfo {
        let number = self.number_of(row as usize);
        &mut self.rows[number]
    }

    fn slice(&self, words: Extent) -> &[u32] {
        &self.words[words.start as usize..words.end as usize]
    }

    /// The key of the state that a transition leaves.
    pub fn key(&self, id: TransitionId) -> &[u32] {
        match (id != KEPT_MATCH).then(|| self.number_of(id)) {
            None => &self.kept_key,
            Some(0) => &self.uncached_key,
            Some(number) => self.slice(self.rows[number].key),
        }
    }

    #[inline]
    pub fn note(&self, id: TransitionId) -> &[u32] {
        match id {
            KEPT_MATCH => &self.kept_note,
            _ => self.notes.get(id).map_or(&[], |&words| self.slice(words)),
        }
    }

    /// Makes [`KEPT_MATCH`] a transition that leaves the same state as `like` does.
    pub fn keep_match(&mut self, like: TransitionId, tags: Tags, note: &[u32]) {
        if like != KEPT_MATCH {
            let mut key = std::mem::take(&mut self.kept_key);
            self.key(like).clone_into(&mut key);
            self.kept_key = key;
        }
        note.clone_into(&mut self.kept_note);
        self.table[KEPT_MATCH] = Transition::plain(UNCACHED, tags);
    }

    /// The row for `key`: the one it has, or a new one, or with no room [`UNCACHED`].
    pub fn intern(&mut self, key: &[u32]) -> Row {
        if let Some(row) = self.find(key) {
            return row;
        }
        if self.reserve(1, key.len(), false) {
            return self.add(key);
        }
        key.clone_into(&mut self.uncached_key);
        UNCACHED
    }

    /// The place in `index` that has `key`, or else the free one where it belongs.
    fn place(&self, key: &[u32]) -> Option<usize> {
        let mut hasher = FastHasher::default();
        let (pairs, rest) = key.as_chunks();
        pairs.iter().for_each(|&[a, b]| hasher.write_u64(u64::from(a) << 32 | u64::from(b)));
        rest.iter().for_each(|&word| hasher.write_u32(word));
        let mask = self.index.len().checked_sub(1)?;
        (hasher.finish() as u32 as usize..)
            .map(|place| place & mask)
            .find(|&place| self.index[place].is_none_or(|row| self.key(row.get() as usize) == key))
    }

    pub fn find(&self, key: &[u32]) -> Option<Row> {
        Some(self.index[self.place(key)?]?.get())
    }

    /// Makes room, if the budget allows, for more rows, for more words, and for notes beside them.
    pub fn reserve(&mut self, rows: usize, words: usize, notes: bool) -> bool {
        let transitions = rows * self.stride as usize;
        let missing_notes = self.table.len() + transitions - self.notes.len();
        grow(&mut self.table, transitions, &mut self.bytes_left)
            && grow(&mut self.rows, rows, &mut self.bytes_left)
            && grow(&mut self.words, words, &mut self.bytes_left)
            && (!notes || grow(&mut self.notes, missing_notes, &mut self.bytes_left))
            && self.reserve_index(self.rows.len() + rows)
    }

    fn reserve_index(&mut self, rows: usize) -> bool {
        if 2 * rows <= self.index.len() {
            return true;
        }
        let len = (2 * rows).next_power_of_two().max(32);
        let growth = (len - self.index.len()) * size_of::<Row>();
        let Some(bytes_left) = self.bytes_left.checked_sub(growth) else { return false };
        self.bytes_left = bytes_left;
        let old = std::mem::replace(&mut self.index, vec![None; len]);
        old.into_iter().flatten().for_each(|row| self.list(row.get()));
        true
    }

    fn list(&mut self, row: Row) {
        if let Some(place) = self.place(self.key(row as usize)) {
            self.index[place] = cached(row);
        }
    }

    fn push_words(&mut self, words: &[u32]) -> Extent {
        let start = self.words.len() as u32;
        self.words.extend(words);
        Extent { start, end: self.words.len() as u32 }
    }

    fn push_row(&mut self, key: Extent, probe: ProbeId) -> Row {
        let row = self.table.len();
        self.table.resize(row + self.stride as usize, Transition::UNKNOWN);
        self.rows.push(RowInfo { key, probe, ..RowInfo::default() });
        row as Row
    }

    /// Adds a state that is not yet there, in room that was reserved.
    pub fn add(&mut self, key: &[u32]) -> Row {
        let key = self.push_words(key);
        let row = self.push_row(key, 0);
        self.list(row);
        row
    }

    /// Adds a row for the answers to a probe that the state `asker` asks.
    pub fn add_answers(&mut self, asker: Row, probe: ProbeId) -> Row {
        let key = self.info(asker).key;
        self.push_row(key, probe)
    }

    pub fn set_note(&mut self, id: TransitionId, note: &[u32]) {
        self.notes.resize(self.table.len(), Extent::default());
        self.notes[id] = self.push_words(note);
    }
}

/// Grows `vec` to take `extra` more items, charging its new capacity to `bytes_left`.
pub(super) fn grow<T>(vec: &mut Vec<T>, extra: usize, bytes_left: &mut usize) -> bool {
    let (needed, capacity) = (vec.len() + extra, vec.capacity());
    if needed <= capacity {
        return true;
    }
    // Take only part of what is left, since the other vectors will want to grow too.
    let affordable = *bytes_left / size_of::<T>();
    let wanted = (capacity / 2).max(4 * extra).min(affordable / 2).max(needed - capacity);
    if wanted > affordable {
        return false;
    }
    vec.reserve_exact(capacity + wanted - vec.len());
    *bytes_left -= wanted * size_of::<T>();
    true
}
