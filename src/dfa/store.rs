//! The cache's memory: a table with a row for each state, within a budget.

use std::hash::Hasher;

use super::entry::{Entry, Flags, Row};
use super::skip::Skip;
use crate::hash::FastHasher;

/// A stretch of `words`.
type Words = (u32, u32);

/// The first row is not a state. It holds entries that have no place in the cache.
pub(super) const HELD: Row = 0;
/// The run's latest match, once the row that it came from is gone. Its key is that row's.
pub(super) const HELD_MATCH: u32 = 0;
/// The transition just taken.
pub(super) const HELD_STEP: u32 = 1;

#[derive(Debug)]
pub(super) struct Store {
    /// Whole rows, two at least. In every entry, `next` is the start of one.
    pub table: Vec<Entry>,
    /// A column for each symbol, and one for the state's restart and skip.
    pub stride: u32,
    pub skips: Vec<Skip>,
    /// The keys and notes.
    words: Vec<u32>,
    key_of_row: Vec<Words>,
    /// Beside `table`, as far as there are notes.
    note_of_entry: Vec<Words>,
    /// An open hash table of row numbers. Zero is free.
    index: Vec<u32>,
    /// For the two rows that are never cached: the keys, and the note of [`HELD_MATCH`].
    held_key: Vec<u32>,
    held_note: Vec<u32>,
    simulated_key: Vec<u32>,
    limit: usize,
    bytes_left: usize,
}

impl Store {
    pub fn new(symbols: usize, limit: usize) -> Store {
        // Rows and words are numbered in 32 bits.
        let limit = limit.min(u32::MAX as usize);
        Store {
            table: vec![Entry::UNKNOWN; 2 * (symbols + 1)],
            stride: symbols as u32 + 1,
            skips: Vec::new(),
            words: Vec::new(),
            key_of_row: vec![(0, 0); 2],
            note_of_entry: Vec::new(),
            index: Vec::new(),
            held_key: Vec::new(),
            held_note: Vec::new(),
            simulated_key: Vec::new(),
            limit,
            bytes_left: limit,
        }
    }

    /// The row of whichever state is not cached. Its entries stay unknown, so each step from it
    /// is worked out afresh: this is the NFA simulation.
    pub fn simulated(&self) -> Row {
        self.stride
    }

    pub fn is_cached(&self, row: Row) -> bool {
        row > self.simulated()
    }

    pub fn rows(&self) -> usize {
        self.key_of_row.len()
    }

    pub fn row_of(&self, entry: u32) -> Row {
        entry - entry % self.stride
    }

    pub fn last_column(&mut self, row: Row) -> &mut Entry {
        &mut self.table[(row + self.stride - 1) as usize]
    }

    fn slice(&self, (start, end): Words) -> &[u32] {
        &self.words[start as usize..end as usize]
    }

    pub fn key(&self, row: Row) -> &[u32] {
        match row {
            HELD => &self.held_key,
            _ if row == self.simulated() => &self.simulated_key,
            _ => self.slice(self.key_of_row[(row / self.stride) as usize]),
        }
    }

    #[inline]
    pub fn note(&self, entry: u32) -> &[u32] {
        match entry {
            HELD_MATCH => &self.held_note,
            _ => self.note_of_entry.get(entry as usize).map_or(&[], |&words| self.slice(words)),
        }
    }

    /// Keeps a match that was found from the state `from`.
    pub fn hold_match(&mut self, from: Row, flags: Flags, note: &[u32]) {
        if from != HELD {
            let mut key = std::mem::take(&mut self.held_key);
            self.key(from).clone_into(&mut key);
            self.held_key = key;
        }
        note.clone_into(&mut self.held_note);
        self.table[HELD_MATCH as usize] = Entry { flags, ..Entry::UNKNOWN };
    }

    /// The row for `key`: the one it has, or a new one, or with no room the simulated one.
    pub fn intern(&mut self, key: &[u32]) -> Row {
        if let Some(row) = self.find(key) {
            return row;
        }
        if self.reserve(1, key.len(), false) {
            return self.add(key);
        }
        key.clone_into(&mut self.simulated_key);
        self.simulated()
    }

