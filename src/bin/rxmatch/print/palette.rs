//! Colours, as `GREP_COLORS` sets them.

use crate::search::Role;

/// What to write before and after a piece of output.
#[derive(Default, PartialEq)]
pub(super) struct Paint {
    pub on: Vec<u8>,
    pub off: Vec<u8>,
}

impl Paint {
    pub fn is_plain(&self) -> bool {
        self.on.is_empty()
    }
}

/// The default has no colour.
#[derive(Default, PartialEq)]
pub struct Palette {
    pub(super) selected_match: Paint,
    pub(super) context_match: Paint,
    pub(super) selected_line: Paint,
    pub(super) context_line: Paint,
    pub(super) name: Paint,
    pub(super) number: Paint,
    pub(super) column: Paint,
    pub(super) offset: Paint,
    pub(super) separator: Paint,
}

impl Palette {
    /// grep's colours, changed by a code for `matches` and then by `settings`, as far as they are
    /// well formed.
    pub fn new(matches: &str, settings: &str, is_inverted: bool) -> Palette {
        let is_code = Palette::is_code;
        let matches = if is_code(matches) && !matches.is_empty() { matches } else { "01;31" };
        let settings = format!("mt={matches}:fn=35:ln=32:bn=32:se=36:{settings}");
        let settings: Vec<(&str, Option<&str>)> = settings
            .split(':')
            .map(|setting| {
                setting.split_once('=').map_or((setting, None), |(key, code)| (key, Some(code)))
            })
            .take_while(|&(key, code)| code.is_none_or(|code| is_code(code) && !key.is_empty()))
            .collect();
        let has = |flag: &str| settings.iter().any(|&(key, _)| key == flag);
        let erase = if has("ne") { "" } else { "\x1B[K" };
        let paint = |keys: &[&str]| {
            let codes = settings.iter().filter(|(key, _)| keys.contains(key));
            match codes.filter_map(|&(_, code)| code).next_back() {
                None | Some("") => Paint::default(),
                Some(code) => Paint {
                    on: format!("\x1B[{code}m{erase}").into_bytes(),
                    off: format!("\x1B[m{erase}").into_bytes(),
                },
            }
        };
        let (selected, context) =
            if is_inverted && has("rv") { ("cx", "sl") } else { ("sl", "cx") };
        Palette {
            selected_match: paint(&["ms", "mt"]),
            context_match: paint(&["mc", "mt"]),
            selected_line: paint(&[selected]),
            context_line: paint(&[context]),
            name: paint(&["fn"]),
            number: paint(&["ln"]),
            column: paint(&["ln"]),
            offset: paint(&["bn"]),
            separator: paint(&["se"]),
        }
    }

    pub fn is_code(code: &str) -> bool {
        code.bytes().all(|byte| byte.is_ascii_digit() || byte == b';')
    }

    /// The paints of a line and of the matches in it.
    pub(super) fn paints(&self, role: Role) -> (&Paint, &Paint) {
        match role {
            Role::Selected => (&self.selected_line, &self.selected_match),
            Role::Context => (&self.context_line, &self.context_match),
        }
    }
}
