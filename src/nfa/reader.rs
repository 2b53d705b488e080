//! Turns text into the symbols of an [`Alphabet`].

use std::hint::select_unpredictable;
use std::sync::OnceLock;

use super::partition::Partition;
use super::{Alphabet, Class};
use crate::unicode::{Unit, byte_unit, utf8};

/// The code points of one or two bytes.
const SHORT: usize = 0x800;

/// The tables that give the class of a byte or a character.
#[derive(Debug)]
pub(super) struct Lookup {
    /// Has `escape` for a byte that must be decoded.
    by_byte: [Class; 256],
    escape: Class,
    /// A copy of `by_byte`, then the class of each character of two bytes.
    short: OnceLock<Box<[Class; 256 + SHORT]>>,
    basic_plane: OnceLock<BasicPlane>,
}

impl Lookup {
    pub fn new(partition: &Partition, decodes: bool, escape: Class) -> Lookup {
        let mut by_byte = [escape; 256];
        partition.fill(0, &mut by_byte[..0x80]);
        if !decodes {
            partition.fill(byte_unit(0x80), &mut by_byte[0x80..]);
        }
        Lookup { by_byte, escape, short: OnceLock::new(), basic_plane: OnceLock::new() }
    }
}

/// Reads symbols in a loop that is built for one kind of text.
pub(crate) trait Reader: Copy {
    /// Whether every symbol is one byte.
    const IS_BYTEWISE: bool;

    /// The symbol that starts at `at`, which is inside `text`, and its length.
    fn read(self, text: &[u8], at: usize) -> (Class, usize);
}

/// Gives [`Alphabet::escape`] for a byte that must be decoded, so that it has no branch.
#[derive(Clone, Copy)]
pub(crate) struct ByteReader<'a>(&'a [Class; 256]);

impl Reader for ByteReader<'_> {
    const IS_BYTEWISE: bool = true;

    #[inline(always)]
    fn read(self, text: &[u8], at: usize) -> (Class, usize) {
        (self.0[usize::from(text[at])], 1)
    }
}

/// In Greek or Cyrillic, the length of a character changes at every space. This reads one byte or
/// two with no branch to mispredict.
#[derive(Clone, Copy)]
pub(crate) struct CharReader<'a> {
    alphabet: &'a Alphabet,
    short: &'a [Class; 256 + SHORT],
}

impl Reader for CharReader<'_> {
    const IS_BYTEWISE: bool = false;

    #[inline(always)]
    fn read(self, text: &[u8], at: usize) -> (Class, usize) {
        if let Some(&[first, second]) = text.get(at..at + 2) {
            let (first, second) = (usize::from(first), usize::from(second));
            let is_pair = (first << 8 | second) & 0xE0C0 == 0xC080;
            let pair = 256 + ((first & 0x1F) << 6 | second & 0x3F);
            let class = self.short[select_unpredictable(is_pair, pair, first)];
            if class != self.alphabet.lookup.escape {
                return (class, 1 + (first >> 7));
            }
        }
        self.alphabet.read_char(&text[at..])
    }
}

impl Alphabet {
    /// Not a symbol, but one more than the last.
    #[inline]
    pub fn escape(&self) -> Class {
        self.lookup.escape
    }

    pub fn decodes(&self) -> bool {
        self.lookup.by_byte[0x80] == self.escape()
    }

    /// A byte that must be decoded has the escape.
    pub fn byte_classes(&self) -> &[Class; 256] {
        &self.lookup.by_byte
    }

    pub fn class_of(&self, unit: Unit) -> Class {
        if unit < 0x80 { self.lookup.by_byte[unit as usize] } else { self.partition.class_of(unit) }
    }

