//! Character sets, case folding, Unicode properties and UTF-8.

mod bytes;
mod fold;
pub(crate) mod pcre;
pub(crate) mod property;
mod set;
pub(crate) mod utf8;

#[cfg(feature = "fancy")]
pub(crate) use fold::are_one_letter;
pub(crate) use set::CharSet;

/// What a pattern can name: a code point, a raw byte (see [`byte_unit`]), or [`INVALID`].
pub(crate) type Unit = u32;

/// Raw bytes above 0x7F are numbered from here, past the last code point.
const RAW_BYTES: Unit = 0x11_0000;

/// Any byte that is not part of a well-formed UTF-8 sequence.
pub(crate) const INVALID: Unit = RAW_BYTES + 0x100;

/// The unit that matches exactly `byte`.
pub(crate) const fn byte_unit(byte: u8) -> Unit {
    if byte.is_ascii() { byte as Unit } else { RAW_BYTES + byte as Unit }
}

/// The inverse of [`byte_unit`].
pub(crate) fn unit_byte(unit: Unit) -> Option<u8> {
    (unit < 0x80 || (RAW_BYTES..INVALID).contains(&unit)).then_some(unit as u8)
}