    /// Forgets every cached state.
    pub fn clear(&mut self) {
        let old = std::mem::replace(self, Store::new(self.stride as usize - 1, self.limit));
        self.table[HELD_MATCH as usize].flags = old.table[HELD_MATCH as usize].flags;
        (self.held_key, self.held_note) = (old.held_key, old.held_note);
        self.simulated_key = old.simulated_key;
    }

    /// The place in `index` that has `key`, or else the free one where it belongs.
    fn place(&self, key: &[u32]) -> Option<usize> {
        let mut hasher = FastHasher::default();
        let (pairs, rest) = key.as_chunks();
        pairs.iter().for_each(|&[a, b]| hasher.write_u64(u64::from(a) << 32 | u64::from(b)));
        rest.iter().for_each(|&word| hasher.write_u32(word));
        let mask = self.index.len().checked_sub(1)?;
        (hasher.finish() as u32 as usize..).map(|place| place & mask).find(|&place| {
            let number = self.index[place] as usize;
            number == 0 || self.slice(self.key_of_row[number]) == key
        })
    }

    pub fn find(&self, key: &[u32]) -> Option<Row> {
        Some(self.index[self.place(key)?] * self.stride).filter(|&row| row != HELD)
    }

    /// Makes room, if the budget allows, for more rows, for more words, and for notes beside them.
    pub fn reserve(&mut self, rows: usize, words: usize, notes: bool) -> bool {
        let entries = rows * self.stride as usize;
        let missing_notes = self.table.len() + entries - self.note_of_entry.len();
        grow(&mut self.table, entries, &mut self.bytes_left)
            && grow(&mut self.key_of_row, rows, &mut self.bytes_left)
            && grow(&mut self.words, words, &mut self.bytes_left)
            && (!notes || grow(&mut self.note_of_entry, missing_notes, &mut self.bytes_left))
            && self.reserve_index(self.rows() + rows)
    }

    pub fn reserve_skip(&mut self) -> bool {
        self.skips.len() < u16::MAX.into() && grow(&mut self.skips, 1, &mut self.bytes_left)
    }

    fn reserve_index(&mut self, rows: usize) -> bool {
        if 2 * rows <= self.index.len() {
            return true;
        }
        let len = (2 * rows).next_power_of_two().max(32);
        let growth = (len - self.index.len()) * size_of::<u32>();
        let Some(bytes_left) = self.bytes_left.checked_sub(growth) else { return false };
        self.bytes_left = bytes_left;
        let old = std::mem::replace(&mut self.index, vec![0; len]);
        old.into_iter().filter(|&number| number != 0).for_each(|number| self.list(number));
        true
    }

    fn list(&mut self, number: u32) {
        if let Some(place) = self.place(self.slice(self.key_of_row[number as usize])) {
            self.index[place] = number;
        }
    }

    fn push_words(&mut self, words: &[u32]) -> Words {
        let start = self.words.len() as u32;
        self.words.extend(words);
        (start, self.words.len() as u32)
    }

    fn push_row(&mut self, key: Words) -> Row {
        let row = self.table.len();
        self.table.resize(row + self.stride as usize, Entry::UNKNOWN);
        self.key_of_row.push(key);
        row as Row
    }

    /// Adds a state that is not yet there, in room that was reserved.
    pub fn add(&mut self, key: &[u32]) -> Row {
        let key = self.push_words(key);
        let row = self.push_row(key);
        self.list(row / self.stride);
        row
    }

    /// Adds a row for the answers to a probe that the state `asker` asks.
    pub fn add_answers(&mut self, asker: Row) -> Row {
        self.push_row(self.key_of_row[(asker / self.stride) as usize])
    }

    pub fn set_note(&mut self, entry: u32, note: &[u32]) {
        self.note_of_entry.resize(self.table.len(), (0, 0));
        self.note_of_entry[entry as usize] = self.push_words(note);
    }
}

/// Grows `vec` to take `extra` more items, charging its new capacity to `bytes_left`.
fn grow<T>(vec: &mut Vec<T>, extra: usize, bytes_left: &mut usize) -> bool {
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