    #[inline(always)]
    pub fn byte_reader(&self) -> ByteReader<'_> {
        ByteReader(&self.lookup.by_byte)
    }

    /// The alphabet must be one that decodes.
    #[inline]
    pub fn char_reader(&self) -> CharReader<'_> {
        let short = self.lookup.short.get_or_init(|| {
            let mut short = Box::new([self.escape(); 256 + SHORT]);
            short[..256].copy_from_slice(&self.lookup.by_byte);
            self.partition.fill(0x80, &mut short[256 + 0x80..]);
            short
        });
        CharReader { alphabet: self, short }
    }

    #[inline]
    fn basic_plane(&self) -> &BasicPlane {
        self.lookup.basic_plane.get_or_init(|| BasicPlane::new(&self.partition, self.escape()))
    }

    /// The symbol after `at`, which may be the edge, and its length.
    #[inline]
    pub fn after(&self, text: &[u8], at: usize) -> (Class, usize) {
        match text.get(at).map(|&byte| self.lookup.by_byte[usize::from(byte)]) {
            None => (self.edge(), 0),
            Some(class) if class != self.escape() => (class, 1),
            Some(_) => self.read_char(&text[at..]),
        }
    }

    /// The symbol before `at`, which may be the edge, and its length.
    #[inline]
    pub fn before(&self, text: &[u8], at: usize) -> (Class, usize) {
        match text[..at].last().map(|&byte| self.lookup.by_byte[usize::from(byte)]) {
            None => (self.edge(), 0),
            Some(class) if class != self.escape() => (class, 1),
            Some(_) => self.read_last_char(&text[..at]),
        }
    }

    /// Most of the world's scripts come here for nearly every character.
    #[inline(always)]
    fn read_char(&self, bytes: &[u8]) -> (Class, usize) {
        if let (&[lead @ 0xE0..=0xEF, second, third, ..], Some(plane)) =
            (bytes, self.lookup.basic_plane.get())
            && u16::from_le_bytes([second, third]) & 0xC0C0 == 0x8080
        {
            let class = plane
                .class(usize::from(lead & 0x0F) << 6 | usize::from(second & 0x3F), third.into());
            if class != self.escape() {
                return (class, 3);
            }
        }
        self.read_any_char(bytes)
    }

    #[inline(never)]
    fn read_any_char(&self, bytes: &[u8]) -> (Class, usize) {
        let (unit, len) = utf8::decode(bytes);
        (self.decoded_class(unit), len)
    }

    #[inline(never)]
    fn read_last_char(&self, bytes: &[u8]) -> (Class, usize) {
        if let [.., 0xC2..=0xDF, 0x80..=0xBF] = bytes {
            return self.char_reader().read(bytes, bytes.len() - 2);
        }
        let (unit, len) = utf8::decode_last(bytes);
        (self.decoded_class(unit), len)
    }

    #[inline(always)]
    fn decoded_class(&self, unit: Unit) -> Class {
        match unit as usize {
            index @ ..0x80 => self.lookup.by_byte[index],
            index @ 0x80..SHORT => self.char_reader().short[256 + index],
            index @ SHORT..=0xFFFF => self.basic_plane().class(index / 64, index),
            _ => self.partition.class_of(unit),
        }
    }
}

/// The classes of the characters of three bytes, in shared blocks of 64.
#[derive(Debug)]
struct BasicPlane {
    /// The start of each block in `classes`. One that three bytes must not spell has only the escape.
    blocks: Box<[u32; 1024]>,
    classes: Vec<Class>,
}

impl BasicPlane {
    fn new(partition: &Partition, escape: Class) -> BasicPlane {
        let mut plane = BasicPlane { blocks: Box::new([0; 1024]), classes: vec![escape; 64] };
        let mut index = SHORT / 64;
        while index < 1024 {
            let (first, start) = (index as Unit * 64, plane.classes.len());
            plane.classes.resize(start + 64, 0);
            partition.fill(first, &mut plane.classes[start..]);
            // The blocks before the one where the next interval starts are all alike.
            let next_start = partition.starts.partition_point(|&start| start <= first);
            let end = partition.starts.get(next_start).map_or(1024, |&start| start as usize / 64);
            let end = end.clamp(index + 1, 1024);
            plane.blocks[index..end].fill(start as u32);
            index = end;
        }
        plane.blocks[0xD800 / 64..0xE000 / 64].fill(0);
        plane.classes.shrink_to_fit();
        plane
    }

    #[inline(always)]
    fn class(&self, block: usize, low_bits: usize) -> Class {
        self.classes[self.blocks[block % 1024] as usize + low_bits % 64]
    }
}
