//! The sets that have names, such as `\d` and `\p{Greek}`.

use std::sync::OnceLock;

use super::{FEW_RANGES, Style, complement};
use crate::unicode::CharSet;
use crate::unicode::property::{self, Perl};

/// JavaScript wants a name letter for letter, and the tables hold only its loose form.
const SCRIPTS: &str = "Arabic Bengali Common Cypriot Cyrillic Devanagari Ethiopic Georgian Grantha \
    Greek Gujarati Gurmukhi Han Hangul Hebrew Inherited Kannada Katakana Kharoshthi Lao Latin \
    Linear_B Malayalam Oriya Sinhala Tamil Telugu Tibetan";
const PROPERTIES: &str = "Alphabetic Assigned Bidi_Mirrored Case_Ignorable Cased Dash \
    Default_Ignorable_Code_Point Diacritic Emoji Emoji_Component Emoji_Modifier_Base \
    Emoji_Presentation Extended_Pictographic Extender Grapheme_Base Grapheme_Extend ID_Continue \
    ID_Start Ideographic LC Lowercase Math Pattern_Syntax Quotation_Mark Sentence_Terminal \
    Soft_Dotted Terminal_Punctuation Unified_Ideograph Uppercase XID_Continue XID_Start";

/// `\d`, `\s`, `\w` and their opposites, which come first in [`all`].
pub(super) const COMMON: usize = 6;

pub(super) struct Named {
    pub name: String,
    pub opposite: String,
    pub set: CharSet,
}

/// The sets that have names in `style`, shortest name first.
pub(super) fn all(style: Style) -> &'static [Named] {
    static ALL: [OnceLock<Vec<Named>>; 2] = [const { OnceLock::new() }; 2];
    ALL[style as usize].get_or_init(|| {
        let perl = [("d", Perl::Digit), ("s", Perl::Space), ("w", Perl::Word)];
        let perl = perl.map(|(name, perl)| {
            (format!("\\{name}"), format!("\\{}", name.to_uppercase()), perl.unicode().clone())
        });
        let properties = property::named_sets().filter_map(|(loose, set)| {
            let name = spelled(loose, style)?;
            Some((format!("\\p{{{name}}}"), format!("\\P{{{name}}}"), set))
        });
        let mut all = Vec::new();
        for (name, opposite, set) in perl.into_iter().chain(properties) {
            let others = complement(&set);
            let set = complement(&others);
            if set.ranges().len() > FEW_RANGES {
                all.push(Named { name: name.clone(), opposite: opposite.clone(), set });
                all.push(Named { name: opposite, opposite: name, set: others });
            }
        }
        all.sort_by_key(|named| named.name.len());
        all
    })
}

/// What goes between the braces of `\p{..}`.
fn spelled(loose: &str, style: Style) -> Option<String> {
    let capitalised = loose[..1].to_uppercase() + &loose[1..];
    let find = |list: &'static str| {
        list.split(' ').find(|exact| exact.replace('_', "").eq_ignore_ascii_case(loose))
    };
    let is_category = loose.len() <= 2 && property::by_value("gc", loose).is_ok();
    match (style, find(PROPERTIES), find(SCRIPTS)) {
        (Style::Heading, ..) => Some(capitalised),
        (Style::Pattern, Some(property), _) => Some(property.to_owned()),
        (Style::Pattern, _, Some(script)) => Some(format!("sc={script}")),
        (Style::Pattern, None, None) => is_category.then_some(capitalised),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_name_means_its_set_and_is_known_to_regex() {
        for Named { name, set, .. } in all(Style::Heading).iter().chain(all(Style::Pattern)) {
            assert_eq!(super::super::parse(name).as_ref(), Some(set), "{name}");
            let member = char::from_u32(set.ranges()[1].0).unwrap().to_string();
            assert!(regex::Regex::new(name).unwrap().is_match(&member), "{name}");
        }
    }

    #[test]
    #[ignore = "needs node"]
    fn javascript_accepts_every_name_that_a_pattern_may_have() {
        let names = all(Style::Pattern).iter().map(|it| &it.name);
        let script = "for (const name of process.argv.slice(1)) new RegExp(name, 'u')";
        let status = std::process::Command::new("node").args(["-e", script]).args(names).status();
        assert!(status.unwrap().success());
    }
}
