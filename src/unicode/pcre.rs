//! The classes that PCRE2 defines for itself under UCP.

use super::CharSet;
use super::property::{self, Perl, Unknown};

/// It was a space until Unicode 6.3, and to PCRE2 it still is.
const MONGOLIAN_VOWEL_SEPARATOR: u32 = 0x180E;

/// `\s`
#[inline(never)]
pub(crate) fn space() -> CharSet {
    Perl::Space.unicode().union(&CharSet::single(MONGOLIAN_VOWEL_SEPARATOR))
}

/// `\v`
pub(crate) fn vertical_space() -> CharSet {
    CharSet::from_ranges([(0x0A, 0x0D), (0x85, 0x85), (0x2028, 0x2029)])
}

/// The set for `[:name:]`.
pub(crate) fn posix(name: &str) -> Option<CharSet> {
    let printable = || {
        let invisible = CharSet::from_ranges([(0x061C, 0x061C), (0x2066, 0x2069)]);
        categories("L M N P S Cf Zs").difference(&invisible)
    };
    Some(match name {
        "alnum" => categories("L N"),
        "alpha" => categories("L"),
        "blank" => space().difference(&vertical_space()),
        "cntrl" => categories("Cc"),
        "digit" => categories("Nd"),
        "graph" => printable().difference(&space()),
        "lower" => categories("Ll"),
        "print" => printable(),
        "punct" => categories("P").union(&property::posix(name)?),
        "space" => space(),
        "upper" => categories("Lu"),
        "word" => Perl::Word.unicode().clone(),
        _ => property::posix(name)?,
    })
}

/// The set for `\p{name}`, where a script stands for its extensions too.
pub(crate) fn property(name: &str) -> Result<CharSet, Unknown> {
    Ok(match name.to_ascii_lowercase().as_str() {
        // Surrogates are not characters, so no text has one.
        "cs" | "surrogate" => CharSet::default(),
        "l&" => categories("Lu Ll Lt"),
        "xan" => categories("L N"),
        "xps" | "xsp" => space(),
        "xwd" => categories("L N").union(&CharSet::single('_'.into())),
        "xuc" => {
            CharSet::from_ranges([(0x24, 0x24), (0x40, 0x40), (0x60, 0x60), (0xA0, 0x10_FFFF)])
                .intersection(&CharSet::all_chars())
        }
        _ => property::by_name(name)?.union(&property::by_value("scx", name).unwrap_or_default()),
    })
}

#[inline(never)]
fn categories(names: &str) -> CharSet {
    let sets = names.split(' ').filter_map(|name| property::by_value("gc", name).ok());
    sets.fold(CharSet::default(), |all, set| all.union(&set))
}
