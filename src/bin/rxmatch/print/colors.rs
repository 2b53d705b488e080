//! Colours, as `--colors` sets them.

use anyhow::{Context, Result, bail};

use super::palette::{Paint, Palette};

const RESET: &str = "\x1B[0m";
/// In the order of their codes.
const NAMES: [&str; 8] = ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Color {
    Named(u8),
    Indexed(u8),
    Rgb(u8, u8, u8),
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Style {
    foreground: Option<Color>,
    background: Option<Color>,
    is_bold: bool,
    is_italic: bool,
    is_underlined: bool,
    is_intense: bool,
}

#[derive(Clone, Copy)]
pub struct Colors {
    path: Style,
    line: Style,
    column: Style,
    matched: Style,
    /// The rest of a selected line.
    highlight: Style,
}

impl Default for Colors {
    fn default() -> Colors {
        let named = |name: &str| Style { foreground: Color::parse(name).ok(), ..Style::default() };
        Colors {
            path: named(if cfg!(windows) { "cyan" } else { "magenta" }),
            line: named("green"),
            column: Style::default(),
            matched: Style { is_bold: true, ..named("red") },
            highlight: Style::default(),
        }
    }
}

impl Colors {
    /// Takes `PART:fg:COLOR`, `PART:bg:COLOR`, `PART:style:STYLE` or `PART:none`.
    pub fn change(&mut self, setting: &str) -> Result<()> {
        let setting = setting.to_lowercase();
        let (part, change) = setting.split_once(':').unwrap_or((&setting, ""));
        let style = match part {
            "path" => &mut self.path,
            "line" => &mut self.line,
            "column" => &mut self.column,
            "match" => &mut self.matched,
            "highlight" => &mut self.highlight,
            _ => bail!("`{part}` is none of path, line, column, match and highlight"),
        };
        match change.split_once(':').unwrap_or((change, "")) {
            ("none", _) => *style = Style::default(),
            ("fg", color) => style.foreground = Some(Color::parse(color)?),
            ("bg", color) => style.background = Some(Color::parse(color)?),
            ("style", name) => {
                let (is_on, name) = name.strip_prefix("no").map_or((true, name), |it| (false, it));
                *match name {
                    "bold" => &mut style.is_bold,
                    "italic" => &mut style.is_italic,
                    "underline" => &mut style.is_underlined,
                    "intense" => &mut style.is_intense,
                    _ => bail!(
                        "the styles are bold, italic, underline and intense, and each after `no`"
                    ),
                } = is_on;
            }
            _ => bail!("after `{part}:` comes fg:COLOR, bg:COLOR, style:STYLE or none"),
        }
        Ok(())
    }

    pub fn palette(&self) -> Palette {
        let unless_plain =
            |style: Style| if style == Style::default() { Paint::default() } else { style.paint() };
        Palette {
            selected_match: unless_plain(self.matched),
            context_match: unless_plain(self.matched),
            selected_line: unless_plain(self.highlight),
            name: self.path.paint(),
            number: self.line.paint(),
            column: self.column.paint(),
            offset: self.column.paint(),
            ..Palette::default()
        }
    }
}

impl Color {
    fn parse(text: &str) -> Result<Color> {
        let number = |text: &str| match text.strip_prefix("0x") {
            Some(digits) => u8::from_str_radix(digits, 16).ok(),
            None => text.parse().ok(),
        };
        let named = NAMES.iter().zip(0..).find(|(name, _)| **name == text);
        let numbered = || match text.split(',').map(number).collect::<Option<Vec<u8>>>()?[..] {
            [index] => Some(Color::Indexed(index)),
            [red, green, blue] => Some(Color::Rgb(red, green, blue)),
            _ => None,
        };
        named.map(|(_, code)| Color::Named(code)).or_else(numbered).with_context(|| {
            format!("a colour is one or three numbers up to 255, or one of {}", NAMES.join(", "))
        })
    }

    /// `layer` is 3 for the text and 4 for what is behind it.
    fn code(self, layer: u8, is_intense: bool) -> String {
        match self {
            Color::Named(code) if is_intense => format!("{layer}8;5;{}", code + 8),
            Color::Named(code) => format!("{layer}{code}"),
            Color::Indexed(index) => format!("{layer}8;5;{index}"),
            Color::Rgb(red, green, blue) => format!("{layer}8;2;{red};{green};{blue}"),
        }
    }
}

impl Style {
    fn paint(self) -> Paint {
        let codes = [
            self.is_bold.then(|| "1".to_owned()),
            self.is_italic.then(|| "3".to_owned()),
            self.is_underlined.then(|| "4".to_owned()),
            self.foreground.map(|color| color.code(3, self.is_intense)),
            self.background.map(|color| color.code(4, self.is_intense)),
        ];
        let on: String = codes.iter().flatten().map(|code| format!("\x1B[{code}m")).collect();
        Paint { on: format!("{RESET}{on}").into(), off: RESET.into() }
    }
}
